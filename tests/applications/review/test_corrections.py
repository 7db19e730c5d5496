"""Cases whose course changes: people leave, holidays come late, pages go stale."""

from dataclasses import replace
from datetime import date

import pytest

from applications import drafting, sweep
from applications.casework import deadlines
from applications.grants import granting, letters
from applications.intake import mailroom
from applications.models import AdvanceNotice, Alert, Application, Draft, Holiday, Purpose
from applications.review import decisions
from applications.workflow import Status
from portal.accounts import people
from portal.accounts.models import Role
from portal.errors import Refused
from portal.mail import outbox
from tests import given
from tests.given import received, reply

ELSEWHERE = given.REQUEST.replace("11.8105", "11.5")


def declare(day, by):
    deadlines.save_holiday(Holiday(day=date(2027, 2, day), name="Invented Day"), by=by)


def test_a_removed_colleague_gets_no_notice_and_cannot_answer(operator, reviewer):
    leaver = given.person(Role.OPERATOR, "leaver@example.org", operator.organisation)
    case = given.web_case(leaver)
    people.set_access(leaver, active=False, by=operator)
    assert given.asked(case, reviewer).to == [operator.email]
    assert received(reply(given.notice(case, "received"), "Name: Hijack Ltd", leaver.email)).status == "held"


def test_access_follows_a_corrected_contact(operator, reviewer):
    vendor = given.person(Role.OPERATOR, "vendor@example.org")
    case = given.mail_case(f"{given.REQUEST}E-mail: {vendor.email}\n")
    decisions.correct(case, given.particulars(), reviewer=reviewer)
    assert list(case.organisations.all()) == [operator.organisation]


def test_a_request_for_another_site_does_not_overwrite_the_one_being_clarified(reviewer):
    case = given.mail_case(given.WITHOUT_POWER)
    question = given.asked(case, reviewer)
    assert received(reply(question, f"This is a separate request.\n{ELSEWHERE}")).status == "held"
    received(reply(question, "Power: 1 W"))
    assert received(reply(question, ELSEWHERE)).status == "held"


def test_a_whole_corrected_request_joins_its_open_case(clock):
    case = given.mail_case(given.WITHOUT_POWER)
    received(reply(given.notice(case, "received"), given.REQUEST))
    assert Application.objects.get().alerts == [Alert.MAIL]


def test_a_second_site_that_cites_a_grant_is_no_renewal(reviewer):
    old = given.granted(given.mail_case(), reviewer)
    new = given.mail_case(f"Our site under {old} stays.\n{ELSEWHERE}", subject="Network extension")
    assert new.purpose == Purpose.NEW


def test_mail_follows_a_merge(reviewer):
    case, duplicate = given.mail_case(given.WITHOUT_POWER), given.mail_case()
    mailroom.merge(duplicate, case, by=reviewer)
    given.asked(case, reviewer)
    received(reply(given.notice(duplicate, "merged"), "Power: 1 W"))
    assert given.status(case) == Status.ANSWERED


def test_a_clarification_that_leaves_late_is_followed_by_its_real_deadline(case, reviewer, clock):
    decisions.ask_for_clarification(case, reviewer=reviewer, points=["Which model?"])
    clock.to("2027-02-09 09:00")
    outbox.send_waiting()
    assert "Friday 12 February" in given.notice(case, "deadline_moved").body


def test_reopening_counts_an_answer_that_a_late_holiday_made_timely(case, manager, clock):
    question = given.asked(case, manager)
    clock.to("2027-02-05 09:00")
    sweep.run()
    received(reply(question, "Power: 1 W"))
    clock.to("2027-02-10 09:00")
    declare(4, manager)
    decisions.reopen(case, manager=manager, reason="The 4th was a holiday.")
    assert (given.status(case), case.particulars.devices[0].eirp_dbm) == (Status.ANSWERED, 30.0)


def test_an_added_holiday_never_shortens_a_reopened_case(case, manager, clock):
    clock.to("2027-02-18 09:00")
    sweep.run()
    declare(11, manager)
    decisions.reopen(case, manager=manager, reason="A holiday.")
    declare(12, manager)
    assert (given.status(case), case.due_on) == (Status.RECEIVED, date(2027, 2, 19))


