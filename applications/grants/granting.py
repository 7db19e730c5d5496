"""Section 11(C): issuing a grant, and everything that ends one."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.formats import date_format

from applications import formatting as words
from applications import particulars
from applications.business_days import DAY
from applications.casework import authorisations, cases, deadlines, holidays, notices
from applications.grants import letters, proposals, terms
from applications.grants.terms import Terms
from applications.models import (
    AdvanceNotice,
    Allocation,
    Application,
    Breach,
    Calculation,
    Device,
    Grant,
    Policy,
)
from applications.workflow import Status
from portal.accounts.models import User
from portal.errors import Refused
from registry.availability import planner as planners
from registry.catalogue import SITES, STATIONS
from registry.registers import changes


@transaction.atomic
def decide_channels(
    application: Application,
    decisions: Sequence[Terms],
    *,
    reviewer: User,
    remarks: str = "",
    override_reason: str = "",
    supersede: bool = True,
    free_again: bool = False,
    seen: int | None = None,
) -> None:
    """Grant channels, or find that there are none, and notify the applicant (11(C)(i)).

    `decisions` has one `Terms` for each device, in order.
    """
    for register in (
        STATIONS,
        SITES,
    ):  # without the locks, this grant and a station loaded meanwhile could miss each other
        changes.lock(register, shared=True)
    any_channels = any(each.channels for each in decisions)
    action = "grant" if any_channels else "find_no_channels"
    event = cases.advance(application, action, actor=reviewer, text=remarks, seen=seen)
    devices = list(Device.objects.filter(version=application.version_id or 0))
    if len(decisions) != len(devices):
        raise Refused(f"The request has {len(devices)} devices, and each needs a decision.")
    deadlines.stop(application)
    if not any_channels:
        notices.send(event, "no_channels")
        return

    grant = _create_grant(
        Grant(application=application, issued_by=reviewer, remarks=remarks, override_reason=override_reason),
        devices,
        decisions,
    )
    _respect_advance_notices(grant, free_again=free_again)
    if grant.override_reason:
        summary = "Granted beyond the calculation"
        cases.record(
            application, "override", summary, actor=reviewer, text=grant.override_reason, internal=True
        )
    set_validity(application)
    old = application.replaces if supersede else None
    if old:
        cases.lock(old)
        if cases.allows(old, "supersede", None):
            cases.advance(old, "supersede", actor=None, text=f"{application} takes its place.")
        else:
            old = None
    letter = (f"{application}.pdf", letters.grant_pdf(grant, supersedes=old))
    notices.send(
        event, "granted", attachment=letter, grant=grant, schedule=letters.schedule(grant), supersedes=old
    )


def _create_grant(grant: Grant, devices: list[Device], decisions: Sequence[Terms]) -> Grant:
    today = timezone.localdate()
    planner = planners.current()
    last_days = [max(each.valid_until, today) for each in decisions]
    results = proposals.calculate(planner, [each.values for each in devices], last_days)
    pairs = []
    beyond = []
    for device, given, result in zip(devices, decisions, results, strict=True):
        decision = terms.as_calculated(given, result.answer)
        pairs.append((device, decision))
        reasons = [reason for _, reason in terms.faults(device.values, decision, today)]
        if reasons:
            raise Refused(f"{device}: {reasons[0]}")
        if terms.beyond(decision, result.answer):
            beyond.append(device.number)
    if beyond and not grant.override_reason.strip():
        which = words.numbered("device", beyond)
        raise Refused(f"The calculation does not support the terms of {which}. Give your reason for them.")

    grant.valid_from = today
    grant.versions = planner.basis.numbers
    grant.conditions = conditions_of([(device.values, decision) for device, decision in pairs])
    grant.override_reason = grant.override_reason if beyond else ""
    grant.save()
    calculations = (
        Calculation(
            grant=grant,
            device=device,
            question=result.question.as_dict(),
            limits_dbm=list(result.answer.eirp_dbm) if result.answer else None,
        )
        for device, result in zip(devices, results, strict=True)
    )
    Calculation.objects.bulk_create(calculations, batch_size=2000)
    rows = (
        Allocation(
            grant=grant,
            device=device,
            channel=channel,
            eirp_dbm=terms.granted_eirp_dbm(device.values, decision),
            granted_until=decision.valid_until,
            ends_on=decision.valid_until,
        )
        for device, decision in pairs
        for channel in set(decision.channels)
    )
    Allocation.objects.bulk_create(rows, batch_size=2000)
    return grant


def conditions_of(decided: Sequence[tuple[particulars.Device, Terms]]) -> list[str]:
    approvals = authorisations.approvals_of(device for device, _ in decided)
    return terms.conditions(decided, Policy.current().assumed_height_m, approvals)


def _respect_advance_notices(grant: Grant, *, free_again: bool) -> None:
    """Cut a new grant's channels short where an advance notice will withdraw them.

    Refuses a channel that is already withdrawn, unless the reviewer says that it is `free_again`.
    """
    for notice in AdvanceNotice.objects.by_hand():
        touched = affected_by(notice).filter(grant=grant)
        if notice.effective_on > grant.valid_from:
            touched.update(ends_on=notice.effective_on - DAY, cut_by=notice)
        elif not free_again and (channels := set(touched.values_list("channel", flat=True))):
            since = date_format(notice.effective_on)
            raise Refused(
                f"An advance notice withdrew {words.numbered('channel', channels)} here from {since}."
            )


def set_validity(application: Application) -> None:
    """Set the case's deadline to the day its last channel ends, and schedule the next expiry reminder.

    Two reminders precede each channel's end: by default, 30 days and 15 business days before it.
    """
    allocations = application.grant.allocations
    policy = Policy.current()
    calendar = holidays.calendar()
    reminders = [
        day
        for end in allocations.values_list("ends_on", flat=True).distinct()
        for day in (end - DAY * policy.first_reminder_days, calendar.add(end, -policy.last_reminder_days))
    ]
    application.due_on = allocations.aggregate(last=Max("ends_on"))["last"]
    application.remind_on = min((day for day in reminders if day > timezone.localdate()), default=None)
    application.save()


@transaction.atomic
def surrender(application: Application, *, actor: User, reason: str = "") -> None:
    notices.send(cases.advance(application, "surrender", actor=actor, text=reason), "ended")


@transaction.atomic
def revoke(application: Application, *, manager: User, reasons: str) -> None:
    notices.send(cases.advance(application, "revoke", actor=manager, text=reasons), "ended")


@transaction.atomic
def record_breach(
    application: Application,
    *,
    by: User,
    observed_on: date,
    channels: Sequence[int],
    place: str,
    description: str,
) -> None:
    cases.require_nbc(by)
    cases.lock(application)
    if application.breaches.filter(observed_on=observed_on, channels=sorted(channels), place=place).exists():
        raise Refused("This breach has already been recorded.")
    breach = Breach.objects.create(
        application=application,
        observed_on=observed_on,
        channels=sorted(channels),
        place=place,
        description=description,
        recorded_by=by,
    )
    text = f"{words.numbered('Channel', channels)} at {place}, on {date_format(observed_on)}.\n{description}"
    event = cases.record(application, "breach", "Breach recorded", actor=by, text=text, clause="11(C)(v)")
    notices.send(event, "breach", breach=breach)


def affected_by(notice: AdvanceNotice) -> QuerySet[Allocation]:
    allocations = Allocation.objects.filter(
        grant__application__status=Status.GRANTED,
        channel__in=notice.channels,
        ends_on__gte=notice.effective_on,
    )
    return allocations.filter(device__state__in=notice.states) if notice.states else allocations


def check_advance_notice(notice: AdvanceNotice) -> None:
    days = (notice.effective_on - timezone.localdate()).days
    required = Policy.current().advance_notice_days
    if not 1 <= days <= terms.LONGEST_VALIDITY.days:
        raise Refused("An advance notice must take effect after today, and within five years.")
    if (
        AdvanceNotice.objects.by_hand()
        .filter(channels=notice.channels, states=notice.states, effective_on=notice.effective_on)
        .exists()
    ):
        raise Refused("This advance notice has already been given.")
    if days < required and not notice.short_notice_reason.strip():
        raise Refused(
            f"Holders are due {required} days' notice. Choose a later day, or give the reason for less."
        )


@transaction.atomic
def give_advance_notice(notice: AdvanceNotice) -> None:
    """Save the notice, cut the affected channels short, and tell each holder (11(C)(iii)).

    Less than the required notice (30 days by default) needs a recorded reason.
    """
    cases.require_nbc(notice.issued_by)
    check_advance_notice(notice)
    notice.save()
    holders = Application.objects.filter(grant__in=affected_by(notice).values("grant"))
    for application in holders.select_for_update(no_key=True, of=["self"]).order_by("pk"):
        cut = affected_by(notice).filter(grant__application=application)
        lost = list(cut.values_list("device__number", "channel"))
        if not lost:
            continue
        cut.update(ends_on=notice.effective_on - DAY, cut_by=notice)
        set_validity(application)
        devices, channels = zip(*lost, strict=True)
        summary = (
            f"Advance notice: {words.numbered('channel', channels)} off by {date_format(notice.effective_on)}"
        )
        event = cases.record(
            application,
            "advance_notice",
            summary,
            actor=notice.issued_by,
            text=notice.description,
            clause="11(C)(iii)",
        )
        notices.send(event, "advance_notice", notice=notice, devices=devices, channels=channels)


def notices_against(pairs: Sequence[tuple[str | None, Terms]]) -> list[AdvanceNotice]:
    """Advance notices that took away a channel about to be granted, for devices in these States."""
    return [
        notice
        for notice in AdvanceNotice.objects.by_hand()
        if any(
            set(decision.channels) & set(notice.channels)
            and decision.valid_until >= notice.effective_on
            and (not notice.states or state in notice.states)
            for state, decision in pairs
        )
    ]
