"""Runs the channel calculation on fixed versions of the stations, sites, rules and map data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from django.contrib.gis.geos import Point
from django.db.models import Max, Q

from portal.errors import Refused
from portal.tables.importing import Values
from registry.availability import boundary_files, datasets, protections, terrain_files
from registry.availability.models import Dataset
from registry.catalogue import SITES, STATIONS
from registry.geography import borders, builtin_map
from registry.registers.models import Version
from registry.registers.register import Register
from registry.spectrum import geodesy, p1546
from registry.spectrum.answer import Answer
from registry.spectrum.contours import Contour
from registry.spectrum.engine import Engine
from registry.spectrum.geodesy import Array
from registry.spectrum.propagation import Propagation
from registry.spectrum.protected import Surroundings
from registry.spectrum.question import Question
from registry.spectrum.rules import MODELS
from registry.spectrum.terrain import COARSE_M, Flat, MissingTerrain, Terrain

PARTS = ("stations", "sites", "rules", "terrain", "boundaries", "curves")
OFFSHORE_KM = 20  # lagoons and creeks fall outside the outline
ANSWERS_KEPT = 5000  # the largest request, which is calculated again at each step of its decision
REGION_KM = 500  # further off, a place is no slip: someone is studying another country's network


class NoAnswer(Refused):
    """The calculation could not be made. That is different from an answer with no free channels."""


@dataclass(frozen=True)
class Part:
    """The version of one input. The row's id is kept too, since a rolled-back number can be used again."""

    number: int = 0
    id: int = 0


@dataclass(frozen=True)
class Basis:
    """The version of each input to the calculation."""

    stations: Part = field(default_factory=Part)
    sites: Part = field(default_factory=Part)
    rules: Part = field(default_factory=Part)
    terrain: Part = field(default_factory=Part)
    boundaries: Part = field(default_factory=Part)
    curves: Part = field(default_factory=Part)

    @classmethod
    def current(cls) -> Self:
        return cls._latest(Q(register__in=PARTS))

    @classmethod
    def recorded(cls, numbers: Mapping[str, int]) -> Self:
        return cls._latest(
            Q(*(Q(register=name, number=numbers.get(name, 0)) for name in PARTS), _connector=Q.OR)
        )

    @classmethod
    def _latest(cls, which: Q) -> Self:
        rows = Version.objects.filter(which).values_list("register").annotate(Max("number"), Max("pk"))
        return cls(**{name: Part(number, pk) for name, number, pk in rows})

    @property
    def numbers(self) -> dict[str, int]:
        return {name: getattr(self, name).number for name in PARTS}

    @property
    def mark(self) -> str:
        return "-".join(str(getattr(self, name).id) for name in PARTS)


def curves_in(number: int | None = None) -> Array | None:
    stored = datasets.in_version(Dataset.Kind.CURVES, number).values_list("content", flat=True).first()
    return None if stored is None else np.frombuffer(bytes(stored), "<f8").reshape(p1546.SHAPE)


@lru_cache(maxsize=2)
def _propagation(rules: Part, curves: Part) -> Propagation:
    return Propagation(datasets.rules(rules.number), curves_in(curves.number))


@lru_cache(maxsize=2)
def _terrain(part: Part) -> Terrain:
    return terrain_files.terrain(part.number)


@lru_cache(maxsize=2)
def _geography(part: Part) -> tuple[borders.Map, Surroundings]:
    found, foreign = boundary_files.geography(part.number)
    return found, Surroundings(foreign, builtin_map.towns(), builtin_map.grid("sea"))


