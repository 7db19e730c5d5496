"""The Longley-Rice Irregular Terrain Model (ITM) in area mode, which needs no terrain profile.

The `itmlogic` package does the physics, one path at a time. That is slow, so its results are tabulated once
and interpolated. "The Algorithm" is "The ITS Irregular Terrain Model, version 1.2.2: The Algorithm", with
its numbers as itmlogic and NTIA's reference program cite them.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from itmlogic.lrprop import lrprop
from itmlogic.misc.qerfi import qerfi
from itmlogic.preparatory_subroutines.qlra import qlra
from itmlogic.preparatory_subroutines.qlrps import qlrps
from itmlogic.statistics.avar import avar
from itmlogic.statistics.curv import curv
from numpy.typing import ArrayLike

from registry.spectrum.geodesy import Array

CLIMATES = {
    1: "Equatorial",
    2: "Continental subtropical",
    3: "Maritime subtropical",
    4: "Desert",
    5: "Continental temperate",
    6: "Maritime temperate, over land",
    7: "Maritime temperate, over sea",
}
FREE_SPACE_DBUV_M = 106.85  # at 1 km from 1 kW ERP

# itmlogic's settings, as this project chooses them.
HORIZONTAL = 0  # polarisation
PERMITTIVITY = 15  # of the ground, relative
CONDUCTIVITY = 0.005  # of the ground, in S/m
RANDOM_SITING = 0  # neither antenna is placed with special care
BROADCAST = 3  # the mode of variability

WORTH_A_TABLE = 1000  # paths. Fewer are calculated one by one.
JUMP_DB = 0.4  # a step between two heights that is this far from its neighbours is a discontinuity
CHUNK = 16_384  # paths at a time, which stay in the processor's cache

# The table's axes: MHz, metres and kilometres. Each is (first, last, count), evenly spaced in the logarithm.
AXES = ((470, 862, 13), (1, 3000, 241), (1, 1000, 385))


@dataclass(frozen=True)
class LongleyRice:
    climate: int = 2
    irregularity_m: float = 90
    refractivity: float = 320

    def field(
        self,
        frequency_mhz: ArrayLike,
        time_pct: float,
        distance_km: ArrayLike,
        height_m: ArrayLike,
        h2_m: float = 10,
    ) -> Array:
        """dBµV/m from 1 kW ERP, at half of all locations and situations. The arrays broadcast.

        `height_m` is the transmitter's and `h2_m` the receiver's. The model starts at 1 km, and this project
        takes anything nearer as free space.
        """
        given = np.broadcast_arrays(frequency_mhz, np.clip(height_m, *AXES[1][:2]), distance_km)
        mhz, height, km = (np.ravel(each) for each in given)  # each (paths,)
        model_km = np.maximum(km, 1)

        loss = np.full(mhz.size, np.nan, np.float32)
        if _suits_a_table(mhz, km, time_pct, h2_m):
            table, rough = _table(self, time_pct, h2_m)
            for start in range(0, mhz.size, CHUNK):
                part = slice(start, start + CHUNK)
                loss[part] = _interpolate(table, rough, mhz[part], height[part], model_km[part])
        for path in np.flatnonzero(np.isnan(loss)):  # whatever no table gave
            loss[path] = self.exact_loss(
                float(mhz[path]), float(height[path]), float(model_km[path]), time_pct, h2_m
            )
        loss[km < 1] = 0

        free_space = FREE_SPACE_DBUV_M - 20 * np.log10(km.astype(np.float32))
        return (free_space - loss).reshape(given[0].shape)

    def exact_loss(
        self, frequency_mhz: float, height_m: float, distance_km: float, time_pct: float, h2_m: float
    ) -> float:
        """The loss beyond free space on one path, by itmlogic alone."""
        state = lrprop(distance_km * 1000, self._prepared(frequency_mhz, height_m, h2_m))
        return avar(qerfi([time_pct / 100])[0], 0, 0, state)[0]

    def losses(
        self, frequency_mhz: float, height_m: float, distances_km: Array, time_pct: float, h2_m: float
    ) -> Array:
        """`exact_loss` at many distances at once, from the coefficients that itmlogic fits."""
        # itmlogic fits each range when it first meets it, so ask for a very short path and a very long one.
        state = self._prepared(frequency_mhz, height_m, h2_m)
        state = lrprop(100, state)
        state = lrprop(1000e3, state)
        deviate = qerfi([time_pct / 100])[0]  # the share of time, as a standard normal deviate
        avar(deviate, 0, 0, state)  # adds the climate's coefficients to the state

        metres = distances_km * 1000
        return _for_share_of_time_db(state, _reference_db(state, metres), metres, deviate)

    def _prepared(self, frequency_mhz: float, height_m: float, h2_m: float) -> dict[str, Any]:
        """itmlogic's state for a pair of antennas in area mode (the Algorithm, equations 3.1 to 3.4)."""
        wave_number, curvature, refractivity, impedance = qlrps(
            frequency_mhz, 0, self.refractivity, HORIZONTAL, PERMITTIVITY, CONDUCTIVITY
        )
        state = {
            "wn": wave_number,
            "gme": curvature,
            "ens": refractivity,
            "zgnd": impedance,
            "hg": [height_m, h2_m],
            "dh": self.irregularity_m,
            "klimx": self.climate,
            "mdvarx": BROADCAST,
            "lvar": 5,  # work out every coefficient of variability
            "kwx": 0,  # no warning so far
        }
        return qlra([RANDOM_SITING, RANDOM_SITING], state)


