"""`tvws examine`: run NBC's examination of a PAWS database."""

import json
from contextlib import ExitStack
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from portal.accounts.models import digest
from portal.errors import Refused
from portal.mail import outbox
from registry.administrators import http_client
from registry.administrators.examination import checks, replies, scheduling
from registry.administrators.models import Administrator, Examination
from registry.devices import credentials


class Command(BaseCommand):
    help = "Examine the PAWS database at an address that NBC has approved. Exits non-zero if it fails."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url")
        parser.add_argument("--credential", "--token", help="instead of the one that the administrator gave")
        parser.add_argument("--seed", type=int, help="to ask an earlier examination's questions again")
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, url: str, credential: str | None, seed: int | None, as_json: bool, **_: Any) -> None:
        it = Administrator.objects.filter(approved_url=url).order_by("-is_built_in", "-pk").first()
        seed = scheduling.new_seed() if seed is None else seed % 10**9
        with ExitStack() as cleanup:
            try:
                if it:
                    send = (
                        replies.over_http(url, credential) if credential else scheduling.transport_to(it, url)
                    )
                elif settings.DEMO and http_client.is_loopback(url):
                    send = replies.over_http(url, credential or self.lend_credential(cleanup))
                else:
                    raise Refused("NBC has not approved this address for any administrator.")
                report = checks.Paper(send, seed).sit(self.show_progress)
            except Refused as refusal:
                raise CommandError(refusal) from None
        if it:
            scheduling.record(Examination(administrator=it, url=url, seed=seed), report)
        self.stdout.write(json.dumps(report) if as_json else self.in_words(report))
        if not report["passed"]:
            raise CommandError("The database failed the examination.")

    def lend_credential(self, cleanup: ExitStack) -> str:
        """A credential that is revoked afterwards, for examining a local proxy of the demo's database."""
        examiners = credentials.examiners()
        secret = credentials.issue(examiners, "Lent")
        cleanup.callback(credentials.revoke, examiners.credentials.get(digest=digest(secret)))
        return secret

    def show_progress(self, done: int, total: int) -> None:
        if done % 50 == 0:
            self.stderr.write(f"Place {done + 1} of {total}…", style_func=str)

    def in_words(self, report: dict[str, Any]) -> str:
        return outbox.render("registry/administrators/report.txt", **report)
