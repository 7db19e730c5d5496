import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from django.contrib.gis.gdal import GDALRaster
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from portal.errors import NotAllowed, Refused
from registry.availability import datasets, loading
from registry.availability import planner as planners
from registry.availability.forms import RulesForm
from registry.availability.models import Dataset
from registry.availability.planner import NoAnswer
from registry.geography import borders
from registry.spectrum.question import Question
from registry.spectrum.rules import Rules
from registry.spectrum.terrain import VOID
from tests.given import SHARED, needs_shared
from tests.registry.given import curves_csv

PLACE = Question(9.5, 7.5)


def load(kind, path):
    return loading.load(kind, path, path.name, by=None)


def ask(question=PLACE):
    return planners.current().ask(question, anywhere=True)


def tile(path, plain_m=500, peak_m=600):
    cells = np.full((1201, 1201), plain_m, ">i2")
    cells[598:603, 598:603] = peak_m
    cells.tofile(path)
    return path


def geotiff(path, height_m, srid=4326):
    grid = {"width": 60, "height": 60, "origin": [6, 11], "scale": [0.05, -0.05], "datatype": 6, "srid": srid}
    band = {"data": np.full(3600, height_m, np.float32), "nodata_value": -9999}
    GDALRaster({"driver": "GTiff", "name": str(path), "bands": [band], **grid})
    return path


def test_with_no_stations_there_is_no_answer(db):
    with pytest.raises(NoAnswer, match="no list of TV stations"):
        ask()
    with pytest.raises(CommandError, match="no list of TV stations"):
        call_command("channels", "9.5", "7.5")


def test_the_command_prints_all_28(stations):
    call_command("channels", "9.9", "8.9", "--height", "20", "--json", stdout=(output := io.StringIO()))
    channels = json.loads(output.getvalue())["channels"]
    assert [each["channel"] for each in channels] == list(range(21, 49))
    assert (channels[6]["eirp_dbm"], "Hilltop" in channels[6]["reason"]) == (None, True)


def test_a_fine_tile_takes_the_place_of_coarse_terrain(stations, manager, tmp_path):
    assert "terrain is coarse" in ask().notes[0]
    with zipfile.ZipFile(packed := tmp_path / "download.zip", "w") as archive:
        archive.write(tile(tmp_path / "N09E007.hgt"), "n09e007.hgt")
    fine = load("terrain", packed)
    level = geotiff(tmp_path / "country.tif", 100)
    loading.load("terrain", level, level.name, by=None, answers={"is_terrain": "yes"})
    assert (ask().haat_m, ask().notes) == (130, ())
    assert load("terrain", tmp_path / "N09E007.hgt") is None
    datasets.withdraw(fine, by=manager)
    assert (ask().haat_m, "country.tif" in ask().notes[0]) == (30, True)


def test_a_place_with_no_terrain_has_no_answer_unless_flat_ground_is_asked_for(stations):
    with pytest.raises(NoAnswer, match="No terrain"):
        ask(Question(51.5, -0.1))
    call_command("channels", "51.5", "-0.1", "--flat", stdout=(output := io.StringIO()))
    assert "taken as flat" in output.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda folder: tile(folder / "heights.hgt"), "placed by its name"),
        (lambda folder: tile(folder / "N09E007.hgt", VOID, VOID), "no heights"),
        (lambda folder: geotiff(folder / "people.tif", 1), "may not be terrain"),
        (lambda folder: folder / "absent.tif", "No such file"),
    ],
)
def test_bad_terrain_is_refused_whole(db, tmp_path, make, cause):
    with pytest.raises(Refused, match=cause):
        load("terrain", make(tmp_path))
    assert not Dataset.objects.exists()


@needs_shared
def test_haat_on_the_srtm_tile(stations):
    load("terrain", SHARED / "geography/N44W072.hgt")
    antenna = planners.current().engine.antenna(Question(44.27083, -71.30333))
    assert (antenna.survey.ground_m, antenna.haat_m) == pytest.approx((1908, 1166), abs=2)


def test_official_boundaries_move_the_border(stations, tmp_path):
    near_niger = Question(12.6, 8.5)
    before = ask(near_niger).causes[0].km
    shrunk = borders.shipped().outline.shape.buffer(-0.1)
    (path := tmp_path / "official.geojson").write_text(shrunk.geojson)
    load("boundaries", path)
    assert ask(near_niger).causes[0].km == pytest.approx(before - 11, abs=1.5)
    path.write_text(borders.shipped().states["Kano"].shape.geojson)
    with pytest.raises(Refused, match="do not make up Nigeria"):
        load("boundaries", path)


@needs_shared
@pytest.mark.parametrize("name", ["nga_states.geojson", "nga_border_segments.geojson"])
def test_the_coast_is_no_border(stations, name):
    load("boundaries", SHARED / "geography" / name)
    assert len(ask(Question(4.4, 6.2)).free) == 28
    assert ask(Question(6.45, 2.85)).causes[0].kind == "border"


def test_a_place_abroad_gets_no_channel(stations):
    assert "in Niger" in ask(Question(13.5, 7.1)).refusal


def test_p1546_needs_its_curves(stations, manager, client):
    rules = replace(Rules(), model="p1546")
    with pytest.raises(Refused, match="Load them first"):
        datasets.set_rules(rules, by=manager, reason="GE06")
    client.force_login(manager)
    file = SimpleUploadedFile("curves.csv", curves_csv().encode())
    assert "is loaded" in client.post("/registers/data/", {"kind": "curves", "file": file}, follow=True).text
    datasets.set_rules(rules, by=manager, reason="GE06")
    assert planners.current().model == "ITU-R P.1546-6"
    assert ask(Question(9.9, 8.9)).limit(27) is None
    with pytest.raises(Refused, match="needs these curves"):
        datasets.withdraw(Dataset.objects.get(kind="curves"), by=manager)


def test_a_manager_changes_the_rules_and_the_history_says_how(stations, manager, reviewer, client):
    typed = {each.name: each.value() for each in RulesForm(None, Rules(), 0)} | {"reason": "A trial"}
    client.force_login(manager)
    assert "There is a problem" in client.post("/registers/rules/edit/", typed | {"rural_dbm": "41"}).text
    page = client.post("/registers/rules/edit/", typed | {"rural_dbm": "38"}, follow=True).text
    assert "Cap in rural areas (dBm): 40 → 38" in page
    assert ask().limit(48) == 38
    assert "changed while you had them open" in client.post("/registers/rules/edit/", typed).text
    with pytest.raises(NotAllowed):
        datasets.set_rules(Rules(), by=reviewer, reason="Back")
