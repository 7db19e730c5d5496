"""An answer to a clarification, as a proposed change to the request."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from applications.particulars import DEVICE_FIELDS, LABELS, Device, Particulars, Problem
from applications.reading.checks import particulars_of
from applications.reading.devices import Settled, settle_devices
from applications.reading.documents import Bundle
from applications.reading.grouping import Group, lay_out
from applications.reading.passages import lines_of
from applications.reading.quoting import Notices, pieces
from applications.reading.reconciling import agree, settle
from applications.reading.requests import attached_voice
from applications.reading.results import Source
from applications.reading.statements import (
    POSITION,
    Heading,
    Rank,
    Reach,
    Statement,
    Stream,
    Topic,
    has_position,
)
from applications.reading.turns import Question, points_in, turns
from portal.text import quoted

_BY_NAME = (Topic.DEVICE, Topic.MENTION)


def answer_form(missing: Sequence[tuple[int | None, str]]) -> str:
    """A blank line to fill in for each missing value. Each names its device, so it can be quoted alone."""
    lines = [
        f"Device {number} - {LABELS[name]}:" if number else f"{LABELS[name]}:" for number, name in missing
    ]
    return "\n".join(lines)


def merged(
    bundle: Bundle, current: Particulars, notices: Sequence[str]
) -> tuple[Particulars, tuple[Source, ...]]:
    change = _Change(current)
    known = Notices(notices)
    points = points_in(notices, current.problems)
    for index, document in enumerate(bundle.documents):
        if index in bundle.letters:
            for turn in turns(pieces(lines_of(document.text, index), known), points):
                change.answer(turn.question, turn.stream(bundle.deadline))
        elif voice := attached_voice(bundle, index):
            change.add(voice.stream)
    return change.result()


class _Change:
    """Collects what an answer says, by device number and field, and applies it to the current particulars."""

    def __init__(self, current: Particulars) -> None:
        self.current = current
        self.devices = list(current.devices)
        self.said: dict[tuple[int | None, str], list[Statement]] = defaultdict(list)
        self.problems: list[Problem] = []
        self.places: dict[tuple[float, ...], list[int]] = defaultdict(list)
        for number, each in enumerate(current.devices, 1):
            if each.latitude is not None and each.longitude is not None:
                self.places[round(each.latitude, 3), round(each.longitude, 3)].append(number)

    def answer(self, question: Question, stream: Stream) -> None:
        """Add what was written in reply to one question.

        It applies to the devices that the question named, unless it is plainly about something else.
        """
        asked = question.fields
        stated = [
            each.field for each in stream if isinstance(each, Statement) and each.field in DEVICE_FIELDS
        ]
        off_the_point = question.is_point and asked and not asked.intersection(stated)
        own_headings = any(isinstance(each, Heading) and each.key for each in stream)
        # One value can answer a point about several devices. A position or a list of values cannot.
        for_several = not own_headings and len(stated) == len(set(stated)) and POSITION[0] not in stated
        if not question.devices or off_the_point or (len(question.devices) > 1 and not for_several):
            self.add(stream)
            return
        for device in question.devices:
            self.add([Heading(Topic.DEVICE, device), *stream])

    def add(self, stream: Stream) -> None:
        layout = lay_out(stream)
        for each in layout.applicant:
            # A signature fills a gap, but corrects nothing.
            if each.rank > Rank.STATIONERY or getattr(self.current.applicant, each.field) is None:
                self.said[None, each.field].append(each)
        if not self.current.devices:
            for settled in settle_devices(layout):
                self.devices.append(Device())
                self._tell(len(self.devices), list(settled.values()))
            return
        whole_list = len(layout.devices) == len(self.current.devices)
        for order, group in enumerate(layout.devices, 1):
            self._add_group(group, order if whole_list else None)
        for shared in layout.shared:
            self._add_loose(shared.statement)

    def _add_group(self, group: Group, order: int | None) -> None:
        # A table's rows may be numbered afresh, so there the position says more than the number.
        by_key = _number(group.key)
        by_place = self._number_at(group)
        number = (by_key or by_place or order) if group.topic in _BY_NAME else (by_place or order)
        if number == len(self.devices) + 1 and has_position(group.statements):
            self.devices.append(Device())
        if number and number > len(self.devices):
            self.problems.append(Problem("devices", f"The answer names device {number}, but there is none."))
            return
        for each in group.statements:
            if number and each.reach is not Reach.ALL:
                self._tell(number, [each])
            else:
                self._add_loose(each)

    def _number_at(self, group: Group) -> int | None:
        stated = {
            each.field: round(each.value, 3) for each in group.statements if isinstance(each.value, float)
        }
        numbers = self.places.get(tuple(stated.get(axis, 0) for axis in POSITION), [])
        return numbers[0] if len(numbers) == 1 else None

    def _add_loose(self, statement: Statement) -> None:
        """Apply a value that names no device.

        It goes to the only device, to all if it says so, or to the one that lacks it.
        """
        name = statement.field
        if name not in DEVICE_FIELDS:
            return
        numbers = range(1, len(self.devices) + 1)
        lacking = [number for number in numbers if getattr(self.devices[number - 1], name) is None]
        if len(numbers) == 1 or (statement.reach is Reach.ALL and name not in POSITION):
            for number in numbers:
                self._tell(number, [statement])
        elif len(lacking) == 1 and statement.reach is Reach.UNSAID:
            self._tell(lacking[0], [statement])
        elif statement.rank > Rank.HINT:
            words = quoted(statement.span.text)
            self.problems.append(Problem(name, f"{words} is stated, but not for which device."))

    def _tell(self, number: int, statements: list[Statement]) -> None:
        for each in statements:
            lacking = getattr(self.devices[number - 1], each.field, True) is None
            if each.field in DEVICE_FIELDS and (each.rank > Rank.HINT or lacking):
                self.said[number, each.field].append(each)

    def result(self) -> tuple[Particulars, tuple[Source, ...]]:
        base = replace(self.current, devices=tuple(self.devices))
        settled: dict[int | None, Settled] = defaultdict(dict)
        for (number, name), statements in self.said.items():
            standing = getattr(self.devices[number - 1] if number else base.applicant, name)
            # Repeating the old value beside the new one is no contradiction.
            if found := settle([each for each in statements if not _repeats(each, standing)]):
                settled[number][name] = found
        devices = [settled[number] for number in range(1, len(self.devices) + 1)]
        particulars, sources = particulars_of(settled[None], devices, base)
        earlier = {(each.device, each.field): each for each in self.current.problems}
        problems = (
            each if each.field in settled[each.device] else earlier.get((each.device, each.field), each)
            for each in particulars.problems
        )
        return replace(particulars, problems=(*problems, *dict.fromkeys(self.problems))), sources


def _repeats(statement: Statement, standing: object) -> bool:
    if statement.field == "eirp_dbm":  # 4 W for 36 dBm
        return agree(statement, replace(statement, value=standing))
    return standing is not None and statement.value == standing


def _number(key: str) -> int | None:
    if key.isdecimal() and len(key) < 6:
        return int(key) or None
    return ord(key) - ord("a") + 1 if re.fullmatch("[a-z]", key) else None
