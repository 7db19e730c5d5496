"""Request forms as text or a workbook, blank or filled in. The mail reader reads them all back exactly."""

import io

from applications import formatting
from applications.particulars import (
    APPLICANT_FIELDS,
    DEVICE_FIELDS,
    LABELS,
    MAX_DEVICES,
    OPTIONAL_FIELDS,
    Particulars,
)
from registry.geography.states import STATES

TITLE = "Request for TV white space channels"

_HINTS = {"eirp_dbm": "EIRP, in dBm", "height_m": "m", "gain_dbi": "dBi", "device_type": "fixed or IoT"}


def _label(name: str) -> str:
    hints = list(filter(None, (_HINTS.get(name), "optional" if name in OPTIONAL_FIELDS else None)))
    return f"{LABELS[name]} ({', '.join(hints)})" if hints else LABELS[name]


def plain_text() -> str:
    applicant, device = (
        [f"{_label(name)}:" for name in names] for names in (APPLICANT_FIELDS, DEVICE_FIELDS)
    )
    advice = "Type each value after its colon. For more devices, copy the last block and change its number."
    return "\n".join([TITLE, "", advice, "", *applicant, "", "Device 1", *device, ""])


def filled_in(particulars: Particulars, title: str) -> str:
    lines = [title, ""]
    for number, name, stated in particulars.values():
        if name == DEVICE_FIELDS[0]:
            lines += ["", f"Device {number}"]
        if stated is not None:
            lines.append(f"{LABELS[name]}: {formatting.value(name, stated)}")
    return "\n".join([*lines, ""])


def workbook() -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Request"
    sheet.append([TITLE])
    sheet["A1"].font = Font(bold=True, size=14)
    sheet.append(["Fill in column B, then one row for each device. Coordinates are in WGS-84."])
    for row, name in enumerate(APPLICANT_FIELDS, 4):
        sheet.cell(row, 1, _label(name)).font = Font(bold=True)
        sheet.cell(row, 2).number_format = "@"  # or Excel drops a telephone number's leading zero

    choices = book.create_sheet("Choices")
    choices.sheet_state = "hidden"
    for state in STATES:
        choices.append([state])
    lists = {"state": f"Choices!$A$1:$A${len(STATES)}", "device_type": '"fixed,IoT"'}

    header = sheet.max_row + 2
    for column, name in enumerate(DEVICE_FIELDS, 1):
        cell = sheet.cell(header, column, _label(name))
        cell.font = Font(bold=True)
        cell.fill = PatternFill("solid", fgColor="E2EFE6")
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        letter = cell.column_letter
        sheet.column_dimensions[letter].width = 22
        if name in ("model", "ncc_id"):
            sheet.column_dimensions[letter].number_format = "@"
        if name in lists:
            cells = f"{letter}{header + 1}:{letter}{header + MAX_DEVICES}"
            sheet.add_data_validation(DataValidation("list", lists[name], allow_blank=True, sqref=cells))
    sheet.row_dimensions[header].height = 32

    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
