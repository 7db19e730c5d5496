from dataclasses import replace

from applications.grants import granting
from portal.mail.models import Outgoing
from registry.interference import ranking
from registry.models import InterferenceReport
from tests import given

TYPED = {
    "place": "9.31, 8.99",
    "channel": "40",
    "description": "<b>Frozen</b>",
    "contact": "viewer@example.org",
}


def test_anyone_reports_once_and_nothing_is_mailed(client, db):
    for _ in range(2):
        assert "NBC has your report" in client.post("/report-interference/", TYPED, follow=True).text
    assert (InterferenceReport.objects.count(), Outgoing.objects.count()) == (1, 0)
    assert "not in Nigeria" in client.post("/report-interference/", TYPED | {"place": "51, 0"}).text
    assert [client.post("/report-interference/", TYPED).status_code for _ in range(4)][-1] == 429


def test_grants_are_ranked_by_their_effect_on_the_channel(client, stations, operator, reviewer):
    def granted(channel, latitude):
        case = given.web_case(operator, replace(given.DEVICE, latitude=latitude))
        return given.granted(case, reviewer, (channel,))

    far, beside, near = granted(40, 10.15), granted(41, 9.3), granted(40, 9.3)
    granted(21, 9.3), granted(40, 11.5)
    granting.surrender(beside, actor=operator)
    client.post("/report-interference/", TYPED)
    found = ranking.suspects(InterferenceReport.objects.get())
    assert [each.use.of.label for each in found] == [f"{each}, device 1" for each in (near, beside, far)]
    assert [each.is_enough for each in found] == [True, True, False]
    assert found[1].use.of.standing == "Grant ended"


def test_nbc_records_what_it_did_and_may_tell_the_viewer(client, reviewer):
    client.post("/report-interference/", TYPED)
    client.force_login(reviewer)
    report = InterferenceReport.objects.get()
    done = {"text": "The aerial was loose.", "closes": "on", "tell": "on"}
    page = client.post(report.get_absolute_url(), done, follow=True).text
    assert "Closed" in page
    assert "&lt;b&gt;Frozen" in page
    assert "The aerial was loose." in Outgoing.objects.get(to=["viewer@example.org"]).body
