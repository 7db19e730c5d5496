"""Starting, stopping and moving a case's deadline (its "clock"). Callers hold the case's lock."""

from datetime import date, datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format

from applications.business_days import Calendar, day_of, end_of
from applications.casework import cases, holidays, notices
from applications.models import Alert, Application, Holiday
from applications.workflow import OPEN, Status
from portal.accounts.models import User
from portal.mail import health

# After an outage, senders' servers take up to this long to try again.
REDELIVERY = timedelta(hours=4)


def start(application: Application, at: datetime, business_days: int, *, not_before: date = date.min) -> None:
    calendar = holidays.calendar()
    application.clock_started_at = at
    application.clock_days = business_days
    _set_due(application, max(calendar.last_day(at, business_days), not_before), calendar)


def stop(application: Application) -> None:
    application.clock_started_at = application.due_on = application.remind_on = None
    application.save()


def _set_due(application: Application, day: date, calendar: Calendar) -> None:
    application.due_on = day
    if application.status == Status.AWAITING_ANSWER:
        eve = calendar.add(day, -1)
        application.remind_on = eve if eve > timezone.localdate() else None
    application.save()


def move(application: Application, day: date, why: str, *, actor: User | None = None) -> None:
    """Set and log a new deadline. Tell the applicant, unless it is only NBC's service target."""
    _set_due(application, day, holidays.calendar())
    legal = application.status in (Status.RECEIVED, Status.AWAITING_ANSWER)
    summary = f"{'Deadline' if legal else 'Service target'} moved to {date_format(day)}"
    clause = "11(B)(ii)" if application.status == Status.AWAITING_ANSWER else "11(A)" if legal else ""
    event = cases.record(
        application, "move", summary, actor=actor, text=why, clause=clause, internal=not legal
    )
    if application.status == Status.AWAITING_ANSWER:
        application.clarification.promised_on = day
        application.clarification.save()
    if legal:
        notices.send(event, "deadline_moved")


def allow_for_outages(application: Application) -> None:
    """Extend the time to answer if the portal was down at the deadline, or shortly before it.

    The applicant then has until the business day after the outage.
    """
    if application.status != Status.AWAITING_ANSWER or application.due_on is None:
        return
    day = application.due_on
    for outage in (
        health.intake_outages().filter(ended_at__gt=end_of(day) - REDELIVERY).order_by("started_at")
    ):
        if outage.started_at <= end_of(day) < outage.ended_at + REDELIVERY:
            day = holidays.calendar().add(max(day, day_of(outage.ended_at)), 1)
    if day != application.due_on:
        move(application, day, "NBC's portal was out of service as the period ended.")


@transaction.atomic
def save_holiday(holiday: Holiday, *, by: User) -> int:
    """Add, move or confirm a holiday, and return the number of cases that it touches."""
    cases.require_nbc(by)
    holidays.seed(holiday.day.year)
    twin = Holiday.objects.filter(day=holiday.day).exclude(pk=holiday.pk)
    twin.delete()  # only where seeding has just brought in the same day
    earlier = Holiday.objects.filter(pk=holiday.pk).values_list("day", flat=True).first()
    holiday.save()
    if earlier == holiday.day:
        return 0
    why = f"{date_format(holiday.day)} is a public holiday ({holiday.name})."
    if earlier:
        why = f"{holiday.name} has moved from {date_format(earlier)} to {date_format(holiday.day)}."
    return _recount(min(holiday.day, earlier or date.max), why, by, may_shorten=earlier is not None)


@transaction.atomic
def remove_holiday(holiday: Holiday, *, by: User) -> int:
    cases.require_nbc(by)
    holiday.delete()
    return _recount(
        holiday.day, f"{date_format(holiday.day)} is not a public holiday after all.", by, may_shorten=True
    )


def _recount(changed_from: date, why: str, actor: User, *, may_shorten: bool) -> int:
    """Recount deadlines after a change of holidays, and return how many cases are affected.

    Open deadlines move, but never to before a day promised to the applicant, nor NBC's into the past. A case
    that closed too early under the old calendar is flagged for a manager to reopen.
    """
    calendar = holidays.calendar()
    today = timezone.localdate()
    touched = 0
    timed = (*OPEN, Status.DEEMED_REJECTED, Status.ABANDONED)
    candidates = Application.objects.filter(status__in=timed, due_on__gte=changed_from)
    for application in candidates.select_for_update(no_key=True).order_by("pk"):
        if not (application.clock_started_at and application.clock_days and application.due_on):
            continue
        day = calendar.last_day(application.clock_started_at, application.clock_days)
        if application.status not in (Status.ANSWERED, Status.VALID) and application.is_overdue():
            if day > application.due_on:
                flag_for_reopening(
                    application, f"{why} The period would have ended on {date_format(day)}.", actor
                )
                touched += 1
            continue
        if application.status == Status.AWAITING_ANSWER:
            day = max(day, application.clarification.promised_on)
        elif application.status == Status.RECEIVED:
            day = max(day, today)  # an edit of the calendar never rejects a request on the spot
        if day < application.due_on and (
            not may_shorten or application.events.filter(action="reopen").exists()
        ):
            continue
        if day != application.due_on:
            move(application, day, why, actor=actor)
            touched += 1
    return touched


def flag_for_reopening(application: Application, why: str, actor: User | None = None) -> None:
    cases.record(application, "flag", Alert.REOPEN.label, actor=actor, text=why, internal=True)
    cases.raise_alert(application, Alert.REOPEN)
