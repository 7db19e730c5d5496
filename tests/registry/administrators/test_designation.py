import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import etree

from applications.grants import closing_date
from applications.models import Policy
from portal.accounts.models import Role, User
from portal.errors import NotAllowed, Refused
from registry.administrators import compliance, designation, feed
from registry.administrators.designation import perform
from registry.devices import deletion
from registry.models import Administrator, Duty
from tests import given
from tests.registry.administrators.given import FUNCTIONS, applied, certified, client_of, designated, mails
from tests.registry.given import station


def act(client, it, name, **data):
    return client.post(reverse("administrator_action", args=[it.pk, name]), data, follow=True).text


def accept(client, subject="invitation"):
    link = re.search(r"/invitation\S+", mails(subject)[-1].body)[0]
    return client.post(link, {"name": "Applicant", "password": given.PASSWORD}, follow=True)


def test_from_the_public_form_to_a_licence(client, manager):
    client.post(reverse("become_administrator"), {"email": "new@example.org"})
    assert "Name of the entity" in accept(client).text
    form = {
        "name": "New <b>Ltd",
        "address": "Abuja",
        "phone": "0803 555 0107",
        "functions": FUNCTIONS,
        "text": "Plan",
    }
    assert "Documents: This field is required" in client.post(reverse("apply_as_administrator"), form).text
    files = [SimpleUploadedFile(name, b"content") for name in ("a.pdf", "b.html")]
    client.post(reverse("apply_as_administrator"), form | {"documents": files})
    it, member = Administrator.objects.get(), User.objects.get(email="new@example.org")
    download = client.get(reverse("administrator_document", args=[it.pk, it.steps.first().pk]))
    assert download["Content-Disposition"] == 'attachment; filename="b.html"'

    perform("ask", it, by=manager, text="Where is the data kept?")
    assert "Where is the data kept?" in client.get("/", follow=True).text
    assert "New application" in act(client, it, "write", text="In Abuja")
    assert [each.to for each in mails("Answered")] == [[manager.email]]
    client.force_login(manager)
    assert "Designated until" in act(client, it, "designate", term_until="2028-01-31", functions=["queries"])
    (letter,) = mails("Designated")
    assert (letter.to, bytes(letter.attachment[:4])) == ([member.email], b"%PDF")
    assert User.objects.get(pk=member.pk).role == Role.ADMINISTRATOR
    assert "Valid today" in client.get(it.designations.get().verify_url).text


def test_the_public_form_does_not_say_who_has_an_account(client, manager):
    page = client.post(reverse("become_administrator"), {"email": manager.email}, follow=True)
    assert "We have e-mailed you" in page.text
    assert "already has an account" in mails("Applying")[0].body


def test_a_colleague_joins_by_invitation(client, manager):
    it = designated(manager)
    perform("add_member", it, by=it.members.get(), email="Second@example.org")
    assert it.name in accept(client).text
    assert {each.role for each in it.members.all()} == {Role.ADMINISTRATOR}
    with pytest.raises(Refused, match="cannot be added"):
        perform("add_member", it, by=manager, email=manager.email)


def test_each_action_is_for_its_own_party_and_stage(manager, reviewer):
    it = applied()
    for user in (reviewer, it.members.get()):
        with pytest.raises(NotAllowed):
            perform("designate", it, by=user, term_until=date(2028, 1, 1), functions=FUNCTIONS)
    perform("refuse", it, by=manager, text="No plan")
    with pytest.raises(Refused, match="is refused"):
        perform("designate", it, by=manager, term_until=date(2028, 1, 1), functions=FUNCTIONS)


def access(it, client):
    """Whether it is listed, has the feed, and reads the registers."""
    client.force_login(it.members.get())
    return (
        it in Administrator.objects.certified(),
        client_of(it).get("/api/v1/feed/").status_code == 200,
        client.get("/registers/stations/").status_code == 200,
    )


def test_suspension_expiry_renewal_and_revocation(client, manager, clock):
    it = certified(manager)
    first = it.designations.get()
    assert access(it, client) == (True, True, True)
    perform("suspend", it, by=manager, text="It ignored a direction")
    assert access(it, client) == (False, False, False)
    assert "is suspended" in client.get(first.verify_url).text
    perform("reinstate", it, by=manager, text="Put right")
    assert access(it, client) == (True, True, True)
    clock.to("2028-01-01 09:00")
    compliance.chase()
    clock.to("2028-02-01 00:01")
    assert access(it, client)[:2] == (False, False)
    designation.record_expiries()
    assert access(it, client) == (False, False, False)
    perform("ask_to_renew", it, by=it.members.get(), text="Please")
    perform("renew", it, by=manager, term_until=date(2030, 1, 1), functions=FUNCTIONS)
    assert access(it, client) == (False, True, True)
    assert "later licence" in client.get(first.verify_url).text
    perform("revoke", it, by=manager, text="Sold")
    assert access(it, client) == (False, False, False)
    for words in ("is suspended", "is lifted", "ends on", "has expired", "Renewed", "is revoked"):
        assert len(mails(words)) == 1


