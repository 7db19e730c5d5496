"""Find the columns that are not understood but could matter, so that a person can be asked about them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from portal.tables._grid import Grid
from portal.tables._matching import COLUMNS_SEARCHED, TELLING_WORDS
from portal.tables._notations import notations_of, readable_columns
from portal.tables._words import has_word
from portal.tables.kinds import ISO_DATE, MONTHS, NUMERIC_DATE, Column, Day
from portal.text import quoted, series

SAMPLES = 3

# "Antenna ID" and "Power supply" are about something else, whatever their other words.
_OTHER_SUBJECTS = "id make model manufacturer brand supplier supply source owner address phone fee name"
_DATE_IN_WORDS = re.compile(rf"(?=.*\b(?:{'|'.join(MONTHS)}))\W*\w+\W+\w+\W+\d{{2,4}}", re.IGNORECASE)


class Unread(NamedTuple):
    place: int
    key: str
    candidates: list[str]  # the columns that it might be
    is_suspect: bool  # by its cells or its place, and not by its heading alone


def unread_columns(
    grid: Grid, columns: Sequence[Column], mapping: Mapping[str, int], understood: set[int]
) -> Iterator[Unread]:
    known = readable_columns(columns)
    taken = understood | set(mapping.values())
    for place, heading in enumerate(grid.headings[:COLUMNS_SEARCHED]):
        if place in taken or not (cells := set(grid.cells(place))):
            continue
        candidates = _by_heading(heading, cells, known) or _as_dates(cells, known, mapping)
        suspicions = [each.candidates(grid, place, mapping) for each in notations_of(columns)]
        suspected = [found for found in suspicions if found is not None]
        if candidates or suspected:
            candidates = candidates or [name for found in suspected for name in found]
            yield Unread(place, _key(grid, place), list(dict.fromkeys(candidates)), bool(suspected))


def samples(grid: Grid, place: int) -> str:
    return series(quoted(cell, 30) for cell in list(dict.fromkeys(grid.cells(place)))[:SAMPLES])


def _key(grid: Grid, place: int) -> str:
    slugs = ["_".join(re.findall(r"[^\W_]+", heading.lower()))[:60] for heading in grid.headings]
    if slugs[place] and slugs.count(slugs[place]) == 1:
        return f"column.{slugs[place]}"
    return f"column.{place + 1}"


def _by_heading(heading: str, cells: set[str], columns: list[Column]) -> list[str]:
    if has_word(heading, _OTHER_SUBJECTS):
        return []
    clued = [each for each in columns if has_word(heading, each.clues) and not has_word(heading, each.never)]
    may_be_dates = any(
        re.search(r"(19|20)\d\d|\d[/-]\w+[/-]\d", cell) or Day().recognises(cell) for cell in cells
    )
    names = [each.name for each in clued if may_be_dates or not isinstance(each.kind, Day)]
    if names and any(re.search(r"\d", cell) or has_word(cell, TELLING_WORDS) for cell in cells):
        return names
    return []


def _as_dates(cells: set[str], columns: list[Column], mapping: Mapping[str, int]) -> list[str]:
    wanted = [each.name for each in columns if isinstance(each.kind, Day) and each.name not in mapping]
    patterns = (ISO_DATE, NUMERIC_DATE, _DATE_IN_WORDS)
    if wanted and sum(any(each.fullmatch(cell) for each in patterns) for cell in cells) > len(cells) / 2:
        return wanted
    return []
