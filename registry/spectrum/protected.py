"""What is protected, as plain values: stations, other sites, and the land around."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np

from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.terrain import Raster

BORDER_STEP_KM = 0.5
# A city is taken as a circle. Its density and least radius are this project's judgement.
CITY_PEOPLE_A_KM2 = 2500
SMALLEST_CITY_KM = 3


@dataclass(frozen=True)
class Transmitter:
    name: str
    channel: int
    latitude: float
    longitude: float
    erp_kw: float
    analogue: bool = False
    antenna_height_m: float | None = None
    haat_m: float | None = None
    site_height_m: float | None = None
    pattern_db: tuple[float, ...] = ()
    electrical_tilt_deg: float | None = None
    mechanical_tilt_deg: float | None = None
    tilt_azimuth_deg: float | None = None
    protected_dbuv_m: float | None = None
    first_day: date = date.min
    last_day: date = date.max
    antenna_amsl_m: float | None = None


@dataclass(frozen=True)
class Zone:
    """A protected site (9(A)(vi)). A polygon is rings of (longitude, latitude); a ring may be one point."""

    name: str
    channels: tuple[int, ...]
    polygons: tuple[tuple[tuple[tuple[float, float], ...], ...], ...]
    radius_km: float = 0.0
    first_day: date = date.min
    last_day: date = date.max

    def rings(self) -> list[list[Array]]:
        """Each polygon's rings, closed, as unit vectors (corners, 3). A point is a ring of no size."""
        return [[_ups(np.array([*ring, ring[0]])) for ring in polygon] for polygon in self.polygons]


@dataclass(frozen=True)
class Town:
    name: str
    state: str
    latitude: float
    longitude: float
    population: int

    @property
    def radius_km(self) -> float:
        return max(float(np.sqrt(self.population / CITY_PEOPLE_A_KM2 / np.pi)), SMALLEST_CITY_KM)


@dataclass
class Surroundings:
    """`foreign` is the edge of foreign land, as (longitude, latitude) every BORDER_STEP_KM."""

    foreign: Array = field(default_factory=lambda: np.empty((0, 2)))
    towns: tuple[Town, ...] = ()
    sea: Raster | None = None  # 1 at sea and 0 on land

    def __post_init__(self) -> None:
        self.foreign_ups = _ups(self.foreign)

    def sea_shares(self, latitude: float, longitude: float, bearings: Array, km: Array) -> Array | None:
        """(bearings, km): the share of each path from a place that is over the sea. None if all are dry."""
        if self.sea is None:
            return None
        north, east = geodesy.destinations(latitude, longitude, bearings[:, None], km)
        wet = np.nan_to_num(self.sea.heights(north.ravel(), east.ravel())).reshape(north.shape)
        if not wet.any():
            return None
        sea_km = np.cumsum(wet * np.diff(km, prepend=0), axis=1)
        return (sea_km / km).clip(0, 1)


def _ups(points: Array) -> Array:
    return geodesy.frames(points[:, 1], points[:, 0])[0].copy()
