"""The limit that each protected site (Guidelines 9(A)(vi)) puts on a device's power.

By this project's judgement a site has the margins and protection ratios of digital TV, but no aerial
discrimination, since its receivers may face any way. The formula is the one in `stations`.
"""

from collections.abc import Sequence

import numpy as np

from registry.spectrum import geodesy
from registry.spectrum.antenna import Antenna
from registry.spectrum.conformity import ACLR_DB
from registry.spectrum.geodesy import EARTH_KM, Array
from registry.spectrum.protected import Zone
from registry.spectrum.question import Question
from registry.spectrum.rules import Rules, protection_ratios
from registry.spectrum.stations import Constraints

_DIGITAL = 0  # the index of digital TV in the margins and the protection ratios


class Zones:
    """The protected sites as arrays, which are (sites,) unless marked."""

    def __init__(self, zones: Sequence[Zone], rules: Rules) -> None:
        self.listed = zones
        self.rules = rules
        self.rings = [each.rings() for each in zones]  # [site][polygon][ring], each (corners, 3)
        self.first_day = np.array([each.first_day.toordinal() for each in zones])
        self.last_day = np.array([each.last_day.toordinal() for each in zones])

        # A circle round each site, so that far ones can be passed over cheaply.
        corners = [np.vstack([ring for polygon in each for ring in polygon]) for each in self.rings]
        means = np.array([each.mean(axis=0) for each in corners]).reshape(-1, 3)
        self.centres = means / np.linalg.norm(means, axis=1, keepdims=True)  # (sites, 3)
        self.outer_km = np.array(
            [
                zone.radius_km + geodesy.km_apart(own, centre).max()
                for zone, own, centre in zip(zones, corners, self.centres, strict=True)
            ]
        )

        # An interfering field under `tolerated` is harmless on any channel, from any emission class.
        strictest_db = max(protection_ratios(rules, each)[_DIGITAL].max() for each in ACLR_DB)
        self.tolerated = np.full(len(zones), rules.site_dbuv_m - rules.margins_db[_DIGITAL] - strictest_db)

    def in_force(self, question: Question) -> Array:
        """Whether each site is protected on any of the days asked about."""
        return question.overlaps(self.first_day, self.last_day)

    def constraints(self, question: Question, antenna: Antenna, reach_km: float) -> Constraints | None:
        """A row for each channel of each site within `reach_km`, or None if there is no such site."""
        km = geodesy.km_apart(self.centres, antenna.frame[0])
        near = np.flatnonzero(self.in_force(question) & (km - self.outer_km <= reach_km)).tolist()
        if not near:
            return None

        # From here on, arrays are (rows,).
        channel_counts = [len(self.listed[each].channels) for each in near]
        index = np.repeat(near, channel_counts)
        channel = np.concatenate([self.listed[each].channels for each in near])
        edge_km = np.repeat([self._km_to(each, antenna.frame) for each in near], channel_counts)
        inside = edge_km <= antenna.uncertainty_km

        height, sea = antenna.towards(antenna.sector(self.centres[index]), km[index], self.outer_km[index])
        field = np.where(inside, antenna.beside_dbuv_m, antenna.field(channel, edge_km, height, sea))
        wanted = np.full(len(index), self.rules.site_dbuv_m)
        headroom = wanted - self.rules.margins_db[_DIGITAL] - field
        return Constraints(index, channel, np.full_like(index, _DIGITAL), headroom, edge_km, inside, wanted)

    def _km_to(self, index: int, frame: Array) -> float:
        """From the place with this frame to the edge of a site, or 0 from inside it."""
        _, east, north = frame
        nearest_km = np.inf
        for polygon in self.rings[index]:
            # An orthographic projection about the device: km east and north of it.
            rings = [(EARTH_KM * ring @ east, EARTH_KM * ring @ north) for ring in polygon]
            if sum(geodesy.crossings(xs, ys) for xs, ys in rings) % 2 == 1:  # in a hole, the count is even
                return 0.0
            for xs, ys in rings:
                nearest_km = min(nearest_km, np.hypot(*geodesy.nearest_on_edges(xs, ys)).min())
        return max(nearest_km - self.listed[index].radius_km, 0.0)
