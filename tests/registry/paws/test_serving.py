import json
from datetime import date

import pytest

from registry.availability import planner
from registry.catalogue import APPROVALS, LICENCES
from registry.devices import contacts
from registry.equipment import blocks
from registry.models import Administrator, Block, Contact, Radio
from registry.paws.responses import NIGERIAN
from registry.spectrum.question import Question
from tests.registry.given import approval, edited, station
from tests.registry.radios import (
    ACME,
    CARD,
    HUB,
    NODE,
    OWNER,
    PLACE,
    Caller,
    at,
    north_of,
    powers,
    registered,
    using,
)

TODAY = date(2027, 2, 1)
ANTENNA = {"height": 15}


def calculated(place=PLACE, **more):
    facts = {"height_m": 15.0, "emission_class": 1, "first_day": TODAY, "last_day": TODAY} | more
    allowed = planner.current().ask(Question(*place, **facts)).eirp_dbm
    return {channel: dbm for channel, dbm in enumerate(allowed, 21) if dbm is not None}


def test_a_radio_gets_what_the_calculation_gives(caller, radio):
    spec = caller.spec()
    assert powers(spec) == calculated()
    assert powers(spec).get(27, 0) < powers(spec)[40]
    assert powers(spec, 1e5)[40] == pytest.approx(powers(spec)[40] - 19.03, abs=0.1)
    assert spec["spectrumSchedules"][0]["eventTime"]["stopTime"] == "2027-02-03T22:59:00Z"
    assert spec["needsSpectrumReport"] is True


def test_the_approvals_class_wins_over_the_radios_claim(caller):
    span = ACME | {
        "manufacturerId": "Example Wireless",
        "modelId": "Span 2",
        "etsiEnDeviceEmissionsClass": "1",
    }
    registered(caller.operator, span, latitude=9.8, longitude=8.9)
    found = caller.channels(span, location=at(9.8, 8.9))
    assert found == calculated((9.8, 8.9), emission_class=5) != calculated((9.8, 8.9))


def test_the_nigerian_ruleset_adds_conducted_limits(caller, radio):
    spec = caller.spec(ACME | {"rulesetIds": [NIGERIAN], "nccId": "TA/1", "nccAntennaGainDbi": 12})
    assert {each["channel"]: each["dbm"] for each in spec["nccConductedLimits"]}[40] <= powers(spec)[40] - 12


def test_only_what_it_can_tune_to_is_offered(caller, radio):
    capabilities = {"frequencyRanges": [{"startHz": 622e6, "stopHz": 638e6}]}
    assert list(caller.channels(capabilities=capabilities)) == [40, 41]


def test_a_new_station_counts_from_the_next_request(caller, radio, reviewer):
    assert 40 in caller.channels()
    station(reviewer, 40, *PLACE)
    assert 40 not in caller.channels()


def test_an_answer_ends_before_a_station_starts(caller, radio, reviewer, clock):
    station(reviewer, 40, *PLACE, on_air_from=date(2027, 2, 2))
    spec = caller.spec()
    assert 40 in powers(spec)
    assert spec["spectrumSchedules"][0]["eventTime"]["stopTime"] == "2027-02-01T22:59:00Z"
    assert spec["rulesetInfo"]["maxPollingSecs"] < 15 * 3600
    clock.to("2027-02-02 00:00")
    assert 40 not in caller.channels()


@pytest.mark.parametrize("scope", [{"model": "WS-100"}, {"serial": "sn 1"}, {}])
def test_a_block_counts_from_the_next_request(caller, radio, ncc, scope):
    assert caller.channels()
    blocks.place(block := Block(reason="Faulty", placed_by=ncc, **scope), approval())
    assert caller.channels() == {}
    assert "blocked" in Radio.objects.get().refusal
    blocks.lift(block, by=ncc)
    assert caller.channels() == calculated()


def test_service_needs_an_approval_a_licence_and_a_certified_database(caller, radio, ncc):
    assert Caller.rival(licence=None).code("init", ACME | {"serialNumber": "2"}) == -301
    edited(APPROVALS, approval(), ncc, status="suspended", reason="Tests")
    assert caller.call()["error"] == {"code": -301, "message": "Type approval TA/1 is suspended."}
    edited(APPROVALS, approval(), ncc, status="approved", reason="")
    assert caller.code() == 0
    edited(LICENCES, LICENCES.entries()[0], ncc, expires_on=date(2027, 1, 31))
    assert caller.call()["error"] == {"code": -301, "message": "Operating licence L1 is expired."}
    Administrator.objects.update(certified_at=None)
    assert caller.code() == -102


def test_too_high_an_antenna_gets_no_channels(caller, radio):
    assert caller.channels(antenna={"height": 100})
    assert caller.channels(antenna={"height": 99, "heightUncertainty": 2}) == {}
    assert "100 m" in Radio.objects.get().refusal


def test_an_antenna_far_above_the_average_terrain_gets_none(caller):
    terrain = planner.current().terrain
    hills = [(7.1 + n / 24, 11.2 + m / 24) for n in range(14) for m in range(14)]
    relief = {each: (own := terrain.survey(*each, 1)).ground_m - own.average_m for each in hills}
    place = max(relief, key=relief.get)
    assert relief[place] + 90 > 250
    registered(caller.operator, latitude=place[0], longitude=place[1], height_m=90.0)
    assert caller.channels(location=at(*place)) == {}
    assert "250 m" in Radio.objects.get().refusal


