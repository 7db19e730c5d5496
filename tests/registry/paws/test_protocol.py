import json
from datetime import date

import pytest
from django.db import OperationalError
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from registry.devices import credentials
from registry.models import Administrator, Exchange, Radio
from registry.paws import caching, http, rpc
from registry.paws.methods import METHODS
from registry.paws.responses import ETSI, NIGERIAN
from tests.registry.radios import ACME, HUB, NODE, OWNER, PLACE, at, registered, request, using


def test_init_names_the_rulesets_in_common(caller):
    both = caller.call("init", ACME | {"rulesetIds": None})["result"]
    assert (both["type"], both["version"]) == ("INIT_RESP", "1.0")
    assert both["rulesetInfos"] == [
        {"authority": "ng", "rulesetId": each, "maxLocationChange": 100.0, "maxPollingSecs": 86400}
        for each in (ETSI, NIGERIAN)
    ]
    assert len(caller.call("init")["result"]["rulesetInfos"]) == 1


@pytest.mark.parametrize(
    ("code", "body"),
    [
        (-101, request(version="2.0")),
        (-102, request(described=ACME | {"rulesetIds": ["FccTvBandWhiteSpace-2010"]})),
        (-103, request("getWeather")),
        (-104, request(location=at(51.5, -0.1))),
        (-104, request(location=at(13.5, 7.1))),
        (-201, request(location=None)),
        (-202, request(location=at(91, 8))),
        (-202, request(location=at("north", 8))),
        (-202, request(antenna={"height": 5, "heightType": "feet"})),
        (-202, request(requestType="Anything")),
        (-301, request(described=ACME | {"serialNumber": "2", "modelId": "Unheard of"})),
        (-302, request(described=ACME | {"serialNumber": "2"})),
        (-32600, {"id": "1"}),
        (-32600, []),
        (-32600, [request()] * 51),
        (-32601, request() | {"method": "ping"}),
        (-32602, request() | {"params": []}),
        (-32700, "{"),
        (-32700, '{"id": NaN}'),
        (-32700, "[" * 5000),
    ],
)
def test_error_codes(caller, radio, code, body):
    response = caller.post(body)
    error = response.json()["error"]
    assert (response.status_code, error["code"]) == (200, code)
    assert 0 < len(error["message"].encode()) <= 128


def test_missing_parameters_are_named(caller):
    assert caller.call(described=None, location=None)["error"]["data"] == {
        "parameters": ["deviceDesc", "location"]
    }
    assert caller.call(location={"point": {"center": {"latitude": 9}}})["error"]["data"] == {
        "parameters": ["location.point.center.longitude"]
    }


def test_radios_hear_of_a_handover_and_are_then_sent_on(caller, radio, clock):
    heir = Administrator.objects.create(name="Heir", functions=[], approved_url="https://heir.example/paws")
    Administrator.objects.filter(is_built_in=True).update(successor=heir, handover_on=date(2027, 2, 20))
    change = {"databases": [{"name": "Heir", "uri": "https://heir.example/paws"}]}
    assert caller.call()["result"]["databaseChange"] == change
    clock.to("2027-02-20 00:01")
    error = caller.call()["error"]
    assert (error["code"], error["data"]) == (-105, {"spec": change})


def test_a_database_fault_is_a_well_formed_error(caller, monkeypatch):
    def fail():
        raise OperationalError

    monkeypatch.setattr(caching, "current", fail)
    response = caller.post(request())
    assert (response.status_code, response.json()["error"]["code"], response.json()["id"]) == (
        503,
        -32603,
        "1",
    )


def test_a_batch_answers_each_call_but_notifications(caller, radio):
    silent = {name: value for name, value in request().items() if name != "id"}
    replies = caller.post([request() | {"id": 0}, silent, 7, request("init") | {"id": "b"}]).json()
    assert [(each["id"], "result" in each) for each in replies] == [(0, True), (None, False), ("b", True)]
    assert caller.post([silent]).status_code == 204


def test_a_batch_of_places_leaves_out_those_not_covered(caller):
    registered(caller.operator, HUB)
    places = [at(*PLACE), at(51.5, 0), at(7.7, 8.5)]
    found = caller.call("getSpectrumBatch", HUB, location=None, locations=places)["result"][
        "geoSpectrumSpecs"
    ]
    assert [each["location"] for each in found] == places[::2]
    assert (
        found[0]["spectrumSpecs"][0]["spectrumSchedules"][0]["spectra"]
        == (caller.spec(HUB)["spectrumSchedules"][0]["spectra"])
    )
    assert caller.code("getSpectrumBatch", HUB, locations=places[1:2]) == -104


def test_a_credential_is_taken_wherever_radios_put_it(caller, radio):
    secret, bare = caller.secret, {"headers": {}}
    responses = [
        caller.post(request(), f"/?token={secret}", **bare),
        caller.post(request(apiKey=secret), "/paws/", **bare),
        caller.post(request(key=secret), **bare),
        caller.post(request(apiKey="a placeholder")),
    ]
    assert all("result" in each.json() for each in responses)
    assert caller.post(request(), **bare).json()["error"]["code"] == -301
    assert secret not in str(list(caller.operator.firm.credentials.values()))
    credentials.revoke(caller.operator.firm.credentials.get())
    assert caller.code() == -301


def test_limits_are_refused_in_good_form(caller, radio, client, settings):
    large = caller.post(request(padding="x" * http.MOST_BYTES))
    assert (large.status_code, large.json()["error"]["code"]) == (413, -32000)
    assert caller.code("getSpectrumBatch", locations=[at(*PLACE)] * 51) == -202
    assert client.get("/paws").status_code == 405
    settings.PAWS_CALLS_A_MINUTE = 3
    hasty = caller.post([request()] * 4)
    assert (hasty.status_code, hasty.json()["error"]["code"]) == (429, -32000)
    assert 0 < int(hasty["Retry-After"]) <= 60


def test_trailing_commas_and_a_byte_order_mark_are_forgiven(caller, radio):
    untidy = json.dumps(request(note=",}"))[:-2] + ",},}"
    assert "result" in caller.post(b"\xef\xbb\xbf" + untidy.encode()).json()


def test_every_answer_is_logged_with_its_versions(caller, radio):
    caller.call()
    caller.call(location=at(8, 8))
    answered, refused = Exchange.objects.order_by("pk")
    assert (answered.radio, answered.code, refused.code) == (radio, 0, -302)
    assert answered.versions.items() >= {"stations": 1, "approvals": 1, "sites": 0}.items()
    assert len(answered.detail["limits_dbm"]) == 28


ODD = st.sampled_from(["\x00", "\ud800", "", "1e999", "nan", 10**400, -1, 1e308, "²", "x" * 300, "[[]]"])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | ODD,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=6,
)
FULL = {
    "antenna": {"height": 15, "heightType": "AGL", "heightUncertainty": 1, "nccAntennaGainDbi": 9},
    "location": at(*PLACE, semiMajorAxis=10) | {"confidence": 95},
    "locations": [
        {"region": {"exterior": [{"latitude": 9.3 + n % 2 / 99, "longitude": 9 + n / 99} for n in range(3)]}}
    ],
    "deviceOwner": OWNER,
    "masterDeviceDesc": HUB,
    "deviceDescs": [NODE],
    "spectra": using(30, 17),
    "capabilities": {"frequencyRanges": [{"startHz": 470e6, "stopHz": 600e6}]},
    "apiKey": "none",
}


def slots(value):
    for key in (
        list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    ):
        yield value, key
        yield from slots(value[key])


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_no_json_body_causes_a_server_error(caller, radio, settings, data):
    settings.PAWS_CALLS_A_MINUTE = 10**6
    if not Radio.objects.filter(device_type="iot").exists():
        registered(caller.operator, HUB)
    described = data.draw(st.sampled_from([ACME, HUB, NODE, ACME | {"serialNumber": "New", "nccId": "TA/1"}]))
    holder = json.loads(json.dumps([request(data.draw(st.sampled_from(list(METHODS))), described, **FULL)]))
    for _ in range(data.draw(st.integers(1, 3))):
        found = list(slots(holder))
        parent, key = found[data.draw(st.integers(0, 10_000)) % len(found)]
        parent[key] = data.draw(ODD | JSON)
    response = caller.post(json.dumps(holder[0]))
    assert response.status_code in (200, 204)
    replies = response.json() if response.content else []
    for reply in replies if isinstance(replies, list) else [replies]:
        assert ("result" in reply) != ("error" in reply)
        assert reply["jsonrpc"] == "2.0"


def test_a_place_counts_for_a_call():
    assert rpc.weight(request(locations=[{}] * 7)) == 7
