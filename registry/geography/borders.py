"""Where a point lies: by the coarse borders that ship with the portal, or by official ones."""

import json
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import cast

from django.contrib.gis.geos import GeometryCollection, GEOSGeometry, MultiPolygon, Point, Polygon

MAP_FILE = Path(__file__).parent / "data/nigeria.geojson"
SOURCE = "Natural Earth"
ACCURACY_KM = 20  # its borders are up to 19 km off, and central Lagos falls outside its State
KM_PER_DEGREE = 110.5  # within 3 % in every direction at Nigeria's latitudes

_lock = threading.Lock()  # a prepared geometry builds its index on first use, which is not thread-safe


class Area:
    def __init__(self, name: str, shape: GEOSGeometry) -> None:
        self.name = name
        self.shape = shape
        self.prepared = shape.prepared

    def covers(self, point: Point) -> bool:
        with _lock:
            return self.prepared.covers(point)

    def distance_km(self, point: Point) -> float:
        return 0.0 if self.covers(point) else self.shape.distance(point) * KM_PER_DEGREE


@dataclass(frozen=True)
class Place:
    state: str | None = None
    country: str | None = None
    km_from_nigeria: float = 0.0


@dataclass(frozen=True, eq=False)
class Map:
    states: dict[str, Area]
    outline: Area
    source: str = SOURCE
    accuracy_km: float = ACCURACY_KM  # of the States
    border_accuracy_km: float | None = ACCURACY_KM  # None if nobody has said

    def km_outside(self, state: str, latitude: float, longitude: float) -> float:
        return self.states[state].distance_km(Point(longitude, latitude))

    def locate(self, latitude: float, longitude: float) -> Place:
        point = Point(longitude, latitude)
        states = self.states.values()
        if state := next((each.name for each in states if each.covers(point)), None):
            return Place(state, "Nigeria")
        country = next((each.name for each in areas("country").values() if each.covers(point)), None)
        return Place(None, country, self.outline.distance_km(point))


def polygons(shape: GEOSGeometry) -> list[Polygon]:
    return [shape] if isinstance(shape, Polygon) else list(cast(Iterable[Polygon], shape))


def whole(parts: Iterable[GEOSGeometry]) -> GEOSGeometry:
    """The union of the shapes, with holes filled in, such as the slivers left between neighbours."""
    union = GeometryCollection(list(parts)).unary_union
    return MultiPolygon([Polygon(each.exterior_ring) for each in polygons(union)]).unary_union


@cache
def areas(kind: str) -> dict[str, Area]:
    return {
        name: Area(name, GEOSGeometry(json.dumps(each["geometry"])).buffer(0))
        for each in json.loads(MAP_FILE.read_bytes())["features"]
        if each["properties"]["kind"] == kind and (name := each["properties"]["name"])
    }


@cache
def shipped() -> Map:
    return Map(areas("state"), Area("Nigeria", whole(each.shape for each in areas("state").values())))


@cache
def _nigeria_with_margin() -> Area:
    return Area("Nigeria", shipped().outline.shape.buffer(ACCURACY_KM / KM_PER_DEGREE))


def is_near_nigeria(latitude: float, longitude: float) -> bool:
    return _nigeria_with_margin().covers(Point(longitude, latitude))
