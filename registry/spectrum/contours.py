"""Where a station is received: on each radial, the furthest that its field reaches the protected level."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.propagation import DISTANCES_KM, Propagation
from registry.spectrum.protected import Surroundings, Transmitter
from registry.spectrum.rules import Rules
from registry.spectrum.terrain import MissingTerrain, Terrain

RADIALS = 72
BEARINGS = np.radians(np.arange(RADIALS) * 360 / RADIALS)
SEARCHED_KM = DISTANCES_KM[(DISTANCES_KM > 0.05) & (DISTANCES_KM < 500)][::2]
LEAST_ERP_KW = 0.001  # a listed power of zero is rounding, or a gap in the list
LEAST_HEIGHT_M = 30  # a station behind a hill is still received in its own valley
DEEPEST_NULL_DB = 14
EFFECTIVE_EARTH_KM = geodesy.EARTH_KM * 4 / 3


@dataclass(frozen=True)
class Contour:
    radii_km: Array
    erp_dbk: Array
    heights_m: Array
    is_height_assumed: bool

    def to_bytes(self) -> bytes:
        rows = np.array([self.radii_km, self.erp_dbk, self.heights_m], "<f4")
        return rows.tobytes() + bytes([self.is_height_assumed])

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        radii_km, erp_dbk, heights_m = np.frombuffer(stored[:-1], "<f4").reshape(3, RADIALS)
        return cls(radii_km, erp_dbk, heights_m, bool(stored[-1]))


def protected_dbuv_m(station: Transmitter, rules: Rules) -> float:
    own = station.protected_dbuv_m
    return rules.protected_dbuv_m(station.channel, analogue=station.analogue) if own is None else own


def mast_m(station: Transmitter, rules: Rules) -> float:
    stated = (station.antenna_height_m, station.haat_m, rules.assumed_mast_m)
    return next(each for each in stated if each is not None and each > 0)


def depression_deg(height_m: Any, km: Any) -> Array:
    return np.degrees(np.arctan(height_m / 1000 / km) + km / (2 * EFFECTIVE_EARTH_KM))


def off_beam_db(angle_deg: Any, rules: Rules) -> Array:
    """Lists give no vertical pattern, so this is a plain main lobe with its nulls filled."""
    return np.minimum(12 * (angle_deg / rules.beamwidth_deg) ** 2, DEEPEST_NULL_DB)


def contour(
    station: Transmitter, propagation: Propagation, terrain: Terrain, around: Surroundings
) -> Contour:
    rules, km = propagation.rules, SEARCHED_KM
    mast, (heights, is_assumed) = mast_m(station, rules), _heights(station, rules, terrain)
    erp_dbk = 10 * np.log10(max(station.erp_kw, LEAST_ERP_KW)) - _pattern_db(station.pattern_db)
    sea = (
        around.sea_shares(station.latitude, station.longitude, BEARINGS, km)
        if propagation.knows_the_sea
        else None
    )
    field = propagation.wanted.at(
        station.channel, propagation.path_height_m(km, heights[:, None], mast), km, sea
    )
    excess = field + erp_dbk[:, None] - protected_dbuv_m(station, rules)
    if station.electrical_tilt_deg or station.mechanical_tilt_deg:
        excess -= off_beam_db(depression_deg(heights[:, None], km) - _tilts_deg(station)[:, None], rules)

    # From the outside in, because the field does not always fall with distance.
    excess[:, 0], excess[:, -1] = np.maximum(excess[:, 0], 0), np.minimum(excess[:, -1], -1e-6)
    last, radial = len(km) - 1 - np.argmax(excess[:, ::-1] >= 0, axis=1), np.arange(RADIALS)
    inner, outer = excess[radial, last], excess[radial, last + 1]
    radii = km[last] * (km[1] / km[0]) ** (inner / (inner - outer))
    enclosing = radii / np.cos(np.pi / RADIALS)  # straight edges must not cut inside the curve
    return Contour.from_bytes(Contour(enclosing, erp_dbk, heights, is_assumed).to_bytes())  # as if stored


def _heights(station: Transmitter, rules: Rules, terrain: Terrain) -> tuple[Array, bool]:
    """The effective height on each radial, and whether it had to be assumed. A stated HAAT sets the level."""
    mast, is_assumed = mast_m(station, rules), station.haat_m is None and not station.antenna_height_m
    try:
        survey = terrain.survey(station.latitude, station.longitude, RADIALS)
    except MissingTerrain:
        is_assumed = station.haat_m is None
        heights = np.full(
            RADIALS, mast + rules.assumed_relief_m if station.haat_m is None else station.haat_m
        )
    else:
        ground_m = (
            survey.ground_m if station.site_height_m is None or terrain.is_flat else station.site_height_m
        )
        above_sea_m = station.antenna_amsl_m
        if station.haat_m is not None:
            antenna_m = survey.average_m + station.haat_m
        elif above_sea_m is None or above_sea_m <= ground_m or terrain.is_flat:
            antenna_m = ground_m + mast
        else:
            antenna_m = max(above_sea_m, ground_m + (station.antenna_height_m or 0))
            is_assumed = False
        heights = antenna_m - survey.around_m
    return np.maximum(heights, min(mast, LEAST_HEIGHT_M)), is_assumed


def _pattern_db(pattern: tuple[float, ...]) -> Array:
    """The least loss within half a step of each radial, so that no narrow lobe is missed."""
    if not pattern:
        return np.zeros(RADIALS)
    degrees = np.degrees(BEARINGS)[:, None] + np.arange(-2.5, 3, 0.5)
    return np.interp(degrees, np.arange(len(pattern)) * 360 / len(pattern), pattern, period=360).min(axis=1)


def _tilts_deg(station: Transmitter) -> Array:
    """A mechanical tilt with no azimuth is ignored, which gives the larger contour."""
    tilts = np.full(RADIALS, station.electrical_tilt_deg or 0.0)
    if station.tilt_azimuth_deg is not None:
        tilts += (station.mechanical_tilt_deg or 0) * np.cos(BEARINGS - np.radians(station.tilt_azimuth_deg))
    return tilts


def outline(station: Transmitter, of: Contour) -> list[list[float]]:
    """A closed ring of (longitude, latitude), anticlockwise as GeoJSON wants it."""
    north, east = geodesy.destinations(
        station.latitude, station.longitude, BEARINGS, of.radii_km.astype(float)
    )
    ring = np.column_stack([east, north])[::-1].round(4).tolist()
    return [*ring, ring[0]]
