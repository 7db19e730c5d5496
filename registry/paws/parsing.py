"""The RFC's types as plain values, from any of the ways in which real radios write them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any

from portal.text import fold
from registry.paws.errors import invalid, missing
from registry.paws.fields import Fields
from registry.spectrum import geodesy, limits

VAGUEST_M = 130_000
NOT_IN_USE_DBM = -200  # Microsoft's client reports -999
IOT_WORDS = {"b", "iot", "nomadic", "portable", "mode1", "mode2"}


@dataclass(frozen=True)
class Descriptor:
    raw: dict[str, Any]
    path: str
    serial: str
    manufacturer: str
    model: str
    ncc_id: str
    foreign_id: str  # another country's number, which counts only if it is an NCC ID too
    device_type: str
    is_client: bool
    gain_dbi: float | None
    rulesets: tuple[str, ...]


@dataclass(frozen=True)
class Location:
    raw: dict[str, Any]
    place: tuple[float, float]
    uncertainty_m: float = 0
    is_region: bool = False


@dataclass(frozen=True)
class Antenna:
    height_m: float | None = None
    is_above_sea: bool = False
    uncertainty_m: float = 0
    gain_dbi: float | None = None


def descriptor(given: Fields) -> Descriptor:
    if other := given.child("other"):
        given.values = other.values | given.values
    kind = fold(
        given.text("nccDeviceType", "deviceType", "etsiEnDeviceType", "fccTvbdDeviceType", "ksDeviceType")
    )
    category = given.text("nccDeviceCategory", "etsiEnDeviceCategory", "deviceCategory")
    return Descriptor(
        given.raw,
        given.path,
        serial=given.text("serialNumber"),
        manufacturer=given.text("manufacturerId"),
        model=given.text("modelId"),
        ncc_id=given.text("nccId", "typeApprovalId"),
        foreign_id=given.text("fccId", "ksCertId"),
        device_type=kind and ("iot" if kind in IOT_WORDS else "fixed"),
        is_client=category.lower() in ("slave", "client"),
        gain_dbi=given.number("nccAntennaGainDbi", low=-20, high=40),
        rulesets=tuple(map(str, given.items("rulesetIds", 20))),
    )


def _point(given: Fields) -> tuple[float, float]:
    given.require("latitude", "longitude")
    return given.number("latitude", low=-90, high=90) or 0.0, given.number(
        "longitude", low=-180, high=180
    ) or 0.0


def location(given: Fields) -> Location:
    point = given.child("point")
    region = given.child("region")
    if point and region:
        raise invalid(given.path, "must have a point or a region, not both")
    if region:
        return _region(given, region)
    if not point:
        raise missing(given.named("point"))
    radius_m = max(
        point.number(name, low=0, high=VAGUEST_M) or 0 for name in ("semiMajorAxis", "semiMinorAxis")
    )
    confidence = given.number("confidence", low=0, high=100)
    if (
        confidence is not None and confidence < 95
    ):  # 8(B)(i) asks for 95 %, so a less certain circle is widened
        radius_m *= math.sqrt(math.log(0.05) / math.log(1 - max(confidence, 1) / 100))
    return Location(given.raw, _point(point.part("center")), min(radius_m, VAGUEST_M))


def _region(given: Fields, region: Fields) -> Location:
    """A region as the circle round it, since the device may be anywhere inside."""
    region.require("exterior")
    corners = list(dict.fromkeys(map(_point, region.children("exterior", 100))))
    if len(corners) < 3:
        raise invalid(region.named("exterior"), "must have at least three corners")
    centre = fmean(each[0] for each in corners), fmean(each[1] for each in corners)
    radius_m = 1000 * max(geodesy.km_between(centre, each) for each in corners)
    if radius_m > VAGUEST_M:
        raise invalid(region.path, f"must lie within {VAGUEST_M // 1000} km of its centre")
    return Location(given.raw, centre, radius_m, is_region=True)


def antenna(given: Fields | None) -> Antenna:
    if not given:
        return Antenna()
    if (kind := given.text("heightType").upper()) not in ("", "AGL", "AMSL"):
        raise invalid(given.named("heightType"), "must be AGL or AMSL")
    return Antenna(
        given.number("height", low=-500, high=20_000),
        kind == "AMSL",
        given.number("heightUncertainty", low=0, high=10_000) or 0,
        given.number("nccAntennaGainDbi", "gain", low=-20, high=40),
    )


def _mhz(given: Fields, name: str) -> float:
    given.require(name)
    value = given.number(name, low=0, high=1e12) or 0
    return value if value < 10_000 else value / 1e6  # one client sends MHz


def _channels(low_mhz: float, high_mhz: float) -> list[int]:
    return [
        n for n in limits.CHANNELS if low_mhz < limits.band_mhz(n)[1] and limits.band_mhz(n)[0] < high_mhz
    ]


def capable_of(given: Fields | None) -> set[int]:
    ranges = given.children("frequencyRanges", 100) if given else []
    found = {n for each in ranges for n in _channels(_mhz(each, "startHz"), _mhz(each, "stopHz"))}
    return found if ranges else set(limits.CHANNELS)


def spectra_in_use(params: Fields, *, iot: bool) -> dict[int, float]:
    """The EIRP on each channel. A fixed device's figure for 100 kHz counts where it gives none for 8 MHz."""
    params.require("spectra")
    whole: dict[int, float] = {}
    narrow: dict[int, float] = {}
    for spectrum in params.children("spectra", 10):
        is_narrow = (spectrum.number("resolutionBwHz", low=0, high=1e9) or 8e6) < 1e6
        found, gain_db = (narrow, 0 if iot else limits.CHANNEL_TO_100_KHZ_DB) if is_narrow else (whole, 0)
        for low, high, dbm in _stretches(spectrum):
            for channel in _channels(low, high) if dbm > NOT_IN_USE_DBM and low < high else ():
                found[channel] = max(found.get(channel, -math.inf), round(dbm + gain_db, 1))
    return narrow | whole


def _stretches(spectrum: Fields) -> Iterator[tuple[float, float, float]]:
    def dbm(point: Fields) -> float:
        point.require("dbm")
        return point.number("dbm", low=-1000, high=200) or 0

    profiles = spectrum.items("profiles", 200)
    path = spectrum.named("profiles")
    for profile in profiles if all(isinstance(each, list) for each in profiles) else [profiles]:
        for a, b in pairwise(Fields(each, path) for each in profile):
            yield _mhz(a, "hz"), _mhz(b, "hz"), max(dbm(a), dbm(b))
    for each in spectrum.children("frequencyRanges", 200):  # as in the RFC's drafts
        yield (
            _mhz(each, "startHz"),
            _mhz(each, "stopHz"),
            each.number("maxPowerDBm", low=-1000, high=200) or 0,
        )
