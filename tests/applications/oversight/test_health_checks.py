import io
import json
import zipfile

from applications.oversight import health_checks, personal_data
from applications.review import decisions
from portal.accounts import people
from portal.accounts.models import Invitation, Role
from portal.models import Heartbeat
from tests import given


def levels():
    return {each.topic: each.level for each in health_checks.current()}


def test_the_status_page_warns_of_each_thing_in_its_time(stations, clock):
    assert levels().items() >= {"terrain": "warning", "workers": "fault", "mail": "fault"}.items()
    assert (levels()["approvals"], levels()["holidays"], "stations" in levels()) == ("fault", "note", False)
    clock.to("2027-03-01 09:00")  # Eid is near
    for name in ("smtp", "reader", "sender", "sweep", "upkeep"):
        Heartbeat.beat(name)
    assert (levels()["stations"], levels()["holidays"]) == ("warning", "warning")
    assert not levels().keys() & {"workers", "mail"}
    clock.to("2027-03-01 09:11")
    assert levels().keys() >= {"workers", "mail"}


def test_metrics_need_their_token(case, client, settings):
    settings.METRICS_TOKEN = "invented"
    assert client.get("/metrics", headers={"Authorization": "Bearer other"}).status_code == 403
    scraped = client.get("/metrics", headers={"Authorization": "Bearer invented"}).text
    assert 'tvws_cases{status="received"} 1.0' in scraped
    assert 'tvws_concerns{level="warning",topic="terrain"} 1.0' in scraped


def test_an_operator_gets_their_own_data_and_nobody_elses(client, case, radio, operator, reviewer):
    other = given.mail_case(sender="rival@example.org")
    decisions.add_note(case, "For NBC alone", by=reviewer)
    client.force_login(operator)
    archive = zipfile.ZipFile(io.BytesIO(client.get("/account/data.zip").getvalue()))
    everything = "".join(archive.read(name).decode() for name in archive.namelist())
    assert json.loads(archive.read("you.json"))["account"][0]["email"] == operator.email
    assert [each in everything for each in (case.reference, radio.serial)] == [True, True]
    assert not [each for each in (other.reference, "For NBC alone", operator.password) if each in everything]


def test_old_invitations_are_forgotten(operator, clock):
    people.invite("old@example.org", Role.OPERATOR, by=operator)
    clock.to("2027-05-03 09:00")
    people.invite("new@example.org", Role.OPERATOR, by=operator)
    personal_data.forget_what_is_due()
    assert Invitation.objects.get().email == "new@example.org"
