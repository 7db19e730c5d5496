"""Files as offices save them give the same entries as a clean one."""

import csv
import io
import json
from datetime import date, datetime

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from portal.tables import records
from portal.tables.exporting import FORMATS
from portal.text import one_line
from registry.catalogue import APPROVALS, LICENCES, SITES, STATIONS
from registry.registers.planning import plan
from tests.given import SHARED, needs_shared
from tests.registry.given import STATIONS_CSV, loaded, stored

pytestmark = pytest.mark.django_db

HILLTOP = {
    "site_name": "Jós",
    "channel": 27,
    "latitude": 9.5,
    "longitude": 8.25,
    "erp_kw": 1.5,
    "on_air_from": date(2027, 3, 14),
}


def rows(register, content, **choices):
    result = plan(register, content.encode() if isinstance(content, str) else content, choices)
    assert (result.errors, result.questions) == ([], [])
    return list(result.rows.values())


def errors(register, content):
    result = plan(register, content.encode() if isinstance(content, str) else content, {})
    return [(each.row, each.column, each.message) for each in result.errors]


def workbook(*lines):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["About this file"])
    sheet = book.create_sheet("Data")
    for line in lines:
        sheet.append(line)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "site_name,channel,latitude,longitude,erp_kw,on_air_from\nJós,27,9.5,8.25,1.5,2027-03-14\n",
        "Site;Ch.;Lat;Long;ERP [kW];Start date\r\nJós;27;9,5;8,25;1,5;14/03/2027\r\n".encode("cp1252"),
        "STATION NAME\tUHF Channel\tLat\tLon\tMax. ERP (W)\tOn air date\n"
        "Jós\tE27\t9.5\t8.25\t1500\t14-Mar-27".encode("utf-16"),
        "List of stations,,\n\nS/N,Town,Channel No.,Latitude (N),Longitude (E),ERP,From\n,,,,,kW,\n\n"
        "1,Jós,27,9°30'N,8° 15' 00 E,1.5,14 March 2027\nTotal,,27,9.5,8.25,1.5,\n",
        "Location,Tx channel,Tx latitude,Tx longitude,ERP,Valid from\n"
        " Jós ,Ch 27,9.5N,8.25E,1.5 kW,14.03.2027\n",
        "Site,Channel,Lat,Lon,ERP (k W),From\nJós,27,9.5,8.25,1.5,46460\n",
        json.dumps({"stations": [HILLTOP]}, default=str),
        '{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"type": "Point", '
        '"coordinates": [8.25, 9.5]}, "properties": {"name": "Jós", '
        '"ch": 27, "erp_kw": 1.5, "from": "2027-03-14"}}]}',
        workbook(
            ["Invented list"],
            [],
            ["Site", "Channel", "Latitude", "Longitude", "ERP (kW)", "On air from"],
            ["Jós", 27, 9.5, 8.25, 1.5, datetime.fromisoformat("2027-03-14")],
        ),
    ],
    ids=range(9),
)
def test_every_way_of_saving_gives_the_same_station(content):
    assert rows(STATIONS, content) == [HILLTOP]


@pytest.mark.parametrize(
    "cell", ["WS-100; WS 200", '"WS-100, WS 200"', '"WS-100\nWS 200"', "WS-100 | WS 200"]
)
def test_several_models_in_a_cell(cell):
    [row] = rows(APPROVALS, f"Approval No.,Brand,Model(s)\nTA/1,Acme,{cell}\n")
    assert row["models_covered"] == ("WS-100", "WS 200")


@pytest.mark.parametrize(
    ("heading", "cell", "key", "answer", "expected"),
    [
        ("ERP", "500", "erp_kw.unit", "W", {"erp_kw": 0.5}),
        ("ERP (kW)", '"1,500"', "erp_kw.decimal", "comma", {"erp_kw": 1.5}),
        ("ERP (kW),From", "1,03/04/2027", "on_air_from.order", "day", {"on_air_from": date(2027, 4, 3)}),
    ],
)
def test_what_is_ambiguous_is_asked(heading, cell, key, answer, expected):
    content = f"Site,Channel,Lat,Lon,{heading}\nA,27,9,8,{cell}\n"
    result = plan(STATIONS, content.encode(), {})
    assert ([each.key for each in result.questions], result.is_sound) == ([key], False)
    assert rows(STATIONS, content, answers={key: answer})[0].items() >= expected.items()


