"""Shapefiles, GeoPackages, KML and GeoJSON in any coordinate system, as features in WGS-84 degrees.

GDAL opens them in a bounded child process, with the one driver that the file's kind needs. Left to choose,
it would follow what a crafted file says to other files and hosts.
"""

import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from portal.tables import records
from portal.tables.files import ZIP, Unreadable, in_child_process, open_archive
from portal.tables.sheets import Sheet, is_workbook
from portal.text import decode

SECONDS = 120
MOST_FEATURES = records.MAX_ROWS

_GEOPACKAGE = b"SQLite format 3\0"
_SHAPEFILE = b"\0\0\x27\x0a"
_DRIVERS = {".shp": ["ESRI Shapefile"], ".gpkg": ["GPKG"], ".kml": ["LIBKML", "KML"], ".geojson": ["GeoJSON"]}
_BESIDE_A_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg")
_KML_STYLING = {
    "timestamp",
    "begin",
    "end",
    "altitudeMode",
    "tessellate",
    "extrude",
    "visibility",
    "drawOrder",
    "icon",
}

Feature = dict[str, Any]  # as GeoJSON
Layers = list[tuple[str, list[Feature]]]


def is_map_file(content: bytes) -> bool:
    """Whether the file needs GDAL to read it. GeoJSON does only when it is not in WGS-84."""
    if content.startswith(ZIP):
        return not is_workbook(content) and any(map(_is_a_map, open_archive(content).namelist()))
    return bool(_suffix_of(content))


def layers_in(content: bytes) -> Layers:
    if len(content) > records.MAX_BYTES:
        raise Unreadable(f"The file is larger than {records.MAX_BYTES // 2**20} MB.")
    if content.startswith(_SHAPEFILE):
        raise Unreadable("A shapefile is several files. Put its .shp, .shx, .dbf and .prj in one zip file.")
    layers = [(name, features) for name, features in in_child_process(_read, content, SECONDS) if features]
    if not layers:
        raise Unreadable("The map has no features.")
    return layers


def sheets_in(content: bytes) -> list[Sheet]:
    return [records._from_records(name, features) for name, features in layers_in(content)]


def _suffix_of(content: bytes) -> str:
    head = decode(content[:4000]).lstrip()
    if content.startswith(_GEOPACKAGE):
        return ".gpkg"
    if content.startswith(_SHAPEFILE):
        return ".shp"
    if head.startswith("<") and re.search(r"<(\w+:)?kml\b", head):
        return ".kml"
    crs = (
        re.search(rb'"crs"\s*:\s*\{.{0,200}?"name"\s*:\s*"([\w:.]+)"', content, re.DOTALL)
        if head[:1] == "{"
        else None
    )
    return ".geojson" if crs and not any(name.encode() in crs[1] for name in records.WGS84) else ""


