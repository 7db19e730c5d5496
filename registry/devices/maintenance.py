"""Timed work on the register of devices. It may run twice, or late."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format

from registry.availability.impact import Impact, Use
from registry.availability.national_map import LOOKING_AHEAD
from registry.catalogue import REGISTERS
from registry.devices import notices, registration
from registry.devices.models import Exchange, PendingCheck, Radio, RadioEvent
from registry.registers import changes
from registry.spectrum.question import Question

WARNING = timedelta(days=14)
LEAST_WARNING = timedelta(days=7)
SHORTEST_THREE_MONTHS = timedelta(days=89)
LIVE_FOR = timedelta(days=7)


def run() -> None:
    remove_the_silent()
    Radio.objects.filter(is_test=True, heard_at__lt=timezone.now() - LIVE_FOR).delete()
    Exchange.objects.filter(at__lt=timezone.now() - Exchange.KEPT_FOR).delete()


def _by_organisation(radios: Iterable[Radio]) -> dict[int, list[Radio]]:
    found = defaultdict(list)
    for radio in radios:
        found[radio.organisation_id].append(radio)
    return found


@transaction.atomic
def remove_the_silent() -> None:
    """Warn of, then remove, fixed devices that have made no contact for three months (10(c)(ix)).

    A lapsed device gets no channels, but is not removed until its operator has been warned.
    """
    now = timezone.now()
    quiet = Radio.objects.registered().filter(
        device_type="fixed", is_test=False, heard_at__lt=now - SHORTEST_THREE_MONTHS + WARNING
    )
    radios = list(quiet.select_for_update(skip_locked=True).defer("answer").order_by("pk"))
    due = [
        each
        for each in radios
        if each.warned_at and each.has_lapsed and each.warned_at <= now - LEAST_WARNING
    ]
    for organisation, theirs in _by_organisation(due).items():
        for radio in theirs:
            registration.remove(radio, by="The portal", why="Removed after three months of silence")
        notices.tell(organisation, "removed", theirs)
    unwarned = [each for each in radios if not each.warned_at and each.lapses_at <= now + WARNING]
    for organisation, theirs in _by_organisation(unwarned).items():
        notices.tell(organisation, "silent", theirs)
    quiet.filter(pk__in=[each.pk for each in unwarned]).update(warned_at=now)


def uses(radios: Iterable[Radio], last_day: date | None = None) -> Iterator[Use[Radio]]:
    """A `Use` for each channel that a device reported using or, with no report, each that it was given."""
    days = {"first_day": str(timezone.localdate()), "last_day": str(last_day)} if last_day else {}
    for radio in radios:
        if radio.answer:
            question = Question.from_dict(radio.answer["question"] | days)
            powers = radio.limits_dbm if radio.in_use is None else radio.in_use
            yield from (Use(question, int(channel), dbm, radio) for channel, dbm in powers.items())


@transaction.atomic
def check_next_change() -> bool:
    """Tell operators which devices lose power through the next pending change of stations or sites.

    Returns whether there was such a change. The devices themselves learn of it when they next ask.
    """
    if not (job := PendingCheck.objects.select_for_update(skip_locked=True).order_by("pk").first()):
        return False
    version = job.version
    today = timezone.localdate()
    register = REGISTERS[version.register]
    impact = Impact(register, changes.made_in(register, version.number), version)
    live = Radio.objects.registered().filter(is_test=False, answered_at__gt=version.at - LIVE_FOR)
    for organisation in live.values_list("organisation", flat=True).distinct():
        lost: dict[Radio, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for use, cause, day in impact.on(uses(live.filter(organisation=organisation), today + LOOKING_AHEAD)):
            lost[use.of][f"from {date_format(max(day, today))}, for {cause}"].append(str(use.channel))
        lines = {
            radio: " ".join(
                f"Less power, or none, on channel {', '.join(own)} {why}." for why, own in found.items()
            )
            for radio, found in lost.items()
        }
        RadioEvent.objects.bulk_create(RadioEvent(radio=k, by="The portal", text=v) for k, v in lines.items())
        if lines:
            notices.tell(organisation, "displaced", list(lines), lines=list(lines.items())[: notices.LISTED])
    job.delete()
    return True
