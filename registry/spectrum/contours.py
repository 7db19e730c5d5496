"""A TV station's contour: the edge of the area in which its reception is protected.

On each radial (a line out from the mast), the edge is the furthest point where the station's field reaches
the protected level. The Guidelines give no method (9(C)(i)), so what cites no source here is this project's
judgement. See "Method" in docs/calculation.md.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.propagation import DISTANCES_KM, Propagation
from registry.spectrum.protected import Surroundings, Transmitter
from registry.spectrum.rules import Rules
from registry.spectrum.terrain import MissingTerrain, Survey, Terrain

RADIALS = 72
BEARINGS = np.radians(np.arange(RADIALS) * 360 / RADIALS)  # clockwise from north
# The distances tried on each radial. Each is the same multiple of the one before.
SEARCHED_KM = DISTANCES_KM[(DISTANCES_KM > 0.05) & (DISTANCES_KM < 500)][::2]
LEAST_ERP_KW = 0.001  # a listed power of zero is rounding, or a gap in the list
LEAST_HEIGHT_M = 30  # a station behind a hill is still received in its own valley
DEEPEST_NULL_DB = 14  # the most that is lost above or below the main beam
EFFECTIVE_EARTH_KM = geodesy.EARTH_KM * 4 / 3  # the usual allowance for refraction


@dataclass(frozen=True)
class Contour:
    """A station's contour, and the figures behind it. Each array is (RADIALS,)."""

    radii_km: Array
    erp_dbk: Array  # effective radiated power, in dB above 1 kW
    heights_m: Array  # effective heights
    is_height_assumed: bool

    def to_bytes(self) -> bytes:
        rows = np.array([self.radii_km, self.erp_dbk, self.heights_m], "<f4")
        return rows.tobytes() + bytes([self.is_height_assumed])

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        radii_km, erp_dbk, heights_m = np.frombuffer(stored[:-1], "<f4").reshape(3, RADIALS)
        return cls(radii_km, erp_dbk, heights_m, bool(stored[-1]))


def protected_dbuv_m(station: Transmitter, rules: Rules) -> float:
    """The weakest field that is protected: the station's own figure, or else that of the rules."""
    if station.protected_dbuv_m is not None:
        return station.protected_dbuv_m
    return rules.protected_dbuv_m(station.channel, analogue=station.analogue)


def mast_m(station: Transmitter, rules: Rules) -> float:
    """The antenna's height above ground. Failing that, its height above average terrain, or a default."""
    stated = (station.antenna_height_m, station.haat_m, rules.assumed_mast_m)
    return next(each for each in stated if each is not None and each > 0)


def depression_deg(height_m: Any, km: Any) -> Array:
    """How far below the horizontal an antenna sees the ground `km` away, on an earth of 4/3 its radius."""
    over_flat_ground = np.arctan(height_m / 1000 / km)
    curvature = km / (2 * EFFECTIVE_EARTH_KM)
    return np.degrees(over_flat_ground + curvature)


def off_beam_db(angle_deg: Any, rules: Rules) -> Array:
    """The loss at an angle above or below the centre of a station's beam.

    Station lists give no vertical pattern, so this assumes a parabolic main lobe with its nulls filled.
    The 12 puts it 3 dB down at half the beamwidth.
    """
    return np.minimum(12 * (angle_deg / rules.beamwidth_deg) ** 2, DEEPEST_NULL_DB)


def contour(
    station: Transmitter, propagation: Propagation, terrain: Terrain, around: Surroundings
) -> Contour:
    rules = propagation.rules
    heights_m, is_assumed = _heights(station, rules, terrain)
    erp_dbk = 10 * np.log10(max(station.erp_kw, LEAST_ERP_KW)) - _pattern_db(station.pattern_db)
    sea_share = None
    if propagation.knows_the_sea:
        sea_share = around.sea_shares(station.latitude, station.longitude, BEARINGS, SEARCHED_KM)

    # (RADIALS, SEARCHED_KM): how far the station's field is above the protected level.
    path_height_m = propagation.path_height_m(SEARCHED_KM, heights_m[:, None], mast_m(station, rules))
    from_one_kw = propagation.wanted.at(station.channel, path_height_m, SEARCHED_KM, sea_share)
    excess_db = from_one_kw + erp_dbk[:, None] - protected_dbuv_m(station, rules)
    if station.electrical_tilt_deg or station.mechanical_tilt_deg:
        off_deg = depression_deg(heights_m[:, None], SEARCHED_KM) - _tilts_deg(station)[:, None]
        excess_db -= off_beam_db(off_deg, rules)

    radii_km = _furthest_km(excess_db) / np.cos(np.pi / RADIALS)  # so that no straight edge cuts the curve
    # Round as storage does, so that a fresh contour and a stored one give the same answers.
    return Contour.from_bytes(Contour(radii_km, erp_dbk, heights_m, is_assumed).to_bytes())


