from dataclasses import asdict

import pytest
from django.core.management import call_command
from rest_framework.test import APIClient

from applications.grants import granting
from applications.models import Application
from portal.accounts import tokens
from portal.accounts.models import Organisation, Role
from tests import given

URL = "/api/v1/applications/"
BODY = {"applicant": asdict(given.APPLICANT), "devices": [asdict(given.DEVICE)]}


def client_of(user):
    return APIClient(headers={"Authorization": f"Bearer {tokens.issue(user, 'test')}"})


@pytest.fixture
def api(operator):
    return client_of(operator)


def post(api, body=BODY, path="", **headers):
    return api.post(URL + path, body, format="json", headers=headers)


def with_device(**changes):
    return BODY | {"devices": [BODY["devices"][0] | changes]}


def test_a_submission_comes_back_as_it_was_sent(api):
    response = post(api)
    record = response.json()
    assert (response.status_code, record["status"], record["due_on"]) == (201, "received", "2027-02-15")
    assert {name: record[name] for name in BODY} == BODY
    assert api.get(response["Location"]).json() == record


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"eirp_dbm": "1 W"}, {"eirp_dbm": 30.0}),
        ({"eirp_dbm": 4}, {"eirp_dbm": 4.0}),
        ({"eirp_dbm": 0}, {"eirp_dbm": 0.0}),
        ({"eirp_dbm": 30.125}, {"eirp_dbm": pytest.approx(30.125, abs=0.01)}),
        ({"latitude": "9°30'N", "state": "plateau state"}, {"latitude": 9.5, "state": "Plateau"}),
        ({"latitude": 10, "height_m": 20, "model": " "}, {"latitude": 10.0, "height_m": 20.0, "model": None}),
    ],
)
def test_values_may_be_numbers_or_as_people_write_them(api, typed, stored):
    device = post(api, with_device(**typed)).json()["devices"][0]
    assert {name: device[name] for name in stored} == stored


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (with_device(latitude=91), "latitude"),
        (with_device(latitude=True), "latitude"),
        (with_device(channels=0), "channels"),
        (with_device(channels=2.5), "channels"),
        (with_device(state="Atlantis"), "Atlantis"),
        (with_device(eirp_dbm=1e300), "eirp_dbm"),
        (with_device(eirp_dbm=10**400), "eirp_dbm"),
        (with_device(eirp=36), "No such field"),
        (with_device(brand="a\x00b"), "brand"),
        (BODY | {"devices": []}, "devices"),
        (BODY | {"devices": [{}] * 5001}, "5,000"),
        (BODY | {"applicant": {"name": "A", "email": "not an address"}}, "email"),
        (BODY | {"purpose": "renewal"}, "replaces"),
        (BODY | {"purpose": "renewal", "replaces": "TVWS-2027-000001"}, "no grant"),
        (BODY | {"applicant": {"name": "\u200b"}}, "name"),
        ([], "Expected a dictionary"),
    ],
)
def test_bad_input_is_refused_with_its_cause(api, body, named):
    response = post(api, body)
    assert (response.status_code, Application.objects.count()) == (400, 0)
    assert named in response.text


def test_a_broken_character_in_a_fields_name_is_no_crash(api):
    assert api.post(URL, rb'{"\ud800": 1}', content_type="application/json").status_code == 400


def test_a_huge_body_is_refused(api):
    assert post(api, {"padding": "x" * 6 * 2**20}).status_code == 413


def test_a_key_makes_a_repeat_harmless_within_its_organisation(api):
    key = {"Idempotency-Key": "order 17"}
    first, again = post(api, **key), post(api, **key)
    assert (again.status_code, again.json()) == (200, first.json())
    assert post(api, with_device(channels=1), **key).status_code == 409
    assert post(client_of(given.person(Role.OPERATOR, "rival@example.org")), **key).status_code == 201


