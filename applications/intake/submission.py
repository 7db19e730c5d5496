"""Opening a case, whichever way the request came, and the applicant's own steps after that."""

from collections.abc import Callable
from datetime import date, datetime

from django.db import connection, transaction
from django.utils import timezone

from applications.business_days import day_of
from applications.casework import cases, deadlines, holidays, notices
from applications.casework.cases import Actor
from applications.models import Application, Event, Policy, Purpose, Source, Version
from applications.particulars import _TOO_MANY_DEVICES, MAX_DEVICES, Particulars
from applications.workflow import Status
from portal.accounts.models import User
from portal.errors import Refused

ARRIVED = {
    Source.WEB: "Submitted on the web",
    Source.API: "Submitted by API",
    Source.EMAIL: "Received by e-mail",
    Source.PAPER: "Received on paper",
}

# Called with the event before its notice goes, so that the notice can answer the mail that caused it.
Filing = Callable[[Event], object]


@transaction.atomic
def submit(
    particulars: Particulars,
    source: Source,
    *,
    actor: Actor,
    at: datetime | None = None,
    sender: str = "",
    replaces: Application | None = None,
    purpose: str = Purpose.NEW,
    idempotency_key: str = "",
    file: Filing | None = None,
) -> Application:
    """Open a case for a request and acknowledge it. Even an incomplete one gets a deadline."""
    if len(particulars.devices) > MAX_DEVICES:
        raise Refused(_TOO_MANY_DEVICES)
    at = at or timezone.now()
    policy = Policy.current()
    number = _next_number()
    user = actor if isinstance(actor, User) else None
    application = Application.objects.create(
        pk=number,
        reference=f"TVWS-{day_of(at).year}-{number:06d}",
        source=source,
        purpose=purpose,
        replaces=replaces,
        submitted_at=at,
        submitted_by=user,
        sender=user.email if user and user.is_operator else sender,
        idempotency_key=idempotency_key,
        clock_started_at=at,
        clock_days=policy.response_days,
        due_on=holidays.calendar().last_day(at, policy.response_days),
    )
    cases.add_version(application, particulars, Version.Origin.SUBMITTED, actor)
    if user and user.organisation:
        application.organisations.add(user.organisation)
    event = cases.record(application, "submit", ARRIVED[source], actor=actor, at=at, clause="11(A)")
    if file:
        file(event)
    if replaces:
        summary = f"{application.get_purpose_display()} requested: {application}"
        clause = "11(C)(ii)" if purpose == Purpose.RENEWAL else "11(C)(iv)"
        cases.record(replaces, "follow", summary, actor=actor, at=at, clause=clause)

    capped = source == Source.EMAIL and user is None
    # After the closing date, a new request is answered with the list of certified databases.
    if policy.closing_date and day_of(at) > policy.closing_date and policy.certified_databases:
        event = cases.advance(application, "refer", actor=None, at=at)
        notices.send(event, "referred", policy=policy, capped=capped)
    else:
        notices.send(event, "received", capped=capped)
    return application


def _next_number() -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [Application._meta.db_table])
        return cursor.fetchone()[0]


def last_day_to_answer(application: Application) -> date | None:
    if application.status != Status.ANSWERED:
        return application.due_on
    asked = application.clarification
    return max(
        asked.promised_on, holidays.calendar().last_day(asked.started_at or timezone.now(), asked.days)
    )


def check_answer_in_time(application: Application, actor: Actor, at: datetime) -> None:
    """Refuse an answer that arrived, at `at`, outside the time to answer. The caller holds the lock."""
    deadlines.allow_for_outages(application)
    cases.check(application, "answer", actor, at)
    last_day = last_day_to_answer(application)
    if last_day and day_of(at) > last_day:
        raise Refused(f"The time to answer ended on {last_day.day} {last_day:%B %Y} (section 11(B)(ii)).")
    if at < application.events.get(action="ask").at.replace(microsecond=0):
        raise Refused("This came before NBC asked for clarification, so it is not the answer.")


@transaction.atomic
def answer(
    application: Application,
    particulars: Particulars,
    *,
    actor: Actor,
    text: str = "",
    at: datetime | None = None,
    seen: int | None = None,
    file: Filing | None = None,
) -> None:
    """Take the applicant's answer (11(B)(ii)). The reviewer sees what it changes, and may undo that."""
    at = at or timezone.now()
    cases.lock(application, seen=seen)
    check_answer_in_time(application, actor, at)
    is_first = application.status != Status.ANSWERED
    event = cases.advance(application, "answer", actor=actor, at=at, text=text)
    if is_first:
        clarification = application.clarification
        clarification.started_at = application.clock_started_at or at
        clarification.days = application.clock_days or 0
        clarification.save()
        deadlines.start(application, at, Policy.current().target_days)
    if particulars != application.particulars:
        cases.add_version(application, particulars, Version.Origin.ANSWER, actor)
    if file:
        file(event)
    notices.send(event, "answered", capped=isinstance(actor, str))


@transaction.atomic
def withdraw(application: Application, *, actor: User, reason: str = "") -> None:
    notices.send(cases.advance(application, "withdraw", actor=actor, text=reason), "withdrawn")
