"""Django's configuration of the registry app, which loads the registers and the signal receivers."""

from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "registry"

    def ready(self) -> None:
        from registry import catalogue, receivers  # noqa: F401
