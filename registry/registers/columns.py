"""Kinds of column that the registers share."""

import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib.gis.gdal import GDALException
from django.contrib.gis.geos import GEOSException, GEOSGeometry

from portal.tables.kinds import Column, Convention, Kind, Number, Text
from portal.text import quoted
from registry.geography import _position_columns
from registry.geography.coordinates import parse_latitude, parse_longitude
from registry.spectrum.channels import parse_channels
from registry.spectrum.limits import CHANNELS

PLAIN_DECIMAL = re.compile(r"[+-]?\d{1,3}([.,]\d+)?(e-\d+)?", re.ASCII)


def metres(low: float, high: float) -> Number:
    same: Callable[[float], float] = float
    feet: Callable[[float], float] = lambda ft: ft * 0.3048  # noqa: E731
    return Number(low, high, "m", {"metres": same, "meters": same, "ft": feet, "feet": feet})


def dbm(low: float, high: float, *, ask: bool = False) -> Number:
    units = {
        "W": lambda w: 30 + 10 * math.log10(w),
        "mW": lambda mw: 10 * math.log10(mw),
        "dBW": lambda x: x + 30,
    }
    return Number(low, high, "dBm", units, ask)


@dataclass(frozen=True)
class Degrees(Number):
    """A latitude if `high` is 90, else a longitude. A comma in it is never a thousands separator."""

    def read(self, text: str, convention: Convention) -> float:
        if PLAIN_DECIMAL.fullmatch(text) and abs(value := float(text.replace(",", "."))) <= self.high:
            return value
        return (parse_latitude if self.high == 90 else parse_longitude)(text)

    def show(self, value: Any) -> str:
        return f"{value:.6f}".rstrip("0").rstrip(".")

    def agrees(self, one: Any, other: Any) -> bool:
        return abs(one - other) <= _position_columns.SAME_PLACE_DEGREES


class Channels(Kind):
    empty: Any = ()
    schema = {"type": "array", "items": {"type": "integer"}}

    def read(self, text: str, convention: Convention) -> tuple[int, ...]:
        return tuple(CHANNELS) if text.lower() == "all" else parse_channels(text.replace("/", ","))

    def write(self, value: Any) -> str:
        return "all" if list(value) == list(CHANNELS) else "; ".join(map(str, value))


class Area(Kind):
    """A polygon, as WKT or GeoJSON. It is stored as GeoJSON."""

    empty = ""

    def read(self, text: str, convention: Convention) -> str:
        try:
            shape = GEOSGeometry(text)
        except (GDALException, GEOSException, ValueError):
            raise ValueError(f"{quoted(text)} is not a polygon in WKT or GeoJSON.") from None
        if shape.geom_type not in ("Polygon", "MultiPolygon") or shape.empty or not shape.valid:
            raise ValueError(f"{quoted(text)} is not a closed area, or crosses itself.")
        if max(map(abs, shape.extent[::2])) > 180 or max(map(abs, shape.extent[1::2])) > 90:
            raise ValueError("The area is not in WGS-84 degrees.")
        return json.dumps(json.loads(shape.json), separators=(",", ":"))

    def recognises(self, text: str) -> bool:
        """An "Area" may also be a size, or a district."""
        return "polygon" in text.lower() or text.startswith("{")

    def show(self, value: Any) -> str:
        return f"A polygon of {GEOSGeometry(value).num_coords} points"


_POSITION = _position_columns.PositionNotation()


def position(*, required: bool) -> tuple[Column, Column]:
    hint = "In WGS-84 degrees, like 9.0765 or 9°04'35\"N."
    shared: dict[str, Any] = {
        "required": required,
        "qualifiers": _position_columns.QUALIFIERS,
        "clues": _position_columns.CLUES,
        "notation": _POSITION,
    }
    return (
        Column("latitude", "Latitude", Degrees(-90, 90), hint=hint, **shared),
        Column("longitude", "Longitude", Degrees(-180, 180), **shared),
    )


NOTE = Column("note", "Note", Text(500), "notes, remark, remarks, comment, comments")
STARTS = "start, start date, from, from date, valid from, effective date, effective from, commencement date"
ISSUED = f"issued, issued on, issue date, date issued, date of issue, date granted, grant date, {STARTS}"
ENDS = """expiry, expiry date, expires, end, end date, until, to, to date, valid until, valid till, valid to,
    expiration, expiration date, date of expiry"""
