"""Finding tables in text, whether drawn with bars, tabs, spaces or commas."""

import re
from dataclasses import dataclass

from applications.reading.scanning import prose
from applications.reading.scanning.cells import (
    PLACE,
    TELLING,
    Row,
    Table,
    as_heading,
    device,
    devices_as_columns,
    form_row,
    label_column,
)
from applications.reading.statements import Break, Event, Heading, Rank, Span, Topic, has_position
from applications.reading.vocabulary import VAGUE, Label, label_in_place, label_of
from registry.geography import _angles

RULE = re.compile(r"[\s|+:]*+[-=_*~─━—.]{3}[-=_*~─━—.\s|+:]*+")

_BAR = re.compile(r"\|")
_TAB = re.compile(r"\t")
_SPACES = re.compile(r" {2,}")
_SEMICOLON, _COMMA = (re.compile(rf'{sign}(?=(?:[^"]*+"[^"]*+")*[^"]*+$)') for sign in ";,")
_DASH = re.compile(r" [/–-] ")
_PUNCTUATION = (_SEMICOLON, _COMMA, _DASH)  # these part cells only under a header
_LONGEST_ROW = 4000
_UNIT_OF_POWER = re.compile(r"(?:max\.? )?\(?(?:dbm|dbw|watts)\)?", re.IGNORECASE)
_PART_OF_ANGLE = re.compile(r"(?:deg|degrees?|min|minutes?|sec|seconds?|[dms°'\"′″])\W*$", re.IGNORECASE)


@dataclass
class _Header:
    cells: Row
    labels: list[Label | None]
    delimiter: re.Pattern[str]
    margin: int  # where its line starts

    @property
    def fields(self) -> list[str]:
        return [label.field if label else "" for label in self.labels]

    @property
    def texts(self) -> list[str]:
        return [
            label.text if label else cell.text for label, cell in zip(self.labels, self.cells, strict=True)
        ]


class Tables:
    """Reads the tables of one passage. A header stays in force over page breaks and sub-headings."""

    def __init__(self, lines: list[Span]) -> None:
        self.lines = lines
        self.header: _Header | None = None
        self.no_columns_before = 0

    def starts_at(self, index: int) -> bool:
        return self._header_at(index) is not None

    def read(self, index: int) -> Table | None:
        line = self.lines[index]
        if len(line.text) > _LONGEST_ROW:
            return None
        if found := self._header_at(index):
            self.header, end = found
            return Table([Break.SECTION], end)
        if self.header and (events := _row(line, self.header)) is not None:
            return Table(events, index + 1)
        if not (delimiter := _delimiter(line.text)):
            return None
        if columns := self._columns(index, delimiter):
            return columns
        events = list(form_row(_cells(line, delimiter))) if delimiter is not _SPACES else []
        return Table(events, index + 1) if events else None

    def _header_at(self, index: int) -> tuple[_Header, int] | None:
        """The header that starts at this line, and the line after it."""
        line = self.lines[index]
        if len(line.text) > _LONGEST_ROW or re.search(r"\d\.\d{3}|\d{7}|: *\w", line.text):
            return None
        punctuation = (
            each for each in _PUNCTUATION if len(line.text) < 300 and len(each.findall(line.text)) > 1
        )
        if not (delimiter := _delimiter(line.text) or next(punctuation, None)):
            return None
        cells = _cells(line, delimiter)
        header = _Header(cells, [label_of(cell.text) for cell in cells], delimiter, line.start)
        if not any(header.labels):
            return None
        end = index + 1
        if end < len(self.lines) and (deeper := _with_second_row(header, self.lines[end])):
            header = deeper
            end = end + 1
        for angle in _angles.split_angles(header.texts, lambda _: []):
            for column in angle.places.values():
                header.labels[column] = Label(angle.axis, header.texts[column], Rank.LABEL)
        return (_completed(header), end) if _is_header(header) else None

    def _columns(self, index: int, delimiter: re.Pattern[str]) -> Table | None:
        if index < self.no_columns_before:
            return None
        rows: list[Row] = []
        end = index
        while end < len(self.lines) and len(text := self.lines[end].text) <= _LONGEST_ROW:
            if not RULE.fullmatch(text):
                if not delimiter.search(text.strip(" ")) or (rows and self.starts_at(end)):
                    break
                rows.append(_cells(self.lines[end], delimiter))
            end += 1
        self.no_columns_before = end
        events = devices_as_columns(rows) if len(rows) > 1 else []
        return Table(events, end) if events else None


def _delimiter(text: str) -> re.Pattern[str] | None:
    text = text.strip(" ")
    return _BAR if "|" in text else _TAB if "\t" in text else _SPACES if "  " in text else None


def _cells(line: Span, delimiter: re.Pattern[str]) -> Row:
    if delimiter is _SPACES:
        return line.strip().split(delimiter)
    cells = line.split(delimiter)
    if delimiter is _BAR and line.text.lstrip().startswith("|"):
        return cells[1 : -1 if line.text.endswith("|") else None]
    return [cell.cut(1, -1) if re.fullmatch('".*"', cell.text) else cell for cell in cells]


