"""`tvws receive_mail`: run the SMTP receiver."""

import asyncio
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from portal.mail.smtp import Receiver
from portal.operations import preflight


class Command(BaseCommand):
    help = "Receive mail by SMTP until stopped."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8025)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        preflight.require()
        try:
            asyncio.run(Receiver().serve(host, port))
        except OSError as error:
            raise CommandError(f"Cannot listen on port {port} of {host}: {error.strerror}.") from None
