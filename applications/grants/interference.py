"""The grants that could be behind a report of interference."""

from datetime import date

from django.contrib.gis.geos import Point
from django.utils import timezone

from applications.models import Allocation
from applications.workflow import Status
from registry.availability.impact import Use
from registry.interference.ranking import Holder
from registry.spectrum.question import Question


def granted_around(point: Point, degrees: float, since: date) -> list[Use[Holder]]:
    """The channels granted within `degrees` of a point whose last day is `since` or later.

    Ended grants are included, unless superseded, since a device may have been left on.
    """
    near = Allocation.objects.filter(
        device__location__dwithin=(point, degrees), device__calculation__isnull=False, ends_on__gte=since
    ).exclude(grant__application__status=Status.SUPERSEDED)
    found = []
    today = timezone.localdate()
    for each in near.select_related("grant__application", "device__calculation"):
        case = each.grant.application
        has_ended = case.status != Status.GRANTED or each.ends_on < today
        holder = Holder(
            f"{case}, device {each.device.number}",
            case.applicant_name,
            case.get_absolute_url(),
            "Grant ended" if has_ended else "Granted",
        )
        question = Question.from_dict(each.device.calculation.question)
        found.append(Use(question, each.channel, each.eirp_dbm, holder))
    return found
