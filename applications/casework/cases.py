"""What every change to a case goes through: its row lock, the workflow table and its history."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.formats import date_format

from applications import workflow
from applications.business_days import end_of
from applications.casework import ownership
from applications.models import Alert, Application, Device, Event, Version
from applications.particulars import APPLICANT_FIELDS, Particulars
from applications.workflow import Party, Status, Transition
from portal.accounts.models import User
from portal.errors import NotAllowed, Refused
from portal.text import fold

# A signed-in person, the address that a mail came from, or nobody: the portal applying the Guidelines.
Actor = User | str | None

MAX_SEARCH_TEXT = 4000


def lock(application: Application, *, seen: int | None = None) -> None:
    """Lock the case's row until the transaction ends, and reload it.

    `seen` is the number of the version on the actor's screen. Refuses if there is a newer one.
    """
    application.refresh_from_db(from_queryset=Application.objects.select_for_update(no_key=True))
    require_unchanged(application, seen)


def require_unchanged(application: Application, seen: int | None) -> None:
    if seen is not None and application.version and application.version.number != seen:
        raise Refused("The request changed while you had it open. Look at the case again before you go on.")


def check(application: Application, action: str, actor: Actor, at: datetime | None = None) -> Transition:
    """Return the workflow transition that lets the actor do this now, or raise `Refused` with the reason."""
    transition = workflow.find(action, application.status)
    if transition is None:
        raise Refused(f"That is no longer possible: the case is now “{application.standing.label}”.")
    if not _is_party(actor, transition.by, application):
        raise NotAllowed(f"Only {transition.by.value} can do that.")
    ends = workflow.WHEN_TIME_IS_UP.get(Status(application.status))
    if ends not in (None, action) and application.due_on and application.is_overdue(at):
        raise Refused(_TOO_LATE[ends].format(date_format(application.due_on)))
    return transition


_TOO_LATE: dict[str | None, str] = {
    "lapse": "NBC's time to respond ended on {}, so the request is deemed rejected (section 11(A)).",
    "abandon": "The time to answer ended on {} (section 11(B)(ii)).",
    "expire": "The grant expired on {}.",
}


def allows(application: Application, action: str, actor: Actor) -> bool:
    try:
        check(application, action, actor)
    except Refused:
        return False
    return True


def advance(
    application: Application,
    action: str,
    *,
    actor: Actor,
    at: datetime | None = None,
    text: str = "",
    seen: int | None = None,
) -> Event:
    """Lock the row, check the table and the clock, change the status and log it. Needs a transaction."""
    lock(application)
    transition = check(application, action, actor, at)
    require_unchanged(application, seen)
    application.status = transition.target
    application.remind_on = None
    application.save()
    return record(
        application, action, transition.summary, actor=actor, at=at, text=text, clause=transition.clause
    )


def _is_party(actor: Actor, party: Party, application: Application) -> bool:
    if not isinstance(actor, User):
        return party is (Party.APPLICANT if actor else Party.LAW)
    if party is Party.APPLICANT:
        return Application.objects.visible_to(actor).filter(pk=application.pk).exists()
    return (party is Party.NBC and actor.is_nbc) or (party is Party.MANAGER and actor.is_manager)


def outcome(application: Application) -> Event | None:
    """The event that closed a case, or the one that the next sweep will record."""
    if application.standing != application.status and application.due_on:
        row = check(application, workflow.WHEN_TIME_IS_UP[Status(application.status)], None)
        return Event(summary=row.summary, clause=row.clause, at=end_of(application.due_on))
    actions = [row.action for row in workflow.TRANSITIONS if row.target == application.status]
    return application.events.filter(action__in=actions).last()


def require_nbc(actor: User | None) -> None:
    if not (actor and actor.is_nbc):
        raise NotAllowed("Only NBC can do that.")


def record(
    application: Application,
    action: str,
    summary: str,
    *,
    actor: Actor = None,
    at: datetime | None = None,
    **more: Any,
) -> Event:
    person = actor if isinstance(actor, User) else None
    return Event.objects.create(
        application=application,
        action=action,
        summary=summary[:300],
        actor=person,
        actor_name=f"{person.name} ({person.get_role_display()})" if person else str(actor or "The portal"),
        at=at or timezone.now(),
        **more,
    )


def raise_alert(application: Application, alert: Alert) -> None:
    if alert not in application.alerts:
        application.alerts = [*application.alerts, alert]
        application.save(update_fields=["alerts"])


def clear_alert(application: Application, alert: Alert) -> None:
    application.alerts = [each for each in application.alerts if each != alert]
    application.save(update_fields=["alerts"])


def add_version(application: Application, particulars: Particulars, origin: str, author: Actor) -> Version:
    """Make these the current particulars. The caller holds the lock."""
    applicant = particulars.applicant
    devices = particulars.devices
    version = Version.objects.create(
        application=application,
        number=application.version.number + 1 if application.version else 1,
        origin=origin,
        author=author if isinstance(author, User) else None,
        problems=[asdict(problem) for problem in particulars.problems],
        **{name: getattr(applicant, name) or "" for name in APPLICANT_FIELDS},
    )
    rows = (Device.of(version, number, device) for number, device in enumerate(devices, 1))
    Device.objects.bulk_create(rows, batch_size=1000)

    earlier_contact = application.contact
    application.version = version
    application.applicant_name = version.name
    application.contact = version.email.lower()
    application.states = sorted({device.state for device in devices if device.state})
    application.device_count = len(devices)
    words = [application.reference, version.name, *application.addresses, version.phone, *application.states]
    words.append(version.phone.replace("+234", "0"))
    words += [word or "" for device in devices for word in (device.brand, device.model, device.ncc_id)]
    spellings = (each for word in dict.fromkeys(words) for each in (word.casefold(), fold(word)) if each)
    application.search_text = " ".join(dict.fromkeys(spellings))[:MAX_SEARCH_TEXT]
    application.save()
    if version.number == 1 or application.contact != earlier_contact:
        ownership.follow_contact(application, earlier_contact)
    return version
