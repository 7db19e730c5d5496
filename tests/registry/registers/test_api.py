import pytest

from portal.accounts import tokens
from registry.catalogue import APPROVALS
from tests.registry.given import APPROVALS_CSV, loaded

URL = "/api/v1/approvals/"
NEW = {"ncc_id": "TA/3", "manufacturer": "Acme", "models_covered": ["A", "B, mark 2"], "emission_class": 2}


@pytest.fixture
def send(client, ncc):
    headers = {"Authorization": f"Bearer {tokens.issue(ncc, 'test')}"}
    return lambda method, url, body=None: getattr(client, method)(
        url, body, "application/json", headers=headers
    )


def test_an_entry_is_added_changed_and_removed(send, client):
    first = send("post", URL, NEW | {"conducted_power_dbm": "1 W"}).json()
    assert (
        first.items() >= (NEW | {"conducted_power_dbm": 30, "standing": "approved", "holder": None}).items()
    )
    second = send("patch", f"{URL}{first['id']}/", {"status": "revoked", "reason": "Invented"}).json()
    assert (second["standing"], second["emission_class"]) == ("revoked", 2)
    assert send("patch", f"{URL}{first['id']}/", {"note": "Stale"}).status_code == 409
    assert send("delete", f"{URL}{second['id']}/").status_code == 204
    assert [client.get(URL + query).json()["count"] for query in ("", "?version=2&status=revoked")] == [0, 1]
    assert [each["number"] for each in client.get(f"{URL}versions/").json()["results"]] == [3, 2, 1]


@pytest.mark.parametrize(
    "fault",
    [
        {"emission_class": 6},
        {"colour": "red"},
        {"expires_on": "01/02/2027"},
        {"ncc_id": None},
        {"models_covered": []},
    ],
)
def test_a_fault_names_its_field(send, fault):
    response = send("post", URL, NEW | fault)
    assert (response.status_code, response.json().keys()) == (400, fault.keys())


def test_the_apis_own_list_imports_unchanged(client, db):
    loaded(APPROVALS, APPROVALS_CSV)
    assert loaded(APPROVALS, client.get(URL).content).status == "unchanged"


def test_a_block_is_placed_and_lifted(send):
    loaded(APPROVALS, APPROVALS_CSV)
    block = {"ncc_id": "ta/1", "model": "WS-100", "serial": "77", "reason": "Invented"}
    placed = send("post", "/api/v1/blocks/", block).json()
    assert (placed["ncc_id"], placed["lifted_at"]) == ("TA/1", None)
    assert send("post", "/api/v1/blocks/", block).status_code == 409
    assert send("post", "/api/v1/blocks/", block | {"model": "Span 2"}).status_code == 400
    assert send("post", f"/api/v1/blocks/{placed['id']}/lift/").json()["lifted_at"]


def test_the_public_export_is_limited(client, db):
    assert [client.get("/registers/approvals/export.csv").status_code for _ in range(7)] == [200] * 6 + [429]
