"""The archive that an administrator leaves to its successor (10(c)(x))."""

import gzip
import socket
import tempfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, groupby, islice
from typing import IO, Any
from urllib.parse import urlsplit

from allauth.account.models import EmailAddress
from django.conf import settings
from django.db import connection, transaction
from django.db.models import Model, QuerySet
from django.utils import timezone

from portal import links
from portal.accounts.models import Organisation, Role, User
from portal.errors import Refused
from registry.administrators import feed, feed_import, peers, service, signing
from registry.administrators.models import Administrator, Mirror, Takeover
from registry.administrators.signing import Record
from registry.catalogue import SITES
from registry.devices.models import Contact, Credential, Exchange, Radio, RadioEvent
from registry.licensees.models import LicenceLink
from registry.registers import changes

MOST_BYTES = 50 * 2**30
PERSONAL = ("id", "email", "name", "organisation_id", "is_active")  # a password does not travel


def _tables() -> dict[str, QuerySet[Any]]:
    """The rows to hand over, each table after those that it refers to. Examinations' rows are left out."""
    real = {"organisation__is_examiners": False}
    return {
        "organisations": Organisation.objects.filter(is_examiners=False),
        "people": User.objects.verified().filter(role=Role.OPERATOR),
        "links": LicenceLink.objects.filter(**real),
        "credentials": Credential.objects.filter(**real),
        "contacts": Contact.objects.filter(**real),
        "devices": Radio.objects.filter(**real),
        "history": RadioEvent.objects.filter(radio__organisation__is_examiners=False),
        "answers": Exchange.objects.filter(**real),
    }


def _rows() -> Iterator[Record]:
    for subject, rows in _tables().items():
        names = PERSONAL if subject == "people" else ()  # no names means every column
        for row in rows.order_by("pk").values(*names).iterator(feed.CHUNK):
            yield {"subject": subject, "key": row.pop("id"), "values": row}
    yield from (each | {"subject": "own sites"} for each in peers.own_sites())


def _addresses() -> list[str]:
    found = [links.absolute("paws")]
    with suppress(OSError):
        found += sorted({str(each[4][0]) for each in socket.getaddrinfo(urlsplit(found[0]).hostname, None)})
    return found


def export(file: IO[bytes]) -> None:
    is_outermost = not connection.in_atomic_block
    signing.public_key()  # made now if there is none, and not within the snapshot
    with transaction.atomic(), connection.cursor() as cursor, gzip.open(file, "wb", 3) as packed:
        if is_outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        name = service.own_standing().get("name") or settings.SITE_URL
        header = {"at": timezone.now(), "from": {"name": name, "addresses": _addresses()}}
        registers = feed.between(feed.START, feed.position() | {"sites": 0})
        packed.writelines(signing.sealed("handover", header, chain(registers, _rows())))


def _trusted_keys() -> list[str]:
    if settings.FEED_URL:
        return [each["key"] for each in Mirror.current().header.get("predecessors", [])]
    return [peers.key_of(each) for each in Administrator.objects.filter(successor__is_built_in=True)]


def take_over(file: IO[bytes], keys: Sequence[str] = ()) -> Takeover:
    """Import a predecessor's archive, wholly or not at all.

    It must be signed with one of `keys` or, if none is given, by a predecessor that NBC has named.
    """
    if not (keys := keys or _trusted_keys()):
        raise Refused("NBC has named no predecessor for this database. Sync first, or give its public key.")
    with tempfile.TemporaryFile() as unpacked:
        try:
            with gzip.open(file) as packed:
                while chunk := packed.read(2**20):
                    if unpacked.write(chunk) and unpacked.tell() > MOST_BYTES:
                        raise Refused("It is larger than 50 GB.")
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise Refused("It is damaged, or is not a handover archive.") from None
        return _Intake(signing.Opened(unpacked, "handover", keys)).run()


