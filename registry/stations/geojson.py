"""Stations and protected sites as GeoJSON for the map."""

import json
from collections.abc import Iterable
from typing import Any

from registry.stations.models import Site, Station

MOST_SHOWN = 20_000


def features(entries: Any) -> dict[str, Any]:
    """Stations or sites as a FeatureCollection. Stations at the same point share a marker."""
    shown: Iterable[Station | Site] = entries[:MOST_SHOWN]
    found: dict[Any, dict[str, Any]] = {}
    for entry in shown:
        geometry: Any = {"type": "Point", "coordinates": [entry.longitude, entry.latitude]}
        properties: dict[str, Any] = {"kind": "station", "links": []}
        if isinstance(entry, Site):
            geometry = json.loads(entry.area) if entry.area else geometry
            properties |= {"kind": "site", "radius_km": entry.radius_km}
        place = entry.pk if isinstance(entry, Site) else (entry.latitude, entry.longitude)
        feature = found.setdefault(place, {"type": "Feature", "geometry": geometry, "properties": properties})
        feature["properties"]["links"].append([str(entry), entry.get_absolute_url()])
    return {"type": "FeatureCollection", "features": list(found.values())}


def points(marked: Iterable[tuple[float, float, str, str, str]]) -> dict[str, Any]:
    """A FeatureCollection of markers, from (latitude, longitude, kind, label, link). Kind sets the colour."""
    listed = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [longitude, latitude]},
            "properties": {"kind": kind, "links": [[label, link]]},
        }
        for latitude, longitude, kind, label, link in marked
    ]
    return {"type": "FeatureCollection", "features": listed}
