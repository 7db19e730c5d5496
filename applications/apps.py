"""The Django app, which connects the signal receivers on start-up."""

from django.apps import AppConfig


class ApplicationsConfig(AppConfig):
    name = "applications"

    def ready(self) -> None:
        from applications import receivers  # noqa: F401
