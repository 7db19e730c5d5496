"""What a reviewer does to a case before its grant. Pages and tests call these same functions."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from applications.business_days import end_of
from applications.casework import cases, deadlines, holidays, notices
from applications.formatting import changes
from applications.intake import mailroom
from applications.models import Alert, Application, Clarification, Event, Policy, Version
from applications.particulars import Particulars
from applications.reading import answer_form
from applications.workflow import Status
from portal.accounts.models import User
from portal.errors import Refused
from portal.mail.models import Incoming, Outgoing


@transaction.atomic
def find_valid(
    application: Application, *, reviewer: User, remarks: str = "", seen: int | None = None
) -> None:
    event = cases.advance(application, "find_valid", actor=reviewer, text=remarks, seen=seen)
    require_complete(application.particulars)
    deadlines.start(application, event.at, Policy.current().target_days)
    notices.send(event, "valid")


def require_complete(particulars: Particulars) -> None:
    if not particulars.is_complete:
        raise Refused("A request that lacks data required by section 11 cannot be valid.")


@transaction.atomic
def reject(application: Application, *, reviewer: User, reasons: str, seen: int | None = None) -> None:
    if not reasons.strip():
        raise Refused("Give the reasons for the rejection.")
    notices.send(cases.advance(application, "reject", actor=reviewer, text=reasons, seen=seen), "rejected")


@transaction.atomic
def ask_for_clarification(
    application: Application, *, reviewer: User, points: Sequence[str], seen: int | None = None
) -> None:
    """Tell the applicant what to correct. Their time starts when the mail server accepts the notice."""
    if not points:
        raise Refused("Give at least one point to clarify.")
    text = "\n".join(f"{number}. {point}" for number, point in enumerate(points, 1))
    event = cases.advance(application, "ask", actor=reviewer, text=text, seen=seen)
    application.clock_days = Policy.current().answer_days
    Clarification.objects.create(
        application=application, points=list(points), promised_on=timezone.localdate()
    )
    send_clarification(event)


def send_clarification(event: Event, to: Sequence[str] = ()) -> Outgoing:
    """Queue the request for clarification, for the first time or again.

    The last day that it names is counted from now, unless it is resent while the applicant's time is running.
    """
    application = event.application
    clarification = application.clarification
    if application.due_on is None or event.action != "resend":  # a resend never restarts a running clock
        deadlines.stop(application)
        from_now = holidays.calendar().last_day(timezone.now(), application.clock_days or 0)
        clarification.promised_on = max(clarification.promised_on, from_now)
    blanks = answer_form(application.particulars.missing())
    notice = notices.send(event, "clarification", to=to, clarification=clarification, blanks=blanks)
    if application.due_on is None:
        clarification.notice = notice
    clarification.save()
    return notice


@transaction.atomic
def record_notice_by_hand(application: Application, *, reviewer: User, at: datetime, how: str) -> None:
    """Start the applicant's clock where e-mail could not reach them, but a letter or a call did."""
    cases.require_nbc(reviewer)
    cases.lock(application)
    if application.status != Status.AWAITING_ANSWER or application.due_on:
        raise Refused("This case is not waiting for its notice to be delivered.")
    asked_at = application.events.get(action="ask").at
    if timezone.localdate(at) < timezone.localdate(asked_at):
        raise Refused("The applicant cannot have been told before NBC asked for clarification.")
    clarification = application.clarification
    clarification.notice = None
    clarification.save()
    deadlines.start(
        application, max(at, asked_at), application.clock_days or 0, not_before=clarification.promised_on
    )
    cases.clear_alert(application, Alert.UNDELIVERED)
    summary = "Applicant notified another way"
    cases.record(application, "notified", summary, actor=reviewer, at=at, text=how, clause="11(B)(ii)")


