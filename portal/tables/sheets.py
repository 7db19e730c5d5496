"""A table file as sheets of text cells. The content decides the format, since names often lie."""

import csv
import datetime
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from portal.tables._special_cells import special_cells
from portal.tables.files import MAX_SECONDS, OLE, ZIP, Unreadable, in_child_process, open_archive
from portal.text import clean, decode

MAX_CELLS = 1_000_000
CHARACTERS_A_CELL = 20

_TOO_LARGE = "The table is too large: the limit is {:,} cells."
_DELIMITER_LINE = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)  # Excel's hint

Rows = list[list[str]]


@dataclass(frozen=True)
class Sheet:
    """One sheet, as rows of text. `rows[0]` is row 1, and a merged cell's value is in each cell it covers."""

    name: str
    rows: Rows


def is_workbook(content: bytes) -> bool:
    if content.startswith(ZIP):
        names = open_archive(content).namelist()
        return any(name.startswith("xl/") for name in names) or b"opendocument.spreadsheet" in content[:200]
    return content.startswith(OLE) and any(
        name.encode("utf-16-le") in content for name in ("Workbook", "Book\0")
    )


def read_sheets(content: bytes, seconds: float = MAX_SECONDS, max_cells: int = MAX_CELLS) -> list[Sheet]:
    """The visible sheets of a workbook, or the one sheet of a delimited text. Raises `Unreadable`."""
    if is_workbook(content):
        return [Sheet(name, rows) for name, rows in in_child_process(_workbook, content, seconds, max_cells)]
    if not is_text(content):
        raise Unreadable("The file is not a table. Save it as an Excel workbook or as CSV.")
    return [Sheet("", _delimited(decode(content), max_cells))]


def is_text(content: bytes) -> bool:
    head = content[:2000]
    if head.startswith((ZIP, OLE, b"%PDF")):
        return False
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", head))
    return controls <= len(head) / (8 if head.startswith((b"\xff\xfe", b"\xfe\xff")) else 50)


def _delimited(text: str, max_cells: int) -> Rows:
    if len(text) > CHARACTERS_A_CELL * max_cells or sum(map(text.count, ",;\t|\n")) > 2 * max_cells:
        raise Unreadable(_TOO_LARGE.format(max_cells))
    try:
        if hint := _DELIMITER_LINE.match(text):
            text = text[hint.end() :]
            delimiter = hint[1]
        else:
            delimiter = max("\t;|,", key=lambda each: _regularity(text[:50_000], each))
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = list(reader)
    except (csv.Error, ValueError):
        raise Unreadable(
            "The table has a quotation mark that is never closed, or a cell that is too long."
        ) from None
    if sum(map(len, rows)) > max_cells:
        raise Unreadable(_TOO_LARGE.format(max_cells))
    if '"' in text:
        _refuse_swallowed_rows(rows, delimiter)
    for row in rows:
        row[:] = [cell.strip() for cell in row]
    return rows


def _refuse_swallowed_rows(rows: Rows, delimiter: str) -> None:
    """A stray quotation mark makes the rows after it part of one cell, where they would be lost."""
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    for number, row in enumerate(rows, 1):
        for line in (line for cell in row if "\n" in cell for line in cell.split("\n")[1:]):
            marks = line.count(delimiter)
            is_prose = delimiter == "," and marks == line.count(", ")
            if marks >= max(width - 2, 1) and not is_prose and re.search(r"\d", line):
                raise Unreadable(
                    f"A quotation mark in row {number} is not closed, and takes in the next row."
                )


def _regularity(sample: str, delimiter: str) -> tuple[int, int]:
    """Score a delimiter: how many rows it cuts to the commonest width, and that width.

    `csv.Sniffer` is not used, because titles and decimal commas mislead it.
    """
    rows = islice(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True), 200)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _workbook(content: bytes, max_cells: int) -> list[tuple[str, Rows]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    cells = 0
    characters = 0
    errors = special_cells(content)
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        cells += (sheet.total_height + 1) * (sheet.total_width + 1)
        if cells > max_cells:
            raise Unreadable(_TOO_LARGE.format(max_cells))
        rows = [[_cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        _write_in(rows, errors.get(about.name, {}))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = rows[top][left : left + 1] * len(row[left : right + 1])
        characters += sum(len(cell) for row in rows for cell in row)
        if characters > CHARACTERS_A_CELL * max_cells:
            raise Unreadable(_TOO_LARGE.format(max_cells))
        sheets.append((clean(about.name), rows))
    return sheets


def _write_in(rows: Rows, texts: dict[tuple[int, int], str]) -> None:
    for (row, column), text in texts.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = text


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # as Excel shows it: 2, not 2.0, and no binary noise
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return clean(str(value)).strip()
