"""Map data as officials receive it: shapefiles, GeoPackages, KML, zipped GeoTIFFs and gazetteers."""

import io
import json
import subprocess
import zipfile

import numpy as np
import pytest
from django.contrib.gis.gdal import GDALRaster
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from pyproj import Transformer

from portal.errors import Refused
from registry.availability import datasets, loading
from registry.availability import planner as planners
from registry.availability.forms import PlaceForm
from registry.availability.models import Dataset
from registry.catalogue import SITES
from registry.geography import borders, builtin_map
from registry.spectrum.question import Question
from registry.spectrum.terrain import VOID
from tests.registry.registers.reading import asked, read, refusal

pytestmark = pytest.mark.django_db

FORMATS = {
    "shapefile": ("ESRI Shapefile", "map.shp.zip", "EPSG:26392"),
    "geopackage": ("GPKG", "map.gpkg", "EPSG:32632"),
    "kml": ("LIBKML", "map.kml", "EPSG:4326"),
    "kmz": ("LIBKML", "map.kmz", "EPSG:4326"),
    "geojson": ("GeoJSON", "map.geojson", "EPSG:3857"),
}
HILL = {"type": "Point", "coordinates": [8.858333, 9.894444]}
NEAR_NIGER = Question(12.6, 8.5)


def load(kind, path, **answers):
    return loading.load(kind, path, path.name, by=None, answers=answers)


def converted(folder, kind, *features):
    """As GDAL's own program writes it."""
    driver, name, system = FORMATS[kind]
    listed = [{"type": "Feature", "properties": about, "geometry": shape} for about, shape in features]
    (given := folder / "given.json").write_text(json.dumps({"type": "FeatureCollection", "features": listed}))
    subprocess.run(["ogr2ogr", "-f", driver, "-t_srs", system, folder / name, given], check=True)
    return folder / name