@transaction.atomic
def correct(
    application: Application,
    particulars: Particulars,
    *,
    reviewer: User,
    reason: str = "",
    seen: int | None = None,
    origin: Version.Origin = Version.Origin.CORRECTED,
) -> None:
    """Put right what was misread or mistyped. The applicant is told, so nothing changes behind their back."""
    cases.require_nbc(reviewer)
    cases.lock(application, seen=seen)
    if not application.is_open:
        raise Refused("The particulars of a closed case cannot be changed.")
    before = application.particulars
    if particulars == before:
        raise Refused("Nothing has been changed.")
    if application.status == Status.VALID:
        require_complete(particulars)
    version = cases.add_version(application, particulars, origin, reviewer)
    summary = f"{origin.label} (version {version.number})"
    event = cases.record(application, "correct", summary, actor=reviewer, text=reason, clause="11(A)")
    if differences := list(changes(before, particulars)):
        notices.send(event, "corrected", changes=differences)


@transaction.atomic
def reopen(application: Application, *, manager: User, reason: str) -> None:
    """Reopen a case that closed too early. Whoever must act gets at least the next business day."""
    cases.lock(application)
    if Alert.REOPEN not in application.alerts:
        raise Refused(
            "Only a case that a late holiday or a bounce may have closed too early can be reopened."
        )
    event = cases.advance(application, "reopen", actor=manager, text=reason)
    cases.clear_alert(application, Alert.REOPEN)
    if application.status == Status.AWAITING_ANSWER:
        if not _count_answers_now_in_time(application, manager):
            send_clarification(event)
    else:
        next_day = holidays.calendar().add(timezone.localdate(), 1)
        deadlines.start(
            application, application.submitted_at, application.clock_days or 0, not_before=next_day
        )
        notices.send(event, "reopened")


def _count_answers_now_in_time(application: Application, manager: User) -> bool:
    started_at = application.clock_started_at
    asked = application.clarification
    if started_at is None:
        return False
    deadlines.start(application, started_at, application.clock_days or 0, not_before=asked.promised_on)
    period = (started_at, end_of(application.due_on or asked.promised_on))
    filed = Incoming.objects.filter(
        filings__application=application, is_automatic=False, received_at__range=period
    )
    answers = list(filed.distinct().order_by("received_at"))
    for incoming in answers:
        mailroom.count_as_answer(incoming, application, by=manager)
    return bool(answers)


@transaction.atomic
def assign(application: Application, assignee: User | None, *, by: User) -> None:
    cases.require_nbc(by)
    if assignee and not (assignee.is_nbc and assignee.is_active):
        raise Refused(f"{assignee} does not review for NBC.")
    cases.lock(application)
    if application.assignee != assignee:
        application.assignee = assignee
        application.save()
        summary = f"Assigned to {assignee}" if assignee else "No longer assigned"
        cases.record(application, "assign", summary, actor=by, internal=True)


def add_note(application: Application, text: str, *, by: User) -> None:
    cases.require_nbc(by)
    cases.record(application, "note", "Internal note", actor=by, text=text, internal=True)


@transaction.atomic
def write_to_applicant(application: Application, text: str, *, by: User) -> None:
    """Send the applicant a message. It changes no status and no deadline."""
    cases.require_nbc(by)
    cases.lock(application)
    if not application.addresses:
        raise Refused("The case has no e-mail address. Write by post, and add a note.")
    notices.send(
        cases.record(application, "message", "Message to the applicant", actor=by, text=text), "message"
    )
    cases.clear_alert(application, Alert.MAIL)


@transaction.atomic
def dismiss_alert(application: Application, alert: Alert, *, by: User) -> None:
    cases.require_nbc(by)
    cases.lock(application)
    if alert == Alert.UNDELIVERED and application.status == Status.AWAITING_ANSWER and not application.due_on:
        raise Refused(
            "The applicant has not been notified. Send the notice again, or record how they were told."
        )
    if alert in application.alerts:
        cases.clear_alert(application, alert)
        cases.record(application, "seen", f"Dealt with: {alert.label.lower()}", actor=by, internal=True)
