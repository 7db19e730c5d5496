"""Django's configuration of the mail app, which listens for providers' delivery reports."""

from django.apps import AppConfig


class MailConfig(AppConfig):
    name = "portal.mail"

    def ready(self) -> None:
        from anymail.signals import tracking

        from portal.mail import webhooks

        tracking.connect(webhooks.note_delivery)
