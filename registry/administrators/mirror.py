"""This software as an administrator's own database: following NBC's feed, and its peers."""

import io
import json
import tempfile
from datetime import datetime, timedelta
from http import HTTPStatus
from typing import IO

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from portal.errors import Refused
from portal.models import Heartbeat
from registry.administrators import feed, feed_import, http_client, peers, signing
from registry.administrators.models import Administrator, Mirror
from registry.registers import changes

MOST_BYTES = 2**30
LONGEST_S = 900
EXCHANGE_EVERY = timedelta(hours=12)  # so that one failure does not make it late


def _call(path: str, into: IO[bytes], body: bytes | None = None) -> int:
    url = f"{settings.FEED_URL}/api/v1/feed/{path}"
    headers = {"Authorization": f"Bearer {settings.FEED_TOKEN}"}
    return http_client.fetch(
        url, into, seconds=LONGEST_S, most_bytes=MOST_BYTES, headers=headers, body=body, trusted=True
    )


def _own_version() -> str:
    """The version of the local registers, to detect local edits.

    Sites are left out, because operators register some here.
    """
    return feed.written(feed.position() | {"sites": 0})


def pull() -> None:
    mirror = Mirror.current()
    since = mirror.version if mirror.own_version == _own_version() else ""
    with tempfile.TemporaryFile() as file:
        status = _call(f"?since={since}" if since else "", file)
        if status == HTTPStatus.CONFLICT:  # NBC has gone back to a backup
            file.seek(0)
            file.truncate()
            status = _call("", file)
        if status == HTTPStatus.FORBIDDEN and mirror.header:
            mirror.header["you"]["certified_until"] = None
            mirror.save(update_fields=["header"])
        if status != HTTPStatus.OK:
            causes = {
                401: "The token is unknown or revoked.",
                403: "The feed is closed to this administrator.",
            }
            raise Refused(causes.get(status, f"NBC answered {status}."))
        take(file)


@transaction.atomic
def take(file: IO[bytes]) -> None:
    stream = signing.Opened(file, "feed", [settings.FEED_KEY])
    changes.lock("feed")
    mirror = Mirror.current()
    header = stream.header
    is_older = mirror.header and datetime.fromisoformat(header["at"]) < datetime.fromisoformat(
        mirror.header["at"]
    )
    if is_older or header["since"] not in (None, mirror.version):
        raise Refused("It does not follow on from what this database holds.")
    whole = () if header["since"] else feed.SUBJECTS
    feed_import.take(stream, whole=whole, cause=f"NBC's feed, version {header['version']}")
    mirror.version = header["version"]
    mirror.own_version = _own_version()
    mirror.header = header
    mirror.pulled_at = timezone.now()
    mirror.save()


def confirm() -> None:
    mirror = Mirror.current()
    held = json.dumps({"version": mirror.version, "exchanged_at": mirror.exchanged_at}, default=str)
    if (status := _call("held/", io.BytesIO(), held.encode())) != HTTPStatus.NO_CONTENT:
        raise Refused(f"NBC answered {status} to the confirmation.")


def exchange() -> None:
    started = timezone.now()
    if faults := peers.exchange():
        raise Refused(" ".join(faults))
    Mirror.objects.update_or_create(pk=1, defaults={"exchanged_at": started})
    Administrator.objects.filter(is_built_in=True).update(exchanged_at=started)


def follow(*, now: bool = False) -> list[str]:
    """Pull the feed, exchange sites with peers and confirm to NBC, when due or if `now`.

    Returns a message for each step that failed. Such a step is tried again next time.
    """
    mirror = Mirror.current()
    faults = []
    at = timezone.now()

    def is_due(last: datetime | None, every: timedelta) -> bool:
        return now or not last or at - last >= every

    steps = []
    if settings.FEED_URL and is_due(mirror.pulled_at, timedelta(hours=settings.FEED_HOURS)):
        steps.append(("feed", pull))
    if (settings.FEED_URL or peers.ours()) and is_due(mirror.exchanged_at, EXCHANGE_EVERY):
        steps.append(("exchange", exchange))
    if settings.FEED_URL and steps:
        steps.append(("confirmation", confirm))
    for name, step in steps:
        try:
            if name == "feed" or not settings.FEED_URL or Mirror.current().version:
                step()
                Heartbeat.objects.filter(name=name).delete()
        except Refused as refusal:
            Heartbeat.fail(name, str(refusal))
            faults.append(f"The {name} failed. {refusal}")
    return faults
