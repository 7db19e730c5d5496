"""A column is taken only when its whole heading is understood, and no row of data is passed over."""

import io
import json
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt

from registry.catalogue import APPROVALS, LICENCES, STATIONS
from registry.models import Layout
from registry.registers.planning import plan
from tests.registry.given import checked, loaded, stored
from tests.registry.registers.reading import asked, column, planned, read, refusal, station

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("Ant. Ht (m a.g.l.)", "120", "antenna_height_m", 120),
        ("Height of mast above ground level in feet", "500", "antenna_height_m", 152.4),
        ("AntennaHeight_m", "120", "antenna_height_m", 120),
        ("Antenna height (m a.s.l.)", "1370", "antenna_amsl_m", 1370),
        ("Height of antenna above mean sea level", "1370", "antenna_amsl_m", 1370),
        ("RCAMSL", "1370", "antenna_amsl_m", 1370),
        ("Site altitude (masl)", "1250", "site_height_m", 1250),
        ("Height above average terrain (m)", "210", "haat_m", 210),
        ("HAAT", "0", "haat_m", None),
        ("Switch-off date", "2030-01-31", "on_air_until", date(2030, 1, 31)),
    ],
)
def test_a_heading_fills_its_own_column_and_no_other(heading, cell, name, value):
    [plain] = read(station("Channel,ERP (kW)", "24,1"))
    assert read(station(f"Channel,ERP (kW),{heading}", f"24,1,{cell}")) == [plain | {name: value}]


@pytest.mark.parametrize(
    ("heading", "cell", "offered"),
    [
        ("Height (m)", "120", "antenna_amsl_m"),
        ("Antenna height (over roof)", "12", "antenna_height_m"),
        ("ERP (proposed)", "50", "erp_kw"),
        ("Power", "50", "transmitter_power"),
        ("End date", "2020-01-31", "on_air_until"),
        ("Due", "31 Jan 2020", "on_air_until"),
        ("Old latitude", "9.7", "latitude"),
        ("Height reference", "AMSL", "antenna_amsl_m"),
        ("HT_X", "120", "haat_m"),
    ],
)
def test_what_may_bear_on_protection_is_asked_with_its_values(heading, cell, offered):
    content = station(f"Channel,ERP (kW),{heading}", f"24,1,{cell}")
    question = asked(content)
    assert (question.column, cell in question.text, offered in question.options) == (heading, True, True)
    assert read(content, **{question.key: "ignore"}) == read(station("Channel,ERP (kW)", "24,1"))


def test_an_answer_is_remembered_for_the_same_headings():
    content = station("Channel,ERP (kW),H_TX2", "24,1,120")
    loaded(STATIONS, content, choices={"answers": {"column.h_tx2": "antenna_height_m"}})
    run = loaded(STATIONS, content.replace("120", "130"))
    assert column(stored(STATIONS), "antenna_height_m") == [130]
    assert run.report["answered"] == ["H_TX2: Antenna height (above the ground)."]


@pytest.mark.parametrize("heading", ["", "Part"])
def test_figures_beside_a_coordinate_stop_the_import(heading):
    question = asked(f"Site,Channel,Lat,{heading},Lon,ERP (kW)\nHill,24,9,53,8.85,1\n")
    assert (question.column, "“53”" in question.text) == (heading or "Column 4", True)


def test_ordinary_columns_raise_no_question():
    headings = (
        "S/N,Lat,Lon,Site,Channel,ERP (kW),Owner,Antenna make,Phone,Fee (N),Bandwidth (MHz),Type,Status"
    )
    [row] = read(f"{headings}\n1,9.9,8.9,Hill,24,1,State,Kathrein 750,08035550101,250000,8,Private,On air\n")
    assert (row["site_name"], row["technology"]) == ("Hill", "")


def test_two_columns_for_one_value_must_agree():
    assert column(read(station("Channel,ERP (kW),ERP (dBW)", "24,20,43")), "erp_kw") == [20]
    differing = station("Channel,ERP (kW),ERP (dBW)", "24,2,43")
    assert asked(differing).key == "erp_kw.column"
    assert column(read(differing, **{"erp_kw.column": "7"}), "erp_kw") == [pytest.approx(19.953, abs=0.001)]


def test_a_column_of_units_counts():
    rows = read("Site,Lat,Lon,Channel,ERP,Unit\nA,9.9,8.9,24,500,W\nB,9.7,8.7,25,5,kW\n")
    assert column(rows, "erp_kw") == [0.5, 5]


@pytest.mark.parametrize(
    "headings",
    [
        "Site,Channel,Coordinates,,ERP,Antenna height\n,,Latitude,Longitude,dBW,m a.s.l.",
        ",,Location,,Technical data,Above sea level\nSite,Channel,Lat,Long,ERP (dBW),Antenna height",
        "List of stations,,,,,\nSite,Channel,Lat,Long,ERP (dBW),Antenna AMSL\n(1),(2),(3),(4),(5),(6)",
    ],
    ids=["below", "above", "numbered"],
)
def test_headings_on_two_rows(headings):
    [row] = read(f"{headings}\nHill,24,9.9,8.9,30,1370\n")
    found = [row[name] for name in ("latitude", "erp_kw", "antenna_height_m", "antenna_amsl_m")]
    assert found == [9.9, 1, None, 1370]


