"""The figures of a period, as tables. The dashboard, the reports and the public page show the same ones."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from statistics import median
from typing import Any

from django.db.models import Count, Exists, F, Func, Min, OuterRef, Q, TextField
from django.db.models.functions import TruncDate, TruncMonth
from django.utils import timezone

from applications.casework import holidays
from applications.filters import with_standing
from applications.models import Allocation, Application, Event, Source
from applications.oversight.periods import Period
from applications.workflow import OPEN, Status
from registry.devices.models import Radio
from registry.interference.models import InterferenceReport
from registry.spectrum.limits import CHANNELS

RESPONSES = ("find_valid", "reject", "ask")  # asking for clarification counts as NBC's response
EARLY_ENDS = ("supersede", "surrender", "revoke")
SPEEDS = {"The same day": 0, "1 to 3": 3, "4 to 6": 6, "7 to 10": 10, "More than 10": float("inf")}
ENDING_WITHIN = timedelta(days=30)


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    lists_cases: bool = False  # its first column is a reference, and it names applicants
    hides_zeros: bool = False

    @property
    def shown(self) -> Sequence[Sequence[Any]]:
        """The rows to show on a page. The workbook and the JSON have every row."""
        return [row for row in self.rows if any(row[1:])] if self.hides_zeros else self.rows

    @property
    def greatest(self) -> int:
        """The largest value in the first column of figures, which sets the scale of its bars."""
        return 0 if self.lists_cases else max((row[1] for row in self.rows), default=0)


class Figures:
    def __init__(self, period: Period) -> None:
        self.period = period
        self.received = Application.objects.filter(submitted_at__range=period.moments).order_by()
        self.events = Event.objects.filter(at__range=period.moments).order_by()

    def _lapsed(self, standing: Status) -> Any:
        days = self.period.first, self.period.last
        return with_standing(Application.objects.filter(due_on__range=days), standing)

    @cached_property
    def response_days(self) -> Counter[int]:
        """For each request to which NBC first responded in the period, the business days that it took."""
        earlier = Event.objects.filter(
            application=OuterRef("application"), action__in=RESPONSES, pk__lt=OuterRef("pk")
        )
        firsts = self.events.filter(~Exists(earlier), action__in=RESPONSES)
        pairs = firsts.values_list(TruncDate("application__submitted_at"), TruncDate("at")).annotate(
            Count("pk")
        )
        calendar = holidays.calendar()
        found = Counter[int]()
        for start, end, count in pairs:
            found[max(calendar.between(start, end), 0)] += count
        return found

    def headlines(self) -> dict[str, float | None]:
        days = self.response_days
        reports = InterferenceReport.objects
        return {
            "requests received": self.received.count(),
            "grants made": self.events.filter(action="grant").count(),
            "business days to respond (median)": median(days.elements()) if days else None,
            "lapsed through NBC's silence": self._lapsed(Status.DEEMED_REJECTED).count(),
            "abandoned by the applicant": self._lapsed(Status.ABANDONED).count(),
            "reports of interference": reports.filter(received_at__range=self.period.moments).count(),
        }

    def by_status(self) -> Table:
        counts = Counter[Status]()
        for status, due_on, count in self.received.values_list("status", "due_on").annotate(Count("pk")):
            counts[Application(status=status, due_on=due_on).standing] += count
        rows = [(each.label, counts[each]) for each in Status if counts[each]]
        return Table(
            "Requests by status", ("Status", "Requests"), rows, "Those received, as they stand today."
        )

    def by_state(self) -> Table:
        state = Func(F("states"), function="unnest", output_field=TextField())
        asked = Counter(self.received.values_list(state, flat=True))
        granted = Counter(self.received.filter(grant__isnull=False).values_list(state, flat=True))
        rows = [(name, asked[name], granted[name]) for name in sorted(asked, key=lambda k: (-asked[k], k))]
        if unplaced := self.received.filter(states=[]).count():
            rows.append(("None given", unplaced, 0))
        note = "A request counts in each State where it has a device."
        return Table("Requests by State", ("State", "Requests", "Led to a grant"), rows, note)

    def by_source(self) -> Table:
        counts = dict(self.received.values_list("source").annotate(Count("pk")))
        rows = [(each.label, counts[each]) for each in Source if each in counts]
        return Table("How requests came", ("By", "Requests"), rows)

    def by_month(self) -> Table:
        received = dict(self.received.values_list(TruncMonth("submitted_at__date")).annotate(Count("pk")))
        grants = self.events.filter(action="grant").values_list(TruncMonth("at__date"))
        lapses = self._lapsed(Status.DEEMED_REJECTED).values_list(TruncMonth("due_on"))
        columns = received, dict(grants.annotate(Count("pk"))), dict(lapses.annotate(Count("pk")))
        rows = [
            (str(month), *(each.get(month.first, 0) for each in columns)) for month in self.period.months()
        ]
        return Table("Month by month", ("Month", "Requests", "Grants", "Lapsed"), rows)

    def time_to_respond(self) -> Table:
        counts = Counter[str]()
        for days, count in self.response_days.items():
            counts[next(label for label, most in SPEEDS.items() if days <= most)] += count
        note = "From receipt until NBC found the request valid, rejected it or asked for clarification."
        rows = [(label, counts[label]) for label in SPEEDS if counts]
        return Table("Time to respond", ("Business days", "Requests"), rows, note)

    def _allocations_on(self, day: date) -> Any:
        ended = Event.objects.filter(
            application=OuterRef("grant__application"), action__in=EARLY_ENDS, at__lte=self.period.moments[1]
        )
        return Allocation.objects.filter(~Exists(ended), grant__valid_from__lte=day, ends_on__gte=day)

    def channel_use(self) -> Table:
        held = self._allocations_on(self.period.last).values_list("channel")
        found = {n: rest for n, *rest in held.annotate(Count("pk"), Count("grant", distinct=True))}
        headings = ["Channel", "Devices", "Grants"]
        rows = [(n, *found.get(n, (0, 0))) for n in CHANNELS]
        note = "Under section 11, on the period's last day."
        if self.period.last == timezone.localdate():
            radios = Radio.objects.registered().filter(
                is_test=False, answered_at__gt=timezone.now() - timedelta(3)
            )
            keys = Func(F("in_use"), function="jsonb_object_keys", output_field=TextField())
            on_air = Counter(radios.exclude(in_use=None).values_list(keys, flat=True))
            headings = [*headings, "Radios on air"]
            rows = [(*row, on_air[str(row[0])]) for row in rows]
            note = "Devices with a grant today, and radios that tell the database that they use the channel."
        return Table(
            "Use of each channel", headings, rows, f"{note} Other channels are unused.", hides_zeros=True
        )

    def ending(self) -> Table:
        """The grants with any channel that ends within `ENDING_WITHIN` of the period's last day."""
        day = self.period.last
        renewals = Application.objects.filter(replaces=OuterRef("grant__application"))
        found = (
            self._allocations_on(day)
            .filter(ends_on__lte=day + ENDING_WITHIN)
            .values_list("grant__application__reference", "grant__application__applicant_name")
            .annotate(
                day=Min("ends_on"),
                is_renewing=Exists(renewals.filter(Q(status__in=OPEN) | Q(grant__isnull=False))),
            )
            .order_by("day", "grant__application__reference")
        )
        rows = [(*row[:3], "Asked for" if row[3] else "Not asked for") for row in found]
        note = f"This lists grants that end within {ENDING_WITHIN.days} days of the period's last day."
        return Table("Grants about to end", ("Reference", "Holder", "Ends", "Renewal"), rows, note, True)

    def lapses(self) -> Table:
        lapsed = self._lapsed(Status.DEEMED_REJECTED).order_by("-due_on", "-pk")
        found = lapsed.values_list("reference", "applicant_name", "due_on", "assignee__name")
        rows = [(*row[:3], row[3] or "Nobody") for row in found]
        note = "A lapse is a rejection by law, because NBC did not respond in time."
        return Table("Lapses", ("Reference", "Applicant", "Was due", "Assigned to"), rows, note, True)

    def counts(self) -> list[Table]:
        """The tables of counts. They name no person and no organisation, so they can be public."""
        months = [self.by_month()] if len(self.period.months()) > 1 else []
        return [
            *months,
            self.by_status(),
            self.time_to_respond(),
            self.by_source(),
            self.by_state(),
            self.channel_use(),
        ]

    def cases(self) -> list[Table]:
        return [self.ending(), self.lapses()]
