"""Claims of inaccuracy, regulators' requests and directions, each tracked to its end."""

from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format

from portal.accounts.models import User
from portal.errors import NotAllowed, Refused
from portal.mail import outbox
from registry.administrators import notices
from registry.administrators.models import Administrator, Duty
from registry.devices.models import Direction

CLAIM_TARGET = timedelta(days=14)
DELETION_TARGET = timedelta(days=7)


@transaction.atomic
def impose(it: Administrator, kind: str, text: str, *, due_on: date, by: User | None, **more: Any) -> Duty:
    if due_on < timezone.localdate():
        raise Refused("The date has passed.")
    known = {"raised_by": f"{by.name}, {by.get_role_display()}", "reply_to": by.email} if by else {}
    duty = it.duties.create(kind=kind, text=text, due_on=due_on, **known | more)
    notices.tell(notices.people_of(it), it, f"{duty}, due on {date_format(due_on)}", text, capped=not by)
    return duty


def claim(administrator: Administrator, text: str, *, raised_by: str = "", reply_to: str = "") -> Duty:
    """Give an administrator a claim that its data is inaccurate, to answer by a date (10(c)(vii))."""
    due_on = timezone.localdate() + CLAIM_TARGET
    return impose(
        administrator, Duty.Kind.CLAIM, text, due_on=due_on, by=None, raised_by=raised_by, reply_to=reply_to
    )


def pass_on(direction: Direction) -> None:
    """Give every designated outside administrator the duty to carry out the NCC's direction to delete."""
    text = f"{direction} of the NCC is in the feed. Delete the device that it names.\n\n{direction.reason}"
    for it in Administrator.objects.designated().filter(is_built_in=False):
        due_on = timezone.localdate() + DELETION_TARGET
        impose(
            it, Duty.Kind.DELETION, text, due_on=due_on, by=direction.by, direction_number=direction.number
        )


def outcomes_for(duty: Duty) -> list[Duty.Outcome]:
    return list(Duty.Outcome)[:-1] if duty.kind == Duty.Kind.CLAIM else [Duty.Outcome.DONE]


@transaction.atomic
def close(
    duty: Duty, *, by: User, outcome: str, response: str, document: notices.Document = notices.NO_DOCUMENT
) -> None:
    duty.refresh_from_db(from_queryset=Duty.objects.select_for_update())
    if not duty.administrator.is_run_by(by):
        raise NotAllowed("Only the administrator can answer it.")
    if duty.closed_at or outcome not in outcomes_for(duty):
        raise Refused(
            "It has already been answered." if duty.closed_at else "That is not one of its outcomes."
        )
    duty.closed_at = timezone.now()
    duty.outcome = outcome
    duty.response = response
    summary = f"{duty}: {duty.get_outcome_display().lower()}"
    duty.step = notices.file(duty.administrator, summary, response, by=by, document=document)
    duty.save()
    if duty.reply_to:
        body = outbox.render("registry/administrators/answered.txt", duty=duty)
        outbox.queue([duty.reply_to], summary, body, capped=True)
