"""What a file would do to a register, worked out without changing anything."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field
from typing import Any

from portal.tables._notations import drop_checking_values
from portal.tables.files import Unreadable
from portal.tables.headings import Header, _as_written, _has_required, find_header
from portal.tables.importing import Fault, Question, Reader, Values
from portal.tables.kinds import Column
from portal.text import fold, series
from registry.registers import _layouts, changes
from registry.registers._importer import Listed, Source
from registry.registers.changes import Difference, Progress, no_progress
from registry.registers.register import Register

SHOWN = 200
ADDED_SHOWN = 50
MASS_REMOVAL = 0.05

_CONVENTIONS = ("sheet", ".unit", ".decimal", ".order")  # answers that hold for any file of a layout


@dataclass
class Plan:
    register: Register
    based_on: int
    rows: dict[str, Values] = field(default_factory=dict)
    errors: list[Fault] = field(default_factory=list)
    flags: dict[tuple[str, str], list[int | None]] = field(default_factory=lambda: defaultdict(list))
    questions: list[Question] = field(default_factory=list)
    difference: Difference = field(default_factory=Difference)
    headings: list[str] = field(default_factory=list)
    choices: dict[str, Any] = field(default_factory=dict)
    ends_abruptly: bool = False
    is_list_of_changes: bool = False
    _answered: list[str] = field(default_factory=list)
    _to_remember: dict[str, Any] = field(default_factory=dict)
    _forgotten: set[str] = field(default_factory=set)

    @property
    def is_sound(self) -> bool:
        return not (self.errors or self.questions)

    def alarms(self) -> list[str]:
        """Why a person should look before this is applied."""
        difference = self.difference
        reasons = []
        before = difference.same + len(difference.changed) + len(difference.removed)
        if len(difference.removed) > MASS_REMOVAL * before:
            reasons.append(f"It would remove {len(difference.removed):,} of {before:,} entries.")
        labels = map(self.register.label, difference.overruled[:SHOWN])
        reasons += [f"It would undo a change made by hand to {label}." for label in labels]
        if self.ends_abruptly and self.rows:
            last = next(reversed(self.rows))
            if difference.removed or any(self.register.key(new) == last for _, new in difference.changed):
                reasons.append("Its last line is unfinished, so it may have been cut off.")
        return (
            reasons
            + [*filter(None, (self.register.alarm(old, new) for old, new in difference.changed))][:SHOWN]
        )

    def remember(self) -> None:
        _layouts.remember(self.register, self.headings, self._to_remember)

    def report(self) -> dict[str, Any]:
        register = self.register
        difference = self.difference
        return {
            "rules": _layouts.RULES,
            "based_on": self.based_on,
            "answered": self._answered,
            "headings": self.headings,
            "choices": self.choices,
            "counts": {name: len(getattr(difference, name)) for name in ("added", "changed", "removed")}
            | {"same": difference.same, "errors": len(self.errors)},
            "errors": [asdict(each) for each in self.errors[: 5 * SHOWN]],
            "questions": [_as_dict(each) for each in self.questions],
            "flags": [
                {"column": column, "message": message, "count": len(rows), "rows": [*filter(None, rows[:20])]}
                for (column, message), rows in list(self.flags.items())[:SHOWN]
            ],
            "added": [
                [
                    (each.label, each.show(row.get(each.name)))
                    for each in map(register.column, register.listed)
                ]
                for row in difference.added[:ADDED_SHOWN]
            ],
            "changed": [
                [register.label(new), changes.described(register, old, new)]
                for old, new in difference.changed[:SHOWN]
            ],
            "removed": [register.label(old) for old in difference.removed[:SHOWN]],
            **(register.importer.preview(register, difference) if self.is_sound else {}),
        }


def plan(
    register: Register,
    content: bytes,
    choices: dict[str, Any],
    *,
    keep_missing: bool = False,
    keep_by_hand: bool = False,
    progress: Progress = no_progress,
) -> Plan:
    """Read a file and compare it with the register, storing nothing.

    `choices` may hold a `mapping` from column names to places or headings, and `answers` to questions.
    """
    result = Plan(register, register.latest_number())
    try:
        source = register.importer.open(content)
        header = _choose_sheet(result, source, choices)
        if header:
            _read(result, header, choices, progress)
    except Unreadable as refusal:
        result.errors.append(Fault(None, "", str(refusal)))
        return result
    _flag(result, source.notes)
    result.is_list_of_changes = source.is_list_of_changes
    if result.is_sound and not (result.rows or source.is_list_of_changes):
        result.errors.append(Fault(None, "", "The file has headings but no rows."))
    if result.is_sound:
        progress("Comparing", 0, 1)
        result.difference = changes.compare(
            register,
            result.rows,
            keep_missing=keep_missing or source.is_list_of_changes,
            keep_by_hand=keep_by_hand,
            withdrawn_keys=source.withdrawn_keys,
            forgetting=result._forgotten,
        )
        is_delimited = header and not header.sheet.name and content.rstrip()[-1:] not in b"]}>"
        result.ends_abruptly = bool(is_delimited) and not content.rstrip(b"\0").endswith((b"\n", b"\r"))
    return result


def _as_dict(question: Question) -> dict[str, Any]:
    """A question as JSON. `order` lists its options, safest first, because the database reorders keys."""
    shown = {
        "key": question.key,
        "column": question.column,
        "text": question.text,
        "options": question.options,
    }
    return shown | {"order": list(question.options)}


def _flag(result: Plan, notes: list[Fault]) -> None:
    for note in notes:
        result.flags[note.column, note.message].append(note.row)


def _choose_sheet(result: Plan, source: Source, choices: dict[str, Any]) -> Header | None:
    columns = result.register.columns
    headers = [header for sheet in source.sheets if (header := find_header(sheet, columns)).cells]
    if not headers:
        raise Unreadable("The file has no rows.")
    # A sheet that falls short by one heading may still be the register, or a part of it.
    best = max(headers, key=lambda each: (_has_required(each, columns), len(each.mapping)))
    fitting = {
        each.sheet.name: each
        for each in headers
        if each is best or (_has_required(best, columns) and _is_like(each, best, columns))
    }
    name = best.sheet.name
    if len(fitting) > 1:
        first = next(iter(fitting.values()))
        result.headings = first.cells
        remembered = _layouts.remembered(result.register, first).get("answers", {})
        name = choices.get("answers", {}).get("sheet") or remembered.get("sheet")
        if name not in fitting:
            text = "Several sheets could be the register. Which one is it?"
            result.questions.append(Question("sheet", "", text, {each: each for each in fitting}))
            return None
    if others := [f"“{each.sheet.name}”" for each in headers if each.sheet.name != name]:
        result.flags["", f"These sheets were not read: {series(others)[:600]}."].append(None)
    return fitting[name]


def _is_like(header: Header, best: Header, columns: tuple[Column, ...]) -> bool:
    required = {column.name for column in columns if column.required}
    shared = required & header.mapping.keys() & best.mapping.keys()
    return _has_required(header, columns) or len(shared) >= max(len(required) - 1, 2)


def _read(result: Plan, header: Header, choices: dict[str, Any], progress: Progress) -> None:
    register = result.register
    named = {fold(where) for where in choices.get("mapping", {}).values() if isinstance(where, str) and where}
    if not named <= set(map(fold, header.cells)):
        header = _as_written(header, register.columns)
    remembered = _layouts.remembered(register, header)
    chosen = {name: _place(header, where) for name, where in choices.get("mapping", {}).items()}
    chosen = remembered.get("mapping", {}) | chosen
    found = {name: place for name, place in header.mapping.items() if place not in chosen.values()}
    mapping = {name: place for name, place in (found | chosen).items() if place is not None}
    answers = remembered.get("answers", {}) | choices.get("answers", {})

    reader = Reader(header, register.columns, mapping, answers)
    rows = []
    for number, values in reader.rows():
        if number % changes.BATCH == 0:
            progress("Reading", number, len(reader.body))
        rows.append(Listed(number, values))
    if rows and not (reader.errors or reader.questions):
        rows = register.importer.review(register, rows, reader)
        if not (reader.errors or reader.questions):
            _take_rows(result, rows, reader)

    result.headings = header.cells
    result.errors = reader.errors
    result.questions = list(reader.questions.values())
    result.choices = {"mapping": dict(reader.mapping), "answers": answers}
    result._answered = list(reader.answered.values())
    result._forgotten = reader.forgotten
    settled = {key: answer for key, answer in answers.items() if key.endswith(_CONVENTIONS)}
    result._to_remember = {"mapping": chosen, "answers": settled | reader.to_remember}
    _flag(result, reader.notes)
    if unused := [
        cell for place, cell in enumerate(header.cells) if cell and place not in reader.mapping.values()
    ]:
        result.flags["", f"These columns were not read: {', '.join(unused)[:600]}."].append(None)


def _take_rows(result: Plan, rows: list[Listed], reader: Reader) -> None:
    register = result.register
    blank = register.blank()
    first_rows = {}
    for number, row in rows:
        drop_checking_values(row)
        whole = blank | row
        if faults := [Fault(number, reader.heading_of(name), text) for name, text in register.faults(whole)]:
            reader.errors += faults
        elif (key := register.key(whole)) not in result.rows:
            result.rows[key] = row
            first_rows[key] = number
            for name, message in register.flags(whole):
                result.flags[reader.heading_of(name), message].append(number)
        elif result.rows[key] == row:
            result.flags["", "It is the same entry as an earlier row, and is counted once."].append(number)
        elif merged := register.importer.merged(result.rows[key], row):
            result.rows[key] = merged
            result.flags["", "It continues an earlier row, and is joined to it."].append(number)
        else:
            message = f"{register.label(whole)} is also in row {first_rows[key]}, with other values."
            reader.errors.append(Fault(number, "", message))


def _place(header: Header, where: int | str | None) -> int | None:
    if isinstance(where, str) and where:
        if fold(where) not in (folded := [fold(cell) for cell in header.cells]):
            raise Unreadable(f"The file has no column headed “{where}”.")
        return folded.index(fold(where))
    return where if isinstance(where, int) and 0 <= where < len(header.cells) else None
