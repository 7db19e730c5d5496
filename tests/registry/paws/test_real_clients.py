"""Requests recorded from Microsoft's client and the CSIR's."""

import json

import pytest

from registry.catalogue import APPROVALS
from registry.devices import contacts
from registry.models import Contact, Radio
from tests.given import SHARED, needs_shared
from tests.registry.given import loaded
from tests.registry.radios import PLACE, at, powers, registered

pytestmark = needs_shared
THEIR_APPROVALS = """\
NCC ID,Manufacturer,Models,Emission class
TA/10,IPAccess,E40,3
TA/11,Novatel,6610L,5
TA-2016/001,CSIR,asdsa444,3
TA/12,Meraka,MN502,3
"""


@pytest.fixture(autouse=True)
def _approved(caller):
    loaded(APPROVALS, THEIR_APPROVALS, keep_missing=True)


def sample(name):
    return json.loads((SHARED / "paws" / name).read_text())


def test_microsofts_client_gets_answers_in_the_form_it_needs(caller):
    master = {"serialNumber": "test.fap", "manufacturerId": "IPAccess", "modelId": "E40"}
    radio = registered(caller.operator, master, latitude=9.0579, longitude=7.4951)
    paths = sorted((SHARED / "paws/microsoft").glob("*.json"))
    replies = [
        caller.post(each.read_bytes(), f"/?token={caller.secret}", headers={}).json() for each in paths
    ]
    assert [each.get("error") or each["result"]["type"] for each in replies] == [
        "INIT_RESP",
        *["AVAIL_SPECTRUM_RESP"] * 3,
        *["SPECTRUM_USE_RESP"] * 2,
    ]
    assert {each["id"] for each in replies} == {0}
    own, generic, specific = (each["result"]["spectrumSpecs"][0] for each in replies[1:4])
    for spec in (own, generic, specific):
        assert type(spec["rulesetInfo"]["maxLocationChange"]) is float
        assert type(spec["rulesetInfo"]["maxPollingSecs"]) is int
        for spectrum in spec["spectrumSchedules"][0]["spectra"]:
            figures = [v for profile in spectrum["profiles"] for point in profile for v in point.values()]
            assert {type(each) for each in (spectrum["resolutionBwHz"], *figures)} == {float}
        assert powers(spec, 1e5).keys() == powers(spec).keys() == powers(own).keys()
    assert max(powers(generic).values()) == max(powers(specific).values()) == 17
    radio.refresh_from_db()
    assert radio.channels_in_use == [25, 26]


@pytest.mark.parametrize("name", ["2014-init", "2014-getSpectrum", "register", "getSpectrum"])
def test_south_africa_is_not_covered(caller, name):
    assert caller.post(sample(f"opencellular-csir/{name}.json")).json()["error"]["code"] == -104


def moved(caller, name):
    body = sample(f"opencellular-csir/{name}.json")
    body["params"]["location"] |= at(*PLACE)
    return caller.post(body).json()


def test_the_csirs_client_registers_and_is_answered(caller):
    assert moved(caller, "register")["result"]["rulesetInfos"][0]["rulesetId"] == "ICASATVWS-2018"
    assert (Radio.objects.get().ncc_id, Radio.objects.get().owner) == ("TA-2016/001", "Size Testing")
    assert moved(caller, "getSpectrum")["error"]["code"] == -302
    contacts.confirm(Contact.objects.get())
    assert powers(moved(caller, "getSpectrum")["result"]["spectrumSpecs"][0])


def test_its_client_of_2014_is_answered_once_registered(caller):
    registered(caller.operator, {"serialNumber": "SN504", "manufacturerId": "Meraka", "modelId": "MN502"})
    assert moved(caller, "2014-init")["result"]["type"] == "INIT_RESP"
    assert powers(moved(caller, "2014-getSpectrum")["result"]["spectrumSpecs"][0])
