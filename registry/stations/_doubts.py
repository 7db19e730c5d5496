"""Values that do not fit together. The same checks serve a file's rows and the stored register.

Each takes all the entries, and gives a sentence for each one that it doubts, by its index.
"""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from portal.tables._words import words_of
from portal.tables.importing import Values
from portal.text import fold, quoted
from registry.geography import borders, builtin_map
from registry.spectrum import geodesy
from registry.spectrum.protected import Town
from registry.stations._freeing import is_on_air
from registry.stations._height_columns import TALLEST_MAST_M

NIGERIA = ("", "ng", "nga", "nig", "nigeria")
STRONGEST_KW = 1000
WEAKEST_KW = 0.0001
OVER_THE_STATE_LINE_KM = borders.ACCURACY_KM + 10  # a mast may stand just outside the State that it serves
FAR_ABROAD_KM = 400
TALL_MAST_M = 200
NEAR_A_TOWN_KM = 25

_ON_AIR = re.compile(r"\b(on[ -](the )?air|transmitting|broadcasting|operational|active|in service)\b", re.I)
_OFF_AIR = re.compile(r"\b(not|non|no longer|off|was|ceased|stopped|until|from|will|to be)\b", re.I)
_GIVES_A_UNIT = re.compile(r"\b(in|is|are) (w|kw|dbw|dbk|dbm|ft|amsl|eirp)\b")
_SWAP = "latitude and longitude change places"

Doubts = dict[int, str]


def swapped(entries: Sequence[Values]) -> Doubts:
    doubts = {}
    for index, each in _placed(entries).items():
        north, east = each["latitude"], each["longitude"]
        if not _is_at_home(each, north, east) and _is_at_home(each, east, north):
            doubts[index] = f"It lies outside {_home(each)}, and inside it if {_SWAP}."
        elif not each.get("_state") and (town := _town_named(each)):
            as_written, as_swapped = (
                geodesy.km_between(point, (town.latitude, town.longitude))
                for point in ((north, east), (east, north))
            )
            if as_swapped <= NEAR_A_TOWN_KM < as_written / 2:
                doubts[index] = f"It lies {as_written:,.0f} km from {town.name}, and beside it if {_SWAP}."
    return doubts


@cache
def _towns_by_name() -> dict[str, Town]:
    """Of several with one name, the largest."""
    return {fold(town.name): town for town in reversed(builtin_map.towns())}


def _town_named(entry: Values) -> Town | None:
    """The known town in an entry's town or site name, such as Jos in "NTA Jos", or None."""
    names = [entry.get("_town") or "", entry.get("site_name") or ""]
    keys = map(fold, [*names, *names[1].split()])
    return next((_towns_by_name()[key] for key in keys if key in _towns_by_name()), None)


def misplaced(entries: Sequence[Values]) -> Doubts:
    """Doubt positions outside their stated State, or far outside Nigeria.

    A list that is mostly abroad is taken to be another country's, and only its States are checked.
    """
    placed = _placed(entries)
    explained = swapped(entries)
    away = {
        index: each
        for index, each in placed.items()
        if not _is_at_home(each, each["latitude"], each["longitude"])
    }
    is_nigerian = len(away) <= len(placed) / 2
    doubts = {}
    for index, each in away.items():
        if index in explained or not (is_nigerian or each.get("_state")):
            continue
        km = _km_from_home(each, each["latitude"], each["longitude"])
        if each.get("_state") or km > FAR_ABROAD_KM:
            doubts[index] = f"It lies {km:,.0f} km outside {_home(each)}."
    return doubts


def whole_degrees(entries: Sequence[Values]) -> Doubts:
    return {
        index: "Its position is in whole degrees, so its minutes may be missing."
        for index, each in enumerate(entries)
        if None not in (position := (each.get("latitude"), each.get("longitude")))
        and all(float(degrees or 0).is_integer() for degrees in position)
    }


