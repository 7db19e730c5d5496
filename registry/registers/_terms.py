"""Reading the period of validity and the status of an approval or a licence from a file."""

import re
from datetime import timedelta
from typing import TYPE_CHECKING

from dateutil.relativedelta import relativedelta

from portal.tables._grid import Grid
from portal.tables._notations import Notation, Row, RowReader, Unused
from portal.tables._words import has_word, words_of
from portal.tables.importing import Question, Reader
from portal.tables.kinds import Column, Day, Number
from portal.text import quoted
from registry.registers._importer import Importer, Listed

if TYPE_CHECKING:
    from registry.registers.register import Register

_PERIOD_WORDS = set(words_of("validity valid period of licence approval term tenure duration from to dates"))
_BETWEEN_DATES = re.compile(r" (?:to|till|until|-) | ?[–—] ?", re.IGNORECASE)
_ENDED = {
    "revoked": "revoked withdrawn cancelled canceled",
    "suspended": "suspended",
    "expired": "expired lapsed",
}
_SHOWN = 3


class TermNotation(Notation):
    columns = (
        Column(
            "years",
            "Years of validity",
            Number(
                0, 100, "years", {"yrs": float, "year": float, "months": lambda months: months / 12}, ask=True
            ),
            vague="validity, duration, tenure, term, validity period",
            qualifiers="licence approval period",
            clues="duration tenure term validity",
        ),
        Column(
            "other_dates",
            "Other dates",
            Unused(),
            "application, applied, received, payment, paid, test, tested, updated, modified, created, "
            "incorporation",
            qualifiers="date on last report",
        ),
    )

    def reshape(self, grid: Grid) -> Grid:
        for place, heading in enumerate(grid.headings):
            cells = grid.cells(place) if set(words_of(heading)) <= _PERIOD_WORDS else []
            if heading and cells and all(map(_is_a_period, cells)):
                grid = grid.parted(place, ["Valid from", "Valid until"], _BETWEEN_DATES.split)
                break
        return grid.with_subheadings("Status", _status_in_subheading)

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _read_years if {"years", "issued_on"} <= reader.mapping.keys() else None


def _is_a_period(cell: str) -> bool:
    ends = _BETWEEN_DATES.split(cell)
    return len(ends) == 2 and all(map(Day().recognises, ends))


def _read_years(row: Row) -> None:
    issued_on = row.values.get("issued_on")
    if issued_on and not row.values.get("expires_on") and (years := row["years"]):
        row.values["expires_on"] = issued_on + relativedelta(months=round(years * 12)) - timedelta(days=1)
        row.flag("years", "The last day was worked out from it.")


def _ended_in(text: str) -> str:
    return next((status for status, words in _ENDED.items() if has_word(text, words)), "")


def _status_in_subheading(text: str) -> str | None:
    """The status in a sub-heading such as "REVOKED LICENCES", or None if the text says anything more."""
    words = set(words_of(text)) - {"licence", "licences", "licenses", "approvals", "type", "list", "of"}
    if len(words) == 1 and words <= {"active", "valid", "current", *" ".join(_ENDED.values()).split()}:
        return words.pop()
    return None


class AuthorisationImporter(Importer):
    def review(self, register: "Register", rows: list[Listed], reader: Reader) -> list[Listed]:
        """Ask about rows with no status whose remark says revoked, suspended or expired.

        They would otherwise count as in force.
        """
        remarked = [
            row for row in rows if not row.values.get("status") and _ended_in(row.values.get("note", ""))
        ]
        if not remarked:
            return rows
        shown = [f"Row {number}: {quoted(values['note'])}" for number, values in remarked[:_SHOWN]]
        text = "\n".join(
            ["Some rows have no status, but a remark that speaks of one. Does it count?", *shown]
        )
        options = {"status": "The remarks give the status", "keep": "They are only remarks"}
        question = Question("remarked_status", reader.heading_of("note"), text, options)
        if reader.ask(question, about=[row.values for row in remarked]) == "status":
            for _, values in remarked:
                values["status"] = _ended_in(values["note"])
        return rows
