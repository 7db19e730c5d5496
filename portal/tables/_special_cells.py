"""What the library that reads workbooks leaves out: errors such as #REF!, and units in a cell's format."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from portal.tables.files import OLE, open_archive

NOT_CALCULATED = "#NOT_CALCULATED!"

_XLSX_SIGN = re.compile(rb"""\st=["']e["']|(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>""")
_UNIT = re.compile(r"[0#] ?(ft|feet|k?m|[km]?w|db[wmkid]|[km]hz)$", re.IGNORECASE)
_MOST_REPEATED = 10_000

Cells = dict[tuple[int, int], str]  # by row and column, counted from 0


def special_cells(content: bytes) -> dict[str, Cells]:
    """The text of each error cell or cell with a formatted unit, by sheet name.

    Call it only through `files.in_child_process`, which limits time and memory.
    """
    if content.startswith(OLE):
        return _in_xls(content)
    archive = open_archive(content)
    if "xl/workbook.xml" in archive.namelist():
        units = _units_in_formats(archive)
        return {name: _in_xlsx_sheet(archive.read(path), units) for name, path in _xlsx_sheets(archive)}
    if "content.xml" in archive.namelist():
        return _in_ods(archive.read("content.xml"))
    return {}


def _elements(xml: bytes, *names: str) -> Iterator[Any]:
    from lxml import etree

    tags = [f"{{*}}{name}" for name in names]
    for _, element in etree.iterparse(io.BytesIO(xml), tag=tags, resolve_entities=False):
        yield element


def _attribute(element: Any, name: str, default: str = "") -> str:
    """An XML attribute's value, in any namespace. Of two with one name, take the later, more exact one."""
    values = [value for key, value in element.attrib.items() if key.rpartition("}")[2] == name]
    return values[-1] if values else default


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {each.get("Id"): posixpath.join("xl", each.get("Target")).lstrip("/") for each in links}
    for sheet in _elements(archive.read("xl/workbook.xml"), "sheet"):
        if (path := paths.get(_attribute(sheet, "id"))) in archive.namelist():
            yield sheet.get("name"), str(path)


def _units_in_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """The unit that each cell style displays, by style number. A cell showing "200 ft" may hold only 200."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    xml = archive.read("xl/styles.xml")
    units = {}
    for each in _elements(xml, "numFmt"):
        if found := _UNIT.search(re.sub(r'["\\]', "", each.get("formatCode", ""))):
            units[each.get("numFmtId")] = found[1]
    styles = [style for listed in _elements(xml, "cellXfs") for style in listed] if units else []
    formats = {str(number): style.get("numFmtId") for number, style in enumerate(styles)}
    return {number: units[each] for number, each in formats.items() if each in units}


def _in_xlsx_sheet(xml: bytes, units: dict[str, str]) -> Cells:
    found: Cells = {}
    if not (units or _XLSX_SIGN.search(xml)):
        return found
    from openpyxl.utils import coordinate_to_tuple

    row = 0
    for line in _elements(xml, "row"):
        row, column = int(line.get("r", row + 1)), 0
        for cell in line.iterchildren("{*}c"):
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            value = cell.findtext("{*}v")
            if cell.get("t") == "e":
                found[row - 1, column - 1] = value or "#ERROR!"
            elif cell.find("{*}f") is not None and not value and cell.get("t") != "str":
                found[row - 1, column - 1] = NOT_CALCULATED
            elif value and cell.get("t", "n") == "n" and cell.get("s") in units:
                found[row - 1, column - 1] = f"{float(value):.15g} {units[cell.get('s')]}"
        line.clear()
    return found


def _in_ods(xml: bytes) -> dict[str, Cells]:
    sheets: dict[str, Cells] = {}
    if b'value-type="error"' not in xml:
        return sheets
    found: Cells = {}
    row = 0
    for element in _elements(xml, "table", "table-row"):
        if element.tag.endswith("}table"):
            sheets[_attribute(element, "name")] = found
            found = {}
            row = 0
            continue
        repeated = int(_attribute(element, "number-rows-repeated", "1"))
        for column, text in _ods_errors(element):
            found |= {(row + each, column): text for each in range(min(repeated, _MOST_REPEATED))}
        row += repeated
        element.clear()
    return sheets


def _ods_errors(row: Any) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        repeated = int(_attribute(cell, "number-columns-repeated", "1"))
        if _attribute(cell, "value-type") == "error":
            text = "".join(cell.itertext()).strip() or "#ERROR!"
            yield from ((column + each, text) for each in range(min(repeated, _MOST_REPEATED)))
        column += repeated


def _in_xls(content: bytes) -> dict[str, Cells]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(cell.value, "#ERROR!")
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }
