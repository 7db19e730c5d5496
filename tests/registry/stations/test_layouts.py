"""The layouts that regulators use."""

import json

import pytest

from registry.catalogue import REGISTERS, STATIONS
from tests.given import SHARED, needs_shared
from tests.registry.given import loaded, stored
from tests.registry.registers.reading import asked, column, planned, read, refusal, station

pytestmark = pytest.mark.django_db

JOS = pytest.approx((9.894444, 8.858333), abs=2e-5)


def position(headings, cells, title="", **answers):
    [row] = read(f"{title}Site,Channel,ERP (kW),{headings}\nHill,24,1,{cells}\n", **answers)
    return row["latitude"], row["longitude"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Long Deg,Lat Deg,Long Min,Lat Min,Long Sec,Lat Sec", "8,9,51,53,30,40"),
        ("Lat (°),Lat ('),Lat (''),Lon (°),Lon ('),Lon ('')", "9,53,40,8,51,30"),
        ("Lat °,Lat decimal minutes,Long °,Long decimal minutes", "9,53.6667,8,51.5"),
        ("t_lat,t_long", "+095340,+0085130"),
        ("Latitude,Longitude", "9.53.40,8.51.30"),
        ("Latitude,Longitude", "095340N,0085130E"),
        ("Location", '"9°53\'40""N 8°51\'30""E"'),
        ("WKT", "POINT (8.858333 9.894444)"),
        ("Coordinates", "+095340+0085130"),
        ("X,Y", "8.858333,9.894444"),
        ("Northing,Easting", "9.894444,8.858333"),
        ("Lat (DMS),Long (DMS),Lat (decimal),Long (decimal)", "9 53 40,8 51 30,9.8944,8.8583"),
        ("Easting,Northing,UTM Zone,Datum", "484469,1093745,32N,WGS 84"),
        ("Easting (Minna / UTM 32N),Northing (Minna / UTM 32N)", "484546,1093626"),
        ("X (EPSG:26392),Y (EPSG:26392)", "709923,651655"),
        ("UTM (WGS84)", "32P 484469 1093745"),
    ],
)
def test_a_position_in_any_layout(headings, cells):
    assert position(headings, cells) == JOS


def test_utm_asks_for_what_is_not_said():
    content = "Site,Channel,ERP (kW),Easting,Northing\nHill,24,1,484546,1093626\n"
    assert [each.key for each in planned(content).questions] == ["position.zone", "position.datum"]
    answers = {"position.zone": "32", "position.datum": "minna"}
    assert position("Easting,Northing", "484546,1093626", **answers) == JOS
    assert position("Easting,Northing", "484546,1093626", "UTM zone 32 on the Minna datum\n") == JOS
    assert asked("Transmitters near Minna (UTM zone 32)\n" + content).key == "position.datum"


@pytest.mark.parametrize(
    ("headings", "more"),
    [
        ("Lat (Minna),Long (Minna)", ""),
        ("Y (Minna),X (Minna)", ""),
        ("Lat,Long,Easting,Northing,Datum", ",,,Minna"),
    ],
)
def test_degrees_on_the_minna_datum_are_converted(headings, more):
    assert position(headings, f"9.894444,8.858333{more}") == pytest.approx((9.8947, 8.8576), abs=2e-4)


def test_an_error_cell_in_an_easting_beside_degrees_names_its_row():
    content = station("Channel,ERP (kW),Easting,Northing", "24,1,484469,1093745")
    assert "Row 3, Easting: It holds the spreadsheet error" in refusal(content + "B,9.7,8.7,,25,1,#REF!,\n")


def test_a_heading_can_give_the_hemisphere():
    assert position("Lat (N),Long (W)", "51.5,0.25") == (51.5, -0.25)


def test_fractions_that_could_all_be_minutes_are_asked_about():
    content = (
        "Site,Channel,ERP (kW),Lat,Long\nA,24,1,9.5341,8.5132\nB,25,1,7.2205,3.5612\nC,26,1,11.5847,8.2955\n"
    )
    assert asked(content).key == "position.notation"
    assert column(read(content, **{"position.notation": "dd.mmss"}), "latitude")[1] == 7.368056
    assert column(read(content, **{"position.notation": "decimal"}), "latitude")[1] == 7.2205
    assert column(read(content.replace("9.5341", "9.8941")), "latitude")[1] == 7.2205