@pytest.mark.parametrize(
    "headings", ["Date of issue,Expiry date", "Valid from,Valid until", "Licence start date,Licence end date"]
)
def test_a_licences_dates_take_no_station_off_the_air(headings):
    [row] = read(station(f"Channel,ERP (kW),{headings}", "24,1,2099-01-01,2099-12-31"))
    assert (row["on_air_from"], row["on_air_until"]) == (None, None)


def test_a_guess_that_the_release_remembered_is_dropped_and_what_it_stored_is_cleared():
    content = station("Channel,ERP (kW),Expiry date", "24,1,2020-05-16")
    loaded(STATIONS, content, choices={"mapping": {"on_air_until": "Expiry date"}})
    guessed = {"site_name": 0, "latitude": 1, "longitude": 2, "channel": 4, "erp_kw": 5, "on_air_until": 6}
    Layout.objects.update(choices={"mapping": guessed, "answers": {}})
    assert checked(STATIONS, content).report["changed"][0][1] == ["On air until: 16 May 2020 → empty"]


def test_columns_can_still_be_named_as_they_are_written():
    content = b"Site,Lat,Lon,MUX1 Channel,MUX1 ERP (kW),MUX2 Channel,MUX2 ERP (kW)\nA,9.9,8.9,24,10,26,5\n"
    choices = {"mapping": {"channel": "MUX2 Channel", "erp_kw": "MUX2 ERP (kW)"}}
    choices["answers"] = {"column.mux1_channel": "ignore", "column.mux1_erp_kw": "ignore"}
    assert column(plan(STATIONS, content, choices).rows.values(), "channel") == [26]


@pytest.mark.parametrize("holder", ["Total", "Total Nigeria Plc", "Source", "Notes Ltd", "Prepared Networks"])
def test_a_holder_is_never_taken_for_a_total_or_a_note(holder):
    rows = read(f"Licensee,Licence No\nSahel Links,INT/1\n{holder},4521\nTotal,2\nSource: NCC,\n", LICENCES)
    assert column(rows, "holder") == ["Sahel Links", holder]


def test_a_row_of_one_text_is_asked_about_and_asked_again_when_it_changes():
    content = station("Channel,ERP (kW)", "24,1") + "Relays,,,,,\n"
    assert "row 3, “Relays”" in asked(content).text
    loaded(STATIONS, content, choices={"answers": {"lone_rows": "skip"}})
    assert planned(content).is_sound
    assert asked(content.replace("Relays", "Oban Top")).key == "lone_rows"


@pytest.mark.parametrize(
    ("cell", "models"),
    [
        ("KR-200, KR-210 and KR-220", ("KR-200", "KR-210", "KR-220")),
        ("KR-200 & KR-210", ("KR-200", "KR-210")),
        ("KR-200/KR-210", ("KR-200", "KR-210")),
        ("Plug and Play 2", ("Plug and Play 2",)),
        ("KR-200 b/g/n", ("KR-200 b/g/n",)),
        ("Span 2 and 3;", ("Span 2 and 3",)),
    ],
)
def test_models_that_are_joined_by_words(cell, models):
    assert column(read(f'NCC ID,Make,Models\nTA/1,Acme,"{cell}"\n', APPROVALS), "models_covered") == [models]


def test_a_list_within_brackets_is_not_taken_for_more_models():
    content = 'NCC ID,Make,Model Name/Number\nTA/1,Acme,"WS-100 (not approved: WS-120, WS-130, WS-140)"\n'
    assert "has a list within brackets" in refusal(content, APPROVALS)


def test_a_row_for_each_model_is_one_approval_unless_the_rows_disagree():
    content = "Certificate No,Make,Model,Class\nTA/1,Acme,A1,1\nTA/1,Acme,A2,\nTA/1,Acme,A3,1\n"
    assert column(read(content, APPROVALS), "models_covered") == [("A1", "A2", "A3")]
    assert "also in row 2" in refusal(content + "TA/1,Acme,A4,3\n", APPROVALS)


@pytest.mark.parametrize(
    "content",
    [
        station("Channel,ERP (kW),Antenna height*", "24,1,200") + "* in feet\n",
        station("Channel,ERP (kW),Antenna height", "24,1,200") + "Note: heights are above sea level\n",
        "All heights in feet\n"
        + station("Channel,ERP (kW),Antenna height,Site height (ft)", "24,1,150,4000"),
        "All powers are in dBW\n" + station("Channel,ERP (kW)", "24,45"),
    ],
    ids=range(4),
)
def test_a_title_or_footnote_that_changes_the_figures_is_asked_about(content):
    assert asked(content).key == "remarks"


