"""Acting on a notice's delivery: the time to answer starts when it is sent, and stops if it bounces."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.formats import date_format

from applications.casework import cases, deadlines, notices
from applications.models import Alert, Application, Clarification, Correspondence
from applications.review import decisions
from applications.workflow import Status
from portal.accounts.models import User
from portal.mail import outbox
from portal.mail.models import Outgoing


@transaction.atomic
def follow(outgoing: Outgoing) -> None:
    filed = Correspondence.objects.filter(outgoing=outgoing)
    letter = (filed if outgoing.is_undelivered else filed.filter(kind="clarification")).first()
    if letter is None:
        return
    application = letter.application
    asks = Clarification.objects.filter(application=application, notice=outgoing)
    cases.lock(application)
    if outgoing.is_undelivered:
        _not_delivered(application, outgoing, carried_the_clock=asks.exists())
    elif application.status == Status.AWAITING_ANSWER and outgoing.sent_at and asks.exists():
        promised_on = application.clarification.promised_on
        deadlines.start(application, outgoing.sent_at, application.clock_days or 0, not_before=promised_on)
        summary = f"Applicant notified: the answer is due by {date_format(application.due_on or promised_on)}"
        cases.record(application, "notified", summary, at=outgoing.sent_at, clause="11(B)(ii)")
        if application.due_on and application.due_on > promised_on:
            deadlines.move(
                application,
                application.due_on,
                "The request for clarification left later than it was written.",
            )


def _not_delivered(application: Application, outgoing: Outgoing, *, carried_the_clock: bool) -> None:
    text = f"“{outgoing.subject}”: {outgoing.get_status_display().lower()}. {outgoing.detail}"
    stops = carried_the_clock and application.status == Status.AWAITING_ANSWER
    if stops:
        deadlines.stop(application)
        text += " The applicant's time does not run until they are notified."
    event = cases.record(
        application, "undelivered", Alert.UNDELIVERED.label, text=text, clause="11(B)(ii)" if stops else ""
    )
    cases.raise_alert(application, Alert.UNDELIVERED)
    if carried_the_clock and application.status == Status.ABANDONED:
        deadlines.flag_for_reopening(
            application, "The request for clarification never reached the applicant."
        )
    if outgoing.status == Outgoing.Status.BOUNCED or (
        outgoing.attempts > 0 and outgoing.status == Outgoing.Status.FAILED
    ):
        body = outbox.render("applications/staff/undelivered.txt", application=application, event=event)
        staff = User.objects.at_nbc()
        for person in staff.filter(pk=application.assignee_id or 0) or staff:
            outbox.queue([person.email], f"A notice on {application} was not delivered", body, capped=True)


@transaction.atomic
def resend(letter: Correspondence, to: Sequence[str], *, by: User) -> None:
    cases.require_nbc(by)
    application = letter.application
    cases.lock(application)
    cases.clear_alert(application, Alert.UNDELIVERED)
    event = cases.record(application, "resend", f"Sent again: {notices.SUBJECTS[letter.kind]}", actor=by)
    if letter.kind == "clarification" and application.status == Status.AWAITING_ANSWER:
        decisions.send_clarification(event, to)
    else:
        notices.repeat(event, letter, to)
