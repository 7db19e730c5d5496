"""The forms and lists, without a browser and so without JavaScript."""

import io
from dataclasses import replace
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from applications import drafting
from applications.intake import submission
from applications.models import AdvanceNotice, Application, Draft, Holiday, Policy
from applications.review import decisions
from applications.workflow import Status
from portal.accounts.models import Role
from portal.mail import inbox
from portal.mail.models import Incoming
from tests import given

APPLICANT = {
    "name": "Invented Ltd",
    "address": "1 Example Close",
    "email": "A@Example.org",
    "phone": "0803 555 0100",
}
DEVICE = {
    "brand": "Acme",
    "model": "WS",
    "state": "Plateau",
    "latitude": "9.3",
    "longitude": "9",
    "channels": "2",
    "eirp_dbm": "1 W",
}


def start(client, user):
    client.force_login(user)
    client.post("/apply/")
    return Draft.objects.latest("pk").get_absolute_url()


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"latitude": "9°18'N", "longitude": "8 30 00 E"}, {"latitude": 9.3, "longitude": 8.5}),
        ({"latitude": "9.3012, 8.9947", "longitude": ""}, {"latitude": 9.3012, "longitude": 8.9947}),
        ({"eirp_dbm": "100 mW"}, {"eirp_dbm": 20.0}),
        ({"eirp_dbm": "6 dBW", "channels": "two"}, {"eirp_dbm": 36.0, "channels": 2}),
    ],
)
def test_the_form_takes_the_usual_spellings(client, operator, typed, stored):
    draft = start(client, operator)
    client.post(f"{draft}applicant/", APPLICANT)
    client.post(f"{draft}devices/1/", DEVICE | typed)
    client.post(draft)
    device = Application.objects.get().particulars.devices[0]
    assert {name: getattr(device, name) for name in stored} == stored


def test_a_half_filled_page_can_be_kept_but_not_sent(client, operator):
    draft = start(client, operator)
    assert "Enter the model." in client.post(f"{draft}devices/1/", {"brand": "Acme"}).text
    client.post(f"{draft}devices/1/", {"brand": "Acme", "later": ""})
    assert 'value="Acme"' in client.get(f"{draft}devices/1/").text
    assert "required details are missing" in client.post(draft).text
    assert not Application.objects.exists()


def test_sending_twice_makes_one_case_and_leads_to_it(client, operator):
    draft = start(client, operator)
    client.post(f"{draft}applicant/", APPLICANT)
    client.post(f"{draft}devices/1/", DEVICE)
    first, second = client.post(draft), client.post(draft)
    assert first.url == second.url == Application.objects.get().get_absolute_url()


def test_devices_come_from_a_file_and_their_problems_follow_them(client, operator):
    draft = start(client, operator)
    client.post(f"{draft}devices/1/", DEVICE)
    rows = "Brand;Model;Latitude;Longitude;State;Channels;Power\n"
    rows += "A;B;9,3;8,9;Plateau;2;4 W\nA;C;9,4;8,9;Plateau;many;4 W\n"
    client.post(f"{draft}devices/", {"file": SimpleUploadedFile("sites.csv", rows.encode("utf-16"))})
    client.post(f"{draft}devices/1/remove/")
    particulars = Draft.objects.get().particulars
    assert [device.model for device in particulars.devices] == ["B", "C"]
    assert [(problem.device, problem.field) for problem in particulars.problems] == [(2, "channels")]
    client.post(f"{draft}devices/2/", DEVICE)
    assert Draft.objects.get().particulars.problems == ()
    assert (
        "There is a problem"
        in client.post(f"{draft}devices/", {"file": SimpleUploadedFile("x.xlsx", b"PK..")}).text
    )


def test_an_untouched_value_is_not_rounded(client, operator, reviewer):
    case = given.web_case(operator, replace(given.DEVICE, latitude=9.30123456789))
    client.force_login(reviewer)
    url = f"{drafting.start('correction', reviewer, case).get_absolute_url()}devices/1/"
    client.post(url, client.get(url).context["form"].initial | {"channels": "3"})
    assert Draft.objects.get().particulars.devices == (
        replace(given.DEVICE, latitude=9.30123456789, channels=3),
    )


