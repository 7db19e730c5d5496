"""`tvws prepare`: migrate the database and, in the demo, load the samples."""

from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.db import connection

from portal.operations import preflight


class Command(BaseCommand):
    help = "Bring the database up to date and, in the demo, fill it with samples."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(hashtext('prepare'))")  # machines may start together
            try:
                self.prepare()
            finally:
                cursor.execute("SELECT pg_advisory_unlock(hashtext('prepare'))")

    def prepare(self) -> None:
        preflight.keep_demo_apart()
        if not preflight.is_migrated():
            self.stderr.write("Setting up the database…", style_func=str)
            call_command("migrate", verbosity=0)
        if settings.DEMO:
            call_command("load_samples")
