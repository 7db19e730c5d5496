"""What the cells of a table state: a device in a row or column, or labels beside their values."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from applications.particulars import APPLICANT_FIELDS
from applications.reading.patterns import pattern
from applications.reading.scanning.fields import interpret
from applications.reading.scanning.headings import numbered_device, topic_heading
from applications.reading.scanning.labelled import pairs_in, without_bullet
from applications.reading.statements import (
    POSITION,
    Break,
    Event,
    Heading,
    Rank,
    Span,
    Statement,
    Topic,
    join,
)
from applications.reading.vocabulary import VAGUE, Label, label_in_place, label_of
from registry.geography import _angles
from registry.geography.coordinates import parse_latitude, parse_longitude

Row = list[Span]

PLACE = frozenset({*POSITION, "point"})
TELLING = PLACE | {"brand", "model", "state", "channels", "eirp_dbm"}  # only a device has these

_NOT_A_DEVICE = pattern(r"(?:grand\s|sub-?)?totals?\b | (?:example|sample|e\.g\.?)\W*$")
_UNIT = pattern(r"\(?(?:dbm|dbw|m?w|watts?|dbi|m|metres|ft|°?\s?[nsew]|ei?rp)(?:\sei?rp)?\)?")


class Table(NamedTuple):
    events: list[Event]
    end: int  # the next line to read


def device(
    labels: Sequence[Label | None], cells: Row, key: str = "", headings: Sequence[str] = ()
) -> list[Event]:
    """The events for the device in one row or column. Empty for a total, an example or an unfilled row."""
    if any(_NOT_A_DEVICE.match(cell.text) for cell in cells[:3]):
        return []
    statements, taken = _split_angles(headings, cells)
    gaps: list[Statement] = []
    for label, cell in _values([None if at in taken else each for at, each in enumerate(labels)], cells):
        if label.field in VAGUE and (numbered := numbered_device(cell.text)):
            key = numbered[0].key
        elif label.field == "serial":
            key = cell.text.strip(".)")
        statements += (found := interpret(label, cell))
        if not found and label.field in PLACE:  # the device is listed, but its position is not
            gaps += (Statement(field, cell, rank=Rank.LAST_RESORT) for field in POSITION)
    stated = {each.field for each in statements if each.value is not None or each.field in POSITION}
    if not stated or (gaps and stated <= {*APPLICANT_FIELDS, "quantity", "channels", "eirp_dbm"}):
        return []
    return [Heading(Topic.ROW, key), *statements, *gaps, Heading(Topic.ANYTHING)]


def _split_angles(headings: Sequence[str], cells: Row) -> tuple[list[Statement], set[int]]:
    """Coordinates whose degrees, minutes and seconds have a column each, and the columns that they take."""
    statements: list[Statement] = []
    taken: set[int] = set()
    for angle in _angles.split_angles(headings, lambda at: [cells[at].text] if cells[at].text else []):
        parts = [cells[at] for at in angle.places.values()]
        written = sorted((part for part in parts if part.text), key=lambda part: part.start)
        if written:
            taken.update(angle.places.values())
        text = angle.join([part.text for part in parts])
        if not re.search(r"\d", text):  # empty, or a row of units
            continue
        parse = parse_latitude if angle.axis == "latitude" else parse_longitude
        try:
            statements.append(Statement(angle.axis, join(written), parse(text)))
        except ValueError as doubt:
            statements.append(Statement(angle.axis, join(written), doubt=str(doubt)))
    return statements, taken


def _values(labels: Sequence[Label | None], cells: Row) -> Iterator[tuple[Label, Span]]:
    """Each label with its cell. Neighbours that hold parts of one value are put together."""
    fields = [label.field if label else None for label in labels]
    column = 0
    while column < len(labels):
        label = labels[column]
        field = fields[column]
        width = 1
        if field in POSITION and fields[column : column + 3] == [field] * 3:  # degrees, minutes, seconds
            width = 3
        elif field in ("point", "equipment") and labels[column + 1 : column + 2] == [label]:
            width = 1 if cells[column].text == cells[column + 1].text else 2
        following = cells[column + width].text if column + width < len(cells) else ""
        if field in (*POSITION, "eirp_dbm") and _UNIT.fullmatch(following):
            width += 1
        if label:
            parts = [cell for cell in cells[column : column + width] if cell.text] or [cells[column]]
            yield label, join(parts, "," if field in ("point", "equipment") else " ")
        column += width


def _label(cell: Span) -> Label | None:
    return label_of(without_bullet(cell)[0].text.rstrip(":? "))


def label_column(cells: Row, *, vague: bool = False) -> int | None:
    """Where the label is in a row that starts with one, after any numbering."""
    for column, cell in enumerate(cells[:4]):
        if (label := _label(cell)) and (vague or label.field not in VAGUE):
            return column
        if len(cell.text) > 5:
            break
    return None


def form_row(row: Row) -> Iterator[Event]:
    """Read a row of the form "Label | value", perhaps with a unit, a remark or further pairs after it."""
    cells = [next(same) for text, same in groupby(row, lambda cell: cell.text) if text.strip(":")]
    if cells and (numbered := numbered_device(cells[0].text)) and label_column(cells[1:]) is not None:
        yield numbered[0]
        cells = cells[1:]
    column = label_column(cells, vague=True)
    if column is None:
        yield from _unfamiliar_row(cells)
        return
    while column < len(cells) and (label := _label(cells[column])):
        value = cells[column + 1 : column + 2]
        rest = cells[column + 2 : column + 3]
        if label_column(value) == 0:  # this one is empty, or heads a group of rows
            value = []
        elif rest and _UNIT.fullmatch(value[0].text):
            label = label._replace(text=f"{label.text} {value[0].text}")
            value = rest
            column = column + 1
        elif rest and (_UNIT.fullmatch(rest[0].text) or (label.field == "point" and not _label(rest[0]))):
            value += rest
        yield Break.LINE
        if value:
            yield from interpret(label, join(value, "," if label.field == "point" else " "))
        column += 1 + len(value)


def _unfamiliar_row(cells: Row) -> Iterator[Event]:
    if len(cells) > 2 and len(cells[0].text) < 5:
        cells = cells[1:]
    label = (
        label_in_place(cells[0].text.rstrip(":? ")) if len(cells) == 2 and not pairs_in(cells[0]) else None
    )
    if label and (statements := interpret(label, cells[1])):
        yield Break.LINE
        yield from statements
    elif (
        len(cells) == 2 and (heading := topic_heading(cells[0].text)) and not re.search(r"\d", cells[1].text)
    ):
        yield heading


def devices_as_columns(rows: list[Row]) -> list[Event]:
    """Read a table with its labels down the side. Empty unless two or more columns are devices."""
    labelled = [
        (label, row, at)
        for row in rows
        if (at := _side_column(row)) is not None and (label := _side_label(row[at]))
    ]
    width = max((len(row) for _, row, _ in labelled), default=0)
    titles = next((row for row in rows if sum(bool(numbered_device(cell.text)) for cell in row) > 1), [])
    numbered = {
        width - len(titles) + column: numbered_device(cell.text) for column, cell in enumerate(titles)
    }
    keys = {column: found[0].key for column, found in numbered.items() if found and column > 0}
    placed = [_placed_columns(label, row, at) for label, row, at in labelled if label.field in PLACE]
    if len(keys) < 2 and max(map(len, placed), default=0) < 2:
        return []
    events: list[Event] = []
    sides: list[tuple[Label, Row]] = []
    for label, row, at in labelled:
        if label.field in APPLICANT_FIELDS and label.rank is Rank.LABEL:
            events += form_row(row)
        elif row is not titles and len(row) == width:  # in a short row, nothing shows which cell is missing
            unit = next((cell.text for cell in row[at + 1 :] if _UNIT.fullmatch(cell.text)), "")
            sides.append((as_heading(label._replace(text=f"{label.text} {unit}")), row))
    for column in sorted(set(keys).union(*placed)):
        events += device(
            [label for label, _ in sides], [row[column] for _, row in sides], keys.get(column, "")
        )
    return events


def _side_column(row: Row) -> int | None:
    column = label_column(row, vague=True)
    return 0 if column is None and row else column


def _side_label(cell: Span) -> Label | None:
    return _label(cell) or label_in_place(cell.text)


def _placed_columns(label: Label, row: Row, at: int) -> set[int]:
    if any(label_column([cell]) is not None for cell in row[at + 1 :]):
        return set()  # "Latitude | 9.1 | Longitude | 7.2"
    distinct = (column for column in range(at + 1, len(row)) if row[column].text != row[column - 1].text)
    return {column for column in distinct if any(each.value for each in interpret(label, row[column]))}


def as_heading(label: Label) -> Label:
    """The label as a heading over devices, where a plain "Name" or "Address" means the site's."""
    plain = not re.search(
        "applicant|company|entity|organi|operator|office|contact", label.text, re.IGNORECASE
    )
    return label._replace(field="site") if label.field in ("name", "address") and plain else label
