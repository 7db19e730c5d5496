"""A device's antenna at its place, and the interfering field that it produces in any direction.

The antenna is taken as omnidirectional. Wherever a height or a distance is in doubt, the value that gives the
stronger field is used. Both are this project's judgement.
"""

from typing import Any

import numpy as np

from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.itm import FREE_SPACE_DBUV_M
from registry.spectrum.propagation import KW_ERP_DBM, Propagation
from registry.spectrum.protected import Surroundings
from registry.spectrum.question import Question
from registry.spectrum.terrain import Terrain

SECTORS = 36
SECTOR = 2 * np.pi / SECTORS  # radians
SEA_KM = np.geomspace(2, 600, 30)  # the distances at which the share of sea is sampled
_TURNS = (np.arange(1, SECTORS + 2) // 2) * (-1) ** np.arange(SECTORS + 1)  # 0, -1, 1, -2, 2, ...
# (SECTORS, SECTORS + 1): each sector, then its neighbours on alternate sides, further and further round.
OUTWARDS = (np.arange(SECTORS)[:, None] + _TURNS) % SECTORS


class Antenna:
    def __init__(
        self, question: Question, propagation: Propagation, terrain: Terrain, around: Surroundings
    ) -> None:
        place = question.latitude, question.longitude
        self.frame = geodesy.frames(*place)  # (3, 3): up, east, north
        self.survey = terrain.survey(*place, SECTORS)
        self.uncertainty_km = question.uncertainty_m / 1000
        self.nearest_km = propagation.rules.nearest_aerial_m / 1000
        self._field = propagation.interfering

        above_sea_m = self.survey.ground_m + question.height_m
        self.haat_m = above_sea_m - self.survey.average_m
        # (SECTORS,): effective heights (ITU-R P.1546-6, Annex 5, §3). A hill adds to the mast, but
        # by this project's judgement a hollow takes nothing from it.
        heights = np.maximum(above_sea_m - self.survey.around_m, question.height_m)
        self.greatest_height_m = float(heights.max())
        self._heights = _greatest_nearby(heights)  # (SECTORS, SECTORS + 1)

        self._sea: Array | None = None  # (SECTORS, SECTORS + 1, SEA_KM)
        if propagation.knows_the_sea:
            shares = around.sea_shares(*place, np.arange(SECTORS) * SECTOR, SEA_KM)
            if shares is not None:
                up_to_each_distance = np.maximum.accumulate(shares, axis=1)
                self._sea = _greatest_nearby(up_to_each_distance)

    @property
    def beside_dbuv_m(self) -> float:
        """The field from 0 dBm EIRP at the nearest TV aerial that the rules assume, in free space."""
        return FREE_SPACE_DBUV_M - KW_ERP_DBM - 20 * float(np.log10(self.nearest_km))

    def reach_km(self, dbuv_m: float) -> float:
        """The distance beyond which the field from 0 dBm is under `dbuv_m`, in every direction."""
        reach = self._field.reach_km(self.greatest_height_m, dbuv_m, over_sea=self._sea is not None)
        return max(reach, self.nearest_km) + self.uncertainty_km

    def sector(self, ups: Array) -> Array:
        """The sector in which each of `ups` (places, 3) lies. Sector 0 is centred on north."""
        return np.rint(geodesy.bearings(self.frame, ups) / SECTOR).astype(np.intp) % SECTORS

    def towards(self, sector: Array, km: Array, radius_km: Any) -> tuple[Array, Array | None]:
        """The greatest effective height, and share of sea, on a path to any part of each of some circles.

        A circle's centre is `km` away in `sector`. Arrays are (circles,). With no sea, the share is None.
        """
        radius_km = radius_km + self.uncertainty_km
        on_each_side = np.ceil(geodesy._half_angle(radius_km, km) / SECTOR).astype(np.intp)
        neighbours = np.minimum(2 * on_each_side, SECTORS)
        height_m = self._heights[sector, neighbours]
        if self._sea is None:
            return height_m, None
        far_side = np.searchsorted(SEA_KM[:-1], km + radius_km)
        return height_m, self._sea[sector, neighbours, far_side]

    def field(self, channel: Any, km: Any, height_m: Any, sea_share: Any) -> Array:
        """dBµV/m from 0 dBm EIRP, with `km` shortened by the location uncertainty. Arguments broadcast."""
        least_km = np.maximum(km - self.uncertainty_km, self.nearest_km)
        return self._field.at(channel, height_m, least_km, sea_share)


def _greatest_nearby(by_sector: Array) -> Array:
    """A table whose [sector, n] is the greatest value in that sector and its n nearest neighbours."""
    return np.maximum.accumulate(by_sector[OUTWARDS], axis=1)
