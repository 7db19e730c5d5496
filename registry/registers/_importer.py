"""Hooks by which a register customises its import. The steps that call them are in `planning`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from portal.tables.importing import Fault, Reader, Values
from portal.tables.records import sheets_in
from portal.tables.sheets import Sheet

if TYPE_CHECKING:
    from registry.registers.changes import Difference
    from registry.registers.register import Register


class Listed(NamedTuple):
    number: int  # of the row
    values: Values


@dataclass
class Source:
    """An opened file: its sheets, and whether it is a whole list or only changes."""

    sheets: Sequence[Sheet]
    notes: list[Fault] = field(default_factory=list)
    is_list_of_changes: bool = False  # if so, entries that it does not list are kept
    withdrawn_keys: set[str] = field(default_factory=set)


class Finding(NamedTuple):
    """A reason to think that a stored entry is wrong."""

    pk: int
    label: str
    message: str


class Importer:
    def open(self, content: bytes) -> Source:
        return Source(sheets_in(content))

    def review(self, register: "Register", rows: list[Listed], reader: Reader) -> list[Listed]:
        """Cross-check the values, ask about doubts through `reader`, and return the rows to load."""
        return rows

    def merged(self, earlier: Values, later: Values) -> Values | None:
        """Combine two rows with the same key into one entry, or return None if they conflict."""
        return None

    def preview(self, register: "Register", difference: "Difference") -> dict[str, Any]:
        """Extra items for the import's report, which the preview page shows."""
        return {}

    def findings(self, register: "Register") -> list[Finding]:
        return []
