"""What a grant may say: sections 2, 5 and 6 as rules on plain values."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from applications import formatting as words
from applications.particulars import Device
from registry.equipment.matching import Match
from registry.spectrum import limits
from registry.spectrum.answer import Answer

LONGEST_VALIDITY = timedelta(days=5 * 365)  # beyond this, the year was mistyped


@dataclass(frozen=True)
class Terms:
    """The reviewer's decision for one device. Empty `channels` means that it gets none."""

    channels: tuple[int, ...] = ()
    eirp_dbm: float = 0.0
    valid_until: date = date.min
    rural: bool = False


def faults(device: Device, terms: Terms, today: date) -> Iterator[tuple[str, str]]:
    """Each (field, reason) for which these terms may not be granted."""
    if not terms.channels:
        return
    if outside := set(terms.channels) - set(limits.CHANNELS):
        yield "channels", f"{words.numbered('Channel', outside)}: section 2 allows 21 to 48 only."
    if device.channels is not None and len(set(terms.channels)) > device.channels:
        yield (
            "channels",
            f"That is {len(set(terms.channels))} channels; the request is for {device.channels}.",
        )
    if (device.height_m or 0) > limits.MAX_HEIGHT_M:
        yield (
            "channels",
            f"Section 5 allows no antenna above {limits.MAX_HEIGHT_M} m, so no channel can be granted.",
        )
    limit = limits.max_eirp_dbm(iot=device.is_iot, rural=terms.rural)
    if limits.exceeds(terms.eirp_dbm, limit):
        where = (
            "for an IoT device"
            if device.is_iot
            else "in a rural area"
            if terms.rural
            else "outside rural areas"
        )
        yield "eirp_dbm", f"Section 6 allows at most {words.power(limit)} {where}."
    if reason := validity_fault(terms.valid_until, today):
        yield "valid_until", reason


def as_calculated(terms: Terms, answer: Answer | None) -> Terms:
    """The terms with `rural` taken from the calculation. Without one, the reviewer's choice stands."""
    return replace(terms, rural=answer.is_rural) if answer else terms


def beyond(terms: Terms, answer: Answer | None) -> list[int]:
    """The channels on which these terms exceed the calculated limit, or that have no calculated limit."""
    allowed = {channel: answer.limit(channel) if answer else None for channel in terms.channels}
    return [n for n, limit in allowed.items() if limit is None or limits.exceeds(terms.eirp_dbm, limit)]


def validity_fault(last_day: date, today: date) -> str:
    if today <= last_day <= today + LONGEST_VALIDITY:
        return ""
    return "The last day must be today or later, and within five years."


def granted_eirp_dbm(device: Device, terms: Terms) -> float:
    """The power to grant, capped at section 6's limit, so that 4 W (36.02 dBm) is granted as 36 dBm."""
    return min(round(terms.eirp_dbm, 2), limits.max_eirp_dbm(iot=device.is_iot, rural=terms.rural))


def conditions(
    decisions: Sequence[tuple[Device, Terms]], assumed_height_m: float, approvals: Mapping[Device, Match]
) -> list[str]:
    """The conditions printed on a grant.

    They include the need for an NCC operating licence, and each assumption made for a value not stated.
    """
    devices_by_condition: dict[str, list[int]] = defaultdict(list)
    for number, (device, terms) in enumerate(decisions, 1):
        if terms.channels:
            own = _conditions_for(device, terms, assumed_height_m)
            for condition in (*_equipment_conditions(approvals[device]), *own):
                devices_by_condition[condition].append(number)
    return [
        "No device may transmit until the holder has an operating licence from the NCC (section 3(A)).",
        "Only a device that the NCC has type approved may be used (section 3(F)).",
        f"No antenna may be more than {limits.MAX_HAAT_M} m above average terrain (section 5).",
        *(f"{words.numbered('Device', numbers)}: {text}" for text, numbers in devices_by_condition.items()),
        "To go on after the last day, make a new request before then (section 11(C)(ii)).",
        "Make a new request before changing the responsible person, a device, its place or any other "
        "particular (section 11(C)(iv)).",
        "Using a channel whose availability is not valid is a breach (section 11(C)(v)).",
    ]


def _equipment_conditions(match: Match) -> Iterator[str]:
    if not match.is_approved:
        yield "its model has no type approval in force, and may not be used until it has (section 3(F))."
    if match.is_blocked:
        yield "its model is blocked by the NCC, and may not be used until the block is lifted (section 9(J))."
    yield f"out-of-block emissions must meet class {match.emission_class} (section 7)."


def _conditions_for(device: Device, terms: Terms, assumed_height_m: float) -> Iterator[str]:
    if device.device_type is None:
        yield "assumed to be of the fixed type, since no type was stated."
    if device.height_m is None:
        height_m = limits.IOT_HEIGHT_M if device.is_iot else assumed_height_m
        yield f"no antenna height was stated, so it must be at most {words.number(height_m)} m above ground."
    if not device.is_iot:
        density = words.number(limits.max_density_dbm(terms.eirp_dbm))
        yield f"at most {density} dBm EIRP in any 100 kHz (section 6(A)(ii))."
    gain_dbi, clause = (0, "6(B)(ii)") if device.is_iot else (10 if terms.rural else 6, "6(A)(iii)")
    if device.gain_dbi is None or device.gain_dbi > gain_dbi:
        yield f"conducted power must drop by any antenna gain above {gain_dbi} dBi (section {clause})."