def test_there_is_one_coordinator(manager):
    first, second = designated(manager), designated(manager, "Second Ltd")
    assert Administrator.objects.get(is_coordinator=True) == first
    perform("coordinate", second, by=manager)
    assert Administrator.objects.get(is_coordinator=True) == second


def test_certifying_needs_a_pass_at_the_approved_address(manager):
    it, moved = certified(manager), "https://moved.example.org/paws"
    perform("describe_service", it, by=it.members.get(), proposed_url=moved, credential="", public_key="")
    assert Administrator.objects.certified().get().approved_url != moved
    perform("approve_address", it, by=manager, url=moved)
    assert not Administrator.objects.certified()
    with pytest.raises(Refused):
        perform("certify", it, by=manager)


def test_the_list_in_each_form(client, manager):
    it = certified(manager, "Smith & <Sons>")
    designated(manager)
    assert client.get("/databases.json").json()["dbs"] == [
        {"name": it.name, "uris": [{"uri": it.approved_url, "protocol": "paws"}]}
    ]
    assert client.get("/weblist.json").json()["ws_databases"] == {
        "refresh_rate": "1440",
        "db": [{"url": it.approved_url, "db_provider_name": it.name, "MCWSD_support": True}],
    }
    assert etree.fromstring(client.get("/weblist.xml").content).xpath("//db_provider_name/text()") == [
        it.name
    ]
    assert "Invented Data" not in client.get("/databases/").text


def test_holders_are_told_how_to_move_over(case, reviewer, manager, operator, clock):
    given.granted(case, reviewer)
    it = certified(manager)
    for _ in range(2):
        closing_date.save_policy(Policy(pk=1, closing_date=date(2027, 3, 1)), by=manager)
    assert given.kinds_sent(case).count("closing") == 1
    assert it.approved_url in given.notice(case, "closing").body
    clock.to("2027-03-02 09:00")
    assert given.web_case(operator).status == "referred"
    perform("decertify", it, by=manager, text="Failed")
    assert given.web_case(operator).status == "received"


def standings(it):
    it.refresh_from_db()
    return [each and each.standing for each in compliance.obligations(it)]


def confirm(it, version=None, **more):
    held = {"version": version or feed.written(feed.position()), **more}
    return client_of(it).post("/api/v1/feed/held/", held, "application/json").status_code


def test_lateness_is_shown_reminded_and_escalated(manager, clock):
    it = designated(manager)
    assert confirm(it) == 204
    assert standings(it) == ["up to date", "up to date", None]
    clock.to("2027-02-02 09:00")
    station(manager, 30, 9, 8)
    assert standings(it)[:2] == ["behind", "up to date"]
    clock.to("2027-02-07 12:00")
    compliance.chase()
    confirm(it, it.held_version)  # saying so again does not make it current
    clock.to("2027-02-09 10:00")
    assert standings(it)[:2] == ["late", "up to date"]
    compliance.chase()
    compliance.chase()
    assert [each.to for each in mails("NBC sync is")] == [
        ["invented@example.org"],
        ["invented@example.org", manager.email],
    ]
    assert (confirm(it, "9.9"), confirm(it, "latest"), confirm(it)) == (409, 409, 204)
    designated(manager, "Peer Ltd")
    assert standings(it) == ["up to date", "up to date", "late"]
    confirm(it, exchanged_at="2027-02-09T08:00:00Z")
    assert standings(it)[2] == "up to date"


def test_a_claim_from_anyone_is_tracked_to_its_outcome(client, manager, clock):
    it = designated(manager)
    claim = {"administrator": it.pk, "text": "The mast is higher", "reply_to": "viewer@example.org"}
    following = client.post(reverse("new_claim"), claim).url
    assert "15 February 2027" in client.get(following).text
    for day in ("15 23:00", "16 00:10"):
        clock.to(f"2027-02-{day}")
        compliance.chase()
    duty = Duty.objects.get()
    assert [manager.email in each.to for each in mails(f"{duty} is")] == [False, True]
    answer = {"outcome": "corrected", "response": "Now 120 m"}
    client.force_login(manager)
    assert "Only the administrator" in client.post(duty.get_absolute_url(), answer).text
    client.force_login(it.members.get())
    client.post(duty.get_absolute_url(), answer)
    assert "Now 120 m" in client.get(following).text
    assert mails("corrected")[0].to == ["viewer@example.org"]


def test_a_direction_to_delete_is_open_until_its_version_is_confirmed(manager, ncc):
    it, before = designated(manager), feed.written(feed.position())
    deletion.direct("TA/1", "SN-1", by=ncc, reason="By order")
    confirm(it, before)
    assert Duty.objects.get().outcome == ""
    confirm(it)
    assert Duty.objects.get().outcome == "done"


def test_a_handover_gives_radios_two_weeks(manager):
    it, heir = certified(manager), certified(manager, "Heir Ltd")
    with pytest.raises(Refused, match="14 days"):
        perform("hand_over", it, by=manager, successor=heir, day=date(2027, 2, 14))
    perform("hand_over", it, by=manager, successor=heir, day=date(2027, 2, 15))
    assert [each.administrator for each in Duty.objects.order_by("pk")] == [it, heir]
