"""Invented radios, and a way to call as one."""

import json
from datetime import date

from django.test import Client
from django.utils import timezone

from portal.accounts.models import Role
from registry.catalogue import APPROVALS, LICENCES
from registry.devices import contacts, credentials, registration
from registry.models import Administrator, LicenceLink
from registry.paws.responses import ETSI
from tests import given
from tests.registry.given import loaded

APPROVED_CSV = """\
NCC ID,Manufacturer,Models,Emission class,Device type,Role,Status,Reason
TA/1,Acme Radio,WS-100; WS-200,1,Fixed,Both,Approved,
TA/2,Example Wireless,Span 2,5,Fixed,Both,Approved,
TA/3,Sample Sensors,Hub,4,IoT,Master,Approved,
TA/4,Sample Sensors,Node,4,IoT,Client,Approved,
TA/5,Placeholder,PX-9,4,Fixed,Both,Revoked,It ignored its list
"""
PLACE = (9.3012, 8.9947)  # within reach of the station on channel 27
PEOPLE = {
    "owner": "Invented Links Ltd",
    "contact_name": "Site Engineer",
    "contact_address": "1 Example Close, Jos",
    "contact_email": "engineer@example.org",
    "contact_phone": "+2348035550100",
}
ACME = {"serialNumber": "SN-1", "manufacturerId": "Acme Radio", "modelId": "WS-100", "rulesetIds": [ETSI]}
HUB = {"serialNumber": "HUB-1", "manufacturerId": "Sample Sensors", "modelId": "Hub", "rulesetIds": [ETSI]}
NODE = HUB | {"serialNumber": "NODE-1", "modelId": "Node"}
CARD = [
    "vcard",
    [
        ["version", {}, "text", "4.0"],
        ["fn", {}, "text", "Site Engineer"],
        ["adr", {}, "text", ["", "", "1 Example Close", "Jos", "Plateau", "", "Nigeria"]],
        ["tel", {}, "uri", "tel:+234-803-555-0100"],
        ["email", {}, "text", "engineer@example.org"],
    ],
]
OWNER = {"owner": ["vcard", [["fn", {}, "text", "Invented Links Ltd"]]], "operator": CARD}


def at(latitude, longitude, **more):
    return {"point": {"center": {"latitude": latitude, "longitude": longitude}, **more}}


def north_of(metres):
    return at(PLACE[0] + metres / 110_600, PLACE[1])


def registered(operator, described=ACME, *, confirmed=True, **values):
    identity = {
        "serial": described["serialNumber"],
        "manufacturer": described["manufacturerId"],
        "model": described["modelId"],
    }
    place = {"latitude": PLACE[0], "longitude": PLACE[1], "height_m": 15.0}
    radio = registration.register(operator.firm, identity | place | PEOPLE | values, by="A test")
    if confirmed and radio.contact:
        contacts.confirm(radio.contact)
    radio.refresh_from_db()
    return radio


def open_for_service():
    loaded(APPROVALS, APPROVED_CSV)
    loaded(LICENCES, "Licence no,Holder\nL1,Invented Links Ltd\nL2,Rival Ltd\n")
    return Administrator.objects.create(
        name="Built in",
        is_built_in=True,
        approved_url="https://db.example.org/paws",
        functions=["queries"],
        status="designated",
        term_until=date(2030, 1, 1),
        certified_at=timezone.now(),
    )


class Caller:
    """An operator's radios."""

    def __init__(self, operator, licence="l1"):
        self.operator, self.secret = operator, credentials.issue(operator.firm, "Radios")
        if licence:
            LicenceLink.objects.create(licence_key=licence, organisation=operator.firm)

    @classmethod
    def rival(cls, licence="l2"):
        return cls(given.person(Role.OPERATOR, "rival@example.org"), licence)

    def post(self, body, path="/paws", **options):
        raw = body if isinstance(body, str | bytes) else json.dumps(body)
        options.setdefault("headers", {"Authorization": f"Bearer {self.secret}"})
        return Client().generic("POST", path, raw, content_type="", **options)

    def call(self, method="getSpectrum", described=ACME, **params):
        return self.post(request(method, described, **params)).json()

    def code(self, *arguments, **params):
        return self.call(*arguments, **params).get("error", {}).get("code", 0)

    def spec(self, described=ACME, **params):
        reply = self.call("getSpectrum", described, **params)
        assert "result" in reply, reply
        return reply["result"]["spectrumSpecs"][0]

    def channels(self, described=ACME, **params):
        return powers(self.spec(described, **params))


def request(method="getSpectrum", described=ACME, **params):
    params = {"version": "1.0", "deviceDesc": described, "location": at(*PLACE)} | params
    return {"jsonrpc": "2.0", "id": "1", "method": f"spectrum.paws.{method}", "params": params}


def powers(spec, resolution_hz=8e6):
    (spectrum,) = (
        each for each in spec["spectrumSchedules"][0]["spectra"] if each["resolutionBwHz"] == resolution_hz
    )
    return {round(21 + (low["hz"] - 470e6) / 8e6): low["dbm"] for low, _ in spectrum["profiles"]}


def using(channel, dbm):
    low = 470e6 + 8e6 * (channel - 21)
    return [{"resolutionBwHz": 8e6, "profiles": [[{"hz": low, "dbm": dbm}, {"hz": low + 8e6, "dbm": dbm}]]}]
