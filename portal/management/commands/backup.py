"""`tvws backup`: write everything that is stored to one file."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from portal.files import naming_the_file
from portal.operations import backup


class Command(BaseCommand):
    help = "Write everything that is stored to one file. The portal can keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, file: Path, **_: Any) -> None:
        with naming_the_file(file):
            backup.write(file)
        self.stderr.write(f"Wrote {file}, {file.stat().st_size / 2**20:,.1f} MB.", style_func=str)
