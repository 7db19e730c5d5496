"""What is wrong with the service, or soon will be. The status page and the metrics both read this."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from django.conf import settings
from django.core.cache import cache
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from redis import RedisError

from applications.casework import holidays
from applications.models import Holiday
from portal import signing
from portal.mail import health
from portal.mail.models import Incoming, Outgoing
from portal.models import Heartbeat
from registry.administrators.models import Mirror
from registry.availability import datasets
from registry.catalogue import REGISTERS, SITES
from registry.registers.models import Import
from registry.registers.register import SYNC_EVERY
from registry.spectrum.terrain import COARSE_M

LEVELS = ("fault", "warning", "note")
STALE = SYNC_EVERY + timedelta(days=1)
QUIET = timedelta(days=14)
BACKLOG = timedelta(minutes=15)
BACKUP_EVERY = timedelta(days=2)
HOLIDAY_IS_NEAR = timedelta(days=21)
CERTIFICATE_WARNING = timedelta(days=30)


@dataclass(frozen=True)
class Concern:
    topic: str
    level: Literal["fault", "warning", "note"]
    text: str
    url: str = ""


Concerns = Iterator[Concern]


def current() -> list[Concern]:
    found = (
        each for look in (_work, _mail, _registers, _feed, _terrain, _holidays, _upkeep) for each in look()
    )
    return sorted(found, key=lambda each: LEVELS.index(each.level))


def _is_older(at: datetime | None, age: timedelta) -> bool:
    return at is None or timezone.now() - at > age


def _on(at: datetime) -> str:
    return date_format(timezone.localdate(at))


def _work() -> Concerns:
    try:
        cache.get("status")
    except RedisError:
        yield Concern("redis", "fault", "Redis does not answer, so no background work is done.")
    stopped = [each for each in health.parts() if not each.is_working]
    for topic, kind, hint in (
        ("mail", True, "Mail may not be arriving"),
        ("workers", False, "Work has stopped"),
    ):
        if names := [each.name for each in stopped if each.is_a_way_in == kind]:
            yield Concern(topic, "fault", f"{hint}. Silent: {'; '.join(names)}.")


def _mail() -> Concerns:
    since = timezone.now() - BACKLOG
    if not settings.MAIL_REACHES_PEOPLE:
        text = "No mail server is set up, so notices stay in a local folder and start no clock."
        yield Concern("outbox", "fault", text)
    if Outgoing.objects.filter(status=Outgoing.Status.QUEUED, created_at__lt=since).exists():
        yield Concern("outbox", "warning", "Some mail has waited more than 15 minutes to be sent.")
    if Incoming.objects.filter(status=Incoming.Status.UNREAD, received_at__lt=since).exists():
        yield Concern("inbox", "warning", "Some mail has waited more than 15 minutes to be read.")
    if _is_older(Incoming.objects.aggregate(at=Max("received_at"))["at"], QUIET):
        text = f"No mail has come for {QUIET.days} days. Try writing to {settings.DEFAULT_FROM_EMAIL}."
        yield Concern("inbox", "warning", text)


def _registers() -> Concerns:
    held = set(Import.objects.filter(status=Import.Status.HELD).values_list("register", flat=True))
    for name, register in REGISTERS.items():
        age = register.age()
        url = reverse("entries", args=[name])
        if name in held:
            yield Concern(
                name, "warning", f"{register.title}: a sync is held for {register.owner} to look at.", url
            )
        if register is SITES and not age.is_synced:  # there may be none, and they seldom change
            continue
        if age.is_empty:
            yield Concern(name, "fault", f"{register.title}: nothing is loaded.", url)
        elif not settings.FEED_URL and _is_older(age.confirmed_at, STALE):
            why = "the weekly sync is overdue" if age.is_synced else "no weekly sync is set up"
            last = f" since {_on(age.confirmed_at)}" if age.confirmed_at else ""
            yield Concern(name, "warning", f"{register.title} are stale{last}: {why}.", url)


def _feed() -> Concerns:
    for each in Heartbeat.objects.filter(name__in=("feed", "exchange", "confirmation")):
        yield Concern("feed", "warning", f"The last {each.name} failed. {each.error}")
    if settings.FEED_URL and _is_older((mirror := Mirror.current()).pulled_at, STALE):
        last = f"since {_on(mirror.pulled_at)}" if mirror.pulled_at else "yet"
        yield Concern("feed", "fault", f"NBC's feed has not been pulled {last}.")


def _terrain() -> Concerns:
    loaded = datasets.in_version("terrain").values_list("name", "digest", "about")
    url = reverse("calculation_data")
    if not any(about["resolution_m"] <= COARSE_M for _, _, about in loaded):
        text = "The terrain is coarse. On a hill the true limits may be lower: load SRTM or Copernicus tiles."
        yield Concern("terrain", "warning", text, url)
    digests = {digest for _, digest, _ in loaded}
    if lacking := [
        each for each in Mirror.current().header.get("terrain", ()) if each["digest"] not in digests
    ]:
        text = f"This database lacks {len(lacking)} of NBC's terrain files, such as {lacking[0]['name']}."
        yield Concern("terrain", "warning", text, url)


def _holidays() -> Concerns:
    today = timezone.localdate()
    holidays.seed_ahead(today)
    days = today - HOLIDAY_IS_NEAR, today + timedelta(days=365)
    if first := Holiday.objects.filter(estimated=True, day__range=days).first():
        text = f"A holiday is unconfirmed: {first} on {date_format(first.day)} is only an estimate."
        url = reverse("calendar", args=[first.day.year])
        yield Concern("holidays", "warning" if first.day <= today + HOLIDAY_IS_NEAR else "note", text, url)


def _upkeep() -> Concerns:
    at = Heartbeat.objects.filter(name="backup").values_list("at", flat=True).first()
    if _is_older(at, BACKUP_EVERY):
        text = f"The last backup was on {_on(at)}." if at else "No backup has been made with “tvws backup”."
        yield Concern("backup", "warning", text)
    if not (expiry := signing.expires_at()):
        yield Concern("signing", "note", "Letters are not digitally signed: no certificate is set up.")
    elif expiry < timezone.now() + CERTIFICATE_WARNING:
        yield Concern(
            "signing", "warning", f"Letters go unsigned after {_on(expiry)}, when the certificate ends."
        )
