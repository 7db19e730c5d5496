"""Tables that lost their shape on the way to plain text: a cell to a line, or only spaces between cells."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from applications.reading.scanning.cells import TELLING, Row, Table, as_heading, device, devices_as_columns
from applications.reading.statements import Event, Span, Statement
from applications.reading.vocabulary import VAGUE, Label, label_of

_MOST_HEADINGS = 30
_MOST_CELLS_IN_COLUMNS = 600
_GUTTER = re.compile(r"(?<![:\s])(?: {3,}| *\t)\s*")
_ANGLE = r"[NE]?\d+[.°][^\s,]*(?: ?[NE]\b)?"
_SHAPES = {
    "serial": r"\d+\.?",
    "latitude": _ANGLE,
    "longitude": _ANGLE,
    "point": rf"{_ANGLE},? {_ANGLE}",
    "state": r"\D+?",
    "channels": r"\d+",
    "eirp_dbm": r"[\d.]+(?: ?[A-Za-z]+){0,2}",
    "equipment": r".+?",
    "site": r".+?",
}


def one_under_another(lines: list[Span]) -> list[Span]:
    """Blocks of labelled lines that stand side by side, put one under another."""
    result: list[Span] = []
    for width, run in groupby(lines, _blocks_across):
        if width == 1:
            result += run
            continue
        rows = [line.strip().split(_GUTTER) for line in run]
        if result and len(titles := result[-1].strip().split(_GUTTER)) == width:
            rows.insert(0, titles)
            result.pop()
        for block in zip(*rows, strict=True):
            result += (*block, block[-1].cut(0, 0))
    return result


def _blocks_across(line: Span) -> int:
    """How many times a line has the same label."""
    if line.text.count(":") < 2:
        return 1
    labels = [cell.text.partition(":")[:2] for cell in line.strip().split(_GUTTER)]
    return len(labels) if len(set(labels)) == 1 and labels[0][1] else 1


def unspaced(lines: list[Span], index: int) -> Table | None:
    """Read a table whose cells have only single spaces between them, by the shape of each column's values."""
    labels = _run_of_labels(lines[index].text)
    fields = [label.field for label in labels]
    if len(TELLING.intersection(fields)) < 3 or not _SHAPES.keys() >= set(fields):
        return None
    if {("site", "equipment"), ("equipment", "site"), ("site", "state"), ("state", "site")} & set(
        pairwise(fields)
    ):
        return None  # nothing shows where one ends
    shape = re.compile(" +".join(f"({_SHAPES[field]})" for field in fields))
    events: list[Event] = []
    end = index + 1
    while end < len(lines) and (found := shape.fullmatch((row := lines[end].strip()).text[:200])):
        events += device(labels, [row.part(found, group) for group in range(1, len(labels) + 1)])
        end += 1
    return Table(events, end) if events else None


def _run_of_labels(text: str) -> list[Label]:
    """The labels of a line that is nothing else."""
    rest = text.split() if 25 < len(text) < 200 and re.search("(?i)lat|coord|gps", text) else []
    labels = []
    while rest:
        for length in range(min(5, len(rest)), 0, -1):
            label = label_of(" ".join(rest[:length]))
            alone = {each.field for each in map(label_of, rest[:length]) if each} & TELLING
            if label and (len(alone) < 2 or label.field == "equipment"):
                break
        else:
            return []
        labels.append(label)
        rest = rest[length:]
    return labels


def unflattened(lines: list[Span], index: int) -> Table | None:
    labels: list[Label] = []
    for at, cell in _cells(lines, index, 2 * _MOST_HEADINGS):
        if ":" in cell.text or not (label := label_of(cell.text)):
            if len(TELLING.intersection(label.field for label in labels)) > 2:
                return _as_rows(labels, lines, at)
            break
        if as_heading(label) in labels:
            return None
        labels.append(as_heading(label))
    if len(labels) == 1 and labels[0].field in TELLING | {"equipment"}:
        return _as_columns(lines, index)
    return None


def _cells(lines: list[Span], index: int, most: int) -> Iterator[tuple[int, Span]]:
    for at in range(index, min(index + most, len(lines))):
        if (cell := lines[at].strip()).text:
            yield at, cell


def _as_rows(labels: list[Label], lines: list[Span], index: int) -> Table | None:
    events: list[Event] = []
    row: Row = []
    end = index
    for at, cell in _cells(lines, index, len(lines)):
        row.append(cell)
        if len(row) == len(labels):
            found = device(labels, row)
            # An empty cell leaves no line, and shifts all that follows: stop at the first misfit.
            if not found or any(isinstance(each, Statement) and each.doubt for each in found):
                break
            events += found
            row = []
            end = at + 1
    return Table(events, end) if events else None


def _as_columns(lines: list[Span], index: int) -> Table | None:
    rows: list[Row] = []
    end = index
    for at, cell in _cells(lines, index, _MOST_CELLS_IN_COLUMNS):
        if (label := label_of(cell.text)) and (label.field not in VAGUE or not rows):
            if rows and (len(rows[-1]) < 3 or len(rows[-1]) != len(rows[0])):
                return None
            rows.append([cell])
        elif len(rows) > 1 and len(rows[-1]) == len(rows[0]):
            break
        else:
            rows[-1].append(cell)
        end = at + 1
    events = devices_as_columns(rows) if len(rows) > 2 and len(rows[-1]) == len(rows[0]) else []
    return Table(events, end) if events else None
