"""Which uses of a channel a change to the stations or the protected sites forbids."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Generic, TypeVar

from portal.tables.importing import Values
from registry.availability.planner import Basis, planner_for
from registry.catalogue import SITES, STATIONS
from registry.registers.changes import Difference
from registry.registers.models import Version
from registry.registers.register import Register
from registry.spectrum import limits
from registry.spectrum.engine import Engine
from registry.spectrum.protected import Transmitter, Zone
from registry.spectrum.question import Question
from registry.spectrum.terrain import MissingTerrain

T = TypeVar("T")
NOT_RURAL = "the lower limit outside rural areas, now that fewer channels are free here"


@dataclass(frozen=True)
class Use(Generic[T]):
    question: Question
    channel: int
    eirp_dbm: float
    of: T


class Impact:
    """Finds the uses of channels that one change to a register forbids.

    Only what the change makes worse counts: a use already beyond a limit was allowed knowingly.
    """

    def __init__(self, register: Register, difference: Difference, applied_as: Version | None = None) -> None:
        earlier = {register.name: applied_as.number - 1} if applied_as else {}
        self.register = register
        self.before = planner_for(Basis.recorded(Basis.current().numbers | earlier))
        self.old = [*difference.removed, *(old for old, _ in difference.changed)]
        self.new = [*difference.added, *(new for _, new in difference.changed)]

    def _engine(self, entries: Iterable[Values], others: Iterable[Values] = ()) -> Engine:
        return self.before.engine_for(
            *((entries, others) if self.register is STATIONS else (others, entries))
        )

    @cached_property
    def _after(self) -> Engine:
        gone = {self.register.key(each) for each in self.old}
        kept = (each for each in self.before.entries(self.register) if self.register.key(each) not in gone)
        return self._engine(
            [*kept, *self.new], self.before.entries(SITES if self.register is STATIONS else STATIONS)
        )

    def on(self, uses: Iterable[Use[T]]) -> Iterator[tuple[Use[T], str, date]]:
        """Each use that must stop, with what it must make way for, and from when."""
        by_question: dict[Question, list[Use[T]]] = defaultdict(list)
        for use in uses if self.new else ():
            by_question[use.question].append(use)
        if not by_question:
            return
        old = self._engine(self.old)
        new = self._engine(self.new)
        near = new.may_reach(
            [each.latitude for each in by_question], [each.longitude for each in by_question]
        )
        for (question, own), is_near in zip(by_question.items(), near, strict=True):
            with suppress(MissingTerrain):
                yield from self._at(question, own, old, new) if is_near else ()

    def _at(
        self, question: Question, uses: list[Use[T]], old: Engine, new: Engine
    ) -> Iterator[tuple[Use[T], str, date]]:
        was = old.calculate(question)
        will_be = new.calculate(question)
        for use in uses:
            before_dbm = min((dbm for _, dbm in was.limits_on(use.channel)), default=float("inf"))
            harmed: list[Transmitter | Zone] = [
                each
                for each, dbm in will_be.limits_on(use.channel)
                if limits.exceeds(min(use.eirp_dbm, before_dbm), dbm)
            ]
            if harmed:
                first = min(harmed, key=lambda each: each.first_day)
                kind = "TV station" if isinstance(first, Transmitter) else "protected site"
                yield use, f"the {kind} {first.name}", first.first_day
            elif limits.exceeds(use.eirp_dbm, limits.SUBURBAN_EIRP_DBM):
                yield from ((use, NOT_RURAL, day) for day in self._not_rural_from(question, new))

    def _not_rural_from(self, question: Question, new: Engine) -> Iterator[date]:
        if self._after.calculate(question).is_rural or not self.before.engine.calculate(question).is_rural:
            return
        starts = {max(each, question.first_day) for each in new.start_days}
        days = (
            day
            for day in sorted(starts)
            if not self._after.calculate(replace(question, last_day=day)).is_rural
        )
        yield min(next(days, question.last_day), question.last_day)