class _Intake:
    """Imports one archive. Every row gets a new id here, so references are rewritten as they come."""

    def __init__(self, stream: signing.Opened) -> None:
        self.stream = stream
        self.source = stream.header["from"]["name"]
        self.ids: dict[type[Model], dict[int, int]] = defaultdict(dict)
        self.counts: Counter[str] = Counter()

    @transaction.atomic
    def run(self) -> Takeover:
        changes.lock("handover")
        if Takeover.objects.filter(digest=self.stream.digest).exists():
            raise Refused("This archive has already been taken in.")
        cause = f"Handed over by {self.source}"
        held = feed.position()
        tables = _tables()
        for subject, group in groupby(self.stream, lambda each: each["subject"]):
            if subject in tables:
                while batch := list(islice(group, feed.CHUNK)):
                    self._insert(subject, tables[subject].model, batch)
                continue
            listed = list(group)
            self.counts[subject] = len(listed)
            if subject == "own sites":
                self._adopt_sites(listed, cause)
            elif not held[subject]:  # otherwise keep the version that this database has
                feed_import.take(listed, whole=(), cause=cause)
        return Takeover.objects.create(
            digest=self.stream.digest, header=self.stream.header, counts=self.counts
        )

    def _insert(self, subject: str, model: Any, batch: list[Record]) -> None:
        self.counts[subject] += len(batch)
        references = [each for each in model._meta.fields if each.is_relation]
        rows = {each["key"]: model(**each["values"]) for each in batch}
        for row in rows.values():
            for field in references:
                setattr(row, field.attname, self.ids[field.related_model].get(getattr(row, field.attname)))
        fresh = list(getattr(self, f"_new_{subject}", iter)(rows.values()))
        model._default_manager.bulk_create(fresh)
        if model in (Organisation, Contact, Radio):
            self.ids[model] |= {key: row.pk for key, row in rows.items()}
        if model is User:
            EmailAddress.objects.bulk_create(
                EmailAddress(user=each, email=each.email, verified=True, primary=True) for each in fresh
            )

    def _new_people(self, rows: Any) -> Iterator[User]:
        """The people to create. Anyone with an account here keeps it, and can be invited instead."""
        known = set(
            User.objects.filter(email__in=[each.email for each in rows]).values_list("email", flat=True)
        )
        self.counts["people who already had an account"] += len(known)
        for each in rows:
            each.set_unusable_password()
            if each.email not in known:
                yield each

    def _new_credentials(self, rows: Any) -> list[Credential]:
        known = Credential.objects.filter(digest__in=[each.digest for each in rows])
        if known.exists():
            raise Refused("This database already has credentials from that archive, so it has taken it over.")
        return rows

    def _new_devices(self, rows: Any) -> Iterator[Radio]:
        """The devices to insert. One that is already registered here comes in as removed, for its history."""
        here = Radio.objects.registered().filter(serial_key__in=[each.serial_key for each in rows])
        known = set(here.values_list("approval_key", "serial_key"))
        for each in rows:
            if not each.removed_at and (each.approval_key, each.serial_key) in known:
                each.removed_at = timezone.now()
                self.counts["devices that were already registered"] += 1
            if each.answer:
                each.answer["basis"] = ""  # it names the other database's versions
            yield each

    def _adopt_sites(self, listed: list[Record], cause: str) -> None:
        """Make the predecessor's protected sites this database's own, in place of its copies of them."""
        changes.lock(SITES)
        held = {peers.likeness(SITES.values_of(each)): each for each in SITES.entries()}
        names = set(SITES.own(SITES.entries()).values_list("key", flat=True))
        difference = changes.Difference()
        for values in (feed_import.decoded(SITES, each["values"]) for each in listed):
            if copy := held.get(peers.likeness(values)):
                if copy.origin in ("", feed_import.NBC):
                    continue
                difference.removed.append(SITES.values_of(copy))
                difference.retired_ids.append(copy.pk)
            if SITES.key(values) in names:
                values["name"] = f"{values['name'][:130]} (from {self.source[:60]})"
            difference.added.append(values)
        changes.apply(SITES, difference, author=None, cause=cause, unlisted=True)
