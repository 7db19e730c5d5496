"""Repeating a grant's calculation from the versions of the data that it recorded."""

from dataclasses import dataclass

from applications.models import Calculation, Grant
from registry.availability.planner import Basis, NoAnswer, Planner, planner_for
from registry.spectrum.answer import Answer
from registry.spectrum.question import Question


@dataclass(frozen=True)
class Recomputed:
    stored: Calculation
    answer: Answer | None
    granted: list[int]

    @property
    def agrees(self) -> bool:
        return self.stored.limits_dbm == (self.answer and list(self.answer.eirp_dbm))


def planner_of(grant: Grant) -> Planner:
    return planner_for(Basis.recorded(grant.versions))


def recompute(grant: Grant, stored: Calculation) -> Recomputed:
    try:
        answer = planner_of(grant).ask(Question.from_dict(stored.question))
    except NoAnswer:
        answer = None
    return Recomputed(stored, answer, sorted(stored.device.allocations.values_list("channel", flat=True)))
