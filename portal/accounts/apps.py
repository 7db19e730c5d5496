"""Django's configuration of the accounts app."""

from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "portal.accounts"

    def ready(self) -> None:
        from portal.accounts import tokens  # noqa: F401  (describes itself to the API schema)
