"""From rows of text to values, with every fault by row and column, and a question for every ambiguity."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from portal.tables import _unread
from portal.tables._error_cells import NOT_CALCULATED
from portal.tables._grid import NOTHING, grid_under
from portal.tables._notations import BadCell, Row, RowReader, Unanswered, notations_of, with_notations
from portal.tables.exporting import unguarded
from portal.tables.headings import Header, unit_in
from portal.tables.kinds import (
    MAY_BE_THOUSANDS,
    NUMERIC_DATE,
    Ambiguous,
    Column,
    Convention,
    Day,
    Number,
    Text,
)
from portal.text import quoted

SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z][A-Z0-9/_]+[!?]|#{4,}|Err:\d{3}")
DECIMAL = re.compile(r"[+−-]?\d*([.,])\d+")
FOOTER = re.compile(
    r"(grand )?total|notes?\b|source\b|end of|prepared|generated|exported|page \d|\d+ rows", re.IGNORECASE
)

_IGNORE = {"ignore": "Do not read it"}
_LISTED = 5

Values = dict[str, Any]


@dataclass(frozen=True)
class Fault:
    row: int | None
    column: str
    message: str

    def __str__(self) -> str:
        where = ", ".join(filter(None, (f"Row {self.row}" if self.row else "", self.column)))
        return f"{where}: {self.message}" if where else self.message


@dataclass(frozen=True)
class Question:
    key: str
    column: str
    text: str
    options: dict[str, str]
    _remedy: str = ""  # what to change in the file, where nobody can answer


@dataclass
class Reader:
    header: Header
    columns: Sequence[Column]
    mapping: Mapping[str, int]
    answers: Mapping[str, str]
    errors: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    _can_ask: bool = True  # if not, a question refuses the file, so only the needful ones are raised

    def __post_init__(self) -> None:
        header = self.header
        self.grid = header._grid or grid_under(header.cells, header.sheet.rows, header.row, header.last_row)
        self.body = self.grid.rows
        self.known = {column.name: column for column in with_notations(self.columns)}
        self.answered: dict[str, str] = {}  # each answer that was used, as a sentence
        self.to_remember: dict[str, str] = {}
        self.forgotten: set[str] = set()  # columns that an earlier reading of such a file may have filled
        self._cell_readers: dict[str, Callable[[str], Any]] = {}
        self._take_unread_columns()
        self._settle_rivals()
        self.mapped = [(each, self.mapping[each.name]) for each in self.columns if each.name in self.mapping]

    def rows(self) -> Iterator[tuple[int, Values]]:
        """The number and the values of each sound row. Only the file's own columns are among the values."""
        notations = notations_of(self.columns)
        given = {name for notation in notations for name in notation.gives(self.mapping)}
        if not self._has_required_columns(given):
            return
        row_readers = [found for notation in notations if (found := notation.row_reader(self))]
        self._account_for_other_rows()
        if self.errors or self.questions:
            self._ask_about_units()
            return
        plain = [(each, self.cell_reader(each.name)) for each, _ in self.mapped if each.name not in given]
        required = [each for each in self.columns if each.required and not each.may_have_gaps]
        for number, cells in zip(self.grid.numbers, self.body, strict=True):
            if any(cells[len(self.grid.headings) :]):
                message = "It has more cells than there are headings. Is a comma unquoted?"
                self.errors.append(Fault(number, "", message))
                continue
            row = Row(self, number, cells, {})
            try:
                bad = [*self._read_plain(row, plain), *self._read_notations(row, row_readers)]
            except Unanswered:
                self._ask_about_units()
                return
            for column in required:
                if column.is_empty(row.values.get(column.name)) and not self._is_blamed(column, bad, given):
                    bad.append(BadCell(column.name, "It is empty, but required."))
            for each in bad:
                self._report(number, each)
            if not bad:
                yield number, row.values

    def heading(self, column: Column) -> str:
        return self.heading_of(column.name)

    def heading_of(self, name: str) -> str:
        if name in self.mapping:
            return self.grid.headings[self.mapping[name]] or f"Column {self.mapping[name] + 1}"
        return self.known[name].label if name in self.known else ""

    def cells(self, name: str) -> list[str]:
        """Those of one column that hold something."""
        return self.grid.cells(self.mapping[name]) if name in self.mapping else []

    def text_in(self, cells: list[str], name: str) -> str:
        """One cell of a row, or nothing if it only says that it is empty."""
        place = self.mapping.get(name, len(cells))
        text = cells[place] if place < len(cells) else ""
        if text[:1] in ("#", "E") and SPREADSHEET_ERROR.fullmatch(text):
            if text == NOT_CALCULATED:
                raise ValueError("It holds a formula with no result. Open the workbook, and save it again.")
            raise ValueError(f"It holds the spreadsheet error {text}.")
        if text.lower() in NOTHING and not isinstance(self.known[name].kind, Text):
            return ""
        return unguarded(text) if text[:1] == "'" else text

    def note(self, name: str, message: str, row: int | None = None) -> None:
        self.notes.append(Fault(row, self.heading_of(name), message))

    def ask(self, question: Question, about: object = None) -> str:
        """The answer, if one has been given. If not, the question is kept for a person.

        With `about`, the answer is remembered only for as long as that stays the same.
        """
        lasting_key = question.key
        if about is not None:
            lasting_key += "@" + hashlib.sha256(repr(about).encode()).hexdigest()[:16]
        answer = self.answers.get(question.key, self.answers.get(lasting_key, ""))
        if answer not in question.options:
            self.questions.setdefault(question.key, question)
            return ""
        self.to_remember[lasting_key] = answer
        if about is None:
            self.answered[question.key] = f"{question.column}: {question.options[answer]}."
        return answer

    def cell_reader(self, name: str) -> Callable[[str], Any]:
        if name not in self._cell_readers:
            column, heading = self.known[name], self.heading_of(name)
            kind, convention = column.kind, self.convention(column, heading)
            if isinstance(kind, Number) and kind.units and not (kind.ask or convention.unit):
                self.note(name, f"Figures with no unit were taken as {kind.unit}.")
            # Most columns repeat a few values.
            self._cell_readers[name] = lru_cache(10_000)(lambda text: kind.read(text, convention))
        return self._cell_readers[name]

    def convention(self, column: Column, heading: str) -> Convention:
        order = self._date_order
        if re.search("d+.m+.y", heading.lower()):
            order = "day"
        elif re.search("m+.d+.y", heading.lower()):
            order = "month"
        stated = {"unit": unit_in(heading, column), "decimal": self._decimal_mark, "order": order}
        return Convention(**{k: v or self.answers.get(f"{column.name}.{k}", "") for k, v in stated.items()})

    def _take_unread_columns(self) -> None:
        understood, mapping = set(self.header._matches.understood), dict(self.mapping)
        for unread in _unread.unread_columns(self.grid, self.columns, self.mapping, understood):
            is_wanted = any(name not in self.mapping for name in unread.candidates)
            if not (self._can_ask or is_wanted or unread.is_suspect):
                continue
            heading = self.grid.headings[unread.place]
            cause = "This heading is not understood." if heading else "This column has no heading."
            text = f"{cause} It holds {_unread.samples(self.grid, unread.place)}. What is it?"
            options = {name: self.known[name].description for name in unread.candidates} | _IGNORE
            remedy = "Give it one of the usual headings, or remove it."
            answer = self.ask(
                Question(unread.key, heading or f"Column {unread.place + 1}", text, options, remedy)
            )
            if answer in unread.candidates:
                if mapping.get(answer) != self.mapping.get(answer):
                    message = f"Two columns are said to hold {self.known[answer].label}. Choose one."
                    self.errors.append(Fault(None, heading, message))
                mapping[answer] = unread.place
        self.mapping = mapping

    def _settle_rivals(self) -> None:
        """Columns that say the same in two ways, such as kW and dBW, need no question."""
        for name, places in self.header._matches.rivals.items():
            places = [place for place in places if place not in self.mapping.values()]
            if name in self.mapping or not places:
                continue
            places.sort(key=lambda place: -len(self.grid.cells(place)))
            if all(self._agree(self.known[name], places[0], other) for other in places[1:]):
                self.mapping = {**self.mapping, name: places[0]}
                continue
            options = {
                str(place + 1): f"“{self.grid.headings[place]}”, with {_unread.samples(self.grid, place)}"
                for place in sorted(places)
            }
            text = "Several columns could hold it, and they differ. Which one does?"
            question = Question(f"{name}.column", self.known[name].label, text, options, "Keep only one.")
            if answer := self.ask(question):
                self.mapping = {**self.mapping, name: int(answer) - 1}

    def _agree(self, column: Column, fullest: int, other: int) -> bool:
        first, second = (self.convention(column, self.grid.headings[place]) for place in (fullest, other))
        for row in map(self.grid.padded, self.body):
            if row[other].lower() in NOTHING:
                continue
            try:
                values = column.kind.read(row[fullest], first), column.kind.read(row[other], second)
            except ValueError:
                return False
            if values[0] != values[1] and (None in values or not column.kind.agrees(*values)):
                return False
        return True

    def _has_required_columns(self, given: set[str]) -> bool:
        missing = [
            each for each in self.columns if each.required and each.name not in {*self.mapping, *given}
        ]
        for column in missing:
            if column.notation and (refusal := column.notation.refusal(self.grid, self.mapping)):
                self.errors[:] = [Fault(None, column.label, refusal)]
                self.questions.clear()
                return False
        offered = {name for question in self.questions.values() for name in question.options}
        for column in missing:
            if column.name not in offered and f"{column.name}.column" not in self.questions:
                message = f"It is required. No column holds it. {column.hint}"
                self.errors.append(Fault(None, column.label, message.strip()))
        return not missing

    def _account_for_other_rows(self) -> None:
        for number, what in self.grid.passed_over:
            self.note("", f"It was taken for {what}, and passed over.", number)
        if not self.grid.lone_texts:
            return
        shown = [f"row {number}, {quoted(text, 40)}" for number, text in self.grid.lone_texts[:_LISTED]]
        more = len(self.grid.lone_texts) - len(shown)
        listed = "; ".join(shown) + (f"; and {more:,} more" if more else "")
        text = f"Some rows hold one text and nothing else: {listed}. If one is an entry, complete it."
        texts = [text for _, text in self.grid.lone_texts]
        options = {"skip": "Rows of one text are sub-headings or notes, to be passed over"}
        if self.ask(Question("lone_rows", "", text, options, "If not, remove it."), about=texts):
            for number, _ in self.grid.lone_texts:
                self.note("", "It holds one text and nothing else, and was passed over.", number)

    def _ask_about_units(self) -> None:
        """No row is read while a column is in doubt. This question can still be asked in the same round."""
        for column, _ in self.mapped:
            for text in self.cells(column.name)[:1]:
                try:
                    column.kind.read(text, self.convention(column, self.heading(column)))
                except Ambiguous as doubt:
                    self._report(None, BadCell(column.name, doubt))
                except ValueError:
                    continue

    def _read_plain(self, row: Row, plain: list[tuple[Column, Callable[[str], Any]]]) -> Iterator[BadCell]:
        for column, read in plain:
            try:
                value = row.read(column.name, read)
            except BadCell as bad:
                yield bad
            else:
                row.values[column.name] = column.kind.empty if value is None else value

    def _read_notations(self, row: Row, row_readers: list[RowReader]) -> Iterator[BadCell]:
        for read in row_readers:
            try:
                read(row)
            except BadCell as bad:
                yield bad

    def _is_blamed(self, column: Column, bad: list[BadCell], given: set[str]) -> bool:
        if column.name in given and column.notation:
            kin = {each.name for each in self.columns if each.notation is column.notation}
            kin |= {each.name for each in column.notation.columns}
            return any(each.name in kin for each in bad)
        return any(each.name == column.name for each in bad)

    def _report(self, number: int | None, bad: BadCell) -> None:
        heading = self.heading_of(bad.name)
        if isinstance(bad.cause, Ambiguous):
            key = f"{bad.name}.{bad.cause.about}"
            self.questions.setdefault(key, Question(key, heading, str(bad.cause), bad.cause.options))
        else:
            self.errors.append(Fault(number, heading, str(bad.cause)))

    def _cells_of_kind(self, kind: type) -> set[str]:
        places = {place for name, place in self.mapping.items() if isinstance(self.known[name].kind, kind)}
        return {row[place] for row in self.body for place in places if place < len(row)}

    @cached_property
    def _decimal_mark(self) -> str:
        """What the file's unmistakable figures use, if they agree."""
        found = (DECIMAL.fullmatch(cell.partition(" ")[0]) for cell in self._cells_of_kind(Number))
        marks = {each[1] for each in found if each and not MAY_BE_THOUSANDS.fullmatch(each[0])}
        return {".": "point", ",": "comma"}[marks.pop()] if len(marks) == 1 else ""

    @cached_property
    def _date_order(self) -> str:
        dates = [found for cell in self._cells_of_kind(Day) if (found := NUMERIC_DATE.fullmatch(cell))]
        orders = {
            order for each in dates for order, part in (("day", 1), ("month", 2)) if int(each[part]) > 12
        }
        return orders.pop() if len(orders) == 1 else ""
