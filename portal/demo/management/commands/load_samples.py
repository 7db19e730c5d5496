"""`tvws load_samples`: fill an empty demo with invented data."""

from importlib import import_module
from typing import Any

from django.apps import apps
from django.core.management import BaseCommand
from django.db import transaction
from django.utils.module_loading import module_has_submodule

from portal.accounts.models import User
from portal.demo import people


class Command(BaseCommand):
    help = "Fill an empty demo with invented accounts, and with what each app's `samples.load` makes."
    requires_system_checks: list[str] = []

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        if User.objects.exists():
            return
        self.stderr.write("Inventing sample registers and requests…", style_func=str)
        people.create_accounts()
        for app in reversed(list(apps.get_app_configs())):  # the lower layers first
            if app.module and module_has_submodule(app.module, "samples"):
                import_module(f"{app.name}.samples").load()
