"""Field strength at a TV aerial 10 m high, by channel, transmitter height and distance.

The model that the rules choose, Longley-Rice (`itm`) or ITU-R P.1546 (`p1546`), is run once to fill tables of
shape (UHF, HEIGHTS_M, DISTANCES_KM). The rest of the package only interpolates in those.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from registry.spectrum import p1546
from registry.spectrum.geodesy import Array
from registry.spectrum.itm import LongleyRice
from registry.spectrum.rules import UHF, Rules, centre_mhz

AERIAL_M = 10
KW_ERP_DBM = 62.15  # 1 kW ERP in dBm EIRP: 60 dBm, and a half-wave dipole's 2.15 dBi
WANTED_TIME_PCT = 50

# The tables' nodes are evenly spaced in the logarithm, so that finding one needs no search.
HEIGHTS_A_DECADE = 32
DISTANCES_A_DECADE = 64
NEAREST_DECADE = -2
HEIGHTS_M = 10 ** (np.arange(112) / HEIGHTS_A_DECADE)  # 1 m to 2.9 km
DISTANCES_KM = 10 ** (np.arange(321) / DISTANCES_A_DECADE + NEAREST_DECADE)  # 10 m to 1,000 km
# The models are run at these, and each channel is interpolated between them.
FREQUENCIES_MHZ = np.array([474.0, 514, 556, 600, 645, 700, 775, 858])


def _node_and_share(position: Any, count: int) -> tuple[Array, Array]:
    """Split a position among `count` nodes into the node below it and the share of the way to the next."""
    position = np.minimum(np.maximum(position, 0), count - 1.0001)
    node = position.astype(np.intp)
    return node, position - node


def _look_up(table: Array, channel: Any, height_m: Any, distance_km: Any) -> Array:
    """Bilinear interpolation in the logarithms of height and distance. The arguments broadcast."""
    height_position = np.log10(np.maximum(height_m, 1)) * HEIGHTS_A_DECADE
    distance_position = (np.log10(distance_km) - NEAREST_DECADE) * DISTANCES_A_DECADE
    height, height_share = _node_and_share(height_position, len(HEIGHTS_M))
    distance, distance_share = _node_and_share(distance_position, len(DISTANCES_KM))

    # For speed, one index into the flattened table serves all four corners.
    flat = table.ravel()
    row = len(DISTANCES_KM)
    index = ((channel - UHF[0]) * len(HEIGHTS_M) + height) * row + distance
    low_near, low_far, high_near, high_far = (flat[offset:].take(index) for offset in (0, 1, row, row + 1))

    low = low_near + distance_share * (low_far - low_near)
    high = high_near + distance_share * (high_far - high_near)
    return low + height_share * (high - low)


@dataclass(frozen=True)
class Field:
    """Tables of field strength in dBµV/m, each (UHF, HEIGHTS_M, DISTANCES_KM). Only P.1546 has `sea`."""

    land: Array
    sea: Array | None = None

    def at(self, channel: Any, height_m: Any, distance_km: Any, sea_share: Any = None) -> Array:
        """The field on paths that have `sea_share` of their length over the sea. The arguments broadcast."""
        land = _look_up(self.land, channel, height_m, distance_km)
        if self.sea is None or sea_share is None:
            return land
        return p1546.mixed(land, _look_up(self.sea, channel, height_m, distance_km), sea_share)

    @cached_property
    def _strongest(self) -> tuple[Array, Array]:
        """The most on any channel over land, and over sea. Each is (HEIGHTS_M, DISTANCES_KM)."""
        land = self.land.max(axis=0)
        return land, land if self.sea is None else self.sea.max(axis=0)

    def reach_km(self, height_m: float, dbuv_m: float, *, over_sea: bool) -> float:
        """The distance beyond which the field is under `dbuv_m` on every channel.

        It holds only for a table that never rises with distance, such as `Propagation.interfering`.
        """
        land, sea = self._strongest
        next_height = min(int(np.searchsorted(HEIGHTS_M, height_m)), len(HEIGHTS_M) - 1)
        by_distance = (sea if over_sea else land)[next_height]
        above = np.count_nonzero(by_distance >= dbuv_m)
        return float(DISTANCES_KM[above]) if above < len(by_distance) else np.inf


class Propagation:
    """The tables for one set of rules, each made when it is first needed. `curves` are ITU's, for P.1546."""

    def __init__(self, rules: Rules, curves: Array | None = None) -> None:
        if rules.model == "p1546" and curves is None:
            raise ValueError("P.1546 needs ITU's curves, which are not loaded.")
        self.rules = rules
        self.curves = curves if rules.model == "p1546" else None

    @cached_property
    def mark(self) -> str:
        """A fingerprint, which changes if the rules or the curves do."""
        digest = False if self.curves is None else hashlib.sha256(self.curves.tobytes()).hexdigest()
        return f"{self.rules} {digest}"

    @property
    def knows_the_sea(self) -> bool:
        """Whether the model treats paths over the sea differently. Longley-Rice does not."""
        return self.curves is not None

    def path_height_m(self, distance_km: Array, effective_m: Array, mast_m: Any) -> Array:
        """The height at which to read the tables. Near the mast, P.1546 uses the mast's own."""
        return effective_m if self.curves is None else p1546.curve_height_m(distance_km, effective_m, mast_m)

    @cached_property
    def wanted(self) -> Field:
        """A TV station's field, for 1 kW ERP."""
        return Field(*self._tables(WANTED_TIME_PCT))

    @cached_property
    def least_wanted(self) -> Field:
        """A lower bound on `wanted`: over land, and never more than from a nearer or a higher station."""
        falling_with_distance = np.minimum.accumulate(self.wanted.land, axis=2)
        rising_with_height = np.minimum.accumulate(falling_with_distance[:, ::-1], axis=1)[:, ::-1]
        return Field(rising_with_height.copy())  # contiguous, or each look-up would copy it

    @cached_property
    def interfering(self) -> Field:
        """A device's field, for 0 dBm EIRP, raised so that it is never less than from further or lower.

        The searches rely on that when they take the nearest point and the greatest height as the worst.
        """
        tables = []
        for table in self._tables(self.rules.interfering_time_pct, either_way=True):
            falling_with_distance = np.maximum.accumulate(table[..., ::-1], axis=2)[..., ::-1]
            rising_with_height = np.maximum.accumulate(falling_with_distance, axis=1)
            tables.append(rising_with_height - np.float32(KW_ERP_DBM))
        return Field(*tables)

    def _tables(self, time_pct: float, *, either_way: bool = False) -> list[Array]:
        """The field from 1 kW ERP over land and, for P.1546, over sea."""
        # These broadcast to (FREQUENCIES_MHZ, HEIGHTS_M, DISTANCES_KM).
        mhz = FREQUENCIES_MHZ[:, None, None]
        height = HEIGHTS_M[:, None]
        km = DISTANCES_KM * (1 - 1e-9)  # just short of each node, so that free space holds right up to 1 km
        if self.curves is None:
            model = LongleyRice(self.rules.climate, self.rules.irregularity_m, self.rules.refractivity)
            return [_for_each_channel(model.field(mhz, time_pct, km, height))]

        land = p1546.field(self.curves, p1546.Paths(mhz, time_pct, km, height, height))
        if either_way:
            # P.1546 is not reciprocal. For a device below the aerial, this project takes the worse direction.
            back = p1546.field(self.curves, p1546.Paths(mhz, time_pct, km, AERIAL_M, AERIAL_M, h2_m=height))
            land = np.where(height < AERIAL_M, np.maximum(land, back), land)
        raised = np.maximum(height, AERIAL_M)  # `p1546` leaves out the rules for lower antennas at sea
        sea = p1546.field(self.curves, p1546.Paths(mhz, time_pct, km, raised, raised, sea_km=km))
        return [_for_each_channel(land), _for_each_channel(np.maximum(land, sea))]


def _for_each_channel(table: Array) -> Array:
    """From (FREQUENCIES_MHZ, ...) to (UHF, ...), interpolating in the logarithm of frequency."""
    position = np.interp(np.log(centre_mhz(UHF)), np.log(FREQUENCIES_MHZ), range(len(FREQUENCIES_MHZ)))
    node, share = _node_and_share(position, len(FREQUENCIES_MHZ))
    table = table.astype(np.float32)
    share = share.astype(np.float32)[:, None, None]
    return table[node] + share * (table[node + 1] - table[node])