def _reference_db(state: dict[str, Any], metres: Array) -> Array:
    """The reference attenuation, which has a fit for each of three ranges (the Algorithm, equation 4.1)."""
    line_of_sight = state["ael"] + state["ak1"] * metres + state["ak2"] * np.log(metres)
    diffraction = state["aed"] + state["emd"] * metres
    scatter = state["aes"] + state["ems"] * metres
    beyond_horizon = np.where(metres > state["dx"], scatter, diffraction)
    return np.where(metres < state["dlsa"], line_of_sight, beyond_horizon).clip(0)


def _for_share_of_time_db(state: dict[str, Any], reference_db: Array, metres: Array, deviate: float) -> Array:
    """The attenuation, adjusted for the climate and the share of time (the Algorithm, section 5)."""
    knee_m = state["dexa"]  # equation 5.3
    effective_m = np.where(metres < knee_m, 130e3 * metres / knee_m, 130e3 + metres - knee_m)

    def climate_curve(name: str) -> Array:
        """Equations 5.5 to 5.7: "v" shifts the median, and "sm" and "sp" are the spreads below and above."""
        keys = (f"c{name}1", f"c{name}2", f"y{name}1", f"y{name}2", f"y{name}3")
        return curv(*(state[key] for key in keys), effective_m)

    spread = climate_curve("sm") * state["gm"] if deviate < 0 else climate_curve("sp") * state["gp"]
    if deviate > state["zd"]:  # ducting, with the constants of table 5.1
        spread = spread * (state["csd1"] + (1 - state["csd1"]) * state["zd"] / deviate)
    loss = reference_db - climate_curve("v") - spread * deviate

    # The model damps any gain over free space.
    gain = np.minimum(loss, 0)
    return np.where(loss < 0, gain * (29 - gain) / (29 - 10 * gain), loss)


def _suits_a_table(mhz: Array, km: Array, time_pct: float, h2_m: float) -> bool:
    """Whether a table covers these paths, and is worth the time that it takes to make."""
    if not mhz.size:
        return False
    (least_mhz, most_mhz, _), _, (_, most_km, _) = AXES
    is_covered = least_mhz <= mhz.min() and mhz.max() <= most_mhz and km.max() <= most_km
    is_default_table = h2_m == 10 and time_pct in (10, 50)  # the default rules need these anyway
    return is_covered and (is_default_table or mhz.size >= WORTH_A_TABLE)


@lru_cache(maxsize=8)
def _table(model: LongleyRice, time_pct: float, h2_m: float) -> tuple[Array, Array]:
    """The losses, and the cells too rough to interpolate. Each is (frequencies, heights, distances)."""
    frequencies, heights, distances = (np.geomspace(*axis) for axis in AXES)
    rows = [
        [model.losses(mhz, height, distances, time_pct, h2_m) for height in heights.tolist()]
        for mhz in frequencies.tolist()
    ]
    table = np.array(rows, np.float32)
    return table, _rough_cells(table)


def _rough_cells(table: Array) -> Array:
    """The cells in which the model jumps, as it does at heights where it changes its fit."""
    steps = np.diff(table, axis=1, append=table[:, -1:])  # from each height to the next
    usual = np.median([np.roll(steps, shift, axis=1) for shift in range(-2, 3)], axis=0)
    jumps = abs(steps - usual) > JUMP_DB
    # A cell reaches to the next frequency and the next distance, so a jump at either spoils it too.
    jumps[:-1] |= jumps[1:]
    return jumps | np.roll(jumps, -1, axis=2)


def _interpolate(table: Array, rough: Array, mhz: Array, height_m: Array, km: Array) -> Array:
    """(paths,): trilinear interpolation in the logarithms, or NaN in a rough cell."""
    # Each path's cell as an index into the flattened table, and how far across it the path is on each axis.
    index = np.zeros(len(mhz), np.intp)
    shares = []
    for values, (first, last, count) in zip((mhz, height_m, km), AXES, strict=True):
        position = np.log(values.astype(np.float32) / first) * np.float32((count - 1) / np.log(last / first))
        node = np.floor(position).clip(0, count - 2)
        index = index * count + node.astype(np.intp)
        shares.append(position - node)

    _, heights, distances = table.shape
    flat = table.ravel()
    corners = [
        flat[next_frequency + next_height + next_distance :].take(index)
        for next_frequency in (0, heights * distances)
        for next_height in (0, distances)
        for next_distance in (0, 1)
    ]
    # Eight corners become four along distance, two along height, and one along frequency.
    for share in reversed(shares):
        corners = [low + share * (high - low) for low, high in zip(corners[::2], corners[1::2], strict=True)]
    return np.where(rough.ravel().take(index), np.nan, corners[0])
