"""Answers and contours as JSON, CSV, GeoJSON and KML."""

import csv
import io
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from portal.tables.exporting import guarded
from registry.availability.planner import Planner
from registry.spectrum import contours, limits
from registry.spectrum.answer import Answer
from registry.spectrum.question import Question

PLANNING_ONLY = "For planning only. This is no authority to transmit."  # only a certified database gives that
CONTENT_TYPES = {
    "csv": "text/csv",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
}

K = ElementMaker(nsmap={None: "http://www.opengis.net/kml/2.2"}, namespace="http://www.opengis.net/kml/2.2")


@dataclass(frozen=True)
class Result:
    name: str
    answer: Answer


def as_record(answer: Answer, planner: Planner) -> dict[str, Any]:
    return {
        "question": answer.question.as_dict(),
        "channels": [asdict(each) for each in answer.channels],
        "rural": answer.is_rural,
        "haat_m": answer.haat_m,
        "runs": [asdict(each) for each in answer.runs],
        "notes": [*answer.notes, PLANNING_ONLY],
        "model": planner.model,
        "terrain": answer.terrain and answer.terrain.name,
        "versions": planner.basis.numbers,
    }


def _summary(result: Result) -> dict[str, Any]:
    answer = result.answer
    return {
        "name": result.name,
        "latitude": answer.question.latitude,
        "longitude": answer.question.longitude,
        "height_m": answer.question.height_m,
        "haat_m": answer.haat_m,
        "rural": answer.is_rural,
        "free_channels": len(answer.free),
        **{f"ch{n}_dbm": answer.limit(n) for n in limits.CHANNELS},
        "notes": " ".join(filter(None, (answer.refusal, *answer.notes, PLANNING_ONLY))),
    }


def _as_csv(records: Sequence[dict[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(records[0])
    writer.writerows([guarded(v) if isinstance(v, str) else v for v in each.values()] for each in records)
    return text.getvalue().encode("utf-8-sig")


def places(results: Sequence[Result], suffix: str) -> bytes:
    """One row, or one point, for each place."""
    records = [_summary(each) for each in results]
    if suffix == "csv":
        return _as_csv(records)
    points = [{"type": "Point", "coordinates": [each["longitude"], each["latitude"]]} for each in records]
    return _features(list(zip(points, records, strict=True)), suffix)


def one_place(result: Result, suffix: str) -> bytes:
    """One place's answer as a file. CSV has a row for each channel with its reason; a map has one point."""
    if suffix != "csv":
        return places([result], suffix)
    about = {
        name: value
        for name, value in _summary(result).items()
        if name in ("latitude", "longitude", "height_m", "notes")
    }
    return _as_csv([asdict(each) | about for each in result.answer.channels])


def outlines(planner: Planner, channel: int, question: Question, suffix: str) -> bytes:
    stations = planner.engine.stations
    features = [
        (
            {"type": "Polygon", "coordinates": [contours.outline(each, contour)]},
            {"name": each.name, "channel": channel},
        )
        for each, contour, on_air in zip(
            stations.listed, stations.contours, stations.on_air(question), strict=True
        )
        if on_air and each.channel == channel
    ]
    return _features(features, suffix)


def _features(features: list[tuple[dict[str, Any], dict[str, Any]]], suffix: str) -> bytes:
    if suffix == "geojson":
        listed = [{"type": "Feature", "geometry": shape, "properties": about} for shape, about in features]
        return json.dumps({"type": "FeatureCollection", "features": listed}, separators=(",", ":")).encode()
    document = K.kml(K.Document(*(_placemark(*each) for each in features)))
    return etree.tostring(document, xml_declaration=True, encoding="utf-8")


def _placemark(shape: dict[str, Any], about: dict[str, Any]) -> Any:
    def text(value: Any) -> str:
        return "".join(filter(str.isprintable, "" if value is None else str(value)))

    is_point = shape["type"] == "Point"
    corners = K.coordinates(
        " ".join(f"{x},{y}" for x, y in ([shape["coordinates"]] if is_point else shape["coordinates"][0]))
    )
    return K.Placemark(
        K.name(text(about["name"])),
        K.ExtendedData(*(K.Data(K.value(text(value)), name=name) for name, value in about.items())),
        K.Point(corners) if is_point else K.Polygon(K.outerBoundaryIs(K.LinearRing(corners))),
    )