def test_one_unmistakable_date_settles_the_others():
    first, _ = rows(LICENCES, "Licence No,Licensee,Expiry\n1,A,03/04/2027\n2,B,25/04/2027\n")
    assert first["expires_on"] == date(2027, 4, 3)


def test_a_height_above_the_sea_is_not_taken_for_the_masts():
    [row] = rows(STATIONS, "Site,Channel,Lat,Lon,ERP (kW),Antenna height (m AMSL)\nA,27,9,8,1,650\n")
    assert "antenna_height_m" not in row


def test_each_error_names_its_row_and_column():
    found = errors(
        STATIONS, STATIONS_CSV + '\nX,Bad,99,9.9,8.9,-1,150,Digital\nY,Worse,27,9.9,8.9,20,150,,"a"\n'
    )
    assert [(row, column) for row, column, _ in found] == [(5, "Channel"), (5, "ERP (kW)"), (6, "")]
    assert "more cells than there are headings" in found[2][2]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<html><body>Sign in</body></html>", "web page"),
        (b'[{"site": "A", "chan', "cut off"),
        (b"Site,Channel,Lat,Lon,ERP (kW)\n", "no rows"),
        (b"%PDF-1.4", "not a table"),
        (b"x" * (records.MAX_BYTES + 1), "larger than 50 MB"),
        (b"a,b\n" * (records.MAX_ROWS + 2), "more than 500,000 rows"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_read_says_why(content, cause):
    assert cause in errors(STATIONS, content)[0][2]


AS_WRITTEN = {"unlikely_power": "keep", "swapped": "keep", "position.notation": "decimal"}
TEXT = st.text(st.sampled_from("ab é=+-@'\",;#\\1.0{}"), min_size=1, max_size=8).map(one_line).filter(bool)


@pytest.mark.parametrize("suffix", ["csv", "json"])
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(name=TEXT, note=TEXT, latitude=st.floats(-90, 90), erp_kw=st.floats(0, 5000), tilt=st.floats(-10, 30))
def test_an_export_reads_back_exactly(suffix, name, note, latitude, erp_kw, tilt):
    row = (
        STATIONS.blank() | HILLTOP | {"site_name": name, "note": note, "latitude": latitude, "erp_kw": erp_kw}
    )
    row |= {"electrical_tilt_deg": tilt, "pattern_db": (0.0, 2.5, 10.0, 2.5), "technology": "analogue"}
    assert rows(STATIONS, FORMATS[suffix](STATIONS.columns, [row]), answers=AS_WRITTEN) == [row]


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_stored_register_exports_without_formulas_and_imports_unchanged(suffix):
    area = '"POLYGON((7 9, 7.1 9, 7.1 9.1, 7 9))"'
    loaded(
        SITES, f"Name,Channels,Lat,Lon,Radius (km),Area\n=1+1,21-23,9.123456789,8,2.5,\n@Park,all,,,,{area}\n"
    )
    content = FORMATS[suffix](SITES.columns, stored(SITES))
    assert loaded(SITES, content).status == "unchanged"
    if suffix == "xlsx":
        assert {
            cell.data_type for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row
        } <= {"s", "n"}
    if suffix == "csv":
        assert b"\n'=1+1," in content


@needs_shared
def test_a_real_national_network_loads_whole():
    path = SHARED / "stations/ofcom_flat_wgs84.csv"
    flags = {each["message"]: each["count"] for each in loaded(STATIONS, path.read_bytes()).report["flags"]}
    listed = list(csv.DictReader(path.read_text().splitlines()))
    figures = ("channel", "latitude", "longitude", "erp_kw", "antenna_height_m", "site_height_m")
    expected = sorted((row["site_name"], *(float(row[name]) for name in figures)) for row in listed)
    assert (
        sorted((row["site_name"], *(row[name] for name in figures)) for row in stored(STATIONS)) == expected
    )
    assert len(expected) == 3751
    assert flags["Its power is zero, so 1 W is assumed."] == sum(float(row["erp_kw"]) == 0 for row in listed)
    assert flags["No HAAT is given, so it must come from the antenna height."] == 3751


@needs_shared
def test_a_workbook_of_grid_references_is_refused_with_the_cause():
    found = errors(STATIONS, (SHARED / "stations/ofcom_700-plan-clearance.xlsx").read_bytes())
    assert any(
        column == "Latitude" and "Grid references are not read" in message for _, column, message in found
    )
