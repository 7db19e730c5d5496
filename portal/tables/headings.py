"""Finding the headings of a sheet, on one row or several, and which column each means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from portal.tables import _matching
from portal.tables._grid import Grid, grid_under, is_number
from portal.tables._notations import notations_of, with_notations
from portal.tables._words import has_word, words_of
from portal.tables.kinds import Column, Number
from portal.tables.sheets import Rows, Sheet

ROWS_SEARCHED = 30
COLUMNS_SEARCHED = _matching.COLUMNS_SEARCHED
FILLER = _matching.FILLER

_ROWS_SAMPLED = 20
_MOST_HEADING_ROWS = 3
# Above other headings, these only group them.
_GROUP_WORDS = FILLER | set(
    words_of(
        """and coordinates geographic geographical gps position location site antenna technical parameters
        characteristics particulars details data information general identification radio rf power
        frequency"""
    )
)
_UNIT_WORDS = set(
    words_of("in m ft km deg min sec decimal n e kw w mw db dbw dbk dbm dbd dbi mhz khz agl amsl dd mm yyyy")
)


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int  # counted from 0
    cells: list[str]
    mapping: dict[str, int]  # a column's name to its place
    rivals: dict[str, list[str]]  # columns that several headings claim, so that none is taken
    last_row: int
    _grid: Grid | None = None  # the rows below, rearranged to fit `cells`
    _matches: _matching.Matches = field(default_factory=lambda: _matching.Matches({}, {}, {}))


def unit_in(heading: str, column: Column) -> str:
    """The one unit that a heading names. "k W" is kilowatts, not watts."""
    return _matching.unit_of(heading, column)


def find_header(sheet: Sheet, columns: Sequence[Column]) -> Header:
    """Find a sheet's headings, which may take several rows, and match them to `columns`.

    Take the row that matches most columns, or the fullest row if none matches two. Then add any rows above or
    below that complete it.
    """
    headers = []
    for number, row in enumerate(sheet.rows[:ROWS_SEARCHED]):
        if any(row):
            headers.append(_header(sheet, number, number, columns, _ROWS_SAMPLED))
            if _has_required(headers[-1], columns):
                break
    if not headers:
        return Header(sheet, 0, [], {}, {}, 0)
    best = max(headers, key=_score)
    if _score(best) < 2:
        best = max(headers, key=lambda each: len(set(each.cells) - {""}))
    best = _with_neighbours(best, columns)
    return _header(sheet, best.row, best.last_row, columns)


def _has_required(header: Header, columns: Sequence[Column]) -> bool:
    given = {*header.mapping, *header.rivals}
    for notation in notations_of(columns):
        given |= notation.gives(header.mapping | dict.fromkeys(header.rivals, 0))
    return all(column.name in given for column in columns if column.required)


def _as_written(header: Header, columns: Sequence[Column]) -> Header:
    """The same header with no columns rearranged, for someone who names them one by one."""
    return _header(header.sheet, header.row, header.last_row, columns, reshaping=False)


def _header(
    sheet: Sheet,
    first: int,
    last: int,
    columns: Sequence[Column],
    most: int | None = None,
    *,
    reshaping: bool = True,
) -> Header:
    known = with_notations(columns)
    headings = sheet.rows[last]
    for upper in reversed(sheet.rows[first:last]):
        headings = _stacked(upper, headings, known)
    grid = grid_under(headings, sheet.rows, first, last, most)
    if reshaping:
        grid = _with_units_in_cells(grid, known)
        for notation in notations_of(columns):
            grid = notation.reshape(grid)
    matches = _matching.match(grid, known)
    rivals = {name: [grid.headings[place] for place in places] for name, places in matches.rivals.items()}
    return Header(sheet, first, grid.headings, matches.mapping, rivals, last, grid, matches)


def _score(header: Header) -> int:
    return len(header.mapping) + len(header.rivals)


def _with_neighbours(header: Header, columns: Sequence[Column]) -> Header:
    """Take in the rows above and below, where they explain the headings or change their meaning."""
    rows = header.sheet.rows
    best = header
    for first, last in _spans_around(rows, header.row):
        taller = _header(header.sheet, first, last, columns, _ROWS_SAMPLED)
        added = [*rows[first : best.row], *rows[best.last_row + 1 : last + 1]]
        holds_best = first <= best.row and last >= best.last_row
        is_needed = holds_best and all(_qualifies(row, rows[header.row]) for row in added)
        if is_needed or _score(taller) > _score(best):
            best = taller
    return best


def _spans_around(rows: Rows, row: int) -> Iterator[tuple[int, int]]:
    """The first and last of each run of rows that includes `row`, and could be one header."""
    for first in range(row, max(row - _MOST_HEADING_ROWS, -1), -1):
        for last in range(row, min(first + _MOST_HEADING_ROWS, len(rows))):
            others = [*rows[first:row], *rows[row + 1 : last + 1]]
            if others and all(map(_may_be_headings, others)):
                yield first, last


def _may_be_headings(row: list[str]) -> bool:
    """Whether a row could be headings: it has text and no numbers, other than compass bearings."""
    return any(row) and (not _figures(row) or _goes_round_the_compass(row))


def _figures(row: list[str]) -> list[str]:
    return [cell.rstrip("°") for cell in row if is_number(cell.rstrip("°"))]


def _goes_round_the_compass(row: list[str]) -> bool:
    figures = _figures(row)
    return len(figures) >= 4 and "180" in figures and not figures[0].strip("0")


def _qualifies(row: list[str], headings: list[str]) -> bool:
    """Whether a neighbouring row belongs to the headings, because it adds units or words such as "AMSL"."""
    is_merged_down = any(cell and cell == heading for cell, heading in zip(row, headings, strict=False))
    if (is_merged_down and row != headings) or _goes_round_the_compass(row):
        return True
    is_title = bool(row[0]) and len(set(row) - {""}) == 1
    if is_title or any(re.search(r"\d", " ".join(words_of(cell))) for cell in row):
        return False
    said = [cell for cell in row if words_of(cell)]
    if all(set(words_of(cell)) <= _UNIT_WORDS for cell in said):
        return bool(said)
    is_telling = any(has_word(cell, _matching.TELLING_WORDS) and len(words_of(cell)) < 5 for cell in said)
    return is_telling and len(said) < len(row)


def _stacked(upper: list[str], lower: list[str], columns: Sequence[Column]) -> list[str]:
    """Two rows of headings as one. A heading above also covers the empty cells to its right."""
    headings = []
    group = ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        if above or not below:
            group = above
        both = f"{group} {below}".strip()
        if below == group or not words_of(below):
            headings.append(group)
        elif set(words_of(group)) <= _GROUP_WORDS and _stands_alone(below, both, columns):
            headings.append(below)
        else:
            headings.append(both)
    return headings


def _stands_alone(below: str, both: str, columns: Sequence[Column]) -> bool:
    if any(_matching.fit(both, column) for column in columns):
        return has_word(below, "latitude longitude")
    return has_word(below, "latitude longitude") or any(_matching.fit(below, column) for column in columns)


def _with_units_in_cells(grid: Grid, columns: Sequence[Column]) -> Grid:
    """A column of units is joined to the figures on its left, so that "500" and "W" are "500 W"."""
    units = {unit for each in columns if isinstance(each.kind, Number) for unit in each.kind.known_units}
    for place in reversed(range(1, len(grid.headings))):
        words = set(words_of(grid.headings[place])) - set(words_of(grid.headings[place - 1]))
        if not words <= {"unit", "units", "uom"}:
            continue
        cells = {" ".join(words_of(cell)) for cell in set(grid.cells(place))}
        if cells and cells <= units and grid.holds_numbers(place - 1):
            grid = grid.joined([place - 1, place], grid.headings[place - 1], _with_unit)
    return grid


def _with_unit(cells: list[str]) -> str:
    figure, unit = cells
    return f"{figure} {unit}".strip() if is_number(figure) else figure