def test_paging_and_filters(api, operator, reviewer, clock, django_assert_max_num_queries):
    for _ in range(4):
        given.web_case(operator)
    granted = given.granted(given.mail_case(sender=operator.email), reviewer)

    def references(query):
        return [each["reference"] for each in api.get(f"{URL}?{query}").json()["results"]]

    for query in (
        "status=granted",
        "state=Kano",
        "source=email",
        "q=ws-200",
        f"q={granted.reference.lower()}",
    ):
        assert references(query) == [granted.reference]
    with django_assert_max_num_queries(5):
        page = api.get(f"{URL}?page_size=3").json()
    assert (page["count"], len(page["results"]), len(api.get(page["next"]).json()["results"])) == (5, 3, 2)
    assert page["results"][0]["grant"]["allocations"][0] == {
        "device": 1,
        "channel": 27,
        "eirp_dbm": 36.0,
        "valid_until": "2027-07-31",
    }
    assert api.get(f"{URL}?status=nonsense").status_code == 400
    clock.to("2027-02-16 09:00")
    assert (references("status=received"), len(references("status=deemed_rejected"))) == ([], 4)


def test_answering_and_withdrawing(api, case, reviewer):
    assert post(api, {"text": "Hello"}, f"{case}/answer/").status_code == 409
    given.asked(case, reviewer)
    assert api.get(f"{URL}{case}/").json()["points_to_clarify"] == ["Please state the power."]
    record = post(api, {"devices": with_device(eirp_dbm=30)["devices"]}, f"{case}/answer/").json()
    assert (record["status"], record["version"], record["applicant"]) == ("answered", 2, BODY["applicant"])
    assert post(api, {}, f"{case}/withdraw/").json()["status"] == "withdrawn"


def test_the_letter_is_served_to_a_client_that_asks_for_pdf(api, case, reviewer):
    given.granted(case, reviewer)
    assert api.get(f"{URL}{case}/letter/", headers={"Accept": "application/pdf"}).content.startswith(b"%PDF")


def test_the_schema_is_valid_and_public(db, client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "Idempotency-Key" in client.get("/api/schema/").text


def test_the_schema_says_how_a_route_refuses_and_whether_it_is_open(db, client):
    approvals = client.get("/api/schema/?format=json").json()["paths"]["/api/v1/approvals/"]
    assert {} in approvals["get"]["security"]
    assert {} not in approvals["post"]["security"]
    assert {"201", "400", "403", "409"} < set(approvals["post"]["responses"])
    assert client.get("/api/v1/nothing/").json() == {"detail": "There is no such route."}


@pytest.mark.parametrize(
    ("moment", "status"), [("0840-07-31T12:56:32+21:57", 200), ("0001-01-01T00:00:00+01:00", 400)]
)
def test_a_time_with_an_outlandish_offset(client, operator, moment, status):
    headers = {"Authorization": f"Bearer {tokens.issue(operator, 'test')}"}
    response = client.get("/api/v1/applications/", {"submitted_after": moment}, headers=headers)
    assert response.status_code == status


def test_a_revoked_grant_cannot_be_renewed(client, case, operator, reviewer, manager):
    granting.revoke(given.granted(case, reviewer), manager=manager, reasons="Interference")
    body = {"applicant": {"name": "Invented"}, "devices": [{}], "purpose": "renewal", "replaces": str(case)}
    headers = {"Authorization": f"Bearer {tokens.issue(operator, 'test')}"}
    assert client.post("/api/v1/applications/", body, "application/json", headers=headers).status_code == 409


def test_a_key_that_was_used_in_a_former_organisation(client, operator):
    given.web_case(operator, idempotency_key="k")
    operator.organisation = Organisation.objects.create(name="Another")
    operator.save()
    headers = {"Authorization": f"Bearer {tokens.issue(operator, 'test')}", "Idempotency-Key": "k"}
    body = {"applicant": {"name": "Invented"}, "devices": [{}]}
    assert client.post("/api/v1/applications/", body, "application/json", headers=headers).status_code == 409
