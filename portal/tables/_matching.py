"""Match a file's headings to known columns. A heading matches only if every word of it is understood."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from portal.tables._grid import Grid
from portal.tables._notations import Unused
from portal.tables._words import has_word, words_of
from portal.tables.kinds import Column, Day, Number, Text

COLUMNS_SEARCHED = 200
LONGEST_HEADING = 100
FILLER = frozenset(
    words_of(
        "the of in t tv uhf transmitter station device equipment max assigned declared optional required"
    )
)
# Beside a heading, these change what its figures mean.
TELLING_WORDS = "amsl agl haat eirp minna utm mmss planned proposed old new previous kw w dbw dbk dbm ft"
_DATE_FORMAT = frozenset(words_of("date dd mm mmm yy yyyy"))
_SAMPLED = 200


class Fit(NamedTuple):
    """How well a heading fits a column. Fits sort with the best first."""

    words_over: int  # how many of the heading's words are not in the spelling
    rank: int  # the spelling's position in the column's list
    is_vague: bool


class _Claim(NamedTuple):
    """A possible match of a heading to a column. Claims are tried in the sort order of these fields."""

    is_last_resort: bool
    is_sparse: bool
    words_over: int
    order: int  # the column's position among the known columns
    rank: int
    place: int
    is_vague: bool


class Matches(NamedTuple):
    mapping: dict[str, int]
    rivals: dict[str, list[int]]  # columns that several headings claim
    understood: dict[int, str]  # the column that each heading means, whether it is read or not


def unit_of(heading: str, column: Column) -> str:
    known = column.kind.known_units if isinstance(column.kind, Number) else {}
    units = {known[word] for word in words_of(heading) if word in known}
    return units.pop() if len(units) == 1 else ""


@cache
def _spellings(*lists: str) -> list[tuple[str, ...]]:
    return [words for each in lists for spelling in each.split(",") if (words := words_of(spelling))]


def fit(heading: str, column: Column) -> Fit | None:
    """How well a heading fits the column's best spelling, or None if it fits none."""
    if not 0 < len(heading) < LONGEST_HEADING or has_word(heading, column.never):
        return None
    if heading in (column.name, column.heading):
        return Fit(0, 0, words_of(column.label) in _spellings(column.vague))
    words = words_of(heading)
    distinct = set(words)
    run_together = "".join(words)
    vague = _spellings(column.vague)
    fits = []
    for rank, spelling in enumerate(
        _spellings(column.label.replace(",", ""), column.also, column.name, column.vague)
    ):
        if run_together == "".join(spelling):
            fits.append(Fit(0, rank, spelling in vague))
        elif distinct.issuperset(spelling) and (over := distinct.difference(spelling)) <= _harmless_words(
            heading, column
        ):
            fits.append(Fit(len(over), rank, spelling in vague))
    return min(fits, default=None)


def _harmless_words(heading: str, column: Column) -> set[str]:
    harmless = {*FILLER, *column.qualifiers.split(), *words_of(unit_of(heading, column))}
    if isinstance(column.kind, Day):
        harmless |= _DATE_FORMAT
    if isinstance(column.kind, Text):  # a remark in brackets leaves a name a name, unless it is a unit
        remarks = " ".join(re.findall(r"[(\[].*?[)\]]", heading))
        harmless |= set(words_of(remarks)).difference(TELLING_WORDS.split(), ("m", "latitude", "longitude"))
    return harmless


def match(grid: Grid, columns: Sequence[Column]) -> Matches:
    """Decide which heading holds each column.

    If several headings fit a text column, the best takes it and the rest may match other columns. If several
    fit any other kind of column, they are returned as `rivals`, to be settled later.
    """
    sample = Grid(grid.headings, grid.rows[:_SAMPLED], ())
    claims = [
        _Claim(
            is_last_resort=isinstance(column.kind, Unused),
            is_sparse=isinstance(column.kind, Text) and _is_sparse(sample, place),
            words_over=found.words_over,
            order=order,
            rank=found.rank,
            place=place,
            is_vague=found.is_vague,
        )
        for place, heading in enumerate(grid.headings[:COLUMNS_SEARCHED])
        for order, column in enumerate(columns)
        if (found := fit(heading, column))
    ]
    places: dict[str, list[int]] = defaultdict(list)
    understood: dict[int, str] = {}
    outranked: dict[int, str] = {}
    for claim in sorted(claims):
        column = columns[claim.order]
        place = claim.place
        if place in understood:
            continue
        is_taken = isinstance(column.kind, Text) and places[column.name]
        if (is_taken and not _is_twin(grid, place, places, column)) or (
            claim.is_vague and _holds_something_else(grid, place, column)
        ):
            outranked[place] = column.name
            continue
        understood[place] = column.name
        if not isinstance(column.kind, Unused):
            places[column.name].append(place)
    mapping = {name: found[0] for name, found in places.items() if len(found) == 1}
    rivals = {name: sorted(found) for name, found in places.items() if len(found) > 1}
    return Matches(mapping, rivals, outranked | understood)


def _is_sparse(grid: Grid, place: int) -> bool:
    return len(grid.cells(place)) < len(grid.rows) / 2


def _is_twin(grid: Grid, place: int, places: dict[str, list[int]], column: Column) -> bool:
    """Whether a required column's heading appears again here, so that nothing says which is meant."""
    return column.required and grid.headings[place] == grid.headings[places[column.name][0]]


def _holds_something_else(grid: Grid, place: int, column: Column) -> bool:
    """Whether no cell suits the column, as when "Type" holds the owner and not the technology."""
    cells = set(grid.cells(place))
    return bool(cells) and not any(map(column.kind.recognises, cells))
