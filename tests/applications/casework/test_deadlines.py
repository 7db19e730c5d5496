from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from applications import sweep
from applications.business_days import LAGOS
from applications.casework import deadlines, holidays
from applications.intake import submission
from applications.models import Alert, Holiday, Policy
from applications.review import decisions
from applications.workflow import Status
from portal.errors import Refused
from portal.mail import outbox
from portal.mail.models import Outgoing
from portal.models import Heartbeat, Outage
from tests import given


def test_nbc_may_decide_until_the_end_of_the_tenth_day(case, reviewer, clock):
    clock.to("2027-02-15 23:59")
    sweep.run()
    decisions.find_valid(case, reviewer=reviewer)
    assert given.status(case) == Status.VALID


def test_silence_rejects_whether_or_not_a_sweep_has_run(case, reviewer, clock):
    clock.to("2027-02-16 00:00")
    assert case.standing == Status.DEEMED_REJECTED
    with pytest.raises(Refused, match="15 February 2027"):
        decisions.find_valid(case, reviewer=reviewer)
    sweep.run()
    sweep.run()
    assert given.status(case) == Status.DEEMED_REJECTED
    assert given.kinds_sent(case) == ["received", "deemed_rejected"]


def test_three_days_run_from_the_sending_with_a_reminder_then_abandonment(case, reviewer, clock):
    decisions.ask_for_clarification(case, reviewer=reviewer, points=["Which model?"])
    clock.to("2027-03-01 09:00")  # the notice has not left, and neither clock runs
    sweep.run()
    assert (given.status(case), case.due_on) == (Status.AWAITING_ANSWER, None)
    outbox.send_waiting()
    for day in ("02", "03", "04"):
        clock.to(f"2027-03-{day} 23:59")
        sweep.run()
    assert (given.status(case), case.due_on) == (Status.AWAITING_ANSWER, date(2027, 3, 4))
    clock.to("2027-03-05 00:00")
    sweep.run()
    assert given.status(case) == Status.ABANDONED
    assert given.kinds_sent(case) == [
        "received",
        "clarification",
        "deadline_moved",
        "answer_reminder",
        "abandoned",
    ]


def test_a_notice_kept_in_the_local_mailbox_starts_no_clock(case, reviewer, settings):
    settings.MAIL_REACHES_PEOPLE = False
    given.asked(case, reviewer)
    assert (case.due_on, case.alerts) == (None, [Alert.UNDELIVERED])
    decisions.record_notice_by_hand(case, reviewer=reviewer, at=timezone.now(), how="By courier")
    assert (case.due_on, case.alerts) == (date(2027, 2, 4), [])


def test_a_late_answer_is_refused_before_the_sweep(case, operator, reviewer, clock):
    given.asked(case, reviewer)
    clock.to("2027-02-05 00:00")
    with pytest.raises(Refused, match="4 February 2027"):
        submission.answer(case, given.particulars(), actor=operator)


def test_the_service_target_closes_nothing(case, operator, reviewer, clock):
    given.asked(case, reviewer)
    submission.answer(case, given.particulars(), actor=operator)
    clock.to("2027-09-01 09:00")
    sweep.run()
    decisions.find_valid(case, reviewer=reviewer)
    assert given.status(case) == Status.VALID


@pytest.mark.parametrize("sweeps", [range(2, 25), [24]], ids=["daily", "over a week late"])
def test_a_late_sweep_gives_the_same_outcomes_and_dates(operator, reviewer, clock, sweeps):
    ignored, unanswered, expiring = (given.web_case(operator) for _ in range(3))
    given.asked(unanswered, reviewer)
    given.granted(expiring, reviewer, until=date(2027, 2, 10))
    for day in sweeps:
        clock.to(f"2027-02-{day:02} 00:01")
        sweep.run()
    outcomes = [
        (given.status(c), timezone.localdate(c.events.last().at).day) for c in (ignored, unanswered, expiring)
    ]
    assert outcomes == [(Status.DEEMED_REJECTED, 15), (Status.ABANDONED, 4), (Status.EXPIRED, 10)]


def test_one_broken_case_does_not_stop_the_sweep(operator, clock, monkeypatch):
    broken, sound = given.web_case(operator), given.web_case(operator)
    send = sweep.notices.send
    monkeypatch.setattr(
        sweep.notices, "send", lambda e, kind: 1 / 0 if e.application == broken else send(e, kind)
    )
    clock.to("2027-02-16 09:00")
    assert sweep.run()["failed"] == 1
    assert (given.status(broken), given.status(sound)) == (Status.RECEIVED, Status.DEEMED_REJECTED)


def test_nothing_is_abandoned_while_intake_is_down_and_the_applicant_gets_another_day(case, reviewer, clock):
    given.asked(case, reviewer)
    clock.to("2027-02-04 15:00")
    Heartbeat.beat("smtp")
    clock.to("2027-02-08 09:00")
    sweep.run()
    assert given.status(case) == Status.AWAITING_ANSWER
    Heartbeat.beat("smtp")
    sweep.run()
    assert (given.status(case), case.due_on) == (Status.AWAITING_ANSWER, date(2027, 2, 9))
    assert "Tuesday 9 February" in given.notice(case, "deadline_moved").body


