"""Which administrators are late with a sync, an exchange or a duty, and the reminders that they get."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Min, Q
from django.utils import timezone
from django.utils.formats import date_format

from registry.administrators import feed, notices, peers
from registry.administrators.models import Administrator, Duty
from registry.registers.models import Version

WEEK = timedelta(days=7)
DAY = timedelta(days=1)
TERM_WARNING = timedelta(days=60)
NBC_SUBJECTS = [each for each in feed.SUBJECTS if each not in feed.NCC_SUBJECTS]
TITLES = {"nbc": "Weekly NBC sync", "ncc": "Weekly NCC check", "peers": "Daily exchange with peers"}


@dataclass(frozen=True)
class Obligation:
    name: str
    met_at: datetime | None
    due_at: datetime
    is_behind: bool = False
    has_done_harm: bool = False  # behind, and it has failed an examination since

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def standing(self) -> str:
        if self.has_done_harm or self.due_at < timezone.now():
            return "late"
        return "behind" if self.is_behind or not self.met_at else "up to date"


def _first_missed(held: feed.Position, subjects: Sequence[str]) -> datetime | None:
    # A copy from a peer is a version of the sites here, but is not in the feed.
    later = Q(*(Q(register=each, number__gt=held[each]) for each in subjects), _connector=Q.OR)
    missed = Version.objects.filter(later).exclude(register="sites", cause__startswith=peers.CAUSE)
    return missed.aggregate(at=Min("at"))["at"]


@transaction.atomic
def confirm(it: Administrator, version: str, exchanged_at: datetime | None) -> None:
    """Record the feed version that an administrator holds, and close the deletions that it covers.

    An old version counts as current only up to the time of the first change that it lacks.
    """
    it.refresh_from_db(from_queryset=Administrator.objects.select_for_update())
    held = feed.parsed(version, feed.position())
    now = timezone.now()
    it.held_version = feed.written(held)
    it.nbc_current_at = _first_missed(held, NBC_SUBJECTS) or now
    it.ncc_current_at = _first_missed(held, feed.NCC_SUBJECTS) or now
    it.exchanged_at = min(exchanged_at, now) if exchanged_at else it.exchanged_at
    it.save()
    it.duties.filter(closed_at=None, direction_number__lte=held["directions"]).update(
        closed_at=now, outcome=Duty.Outcome.DONE, response=f"Confirmed with version {it.held_version}."
    )


def obligations(it: Administrator) -> list[Obligation | None]:
    """The administrator's recurring obligations, in the order of `TITLES`. None where one does not apply."""
    first = it.designations.first()
    if not (first and it.is_designated) or it.has_handed_over:
        return [None] * len(TITLES)
    held = feed.parsed(it.held_version or "0")
    last = it.last_examination

    def weekly(name: str, met_at: datetime | None, subjects: Sequence[str]) -> Obligation | None:
        missed = _first_missed(held, subjects)
        did_harm = bool(missed and met_at and last and not last.passed and last.asked_at > missed)
        due_at = (met_at or first.issued_at) + WEEK
        return None if it.is_built_in else Obligation(name, met_at, due_at, bool(missed), did_harm)

    daily = Obligation("peers", it.exchanged_at, (it.exchanged_at or first.issued_at) + DAY)
    return [
        weekly("nbc", it.nbc_current_at, NBC_SUBJECTS),
        weekly("ncc", it.ncc_current_at, feed.NCC_SUBJECTS),
        daily if any(each["sites"] for each in peers.of(it)) else None,
    ]


@transaction.atomic
def chase() -> None:
    """Remind administrators of what is nearly due. Once it is late, tell them and NBC's managers weekly."""
    now = timezone.now()
    today = timezone.localdate()
    for it in Administrator.objects.designated().select_for_update(skip_locked=True):
        for each in filter(None, obligations(it)):
            ahead = DAY / 6 if each.name == "peers" else DAY
            due = date_format(timezone.localtime(each.due_at), "DATETIME_FORMAT")
            _chase(
                it, f"{each.name} {each.due_at.timestamp():.0f}", each.title, due, now - each.due_at, ahead
            )
        if it.term_until and it.term_until - today <= TERM_WARNING and not it.successor_id:
            summary = f"The designation ends on {date_format(it.term_until)}"
            to = [*notices.people_of(it), *notices.managers()]
            text = "It must be renewed, or the database handed over (section 10(c)(x))."
            notices.tell(to, it, summary, text, key=f"term {it.pk} {it.term_until}")
    for duty in Duty.objects.filter(closed_at=None).select_for_update(skip_locked=True):
        overdue = today - duty.due_on - DAY / 2
        _chase(duty.administrator, f"duty {duty.pk}", str(duty), date_format(duty.due_on), overdue, 3 * DAY)


def _chase(it: Administrator, key: str, what: str, due: str, overdue: timedelta, ahead: timedelta) -> None:
    to = notices.people_of(it)
    key = f"administrator {it.pk} {key}"
    if overdue > timedelta():
        to += notices.managers()
        notices.tell(to, it, f"{what} is late", f"It was due by {due}.", key=f"{key} {overdue // WEEK}")
    elif overdue > -ahead:
        notices.tell(to, it, f"{what} is due", f"It is due by {due}.", key=key)
