"""Invented registers for the demo. The towns are real; no station, approval or licence is."""

import json
import random
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from portal.accounts.models import Role
from portal.demo.people import account
from portal.tables.exporting import as_csv
from portal.tables.importing import Values
from registry.administrators import samples as administrators
from registry.catalogue import APPROVALS, LICENCES, SITES, STATIONS
from registry.equipment import blocks, certificates
from registry.equipment.columns import DECLARATIONS
from registry.equipment.models import Approval, Block
from registry.geography.borders import MAP_FILE
from registry.licensees.models import LicenceLink
from registry.paws import samples as radios
from registry.registers import changes, imports, sync
from registry.registers.register import Register
from registry.spectrum.limits import CHANNELS

INVENTED = "Invented for the demo."
TOWNS = 90
APART_DEGREES = 0.35
NEIGHBOURS = (
    ("Cotonou", "Benin", 6.37, 2.39),
    ("Maradi", "Niger", 13.5, 7.1),
    ("Garoua", "Cameroon", 9.3, 13.4),
)
EASTWARD = (10, 6, 2, 0, 2, 6, 10, 14, 16, 18, 16, 14)


def _days(days: int) -> date:
    return timezone.localdate() + timedelta(days)


def _towns() -> list[tuple[str, float, float]]:
    """The largest towns as (name, latitude, longitude), without those that lie beside a larger one."""
    chosen: list[tuple[str, float, float]] = []
    for each in json.loads(MAP_FILE.read_bytes())["features"]:
        if each["properties"]["kind"] == "town":
            east, north = each["geometry"]["coordinates"]
            if all(max(abs(north - a), abs(east - b)) > APART_DEGREES for _, a, b in chosen):
                chosen.append((each["properties"]["name"], north, east))
    return chosen[:TOWNS]


def stations() -> Iterator[Values]:
    chance = random.Random(2019)
    places = [(name, "", north, east) for name, north, east in _towns()] + list(NEIGHBOURS)
    for rank, (town, country, north, east) in enumerate(places):
        is_city = rank < 12
        channels = chance.sample(CHANNELS, 6 if is_city else 3 if rank < 45 else 2)
        if rank < 3:
            channels.append(9)  # one in VHF
        for number, channel in enumerate(channels, 1):
            mast_m = chance.choice((150, 200) if is_city else (60, 90, 120))
            yield {
                "call_sign": f"DEMO-{rank + 1}-{number}",
                "site_name": f"{town} (invented)",
                "country": country,
                "technology": "analogue" if number % 3 == 0 or channel == 9 else "digital",
                "channel": channel,
                "latitude": north,
                "longitude": east,
                "erp_kw": chance.choice((5.0, 10.0, 20.0) if is_city else (0.1, 0.3, 1.0)),
                "haat_m": mast_m + 10.0,
                "antenna_height_m": float(mast_m),
                "polarisation": "H",
                "pattern_db": EASTWARD if rank % 7 == 6 else (),
                "on_air_from": _days(90) if (rank, number) == (20, 1) else None,
            }


def sites() -> Iterator[Values]:
    yield {"name": "Nsukka radio observatory (invented)", "purpose": "Radio astronomy", "channels": (38,)} | {
        "latitude": 6.86,
        "longitude": 7.41,
        "radius_km": 20.0,
    }
    outline = [[7.43, 9.02], [7.48, 9.02], [7.48, 9.06], [7.43, 9.06], [7.43, 9.02]]
    yield {
        "name": "Abuja festival ground (invented)",
        "purpose": "Wireless microphones",
        "channels": (46, 47),
        "area": json.dumps({"type": "Polygon", "coordinates": [outline]}, separators=(",", ":")),
        "protected_from": _days(30),
        "protected_until": _days(44),
    }


def approvals() -> Iterator[Values]:
    common = {f"declares_{name}": True for name in DECLARATIONS} | {
        "device_type": "fixed",
        "role": "both",
        "conducted_power_dbm": 27.0,
        "conducted_density_dbm": 8.0,
        "antenna_gain_dbi": 9.0,
        "issued_on": _days(-400),
        "expires_on": _days(1400),
        "status": "approved",
    }
    measured = {
        "measured_power_dbm": 26.8,
        "leakage_1_dbm": -41.0,
        "leakage_2_dbm": -47.0,
        "leakage_3_dbm": -52.0,
    }
    sensor = {"device_type": "iot", "conducted_power_dbm": 14.0, "antenna_gain_dbi": 2.0}
    listed: list[tuple[str, tuple[str, ...], int, Values]] = [
        ("Acme Radio", ("WS-100", "WS-200"), 1, measured),
        ("Example Wireless", ("Span 2",), 3, {}),
        ("Example Wireless", ("Span 1",), 5, {"expires_on": _days(-30)}),
        ("Sample Sensors", ("Field Node", "Field Hub"), 4, sensor),
        (
            "Placeholder Systems",
            ("PX-9",),
            4,
            {"status": "revoked", "reason": "It ignored its channel list."},
        ),
        ("Placeholder Systems", ("PX-10", "PX-10R"), 2, {}),
        ("Mock Microwave", ("Longhaul",), 2, {"antenna_gain_dbi": 12.0}),
    ]
    for number, (maker, models, emission_class, own) in enumerate(listed, 1):
        identity = {
            "ncc_id": f"DEMO/TA/{number:04}",
            "holder": f"{maker} Ltd (invented)",
            "manufacturer": maker,
        }
        yield common | identity | {"models_covered": models, "emission_class": emission_class} | own


def licences() -> Iterator[Values]:
    holders = (
        "Harmattan Links Nigeria Ltd",
        "Riverbend Clinics Trust",
        "Savannah Mesh Ltd",
        "Baobab Broadband Ltd",
    )
    for number, holder in enumerate(holders, 1):
        dates = {
            "issued_on": _days(-700),
            "expires_on": _days(-10 if number == 3 else 1100),
            "status": "active",
        }
        yield {"number": f"DEMO/ISP/{number:04}", "holder": holder, "kind": "Internet services", **dates}


def _whole(register: Register, rows: Iterator[Values]) -> list[Values]:
    return [register.blank() | row | {"note": INVENTED} for row in rows]


def load() -> None:
    for register, rows in ((STATIONS, stations()), (APPROVALS, approvals())):
        folder = Path(settings.REGISTER_SOURCES[register.name]["where"])
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"invented-{register.name}.csv").write_bytes(
            as_csv(register.columns, _whole(register, rows))
        )
    sync.start_due()
    imports.run_waiting()
    for other, rows in ((SITES, sites()), (LICENCES, licences())):
        changes.apply(other, changes.Difference(added=_whole(other, rows)), author=None, cause=INVENTED)

    officer = account(Role.NCC)
    by_id = Approval.objects.current().order_by("key")
    LicenceLink.objects.create(
        licence_key="demo/isp/0001", organisation_id=account(Role.OPERATOR).organisation_id or 0
    )
    certificates.issue(by_id[0], by=officer)
    blocks.place(
        Block(model="PX-10R", reason="An invented fault in its firmware.", placed_by=officer), by_id[5]
    )
    administrators.load()
    radios.load()
