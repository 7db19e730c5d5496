"""Eastings and northings, and degrees on the Minna datum, as WGS-84 degrees."""

import math
import re
from functools import cache
from typing import Any

from portal.tables._words import has_word, words_of
from portal.tables.kinds import Convention, Kind
from portal.text import quoted

WGS84 = "wgs84"
MINNA = "minna"
DATUMS = {WGS84: "The datum is WGS-84", MINNA: "The datum is Minna"}
ZONES = {
    "31": "UTM zone 31, west of 6°E",
    "32": "UTM zone 32, from 6°E to 12°E",
    "33": "UTM zone 33, east of 12°E",
    "west": "Nigeria's West Belt",
    "mid": "Nigeria's Mid Belt",
    "east": "Nigeria's East Belt",
}
BELTS = {"west": 26391, "mid": 26392, "east": 26393}  # EPSG codes; the belts exist only on Minna
EPSG_CODES = {
    **{str(32600 + zone): (str(zone), WGS84) for zone in (31, 32, 33)},
    **{str(26300 + zone): (str(zone), MINNA) for zone in (31, 32)},
    **{str(code): (belt, MINNA) for belt, code in BELTS.items()},
}

_LEAST_M = 10_000
_MINNA_DEGREES = "EPSG:4263"
_NORTHERN_ZONE = re.compile(r"(?:utm)? ?(?:zone)? ?(\d{1,2})(?:\.0)? ?(?:[npqrtuvwx]|north)?")
_UTM = re.compile(
    r"""(?:utm\W*)? (?:zone\W*)? (?P<zone>\d\d\ ?[a-df-z]?) \W+
    (?:e(?:asting)?\W*)? (?P<easting>\d{6}(?:\.\d+)?) \ ?m?\ ?e? \W+
    (?:n(?:orthing)?\W*)? (?P<northing>\d{6,7}(?:\.\d+)?) \ ?m?\ ?n?""",
    re.VERBOSE,
)
_DATUM = re.compile(r"\(?(?:datum\W*)?(?:wgs[ -]?84|minna)(?: datum)?\)?")


class Zone(Kind):
    def read(self, text: str, convention: Convention) -> str:
        found = _NORTHERN_ZONE.fullmatch(text.lower())
        if found and 1 <= int(found[1]) <= 60:
            return str(int(found[1]))
        if has_word(text, "belt") and (belt := zone_named(text)):
            return belt
        raise ValueError(f"{quoted(text)} is not a UTM zone north of the equator, such as 32N.")


class Datum(Kind):
    def read(self, text: str, convention: Convention) -> str:
        if datum := datum_named(text):
            return datum
        raise ValueError(f"{quoted(text)} is not a datum that can be read. Use WGS-84 or Minna.")


def utm_in(text: str) -> tuple[str, float, float]:
    """The zone, the easting and the northing of a position in one cell."""
    found = _UTM.fullmatch(_DATUM.sub(" ", text[:200].lower()).strip(" ,;."))
    if not found:
        raise ValueError(f"{quoted(text)} is not a UTM position. Write it like 32N 484466 1093756.")
    return Zone().read(found["zone"].strip(), Convention()), float(found["easting"]), float(found["northing"])


def zone_named(text: str) -> str:
    """The one zone that a heading or a title names."""
    words = " ".join(words_of(text))
    zones = set(re.findall(r"\b(?:utm|zone) (3[123])\b", words))
    zones |= set(re.findall(r"\b(west|mid|east) belt\b", words))
    zones |= {EPSG_CODES[code][0] for code in words.split() if code in EPSG_CODES}
    return zones.pop() if len(zones) == 1 else ""


def datum_named(text: str) -> str:
    datums = {datum for word, datum in (("wgs", WGS84), ("minna", MINNA)) if has_word(text, word)}
    datums |= {EPSG_CODES[code][1] for code in words_of(text) if code in EPSG_CODES}
    return datums.pop() if len(datums) == 1 else ""


def from_grid(easting: float, northing: float, zone: str, datum: str) -> tuple[float, float]:
    if min(easting, northing) < _LEAST_M:
        raise ValueError(f"{min(easting, northing):g} is too small for an easting or a northing in metres.")
    if zone in BELTS:
        return _converted(f"EPSG:{BELTS[zone]}", easting, northing)
    if not 100_000 <= easting <= 900_000:
        raise ValueError(f"{easting:,.0f} is no UTM easting in metres. Are easting and northing swapped?")
    if datum == WGS84:
        return _converted(f"EPSG:{32600 + int(zone)}", easting, northing)
    if zone in ("31", "32"):
        return _converted(f"EPSG:{26300 + int(zone)}", easting, northing)
    # EPSG has no code for other zones on Minna, so the projection is undone on Minna's own ellipsoid.
    longitude, latitude = _minna_projection(int(zone))(easting, northing, inverse=True)
    return from_minna(latitude, longitude)


def from_minna(latitude: float, longitude: float) -> tuple[float, float]:
    return _converted(_MINNA_DEGREES, longitude, latitude)


@cache
def _minna_projection(zone: int) -> Any:
    from pyproj import Proj

    return Proj(proj="utm", zone=zone, ellps="clrk80")


@cache
def _transformer(source: str) -> Any:
    from pyproj import Transformer  # slow to load, and seldom needed

    return Transformer.from_crs(source, "EPSG:4326", always_xy=True)


def _converted(source: str, x: float, y: float) -> tuple[float, float]:
    longitude, latitude = _transformer(source).transform(x, y)
    if not (math.isfinite(latitude) and math.isfinite(longitude)):
        raise ValueError("The position lies outside its zone.")
    return round(latitude, 6), round(longitude, 6)
