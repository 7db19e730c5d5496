"""A seeded sample of places, weighted to where a wrong database shows: edges, borders and what is new."""

import random
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from registry.availability.planner import Planner
from registry.availability.protections import zones
from registry.catalogue import SITES, STATIONS
from registry.spectrum import geodesy
from registry.spectrum.contours import BEARINGS, RADIALS

NEWEST = 15
MIX = ("edge", "border", "edge", "anywhere", "edge", "border", "site")
LABELS = {
    "new": "a new station or site",
    "edge": "a contour's edge",
    "border": "near a border",
    "site": "a protected site",
    "anywhere": "anywhere",
}

Place = tuple[float, float]


class Sampler:
    def __init__(self, planner: Planner, seed: int) -> None:
        self.planner = planner
        self.engine = planner.engine
        self.chance = random.Random(seed)

    def places(self, count: int) -> list[tuple[str, Place]]:
        drawn = ((kind, getattr(self, kind)()) for kind in islice(cycle(MIX), 30 * count))
        offered = (("new", each) for each in islice(self._newest(), count // 3))
        inside = (
            (LABELS[kind], (round(place[0], 5), round(place[1], 5)))
            for source in (offered, drawn)
            for kind, place in source
            if place and self.planner.map.locate(*place).country == "Nigeria"
        )
        return list(islice(inside, count))

    def _newest(self) -> Iterator[Place]:
        sites = SITES.entries(self.planner.basis.sites.number).order_by("-pk")[: NEWEST // 3]
        stations = STATIONS.entries(self.planner.basis.stations.number).order_by("-pk")[:NEWEST]
        for zone in zones(map(SITES.values_of, sites)):
            yield self._near(zone.polygons[0][0][0][::-1], 0)
        for each in stations:
            yield self._near((each.latitude, each.longitude), 2)
            yield self._near((each.latitude, each.longitude), 15)

    def _near(self, place: Place, km: float, bearing: float | None = None) -> Place:
        if bearing is None:
            bearing = self.chance.uniform(0, 2 * np.pi)
            km = self.chance.uniform(0, km)
        north, east = geodesy.destinations(*place, bearing, km)
        return float(north), float(east)

    def edge(self) -> Place | None:
        if not (listed := self.engine.stations.listed):
            return None
        index = self.chance.randrange(len(listed))
        radial = self.chance.randrange(RADIALS)
        km = float(self.engine.stations.contours[index].radii_km[radial])
        beyond_km = self.chance.choice((-1, 0.5, 2, 5, 10, 20))
        return self._near((listed[index].latitude, listed[index].longitude), km + beyond_km, BEARINGS[radial])

    def border(self) -> Place:
        east, north = self.chance.choice(self.engine.around.foreign)
        return self._near((north, east), 25)

    def site(self) -> Place | None:
        if not self.engine.zones.listed:
            return None
        zone = self.chance.choice(self.engine.zones.listed)
        return self._near(self.chance.choice(zone.polygons[0][0])[::-1], zone.radius_km + 10)

    def anywhere(self) -> Place:
        west, south, east, north = self.planner.map.outline.shape.extent
        return self.chance.uniform(south, north), self.chance.uniform(west, east)