def _is_header(header: _Header) -> bool:
    fields = [field for field in header.fields if field]
    filled = sum(bool(cell.text) for cell in header.cells)
    telling = TELLING.intersection(fields)
    if len(telling) > 2:
        return len(fields) > filled / 2 or bool(telling & PLACE and len(telling) > 3)
    # "Model | TVWS CPE" has two labels by its words, but the second is a value.
    named = [field for field in fields if field != "serial"]
    form = len(named) < 2 or (named[0] not in PLACE and VAGUE.issuperset(named[1:]))
    return (
        not form
        and len(fields) > filled / 2
        and (len(telling) > 1 or (bool(telling) and len(fields) == filled))
    )


def _completed(header: _Header) -> _Header:
    """Fill in labels for unfamiliar headings, by looser rules now that the line is known to be a header."""
    about_applicant = "phone" in header.fields or "email" in header.fields
    for column, cell in enumerate(header.cells):
        label = header.labels[column]
        if not label and (guess := label_in_place(cell.text)) and guess.field not in header.fields:
            label = guess
        elif not label and "eirp_dbm" not in header.fields and _UNIT_OF_POWER.fullmatch(cell.text):
            label = Label("eirp_dbm", cell.text, Rank.HINT)
        header.labels[column] = as_heading(label) if label and not about_applicant else label
    return header


def _with_second_row(header: _Header, line: Span) -> _Header | None:
    """The header merged with this line, or None if the line is not its second row.

    Examples are "Coordinates" over "Lat" and "Long", and "Power" over "(dBm)".
    """
    if (
        re.search(r"\d", line.text.replace("84", ""))
        or not line.text.strip("| ")
        or RULE.fullmatch(line.text)
    ):
        return None
    cells = _fitted(line, header)
    if cells is None:
        return None
    cells = [cell if cell.text.strip("-–") else cell.cut(0, 0) for cell in cells]
    tops: Row = []
    for above, below in zip(header.cells, cells, strict=True):
        tops.append(tops[-1] if tops and below.text and not above.text else above)
    labels = [_two_storey_label(top.text, below.text) for top, below in zip(tops, cells, strict=True)]
    written = [label for label, cell in zip(labels, cells, strict=True) if cell.text]
    if sum(map(bool, written)) < 0.75 * len(written):
        return None
    places = [top if top.text else cell for top, cell in zip(header.cells, cells, strict=True)]
    return _Header(
        places if header.delimiter is not _SPACES else tops, labels, header.delimiter, header.margin
    )


def _two_storey_label(top: str, below: str) -> Label | None:
    if not below or top == below:
        return label_of(top)
    if _PART_OF_ANGLE.match(below) and (angle := label_of(top)):
        return angle._replace(text=f"{top} {below}")
    both = label_of(f"{top} {below}")
    alone = label_of(below)
    if alone and alone.field in TELLING and not (both and both.field == alone.field):
        return alone
    return both or alone


def _row(line: Span, header: _Header) -> list[Event] | None:
    """The events for a row under this header. None if the line is not one of the table's rows."""
    cells = _cells(line, header.delimiter)
    if len(cells) < 2 or (
        label_column(cells) is not None and not re.search(r"\d\.\d{3}.*\d\.\d{3}", line.text)
    ):
        return None
    if header.delimiter is not _BAR and (
        re.search(r"[a-z]: ", cells[0].text) or not re.search(r"\d", line.text)
    ):
        return None
    fitted = _fitted(line, header)
    if fitted is not None:
        events = device(header.labels, fitted, headings=header.texts)
        # A line of prose or an address may happen to have as many commas as the header.
        if (
            header.delimiter not in _PUNCTUATION
            or sum(bool(getattr(each, "doubt", None)) for each in events) < 3
        ):
            return events
    # A row that does not fit its header gives only the values that explain themselves.
    found = prose.device_statements(line, listed=True)
    return [Heading(Topic.ROW), *found, Heading(Topic.ANYTHING)] if has_position(found) else None


def _fitted(line: Span, header: _Header) -> Row | None:
    """The line's cells, one for each heading, if it is certain which is which."""
    cells = _cells(line, header.delimiter)
    fields = header.fields
    if len(cells) == len(fields):
        return cells
    if header.delimiter is _SPACES:
        return _under_headings(cells, line.start, header)
    if header.delimiter is _TAB and len(filled := [cell for cell in cells if cell.text]) == len(fields):
        return filled  # tabs pressed until the columns lined up
    if len(cells) == len(fields) + 1 and "point" in fields:  # the coordinates hold the delimiter
        at = fields.index("point")
        both = line.cut(cells[at].start - line.start, cells[at + 1].end - line.start)
        return [*cells[:at], both, *cells[at + 2 :]]
    return None


def _under_headings(cells: Row, margin: int, header: _Header) -> Row | None:
    """Each cell under the one heading that it overlaps, in a table laid out with spaces."""
    placed: dict[int, Span] = {}
    shift = header.margin - margin
    for cell in cells:
        start, end = cell.start + shift, cell.end + shift
        above = [column for column, top in enumerate(header.cells) if start <= top.end and top.start <= end]
        if len(above) != 1 or above[0] in placed:
            return None
        placed[above[0]] = cell
    return [placed.get(column, cells[0].cut(0, 0)) for column in range(len(header.cells))]
