import csv
import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import etree
from PIL import Image

from registry.availability import national_map
from registry.availability import planner as planners
from registry.availability.models import MapTile
from registry.geography import builtin_map
from tests.registry.given import station


@pytest.mark.parametrize("place", ["Jos", "jos, plateau", "9.9, 8.9", "9°54'N 8°54'E"])
def test_a_place_is_typed_any_way(client, stations, place):
    page = client.get("/channels/", {"place": place}).text
    assert "(Plateau)" in page
    assert "in the area served by Hilltop" in page


def test_an_unknown_town_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean Makurdi"):
        builtin_map.find_town("Makurdy")


def test_with_no_stations_the_finder_says_so(client, db):
    assert "no list of TV stations" in client.get("/channels/?place=Jos").text
    assert client.get("/api/v1/channels/?place=Jos").status_code == 409


def test_the_api(client, stations):
    record = client.get("/api/v1/channels/?latitude=9.9&longitude=8.9&gain=9").json()
    assert (record["rural"], record["versions"]["stations"]) == (False, 1)
    assert record["channels"][-1]["conducted_dbm"] == 27
    assert "no authority to transmit" in record["notes"][-1]
    assert client.get("/api/v1/channels/?place=Jos&hieght=9").json() == {
        "hieght": "There is no such parameter."
    }


def test_a_result_and_contours_download_in_each_format(client, stations):
    rows = list(
        csv.DictReader(client.get("/channels/result.csv?place=Jos").text.lstrip("\ufeff").splitlines())
    )
    assert (len(rows), rows[6]["eirp_dbm"], rows[6]["limited_by"]) == (28, "", "station")
    [feature] = json.loads(client.get("/channels/result.geojson?place=9.9,8.9").content)["features"]
    assert (feature["geometry"]["coordinates"], feature["properties"]["ch48_dbm"]) == ([8.9, 9.9], 36)
    kml = etree.fromstring(client.get("/channels/contours/27.kml").content)
    assert [each.text for each in kml.iter("{*}name")] == ["Hilltop"]


def test_a_batch_answers_each_place_and_keeps_names_as_text(client, stations):
    def post(text):
        return client.post(
            "/channels/batch/", {"file": SimpleUploadedFile("a.csv", text.encode()), "format": "csv"}
        )

    text = post("Site;Lat;Long\n=1+1;9,9;8,9\nLondon;51,5;-0,1\n").text.lstrip("\ufeff")
    jos, london = csv.DictReader(text.splitlines())
    assert (jos["name"], jos["ch27_dbm"], jos["ch48_dbm"]) == ("'=1+1", "", "36.0")
    assert (london["free_channels"], "No terrain" in london["notes"]) == ("0", True)
    assert "Row 2" in post("Lat,Long\nnorth,8\n").text
    assert "not 1,001" in post("Lat,Long\n" + "9.5,8.5\n" * 1001).text


def test_visitors_are_rate_limited(client, stations):
    codes = [client.get("/api/v1/channels/?place=Jos").status_code for _ in range(121)]
    assert (codes[119], codes[120], client.get("/channels/").status_code) == (200, 429, 429)


def test_the_map_is_rebuilt_only_where_something_changed(client, stations, reviewer):
    def build():
        while national_map.build_some():
            pass
        return dict(MapTile.objects.values_list("west", "built_at"))

    MapTile.objects.bulk_create([MapTile(south=9, west=8), MapTile(south=11, west=13)])
    assert "0 of 2 squares" in client.get("/channels/").text
    first = build()
    assert national_map.progress(planners.current()).is_complete
    station(reviewer, 40, 9.2, 8.2)
    second = build()
    assert (second[8] > first[8], second[13] == first[13]) == (True, True)
    at_the_station = national_map.cells()[int(5.2 * 22), int(6.2 * 22)]
    assert (at_the_station[40 - 21], at_the_station[48 - 21]) == (national_map.UNAVAILABLE, 40)
    assert Image.open(io.BytesIO(client.get("/channels/map.png?channel=40").content)).getextrema() == (0, 5)
