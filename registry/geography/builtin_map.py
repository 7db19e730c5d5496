"""The towns, the coarse terrain and the foreign land that ship with the portal."""

import csv
from difflib import get_close_matches
from functools import cache

import numpy as np

from portal.text import fold, quoted
from registry.geography import borders
from registry.geography.coordinates import parse_point
from registry.geography.states import state_named
from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.protected import BORDER_STEP_KM, Town
from registry.spectrum.terrain import Raster, in_memory

DATA = borders.MAP_FILE.parent
FOREIGN_WITHIN_DEGREES = 3
MUCH_LARGER = 10  # "Kano" means the city, although a village shares its name


@cache
def towns() -> tuple[Town, ...]:
    """The built-in towns, the largest first."""
    rows = csv.reader((DATA / "towns.csv").read_text(encoding="utf-8").splitlines())
    return tuple(
        Town(name, state, float(north), float(east), int(people)) for name, state, north, east, people in rows
    )


def find_town(text: str) -> Town:
    """Find a town by name, such as "Jos" or "Ifon, Ondo". Raise ValueError if it is unknown or ambiguous."""
    name, _, rest = text.partition(",")
    state = state_named(rest) if rest.strip() else None
    named = [each for each in towns() if fold(each.name) in (fold(name), f"{fold(name)}city")]
    found = [each for each in named if state in (None, each.state)]
    if not named:
        close = get_close_matches(name.title(), [each.name for each in towns()], n=3, cutoff=0.75)
        hint = f"Did you mean {' or '.join(close)}?" if close else "Type its coordinates instead."
        raise ValueError(f"{quoted(text)} is not a town on the map. {hint}")
    if not found or (len(found) > 1 and found[0].population <= MUCH_LARGER * found[1].population):
        options = " or ".join(f"“{each.name}, {each.state}”" for each in named)
        raise ValueError(f"{quoted(text)} could be {options}. Type one of these, or the coordinates.")
    return found[0]


def parse_place(text: str) -> tuple[float, float]:
    if any(map(str.isdigit, text)):
        return parse_point(text)
    town = find_town(text)
    return town.latitude, town.longitude


@cache
def grid(layer: str) -> Raster:
    """One layer of the built-in 9 km terrain grid: "heights" or "sea"."""
    with np.load(DATA / "heights.npz") as stored:
        return in_memory("the built-in 9 km grid", stored[layer], *stored["corner"].tolist())


@cache
def foreign_edge() -> Array:
    """The edges of the neighbouring countries, their coasts and islands included."""
    around = borders.shipped().outline.shape.convex_hull.buffer(FOREIGN_WITHIN_DEGREES)
    nearby = [each.shape.intersection(around) for each in borders.areas("country").values()]
    rings = [
        each.exterior_ring.coords for shape in nearby if not shape.empty for each in borders.polygons(shape)
    ]
    return np.vstack([geodesy.densified(np.array(ring), BORDER_STEP_KM) for ring in rings])