def test_heights_and_uncertain_places(caller, radio):
    ground_m = planner.current().terrain.survey(*PLACE, 1).ground_m
    assert caller.channels(antenna={"height": ground_m + 60, "heightType": "AMSL"}) == calculated(
        height_m=60.0
    )
    assert caller.channels(antenna={"height": 2}) == calculated()
    vague = caller.channels(location=at(*PLACE, semiMajorAxis=30_000))
    assert vague == calculated(uncertainty_m=30_000) != calculated()


def test_a_region_is_as_safe_as_each_of_its_corners(caller):
    registered(caller.operator, HUB, height_m=None)
    corners = [(9.2, 8.8), (9.2, 9.0), (9.8, 8.9), (9.2, 8.8)]
    region = {"region": {"exterior": [at(*each)["point"]["center"] for each in corners]}}
    found = caller.channels(HUB, location=region)
    assert found
    assert Radio.objects.get().answer["question"]["height_m"] == 1.5
    for corner in corners:
        there = caller.channels(HUB, location=at(*corner))
        assert all(dbm <= there[channel] for channel, dbm in found.items())


def test_small_moves_add_up(caller, radio):
    assert [caller.code(location=north_of(metres)) for metres in (60, 99, 120)] == [0, 0, -302]
    assert caller.code("register", location=north_of(120)) == 0
    assert [caller.code(location=north_of(metres)) for metres in (120, 0)] == [0, -302]
    assert radio.events.count() == 2


@pytest.mark.parametrize(
    "card",
    [
        CARD,
        json.dumps(CARD),
        {"vcard": CARD[1]},
        {
            "name": "Site Engineer",
            "address": "Jos",
            "phone": "0803 555 0100",
            "email": "engineer@example.org",
        },
    ],
)
def test_a_radio_registers_itself_and_waits_for_its_contact(caller, card):
    assert caller.code("register", antenna=ANTENNA, deviceOwner=OWNER | {"operator": card}) == 0
    contact = Contact.objects.get()
    assert (contact.name, contact.phone) == ("Site Engineer", "+2348035550100")
    assert caller.code() == -302
    contacts.confirm(contact)
    assert caller.channels() == calculated()


def test_registering_names_what_a_fixed_device_lacks(caller):
    assert caller.call("register")["error"]["data"] == {"parameters": ["antenna.height", "deviceOwner"]}
    assert caller.code("register", HUB) == 0


def test_asking_with_an_owner_registers_in_the_same_call(caller, radio):
    assert caller.channels(ACME | {"serialNumber": "SN-2"}, antenna=ANTENNA, owner=OWNER) == calculated()


def test_one_organisation_cannot_read_move_or_take_anothers_device(caller, radio):
    rival = Caller.rival()
    for method in ("getSpectrum", "register", "notifySpectrumUse"):
        reply = rival.call(
            method, location=at(8, 8), antenna=ANTENNA, deviceOwner=OWNER, spectra=using(30, 1)
        )
        assert reply["error"]["code"] == -301
    assert rival.code(described=NODE, masterDeviceDesc=ACME) == -301
    radio.refresh_from_db()
    assert (radio.place, radio.in_use, radio.refusal, radio.flags) == (PLACE, None, "", ["claimed"])
    assert caller.channels()


def test_an_iot_client_gets_its_masters_list(caller, radio, ncc):
    found = caller.channels(NODE, masterDeviceDesc=ACME, location=north_of(2000))
    assert found == {channel: min(dbm, 17) for channel, dbm in calculated().items()}
    assert caller.code(described=NODE) == -201
    assert caller.code(described=NODE, masterDeviceDesc=HUB) == -302
    blocks.place(Block(reason="Faulty", placed_by=ncc), approval())
    assert caller.channels(NODE, masterDeviceDesc=ACME) == {}


def test_a_fixed_client_gets_its_own(caller, radio):
    client, there = ACME | {"serialNumber": "SN-2", "etsiEnDeviceCategory": "slave"}, (9.6, 8.95)
    asking = {"masterDeviceDesc": ACME, "masterDeviceLocation": at(*PLACE), "location": at(*there)}
    assert caller.code(described=client, **asking) == -302
    registered(caller.operator, client, latitude=there[0], longitude=there[1])
    assert caller.channels(client, **asking) == calculated(there) != calculated()


def test_a_master_verifies_its_clients(caller, radio, ncc):
    blocks.place(Block(reason="Stolen", serial="NODE-2", placed_by=ncc), approval("TA/4"))
    clients = [NODE, NODE | {"serialNumber": "NODE-2"}, {"nccId": "TA/5"}, {"nccId": "TA/4"}, {}]
    found = caller.call("verifyDevice", deviceDescs=clients, masterDeviceDesc=ACME)["result"][
        "deviceValidities"
    ]
    assert [each["deviceDesc"] for each in found] == clients
    assert [each["isValid"] for each in found] == [True, False, False, True, False]


def test_use_outside_the_answer_is_flagged(caller, radio):
    allowed = caller.channels()
    caller.call("notifySpectrumUse", spectra=using(40, allowed[40]))
    assert (Radio.objects.get().channels_in_use, Radio.objects.get().flags) == ([40], [])
    assert caller.code("notifySpectrumUse", spectra=using(40, allowed[40] + 3)) == 0
    assert Radio.objects.get().flags == ["outside_answer"]
    caller.call("notifySpectrumUse", spectra=[])
    assert Radio.objects.get().in_use == {}


def test_one_serial_in_two_places_is_flagged(caller, radio):
    caller.call()
    caller.call(location=at(7.7, 8.5))
    assert Radio.objects.get().flags == ["two_places"]