def test_one_run_of_digits_is_asked_about_and_one_that_cannot_be_minutes_is_an_error():
    content = "Site,Channel,ERP (kW),Lat,Long\nA,24,1,95340,85130\n"
    assert asked(content).key == "position.notation"
    assert "not a coordinate" in refusal(content.replace("95340", "98944"))


@pytest.mark.parametrize(
    ("heading", "cell", "channel"),
    [
        ("Frequency (MHz)", "498", 24),
        ("Vision carrier", "551.25", 31),
        ("Freq. (kHz)", "626000", 40),
        ("Frequency range", "494-502 MHz", 24),
        ("Frequency", "UHF 45", 45),
        ("Channel/Frequency", "24 (498 MHz)", 24),
        ("Video frequency (MHz)", "203.25", 9),
    ],
)
def test_a_frequency_gives_the_channel(heading, cell, channel):
    assert column(read(station(f"{heading},ERP (kW)", f"{cell},1")), "channel") == [channel]


@pytest.mark.parametrize("mhz", ["494", "98.1", "470-490", "45"])
def test_a_frequency_that_is_not_within_one_channel_is_an_error(mhz):
    assert "Row 2, Frequency (MHz)" in refusal(station("Frequency (MHz),ERP (kW)", f"{mhz},1"))


@pytest.mark.parametrize(
    ("headings", "cells", "erp_kw", "polarisation"),
    [
        ("ERP (dB(W))", "40", 10, ""),
        ("e.r.p. in dBkW", "10", 10, ""),
        ("ERP (dBW max)", "40", 10, ""),
        ("erp_watts", "10000", 10, ""),
        ("EIRP (dBW)", "42.15", 10, ""),
        ("ERP H (dBW),ERP V (dBW)", ",40", 10, "V"),
        ("ERP H (dBW),ERP V (dBW)", "40,0", 10, "H"),
        ("ERP H (kW),ERP V (kW)", "7,3", 10, "M"),
        ("ERP H (dBk),ERP V (dBk)", "0,-10", 1.1, "M"),
        ("ERP (kW),Tx power (kW),Gain (dBd)", "0,1,10", 10, ""),
        ("TX power (W),Gain (dBi),Feeder loss (dB),Combiner loss (dB)", "1000,14.15,1.5,0.5", 10, ""),
        ("ERP (kW),Transmitter power", "10,1", 10, ""),
        ("ERP (kW),EIRP (dBW)", "1,42.15", 10, ""),
    ],
)
def test_the_erp_in_any_form(headings, cells, erp_kw, polarisation):
    [row] = read(station(f"Channel,{headings}", f"24,{cells}"))
    assert (row["erp_kw"], row["polarisation"]) == (pytest.approx(erp_kw), polarisation)


def test_a_transmitters_power_is_never_taken_for_the_erp_unasked():
    content = station("Channel,Transmitter power (kW)", "24,1")
    assert asked(content).key == "gain.missing"
    assert column(read(content, **{"gain.missing": "assume"}), "erp_kw") == [pytest.approx(50.1, abs=0.1)]
    assert asked(station("Channel,Transmitter power (kW),Gain (dB)", "24,1,10")).key == "gain.unit"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("ERP (kW),Pattern (gain dBd)", "10,6;12;6;-8"),
        ("ERP (kW),Pattern", "10,6;0;6;20;6"),
        ("ERP H 0 kW,ERP H 90 kW,ERP H 180 kW,ERP H 270 kW,ERP V kW", "2.412,9.9,2.412,0,0.1"),
        ("ERP (kW),Pattern (dB)", "10,-6 0 -6 -20"),
        ("ERP (kW),Horizontal pattern (relative field)", "10,0.501;1;0.501;0.1"),
        ("ERP (kW),Relative field (%)", "10,50.1;100;50.1;10"),
        ("ERP (kW),Attn 0°,Attn 90°,Attn 180°,Attn 270°", "10,6,0,6,20"),
        ("ERP_90_dBW,ERP_180_dBW,ERP_270_dBW,ERP_360_dBW", "40,34,20,34"),
    ],
)
def test_a_pattern_in_any_scale(headings, cells):
    [row] = read(station(f"Channel,{headings}", f"24,{cells}"))
    assert (row["erp_kw"], row["pattern_db"]) == (10, pytest.approx((6, 0, 6, 20), abs=0.01))