def test_a_paper_request_may_have_gaps_and_counts_from_its_receipt(client, reviewer):
    draft = start(client, reviewer)
    client.post(f"{draft}applicant/", {"name": "Invented Letter Ltd"})
    assert "within the past year" in client.post(draft, {"received_at": "2027-02-02"}).text
    client.post(draft, {"received_at": "2027-01-25"})
    case = Application.objects.get()
    assert (case.source, case.due_on, case.alerts) == ("paper", date(2027, 2, 8), ["undelivered"])


def test_an_answer_on_paper_counts_from_its_receipt(client, case, reviewer, clock):
    given.asked(case, reviewer)
    clock.to("2027-02-08 09:00")
    client.force_login(reviewer)
    draft = client.post(f"/requests/{case}/answer/").url
    assert (
        "time to answer ended"
        in client.post(draft, {"received_at": "2027-02-05", "text": "By courier."}).text
    )
    client.post(draft, {"received_at": "2027-02-04", "text": "By courier."})
    assert given.status(case) == Status.ANSWERED


def test_the_clarification_is_filled_in_from_the_findings(client, reviewer):
    case = given.mail_case(given.WITHOUT_POWER)
    client.force_login(reviewer)
    ticked = client.get(f"/requests/{case}/clarify/").context["form"].initial["ticked"]
    client.post(f"/requests/{case}/clarify/", {"ticked": ticked, "others": "Is it a mast?\r\n\r\n"})
    first, second = given.status(case) and case.clarification.points
    assert ("power" in first, second) == (True, "Is it a mast?")


def test_a_refused_decision_keeps_what_was_typed(client, case, reviewer, manager):
    decisions.find_valid(case, reviewer=manager)
    client.force_login(reviewer)
    page = client.post(f"/requests/{case}/reject/", {"reasons": "My long reasons"}).text
    assert "My long reasons" in page
    assert "no longer possible" in page


def test_the_grant_form_checks_then_sends(client, operator, reviewer):
    case = given.web_case(operator, *[replace(given.DEVICE, latitude=9.3 + n) for n in range(3)])
    decisions.find_valid(case, reviewer=reviewer)
    client.force_login(reviewer)
    url, typed = (
        f"/requests/{case}/channels/",
        {"valid_until": "2027-07-31", "d1-eirp_dbm": "4 W", "d2-eirp_dbm": "40 dBm"},
    )
    assert "Enter the channels" in client.post(url, typed | {"send": ""}).text
    typed |= {
        "channels": "27 and 28",
        "d2-channels": "30",
        "d2-valid_until": "2027-03-31",
        "d3-channels": "None",
    }
    assert "outside rural areas" in client.post(url, typed).text
    typed["d2-rural"] = "on"
    assert "does not support the terms of devices 1, 2" in client.post(url, typed).text
    typed["override_reason"] = "Checked against a paper list."
    assert "Check the decision" in client.post(url, typed).text
    assert given.status(case) == Status.VALID
    client.post(url, typed | {"send": ""})
    rows = case.grant.allocations.order_by("channel").values_list(
        "device__number", "channel", "eirp_dbm", "ends_on__month"
    )
    assert list(rows) == [(1, 27, 36.0, 7), (1, 28, 36.0, 7), (2, 30, 40.0, 3)]


def test_an_advance_notice_shows_whom_it_affects_first(client, case, reviewer):
    given.granted(case, reviewer)
    client.force_login(reviewer)
    typed = {"channels": "27", "effective_on": "2027-04-01", "description": "A new station."}
    assert "1 grant will be cut short" in client.post("/advance-notices/new/", typed).text
    assert not AdvanceNotice.objects.exists()
    assert case.reference in client.post("/advance-notices/new/", typed | {"send": ""}, follow=True).text


def test_the_operator_never_sees_notes(client, case, operator, reviewer):
    decisions.add_note(case, "A private doubt", by=reviewer)
    for user, sees in ((operator, False), (reviewer, True)):
        client.force_login(user)
        assert ("A private doubt" in client.get(case.get_absolute_url()).text) is sees


