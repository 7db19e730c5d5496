"""Requests in attachments, and the limits on them."""

import io
import struct
import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest

from applications.reading import blank_forms, documents, read, read_devices
from applications.reading.formats import pdf
from applications.reading.formats.winmail import SIGNATURE, rtf_text
from portal.tables import Unreadable
from tests.applications.reading.mails import (
    APPLICANT,
    APPLICANT_ROW,
    DEVICE,
    FIRST,
    HEADER,
    SECOND,
    SENDER,
    html_table,
    mail,
    raw_mail,
    rows,
    saved,
    xlsx,
)

BOTH = [APPLICANT_ROW, FIRST, SECOND]
TABLE = [HEADER, FIRST, SECOND]
CSV = "\n".join(",".join(map(str, row)) for row in TABLE).encode()
PHOTO = b"\xff\xd8\xff\xe0" + bytes(50_000)


def read_rows(body, files):
    reading = read(mail(body, files))
    assert not reading.unread
    return rows(reading.particulars)


def pdf_of(markup):
    from weasyprint import HTML

    style = "<style>body{font-size:9pt} table{border-collapse:collapse} [border] td{border:1px solid}</style>"
    return HTML(string=style + markup).write_pdf()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def winmail(body, name, content):
    def attribute(level, code, kind, data):
        return (
            struct.pack("<BHHI", level, code, kind, len(data)) + data + struct.pack("<H", sum(data) % 65536)
        )

    parts = [
        (1, 0x800C, 2, body),
        (2, 0x9002, 6, bytes(14)),
        (2, 0x8010, 1, name + b"\0"),
        (2, 0x800F, 6, content),
    ]
    return SIGNATURE + b"\1\0" + b"".join(attribute(*part) for part in parts)


def test_a_workbook_with_titles_merged_cells_and_a_total():
    sheet = [
        ["GURARA NET LTD"],
        ["Address:", "14 Paiko Road, Minna"],
        ["Phone:", 8035550101],
        [],
        ["S/N", "Equipment", None, "Location", None, None, "Channels", "Max. power"],
        [None, "Make", "Model", "Lat", "Long", "State", None, "(dBm)"],
        [1, *FIRST],
        ["Phase two"],
        [2, *SECOND[:4], None, *SECOND[5:]],
        [3],
        [None, "Total", None, None, None, None, 3],
        ["Note: positions were taken with a phone."],
    ]
    sheet.insert(8, sheet.pop(7))
    content = xlsx({"Sites": sheet}, merged=["A1:H1", "B5:C5", "D5:F5", "A5:A6", "G5:G6", "F7:F8"])
    assert read_rows("", {"sites.xlsx": content}) == [("GURARA NET LTD", *APPLICANT_ROW[1:]), FIRST, SECOND]


def test_a_workbook_with_the_applicant_on_one_sheet_and_devices_as_columns_on_another():
    sheets = {
        "Applicant": [line.split(": ") for line in APPLICANT.splitlines()],
        "Devices": [[None, "Minna", "Bida"], *zip(*TABLE, strict=True)],
    }
    assert read_rows("See attached.", {"request.bin": xlsx(sheets)}) == BOTH


def test_devices_in_both_the_message_and_a_file_count_once():
    assert read_rows(f"{APPLICANT}\n{DEVICE}", {"sites.csv": CSV}) == BOTH


def test_a_file_that_contradicts_the_message_leaves_the_value_open():
    found = read_rows(APPLICANT + DEVICE.replace("Channels: 2", "Channels: 4"), {"sites.csv": CSV})
    assert [row[5] for row in found[1:]] == [None, 1]


def test_values_in_the_message_complete_a_file():
    sites = b"Site;Lat;Long\nMinna;9,5836;6,5463\nBida;9,0804;6,0099"
    body = APPLICANT + DEVICE.replace("Coordinates: 9.5836, 6.5463\n", "")
    assert read_rows(body, {"sites.csv": sites})[1:] == [FIRST, (*FIRST[:2], *SECOND[2:4], *FIRST[4:])]


def test_a_datasheet_is_not_the_applicants_words():
    sheet = b"ACRS datasheet\nCompany: Maker Inc\nAddress: 1 Main Street\nMax power: 20 dBm\nChannels: 4"
    assert read_rows(APPLICANT + DEVICE, {"acrs.txt": sheet}) == [APPLICANT_ROW, FIRST]


