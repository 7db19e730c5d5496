"""Calculating the channels available to each device of a request, and proposing which to grant."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from math import floor

import numpy as np
from django.contrib.gis.geos import MultiPoint, Point
from django.utils import timezone

from applications import formatting as words
from applications.casework import authorisations
from applications.grants.terms import Terms
from applications.models import AdvanceNotice, Allocation, Application, Policy
from applications.particulars import Device
from registry.availability import planner as planners
from registry.availability.planner import NoAnswer, Planner
from registry.availability.protections import digest
from registry.geography.borders import KM_PER_DEGREE
from registry.spectrum import geodesy, limits
from registry.spectrum.answer import Answer
from registry.spectrum.engine import BAND
from registry.spectrum.question import Question
from registry.spectrum.selection import choose

NEARBY_KM = 15  # about the reach of a link
CHARTS_SHOWN = 6


@dataclass(frozen=True)
class Calculated:
    question: Question
    answer: Answer | None
    why_none: str = ""


@dataclass(frozen=True)
class Proposal:
    number: int
    device: Device
    calculated: Calculated
    terms: Terms
    crowded: frozenset[int]  # granted to others nearby

    @property
    def falls_short(self) -> bool:
        too_few = len(self.terms.channels) < (self.device.channels or 0)
        return too_few or (self.device.eirp_dbm or 0) - self.terms.eirp_dbm >= 0.1


@dataclass(frozen=True)
class Outlook:
    proposals: list[Proposal]
    planner: Planner
    left_out: int = 0

    @property
    def is_calculated(self) -> bool:
        return bool(self.proposals) and all(each.calculated.answer for each in self.proposals)

    @property
    def why_not(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (each.calculated.why_none for each in self.proposals))))

    @property
    def notes(self) -> list[str]:
        answers = filter(None, (each.calculated.answer for each in self.proposals))
        return list(dict.fromkeys(note for answer in answers for note in answer.notes))

    @property
    def mark(self) -> str:
        """A digest of the proposed terms. The page sends it back, so only what was seen is accepted."""
        return digest([each.terms for each in self.proposals])

    @property
    def remarks(self) -> str:
        if not (short := [each.number for each in self.proposals if each.falls_short]):
            return ""
        return (
            f"{words.numbered('Device', short)}: the protection of television and the limits of the "
            "Guidelines leave fewer channels, or less power, than was asked for."
        )


def usual_end() -> date:
    return timezone.localdate() + timedelta(days=Policy.current().validity_days)


def calculate(planner: Planner, devices: Sequence[Device], last_days: Iterable[date]) -> list[Calculated]:
    """Calculate each device's channel limits, from today to its last day.

    What a device does not state is assumed as its grant will assume it: the fixed type, the usual antenna
    height, and the emission class of its approval or else class 5.
    """
    approvals = authorisations.approvals_of(devices)
    assumed_m = Policy.current().assumed_height_m
    found = []
    today = timezone.localdate()
    for device, last_day in zip(devices, last_days, strict=True):
        usual_m = limits.IOT_HEIGHT_M if device.is_iot else assumed_m
        question = Question(
            device.latitude or 0,
            device.longitude or 0,
            height_m=usual_m if device.height_m is None else device.height_m,
            iot=device.is_iot,
            emission_class=approvals[device].emission_class,
            gain_dbi=device.gain_dbi,
            first_day=today,
            last_day=last_day,
        )
        try:
            found.append(Calculated(question, planner.ask(question)))
        except NoAnswer as cause:
            found.append(Calculated(question, None, str(cause)))
    return found


def outlook(
    devices: Sequence[Device], related: Application | None = None, *, most: int | None = CHARTS_SHOWN
) -> Outlook:
    """Propose channels and power for the first `most` devices that have coordinates.

    `related` is the case itself, or the grant being renewed, whose channels are kept where they can be.
    """
    planner = planners.current()
    last_day = usual_end()
    placed = [(number, each) for number, each in enumerate(devices, 1) if each.is_placed]
    chosen = [each for _, each in placed[:most]]
    results = calculate(planner, chosen, [last_day] * len(chosen))
    own = {related.pk, related.replaces_id} if related else set()
    neighbours = Neighbours([each.question for each in results], own)
    withdrawn = _withdrawn(last_day)
    network = Network(results)
    proposals: list[Proposal] = []
    for index, ((number, device), calculated) in enumerate(zip(placed, results, strict=False)):
        crowded, kept = neighbours.at(calculated.question)
        terms = Terms()
        if answer := calculated.answer:
            asked_dbm = limits.SUBURBAN_EIRP_DBM if device.eirp_dbm is None else device.eirp_dbm
            channels, eirp_dbm = choose(
                answer,
                device.channels or 1,
                floor(asked_dbm * 10 + 1e-6) / 10,
                barred=withdrawn[""] | withdrawn[device.state or ""],
                crowded=crowded,
                kept=kept or network.shared_with(index, proposals),
            )
            terms = Terms(channels, eirp_dbm, last_day, answer.is_rural) if channels else terms
        proposals.append(Proposal(number, device, calculated, terms, crowded))
    return Outlook(proposals, planner, len(placed) - len(proposals))


def _withdrawn(last_day: date) -> dict[str, set[int]]:
    """The channels that advance notices take away in each State, and under "" in all."""
    found: dict[str, set[int]] = defaultdict(set)
    for notice in AdvanceNotice.objects.by_hand().filter(effective_on__lte=last_day):
        for state in notice.states or [""]:
            found[state].update(notice.channels)
    return found


class Network:
    """Steers nearby devices of one request to the same channels, since they are probably ends of one link."""

    def __init__(self, results: Sequence[Calculated]) -> None:
        places = np.array([(each.question.latitude, each.question.longitude) for each in results])
        self.ups = geodesy.frames(*places.reshape(-1, 2).T)[0]
        self.free = np.array([np.isin(BAND, each.answer.free if each.answer else ()) for each in results])

    def shared_with(self, index: int, earlier: Sequence[Proposal]) -> Collection[int]:
        """The channels to prefer: those of the first device nearby, else those free at all nearby devices."""
        near = np.flatnonzero(geodesy.km_apart(self.ups, self.ups[index]) <= NEARBY_KM)
        given = earlier[near[0]].terms.channels if near[0] < index else ()
        return given or BAND[self.free[near].all(axis=0)].tolist()


class Neighbours:
    """The channels granted around some places, read in one query."""

    def __init__(self, places: Sequence[Question], own_cases: set[int | None]) -> None:
        points = MultiPoint([Point(each.longitude, each.latitude) for each in places], srid=4326)
        near = Allocation.objects.running().filter(
            device__location__dwithin=(points, 1.1 * NEARBY_KM / KM_PER_DEGREE)
        )
        rows = near.values_list("device__latitude", "device__longitude", "channel", "grant__application")
        latitude, longitude, self.channel, case = np.array(list(rows) if places else []).reshape(-1, 4).T
        self.ups = geodesy.frames(latitude, longitude)[0]
        self.is_own = np.isin(case, [each for each in own_cases if each])

    def at(self, place: Question) -> tuple[frozenset[int], frozenset[int]]:
        """The channels held near this place by others, and those held by the applicant's earlier grant."""
        near = geodesy.km_apart(self.ups, geodesy.frames(place.latitude, place.longitude)[0]) <= NEARBY_KM
        others, own = (frozenset(map(int, self.channel[near & each])) for each in (~self.is_own, self.is_own))
        return others, own
