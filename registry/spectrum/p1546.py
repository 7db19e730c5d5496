"""Field strength by Recommendation ITU-R P.1546-6: ITU's tabulated curves, interpolated and corrected.

Start reading at `field`. Units are kilometres, metres, megahertz and degrees throughout.

Sections (§) and equations are those of Annex 5, as cited by Py1546, ITU-R's reference program. Left out are
the special rules for sea paths under 100 MHz or from under 10 m, and for receivers at sea.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from registry.spectrum.geodesy import Array

# The nominal values, for which ITU gives curves. Together they are the axes of `curves`.
FREQUENCIES = np.array([100.0, 600.0, 2000.0])
SURFACES = ("land", "cold_sea", "warm_sea")
TIMES = np.array([1.0, 10.0, 50.0])
DISTANCES = np.concatenate(
    [np.arange(1.0, 20), np.arange(20, 100, 5), np.arange(100, 200, 10), np.arange(200, 1001, 25)]
)
HEIGHTS = np.array([10, 20, 37.5, 75, 150, 300, 600, 1200])
SHAPE = (len(FREQUENCIES), len(SURFACES), len(TIMES), len(DISTANCES), len(HEIGHTS))

AREAS = ("rural", "suburban", "urban")
LOCATION_SPREAD_DB = np.array([12.0, 10.0, 8.0])  # for each area (§12)
LOW_MAST_K = np.array([1.35, 3.31, 6.0])  # for each nominal frequency (§4.3, equation 12b)
FREE_SPACE_DBUV_M = 106.9  # at 1 km from 1 kW ERP (§2, equation 2)


@dataclass
class Paths:
    """The inputs, under the Recommendation's symbols: numbers, or arrays that broadcast together.

    A correction whose input is NaN is skipped.
    """

    frequency_mhz: Any
    time_pct: Any  # the field is exceeded for this share of the time
    distance_km: Any
    heff_m: Any  # the transmitter's effective height: above the mean ground from 3 to 15 km out
    ha_m: Any  # the transmitter's height above its own ground
    h2_m: Any = 10.0  # the receiver's
    area: Any = 0  # around the receiver, as an index into AREAS
    r2_m: Any = 10.0  # the height of the clutter at the receiver
    r1_m: Any = np.nan  # and at the transmitter
    pathinfo: Any = 0  # 1 where a terrain profile gave the next five
    hb_m: Any = np.nan  # the transmitter's height above the mean ground of the last 80 % of the path
    tca_deg: Any = np.nan  # the terrain clearance angle at the receiver
    eff1_deg: Any = np.nan  # and at the transmitter
    htter_m: Any = 0.0  # the ground above the sea at the transmitter
    hrter_m: Any = 0.0  # and at the receiver
    q_pct: Any = 50.0  # the field is exceeded at this share of locations
    wa_m: Any = 500.0  # the side of the square in which those locations lie
    sea_km: Any = 0.0  # how much of the path is over the sea
    sea_type: Any = 2  # an index into SURFACES

    def __post_init__(self) -> None:
        for each in fields(self):
            setattr(self, each.name, np.asarray(getattr(self, each.name)))

    def slant_km(self, km: Any) -> Array:
        """The straight line between the antennas, if they are `km` apart on the map (§14, equation 37)."""
        # `pathinfo` is a number, not a boolean: a table of paths may give anything from 0 to 1.
        ground_rise_m = self.pathinfo * (self.htter_m - self.hrter_m)
        rise_m = self.ha_m - self.h2_m + ground_rise_m
        return np.hypot(km, rise_m / 1000)


def curve_height_m(distance_km: Any, heff_m: Any, ha_m: Any) -> Array:
    """h1, the height at which the curves are read, with no terrain profile (§3, equations 4, 5 and 7).

    It is the mast's height up to 3 km, the effective height from 15 km, and linear in between.
    """
    return ha_m + (heff_m - ha_m) * np.clip((distance_km - 3) / 12, 0, 1)


def mixed(land: Array, sea: Array, sea_share: Any) -> Array:
    """The field on a path partly over the sea, from the all-land and all-sea fields (§8, equation 17)."""
    basic_weight = 1 - (1 - sea_share) ** (2 / 3)
    weight = basic_weight ** np.maximum(1, 1 + (sea - land) / 40)
    return land + weight * (sea - land)


def field(curves: Array, p: Paths) -> Array:
    """dBµV/m from 1 kW ERP. `curves` has the shape SHAPE, and the result that of the paths."""
    km = p.distance_km
    curve_km = np.maximum(km, 1)  # the curves start at 1 km
    sea_share = np.minimum(p.sea_km / km, 1)

    # §3, equation 6: on a short path, a height from the terrain profile comes first.
    uses_profile = (km < 15) & ~np.isnan(p.hb_m)
    h1 = np.where(uses_profile, p.hb_m, curve_height_m(km, p.heff_m, p.ha_m)).clip(max=3000)

    # §2, equations 1 to 3: no field may exceed free space, plus an enhancement over the sea.
    free_space = _free_space(p.slant_km(km))
    sea_enhancement = sea_share * 2.38 * (1 - np.exp(-km / 8.94)) * np.log10(50 / p.time_pct)
    ceiling = free_space + sea_enhancement

    dbuv_m = _from_curves(curves, p, SURFACES.index("land"), h1, ceiling)
    if sea_share.any():
        dbuv_m = mixed(dbuv_m, _from_curves(curves, p, p.sea_type, h1, ceiling), sea_share)

    dbuv_m = dbuv_m + np.nan_to_num(_clearance_db(p))
    dbuv_m = np.fmax(dbuv_m, _troposcatter(p, curve_km))  # fmax passes over NaN
    slope_db = 20 * np.log10(curve_km / p.slant_km(curve_km))  # §14, equation 37
    dbuv_m += _receiver_db(p, h1) - _transmitter_clutter_db(p) + slope_db
    dbuv_m = _with_short_paths(p, dbuv_m, free_space)
    return np.minimum(dbuv_m + _locations_db(p), ceiling)


def _free_space(km: Array) -> Array:
    """§2, equation 2."""
    return FREE_SPACE_DBUV_M - 20 * np.log10(km)


def _with_short_paths(p: Paths, dbuv_m: Array, free_space: Array) -> Array:
    """§15, equation 38: free space up to 40 m, then interpolated to the field at 1 km."""
    km = p.distance_km
    nearest_km = p.slant_km(0.04)
    at_nearest = _free_space(nearest_km)
    log_distance = np.log(p.slant_km(km) / nearest_km)
    log_range = np.log(p.slant_km(1) / nearest_km)
    between = at_nearest + (dbuv_m - at_nearest) * log_distance / log_range
    return np.where(km <= 0.04, free_space, np.where(km < 1, between, dbuv_m))


def _bracket(nodes: Array, values: Any) -> tuple[Array, Array]:
    """The node below each value, and the share of the way to the next in the logarithm. Ends extrapolate."""
    low = (np.searchsorted(nodes, values, side="right") - 1).clip(0, len(nodes) - 2)
    return low, np.log(values / nodes[low]) / np.log(nodes[low + 1] / nodes[low])


def _from_curves(curves: Array, p: Paths, surface: Any, h1: Array, ceiling: Array) -> Array:
    """Interpolate one surface's curves in distance, then height, then frequency, then time."""
    # Indices into `curves`: the nominal value below each path's own.
    distance, distance_share = _bracket(DISTANCES, np.maximum(p.distance_km, 1))
    height, height_share = _bracket(HEIGHTS, np.maximum(h1, 10))
    frequency, frequency_share = _bracket(FREQUENCIES, p.frequency_mhz)
    time, _ = _bracket(TIMES, p.time_pct)

    def at_distance(f: Array, t: Array, h: Array) -> Array:
        """§5, equation 13."""
        near = curves[f, surface, t, distance, h]
        far = curves[f, surface, t, distance + 1, h]
        return (1 - distance_share) * near + distance_share * far

    def at_height(f: Array, t: Array) -> Array:
        """§4.1, equation 8."""
        low = at_distance(f, t, height)
        high = at_distance(f, t, height + 1)
        between = np.minimum(low + height_share * (high - low), ceiling)
        return np.where(h1 < 10, _low_mast(h1, low, high, LOW_MAST_K[f]), between)

    def at_frequency(t: Array) -> Array:
        """§6, equation 14."""
        dbuv_m = (1 - frequency_share) * at_height(frequency, t) + frequency_share * at_height(
            frequency + 1, t
        )
        return np.where(p.frequency_mhz > FREQUENCIES[-1], np.minimum(dbuv_m, ceiling), dbuv_m)

    # §7, equation 16: time is interpolated in normal deviates.
    below = _inverse_normal(TIMES[time] / 100)
    above = _inverse_normal(TIMES[time + 1] / 100)
    time_share = (below - _inverse_normal(p.time_pct / 100)) / (below - above)
    return (1 - time_share) * at_frequency(time) + time_share * at_frequency(time + 1)


