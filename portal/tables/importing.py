"""From rows of text to values, with every fault by row and column, and a question for every ambiguity."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from portal.tables import _settling
from portal.tables._faults import Fault, Question
from portal.tables._grid import NOTHING, grid_under, is_number
from portal.tables._notations import BadCell, Row, RowReader, Unanswered, notations_of, with_notations
from portal.tables._special_cells import NOT_CALCULATED
from portal.tables.exporting import unguarded
from portal.tables.headings import Header, unit_in
from portal.tables.kinds import (
    _NO_DECIMALS_SEEN,
    MAY_BE_THOUSANDS,
    NUMERIC_DATE,
    Ambiguous,
    Column,
    Convention,
    Day,
    Number,
    Text,
)

SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z][A-Z0-9/_]+[!?]|#{4,}|Err:\d{3}")
DECIMAL = re.compile(r"[+−-]?\d*([.,])\d+")

Values = dict[str, Any]


@dataclass
class Reader:
    """Reads the rows under a header into values, and collects errors, notes and questions on the way."""

    header: Header
    columns: Sequence[Column]
    mapping: Mapping[str, int]
    answers: Mapping[str, str]
    errors: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    _can_ask: bool = True  # if False, any question refuses the file, so only essential ones are raised

    def __post_init__(self) -> None:
        header = self.header
        self.grid = header._grid or grid_under(header.cells, header.sheet.rows, header.row, header.last_row)
        self.body = self.grid.rows
        self.known = {column.name: column for column in with_notations(self.columns)}
        self.answered: dict[str, str] = {}  # each answer that was used, as a sentence
        self.to_remember: dict[str, str] = {}
        self.forgotten: set[str] = set()  # columns to empty, as an older import may have misread them
        self._cell_readers: dict[str, Callable[[str], Any]] = {}
        _settling.take_unread_columns(self)
        _settling.settle_rivals(self)
        self.mapped = [(each, self.mapping[each.name]) for each in self.columns if each.name in self.mapping]

    def rows(self) -> Iterator[tuple[int, Values]]:
        """Yield the number and values of each row with no error. Columns that the file lacks are left out."""
        notations = notations_of(self.columns)
        given = {name for notation in notations for name in notation.gives(self.mapping)}
        if not _settling.has_required_columns(self, given):
            return
        row_readers = [found for notation in notations if (found := notation.row_reader(self))]
        _settling.account_for_other_rows(self)
        if self.errors or self.questions:
            self._ask_about_units()
            return
        plain = [(each, self.cell_reader(each.name)) for each, _ in self.mapped if each.name not in given]
        required = [each for each in self.columns if each.required and not each.may_have_gaps]
        for number, cells in zip(self.grid.numbers, self.body, strict=True):
            if message := self._misfit(cells):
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
        """The non-empty cells of the named column, or none if the file lacks it."""
        return self.grid.cells(self.mapping[name]) if name in self.mapping else []

    def text_in(self, cells: list[str], name: str) -> str:
        """A row's text for the named column. Raise ValueError for a spreadsheet error such as #REF!.

        A placeholder such as "n/a" gives "", except in a text column.
        """
        place = self.mapping.get(name, len(cells))
        text = cells[place] if place < len(cells) else ""
        if text[:1] in ("#", "E") and SPREADSHEET_ERROR.fullmatch(text):
            if text == NOT_CALCULATED:
                raise ValueError("It holds a formula with no result. Open the workbook, and save it again.")
            raise ValueError(f"It holds the spreadsheet error {text}.")
        if text.lower() in NOTHING and not isinstance(self.known[name].kind, Text):
            return ""
        return unguarded(text)

    def note(self, name: str, message: str, row: int | None = None) -> None:
        self.notes.append(Fault(row, self.heading_of(name), message))

    def ask(self, question: Question, about: object = None) -> str:
        """Return the answer to a question. If it has none yet, add it to `questions` and return "".

        `about` is the data in doubt. A remembered answer applies only while that data stays the same.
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
            column = self.known[name]
            heading = self.heading_of(name)
            kind = column.kind
            convention = self.convention(column, heading)
            if (
                isinstance(kind, Number)
                and kind.units
                and not (kind.ask or convention.unit)
                and any(map(is_number, self.cells(name)))
            ):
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
        known = {
            about: said or self.answers.get(f"{column.name}.{about}", "") for about, said in stated.items()
        }
        return Convention(known["unit"], known["decimal"] or _NO_DECIMALS_SEEN, known["order"])

    def _misfit(self, cells: list[str]) -> str:
        """Why a row does not fit the headings, or "" if it does."""
        headings = self.grid.headings
        if len(cells) > len(headings) and (any(cells[len(headings) :]) or self._rows_fit_headings):
            return "It has more cells than there are headings. Is a comma unquoted?"
        if cells[0] == headings[0] != "" and cells[1:2] == headings[1:2]:
            return "It looks like the headings of a second table. Give each table a file of its own."
        return ""

    @cached_property
    def _rows_fit_headings(self) -> bool:
        """Whether most rows are no wider than the headings. If so, even one empty extra cell is an error."""
        return sum(len(row) <= len(self.grid.headings) for row in self.body) > len(self.body) / 2

    def _ask_about_units(self) -> None:
        """Try each column's first cell, so that questions about units and formats come with the others."""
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
        """Which decimal mark the file's unambiguous numbers use: "point", "comma", or "" if unclear."""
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