def unlikely_power(entries: Sequence[Values]) -> Doubts:
    doubts = {}
    for index, each in enumerate(entries):
        erp_kw = each["erp_kw"] or 0
        if erp_kw > STRONGEST_KW:
            doubts[index] = f"{erp_kw:,.0f} kW is more than TV transmitters radiate. Is it watts?"
        elif 0 < erp_kw < WEAKEST_KW * 0.999:
            doubts[index] = f"{erp_kw * 1000:.2g} W is less than TV transmitters radiate. Is the unit right?"
    return doubts


def above_the_sea(entries: Sequence[Values]) -> Doubts:
    """Doubt mast heights that look like heights above the sea.

    A mast over `TALLEST_MAST_M` is always doubted. One taller than its ground's altitude is doubted only if
    most masts in the list are like that and tall too, because many real masts are.
    """
    masts = {index: each for index, each in enumerate(entries) if each.get("antenna_height_m")}
    grounds = dict(zip(masts, _grounds_m(list(masts.values())), strict=True))
    heights = {index: each["antenna_height_m"] for index, each in masts.items()}
    like_the_ground = {
        index for index, height_m in heights.items() if height_m >= max(grounds[index], TALL_MAST_M)
    }
    too_tall = {index for index, height_m in heights.items() if height_m > TALLEST_MAST_M}
    doubted = too_tall
    if len(like_the_ground | too_tall) > len(masts) / 2:
        doubted = too_tall | {index for index, height_m in heights.items() if height_m >= grounds[index]}
    return {
        index: f"A mast of {heights[index]:,.0f} m{_on(grounds[index])} may be a height above the sea."
        for index in sorted(doubted)
    }


def said_to_be_on_air(entries: Sequence[Values]) -> Doubts:
    """Doubt stations that are off the air by their dates, but on the air by their status or remark."""
    doubts = {}
    for index, each in enumerate(entries):
        for text in (each.get("_status", ""), each.get("note", "")):
            if _ON_AIR.search(text) and not _OFF_AIR.search(text) and not is_on_air(each):
                doubts[index] = f"Its dates say that it is off the air, but its row says {quoted(text)}."
    return doubts


def remarked_units(entries: Sequence[Values]) -> Doubts:
    return {
        index: f"Its remark says {quoted(each['note'])}."
        for index, each in enumerate(entries)
        if _GIVES_A_UNIT.search(" ".join(words_of(each.get("note", ""))))
    }


def _on(ground_m: float) -> str:
    return "" if np.isnan(ground_m) else f", on ground about {max(ground_m, 0):,.0f} m high,"


def _grounds_m(entries: Sequence[Values]) -> list[float]:
    """Each site's altitude: as listed, else from the built-in grid, else NaN."""
    north, east = (np.array([each[axis] for each in entries], float) for axis in ("latitude", "longitude"))
    mapped = builtin_map.grid("heights").heights(north, east).tolist()
    listed = [each.get("site_height_m") for each in entries]
    return [on_map if stated is None else stated for stated, on_map in zip(listed, mapped, strict=True)]


def _placed(entries: Sequence[Values]) -> dict[int, Values]:
    """The entries, by index, that have a position and name no country other than Nigeria."""
    return {
        index: each
        for index, each in enumerate(entries)
        if None not in (each.get("latitude"), each.get("longitude"))
        and fold(each.get("country", "")) in NIGERIA
    }


def _home(entry: Values) -> str:
    return entry.get("_state") or "Nigeria"


def _is_at_home(entry: Values, latitude: float, longitude: float) -> bool:
    if entry.get("_state"):
        return _km_from_home(entry, latitude, longitude) <= OVER_THE_STATE_LINE_KM
    return borders.is_near_nigeria(latitude, longitude)


def _km_from_home(entry: Values, latitude: float, longitude: float) -> float:
    if entry.get("_state"):
        return borders.shipped().km_outside(entry["_state"], latitude, longitude)
    return borders.shipped().locate(latitude, longitude).km_from_nigeria
