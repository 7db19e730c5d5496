"""Settle rows with the same key: different transmitters that share a name, or one that is listed twice."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from portal.tables.importing import Values
from registry.registers._importer import Listed
from registry.spectrum import geodesy
from registry.stations._azimuth_columns import envelope

SAME_SITE_KM = 0.5
HEIGHTS = ("haat_m", "antenna_height_m", "antenna_amsl_m", "site_height_m")
# Left empty, each of these is taken at the value that protects most.
SAFER_EMPTY = (
    *("electrical_tilt_deg", "mechanical_tilt_deg", "tilt_azimuth_deg"),
    *("polarisation", "on_air_from", "on_air_until"),
)
DESCRIPTIVE = ("site_name", "call_sign", "site_id", "service", "country", "note")

Key = Callable[[Values], str]


def km_between(one: Values, other: Values) -> float:
    return geodesy.km_between((one["latitude"], one["longitude"]), (other["latitude"], other["longitude"]))


def sharing_a_key(rows: Sequence[Listed], key: Key) -> list[list[Listed]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row.values)].append(row)
    return [group for group in groups.values() if len(group) > 1]


def lend_power(group: list[Listed]) -> list[Listed]:
    """Give each row with no power the greatest of its transmitter's other rows. Returns those filled."""
    filled = []
    for same in _transmitters(group):
        powers = [row.values["erp_kw"] for row in same if row.values["erp_kw"] is not None]
        for row in same:
            if powers and row.values["erp_kw"] is None:
                row.values["erp_kw"] = max(powers)
                filled.append(row)
    return filled


def tell_apart(rows: Sequence[Listed], key: Key) -> list[Listed]:
    """Add the town, the technology or the position to a name that several transmitters share."""
    renamed = []
    for group in sharing_a_key(rows, key):
        transmitters = _transmitters(group)
        if len(transmitters) == 1:
            continue
        for same, mark in zip(transmitters, _marks([same[0].values for same in transmitters]), strict=True):
            for row in same:
                _add_to_name(row.values, mark)
                renamed.append(row)
    return renamed


def _transmitters(group: list[Listed]) -> list[list[Listed]]:
    found: list[list[Listed]] = []
    for row in group:
        same = next((each for each in found if _is_one_transmitter(each[0].values, row.values)), None)
        if same is None:
            found.append([row])
        else:
            same.append(row)
    return found


def _is_one_transmitter(one: Values, other: Values) -> bool:
    is_analogue = [each.get("technology") == "analogue" for each in (one, other)]
    return is_analogue[0] == is_analogue[1] and km_between(one, other) <= SAME_SITE_KM


def _marks(transmitters: list[Values]) -> list[str]:
    """A suffix to tell each transmitter apart: its town, else its technology, else its position."""
    towns = [each.get("_town") or each.get("_state") or "" for each in transmitters]
    technologies = [each.get("technology") or "digital" for each in transmitters]
    positions = [f"{each['latitude']:.3f} {each['longitude']:.3f}" for each in transmitters]
    for marks in (towns, technologies, positions):
        if all(marks) and len(set(marks)) == len(marks):
            return marks
    return [f"{position} {technology}" for position, technology in zip(positions, technologies, strict=True)]


def _add_to_name(values: Values, mark: str) -> None:
    name, longest = ("site_id", 60) if values.get("site_id") else ("site_name", 200)
    suffix = f" ({mark[:30]})"
    values[name] = (values.get(name, "")[: longest - len(suffix)] + suffix).strip()


def disagreements(group: Sequence[Listed]) -> list[str]:
    """The columns that bear on protection, and in which the rows differ."""
    names = (name for name in group[0].values if name not in DESCRIPTIVE and name[0] != "_")
    return [name for name in names if any(row.values.get(name) != group[0].values[name] for row in group)]


def most_protective(group: Sequence[Listed]) -> Values:
    """The strongest row, with whatever in the others would protect more."""
    entries = [row.values for row in group]
    merged = dict(max(entries, key=lambda each: each["erp_kw"]))
    for name in disagreements(group):
        stated = [each[name] for each in entries if each.get(name) is not None]
        if name in HEIGHTS:
            merged[name] = max(stated)
        elif name == "protected_dbuv_m":
            merged[name] = min(stated)
        elif name in SAFER_EMPTY:
            merged[name] = "" if name == "polarisation" else None
    masts_m = [each.get("antenna_height_m") or 0 for each in entries if each.get("haat_m") is None]
    if merged.get("haat_m") is not None and max(masts_m, default=0) > merged["haat_m"]:
        merged["haat_m"] = None  # or it would outrank the other row's taller mast
    if "pattern_db" in merged:
        merged["pattern_db"] = envelope(
            [each["pattern_db"] for each in entries], [each["erp_kw"] for each in entries]
        )
    return merged
