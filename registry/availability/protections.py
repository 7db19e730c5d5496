"""The registers' entries as the calculation's plain values, with their contours kept between runs."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from django.db import transaction

from portal.tables.importing import Values
from registry.availability.models import StoredContour
from registry.catalogue import SITES, STATIONS
from registry.spectrum.contours import Contour, contour
from registry.spectrum.propagation import Propagation
from registry.spectrum.protected import Surroundings, Transmitter, Zone
from registry.spectrum.rules import UHF
from registry.spectrum.terrain import Terrain

METHOD = 1  # raise it when `contours.contour` changes, so that nothing stored is used
BATCH = 5000
SAME_NAMES = (
    *("channel", "latitude", "longitude", "erp_kw", "antenna_height_m", "haat_m", "site_height_m"),
    "antenna_amsl_m",
    *("electrical_tilt_deg", "mechanical_tilt_deg", "tilt_azimuth_deg", "protected_dbuv_m"),
)


def transmitters(entries: Iterable[Values]) -> list[Transmitter]:
    """The stations as `Transmitter`s, without VHF ones, which are too far from the band to matter."""
    return [
        Transmitter(
            name=each["site_name"]
            or each["call_sign"]
            or f"the station at {each['latitude']}, {each['longitude']}",
            analogue=each["technology"] == "analogue",
            pattern_db=tuple(each["pattern_db"]),
            first_day=each["on_air_from"] or date.min,
            last_day=each["on_air_until"] or date.max,
            **{name: each[name] for name in SAME_NAMES},
        )
        for each in (STATIONS.blank() | entry for entry in entries)
        if each["channel"] >= UHF[0]
    ]


def zones(entries: Iterable[Values]) -> list[Zone]:
    found = []
    for each in (SITES.blank() | entry for entry in entries):
        polygons = [[[(each["longitude"], each["latitude"])]]]
        if each["area"]:
            shape = json.loads(each["area"])
            polygons = [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
        corners = tuple(tuple(tuple((x, y) for x, y, *_ in ring) for ring in rings) for rings in polygons)
        dates = each["protected_from"] or date.min, each["protected_until"] or date.max
        found.append(Zone(each["name"], tuple(each["channels"]), corners, each["radius_km"] or 0, *dates))
    return found


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def contours(
    stations: Sequence[Transmitter], propagation: Propagation, terrain: Terrain, around: Surroundings
) -> list[Contour]:
    """Each station's protected contour, from `StoredContour` if it is there, else computed and stored."""
    model = digest(METHOD, propagation.mark, terrain.is_flat)
    keys = []
    found: dict[str, bytes] = {}
    for each in stations:
        radiating = replace(each, name="", first_day=date.min, last_day=date.max)
        keys.append(
            digest(model, radiating, [raster.mark for raster in terrain.near(each.latitude, each.longitude)])
        )
    for start in range(0, len(keys), BATCH):
        wanted = dict(zip(keys[start : start + BATCH], stations[start : start + BATCH], strict=True))
        stored = {
            key: bytes(content) for key, content in StoredContour.objects.filter(key__in=wanted).values_list()
        }
        fresh = [
            StoredContour(key, contour(wanted[key], propagation, terrain, around).to_bytes())
            for key in sorted(wanted.keys() - stored.keys())
        ]
        # Not before the commit: a page that needs the same contours would wait for a whole import.
        transaction.on_commit(partial(StoredContour.objects.bulk_create, fresh, ignore_conflicts=True))
        found |= stored | {each.key: bytes(each.content) for each in fresh}
    return [Contour.from_bytes(found[key]) for key in keys]
