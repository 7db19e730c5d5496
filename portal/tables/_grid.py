"""The rows under a sheet's headings, sorted into data and what surrounds it."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from portal.tables._words import has_word
from portal.tables.sheets import Rows
from portal.text import quoted

NOTHING = {"", "-", "–", "—", "n/a", "na", "null", "nil", "none"}

_NUMBER = re.compile(r"[+−-]?\d[\d.,]*")
_TOTAL = re.compile(
    r"(grand |sub[ -]?)?totals?( (number|no\.?|count|of|for|rows|records|entries|stations|devices)\b.*)?"
    r"\s*[:=]?\s*([\d,]+( (rows?|records?|entry|entries|stations?|devices?))?)?",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"(notes?|sources?|n\.?b\.?|key|legend|date|signed)\s*:|[*#†]|end of\b|page \d|\(?\d+ (rows|records)\b"
    r"|(prepared|compiled|generated|exported|printed|(last )?updated)( (by|on|at|from)\b|:| \d)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    rows: Rows
    numbers: Sequence[int]  # each row's number, as a spreadsheet shows it
    remarks: Sequence[str] = ()  # the titles above the headings, and the notes among the rows
    lone_texts: Sequence[tuple[int, str]] = ()  # rows of one text: sub-headings, or entries left unfinished
    passed_over: Sequence[tuple[int, str]] = ()  # rows that hold no data, and what each was taken for

    def cells(self, place: int) -> list[str]:
        """The cells of one column, leaving out empty ones and placeholders such as "n/a"."""
        return [row[place] for row in self.rows if place < len(row) and row[place].lower() not in NOTHING]

    def holds_numbers(self, place: int) -> bool:
        cells = self.cells(place)
        return sum(is_number(cell.rstrip("°'\"′″ ")) for cell in cells) > len(cells) / 2

    def renamed(self, place: int, heading: str) -> "Grid":
        return replace(self, headings=[*self.headings[:place], heading, *self.headings[place + 1 :]])

    def joined(self, places: Sequence[int], heading: str, join: Callable[[list[str]], str]) -> "Grid":
        """A copy with the columns at `places` joined into one, which stands where the first of them did."""
        first = min(places)
        gone = set(places)

        def rebuilt(row: list[str], cell: str) -> list[str]:
            after = [each for place, each in enumerate(row) if place > first and place not in gone]
            return [*row[:first], cell, *after]

        rows = [self.padded(row) for row in self.rows]
        rows = [rebuilt(row, join([row[place] for place in places])) for row in rows]
        return replace(self, headings=rebuilt(self.headings, heading), rows=rows)

    def parted(self, place: int, headings: list[str], part: Callable[[str], list[str]]) -> "Grid":
        """A copy with the column at `place` split into several by `part`."""

        def cells(text: str) -> list[str]:
            return [""] * len(headings) if text.lower() in NOTHING else part(text)

        rows = [[*row[:place], *cells(row[place]), *row[place + 1 :]] for row in map(self.padded, self.rows)]
        return replace(
            self, headings=[*self.headings[:place], *headings, *self.headings[place + 1 :]], rows=rows
        )

    def with_subheadings(self, heading: str, meaning: Callable[[str], str | None]) -> "Grid":
        """A copy in which sub-headings, such as "Kano State", fill a new column for the rows below them.

        `meaning` gives a sub-heading's value, or None for a text that is not one. No column is added if the
        table already has one under `heading`.
        """
        meanings = {number: meaning(text) for number, text in self.lone_texts}
        known = [number for number, meant in meanings.items() if meant is not None]
        grid = self
        if any(meanings.values()) and not any(has_word(each, heading.lower()) for each in self.headings):
            in_force = {}
            meant = ""
            for number in sorted([*meanings, *self.numbers]):
                if number in meanings:
                    meant = meanings[number] or ""
                in_force[number] = meant
            grid = self._with_column(heading, [in_force[number] for number in self.numbers])
        return replace(
            grid,
            lone_texts=[(number, text) for number, text in self.lone_texts if number not in known],
            passed_over=[*self.passed_over, *((number, "a sub-heading") for number in known)],
        )

    def _with_column(self, heading: str, cells: Sequence[str]) -> "Grid":
        """A copy with a new last column. Surplus cells stay beyond the headings, to be reported."""
        width = len(self.headings)
        rows = [self.padded(row) for row in self.rows]
        rows = [[*row[:width], cell, *row[width:]] for row, cell in zip(rows, cells, strict=True)]
        return replace(self, headings=[*self.headings, heading], rows=rows)

    def padded(self, row: list[str]) -> list[str]:
        return row + [""] * (len(self.headings) - len(row))


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def without_exponent(text: str) -> str:
    """Rewrite a spreadsheet's scientific notation, so that "6.26E+02" becomes "626"."""
    return f"{float(text):.15g}" if re.fullmatch(r"-?\d(\.\d+)?E[+-]\d\d", text, re.IGNORECASE) else text


