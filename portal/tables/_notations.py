"""Notations: readers for a value that a file spreads over columns, or gives only indirectly."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from portal.tables._grid import Grid
from portal.tables.kinds import Column, Kind

if TYPE_CHECKING:
    from portal.tables.importing import Reader


class Unused(Kind):
    """The kind of a column that is recognised, so that nobody is asked about it, but is not read."""


class BadCell(Exception):
    """A row cannot be read. `name` is the column to blame."""

    def __init__(self, name: str, cause: ValueError | str) -> None:
        self.name = name
        self.cause = ValueError(cause) if isinstance(cause, str) else cause


class Unanswered(Exception):
    """A row cannot be read until a question that has been asked is answered."""


class Row:
    """One row, for a notation to read its cells and to fill in `values`."""

    def __init__(self, reader: "Reader", number: int, cells: list[str], values: dict[str, Any]) -> None:
        self.reader = reader
        self.number = number
        self.cells = cells
        self.values = values

    def __getitem__(self, name: str) -> Any:
        """The cell's value, or None if it is empty or the file has no such column."""
        return self.read(name, self.reader.cell_reader(name)) if name in self.reader.mapping else None

    def read(self, name: str, parse: Callable[[str], Any]) -> Any:
        try:
            text = self.reader.text_in(self.cells, name)
            return parse(text) if text else None
        except ValueError as cause:
            raise BadCell(name, cause) from None

    def flag(self, name: str, message: str) -> None:
        self.reader.note(name, message, self.number)


RowReader = Callable[[Row], None]


class Notation:
    """The base class for other ways to give a column, such as a channel given as a frequency.

    Set one as `Column.notation`, and every reader of that column uses it. A value that is only for checking
    the row goes in `row.values` under a name with a leading underscore.
    """

    columns: Sequence[Column] = ()  # extra columns that this notation recognises in a file

    def reshape(self, grid: Grid) -> Grid:
        """Rearrange the table before its headings are matched."""
        return grid

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        """The columns that this notation reads itself, from a file with this mapping."""
        return set()

    def candidates(self, grid: Grid, place: int, mapping: Mapping[str, int]) -> list[str] | None:
        """The answers to offer about the unmatched column at `place`, or None if there is no need to ask."""
        return None

    def refusal(self, grid: Grid, mapping: Mapping[str, int]) -> str:
        """A message to refuse the file with when the required column is missing, or "" for the usual one."""
        return ""

    def row_reader(self, reader: "Reader") -> RowReader | None:
        """A function that fills in each row's values, or None. Questions about the whole file go here."""
        return None


def notations_of(columns: Sequence[Column]) -> list[Notation]:
    return list(dict.fromkeys(column.notation for column in columns if column.notation))


def with_notations(columns: Sequence[Column]) -> list[Column]:
    return [*columns, *(column for notation in notations_of(columns) for column in notation.columns)]


def readable_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns that a person can say a heading holds: those of `with_notations` that are read."""
    return [column for column in with_notations(columns) if not isinstance(column.kind, Unused)]


def drop_checking_values(values: dict[str, Any]) -> None:
    """Remove the values that notations put in a row only for its checks."""
    for name in [name for name in values if name.startswith("_")]:
        del values[name]
