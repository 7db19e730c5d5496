"""`tvws handover`: export this database for a successor, or import a predecessor's archive."""

import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from portal.files import naming_the_file, written_whole
from registry.administrators import handover


class Command(BaseCommand):
    help = "Write this database's signed archive for a successor, or take a predecessor's in."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("direction", choices=["export", "import"])
        parser.add_argument("file", type=Path)
        parser.add_argument("--key", help="the predecessor's public key, if NBC's feed has not named it")

    def handle(self, direction: str, file: Path, key: str | None, **_: Any) -> None:
        with naming_the_file(file):
            if direction == "export":
                with written_whole(file) as opened:
                    return handover.export(opened)
            with file.open("rb") as opened:
                taken = handover.take_over(opened, [key] if key else [])
        return self.stdout.write(json.dumps({"from": taken.header["from"], "records": taken.counts}))
