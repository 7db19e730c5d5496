"""What a register adds to the reading of its files. The steps themselves are in `planning`."""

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
    """A file, opened."""

    sheets: Sequence[Sheet]
    notes: list[Fault] = field(default_factory=list)
    is_list_of_changes: bool = False  # so what it leaves out stays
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
        """Check the values against each other. Doubts become the reader's questions."""
        return rows

    def merged(self, earlier: Values, later: Values) -> Values | None:
        """One entry from two rows with the same key, if they are parts of one."""
        return None

    def preview(self, register: "Register", difference: "Difference") -> dict[str, Any]:
        """What else the report of an import holds."""
        return {}

    def findings(self, register: "Register") -> list[Finding]:
        return []
