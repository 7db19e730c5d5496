"""Editing a draft in the guided form, and submitting it."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from applications import workflow
from applications.intake import submission
from applications.models import Application, Draft, Purpose, Source
from applications.particulars import (
    _TOO_MANY_DEVICES,
    LABELS,
    MAX_DEVICES,
    Applicant,
    Device,
    Particulars,
    Problem,
)
from applications.review import decisions
from applications.workflow import Status
from portal.accounts.models import User
from portal.errors import NotAllowed, Refused

Kind = Draft.Kind


def start(kind: str, user: User, application: Application | None = None) -> Draft:
    """Begin a draft, or return the one already begun for this case."""
    if reason := why_not(kind, user, application):
        raise NotAllowed(reason)
    if application is None:
        particulars = Particulars(_usual_applicant(user) if user.is_operator else Applicant())
    else:
        begun = Draft.objects.visible_to(user).filter(kind=kind, application=application)
        if draft := begun.filter(based_on=application.version).first():
            return draft
        particulars = application.particulars
        if kind in (Kind.RENEWAL, Kind.CHANGE):
            particulars = replace(particulars, problems=())
    return Draft.objects.create(
        kind=kind,
        author=user,
        organisation=user.organisation,
        application=application,
        based_on=application.version if application else None,
        data=particulars.as_dict(),
    )


def why_not(kind: str, user: User, application: Application | None) -> str:
    if application is None:
        allowed = user.is_operator if kind == Kind.NEW else kind == Kind.PAPER and user.is_nbc
        return "" if allowed else "Operators apply on the web; NBC enters what comes on paper."
    if kind == Kind.CORRECTION:
        return (
            ""
            if user.is_nbc and application.is_open
            else "Only NBC can correct a reading, and only while it is open."
        )
    if kind == Kind.ANSWER:
        if not workflow.find("answer", application.status):
            return "This case is not waiting for an answer."
        in_time = timezone.localdate() <= (submission.last_day_to_answer(application) or date.max)
        # A reviewer may be entering a letter that came in time.
        return "" if in_time or user.is_nbc else "The time to answer has ended."
    standings = (Status.GRANTED, Status.EXPIRED) if kind == Kind.RENEWAL else (Status.GRANTED,)
    if not (user.is_operator or user.is_nbc) or application.standing not in standings:
        return "Only a grant can be renewed or changed."
    return ""


def _usual_applicant(user: User) -> Applicant:
    last = Application.objects.visible_to(user).order_by("pk").last()
    return last.particulars.applicant if last else Applicant(name=str(user.organisation), email=user.email)


def _edit(draft: Draft, change: Callable[[Particulars], Particulars]) -> None:
    with transaction.atomic():
        _lock(draft)
        if draft.sent_as:
            raise Refused("This draft has already been sent.")
        particulars = change(draft.particulars)
        if len(particulars.devices) > MAX_DEVICES:
            raise Refused(_TOO_MANY_DEVICES)
        draft.data = particulars.as_dict()
        draft.save()


def _lock(draft: Draft) -> None:
    try:
        draft.refresh_from_db(from_queryset=Draft.objects.select_for_update())
    except Draft.DoesNotExist:
        raise Refused("This draft has been deleted.") from None


def _unsolved(
    problems: Sequence[Problem], number: int | None, old: object, new: object
) -> tuple[Problem, ...]:
    """The problems that remain after an edit: all but those about a value that was changed."""
    return tuple(
        each
        for each in problems
        if each.device != number or getattr(old, each.field, None) == getattr(new, each.field, None)
    )


def set_applicant(draft: Draft, applicant: Applicant) -> None:
    _edit(
        draft,
        lambda p: Particulars(applicant, p.devices, _unsolved(p.problems, None, p.applicant, applicant)),
    )


def mark_of(device: Device) -> str:
    """A checksum of a device. Forms send it back, to detect that its number now means another device."""
    return f"{zlib.crc32(repr(device).encode()):x}"


def _require_as_seen(particulars: Particulars, number: int, seen: str) -> None:
    if number > len(particulars.devices) or seen not in ("", mark_of(particulars.devices[number - 1])):
        raise Refused("The list of devices changed in another window. Look at it again.")


def set_device(draft: Draft, number: int | None, device: Device, *, seen: str = "") -> None:
    """Replace a device or, with no number, add one at the end."""

    def change(p: Particulars) -> Particulars:
        if number is None:
            is_second_click = p.devices[-1:] == (device,)
            return p if is_second_click else replace(p, devices=(*p.devices, device))
        _require_as_seen(p, number, seen)
        devices = (*p.devices[: number - 1], device, *p.devices[number:])
        return Particulars(p.applicant, devices, _unsolved(p.problems, number, p.devices[number - 1], device))

    _edit(draft, change)


def add_devices(draft: Draft, added: Particulars, *, instead: bool = False) -> None:
    def change(p: Particulars) -> Particulars:
        kept = () if instead else p.devices
        problems = [each for each in p.problems if each.field != "devices" and not (instead and each.device)]
        problems += [replace(each, device=each.device + len(kept)) for each in added.problems if each.device]
        return Particulars(p.applicant, (*kept, *added.devices), tuple(problems))

    _edit(draft, change)


def remove_device(draft: Draft, number: int, *, seen: str = "") -> None:
    def change(p: Particulars) -> Particulars:
        _require_as_seen(p, number, seen)
        problems = tuple(
            replace(each, device=each.device - 1) if each.device and each.device > number else each
            for each in p.problems
            if each.device != number
        )
        return Particulars(p.applicant, (*p.devices[: number - 1], *p.devices[number:]), problems)

    _edit(draft, change)


def as_handed_in(draft: Draft) -> Particulars:
    """The draft's particulars as they will be submitted, keeping only the problems with single fields.

    Problems with the request as a whole are dropped, since a person has now checked all of it.
    """
    particulars = draft.particulars
    return replace(particulars, problems=tuple(each for each in particulars.problems if each.field in LABELS))


@transaction.atomic
def hand_in(draft: Draft, user: User, *, text: str = "", received_at: datetime | None = None) -> Application:
    _lock(draft)
    if draft.sent_as:  # a second click, on a slow link
        return draft.sent_as
    particulars = as_handed_in(draft)
    application = draft.application
    seen = draft.based_on.number if draft.based_on else None
    if draft.must_be_complete and not particulars.is_complete:
        raise Refused("Some required details are missing. They are marked below.")
    unchanged = application and (particulars.applicant, particulars.devices) == (
        application.particulars.applicant,
        application.particulars.devices,
    )
    if unchanged and (draft.kind == Kind.CHANGE or (draft.kind == Kind.ANSWER and not text.strip())):
        advice = " Change a detail, or write a message." if draft.kind == Kind.ANSWER else ""
        raise Refused(f"Nothing has been changed.{advice}")
    if draft.kind in (Kind.RENEWAL, Kind.CHANGE) and why_not(draft.kind, user, application):
        raise Refused(f"The grant {application} has ended. Make a new request instead.")
    if application and draft.kind == Kind.ANSWER:
        submission.answer(application, particulars, actor=user, text=text, at=received_at, seen=seen)
    elif application and draft.kind == Kind.CORRECTION:
        decisions.correct(application, particulars, reviewer=user, reason=text, seen=seen)
    else:
        if particulars == Particulars():
            raise Refused("Nothing has been entered yet.")
        source = Source.WEB if user.is_operator else Source.PAPER
        purpose = draft.kind if application else Purpose.NEW
        application = submission.submit(
            particulars, source, actor=user, at=received_at, replaces=application, purpose=purpose
        )
    draft.sent_as = application
    draft.data = {}
    draft.save()
    return application