def zipped(path, **members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("kind", FORMATS)
def test_stations_and_boundaries_in_any_format_and_coordinate_system(tmp_path, kind):
    path = converted(tmp_path, kind, ({"name": "Jós", "channel": 24, "erp_kw": 1.5}, HILL))
    [row] = read(path.read_bytes())
    assert (row["site_name"], row["channel"], row["erp_kw"]) == ("Jós", 24, 1.5)
    assert [row["longitude"], row["latitude"]] == pytest.approx(HILL["coordinates"], abs=2e-5)

    path.unlink()
    states = [
        ({"name": name}, json.loads(area.shape.json)) for name, area in borders.shipped().states.items()
    ]
    assert load("boundaries", converted(tmp_path, kind, *states)).about["states"] == 37
    assert planners.current().map.locate(9.9, 8.9).state == "Plateau"


def test_a_map_of_sites_is_asked_for_its_channels(tmp_path):
    park = {"type": "Polygon", "coordinates": [[[7, 9], [7.1, 9], [7.1, 9.1], [7, 9]]]}
    content = converted(tmp_path, "shapefile", ({"name": "Park", "Area": 61.2}, park)).read_bytes()
    assert asked(content, SITES).key == "channels.missing"
    [row] = read(content, SITES, **{"channels.missing": "all"})
    assert np.array(json.loads(row["area"])["coordinates"]).max(axis=1)[0] == pytest.approx(
        [7.1, 9.1], abs=1e-4
    )


def test_kml_with_folders_and_fields_in_the_description():
    def folder(name, description):
        point = "<Point><coordinates>8.86,9.89,1250</coordinates></Point>"
        text = f"<description><![CDATA[{description}]]></description>"
        return f"<Folder><name>{name}</name><Placemark><name>{name}</name>{text}{point}</Placemark></Folder>"

    table = "<table><tr><td>Channel</td><td>24</td></tr><tr><td>ERP (kW)</td><td>2</td></tr></table>"
    folders = folder("A", table) + folder("B", "Channel: 30<br>ERP (kW): 5")
    rows = read(f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{folders}</Document></kml>')
    assert [(row["channel"], row["erp_kw"], row["latitude"]) for row in rows] == [
        (24, 2, 9.89),
        (30, 5, 9.89),
    ]


def test_a_map_that_is_incomplete_or_points_elsewhere_is_refused(tmp_path):
    with zipfile.ZipFile(converted(tmp_path, "shapefile", ({"name": "A"}, HILL))) as whole:
        parts = {name: whole.read(name) for name in whole.namelist()}
    without = {name: content for name, content in parts.items() if not name.endswith(".prj")}
    assert "lacks its .prj" in refusal(zipped(tmp_path / "a.zip", **without).read_bytes())
    assert "one zip file" in refusal(
        next(content for name, content in parts.items() if name.endswith(".shp"))
    )
    source = f"<SrcDataSource>{tmp_path}/given.json</SrcDataSource>"
    pointer = f'<OGRVRTDataSource><OGRVRTLayer name="given">{source}</OGRVRTLayer></OGRVRTDataSource>'
    assert "damaged" in refusal(zipped(tmp_path / "b.zip", **{"map.gpkg": pointer}).read_bytes())


@pytest.mark.parametrize(
    ("answers", "note"),
    [
        ({}, "nobody has said how accurate"),
        ({"accuracy_km": "12"}, "may be 12 km off"),
        ({"accuracy_km": "1"}, ""),
    ],
)
def test_a_border_warns_until_it_is_said_to_be_accurate(stations, tmp_path, answers, note):
    (path := tmp_path / "outline.geojson").write_text(borders.shipped().outline.shape.geojson)
    load("boundaries", path, accuracy_km="0.5")
    load("boundaries", path, **answers)
    notes = [each for each in planners.current().ask(NEAR_NIGER).notes if "border" in each]
    assert note in notes[0] if note else not notes


def test_the_page_asks_how_accurate_boundaries_are(client, manager):
    def upload(**fields):
        file = SimpleUploadedFile("outline.geojson", borders.shipped().outline.shape.geojson.encode())
        return client.post(
            "/registers/data/", {"kind": "boundaries", "file": file, **fields}, follow=True
        ).text

    client.force_login(manager)
    assert "Say how accurate" in upload()
    assert "(to 5 km)" in upload(accuracy_km="5")


def raster(path, cells, srid=4326, origin=(8.5, 10), step=0.005):
    grid = {
        "width": cells.shape[1],
        "height": len(cells),
        "origin": origin,
        "scale": [step, -step],
        "srid": srid,
    }
    GDALRaster(
        {"driver": "GTiff", "name": str(path), "datatype": 3, "bands": [{"data": cells.astype("i2")}], **grid}
    )
    return path


def plateau():
    north, east = np.meshgrid(10 - np.arange(100) * 0.005, 8.5 + np.arange(100) * 0.005, indexing="ij")
    return builtin_map.grid("heights").heights(north.ravel(), east.ravel()).reshape(100, 100)


def ground_m(latitude, longitude):
    return planners.current().terrain.rasters[0].heights(np.array([latitude]), np.array([longitude]))[0]


def test_a_zipped_geotiff_in_utm_loads_without_its_quality_layer_or_false_corners(tmp_path):
    origin = Transformer.from_crs(4326, 32633, always_xy=True).transform(8.7, 10)
    heights = raster(tmp_path / "h.tif", np.full((100, 100), 1200), 32633, origin, 300).read_bytes()
    quality = raster(tmp_path / "q.tif", np.full((100, 100), 9)).read_bytes()
    load("terrain", zipped(tmp_path / "tile.zip", **{"a_dem.tif": heights, "a_num.tif": quality}))
    [loaded] = planners.current().terrain.rasters[:-1]
    assert (loaded.name, ground_m(9.87, 8.83)) == ("a_dem.tif", 1200)
    assert set(np.unique(loaded.block(0, 0))) == {VOID, 1200}


@pytest.mark.parametrize("scale", [0.01, 1 / 0.3048], ids=["people", "feet"])
def test_a_raster_that_disagrees_with_the_known_heights_is_asked_about(client, manager, tmp_path, scale):
    path = raster(tmp_path / "other.tif", plateau() * scale)
    with pytest.raises(CommandError, match=r"where the known heights are .* --answer is_terrain=yes"):
        call_command("load", "terrain", path)

    def upload(**fields):
        file = SimpleUploadedFile(path.name, path.read_bytes())
        return client.post("/registers/data/", {"kind": "terrain", "file": file, **fields}, follow=True).text

    client.force_login(manager)
    assert 'type="checkbox" name="is_terrain"' in upload()
    assert not Dataset.objects.exists()
    assert "is loaded" in upload(is_terrain="on")


def test_a_folder_loads_its_heights_and_names_what_it_leaves_out(tmp_path):
    for name, cells in {"a_dem": plateau(), "a_num": plateau() + 1, "people": plateau() / 100}.items():
        raster(tmp_path / f"{name}.tif", cells)
    call_command("load", "terrain", tmp_path, stderr=(said := io.StringIO()), stdout=io.StringIO())
    assert [each.name for each in Dataset.objects.all()] == ["a_dem.tif"]
    assert said.getvalue().count("Left out") == 2


def test_a_void_on_a_summit_is_filled_from_its_own_tile(stations, tmp_path):
    rows, columns = np.mgrid[:1201, :1201]
    twins = {(9.8, 10.2): (240, 240), (9.786667, 10.64): (256, 768)}  # the second is where four blocks meet
    hills = sum(500 * np.exp(-((rows - r) ** 2 + (columns - c) ** 2) / 450) for r, c in twins.values())
    cells = (350 + hills).astype(">i2")
    cells[252:261, 764:773] = VOID
    cells[900:1000, 900:1000] = VOID
    cells.tofile(path := tmp_path / "N09E010.hgt")
    load("terrain", path)
    whole, filled = (planners.current().ask(Question(*place)) for place in twins)
    assert filled.haat_m == pytest.approx(whole.haat_m, abs=15)
    assert (filled.free, "Section 5 allows 250 m" in filled.refusal) == ([], True)
    assert np.isnan(ground_m(9.21, 10.79))


def geonames(*places):
    lines = [
        [
            1,
            name,
            name,
            others,
            north,
            east,
            kind[0],
            kind[1:],
            "NG",
            "",
            state,
            "",
            "",
            "",
            people,
            "",
            0,
            "",
            "",
        ]
        for name, others, north, east, kind, state, people in places
    ]
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


@pytest.fixture
def gazetteer(stations, tmp_path):
    """Real names, with positions to two decimals."""
    text = geonames(
        ("Lagos State", "", 6.58, 3.33, "AADM1", "05", 0),
        ("Ajah", "Aja", 6.47, 3.57, "PPPL", "05", 0),
        ("Kubwa", "", 9.15, 7.32, "PPPL", "11", 0),
        ("Garki", "", 9.03, 7.49, "PPPLX", "11", 0),
        ("Garki", "", 12.43, 9.19, "PPPL", "39", 0),
        ("Wuse 2", "", 9.08, 7.47, "PPPLX", "11", 0),
        ("Kano", "", 7.5, 9.5, "PPPL", "26", 0),
        ("Zuma Rock", "", 9.13, 7.23, "TRK", "31", 0),
    )
    return load("places", zipped(tmp_path / "NG.zip", **{"NG.txt": text, "readme.txt": "About"}))


@pytest.mark.parametrize(
    ("name", "latitude"),
    [("kubwa", 9.15), ("Aja", 6.47), ("Garki, FCT", 9.03), ("Wuse 2", 9.08), ("Kano", 12.0)],
)
def test_the_finder_knows_the_gazetteers_places(client, gazetteer, name, latitude):
    answer = client.get("/channels/", {"place": name}).context["answer"]
    assert answer.question.latitude == pytest.approx(latitude, abs=0.01)


def test_coordinates_are_not_searched_for_as_a_name(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert PlaceForm({"place": "9.9, 8.9"}).is_valid()


def test_the_finder_asks_which_garki(client, gazetteer, manager):
    page = client.get("/channels/", {"place": "Garki", "height": "12"})
    assert [each.state for each in page.context["form"].namesakes] == ["Jigawa", "Federal Capital Territory"]
    assert "?place=9.03000%2C+7.49000&amp;height=12" in page.text
    assert client.get("/api/v1/channels/?place=Garki").status_code == 400
    assert "not a town" in client.get("/channels/?place=Zuma Rock").text

    datasets.withdraw(gazetteer, by=manager)
    assert "or a place that the map lacks" in client.get("/channels/?place=Garki").text
    assert "taken to be Garki, Jigawa" in str(client.get("/api/v1/channels/?place=Garki").json()["notes"])


def test_a_table_of_places_replaces_the_gazetteer_before_it(client, gazetteer, tmp_path):
    (path := tmp_path / "places.csv").write_text("Village,State,Lat,Long\nOrozo,FCT,8.9,7.57\n")
    assert load("places", path).about == {"places": 1, "abroad": 0}
    assert "taken to be Orozo, Federal Capital Territory" in client.get("/channels/?place=Orozo").text
    assert "not a town" in client.get("/channels/?place=Kubwa").text
    path.write_text("Name,Lat,Long\nAjah,3.57,6.47\n")
    with pytest.raises(Refused, match="swapped"):
        load("places", path)
