"""Values check each other, in a file and in the stored register, and the preview shows what is at stake."""

from datetime import date

import pytest

from registry.availability import planner as planners
from registry.catalogue import SITES, STATIONS
from registry.models import Import
from tests.registry import given
from tests.registry.given import STATIONS_CSV, checked, edited, loaded, stored
from tests.registry.registers.reading import asked, column, planned, read, refusal, station

pytestmark = pytest.mark.django_db

HEADINGS = "Site,Channel,Lat,Lon,ERP (kW)"


def test_a_frequency_in_another_channel_offers_to_protect_both():
    content = station("Channel,Frequency (MHz),ERP (kW)", "24,506,1")
    assert "Its frequency is in channel 25" in asked(content).text
    for answer, channels in {"both": [24, 25], "channel": [24], "frequency": [25]}.items():
        assert column(read(content, frequency_differs=answer), "channel") == channels


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADINGS},State\nHill,24,8.52,12.0,1,Kano\n",
        f"{HEADINGS}\nKANO STATE,,,,\nHill,24,8.52,12.0,1\n",
    ],
    ids=["column", "sub-heading"],
)
def test_a_position_that_fits_its_state_only_when_swapped(content):
    assert "outside Kano, and inside it if" in asked(content).text
    assert column(read(content, swapped="swap"), "latitude") == [12]


def test_a_station_that_is_beside_its_town_only_when_swapped():
    assert "km from Jos, and beside it" in asked(f"{HEADINGS}\nNTV Jos,24,8.89,9.93,1\n").text


def test_a_swap_is_offered_for_a_site_in_the_sea():
    assert asked("Name,Channels,Lat,Lon\nDish,38,3.4,6.6\n", SITES).key == "swapped"


def test_a_position_far_from_its_state_is_asked_about_and_one_just_over_the_line_is_not():
    assert "km outside Lagos" in asked(f"{HEADINGS},State\nHill,24,9.9,8.9,1,Lagos\n").text
    assert planned(f"{HEADINGS},State\nHill,24,6.75,3.35,1,Lagos\n").is_sound


def test_whole_degrees_throughout_are_asked_about():
    assert asked(f"{HEADINGS}\nA,24,9,8,1\nB,25,7,4,1\n").key == "whole_degrees"
    assert planned(f"{HEADINGS}\nA,24,9,8,1\nB,25,7.4,3.9,1\n").is_sound


@pytest.mark.parametrize("erp_kw", ["2000", "0.00002"])
def test_a_power_that_no_transmitter_has(erp_kw):
    assert asked(station("Channel,ERP (kW)", f"24,{erp_kw}")).key == "unlikely_power"


def test_masts_as_high_as_their_ground_may_be_above_the_sea():
    listed = "Ibadan,24,7.37,3.94,1,330\nMakurdi,25,7.73,8.53,1,210\nWarri,26,5.5,5.75,1,95\n"
    content = f"{HEADINGS},Antenna height\n{listed}"
    assert "may be a height above the sea" in asked(content).text
    rows = read(content, tall_masts="amsl")
    assert (column(rows, "antenna_amsl_m"), column(rows, "antenna_height_m")) == ([330, 210, 95], [None] * 3)
    too_tall = station("Channel,ERP (kW),Antenna height", "24,1,1370")
    assert asked(too_tall).key == "tall_masts"
    assert "more than 700 m" in refusal(too_tall, tall_masts="keep")


def test_a_height_above_the_sea_sets_the_contour():
    def radius_km(**heights):
        values = {"channel": 24, "latitude": 9.9, "longitude": 8.9, "erp_kw": 1.0, **heights}
        return planners.current().contours_of([values])[0].radii_km.mean()

    ground_m = planners.current().terrain.survey(9.9, 8.9, 72).ground_m
    assert radius_km(antenna_amsl_m=ground_m + 300) == pytest.approx(
        radius_km(antenna_height_m=300), rel=0.02
    )
    assert radius_km(antenna_amsl_m=ground_m - 300) == radius_km()


def test_dates_that_contradict_the_status_are_asked_about():
    content = station("Channel,ERP (kW),On air until,Status", "24,1,2021-06-30,Still transmitting")
    assert "its row says “Still transmitting”" in asked(content).text
    assert column(read(content, still_on_air="on_air"), "on_air_until") == [None]
    assert planned(content.replace("Still transmitting", "Not on air")).is_sound


def test_a_remark_that_gives_another_unit_is_asked_about():
    assert asked(f"{HEADINGS},Remarks\nA,24,9.9,8.9,500,power in watts\n").key == "remarked_units"
    assert planned(f"{HEADINGS},Remarks\nA,24,9.9,8.9,5,New 500 W transmitter\n").is_sound


def test_a_station_with_no_power_is_protected_like_the_strongest_or_left_out():
    content = f"{HEADINGS}\nA,24,9.9,8.9,\nB,25,7.4,3.9,20\n"
    assert column(read(content, no_power="strongest"), "erp_kw") == [20, 20]
    assert column(read(content, no_power="skip"), "site_name") == ["B"]