def test_a_lapsed_case_says_so_before_the_sweep(client, case, reviewer, clock):
    clock.to("2027-02-16 09:00")
    client.force_login(reviewer)
    page = client.get(case.get_absolute_url()).text
    assert "NBC did not respond" in page
    assert "Find valid" not in page


def test_the_queue_is_by_due_date_and_a_search_looks_everywhere(client, operator, reviewer, clock):
    first, closed = given.web_case(operator), given.mail_case()
    submission.withdraw(closed, actor=reviewer)
    clock.to("2027-02-02 09:00")
    sooner = given.web_case(operator)
    given.asked(sooner, reviewer)
    decisions.assign(first, reviewer, by=reviewer)
    client.force_login(reviewer)
    expected = {
        "": [sooner, first],
        "assignee=me": [first],
        "assignee=nobody": [sooner],
        "status=withdrawn": [closed],
        "q=invented+KANO": [closed],
        "q=08035550111": [closed],
        f"q=tvws+2027+{first.pk}": [first],
        "q=%25": [],
        "page=2": [],
        "page=-1&state=Plateau": [sooner, first],
    }
    assert {query: client.get(f"/queue/?{query}").context["page"].rows for query in expected} == expected
    assert "9 business days left" in client.get("/queue/").text


def test_queries_do_not_grow_with_the_data(client, operator, reviewer):
    def queries(case):
        counts = []
        for url in ("/queue/", "/queue/?q=invented", case.get_absolute_url(), "/grants/"):
            with CaptureQueriesContext(connection) as captured:
                client.get(url)
            counts.append(len(captured))
        return counts

    client.force_login(reviewer)
    few = queries(given.web_case(operator))
    for _ in range(3):
        case = given.web_case(operator, *[replace(given.DEVICE, latitude=9 + n / 50) for n in range(30)])
        decisions.assign(case, reviewer, by=reviewer)
        decisions.write_to_applicant(case, "Hello", by=reviewer)
    assert queries(case) == few


def test_each_value_links_to_its_place_in_the_original(client, reviewer):
    case = given.mail_case(given.REQUEST + "\n<script>alert(1)</script>")
    client.force_login(reviewer)
    page, anchor = (
        client.get(case.get_absolute_url()).text,
        f"source-{case.correspondence.first().pk}-1-model",
    )
    assert f'href="#{anchor}">WS-200</a>' in page
    assert f'<mark><span id="{anchor}"></span>WS-200</mark>' in page
    assert "<script>alert" not in page


def test_received_html_is_cleaned_and_attachments_only_download(client, reviewer):
    mail = given.message("Hello", subject="<b>Hi</b>")
    html = '<p onclick="x()" style="background:url(//t.example/a)">Kept'
    html += '<img src="//t.example/b"><script>x()</script>'
    mail.add_alternative(f'{html}<a href="//t.example/c">link</a><table><tr><td>cell</table>', subtype="html")
    mail.add_attachment(b"<script>x()</script>", "text", "html", filename='..\\a"b.html')
    url = given.received(mail).get_absolute_url()
    client.force_login(reviewer)
    page = client.get(url).text
    assert "<p>Kept" in page
    assert "<td>cell</td>" in page
    for unsafe in ("t.example", "onclick", "x()", "<b>Hi"):
        assert unsafe not in page
    download = client.get(f"{url}attachments/1/")
    assert download["Content-Type"] == "application/octet-stream"
    assert download["Content-Disposition"] == 'attachment; filename="a_b.html"'


def test_a_scanned_pdf_shows_beside_the_entry_form(client, reviewer):
    scan, mail = io.BytesIO(), given.message("Our application is attached.", subject="TVWS application")
    Image.new("RGB", (600, 800), "white").save(scan, "PDF")
    mail.add_attachment(scan.getvalue(), "application", "pdf", filename="scan.pdf")
    incoming = given.received(mail)
    client.force_login(reviewer)
    case_url = client.post(f"/mail/{incoming.pk}/open/").url
    picture = f"/mail/{incoming.pk}/attachments/1/pages/1/"
    assert picture in client.get(f"{client.post(f'{case_url}correct/').url}applicant/").text
    assert Image.open(io.BytesIO(client.get(picture).content)).size == (1200, 1600)


