"""The daily exchange of protected sites between databases (10(c)(viii)).

Each serves only the sites registered with it, so no copy is passed on. NBC's own sites go in its feed.
"""

import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from http import HTTPStatus
from urllib.parse import urljoin

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from portal.errors import Refused
from portal.tables.importing import Values
from registry.administrators import feed, feed_import, http_client, service, signing
from registry.administrators.models import Administrator, Mirror
from registry.administrators.signing import Record
from registry.catalogue import SITES
from registry.registers import changes
from registry.registers.forms import read_typed

CLOCKS_MAY_DIFFER = timedelta(minutes=10)
CAUSE = "The daily exchange with"
MOST_BYTES = 50 * 2**20
LONGEST_S = 120


def key_of(administrator: Administrator) -> str:
    return signing.public_key() if administrator.is_built_in else administrator.public_key


def of(administrator: Administrator) -> list[Record]:
    """The administrator's peers, as the feed's header lists them: id, name, key and address for sites."""
    others = Administrator.objects.designated().exclude(approved_url="").exclude(pk=administrator.pk)
    return [
        {
            "id": each.pk,
            "name": each.name,
            "key": key,
            "sites": None if each.is_built_in else urljoin(each.approved_url, reverse("own_sites")),
        }
        for each in others.order_by("pk")
        if (key := key_of(each))
    ]


def ours() -> list[Record]:
    if settings.FEED_URL:
        return Mirror.current().header.get("peers", [])
    built_in = Administrator.objects.designated().filter(is_built_in=True).first()
    return of(built_in) if built_in else []


def _request(sender: int, recipient: int, second: int) -> bytes:
    return f"sites {sender} {recipient} {second}".encode()


def is_from_a_peer(authorization: str) -> bool:
    try:
        sender, second, signature = authorization.removeprefix("Peer ").split(".")
        message = _request(int(sender), service.own_standing()["id"], int(second))
        is_fresh = abs(timezone.now().timestamp() - int(second)) < CLOCKS_MAY_DIFFER.total_seconds()
    except (KeyError, OverflowError, ValueError):
        return False
    keys = [each["key"] for each in ours() if each["id"] == int(sender)]
    return is_fresh and any(signing.is_signed(message, signature, key) for key in keys)


def own_sites() -> Iterator[Record]:
    for key, values in feed.values_in(SITES, SITES.own(SITES.entries())):
        yield {"subject": SITES.name, "key": key, "values": values}


def exchange() -> list[str]:
    """Fetch each peer's protected sites, and return a message for each failure.

    A peer that fails, or leaves, has its last sites kept.
    """
    faults = []
    for peer in ours():
        try:
            if peer["sites"]:
                _pull(peer)
        except Refused as refusal:
            faults.append(f"{peer['name']}: {refusal}")
    return faults


def _pull(peer: Record) -> None:
    me = service.own_standing()["id"]
    now = timezone.now()
    second = int(now.timestamp())
    headers = {"Authorization": f"Peer {me}.{second}.{signing.sign(_request(me, peer['id'], second))}"}
    with tempfile.TemporaryFile() as file:
        status = http_client.fetch(
            peer["sites"], file, seconds=LONGEST_S, most_bytes=MOST_BYTES, headers=headers
        )
        if status != HTTPStatus.OK:
            raise Refused(f"It answered {status}.")
        try:
            stream = signing.Opened(file, "sites", [peer["key"]])
            if abs(datetime.fromisoformat(stream.header["at"]) - now) > CLOCKS_MAY_DIFFER:
                raise Refused("Its list is an old one, or its clock is wrong.")
            rows = [_checked(each["values"]) for each in stream]
        except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as cause:
            raise Refused(f"Its list cannot be read: {cause}") from None
    take(rows, origin=str(peer["id"]), cause=f"{CAUSE} {peer['name']}")


def _checked(given: Record) -> Values:
    """A peer's site, validated as if typed into the form, since a peer may run other software."""
    values = {c.name: read_typed(c, c.write(given.get(c.name))) for c in SITES.columns}
    messages = [message for _, message in SITES.faults(values)]
    if messages:
        raise ValueError(messages[0])
    return values


def likeness(values: Values) -> tuple[object, ...]:
    return tuple(values[each.name] for each in SITES.columns if each.name not in ("purpose", "note"))


@transaction.atomic
def take(rows: list[Values], *, origin: str, cause: str) -> None:
    """Replace the sites copied from one peer. A site that is already here from elsewhere is skipped."""
    changes.lock(SITES)
    held = {likeness(SITES.values_of(each)) for each in SITES.entries().exclude(origin=origin)}
    feed_import.replace_entries(
        SITES, [each for each in rows if likeness(each) not in held], cause=cause, origin=origin
    )