CONFLICT = f"""{HEADINGS},Mast height,Pattern,Off air date
Hill,24,9.9,8.9,10,60,0;20;20;20,2027-01-31
Hill,24,9.9,8.9,1,150,20;20;0;20,
"""


def test_rows_that_conflict_offer_what_protects_more():
    assert next(iter(asked(CONFLICT).options)) == "protective"
    [row] = read(CONFLICT, conflicts="protective")
    found = [row[name] for name in ("erp_kw", "antenna_height_m", "pattern_db", "on_air_until")]
    assert found == [10, 150, (0, 20, 10, 20), None]
    assert column(read(CONFLICT, conflicts="last"), "erp_kw") == [1]


def test_a_low_haat_does_not_outrank_another_rows_tall_mast():
    content = f"{HEADINGS},HAAT,Mast height\nHill,24,9.9,8.9,10,30,\nHill,24,9.9,8.9,10,,150\n"
    [row] = read(content, conflicts="protective")
    assert (row["haat_m"], row["antenna_height_m"]) == (None, 150)


def test_an_answer_about_rows_holds_only_while_those_rows_stay_the_same():
    loaded(STATIONS, CONFLICT, choices={"answers": {"conflicts": "last", "swapped": "keep"}})
    assert planned(CONFLICT + "Other,30,7.4,3.9,1,60,,\n").is_sound
    assert asked(CONFLICT.replace(",10,", ",50,")).key == "conflicts"
    assert asked(CONFLICT + "Other,30,3.9,7.4,1,60,,\n").key == "swapped"


def test_the_preview_lists_first_what_frees_spectrum_and_maps_it(client, reviewer):
    def listing(*rows):
        return "\n".join([f"{HEADINGS},Mast height,Off air date", *rows, ""])

    before = [f"{name},{30 + n},9.{n + 1},8.8,10,100," for n, name in enumerate("ABCDEF")]
    loaded(STATIONS, listing(*before))
    after = [
        "A,30,9.1,8.8,20,100,",
        "B,31,9.2,8.8,10,100,2020-01-01",
        "C,32,9.3,8.8,10,50,",
        "D,33,9.4,8.9,10,100,",
    ]
    run = checked(STATIONS, listing(*after, before[5]))
    assert [(label[0], how) for label, how, _ in run.report["freeing"]] == [
        ("E", "Gone"),
        ("B", "Ended"),
        ("C", "Weakened"),
        ("D", "Moved"),
    ]
    client.force_login(reviewer)
    page = client.get(run.get_absolute_url()).text
    assert (
        page.index("4 changes free spectrum") < page.index('name="apply"') < page.index("ERP: 10 kW → 20 kW")
    )
    assert "On the air today: 4 of 5 stations with this file, and 6 without it." in " ".join(page.split())
    features = client.get(f"{run.get_absolute_url()}map.geojson").json()["features"]
    contours = [each["properties"]["kind"] for each in features if each["geometry"]["type"] == "Polygon"]
    assert [contours.count(kind) for kind in ("unchanged", "before", "after")] == [1, 5, 3]


def test_the_registers_page_lists_stored_stations_that_fail_the_checks(client, reviewer):
    loaded(STATIONS, STATIONS_CSV)
    client.force_login(reviewer)
    assert "stored wrongly" not in client.get("/registers/stations/").text
    given.station(reviewer, 30, 9.0, 8.0)
    given.station(reviewer, 31, 9.1, 7.4, haat_m=0.0)
    tall = given.station(reviewer, 32, 9.1, 7.4, antenna_height_m=655.0)
    page = client.get("/registers/stations/").text
    assert all(words in page for words in ("3 TV stations may be", "whole degrees", "HAAT is 0", "655 m"))
    assert "655 m" in client.get(tall.get_absolute_url()).context["doubts"][0]
    edited(STATIONS, tall, reviewer, antenna_height_m=155.0)
    assert "2 TV stations may be" in client.get("/registers/stations/").text


@pytest.mark.parametrize(
    ("headings", "cells", "finding"),
    [
        ("ERP (dB(W)),Note", "43,", "ERP: 0.043 kW → 19.95262 kW"),
        ("ERP (W),Expiry date", "43,2020-05-16", "On air until: 16 May 2020 → empty"),
        ("ERP (W),End date", "43,2020-05-16", "End date: This heading is not understood"),
    ],
)
def test_what_the_release_misread_is_found_by_reading_its_file_again(
    client, reviewer, headings, cells, finding
):
    loaded(STATIONS, station("Channel,ERP (W),Off air date", "24,43,2020-05-16"))
    assert stored(STATIONS)[0]["on_air_until"] == date(2020, 5, 16)
    Import.objects.update(
        content=station(f"Channel,{headings}", f"24,{cells}").encode(),
        report={},
        choices={"mapping": {"on_air_until": 6}},
    )
    client.force_login(reviewer)
    assert finding in client.get("/registers/stations/").text
    loaded(STATIONS, station("Channel,ERP (kW),Off air date", "24,20,"))
    assert "stored wrongly" not in client.get("/registers/stations/").text
