"""What a device may use from today, and until when (8(F)).

A device that is answered on one day may run until 23:59 two days later (reading 20).
"""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from math import isnan
from typing import Any, Self

import numpy as np
from django.utils import timezone

from registry.availability.planner import Planner
from registry.spectrum import limits
from registry.spectrum.answer import Answer
from registry.spectrum.question import Question

DAY = timedelta(days=1)
DAYS_AHEAD = 2  # the day on which it fails to make contact, and the day after
NOTHING = (None,) * len(limits.CHANNELS)


@dataclass(frozen=True)
class Permit:
    question: Question
    basis: str
    limits_dbm: tuple[float | None, ...]
    last_day: date
    is_rural: bool = False
    why_none: str = ""

    @property
    def ends_at(self) -> datetime:
        return datetime.combine(self.last_day, time(23, 59), timezone.get_default_timezone())

    def withheld(self, why: str) -> Self:
        """A copy with no channels, for this reason. Its `basis` is blank, so it is never reused."""
        return replace(self, basis="", limits_dbm=NOTHING, why_none=why)

    def for_an_iot_client(self, most_dbm: float) -> Self:
        """A copy for an IoT client: its master's channels (8(D)(ii)(b)), capped at `most_dbm` (6(B))."""
        capped = tuple(None if each is None else min(each, most_dbm) for each in self.limits_dbm)
        return replace(self, question=replace(self.question, iot=True, gain_dbi=None), limits_dbm=capped)

    def as_answer(self) -> Answer:
        cap_dbm = limits.max_eirp_dbm(iot=self.question.iot, rural=self.is_rural)
        return Answer(self.question, self.limits_dbm, (), cap_dbm)

    def as_dict(self) -> dict[str, Any]:
        return vars(self) | {"question": self.question.as_dict(), "last_day": str(self.last_day)}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        parsed: dict[str, Any] = {
            "question": Question.from_dict(stored["question"]),
            "limits_dbm": tuple(stored["limits_dbm"]),
            "last_day": date.fromisoformat(stored["last_day"]),
        }
        return cls(**stored | parsed)


def calculate(planner: Planner, question: Question) -> Permit:
    """The permit for a question about today alone.

    It lasts `DAYS_AHEAD` more days, or ends sooner if a limit would fall. Raises `MissingTerrain`.
    """
    engine = planner.engine
    today = question.first_day
    result = engine.calculate(question)
    last_day = today + DAYS_AHEAD * DAY
    for day in (today + n * DAY for n in range(DAYS_AHEAD, 0, -1)):
        if day in engine.start_days:
            later = engine.calculate(replace(question, last_day=day))
            last_day = (
                last_day if np.array_equal(later.eirp_dbm, result.eirp_dbm, equal_nan=True) else day - DAY
            )
    allowed = tuple(None if isnan(each) else each for each in result.eirp_dbm.tolist())
    why_none = result.gate or ("No channel is free at this place." if allowed == NOTHING else "")
    return Permit(question, planner.basis.mark, allowed, last_day, result.is_rural, why_none)
