"""Ending granted channels that a change of TV stations or protected sites takes away (11(C)(iii))."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst

from applications import drafting
from applications import formatting as words
from applications.business_days import DAY
from applications.casework import cases, notices
from applications.grants import granting
from applications.models import AdvanceNotice, Allocation, Application, Draft, Policy
from applications.reading import blank_forms
from applications.workflow import Status
from portal.accounts.models import User
from registry.availability.impact import Impact, Use
from registry.models import Version
from registry.spectrum.question import Question


@dataclass(frozen=True)
class Loss:
    cause: str
    stop_on: date
    allocations: list[Allocation]

    @property
    def what(self) -> str:
        channels = words.numbered("channel", (each.channel for each in self.allocations))
        return f"{channels} at {words.numbered('device', (each.device.number for each in self.allocations))}"

    def __str__(self) -> str:
        return f"{self.what} must be off by {date_format(self.stop_on)}, for {self.cause}"


def _uses() -> Iterator[Use[Allocation]]:
    running = Allocation.objects.running().filter(device__calculation__isnull=False)
    today = str(timezone.localdate())
    for each in running.select_related("grant", "device__calculation").defer("device__location").iterator():
        days = {"first_day": today, "last_day": str(each.ends_on)}
        yield Use(
            Question.from_dict(each.device.calculation.question | days), each.channel, each.eirp_dbm, each
        )


def losses(impact: Impact) -> dict[Application, list[Loss]]:
    """The channels that each grant loses to this change, and the day by which they must be off.

    A holder gets the full advance notice (30 days by default), even if the station is already on air.
    """
    earliest = timezone.localdate() + DAY * Policy.current().advance_notice_days
    found: dict[int, dict[tuple[date, str], list[Allocation]]] = defaultdict(lambda: defaultdict(list))
    for use, cause, starts_on in impact.on(_uses()):
        stop_on = min(max(starts_on, earliest), use.of.ends_on + DAY)
        found[use.of.grant.application_id][stop_on, cause].append(use.of)
    return {
        application: [Loss(cause, day, rows) for (day, cause), rows in sorted(found[pk].items())]
        for pk, application in sorted(Application.objects.in_bulk(found).items())
    }


def holders(impact: Impact) -> list[tuple[str, str]]:
    return [
        (application.reference, f"{application.applicant_name}: {'; '.join(map(str, lost))}")
        for application, lost in losses(impact).items()
    ]


def give_notice(impact: Impact, version: Version) -> None:
    found = losses(impact)
    channels: dict[tuple[date, str], set[int]] = defaultdict(set)
    for loss in (each for lost in found.values() for each in lost):
        channels[loss.stop_on, loss.cause].update(each.channel for each in loss.allocations)
    given = {
        (day, cause): AdvanceNotice.objects.create(
            channels=sorted(numbers),
            states=[],
            effective_on=day,
            description=f"For {cause}.",
            issued_by=version.author,
            version=version,
        )
        for (day, cause), numbers in channels.items()
    }
    for application, lost in found.items():
        cases.lock(application)
        if application.status != Status.GRANTED:
            continue
        for loss in lost:
            cut = Allocation.objects.filter(pk__in=[each.pk for each in loss.allocations])
            cut.filter(ends_on__gte=loss.stop_on).update(
                ends_on=loss.stop_on - DAY, cut_by=given[loss.stop_on, loss.cause]
            )
        granting.set_validity(application)
        _tell(application, lost, version.author)


def _tell(application: Application, lost: list[Loss], by: User | None) -> None:
    members = User.objects.filter(organisation__in=application.organisations.all(), is_active=True)
    for member in members.order_by("organisation", "pk").distinct("organisation"):
        drafting.start(Draft.Kind.RENEWAL, member, application)
    summary = f"Advance notice: channels off by {date_format(lost[0].stop_on)}"
    text = "\n".join(f"{capfirst(str(each))}." for each in lost)
    event = cases.record(application, "advance_notice", summary, actor=by, text=text, clause="11(C)(iii)")
    renewal = blank_forms.filled_in(application.particulars, f"Renewal of {application}")
    attachment = (f"renewal-of-{application}.txt", renewal.encode())
    notices.send(event, "displaced", attachment=attachment, stop_on=lost[0].stop_on)
