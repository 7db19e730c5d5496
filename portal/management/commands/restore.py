"""`tvws restore`: load a backup into the database."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from portal.files import naming_the_file
from portal.operations import backup


class Command(BaseCommand):
    help = "Put a backup into an empty database. Stop the portal first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="lose whatever the database holds now")

    def handle(self, file: Path, replace: bool, **_: Any) -> None:
        with naming_the_file(file):
            manifest = backup.restore(file, replace=replace)
        self.stderr.write(f"Restored the backup of {manifest['at'][:16]} UTC.", style_func=str)
