"""The national map, in tiles of one degree. A tile is rebuilt only if something that reaches it changed."""

import io
import math
import time
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import product

import numpy as np
from django.contrib.gis.geos import Point, Polygon
from django.db import transaction
from django.db.models import Count, Q
from django.utils import timezone
from PIL import Image

from registry.availability import planner as planners
from registry.availability.models import MapTile
from registry.availability.planner import Planner
from registry.availability.protections import digest
from registry.spectrum import geodesy, limits
from registry.spectrum.geodesy import Array
from registry.spectrum.question import Question
from registry.spectrum.terrain import SURVEYED_KM

SOUTH, WEST, NORTH, EAST = 4, 2, 14, 15
CELLS = 22  # to a degree, so each is about 5 km wide
HALF_DIAGONAL_KM = 79
LOOKING_AHEAD = timedelta(days=180)
TURN_S = 1  # then the worker is handed back, so that mail does not wait for the map
OUTSIDE = -128
UNAVAILABLE = -127

# The least value of each shade, its colour, and its words. They differ in lightness as well as in hue.
COUNTS = (
    (0, "#7f1a14", "None"),
    (1, "#e0803a", "1–4"),
    (5, "#f3dc8c", "5–9"),
    (10, "#a5d2a0", "10–14"),
    (15, "#3f9a6c", "15–21"),
    (22, "#0b5d3f", "22–28"),
)
POWERS = (
    (UNAVAILABLE, "#7f1a14", "Not available"),
    (UNAVAILABLE + 1, "#e0803a", "Under 20 dBm"),
    (20, "#f3dc8c", "20–35 dBm"),
    (36, "#3f9a6c", "36–39 dBm"),
    (40, "#0b5d3f", "40 dBm"),
)


@dataclass(frozen=True)
class Progress:
    done: int
    total: int

    @property
    def is_complete(self) -> bool:
        return 0 < self.done == self.total


def usual_question(latitude: float = 0, longitude: float = 0) -> Question:
    today = timezone.localdate()
    return Question(latitude, longitude, first_day=today, last_day=today + LOOKING_AHEAD)


def stamp(planner: Planner) -> str:
    return f"{planner.basis.mark} {timezone.localdate()}"


def progress(planner: Planner) -> Progress:
    return Progress(
        **MapTile.objects.aggregate(total=Count("pk"), done=Count("pk", Q(checked_for=stamp(planner))))
    )


def build_some() -> bool:
    """Update out-of-date tiles for about `TURN_S` seconds, and return whether any may be left."""
    planner = planners.current()
    until = time.monotonic() + TURN_S
    if not planner.has_stations:
        return False
    if not MapTile.objects.exists():
        around = planner.map.outline.shape.buffer(0.25)
        squares = product(range(SOUTH, NORTH), range(WEST, EAST))
        tiles = [
            MapTile(south=s, west=w)
            for s, w in squares
            if around.intersects(Polygon.from_bbox((w, s, w + 1, s + 1)))
        ]
        MapTile.objects.bulk_create(tiles, ignore_conflicts=True)
    while _check_next(planner):
        if time.monotonic() > until:
            return True
    return False


@transaction.atomic
def _check_next(planner: Planner) -> bool:
    due = MapTile.objects.select_for_update(skip_locked=True).exclude(checked_for=stamp(planner))
    if not (tile := due.order_by("pk").first()):
        return False
    if tile.fingerprint != _fingerprint(planner, tile):
        _build(planner, tile)
        tile.fingerprint = _fingerprint(planner, tile)
    tile.checked_for = stamp(planner)
    tile.save()
    return True


def _fingerprint(planner: Planner, tile: MapTile) -> str:
    engine = planner.engine
    centre = (tile.south + 0.5, tile.west + 0.5)
    question = usual_question()
    up = geodesy.frames(*centre)[0]
    reach_km = HALF_DIAGONAL_KM + engine.reach_km(tile.greatest_height_m)
    stations = engine.stations
    zones = engine.zones
    near = stations.on_air(question) & (
        geodesy.km_apart(stations.frames[0], up) - stations.outer_km <= reach_km
    )
    guarded = zones.in_force(question) & (geodesy.km_apart(zones.centres, up) - zones.outer_km <= reach_km)
    return digest(
        engine.propagation.mark,
        planner.basis.boundaries,
        [each.mark for each in engine.terrain.near(*centre, HALF_DIAGONAL_KM + SURVEYED_KM)],
        sorted(
            digest(replace(stations.listed[n], name=""), stations.contours[n].to_bytes())
            for n in np.flatnonzero(near).tolist()
        ),
        sorted(digest(zones.listed[n]) for n in np.flatnonzero(guarded).tolist()),
    )


def _build(planner: Planner, tile: MapTile) -> None:
    cells = np.full((CELLS, CELLS, len(limits.CHANNELS)), OUTSIDE, np.int8)
    usual = usual_question()
    outline = planner.map.outline
    tile.greatest_height_m = 0
    for row, column in product(range(CELLS), repeat=2):
        latitude, longitude = tile.south + (row + 0.5) / CELLS, tile.west + (column + 0.5) / CELLS
        if outline.covers(Point(longitude, latitude)):
            result = planner.engine.calculate(replace(usual, latitude=latitude, longitude=longitude))
            cells[row, column] = np.nan_to_num(np.floor(result.eirp_dbm), nan=UNAVAILABLE)
            tile.greatest_height_m = max(tile.greatest_height_m, result.antenna.greatest_height_m)
    tile.limits = cells.tobytes()
    tile.built_at = timezone.now()


def cells() -> Array:
    """Whole dBm by [row from the south, column from the west, channel]."""
    whole = np.full(((NORTH - SOUTH) * CELLS, (EAST - WEST) * CELLS, len(limits.CHANNELS)), OUTSIDE, np.int8)
    for south, west, stored in MapTile.objects.exclude(built_at=None).values_list("south", "west", "limits"):
        row, column = (south - SOUTH) * CELLS, (west - WEST) * CELLS
        whole[row : row + CELLS, column : column + CELLS] = np.frombuffer(stored, np.int8).reshape(
            CELLS, CELLS, -1
        )
    return whole


def picture(channel: int | None, full_dbm: float) -> bytes:
    """A PNG of one channel's power, or of how many are free, stretched to the web's Mercator projection."""
    whole = cells()
    values = (
        whole[..., channel - limits.CHANNELS.start]
        if channel
        else (whole >= math.floor(full_dbm)).sum(axis=2)
    )
    shades = POWERS if channel else COUNTS
    index = np.digitize(values, [least for least, _, _ in shades])
    index[whole[..., 0] == OUTSIDE] = 0
    top, bottom = (math.asinh(math.tan(math.radians(each))) for each in (NORTH, SOUTH))
    heights = top + (bottom - top) * (np.arange(3 * len(index)) + 0.5) / (3 * len(index))
    rows = ((np.degrees(np.arctan(np.sinh(heights))) - SOUTH) * CELLS).astype(int)
    image = Image.fromarray(index[rows].repeat(3, axis=1).astype(np.uint8))
    file = io.BytesIO()
    image.putpalette(bytes.fromhex("000000" + "".join(colour[1:] for _, colour, _ in shades)))
    image.save(file, "PNG", transparency=0, optimize=True)
    return file.getvalue()
