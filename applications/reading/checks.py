"""Stage 4: check the chosen values and build the particulars, with each value's source and each problem."""

from dataclasses import replace
from typing import Any

from applications.particulars import LABELS, MAX_DEVICES, Applicant, Device, Particulars, Problem
from applications.reading.devices import Settled
from applications.reading.results import Source
from applications.reading.statements import POSITION, Rank, Statement
from portal.text import quoted

TOO_MANY = Problem("devices", f"A request may have {MAX_DEVICES:,} devices. Those beyond that were not read.")

# Nigeria with a margin. Whether a point lies in its State is for the reviewer's findings, which have a map.
_NIGERIA = {"latitude": (4.0, 14.5), "longitude": (2.0, 15.2)}
_ORDER = {name: place for place, name in enumerate(LABELS)}


def particulars_of(
    applicant: Settled, devices: list[Settled], base: Particulars | None = None
) -> tuple[Particulars, tuple[Source, ...]]:
    """Build the particulars and their sources. Values in `base` are kept unless a statement replaces them."""
    base = base or Particulars(devices=(Device(),) * len(devices))
    problems: dict[tuple[int | None, str], Problem] = {}
    sources = []

    def values(number: int | None, settled: Settled) -> dict[str, Any]:
        checked = {name: _checked(statement, settled) for name, statement in settled.items()}
        for name, statement in checked.items():
            if statement.doubt:
                problems[number, name] = Problem(name, statement.doubt, number)
            if (span := statement.span).text:
                sources.append(Source(name, number, span.document, span.start, span.end))
        return {name: statement.value for name, statement in checked.items()}

    pairs = zip(base.devices[:MAX_DEVICES], devices, strict=False)
    particulars = Particulars(
        Applicant(**vars(base.applicant) | values(None, applicant)),
        tuple(
            Device(**vars(device) | values(number, said)) for number, (device, said) in enumerate(pairs, 1)
        ),
    )
    for number, name in particulars.missing():
        problems.setdefault((number, name), Problem(name, f"{LABELS[name]} is not stated.", number))
    listed = sorted(problems.values(), key=lambda each: (each.device or 0, _ORDER[each.field]))
    if not devices:
        listed.append(Problem("devices", "No device is described."))
    if len(devices) > MAX_DEVICES:
        listed.append(TOO_MANY)
    return replace(particulars, problems=tuple(listed)), tuple(sources)


def _in_nigeria(axis: str, degrees: float) -> bool:
    return _NIGERIA[axis][0] <= degrees <= _NIGERIA[axis][1]


def _swap(settled: Settled) -> str | None:
    """A message saying that latitude and longitude look swapped, if only the swapped point is in Nigeria."""
    latitude, longitude = (settled.get(axis) for axis in POSITION)
    if not latitude or not longitude or latitude.value is None or longitude.value is None:
        return None
    pair = latitude.value, longitude.value
    if all(map(_in_nigeria, POSITION, pair)) or not all(map(_in_nigeria, POSITION, reversed(pair))):
        return None
    written = " and ".join(dict.fromkeys(quoted(each.span.text) for each in (latitude, longitude)))
    return (
        f"The position {written} is outside Nigeria. The two numbers may be swapped: "
        f"is it latitude {longitude.value}, longitude {latitude.value}?"
    )


def _checked(statement: Statement, settled: Settled) -> Statement:
    name = statement.field
    value = statement.value
    if value is None:
        return statement
    if name in POSITION and (doubt := _swap(settled)):
        return replace(statement, value=None, doubt=doubt)
    if name in POSITION and not _in_nigeria(name, value):
        cause = f"gives a {name} outside Nigeria"
    elif name == "eirp_dbm" and statement.rank is Rank.HINT and "gain_dbi" in settled:
        cause = "may be the power before the antenna's gain. Give the radiated power"
    else:
        return statement
    return replace(statement, value=None, doubt=f"{quoted(statement.span.text)} {cause}.")


def miscount(quantities: list[Statement], devices: int) -> list[Problem]:
    """A problem if the stated number of devices differs from the number read: "Devices: 3" above two."""
    stated = [each for each in quantities if each.value and each.value > 1]
    if not stated or sum(each.value or 0 for each in quantities) == devices:
        return []
    words = quoted(stated[0].span.text)
    return [Problem("devices", f"The number of devices is given as {words}, but {devices} could be read.")]