def test_a_word_letter_with_its_letterhead_in_the_page_header():
    letter = docx.Document()
    letter.sections[0].header.paragraphs[0].text = "Gurara Net Ltd\n14 Paiko Road, Minna"
    letter.sections[0].footer.paragraphs[0].text = "Tel: 0803 555 0101"
    letter.add_paragraph("The Director General\nNational Broadcasting Commission\n20 Example Street, Abuja")
    letter.add_paragraph("Dear Sir,")
    letter.add_paragraph("We request channels for these devices.")
    table = letter.add_table(3, 7)
    for row, values in zip(table.rows, TABLE, strict=True):
        for cell, value in zip(row.cells, values, strict=True):
            cell.text = str(value)
    table.cell(2, 4).text = ""
    table.cell(1, 4).merge(table.cell(2, 4))
    latitude = table.cell(1, 2).paragraphs[0]
    latitude.text = "9"
    latitude.add_run("0").font.superscript = True
    latitude.add_run("35.016'N")
    table.cell(1, 5).paragraphs[0].add_run("7").font.strike = True
    assert read_rows("", {"letter.docx": saved(letter)}) == BOTH


@pytest.mark.parametrize("attributes", ["border=1", "width=100%", ""])
def test_a_pdf_table_with_or_without_rules(attributes):
    table = [[cell if cell != 9.5836 else "9<sup>0</sup>35.016'N" for cell in row] for row in TABLE]
    content = pdf_of(APPLICANT.replace("\n", "<br>") + html_table(table, attributes))
    assert read_rows("", {"request.pdf": content}) == BOTH


def test_a_justified_pdf_letter():
    letter = """<h2 align=center>Gurara Net Ltd</h2><p align=center>14 Paiko Road, Minna<br>0803 555 0101</p>
        <p>Dear Sir,</p><p style="text-align:justify;width:9cm">
        We write to request two channels for an Adaptrum
        ACRS 2.0 radio, which will be installed at latitude 9.5836 and longitude 6.5463 in Niger State. The
        maximum radiated power will be 36 dBm.</p>"""
    assert read_rows("", {"letter.pdf": pdf_of(letter)}) == [APPLICANT_ROW, FIRST]


def test_attached_mail_is_its_own_senders_request():
    inner = raw_mail(APPLICANT, {"sites.csv": CSV}, sender="noc@gurara.example")
    found = read_rows(
        "Passing this on.\n\nRegards,\nAgent Ltd\n1 Broad Street, Lagos", {"request.eml": inner}
    )
    assert found == [(*APPLICANT_ROW[:2], "noc@gurara.example", APPLICANT_ROW[3]), FIRST, SECOND]


def test_winmail_is_unpacked_unless_it_was_cut_short():
    packed = winmail(APPLICANT.encode(), b"sites.csv", CSV)
    assert read_rows("", {"winmail.dat": packed}) == BOTH
    assert read(mail("", {"winmail.dat": packed[:-60]})).unread == ("winmail.dat",)


def test_rich_text():
    content = rb"{\rtf1{\fonttbl{\f0 Arial;}}{\*\generator x}Lat: 9\'b0 4\u8242?\par Long:\tab 7{\super o}}"
    assert rtf_text(content) == "Lat: 9° 4′\nLong:\t7°"


def test_an_excel_97_workbook():
    content = (Path(__file__).parent / "files" / "sites.xls").read_bytes()  # invented, written with xlwt
    assert content.startswith(b"\xd0\xcf\x11\xe0")  # the binary format, not a renamed one
    assert read_rows("", {"sites.xls": content}) == BOTH


def test_a_total_under_an_unruled_pdf_table_is_no_part_of_the_last_row():
    table = html_table([*TABLE, ["Total", "", "", "", "", 3, ""]], "style='width:100%'")
    assert read_rows(APPLICANT, {"sites.pdf": pdf_of(table)}) == BOTH


def test_a_zipped_file_and_a_web_page_saved_as_a_workbook():
    assert read_rows(APPLICANT, {"all.zip": zipped({"sites.xls": html_table(TABLE)})}) == BOTH


def test_a_scan_goes_to_a_person_and_a_logo_does_not():
    files = {
        "IMG_0042.jpg": PHOTO,
        "image001.jpg": PHOTO[:3000],
        "our logo.jpg": PHOTO,
        "scan.pdf": pdf_of(""),
    }
    reading = read(mail("Please find attached our request for TVWS channels.", files))
    assert (reading.kind, reading.unread) == ("other", ("IMG_0042.jpg", "scan.pdf"))


