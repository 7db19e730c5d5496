"""Writing rows so that they read back exactly, and so that no spreadsheet runs a cell as a formula."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

from portal.tables.kinds import Column, Number

_RISKY = re.compile(r"[=+@#-]")

Rows = Iterable[Mapping[str, Any]]


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula. `unguarded` undoes it."""
    return f"'{text}" if _RISKY.match(text.lstrip("'")) else text  # "'=" too, so that it reads back


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text.lstrip("'")) else text


def _cells(columns: Sequence[Column], row: Mapping[str, Any]) -> list[str]:
    texts = ((column, column.write(row[column.name])) for column in columns)
    return [text if isinstance(column.kind, Number) else guarded(text) for column, text in texts]


def as_csv(columns: Sequence[Column], rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.heading for column in columns)
    writer.writerows(_cells(columns, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes it for Windows-1252


def as_xlsx(columns: Sequence[Column], rows: Rows) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    file = io.BytesIO()
    sheet = book.create_sheet("Register")
    sheet.freeze_panes = "A2"
    sheet.append([column.heading for column in columns])
    for row in rows:
        cells = zip(columns, _cells(columns, row), strict=True)
        sheet.append([_typed(sheet, column, text) for column, text in cells])
    book.save(file)
    return file.getvalue()


def _typed(sheet: Any, column: Column, text: str) -> Any:
    keeps_its_digits = (
        isinstance(column.kind, Number) and text and float(f"{float(text):.15g}") == float(text)
    )
    return WriteOnlyCell(sheet, float(text) if keeps_its_digits else text or None)


def as_record(columns: Sequence[Column], row: Mapping[str, Any]) -> dict[str, Any]:
    values = ((column, row.get(column.name)) for column in columns)
    return {
        c.name: None if c.is_empty(v) else v if isinstance(v, str | float | int | list | tuple) else str(v)
        for c, v in values
    }


def as_json(columns: Sequence[Column], rows: Rows) -> bytes:
    return json.dumps([_json_row(columns, row) for row in rows], ensure_ascii=False, indent=1).encode()


def _json_row(columns: Sequence[Column], row: Mapping[str, Any]) -> dict[str, Any]:
    record = as_record(columns, row)
    return {name: guarded(v) if isinstance(v, str) and v.startswith("'") else v for name, v in record.items()}


def as_geojson(columns: Sequence[Column], rows: Rows) -> bytes:
    features = []
    for row in rows:
        record = _json_row(columns, row)
        point = {"type": "Point", "coordinates": [record["longitude"], record["latitude"]]}
        geometry = json.loads(record.pop("area")) if record.get("area") else point
        features.append({"type": "Feature", "geometry": geometry, "properties": record})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


FORMATS = {"csv": as_csv, "xlsx": as_xlsx, "json": as_json, "geojson": as_geojson}
