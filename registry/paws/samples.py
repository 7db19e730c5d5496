"""Invented radios for the demo. They register and call as real ones do."""

from dataclasses import dataclass
from typing import Any

from portal.accounts.models import Role
from portal.demo.people import account
from registry.devices import contacts, credentials, registration
from registry.devices.models import Radio
from registry.paws import caching, responses, rpc

PEOPLE = {
    "owner": "Harmattan Links Ltd",
    "contact_name": "Demo Operator",
    "contact_address": "12 Example Road, Jos",
    "contact_email": "operator@example.org",
    "contact_phone": "+2348035550101",
}
ACME = ("Acme Radio", "WS-100")
BLOCKED = ("Placeholder Systems", "PX-10R")
SENSOR = ("Sample Sensors", "Field Hub")
RADIOS: dict[str, tuple[tuple[str, str], float, float, dict[str, Any]]] = {
    "HL-0001": (ACME, 9.3301, 9.4402, {}),
    "HL-0002": (ACME, 9.4101, 9.5202, {}),
    "HL-0003": (ACME, 9.2301, 9.3402, {"height_m": 24.0}),
    "HL-0004": (ACME, 9.0804, 6.0099, {"height_m": 120.0}),
    "HL-0005": (BLOCKED, 10.3142, 9.8463, {}),
    "HL-0006": (ACME, 6.3, 3.6, {}),  # at sea
    "HL-0007": (
        ACME,
        8.1491,
        4.7207,
        {"contact_name": "Demo Installer", "contact_email": "installer@example.org"},
    ),
    "HL-IOT-1": (SENSOR, 9.35, 9.46, {"height_m": 1.5}),
}


@dataclass(frozen=True)
class Caller:
    secret: str

    def call(self, method: str, radio: Radio, **more: Any) -> None:
        params = {
            "deviceDesc": {"serialNumber": radio.serial},
            "location": {"point": {"center": {"latitude": radio.latitude, "longitude": radio.longitude}}},
        }
        state = caching.current()
        rpc.answer({"method": method, "params": params | more}, state, state.caller([self.secret]))

    def report(self, radio: Radio, channel: int, dbm: float) -> None:
        profile = [{"hz": hz, "dbm": dbm} for hz in responses.EDGES_HZ[channel]]
        self.call("notifySpectrumUse", radio, spectra=[{"resolutionBwHz": 8e6, "profiles": [profile]}])


def load() -> None:
    operator = account(Role.OPERATOR)
    caller = Caller(credentials.issue(operator.firm, "The invented radios"))
    for serial, ((maker, model), latitude, longitude, own) in RADIOS.items():
        values = {"serial": serial, "manufacturer": maker, "model": model, "height_m": 15.0, **PEOPLE, **own}
        radio = registration.register(
            operator.firm, values | {"latitude": latitude, "longitude": longitude}, by=operator.name
        )
        if radio.contact and radio.contact.email == operator.email:
            contacts.confirm(radio.contact)
        caller.call("getSpectrum", radio)
        radio.refresh_from_db()
        if allowed := radio.limits_dbm:
            channel = max(allowed, key=allowed.__getitem__)
            excess_db = 6 if serial == "HL-0003" else 0  # so that one radio is flagged
            caller.report(radio, channel, allowed[channel] + excess_db)