@pytest.mark.parametrize("way", ["smtp", "web"])
@pytest.mark.parametrize(("was_down", "outcome"), [(True, Status.AWAITING_ANSWER), (False, Status.ABANDONED)])
def test_even_two_minutes_down_at_the_deadline_give_another_day(
    case, reviewer, clock, way, was_down, outcome
):
    given.asked(case, reviewer)
    clock.to("2027-02-04 23:59")
    Heartbeat.beat(way)
    clock.to("2027-02-05 00:01")
    sweep.run()
    assert given.status(case) == Status.AWAITING_ANSWER
    Heartbeat.beat(way, after_break=was_down)
    sweep.run()
    assert given.status(case) == outcome


def test_an_outage_well_before_the_deadline_changes_nothing(case, reviewer, clock):
    given.asked(case, reviewer)
    start = datetime(2027, 2, 3, 9, tzinfo=LAGOS)
    Outage.objects.create(name="smtp", started_at=start, ended_at=start + timedelta(hours=5))
    clock.to("2027-02-05 00:01")
    sweep.run()
    assert given.status(case) == Status.ABANDONED


def test_abandonment_waits_for_a_poll_of_the_mailbox_after_the_deadline(case, reviewer, clock, settings):
    settings.MAIL_WAYS_IN = ["imap"]
    given.asked(case, reviewer)
    clock.to("2027-02-04 23:58")
    Heartbeat.beat("imap")
    clock.to("2027-02-05 00:01")
    sweep.run()
    assert given.status(case) == Status.AWAITING_ANSWER
    Heartbeat.beat("imap")
    sweep.run()
    assert given.status(case) == Status.ABANDONED


def declare(day, by):
    holiday = Holiday(day=date(2027, 2, day), name="Invented Day")
    deadlines.save_holiday(holiday, by=by)
    return holiday


def test_a_new_holiday_moves_open_deadlines_and_says_so(case, reviewer):
    holiday = declare(3, reviewer)
    case.refresh_from_db()
    assert (case.due_on, case.events.last().actor) == (date(2027, 2, 16), reviewer)
    assert "Invented Day" in given.notice(case, "deadline_moved").body
    deadlines.remove_holiday(holiday, by=reviewer)
    case.refresh_from_db()
    assert case.due_on == date(2027, 2, 15)


def test_an_applicant_never_loses_promised_time(case, reviewer):
    given.asked(case, reviewer)
    deadlines.remove_holiday(declare(3, reviewer), by=reviewer)
    case.refresh_from_db()
    assert case.due_on == date(2027, 2, 5)


@pytest.mark.parametrize("swept", [True, False])
def test_a_holiday_declared_too_late_lists_the_case_for_a_manager(case, reviewer, manager, clock, swept):
    clock.to("2027-02-16 08:00")
    if swept:
        sweep.run()
    declare(15, reviewer)
    sweep.run()
    assert (given.status(case), case.alerts) == (Status.DEEMED_REJECTED, [Alert.REOPEN])
    decisions.reopen(case, manager=manager, reason="15 February was a holiday.")
    assert (given.status(case), case.due_on) == (Status.RECEIVED, date(2027, 2, 17))


def test_a_case_that_lapsed_properly_cannot_be_reopened(case, manager, clock):
    clock.to("2027-02-16 08:00")
    sweep.run()
    with pytest.raises(Refused):
        decisions.reopen(case, manager=manager, reason="We forgot.")


def test_holidays_are_seeded_once_with_estimates_marked(reviewer):
    holidays.seed(2027)
    assert Holiday.objects.get(name="Eid al-Fitr").estimated
    good_friday = Holiday.objects.get(name="Good Friday", estimated=False)
    deadlines.remove_holiday(good_friday, by=reviewer)
    holidays.seed(2027)
    assert holidays.calendar().is_business_day(good_friday.day)
    assert not holidays.calendar().is_business_day(date(2030, 10, 1))


def test_new_rules_apply_to_new_periods_only(case, operator, reviewer):
    Policy(pk=1, response_days=5).save()
    declare(3, reviewer)
    case.refresh_from_db()
    assert (case.due_on, given.web_case(operator).due_on) == (date(2027, 2, 16), date(2027, 2, 9))


def test_the_digest_goes_once_a_business_day_when_something_is_about_to_lapse(case, reviewer, clock):
    for moment in ("09 08:00", "10 06:00", "10 07:01", "10 12:00", "13 08:00"):
        clock.to(f"2027-02-{moment}")
        sweep.run()
    [digest] = Outgoing.objects.filter(to=[reviewer.email])
    assert digest.subject == "TVWS queue, 10 February 2027: 1 about to lapse"
    assert case.reference in digest.body
