"""Django's configuration of the portal app, which registers the deployment checks."""

from django.apps import AppConfig
from django.core import checks


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        from portal.operations.checks import deployment

        checks.register(lambda **_: list(deployment()), checks.Tags.security, deploy=True)