def test_an_uploaded_message_feeds_the_same_intake(client, reviewer):
    client.force_login(reviewer)
    raw = given.message().as_bytes()
    for content in (raw, raw.replace(b"\n", b"\r\n"), b"not a message"):
        response = client.post(
            "/mail/upload/", {"file": SimpleUploadedFile("a.eml", content), "received_at": "2027-01-29"}
        )
    inbox.read_waiting()
    assert "not an e-mail message" in response.text
    assert (Incoming.objects.get().uploaded_by, Application.objects.get().due_on) == (
        reviewer,
        date(2027, 2, 12),
    )


def test_held_mail_shows_its_age_and_can_be_dismissed(client, reviewer, clock):
    incoming = given.received(given.message("Is there a fee?", subject="Enquiry"))
    clock.to("2027-02-11 09:00")
    client.force_login(reviewer)
    assert "2 business days left" in client.get("/mail/").text
    client.post("/mail/dismiss/", {"mail": [incoming.pk, "x"]})
    assert "Enquiry" not in client.get("/mail/").text
    assert "Enquiry" in client.get("/mail/?status=dismissed").text


def test_changes_to_the_calendar_and_the_rules_are_logged_with_their_author(client, case, manager):
    client.force_login(manager)
    page = client.post("/calendar/holidays/new/", {"day": "2027-02-03", "name": "Invented Day"}, follow=True)
    assert "It affects 1 case." in page.text
    assert [(row.name, person) for row, person in page.context["log"]] == [("Invented Day", manager)]
    assert (
        "already a holiday"
        in client.post("/calendar/holidays/new/", {"day": "2027-02-03", "name": "Twice"}).text
    )
    client.post(
        f"/calendar/holidays/{Holiday.objects.get(name='Invented Day').pk}/",
        {"day": "2027-02-20", "name": "Moved"},
    )
    assert (given.status(case), case.due_on) == (Status.RECEIVED, date(2027, 2, 15))

    rules = {name: value or "" for name, value in client.get("/rules/").context["form"].initial.items()}
    assert (
        "needs at least one certified" in client.post("/rules/", rules | {"closing_date": "2027-06-01"}).text
    )
    page = client.post("/rules/", rules | {"answer_days": 5}, follow=True)
    assert (Policy.current().answer_days, page.context["log"][0][1]) == (5, manager)


def test_the_ncc_sees_grants_without_contact_details(client, case, reviewer):
    given.granted(case, reviewer)
    client.force_login(given.person(Role.NCC))
    assert case.reference in client.get("/grants/").text
    assert case.reference not in client.get("/grants/?channel=30").text
    assert "5550100" not in client.get(f"/grants/{case}/").text


def test_the_lesser_actions_each_leave_their_event(client, case, operator, manager, settings):
    settings.MAIL_REACHES_PEOPLE = False
    other, granted = given.web_case(operator), given.granted(given.web_case(operator), manager)
    notice = given.asked(case, manager)
    decisions.correct(case, given.particulars(channels=1), reviewer=manager)
    breach = {"observed_on": "2027-02-01", "channels": "30", "place": "Jos", "description": "Heard."}
    client.force_login(manager)
    for target, page, typed, event in [
        (case, "assign", {"assignee": manager.pk}, "assign"),
        (case, "note", {"text": "Hm."}, "note"),
        (case, "write", {"text": "Hello."}, "message"),
        (case, f"notices/{notice.filing.pk}/resend", {"to": "a@example.org; b@example.org"}, "resend"),
        (case, "notified", {"at": "2027-02-01", "how": "By hand."}, "notified"),
        (case, "versions/1/restore", {"reasons": "My slip.", "seen": 2}, "correct"),
        (other, "merge", {"case": case.reference.lower()}, "merge"),
        (case, "withdraw", {"reason": "By letter."}, "withdraw"),
        (granted, "breach", breach, "breach"),
        (granted, "revoke", {"reasons": "The breach."}, "revoke"),
    ]:
        assert client.post(f"/requests/{target}/{page}/", typed).status_code == 302, page
        assert target.events.last().action == event