def test_a_pattern_of_unknown_scale_or_start_is_asked_about():
    assert asked(station("Channel,ERP (kW),Pattern", "24,1,1;0.5;0.1;0.5")).key == "pattern_db.scale"
    assert asked(station("Channel,ERP (kW),Pattern", "24,1,0.9;0.5;0;0.5")).key == "pattern_db.scale"
    turned = station("Channel,ERP (kW),Pattern,Azimuth", "24,1,0;6;20;6,90")
    assert asked(turned).key == "pattern_db.start"
    [pattern] = column(read(turned, **{"pattern_db.start": "azimuth"}), "pattern_db")
    assert pattern[::18] == (6, 0, 6, 20)


@pytest.mark.parametrize("word", ["D", "ND", "Directional", "Omni"])
def test_a_pattern_given_as_a_word_protects_all_round(word):
    assert column(read(station("Channel,ERP (kW),Pattern,Azimuth", f"24,1,{word},90")), "pattern_db") == [()]


def test_a_height_above_the_sea_less_the_ground_is_the_mast():
    [row] = read(station("Channel,ERP (kW),Antenna AMSL (m),Ground elevation (m)", "24,1,1370,1250"))
    assert row["antenna_height_m"] == 120


def test_several_multiplexes_a_row():
    headings = "PSB1 Ch,PSB1 ERP (kW),PSB2 Ch,PSB2 ERP (kW),COM4 Ch,COM4 ERP (kW)"
    rows = read(station(headings, "24,10,-,-,30,5"))
    assert [(row["service"], row["channel"], row["erp_kw"]) for row in rows] == [
        ("PSB 1", 24, 10),
        ("COM 4", 30, 5),
    ]
    assert column(read(station("Channels,ERP (kW)", '"24, 26 & 30",1')), "channel") == [24, 26, 30]


def test_an_old_and_a_new_channel_are_not_two_multiplexes():
    questions = planned(station("Old channel,New channel,ERP (kW)", "24,30,1")).questions
    assert [each.column for each in questions] == ["Old channel", "New channel"]


def test_one_broadcaster_in_many_towns_stays_the_same_entries_next_week():
    listed = "NTV,Jos,24,9.9,8.9,1\nNTV,Kano,24,12,8.5,1\nNTV,Aba,30,5.1,7.4,1\n"
    content = f"Station,Town,Channel,Lat,Lon,ERP (kW)\n{listed}"
    loaded(STATIONS, content)
    assert column(stored(STATIONS), "site_name") == ["NTV", "NTV (Jos)", "NTV (Kano)"]
    assert loaded(STATIONS, content.replace("8.5,1", "8.5,2")).report["counts"]["changed"] == 1


@needs_shared
def test_the_shared_faults_are_read_right():
    folder = SHARED.parent / "faults/registers"
    for name, wanted in json.loads((folder / "expected.json").read_text()).items():
        if register := REGISTERS.get(wanted["kind"]):
            for row, values in zip(read((folder / name).read_bytes(), register), wanted["rows"], strict=True):
                for field, value in values.items():
                    found = register.column(field).write(row[field]) if field.endswith("_on") else row[field]
                    assert (found or None) == pytest.approx(
                        value, abs=0.051 if field == "pattern_db" else 2e-3
                    ), name


@needs_shared
@pytest.mark.parametrize(
    ("name", "answers", "listed", "repeats"),
    [
        (
            "fcc_baseline_2014.csv",
            {"erp_kw.unit": "kW", "no_power": "strongest", "conflicts": "protective"},
            2290,
            35,
        ),
        ("fcc_post_auction_2017.csv", {"erp_kw.unit": "kW"}, 2047, 0),
        (
            "lithuania_transmitters.csv",
            {"column.h_tran": "antenna_height_m", "erp_by_azimuth.unit": "dBW", "conflicts": "protective"},
            94,
            1,
        ),
    ],
)
def test_real_lists_load_whole_after_three_questions_at_most(name, answers, listed, repeats):
    content = (SHARED / "stations" / name).read_bytes()
    run = loaded(STATIONS, content, choices={"answers": answers})
    counted_once = sum(flag["count"] for flag in run.report["flags"] if "counted once" in flag["message"])
    assert (len(stored(STATIONS)), counted_once) == (listed - repeats, repeats)
    assert loaded(STATIONS, content).status == "unchanged"