def _furthest_km(excess_db: Array) -> Array:
    """(RADIALS,): where each row of (RADIALS, SEARCHED_KM) last falls through zero."""
    # Pin both ends, so that every radial crosses zero somewhere.
    excess_db = excess_db.copy()
    excess_db[:, 0] = np.maximum(excess_db[:, 0], 0)
    excess_db[:, -1] = np.minimum(excess_db[:, -1], -1e-6)

    # Search from the outside in, because the field does not always fall with distance.
    last_served = len(SEARCHED_KM) - 1 - np.argmax(excess_db[:, ::-1] >= 0, axis=1)
    radial = np.arange(RADIALS)
    inner_db = excess_db[radial, last_served]
    outer_db = excess_db[radial, last_served + 1]

    # Interpolate in the logarithm of distance.
    step = SEARCHED_KM[1] / SEARCHED_KM[0]
    return SEARCHED_KM[last_served] * step ** (inner_db / (inner_db - outer_db))


def _heights(station: Transmitter, rules: Rules, terrain: Terrain) -> tuple[Array, bool]:
    """(RADIALS,): the effective heights (ITU-R P.1546-6, Annex 5, §3), and whether they rest on a default."""
    mast = mast_m(station, rules)
    try:
        survey = terrain.survey(station.latitude, station.longitude, RADIALS)
    except MissingTerrain:
        is_assumed = station.haat_m is None
        all_round_m = mast + rules.assumed_relief_m if station.haat_m is None else station.haat_m
        heights = np.full(RADIALS, all_round_m)
    else:
        antenna_m, is_assumed = _above_sea_m(station, mast, survey, is_flat=terrain.is_flat)
        heights = antenna_m - survey.around_m
    return np.maximum(heights, min(mast, LEAST_HEIGHT_M)), is_assumed


def _above_sea_m(station: Transmitter, mast: float, survey: Survey, *, is_flat: bool) -> tuple[float, bool]:
    """The antenna's height above the sea, from the best figure listed, and whether it rests on a default."""
    if station.haat_m is not None:
        return survey.average_m + station.haat_m, False
    ground_m = survey.ground_m if station.site_height_m is None or is_flat else station.site_height_m
    stated_m = station.antenna_amsl_m
    if stated_m is None or stated_m <= ground_m or is_flat:
        return ground_m + mast, not station.antenna_height_m
    return max(stated_m, ground_m + (station.antenna_height_m or 0)), False


def _pattern_db(pattern: tuple[float, ...]) -> Array:
    """(RADIALS,): the antenna's least loss within half a step of each radial, so that no lobe is missed."""
    if not pattern:
        return np.zeros(RADIALS)
    listed_deg = np.arange(len(pattern)) * 360 / len(pattern)
    sampled_deg = np.degrees(BEARINGS)[:, None] + np.arange(-2.5, 3, 0.5)  # (RADIALS, 11)
    return np.interp(sampled_deg, listed_deg, pattern, period=360).min(axis=1)


def _tilts_deg(station: Transmitter) -> Array:
    """(RADIALS,): the beam's downward tilt.

    A mechanical tilt with no azimuth is ignored, which gives the larger contour.
    """
    tilts = np.full(RADIALS, station.electrical_tilt_deg or 0.0)
    if station.tilt_azimuth_deg is not None:
        tilts += (station.mechanical_tilt_deg or 0) * np.cos(BEARINGS - np.radians(station.tilt_azimuth_deg))
    return tilts


def outline(station: Transmitter, of: Contour) -> list[list[float]]:
    """A contour as a closed ring of (longitude, latitude), anticlockwise as GeoJSON wants it."""
    north, east = geodesy.destinations(
        station.latitude, station.longitude, BEARINGS, of.radii_km.astype(float)
    )
    ring = np.column_stack([east, north])[::-1].round(4).tolist()
    return [*ring, ring[0]]