def _low_mast(h1: Array, at_10_m: Array, at_20_m: Array, k: Array) -> Array:
    """The field for h1 under 10 m (§4.2, equations 9 to 9b), or under zero (§4.3, case b)."""
    at_zero = at_10_m + 0.5 * (at_10_m - at_20_m + _below_ground_db(-10, k))
    return at_zero + np.where(h1 < 0, _below_ground_db(h1, k), 0.1 * h1 * (at_10_m - at_zero))


def _below_ground_db(h1: Any, k: Array) -> Array:
    """The correction for a negative h1, taken as an obstacle 9 km away (§4.3, equations 12, 12b and 12c)."""
    clearance_deg = np.degrees(np.arctan(-h1 / 9000))
    return 6.03 - _knife_edge_db(k * clearance_deg)


def _knife_edge_db(v: Any) -> Array:
    """J(ν), the loss by diffraction over a knife edge (§4.3, equation 12a)."""
    return np.where(v <= -0.7806, 0, 6.9 + 20 * np.log10(np.hypot(v - 0.1, 1) + v - 0.1))


def _inverse_normal(share: Any) -> Array:
    """Qi, the inverse complementary cumulative normal distribution.

    This is the Recommendation's own approximation. An exact one would miss its reference results.
    """
    u = np.sqrt(-2 * np.log(np.minimum(share, 1 - share)))
    numerator = np.polyval([0.010328, 0.802853, 2.515517], u)
    denominator = np.polyval([0.001308, 0.189269, 1.432788, 1], u)
    size = u - numerator / denominator
    return np.where(share <= 0.5, size, -size)


