"""`tvws read_mail`: print what the mail reader finds in saved messages."""

import json
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from applications import reading
from portal.mail import mime


class Command(BaseCommand):
    help = "Print what the portal reads from each message, as one line of JSON. Stores nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="a message saved as .eml")

    def handle(self, *args: Any, files: list[str], **options: Any) -> None:
        faults = []
        for name in files:
            try:
                raw = _contents(Path(name))
            except OSError as error:
                faults.append(f"{name}: {error.strerror or error}")
            else:
                self.stdout.write(json.dumps({"file": name, **reading.read(mime.parse(raw)).as_json()}))
        if faults:
            raise CommandError("\n".join(faults))


def _contents(path: Path) -> bytes:
    with path.open("rb") as file:
        raw = file.read(settings.MAIL_MAX_BYTES + 1)
    if len(raw) > settings.MAIL_MAX_BYTES:
        raise OSError(f"larger than the limit of {settings.MAIL_MAX_BYTES // 2**20} MB")
    return raw
