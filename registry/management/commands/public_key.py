"""`tvws public_key`: print the key that verifies this database's signatures."""

from typing import Any

from django.core.management import BaseCommand

from registry.administrators import signing


class Command(BaseCommand):
    help = "Print the key that verifies this database's feed, its sites and its handover archive."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(signing.public_key())
