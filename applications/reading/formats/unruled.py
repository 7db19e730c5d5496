"""Tables on a PDF's page that have no rules and whose cells run over several lines.

Only the places of the words show the cells: columns are parted by strips of white that run from top to
bottom, and rows by the widest gap between two lines of figures.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

Box = dict[str, Any]  # pdfplumber's description of a character or a word
Column = tuple[float, float]  # its left and right edges

_FEWEST_COLUMNS = 4
_TOTAL = re.compile(r"\s*(?:grand )?total", re.IGNORECASE)
_POSITION = re.compile(r"\d\.\d{3}|\d°")


@dataclass
class Line:
    runs: list[Box]  # from left to right

    @property
    def top(self) -> float:
        return min(run["top"] for run in self.runs)

    @property
    def bottom(self) -> float:
        return max(run["bottom"] for run in self.runs)

    @property
    def has_figures(self) -> bool:
        """Whether the line has several cells, two or more of them numbers, as each device's row does."""
        figures = sum(bool(re.match(r"\s*[NE]?\d", run["text"])) for run in self.runs)
        return len(self.runs) > 2 and figures > 1


class WrappedTable(NamedTuple):
    start: int
    end: int  # the line after it
    rows: list[list[str]]


def wrapped_tables(lines: list[Line]) -> Iterator[WrappedTable]:
    end = 0
    for index, line in enumerate(lines):
        if index < end or not line.has_figures:
            continue
        start, end = _extent(lines, index, end)
        block = lines[start:end]
        rows = _rows(block)
        columns = _columns(block)
        placed = any(_POSITION.search(run["text"]) for each in block for run in each.runs)
        if placed and len(columns) >= _FEWEST_COLUMNS and len(rows) < len(block):
            yield WrappedTable(start, end, [[_cell(row, column) for column in columns] for row in rows])


def _gap(above: Line, below: Line) -> float:
    """The space between two lines, in heights of a line of text."""
    return (below.top - above.bottom) / max(above.runs[0]["height"], 1)


def _columns(lines: list[Line]) -> list[Column]:
    columns: list[Column] = []
    for left, right in sorted((run["x0"], run["x1"]) for line in lines for run in line.runs):
        if columns and left < columns[-1][1]:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    return columns


def _fits(line: Line, columns: list[Column]) -> bool:
    """Whether no words of the line reach from one column into the next."""
    return all(
        sum(run["x0"] < right and left < run["x1"] for left, right in columns) < 2 for run in line.runs
    )


def _extent(lines: list[Line], first: int, earliest: int) -> tuple[int, int]:
    """The start and end of the table whose first line of figures is `first`, without the text around it."""
    columns = _columns([lines[first]])
    start, end = first, first + 1
    while end < len(lines) and _gap(lines[end - 1], lines[end]) < 2 and _fits(lines[end], columns):
        if _TOTAL.match(lines[end].runs[0]["text"]):
            break
        end += 1
    while start > earliest and _gap(lines[start - 1], lines[start]) < 2 and _fits(lines[start - 1], columns):
        start -= 1
    last = max(at for at in range(first, end) if lines[at].has_figures)
    header = next((at for at in range(start, first) if len(lines[at].runs) > 2), first)
    while header > start and _is_overflow(lines[header - 1], _gap(*lines[header - 1 : header + 1]), columns):
        header -= 1
    while last + 1 < end and _is_overflow(lines[last + 1], _gap(*lines[last : last + 2]), columns):
        last += 1
    return header, last + 1


def _is_overflow(line: Line, gap: float, columns: list[Column]) -> bool:
    """Whether a line continues a row's cells, and is not a title or the letter's next sentence."""
    at_the_margin = len(line.runs) == 1 and line.runs[0]["x0"] < columns[0][1]
    return gap < (0.25 if at_the_margin else 0.5)


def _rows(lines: list[Line]) -> list[list[Line]]:
    """Group lines into rows, cutting at the widest gap between each two lines of figures.

    Among equal gaps the last is taken, since cells are usually aligned at the top.
    """
    figures = [at for at, line in enumerate(lines) if line.has_figures]
    cuts: dict[int, float] = {}
    for above, below in pairwise([0, *figures] if figures[0] else figures):
        gaps = {at: _gap(lines[at - 1], lines[at]) for at in range(above + 1, below + 1)}
        widest = max(gaps.values())
        cuts[max(at for at, gap in gaps.items() if gap > widest - 0.1)] = widest
    # Lines of one row overlap where its cells are centred, and are closer than rows where cells are padded.
    usual = max((gap for at, gap in cuts.items() if at > figures[0]), default=0)
    starts = [at for at, gap in cuts.items() if at <= figures[0] or gap > max(-0.2, usual - 0.4)]
    return [lines[start:end] for start, end in pairwise([0, *starts, len(lines)])]


def _cell(row: list[Line], column: Column) -> str:
    parts = (run["text"].strip() for line in row for run in line.runs if column[0] <= run["x0"] < column[1])
    return unwrapped("\n".join(parts))


def unwrapped(cell: str) -> str:
    return re.sub(r"(?<=\w[-/])\n", "", cell).replace("\n", " ")