def test_a_request_says_which_of_its_files_were_not_read():
    reading = read(mail(APPLICANT + DEVICE, {"more.xlsx": b"PK\x03\x04 cut short"}))
    assert (reading.kind, reading.unread) == ("request", ("more.xlsx",))
    assert [each.field for each in reading.particulars.problems] == ["attachment"]


def test_mail_nested_too_deeply_is_left_unread():
    content = raw_mail(APPLICANT + DEVICE)
    for _ in range(documents.MAX_NESTING + 1):
        content = raw_mail("", {"inner.eml": content})
    assert read(mail("", {"inner.eml": content})).unread == ("inner.eml",)


@pytest.mark.parametrize(
    ("limit", "value", "reason"),
    [
        ("MAX_FILES", 1, "Only the first"),
        ("MAX_CHARACTERS", 250, "too long"),
        ("MAX_SECONDS_FOR_FILES", 0, "takes too long"),
        ("MAX_UNPACKED_BYTES", 10, "unpacks to more"),
    ],
)
def test_past_a_limit_the_message_is_kept_and_the_file_named(monkeypatch, limit, value, reason):
    monkeypatch.setattr(documents, limit, value)
    reading = read(mail(APPLICANT + DEVICE, {"all.zip": zipped({"sites.csv": CSV})}))
    assert rows(reading.particulars) == [APPLICANT_ROW, FIRST]
    assert reason in reading.particulars.problems[-1].message


def test_a_pdf_with_too_many_pages(monkeypatch):
    monkeypatch.setattr(pdf, "MAX_PAGES", 1)
    with pytest.raises(Unreadable, match="more than 1 pages"):
        pdf.pdf_pages(pdf_of("<p>a</p><p style='break-before:page'>b</p>"))


def test_a_page_nested_too_deeply_is_left_unread():
    assert read(mail("<div>" * 3000 + DEVICE)).unread == ("Message",)


def test_a_device_file_from_the_web_form():
    particulars = read_devices("sites.csv", CSV.replace(b",1,30", b",1,4"))
    assert rows(particulars)[1:] == [FIRST, (*SECOND[:6], 4)]
    assert particulars.problems == ()


@pytest.mark.parametrize(
    ("content", "reason"),
    [(b"", "empty"), (PHOTO, "picture"), (b"a,b\n1,2", "No devices"), (b"\0\1\2\3" * 50, "not read")],
    ids=["empty", "photo", "other table", "binary"],
)
def test_a_device_file_that_will_not_do(content, reason):
    with pytest.raises(ValueError, match=reason):
        read_devices("sites.csv", content)


def test_too_many_devices():
    content = b"Latitude,Longitude\n" + b"9.5836,6.5463\n" * 5001
    with pytest.raises(ValueError, match="more than 5,000 devices"):
        read_devices("sites.csv", content)


def test_the_blank_workbook_reads_back():
    book = openpyxl.load_workbook(io.BytesIO(blank_forms.workbook()))
    sheet = book.active
    for row, value in enumerate(APPLICANT_ROW, 4):
        sheet.cell(row, 2, value)
    sheet.append([*FIRST, "fixed", 24, 9, "NCC/TA/0001"])
    sheet.append(SECOND)
    particulars = read(mail("", {"request.xlsx": saved(book)}, sender="other@example.org")).particulars

    assert rows(particulars) == BOTH
    assert list(vars(particulars.devices[0]).values())[7:] == ["fixed", 24, 9, "NCC/TA/0001"]
    assert not particulars.problems


def test_the_blank_text_reads_back():
    values = iter([*APPLICANT_ROW, *FIRST, "IoT", 24, 9, "NCC/TA/0001"])
    lines = (
        f"{line} {next(values)}" if line.endswith(":") else line
        for line in blank_forms.plain_text().splitlines()
    )
    particulars = read(mail("\n".join(lines), sender="other@example.org")).particulars

    assert rows(particulars) == [APPLICANT_ROW, FIRST]
    assert list(vars(particulars.devices[0]).values())[7:] == ["iot", 24, 9, "NCC/TA/0001"]
    assert not particulars.problems


def test_blanks_sent_back_empty_state_nothing():
    particulars = read(mail(blank_forms.plain_text(), {"request.xlsx": blank_forms.workbook()})).particulars
    assert {value for _, _, value in particulars.values()} <= {None, SENDER}
