"""Official boundaries from a map file: the States, the country's outline, or its border as lines."""

import json
import math
from collections import defaultdict
from typing import Any

import numpy as np
from django.contrib.gis.gdal import GDALException
from django.contrib.gis.geos import GeometryCollection, GEOSException, GEOSGeometry, MultiLineString, Polygon

from portal.accounts.models import User
from portal.tables.files import Unreadable
from portal.tables.records import WGS84
from portal.text import decode
from registry.availability import datasets
from registry.availability.models import Dataset
from registry.geography import _map_files, borders, builtin_map
from registry.geography.borders import Area, Map
from registry.geography.states import STATES, state_named
from registry.spectrum import geodesy
from registry.spectrum.geodesy import Array
from registry.spectrum.protected import BORDER_STEP_KM

OFFICIAL_ACCURACY_KM = 1
SAME_BORDER_DEGREES = 0.25  # a little more than the built-in map's error
MOST_DIFFERENT = 0.1  # of Nigeria's area

Feature = tuple[dict[str, Any], GEOSGeometry]


def load(content: bytes, name: str, *, by: User | None, accuracy_km: float | None = None) -> Dataset | None:
    """Load official boundaries from a map file.

    A file with no States leaves the States as they were. With no `accuracy_km`, the boundaries count as
    coarse.
    """
    features = _features(content)
    areas = [(about, shape.buffer(0)) for about, shape in features if shape.dims == 2]
    lines = [(about, shape) for about, shape in features if shape.dims == 1]
    outline = borders.whole(shape for _, shape in areas) if areas else _enclosed_by(lines)
    known = borders.shipped().outline.shape
    if outline.sym_difference(known).area > MOST_DIFFERENT * known.area:
        raise Unreadable("The shapes do not make up Nigeria. They must cover all of it.")
    inland = [shape for about, shape in lines if "coast" not in json.dumps(about).lower()]
    is_marked = 0 < len(inland) < len(lines)
    border = (
        GeometryCollection(inland).unary_union if is_marked else outline.boundary.intersection(_near_abroad())
    )
    states = _states(areas)
    states_accuracy_km = accuracy_km
    if not states:
        before = _stored(None)
        states = before.get("states", {})
        states_accuracy_km = before.get("states_accuracy_km")
    stored: dict[str, Any] = {"states": states, "outline": outline.wkt, "border": border.wkt}
    stored |= {"accuracy_km": accuracy_km, "states_accuracy_km": states_accuracy_km}
    about = {"states": len(states), "accuracy_km": accuracy_km}
    return datasets.publish(
        Dataset.Kind.BOUNDARIES, name, by=by, about=about, content=json.dumps(stored).encode()
    )


def _features(content: bytes) -> list[Feature]:
    try:
        if _map_files.is_map_file(content):
            data = {"features": [each for _, layer in _map_files.layers_in(content) for each in layer]}
        else:
            data = json.loads(decode(content))
        if "crs" in data and not any(name in json.dumps(data["crs"]) for name in WGS84):
            raise Unreadable("The GeoJSON is not in WGS-84 degrees. Save it as EPSG:4326.")
        listed = data.get("features", [data if "geometry" in data else {"geometry": data}])
        return [
            (dict(each.get("properties") or {}), GEOSGeometry(json.dumps(each["geometry"])))
            for each in listed
            if each["geometry"]
        ]
    except Unreadable:
        raise
    except (AttributeError, GDALException, GEOSException, LookupError, RecursionError, TypeError, ValueError):
        raise Unreadable(
            "The file is not a whole map: GeoJSON, KML, KMZ, a GeoPackage or a zipped shapefile."
        ) from None


def _enclosed_by(lines: list[Feature]) -> GEOSGeometry:
    union = GeometryCollection([shape for _, shape in lines]).unary_union
    ring: Any = union.merged if isinstance(union, MultiLineString) else union
    if ring.geom_type != "LineString" or ring.empty or not ring.closed:
        raise Unreadable("The file needs polygons, or lines that close round the country, coast included.")
    return Polygon(ring.coords).buffer(0)


def _near_abroad() -> GEOSGeometry:
    """The neighbouring countries, slightly enlarged. Nigeria's outline is border inside them, else coast."""
    return borders.whole(each.shape.buffer(SAME_BORDER_DEGREES) for each in borders.areas("country").values())


def _states(areas: list[Feature]) -> dict[str, str]:
    """Each State's shape as WKT, named by whichever property names the most States.

    Smaller areas, such as local government areas, are joined up.
    """
    named: dict[str, dict[str, list[GEOSGeometry]]] = defaultdict(lambda: defaultdict(list))
    for about, shape in areas:
        for key, text in about.items():
            if isinstance(text, str) and (state := state_named(text)):
                named[key][state].append(shape)
    best = max(named.values(), key=len, default={})
    if len(best) < 2:
        return {}
    if missing := [each for each in STATES if each not in best]:
        raise Unreadable(f"No shape is named for: {', '.join(missing)}.")
    return {state: borders.whole(shapes).wkt for state, shapes in best.items()}


def _stored(number: int | None) -> dict[str, Any]:
    dataset = datasets.in_version(Dataset.Kind.BOUNDARIES, number).first()
    return json.loads(bytes(dataset.content)) | {"name": dataset.name} if dataset else {}


def geography(number: int) -> tuple[Map, Array]:
    """The map for a version of the boundaries, and points along the edge of foreign land.

    Islands and distant coasts always come from the built-in map.
    """
    if not (stored := _stored(number) if number else {}):
        return borders.shipped(), builtin_map.foreign_edge()
    outline = Area("Nigeria", GEOSGeometry(stored["outline"]))
    border = GEOSGeometry(stored["border"])
    states = {name: Area(name, GEOSGeometry(text)) for name, text in stored["states"].items()}
    accuracy_km = stored.get("states_accuracy_km")
    if accuracy_km is None:
        accuracy_km = borders.ACCURACY_KM
    official = Map(
        states or borders.shipped().states,
        outline,
        stored["name"],
        accuracy_km=max(math.ceil(accuracy_km), OFFICIAL_ACCURACY_KM),
        border_accuracy_km=stored.get("accuracy_km"),
    )

    abroad = borders.whole(each.shape for each in borders.areas("country").values()).boundary
    further = abroad.difference(outline.shape.simplify(0.01).buffer(SAME_BORDER_DEGREES))
    shapes: list[Any] = [border, further]
    pieces = [each for shape in shapes for each in ([shape] if shape.geom_type == "LineString" else shape)]
    lines = [np.array(each.coords)[:, :2] for each in pieces if each.dims == 1]
    return official, np.vstack([geodesy.densified(each, BORDER_STEP_KM) for each in lines])
