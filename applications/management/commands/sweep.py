"""`tvws sweep`: do all timed work that is due."""

from typing import Any

from django.core.management import BaseCommand, CommandError

from applications import sweep
from applications.tasks import keep_house
from registry.tasks import sweep as sweep_the_registry


class Command(BaseCommand):
    help = "Do all timed work that is due: deadlines, expiry, reminders and the digest."

    def handle(self, *args: Any, **options: Any) -> None:
        done = sweep.run()
        sweep_the_registry()
        keep_house()
        for what, count in sorted(done.items()):
            self.stdout.write(f"{what}: {count}")
        if done["failed"]:
            raise CommandError("Some cases could not be swept; the errors are above.")
