"""Formatting values as text, the same way on pages, in notices and in letters."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from applications.particulars import APPLICANT_FIELDS, DEVICE_FIELDS, LABELS, Device, Particulars
from registry.spectrum.channels import consecutive

DEVICE_TYPES = {"fixed": "Fixed", "iot": "IoT"}


def number(value: float, places: int = 2) -> str:
    return f"{value:.{places}f}".rstrip("0").rstrip(".")


def power(eirp_dbm: float) -> str:
    milliwatts = float(f"{10 ** (eirp_dbm / 10):.2g}")
    linear = f"{milliwatts / 1000:g} W" if milliwatts >= 1000 else f"{milliwatts:g} mW"
    return f"{number(eirp_dbm)} dBm ({linear})"


def value(field: str, stated: Any) -> str:
    """A value as a person would type it, so that the forms and the mail reader take it back."""
    if stated is None:
        return ""
    match field:
        case "latitude" | "longitude":
            return number(stated, 6)
        case "eirp_dbm":
            return f"{number(stated)} dBm"
        case "height_m":
            return f"{number(stated)} m"
        case "gain_dbi":
            return f"{number(stated)} dBi"
        case "device_type":
            return DEVICE_TYPES[stated]
    return str(stated)


def label_within(field: str) -> str:
    """A field's label for the middle of a sentence."""
    return LABELS[field] if field in ("state", "ncc_id") else LABELS[field].lower()


def runs(numbers: Iterable[int]) -> str:
    """Numbers as ranges: 21, 22, 23 and 30 give "21–23, 30"."""
    groups = consecutive(numbers)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in groups)


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """A noun with its numbers: "Device 2", or "Devices 1–4, 7"."""
    distinct = set(numbers)
    return f"{noun}{'s' if len(distinct) > 1 else ''} {runs(distinct)}"


@dataclass(frozen=True)
class Change:
    what: str
    before: str
    after: str


def changes(old: Particulars, new: Particulars) -> Iterator[Change]:
    for field in APPLICANT_FIELDS:
        before = getattr(old.applicant, field)
        after = getattr(new.applicant, field)
        if before != after:
            yield Change(LABELS[field], value(field, before), value(field, after))
    # Devices are aligned first, so that removing one does not show as a change to all after it.
    for kind, i, j, k, m in SequenceMatcher(None, old.devices, new.devices).get_opcodes():
        if kind != "equal":
            pairs = zip_longest(enumerate(old.devices[i:j], i + 1), enumerate(new.devices[k:m], k + 1))
            for was, now in pairs:
                yield from _device_changes(was, now)


def _device_changes(was: tuple[int, Device] | None, now: tuple[int, Device] | None) -> Iterator[Change]:
    if was and now:
        for field in DEVICE_FIELDS:
            before = value(field, getattr(was[1], field))
            after = value(field, getattr(now[1], field))
            if before != after:
                yield Change(f"Device {now[0]}: {label_within(field)}", before, after)
    elif was:
        yield Change(f"Device {was[0]} removed", _in_brief(was[1]), "")
    elif now:
        yield Change(f"Device {now[0]} added", "", _in_brief(now[1]))


def _in_brief(device: Device) -> str:
    return ", ".join(filter(None, (value(field, getattr(device, field)) for field in DEVICE_FIELDS)))
