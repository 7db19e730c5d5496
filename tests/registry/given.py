"""Invented register files, loaded through the portal's own import."""

from itertools import product

from registry.catalogue import APPROVALS, SITES, STATIONS
from registry.registers import changes, imports
from registry.registers.models import Import
from registry.spectrum import p1546
from registry.spectrum.curves import HEADINGS
from tests.registry.spectrum.given import invented_curves

STATIONS_CSV = """\
Call sign,Site,Channel,Latitude,Longitude,ERP (kW),Antenna height (m),Technology
INV-1,Hilltop,27,9.9,8.9,10,150,Digital
INV-2,Riverside,31,7.7,8.5,0.5,60,Analogue
"""
APPROVALS_CSV = """\
NCC ID,Manufacturer,Models,Emission class,Status,Reason
TA/1,Acme Radio,WS-100; WS-200,1,Approved,
TA/2,Example Wireless,Span 2,3,Approved,
"""
SITE = SITES.blank() | {
    "name": "Dish",
    "channels": (38,),
    "latitude": 7.0,
    "longitude": 7.5,
    "radius_km": 5.0,
}


def checked(register, content, *, by=None, **fields):
    content = content.encode() if isinstance(content, str) else content
    run = imports.begin(register, Import.Origin.UPLOAD, by=by, name="invented.csv", content=content, **fields)
    imports.run_waiting()
    return Import.objects.get(pk=run.pk)


def loaded(register, content, *, by=None, **fields):
    run = checked(register, content, by=by, **fields)
    assert run.status in ("ready", "unchanged"), (
        run.report.get("errors") or run.report.get("questions") or run.reasons
    )
    if run.status == "ready":
        imports.decide(run, Import.Status.APPLYING, by=by)
        imports.run_waiting()
    return Import.objects.get(pk=run.pk)


def stored(register, version=None):
    return [register.values_of(each) for each in register.entries(version)]


def edited(register, entry, by, **values):
    return changes.save_entry(register, register.values_of(entry) | values, replacing=entry, by=by)


def approval(ncc_id="TA/1"):
    return APPROVALS.entries().get(ncc_id=ncc_id)


def curves_csv():
    axes = p1546.FREQUENCIES, p1546.SURFACES, p1546.TIMES, p1546.DISTANCES, p1546.HEIGHTS
    rows = zip(product(*axes), invented_curves().ravel(), strict=True)
    return "\n".join([",".join(HEADINGS), *(",".join(map(str, (*node, field))) for node, field in rows)])


def station(by, channel, latitude, longitude, **more):
    values = {"site_name": f"Relay {channel}", "erp_kw": 0.1, "antenna_height_m": 60.0} | more
    place = {"channel": channel, "latitude": latitude, "longitude": longitude}
    return changes.save_entry(STATIONS, STATIONS.blank() | values | place, by=by)
