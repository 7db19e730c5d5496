"""The channels and powers available to a device (Guidelines 9(C)). Start reading at `Engine.calculate`.

On each channel, the limit is the least of what every TV station, protected site and border allows, and of
the cap in section 6. Powers are in dBm EIRP (equivalent isotropically radiated power), fields in dBµV/m.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from registry.spectrum import geodesy, limits
from registry.spectrum.answer import Answer, Cause
from registry.spectrum.antenna import SECTORS, Antenna
from registry.spectrum.contours import Contour, contour
from registry.spectrum.geodesy import Array
from registry.spectrum.propagation import Propagation
from registry.spectrum.protected import BORDER_STEP_KM, Surroundings, Transmitter, Zone
from registry.spectrum.question import Question
from registry.spectrum.rules import UHF, centre_mhz, protection_ratios
from registry.spectrum.stations import Constraints, Stations
from registry.spectrum.terrain import Terrain
from registry.spectrum.zones import Zones

BAND = np.array(limits.CHANNELS)
HIGHEST_M = 2500  # above Nigeria's highest peak
# (BAND,): added to the power in an aerial of 0 dBi, this gives the field. It is the standard relation
# for an isotropic aerial: E = P + 20 log f + 77.2, with f in MHz.
DBM_TO_DBUV_M = 77.2 + 20 * np.log10(centre_mhz(BAND))

# The stations or the sites, their rows near a device, and each row's limit on each channel: (rows, BAND).
_Found = tuple[Stations | Zones, Constraints, Array]


@dataclass(frozen=True)
class Calculation:
    """The figures behind an answer.

    A limit above the cap of section 6 may be too high, since whatever cannot limit the device is skipped.
    """

    antenna: Antenna
    allowed_dbm: Array  # (BAND,): before the cap
    eirp_dbm: Array  # (BAND,): capped and rounded down; NaN where the channel is not available
    cap_dbm: float
    is_rural: bool
    city: str  # the city that the device may be in, or ""
    gate: str  # why the antenna is too high for any channel, or ""
    found: list[_Found]
    border_km: float

    def limits_on(self, channel: int) -> Iterator[tuple[Transmitter | Zone, float]]:
        """Each nearby station and site, with the power that it allows on a channel."""
        for source, rows, allowed in self.found:
            for index, dbm in zip(rows.index, allowed[:, channel - BAND[0]].tolist(), strict=True):
                yield source.listed[index], dbm


class Engine:
    """Answers any number of questions for one set of rules, stations, sites and terrain."""

    def __init__(
        self,
        propagation: Propagation,
        terrain: Terrain,
        around: Surroundings,
        stations: Sequence[Transmitter],
        zones: Sequence[Zone] = (),
        contours: Sequence[Contour] | None = None,
    ) -> None:
        """`contours` may be given if they are already known, one for each station."""
        self.propagation = propagation
        self.rules = propagation.rules
        self.terrain = terrain
        self.around = around
        if contours is None:
            contours = [contour(each, propagation, terrain, around) for each in stations]
        self.stations = Stations(stations, contours, propagation)
        self.zones = Zones(zones, self.rules)
        self.cities = [each for each in around.towns if each.population >= self.rules.city_population]
        self._city_ups = geodesy.frames(
            [each.latitude for each in self.cities], [each.longitude for each in self.cities]
        )[0]
        self._city_km = np.array([each.radius_km for each in self.cities])
        self._border_dbuv_m = self.rules.border_dbm + DBM_TO_DBUV_M
        # Where the field from 0 dBm is under this, even full power harms no station or site.
        least_tolerated = np.append(self.stations.tolerated, self.zones.tolerated).min(initial=np.inf)
        self._harmless_dbuv_m = least_tolerated - limits.RURAL_EIRP_DBM

    def antenna(self, question: Question) -> Antenna:
        """The device's antenna on its terrain. Raises `MissingTerrain` if there is none for the place."""
        return Antenna(question, self.propagation, self.terrain, self.around)

    def reach_km(self, height_m: float) -> float:
        """The distance beyond which no station or site can limit a device of this effective height."""
        return self.propagation.interfering.reach_km(height_m, self._harmless_dbuv_m, over_sea=True)

    @cached_property
    def start_days(self) -> frozenset[date]:
        """The days on which a station or a site begins to be protected."""
        ordinals = np.append(self.stations.first_day, self.zones.first_day)
        return frozenset(date.fromordinal(int(each)) for each in ordinals)

    def may_reach(self, latitudes: Sequence[float], longitudes: Sequence[float]) -> Array:
        """For each place, whether any station or site is near enough to matter, even from a mountain."""
        ups = geodesy.frames(latitudes, longitudes)[0]  # (places, 3)
        centres = np.vstack([self.stations.frames[0], self.zones.centres])  # (stations + sites, 3)
        reaches = np.append(self.stations.outer_km, self.zones.outer_km) + self.reach_km(HIGHEST_M)
        near = np.zeros(len(latitudes), bool)
        for centre, km in zip(centres, reaches, strict=True):
            near |= geodesy.km_apart(ups, centre) <= km
        return near

    def field_at(self, question: Question, latitude: float, longitude: float) -> tuple[float, Array]:
        """How far a place is from a device, and the field there from 0 dBm on each channel."""
        antenna = self.antenna(question)
        there = geodesy.frames([latitude], [longitude])[0]  # (1, 3)
        km = geodesy.km_apart(there, antenna.frame[0])
        height, sea = antenna.towards(antenna.sector(there), km, 0)
        return float(km[0]), antenna.field(BAND[:, None], km, height, sea)[:, 0]

    def calculate(self, question: Question, *, exhaustive: bool = False) -> Calculation:
        """The limit on every channel. `exhaustive` takes no short cuts, and is there to check them."""
        antenna = self.antenna(question)
        found = list(self._constraints(question, antenna, exhaustive))
        allowed, border_km = self._at_the_border(antenna, exhaustive)
        for _, _, by_row in found:
            allowed = np.minimum(allowed, by_row.min(axis=0, initial=np.inf))
        if gate := _gate(question, antenna):
            allowed = np.full(len(BAND), -np.inf)

        # Guidelines 14(DD): a rural place is outside any city, and has more than half of the channels free.
        city = self._city(antenna)
        free_channels = int(np.count_nonzero(allowed >= limits.SUBURBAN_EIRP_DBM))
        is_rural = not city and free_channels >= limits.RURAL_CHANNELS

        cap = self._cap_dbm(iot=question.iot, rural=is_rural)
        # Round down to 0.1 dB. The 1e-9 keeps a floating-point error from costing a whole step.
        eirp = np.floor(np.minimum(allowed, cap) * 10 + 1e-9) / 10
        eirp[eirp < self.rules.least_dbm] = np.nan
        return Calculation(antenna, allowed, eirp, cap, is_rural, city, gate, found, border_km)

    def answer(self, question: Question) -> Answer:
        """The limit on every channel, with its cause."""
        result = self.calculate(question)
        return Answer(
            question,
            eirp_dbm=tuple(None if np.isnan(each) else each for each in result.eirp_dbm.tolist()),
            causes=tuple(self._causes(question, result)),
            cap_dbm=result.cap_dbm,
            is_rural=result.is_rural,
            city=result.city,
            haat_m=round(result.antenna.haat_m),
            terrain=result.antenna.survey.coarsest,
        )

    def _city(self, antenna: Antenna) -> str:
        within = geodesy.km_apart(self._city_ups, antenna.frame[0]) <= self._city_km + antenna.uncertainty_km
        return self.cities[int(within.argmax())].name if within.any() else ""

    def _cap_dbm(self, *, iot: bool, rural: bool) -> float:
        """The cap in the rules, which may lower that of Guidelines 6(A)(i) or 6(B)(i) but not raise it."""
        if iot:
            cap = self.rules.iot_dbm
        elif rural:
            cap = max(self.rules.rural_dbm, self.rules.suburban_dbm)
        else:
            cap = self.rules.suburban_dbm
        return min(cap, limits.max_eirp_dbm(iot=iot, rural=rural))

    def _constraints(self, question: Question, antenna: Antenna, exhaustive: bool) -> Iterator[_Found]:
        """The limits from the stations, then those from the sites. Either is left out if it has none."""
        reach_km = antenna.reach_km(self._harmless_dbuv_m)
        site_reach_km = reach_km + 1000 if exhaustive else reach_km
        sources: list[tuple[Stations | Zones, Constraints | None]] = [
            (self.stations, self.stations.constraints(question, antenna, reach_km, exhaustive=exhaustive)),
            (self.zones, self.zones.constraints(question, antenna, site_reach_km)),
        ]
        ratios = protection_ratios(self.rules, question.emission_class)  # (2, UHF, BAND)
        for source, rows in sources:
            if rows is None or not len(rows.index):
                continue
            allowed = rows.headroom_db[:, None] - ratios[rows.analogue, rows.channel - UHF[0]]  # (rows, BAND)
            same_channel = rows.channel[:, None] == BAND
            allowed[rows.inside[:, None] & same_channel] = -np.inf  # barred at any power
            yield source, rows, allowed

    def _at_the_border(self, antenna: Antenna, exhaustive: bool) -> tuple[Array, float]:
        """(BAND,): the power that keeps foreign land under the noise floor, and how far away that land is.

        Guidelines 13(b) gives no figure for the floor, so `Rules.border_dbm` is this project's judgement.
        """
        ups = self.around.foreign_ups  # (points, 3)
        if not exhaustive:
            reach_km = antenna.reach_km(self._border_dbuv_m[0] - limits.RURAL_EIRP_DBM)
            reach_angle = min((reach_km + BORDER_STEP_KM) / geodesy.EARTH_KM, np.pi)
            ups = ups[ups @ antenna.frame[0] >= np.cos(reach_angle)]
        if not len(ups):
            return np.full(len(BAND), np.inf), np.inf

        km = geodesy.km_apart(ups, antenna.frame[0])
        sector = antenna.sector(ups)
        if not exhaustive:
            sector, km = _nearest_in_each_sector(sector, km)
        height, sea = antenna.towards(sector, km, 0)
        # (BAND, points). Between two of its points, the border may be up to half a step nearer.
        field = antenna.field(BAND[:, None], km - BORDER_STEP_KM / 2, height, sea)
        return self._border_dbuv_m - field.max(axis=1), float(km.min())

    def _causes(self, question: Question, result: Calculation) -> Iterator[Cause]:
        """What limits each channel of the band, in order."""
        ratios = protection_ratios(self.rules, question.emission_class)
        # For the stations and for the sites, (BAND,) each: which row allows least, and what it allows.
        strictest = [
            (source, rows, by_row.argmin(axis=0), by_row.min(axis=0)) for source, rows, by_row in result.found
        ]
        for column, allowed in enumerate(result.allowed_dbm.tolist()):
            binding = [
                (source, rows, row[column])
                for source, rows, row, least in strictest
                if least[column] == allowed
            ]
            if result.gate:
                yield Cause("height", result.gate)
            elif allowed >= result.cap_dbm:
                yield Cause("cap")
            elif binding:
                yield self._cause_of_row(question, *binding[0], allowed, ratios[:, :, column])
            else:
                yield Cause(
                    "border", km=result.border_km, allowed_dbm=allowed, protected=self.rules.border_dbm
                )

    def _cause_of_row(
        self,
        question: Question,
        source: Stations | Zones,
        rows: Constraints,
        row: int,
        allowed_dbm: float,
        ratios: Array,
    ) -> Cause:
        """The station or site that limits a channel. `ratios` is (2, UHF), for a device on that channel."""
        index = rows.index[row]
        channel = int(rows.channel[row])
        listed = source.listed[index]
        is_station = source is self.stations
        starts_later = listed.first_day > question.first_day > date.min
        return Cause(
            "station" if is_station else "site",
            listed.name,
            channel=channel,
            km=float(rows.km[row]),
            is_inside=bool(rows.inside[row]),
            allowed_dbm=allowed_dbm,
            protected=float(rows.wanted_dbuv_m[row]),
            ratio_db=float(ratios[rows.analogue[row], channel - UHF[0]]),
            starts_on=listed.first_day if starts_later else None,
            is_height_assumed=is_station and self.stations.contours[index].is_height_assumed,
        )


def _nearest_in_each_sector(sector: Array, km: Array) -> tuple[Array, Array]:
    """The sectors that have any point, and the least distance in each."""
    nearest_km = np.full(SECTORS, np.inf)
    np.minimum.at(nearest_km, sector, km)
    occupied = np.flatnonzero(nearest_km < np.inf)
    return occupied, nearest_km[occupied]


def _gate(question: Question, antenna: Antenna) -> str:
    """Why the antenna is too high to be given any channel (Guidelines 9(D)(v)), or "" if it is not."""
    if question.height_m > limits.MAX_HEIGHT_M:
        return f"The antenna is {question.height_m:g} m high. Section 5 allows {limits.MAX_HEIGHT_M} m."
    if antenna.haat_m > limits.MAX_HAAT_M:
        haat = f"{np.ceil(antenna.haat_m):,.0f} m above average terrain"
        return f"The antenna is {haat}. Section 5 allows {limits.MAX_HAAT_M} m."
    return ""
