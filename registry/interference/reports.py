"""Taking a report of interference, and recording what NBC did about it."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from portal.accounts.models import User
from portal.errors import NotAllowed
from portal.mail import outbox
from registry.interference.models import InterferenceAction, InterferenceReport

SECOND_CLICK = timedelta(minutes=10)


def receive(**given: Any) -> InterferenceReport:
    """Store a report, or return the same one if it was just submitted.

    No acknowledgement is mailed, since anyone could have typed the address.
    """
    same = InterferenceReport.objects.filter(received_at__gt=timezone.now() - SECOND_CLICK, **given)
    return same.first() or InterferenceReport.objects.create(**given)


@transaction.atomic
def record(report: InterferenceReport, *, by: User, text: str, closes: bool, tell: bool = False) -> None:
    if not by.is_nbc:
        raise NotAllowed("Only NBC acts on a report of interference.")
    InterferenceAction.objects.create(report=report, by=by, text=text, closes=closes)
    report.is_open = not closes
    report.save(update_fields=["is_open"])
    if tell and "@" in report.contact:
        body = outbox.render("registry/interference/answer.txt", report=report, text=text)
        outbox.queue([report.contact], f"[{report}] Your report of bad TV reception", body)