def _is_a_map(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in _DRIVERS and not path.name.startswith(".")  # macOS adds "._" copies


def _read(content: bytes) -> Layers:
    with tempfile.TemporaryDirectory() as folder:
        layers = []
        for name, path in _unpacked(content, Path(folder)):
            found = list(_layers(path))
            if path.suffix == ".kml":  # its folders only group the places
                layers.append((name or "KML", [each for _, features in found for each in features]))
            else:
                layers += [(name if len(found) == 1 and name else own, features) for own, features in found]
        return layers


def _unpacked(content: bytes, folder: Path) -> Iterator[tuple[str, Path]]:
    """Write each map in the file to `folder` under a safe name. Yield its original name and its path."""
    if not content.startswith(ZIP):
        path = folder / f"map{_suffix_of(content)}"
        path.write_bytes(content)
        yield "", path
        return
    archive = open_archive(content)
    members = {name.lower(): name for name in archive.namelist()}
    for number, member in enumerate(map(PurePosixPath, filter(_is_a_map, members.values()))):
        path = folder / f"map{number}{member.suffix.lower()}"
        path.write_bytes(archive.read(str(member)))
        if path.suffix == ".shp":
            for suffix in _BESIDE_A_SHAPEFILE:
                if beside := members.get(str(member.with_suffix(suffix)).lower()):
                    path.with_suffix(suffix).write_bytes(archive.read(beside))
                elif suffix != ".cpg":
                    raise Unreadable(f"The shapefile {member.name} lacks its {suffix} file.")
        yield member.stem, path


def _layers(path: Path) -> Iterator[tuple[str, list[Feature]]]:
    from django.contrib.gis.gdal import CoordTransform, SpatialReference

    if path.suffix == ".geojson" and re.search(
        rb'"type"\s*:\s*"(link|url)"', path.read_bytes(), re.IGNORECASE
    ):
        raise Unreadable("The GeoJSON links to its coordinate system. It must name it.")
    for layer in _opened(path):
        if layer.geom_type.name == "None":  # a plain table, such as a program's styles
            continue
        if len(layer) > MOST_FEATURES:
            raise Unreadable(f"The map has more than {MOST_FEATURES:,} features.")
        if (
            layer.srs is None
            or not (layer.srs.geographic or layer.srs.projected)
            or "Undefined" in layer.srs.wkt
        ):
            raise Unreadable("The map does not say which coordinate system it is in.")
        transform = CoordTransform(layer.srs, SpatialReference(4326))
        yield layer.name, [_feature(each, transform, is_kml=path.suffix == ".kml") for each in layer]


def _opened(path: Path) -> Any:
    import ctypes

    from django.contrib.gis.gdal import DataSource, Driver, GDALException
    from django.contrib.gis.gdal.prototypes import ds

    Driver.ensure_registered()
    names = [each.encode() for each in _DRIVERS[path.suffix]]
    allowed = (ctypes.c_char_p * (len(names) + 1))(*names, None)
    try:
        handle = ds.open_ds(bytes(path), ds.GDAL_OF_VECTOR | ds.GDAL_OF_READONLY, allowed, None, None)
    except GDALException:
        raise Unreadable(f"The {path.suffix} file is damaged or cut off.") from None
    return DataSource(handle, ds.get_dataset_driver(handle), encoding="latin-1")


def _feature(feature: Any, transform: Any, *, is_kml: bool) -> Feature:
    from django.contrib.gis.gdal import GDALException

    properties = {_text(field.name): _text(field.value) for field in feature}
    if is_kml:
        properties = _kml_properties(properties)
    try:
        shape = feature.geom
    except GDALException:  # it has none
        return {"type": "Feature", "properties": properties, "geometry": None}
    shape = shape.get_linear_geometry() if shape.has_curve else shape
    shape.set_3d(False)
    shape.set_measured(False)
    shape.transform(transform)
    geometry = json.loads(shape.json, parse_float=lambda text: round(float(text), 7))
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _text(value: Any) -> str:
    """A field's value as text.

    GDAL is told to read Latin-1, which keeps the bytes, so that the true encoding can be detected here.
    """
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else decode(str(value).encode("latin-1"))


def _kml_properties(properties: dict[str, str]) -> dict[str, str]:
    """A KML place's fields, less its styling, plus any that its description gives as a table or lines."""
    from lxml import html

    kept = {name: value for name, value in properties.items() if name not in _KML_STYLING}
    description = kept.pop("description", "") or kept.pop("Description", "")
    if not description.strip():
        return kept
    page = html.fromstring(re.sub(r"(?i)<br ?/?>|</p>", "\n", f"<div>{description}</div>"))
    rows = [[cell.text_content().strip() for cell in row] for row in page.iter("tr")]
    pairs = [row for row in rows if len(row) == 2]
    pairs = pairs or re.findall(r"(?m)^\s*([^:=\n]{1,60}?)\s*[:=][ \t]*(.*?)\s*$", page.text_content())
    return dict(pairs) | {name: value for name, value in kept.items() if value or name not in dict(pairs)}