def grid_under(headings: list[str], rows: Rows, first: int, last: int, most: int | None = None) -> Grid:
    """The rows below a header that fills `rows[first : last + 1]`, or only the first `most` of them."""
    header = [_filled(row) for row in rows[first : last + 1]]
    data: Rows = []
    numbers = []
    lone_texts = []
    passed_over = []
    remarks = [" ".join(dict.fromkeys(_filled(row))) for row in rows[:first] if any(row)]
    for number, row in enumerate(rows[last + 1 :][:most], last + 2):
        filled = _filled(row)
        if filled in header or not any(map(_says_something, filled)):
            continue
        if not data and _numbers_the_columns(filled):
            passed_over.append((number, "the numbers of the columns"))
        elif _is_total(row, filled, data):
            passed_over.append((number, "a total"))
        elif _is_note(filled):
            remarks.append(" ".join(dict.fromkeys(filled)))
            passed_over.append((number, f"a note, {quoted(remarks[-1])}"))
        elif len(headings) > 1 and _is_lone_text(filled):
            lone_texts.append((number, filled[0]))
        else:
            data.append(row)
            numbers.append(number)
    return Grid(headings, data, numbers, remarks, lone_texts, passed_over)


def _says_something(cell: str) -> bool:
    """Whether a cell holds more than a ruled line such as "-----". The error "####" counts as content."""
    return bool(cell.strip("-–—_=*`~|: "))


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell]


def _is_lone_text(filled: list[str]) -> bool:
    """Whether a row holds only one text: in one cell, or repeated by a cell merged across three or more."""
    return filled.count(filled[0]) == len(filled) != 2 and any(map(str.isalpha, filled[0]))


def _numbers_the_columns(filled: list[str]) -> bool:
    counted = [str(number) for number in range(1, len(filled) + 1)]
    return len(filled) > 2 and [cell.strip("().") for cell in filled] == counted


def _is_note(filled: list[str]) -> bool:
    found = _NOTE.match(filled[0])
    if not found:
        return False
    is_only_a_label = len(found[0]) > 1 and not filled[0][found.end() :].strip(": ")
    return len(set(filled)) == 1 or (len(set(filled)) == 2 and is_only_a_label)


def _is_total(row: list[str], filled: list[str], above: Rows) -> bool:
    """Whether a row is a total: a label such as "Total", then at most a count or sums of the rows above.

    The word alone is not enough, because a company or a site may be called Total.
    """
    if not _TOTAL.fullmatch(filled[0]):
        return False
    figures = {place: cell for place, cell in enumerate(row) if cell not in ("", filled[0])}
    if not all(map(is_number, figures.values())):
        return False
    if not figures or (len(figures) == 1 and len(row) > 3):
        return True
    adding_up = [place for place, cell in figures.items() if _adds_up(cell, place, above)]
    return len(adding_up) >= len(figures) / 2


def _adds_up(figure: str, place: int, above: Rows) -> bool:
    column_sum = sum(_value(row[place]) for row in above if place < len(row))
    return _value(figure) == len(above) or math.isclose(_value(figure), column_sum, rel_tol=1e-3)


def _value(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return 0.0