class Planner:
    """Answers questions about channels for one `Basis`. Each input is loaded when it is first needed."""

    def __init__(self, basis: Basis, *, flat: bool = False) -> None:
        self.basis = basis
        self.flat = flat
        self.ask = lru_cache(ANSWERS_KEPT)(self._ask)

    @property
    def map(self) -> borders.Map:
        return _geography(self.basis.boundaries)[0]

    @property
    def propagation(self) -> Propagation:
        return _propagation(self.basis.rules, self.basis.curves)

    @property
    def terrain(self) -> Terrain:
        return Flat() if self.flat else _terrain(self.basis.terrain)

    @property
    def model(self) -> str:
        return MODELS[self.propagation.rules.model]

    def entries(self, register: Register) -> Iterable[Values]:
        number = getattr(self.basis, register.name).number
        return register.entries(number).values("pk", *(each.name for each in register.columns)).iterator()

    @property
    def sources(self) -> str:
        """The model and the versions of the data behind an answer, in words."""
        numbers = self.basis.numbers
        named = [
            f"{name} version {numbers[name]}" for name in ("stations", "sites", "rules") if numbers[name]
        ]
        if not numbers["rules"]:
            named.append("the default rules")
        named += [
            f"{name} version {numbers[name]}" if numbers[name] else f"the built-in {name}"
            for name in ("terrain", "boundaries")
        ]
        return f"{self.model}, on {', '.join(named[:-1])} and {named[-1]}"

    @cached_property
    def has_stations(self) -> bool:
        return STATIONS.entries(self.basis.stations.number).exists()

    @cached_property
    def engine(self) -> Engine:
        return self.engine_for(self.entries(STATIONS), self.entries(SITES))

    def engine_for(self, stations: Iterable[Values] = (), sites: Iterable[Values] = ()) -> Engine:
        """An engine with the same rules and terrain, which protects only the given stations and sites."""
        listed = protections.transmitters(stations)
        contours = protections.contours(listed, *self._setting)
        return Engine(*self._setting, listed, protections.zones(sites), contours)

    def contours_of(self, stations: Iterable[Values]) -> list[Contour]:
        """The protected contours of those stations that are in the UHF band, in the same order."""
        return protections.contours(protections.transmitters(stations), *self._setting)

    @property
    def _setting(self) -> tuple[Propagation, Terrain, Surroundings]:
        return self.propagation, self.terrain, _geography(self.basis.boundaries)[1]

    def _ask(self, question: Question, *, anywhere: bool = False) -> Answer:
        """The channels at a place, with notes; `ask` is the cached form.

        A place abroad gets none, except that with `anywhere` one far from Nigeria is calculated as a study.
        """
        if not self.has_stations:
            raise NoAnswer("NBC has loaded no list of TV stations, so no channel can be calculated.")
        km = self.map.outline.distance_km(Point(question.longitude, question.latitude))
        is_study = anywhere and km > REGION_KM
        if km and not is_study and (where := self.abroad(question.latitude, question.longitude)):
            return Answer.nothing(question, f"This place is {where}, by the map ({self.map.source}).")
        try:
            answer = self.engine.answer(question)
        except MissingTerrain as cause:
            raise NoAnswer(f"{cause} It is not in Nigeria." if is_study else str(cause)) from None
        return answer.noting(*self._notes(answer, is_study))

    def abroad(self, *place: float) -> str:
        """Words such as "in Niger" for a place abroad, or "" if it is in Nigeria or just off its coast."""
        if not (km := self.map.outline.distance_km(Point(*place[::-1]))):
            return ""
        to_foreign_km = geodesy.km_apart(
            _geography(self.basis.boundaries)[1].foreign_ups, geodesy.frames(*place)[0]
        ).min()
        country = self.map.locate(*place).country
        if km <= OFFSHORE_KM and country in (None, "Nigeria") and to_foreign_km > km + 1:
            return ""
        return f"in {country}" if country not in (None, "Nigeria") else "not in Nigeria"

    def _notes(self, answer: Answer, is_study: bool) -> Iterable[str]:
        if is_study:
            yield "This place is far from Nigeria. The result is a study that ignores the borders there."
        if self.flat:
            yield "The ground is taken as flat, as asked."
        if answer.terrain and answer.terrain.resolution_m > COARSE_M:
            yield f"The terrain is coarse ({answer.terrain.name}). On a hill, the true limits may be lower."
        if any(each.kind == "border" for each in answer.causes):
            source = self.map.source
            km = self.map.border_accuracy_km
            if km is None:
                yield f"The border may be coarse: nobody has said how accurate {source} is."
            elif km > boundary_files.OFFICIAL_ACCURACY_KM:
                yield f"The border is coarse ({source}), and may be {km:g} km off."
        for name in dict.fromkeys(each.name for each in answer.causes if each.is_height_assumed):
            yield f"The height of {name} had to be assumed."


@lru_cache(maxsize=3)
def planner_for(basis: Basis) -> Planner:
    return Planner(basis)


def current() -> Planner:
    """The planner for the latest data. The versions are read on every call, so it is never stale."""
    return planner_for(Basis.current())
