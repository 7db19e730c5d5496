"""Read a small table where nobody can be asked questions. Any error or ambiguity refuses the whole file."""

from collections.abc import Sequence

from portal.tables._notations import drop_checking_values
from portal.tables.files import Unreadable
from portal.tables.headings import find_header
from portal.tables.importing import Question, Reader, Values
from portal.tables.kinds import Column
from portal.tables.records import sheets_in
from portal.tables.sheets import Sheet

FAULTS_SHOWN = 20


def read_table(content: bytes, columns: Sequence[Column], most: int | None = None) -> dict[int, Values]:
    """Each row's non-empty values, by row number. Raises `Unreadable`, with one line for each fault."""
    rows = _read_sheets(sheets_in(content), columns)
    if most and len(rows) > most:
        raise Unreadable(f"It may have at most {most:,} rows, not {len(rows):,}.")
    for values in rows.values():
        drop_checking_values(values)
    return rows


def _read_sheets(sheets: Sequence[Sheet], columns: Sequence[Column]) -> dict[int, Values]:
    headers = [find_header(sheet, columns) for sheet in sheets]
    if not (header := max(headers, key=lambda each: len(each.mapping), default=None)):
        raise Unreadable("The file has no rows.")
    reader = Reader(header, columns, header.mapping, {}, _can_ask=False)
    rows = {n: {name: v for name, v in row.items() if v not in (None, "")} for n, row in reader.rows()}
    faults = [*map(str, reader.errors[:FAULTS_SHOWN]), *map(_as_fault, reader.questions.values())]
    if faults or not rows:
        raise Unreadable("\n".join(faults) or "The file has headings but no rows.")
    return rows


def _as_fault(question: Question) -> str:
    where = f"{question.column}: " if question.column else ""
    return f"{where}{question.text} {question._remedy}".strip()