def test_a_row_that_has_slipped_or_begins_another_table_is_an_error():
    content = "Site,Channel,Lat,Lon,ERP (kW),Mast,Note\nA,24,9.9,8.9,1,60,\nB,25,9.9,8.9,2,60,\n"
    assert "Row 4: It has more cells" in refusal(content + "C,26,9.9,8.9,12,5,60,\n")
    assert "Row 4: It looks like the headings" in refusal(
        content + "Site,Channel,Lat,Lon,ERP (W),Mast,Note\n"
    )


@pytest.mark.parametrize("remarks", [('"new mast', "ok"), ('"', '"')])
def test_a_stray_quotation_mark_swallows_no_row(remarks):
    content = "Site,Channel,Lat,Lon,ERP (kW),Remarks\nA,24,9.9,8.9,1,{}\nB,25,9.7,8.7,2,{}\n"
    assert "quotation mark in row 2 is not closed" in refusal(content.format(*remarks))
    assert len(read(content.format('"Plot 1,\n2 Bukuru Road, Rayfield, Jos, Plateau, Nigeria"', "ok"))) == 2


def test_json_with_two_lists_of_stations_asks_which():
    record = {"site": "A", "channel": 24, "lat": 9.9, "lon": 8.9, "erp_kw": 1}
    question = asked(json.dumps({"digital": [record], "analogue": [record], "links": [{"rel": "self"}]}))
    assert list(question.options) == ["digital", "analogue"]


def test_a_point_that_may_part_thousands_is_asked_about():
    content = "Site,Channel,Lat,Lon,ERP (W)\nA,24,9 53 40,8 51 30,20.000\n"
    assert asked(content).key == "erp_kw.decimal"
    assert column(read(content, **{"erp_kw.decimal": "comma"}), "erp_kw") == [20]


def test_a_year_of_two_digits_ends_no_station_in_the_last_century():
    assert "could be 1999 or 2099" in refusal(station("Channel,ERP (kW),On air until", "24,1,31/12/99"))


def test_headings_merged_downwards_and_a_unit_in_a_cells_format():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Site", "Channel", "Lat", "Lon", "Mast height", "ERP (dBW)"])
    book.active.append(["", "", "", "", "", 0, 90, 180, 270])
    book.active.append(["Hill", 24, 9.9, 8.9, 200, 40, 34, 20, 34])
    for cells in ("A1:A2", "B1:B2", "F1:I1"):
        book.active.merge_cells(cells)
    book.active["E3"].number_format = '0" ft"'
    book.save(file)
    [row] = read(file.getvalue())
    assert (row["antenna_height_m"], row["erp_kw"], row["pattern_db"]) == (60.96, 10, (0, 6, 20, 6))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Licence Start Date,Licence Expiry Date", "2024-01-15,2029-01-14"),
        ("Validity period", "15/01/2024 - 14/01/2029"),
        ("Date of application,Date of grant,Duration (years)", "2023-06-01,2024-01-15,5"),
    ],
)
def test_the_term_of_a_licence_in_any_form(headings, cells):
    [row] = read(f"Licence No,Licensee,{headings}\nINT/1,Sahel Links,{cells}\n", LICENCES)
    assert (row["issued_on"], row["expires_on"]) == (date(2024, 1, 15), date(2029, 1, 14))


def test_a_revoked_licence_is_not_active_for_want_of_a_status_column():
    grouped = "Licence No,Licensee\nACTIVE LICENCES,\nINT/1,Sahel\nREVOKED LICENCES,\nINT/2,Delta\n"
    assert column(read(grouped, LICENCES), "status") == ["active", "revoked"]
    remarked = "Licence No,Licensee,Remarks\nINT/1,Sahel,Renewed\nINT/2,Delta,Revoked in May\n"
    assert asked(remarked, LICENCES).key == "remarked_status"
    assert column(read(remarked, LICENCES, remarked_status="status"), "status") == ["", "revoked"]


LICENCE = [["Licence No", "Licensee", "Expiry date"], ["INT/9", "Sahel Links"]]


def xlsx_with(cell):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (LICENCE[0], [*LICENCE[1], cell]):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def xls_with_an_error():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Licences")
    for number, row in enumerate(LICENCE):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    sheet.row(1).set_cell_error(2, "#REF!")
    book.save(file)
    return file.getvalue()


def ods_with_an_error():
    def cell(text, kind="string"):
        types = f'office:value-type="string" calcext:value-type="{kind}"'
        value = ' office:string-value=""' if kind == "error" else ""
        return f"<table:table-cell {types}{value}><text:p>{text}</text:p></table:table-cell>"

    rows = ["".join(map(cell, LICENCE[0])), "".join(map(cell, LICENCE[1])) + cell("#REF!", "error")]
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Licences">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx_with("#REF!"), "the spreadsheet error #REF!"),
        (xlsx_with("=TODAY()"), "a formula with no result"),
        (xls_with_an_error(), "the spreadsheet error #REF!"),
        (ods_with_an_error(), "the spreadsheet error #REF!"),
    ],
    ids=["xlsx", "formula", "xls", "ods"],
)
def test_an_error_cell_is_an_error_even_in_an_optional_column(content, cause):
    assert f"Row 2, Expiry date: It holds {cause}" in refusal(content, LICENCES)
