"""Routes for the mail provider's webhooks."""

from django.urls import re_path

from portal.mail import webhooks

urlpatterns = [
    # With or without the slash, since a provider repeats a post that is redirected. Mailgun sends the
    # raw message only to an address that ends in "mime".
    re_path(r"^hooks/mail/mime/?$", webhooks.inbound, name="mail_webhook"),
    re_path(r"^hooks/mail/tracking/?$", webhooks.tracking, name="tracking_webhook"),
]
