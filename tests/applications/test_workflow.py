from dataclasses import replace

import pytest
from django.db import DatabaseError, transaction

from applications import workflow
from applications.casework import cases
from applications.intake import submission
from applications.models import Event, Policy, Version
from applications.review import decisions
from applications.workflow import Status
from portal.accounts.models import Role
from portal.errors import NotAllowed, Refused
from portal.mail.models import Outgoing
from tests import given
from tests.registry import radios


def test_every_status_can_be_reached_and_each_row_is_unambiguous():
    assert {row.target for row in workflow.TRANSITIONS} == set(Status)
    pairs = [(row.action, source) for row in workflow.TRANSITIONS for source in row.sources]
    assert len(pairs) == len(set(pairs))


def test_a_request_is_acknowledged_with_its_reference_what_was_read_and_the_due_date(case):
    body = given.notice(case, "received").body
    assert case.reference.startswith("TVWS-2027-")
    for expected in (case.reference, "Monday 15 February 2027", "Model: WS-100", "not that response"):
        assert expected in body


def test_history_says_who_when_and_under_which_clause(case, reviewer, clock):
    clock.to("2027-02-03 10:00")
    decisions.reject(case, reviewer=reviewer, reasons="Not a TVWS device.")
    event = case.events.last()
    assert (event.actor, event.clause, event.at.day) == (reviewer, "11(A)", 3)
    assert "Not a TVWS device." in given.notice(case, "rejected").body


@pytest.mark.parametrize("model", [Event, Version])
def test_the_database_refuses_to_rewrite_history(case, model):
    with pytest.raises(DatabaseError), transaction.atomic():
        model.objects.update(application=case)
    with pytest.raises(DatabaseError), transaction.atomic():
        model.objects.all()._raw_delete("default")


def test_a_decision_and_its_notice_stand_or_fall_together(case, reviewer, monkeypatch):
    monkeypatch.setattr(Outgoing, "save", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        decisions.reject(case, reviewer=reviewer, reasons="No.")
    assert (given.status(case), case.events.count()) == (Status.RECEIVED, 1)


@pytest.mark.parametrize("role", [Role.OPERATOR, Role.NCC, Role.ADMINISTRATOR])
def test_only_nbc_decides(case, role):
    with pytest.raises(NotAllowed):
        decisions.find_valid(case, reviewer=given.person(role, "someone@example.org"))


def test_only_the_applicants_organisation_withdraws(case, operator):
    with pytest.raises(NotAllowed):
        submission.withdraw(case, actor=given.person(Role.OPERATOR, "rival@example.org"))
    submission.withdraw(
        case, actor=given.person(Role.OPERATOR, "colleague@example.org", operator.organisation)
    )
    assert given.status(case) == Status.WITHDRAWN


def test_an_incomplete_request_cannot_be_found_valid(operator, reviewer):
    case = given.web_case(operator, replace(given.DEVICE, eirp_dbm=None))
    with pytest.raises(Refused, match="lacks data"):
        decisions.find_valid(case, reviewer=reviewer)
    assert given.status(case) == Status.RECEIVED


def test_there_is_one_round_of_clarification_and_every_version_is_kept(case, operator, reviewer):
    given.asked(case, reviewer)
    submission.answer(case, given.particulars(eirp_dbm=30.0), actor=operator)
    with pytest.raises(Refused):
        given.asked(case, reviewer)
    decisions.find_valid(case, reviewer=reviewer)
    assert case.events.last().clause == "11(B)(iii)"
    assert [each.particulars.devices[0].eirp_dbm for each in case.versions.all()] == [36.0, 30.0]


def test_nobody_decides_on_particulars_that_changed_behind_their_page(case, reviewer, manager):
    decisions.correct(case, given.particulars(channels=4), reviewer=manager)
    with pytest.raises(Refused, match="changed while you had it open"):
        decisions.find_valid(case, reviewer=reviewer, seen=1)
    assert given.status(case) == Status.RECEIVED


def test_a_correction_is_told_to_the_applicant_and_moves_no_deadline(case, reviewer, clock):
    clock.to("2027-02-10 10:00")
    decisions.correct(case, given.particulars(channels=4), reviewer=reviewer)
    assert "Device 1: number of channels is now 4 (it was 2)" in given.notice(case, "corrected").body
    assert str(case.due_on) == "2027-02-15"


def test_after_the_closing_date_requests_are_referred_and_open_cases_finish(case, operator, reviewer, clock):
    radios.open_for_service()
    Policy(pk=1, closing_date="2027-02-02").save()
    clock.to("2027-02-02 23:59")
    assert given.web_case(operator).status == Status.RECEIVED
    clock.to("2027-02-03 00:01")
    late = given.web_case(operator)
    assert late.status == Status.REFERRED
    assert "db.example.org" in given.notice(late, "referred").body
    assert cases.allows(case, "find_valid", reviewer)


def test_users_text_stays_text_in_mail(operator):
    applicant = replace(given.APPLICANT, name="O'Neil & Sons <b>{{ 7 }}</b>")
    case = submission.submit(replace(given.particulars(), applicant=applicant), "web", actor=operator)
    assert "Dear O'Neil & Sons <b>{{ 7 }}</b>," in given.notice(case, "received").body
