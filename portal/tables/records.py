"""A register's file as sheets of text cells: a table, JSON or GeoJSON."""

import json
from typing import Any

from portal.tables._words import has_word
from portal.tables.files import ZIP, Unreadable, open_archive
from portal.tables.sheets import Sheet, is_text, read_sheets
from portal.text import clean, decode

MAX_BYTES = 50 * 2**20
MAX_ROWS = 500_000
MAX_CELLS = 20_000_000
MAX_SECONDS = 180
WGS84 = ("4326", "CRS84")


def sheets_in(content: bytes) -> list[Sheet]:
    if len(content) > MAX_BYTES:
        raise Unreadable(f"The file is larger than {MAX_BYTES // 2**20} MB.")
    start = decode(content[:400]).lstrip()
    if not start and len(content) <= 400:
        raise Unreadable("The file is empty.")
    if is_text(content) and start.startswith("<"):
        raise Unreadable("The file is a web page or XML, not a table.")
    if content.startswith(ZIP) and "xl/workbook.bin" in open_archive(content).namelist():
        raise Unreadable("A binary workbook hides its faulty cells. Save it as xlsx or CSV.")
    if is_text(content) and start.startswith(("[", "{")):
        sheets = _from_json(decode(content))
    else:
        sheets = read_sheets(content, MAX_SECONDS, MAX_CELLS)
    if any(sum(map(any, sheet.rows)) > MAX_ROWS + 1 for sheet in sheets):
        raise Unreadable(f"The file has more than {MAX_ROWS:,} rows.")
    return sheets


def _from_json(text: str) -> list[Sheet]:
    """Turn JSON records or GeoJSON features into a sheet for each list. Record 1 is row 2."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"The JSON is damaged or cut off: {error}.") from None
    if isinstance(data, dict):
        if "crs" in data and not any(name in json.dumps(data["crs"]) for name in WGS84):
            raise Unreadable("The GeoJSON is not in WGS-84 degrees. Save it as EPSG:4326.")
        if data.get("next"):
            raise Unreadable("The JSON is only one page of a longer list.")
        lists = {name: each for name, each in data.items() if _is_records(each)}
        filled = {name: each for name, each in lists.items() if each}
        if len(filled) > 1 and data.get("type") != "Feature":
            return [_from_records(clean(name), each) for name, each in filled.items()]
        data = [data] if data.get("type") == "Feature" else max(lists.values(), key=len, default=None)
    if not _is_records(data):
        raise Unreadable("The JSON must be a list of records, or GeoJSON features.")
    return [_from_records("", data)]


def _is_records(data: Any) -> bool:
    return isinstance(data, list) and all(isinstance(each, dict) for each in data)


def _from_records(sheet_name: str, data: list[dict[str, Any]]) -> Sheet:
    records = [_feature(each) if each.get("type") == "Feature" else each for each in data]
    headings = list(dict.fromkeys(name for record in records for name in record))
    if len(headings) * len(records) > MAX_CELLS:
        raise Unreadable(f"The table is too large: the limit is {MAX_CELLS:,} cells.")
    rows = [[cell_text(record.get(name)) for name in headings] for record in records]
    return Sheet(sheet_name, [[clean(name) for name in headings], *rows])


def _feature(feature: dict[str, Any]) -> dict[str, Any]:
    try:
        record = dict(feature.get("properties") or {})
        geometry = feature.get("geometry") or {}
        if geometry.get("type") == "MultiPoint" and len(geometry["coordinates"]) == 1:
            geometry = {"type": "Point", "coordinates": geometry["coordinates"][0]}
        if geometry.get("type") == "Point":
            east, north = geometry["coordinates"][:2]
            # A property that says the same is kept too, so that the two check each other.
            for axis, degrees in (("latitude", north), ("longitude", east)):
                is_contested = any(has_word(name, axis) and record[name] != degrees for name in record)
                record[f"{axis} (geometry)" if is_contested else axis] = degrees
        elif geometry:
            record["area"] = json.dumps(geometry)
    except (AttributeError, LookupError, TypeError, ValueError):
        raise Unreadable("A GeoJSON feature is malformed.") from None
    return record


def cell_text(value: Any) -> str:
    if isinstance(value, list):
        return "".join(f"{cell_text(each)};" for each in value)
    return (
        "" if value is None else clean(json.dumps(value) if isinstance(value, dict) else str(value)).strip()
    )
