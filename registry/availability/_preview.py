"""The map on an import's preview: the stations and their contours, as they would be."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from portal.accounts.access import SignedInRequest
from portal.tables.importing import Values
from portal.throttling import HeavyThrottle, throttled
from registry.availability import planner as planners
from registry.availability import protections
from registry.catalogue import STATIONS
from registry.registers.access import for_owners
from registry.registers.models import Import
from registry.registers.register import Register
from registry.spectrum.contours import outline
from registry.spectrum.rules import UHF
from registry.stations import _freeing
from registry.stations._importers import MAPPED


@for_owners
@throttled(HeavyThrottle)
def features(request: SignedInRequest, register: Register, pk: int) -> HttpResponse:
    run = get_object_or_404(Import.objects.defer("content"), register=register.name, pk=pk)
    if "mapped" not in run.report:
        raise Http404
    before, after = ([_values(each) for each in run.report["mapped"][name]] for name in ("before", "after"))
    touched = {STATIONS.key(each) for each in before}
    stored = STATIONS.entries(run.report["based_on"]).exclude(key__in=touched)
    unchanged = [STATIONS.values_of(each) for each in stored[: max(MAPPED - len(after), 0)]]
    layers = {"unchanged": unchanged, "before": before, "after": after}
    listed = [each for kind, stations in layers.items() for each in _features(kind, stations)]
    return JsonResponse({"type": "FeatureCollection", "features": listed})


def _values(record: dict[str, Any]) -> Values:
    days = {
        name: date.fromisoformat(record[name]) for name in ("on_air_from", "on_air_until") if record[name]
    }
    return STATIONS.blank() | {name: value for name, value in record.items() if value is not None} | days


def _features(kind: str, stations: list[Values]) -> Iterator[dict[str, Any]]:
    """A contour for each station that is protected today, then a point for every station."""
    protected = [each for each in stations if each["channel"] >= UHF[0] and _freeing.is_on_air(each)]
    contours = planners.current().contours_of(protected)
    for station, transmitter, contour in zip(
        protected, protections.transmitters(protected), contours, strict=True
    ):
        yield _feature(kind, station, {"type": "Polygon", "coordinates": [outline(transmitter, contour)]})
    for station in stations:
        yield _feature(
            kind, station, {"type": "Point", "coordinates": [station["longitude"], station["latitude"]]}
        )


def _feature(kind: str, station: Values, geometry: dict[str, Any]) -> dict[str, Any]:
    label = f"{STATIONS.label(station)}, {station['erp_kw']:.4g} kW"
    if not _freeing.is_on_air(station):
        label += ", not on the air today"
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, "label": label}}