def test_an_answer_marked_as_bulk_alerts_staff_who_can_count_it(case, reviewer):
    incoming = received(reply(given.asked(case, reviewer), "Power: 1 W", Precedence="bulk"))
    assert (given.status(case), case.alerts) == (Status.AWAITING_ANSWER, [Alert.MAIL])
    mailroom.count_as_answer(incoming, case, by=reviewer)
    assert given.status(case) == Status.ANSWERED


def test_the_web_takes_no_empty_answer_and_stays_open_to_the_last_day(case, operator, reviewer, clock):
    received(reply(given.asked(case, reviewer), "Noted."))
    declare(3, reviewer)
    clock.to("2027-02-05 23:00")
    case.refresh_from_db()
    draft = drafting.start(Draft.Kind.ANSWER, operator, case)
    with pytest.raises(Refused, match="Nothing has been changed"):
        drafting.hand_in(draft, operator)
    drafting.hand_in(draft, operator, text="It is as stated.")
    clock.to("2027-02-06 00:00")
    assert drafting.why_not(Draft.Kind.ANSWER, operator, case) == "The time to answer has ended."


def test_a_link_from_a_stale_case_page_leads_back_to_the_case(client, case, reviewer):
    client.force_login(reviewer)
    assert f"/requests/{case}/valid/?seen=1" in client.get(case.get_absolute_url()).text
    decisions.correct(case, given.particulars(channels=9), reviewer=reviewer)
    assert client.get(f"/requests/{case}/valid/?seen=1").url == case.get_absolute_url()


def test_two_windows_on_one_draft_lose_no_device(operator):
    draft, devices = (
        drafting.start(Draft.Kind.NEW, operator),
        [replace(given.DEVICE, channels=n) for n in (1, 2, 3)],
    )
    for device in (*devices, devices[-1]):
        drafting.set_device(draft, None, device)
    drafting.remove_device(draft, 1, seen=drafting.mark_of(devices[0]))
    with pytest.raises(Refused, match="another window"):
        drafting.remove_device(draft, 1, seen=drafting.mark_of(devices[0]))
    assert list(draft.particulars.devices) == devices[1:]


def test_a_change_must_change_something_in_a_grant_that_stands(case, operator, reviewer):
    draft = drafting.start(Draft.Kind.CHANGE, operator, given.granted(case, reviewer))
    with pytest.raises(Refused, match="Nothing has been changed"):
        drafting.hand_in(draft, operator)
    drafting.set_device(draft, 1, replace(given.DEVICE, channels=1))
    granting.surrender(case, actor=operator)
    with pytest.raises(Refused, match="has ended"):
        drafting.hand_in(draft, operator)


def test_an_advance_notice_binds_later_grants(operator, reviewer, clock):
    details = {"channels": [28], "states": [], "effective_on": date(2027, 4, 1), "issued_by": reviewer}
    granting.give_advance_notice(AdvanceNotice(**details))
    with pytest.raises(Refused, match="already been given"):
        granting.give_advance_notice(AdvanceNotice(**details))
    before = given.granted(given.web_case(operator), reviewer)
    assert [(line.channels, line.ends_on.month) for line in letters.schedule(before.grant)] == [
        ((28,), 3),
        ((27,), 7),
    ]
    clock.to("2027-04-01 09:00")
    with pytest.raises(Refused, match="withdrew channel 28"):
        given.granted(given.web_case(operator), reviewer)
    assert given.granted(given.web_case(operator), reviewer, free_again=True).status == Status.GRANTED


def test_a_paper_request_past_its_deadline_needs_confirming_and_promises_nothing(client, reviewer):
    draft = drafting.start(Draft.Kind.PAPER, reviewer)
    drafting.set_applicant(draft, given.APPLICANT)
    client.force_login(reviewer)
    assert "has ended" in client.post(draft.get_absolute_url(), {"received_at": "2026-11-02"}).text
    client.post(draft.get_absolute_url(), {"received_at": "2026-11-02", "lapsed": "on"})
    assert "will respond" not in given.notice(Application.objects.get(), "received").body
