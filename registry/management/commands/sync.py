"""`tvws sync`: pull NBC's feed and exchange protected sites with peers, now."""

from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from registry.administrators import mirror, peers
from registry.administrators.models import Mirror


class Command(BaseCommand):
    help = "Pull NBC's feed, exchange protected sites with peers, and confirm both to NBC, now."

    def handle(self, *args: Any, **options: Any) -> None:
        if not (settings.FEED_URL or peers.ours()):
            raise CommandError(
                "There is nothing to sync with: TVWS_FEED_URL is not set, and there are no peers."
            )
        if faults := mirror.follow(now=True):
            raise CommandError("\n".join(faults))
        self.stdout.write(Mirror.current().version)