def _clearance_db(p: Paths) -> Array:
    """The correction for terrain that hides the receiver (§11, equations 32a and 32c), or NaN."""
    root_mhz = np.sqrt(p.frequency_mhz)
    return _knife_edge_db(0.036 * root_mhz) - _knife_edge_db(0.065 * root_mhz * p.tca_deg.clip(0.55, 40))


def _troposcatter(p: Paths, km: Array) -> Array:
    """The field by tropospheric scatter, which is a floor (§13, equations 35 and 36), or NaN."""
    scatter_deg = np.maximum(0, np.degrees(km / (6370 * 4 / 3)) + p.eff1_deg + p.tca_deg)
    log_mhz = np.log10(p.frequency_mhz)
    refractivity_db = 0.15 * 325
    time_db = 10.1 * np.abs(np.log10(0.02 * p.time_pct)) ** 0.7
    by_geometry = 24.4 - 20 * np.log10(km) - 10 * scatter_deg
    return by_geometry - 5 * log_mhz + 2.5 * (log_mhz - 3.3) ** 2 + refractivity_db + time_db


def _over_clutter(p: Paths, depth_m: Array) -> Array:
    """The size of ν for an antenna this far below or above clutter that is 27 m away (§9 and §10)."""
    return 0.0108 * np.sqrt(p.frequency_mhz * depth_m * np.degrees(np.arctan(depth_m / 27)))


def _receiver_db(p: Paths, h1: Array) -> Array:
    """The correction for the receiver's height and the clutter around it (§9)."""
    db_a_decade = 3.2 + 6.2 * np.log10(p.frequency_mhz)
    rural = db_a_decade * np.log10(p.h2_m / 10)  # equation 28b, with clutter of 10 m

    # Equation 27: the clutter's height, allowing for the angle at which the ray arrives.
    metres = 1000 * np.maximum(p.distance_km, 0.04)
    clutter_m = np.maximum(1, (metres * p.r2_m - 15 * h1) / (metres - 15))
    below_clutter = 6.03 - _knife_edge_db(_over_clutter(p, clutter_m - p.h2_m))  # equation 28a
    above_clutter = db_a_decade * np.log10(p.h2_m / clutter_m)  # equation 28b
    low_clutter_db = db_a_decade * np.log10(10 / clutter_m).clip(0)
    built_up = np.where(p.h2_m < clutter_m, below_clutter, above_clutter) - low_clutter_db
    return np.where(p.area == AREAS.index("rural"), rural, built_up)


def _transmitter_clutter_db(p: Paths) -> Array:
    """The loss to clutter around the transmitter (§10, equation 30), or 0 if its height is not given."""
    v = _over_clutter(p, p.ha_m - p.r1_m)
    return np.nan_to_num(_knife_edge_db(np.where(p.ha_m > p.r1_m, -v, v)))


def _locations_db(p: Paths) -> Array:
    """The correction for a share of locations other than 50 % (§12, equations 33 and 34)."""
    with_profile = (0.024 * p.frequency_mhz / 1000 + 0.52) * p.wa_m**0.28
    spread_db = np.where(p.pathinfo, with_profile, LOCATION_SPREAD_DB[p.area])
    return np.where(p.q_pct == 50, 0, _inverse_normal(p.q_pct / 100) * spread_db)
