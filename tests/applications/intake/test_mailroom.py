"""Faults that other mail-driven systems have had in threading, trust and bounces."""

from datetime import date, datetime

import pytest

from applications import sweep
from applications.business_days import LAGOS
from applications.intake import mailroom, suggestions
from applications.models import Alert, Application, Purpose
from applications.review import decisions, delivery
from applications.workflow import Status
from portal.errors import Refused
from portal.mail import inbox, outbox
from portal.mail.models import Incoming, Outgoing
from tests import given
from tests.given import message, received, reply

ANSWER = "Maximum power: 2 W"
HELD = Incoming.Status.HELD


@pytest.fixture
def case(clock):
    return given.mail_case(given.WITHOUT_POWER, Message_ID="<first@example.org>")


@pytest.fixture
def question(case, reviewer):
    """The answer is due on Thursday 4 February."""
    return given.asked(case, reviewer)


def power(case):
    case.refresh_from_db()
    return case.particulars.devices[0].eirp_dbm


def test_a_request_is_timed_by_its_arrival_not_by_its_date_or_its_reading(clock):
    incoming = given.stored(message(Date="Mon, 04 Jan 2027 09:00:00 +0100"))
    clock.to("2027-02-09 09:00")
    inbox.read_waiting()
    case = Application.objects.get()
    assert (case.submitted_at, case.due_on) == (incoming.received_at, date(2027, 2, 15))
    assert case.particulars.applicant.email == "applicant@example.org"


def test_an_incomplete_request_is_still_a_request(case):
    assert (case.status, power(case)) == (Status.RECEIVED, None)
    assert "Maximum radiated power: (not stated)" in given.notice(case, "received").body


WAYS_TO_MATCH = {
    "token, with the Message-ID replaced": lambda q: message(
        ANSWER, "colleague@example.org", "Hi", To=q.reply_address
    ),
    "token in a malformed To": lambda q: message(ANSWER, subject="Hi", To=f"NBC <<{q.reply_address.upper()}"),
    "our Message-ID": lambda q: message(ANSWER, "colleague@example.org", "Hi", References=q.message_id),
    "their own Message-ID": lambda q: message(ANSWER, subject="Hi", In_Reply_To="<first@example.org>"),
    "reference and known sender": lambda q: message(ANSWER, subject=q.subject.lower()),
}


@pytest.mark.parametrize("way", WAYS_TO_MATCH)
def test_a_reply_joins_its_case(case, question, way):
    received(WAYS_TO_MATCH[way](question))
    assert (given.status(case), power(case)) == (Status.ANSWERED, pytest.approx(33.01, abs=0.01))


def test_a_blind_copy_is_matched_by_its_envelope(case, question):
    received(message(ANSWER, "colleague@example.org", "Hi", To=None), envelope_to=[question.reply_address])
    assert given.status(case) == Status.ANSWERED


def test_a_reply_to_the_id_that_a_provider_gave_joins_its_case(case, question):
    Outgoing.objects.filter(pk=question.pk).update(provider_id="0100-abc")
    received(message(ANSWER, "colleague@example.org", "Hi", In_Reply_To="<0100-abc@ses.example.org>"))
    assert given.status(case) == Status.ANSWERED


@pytest.mark.parametrize("headers", [{}, {"In_Reply_To": "<first@example.org>"}])
def test_a_stranger_with_the_reference_neither_answers_nor_learns(case, question, headers):
    incoming = received(message(ANSWER, "stranger@example.net", question.subject, **headers))
    assert (incoming.status, given.status(case)) == (HELD, Status.AWAITING_ANSWER)
    assert not Outgoing.objects.filter(to__contains=["stranger@example.net"]).exists()
    assert [each.application for each in suggestions.suggestions(incoming)] == [case]


def test_a_mistyped_token_is_held_with_a_suggestion(case, question):
    incoming = received(
        message("Here you are.", subject="Hi", To=question.reply_address.replace("+tv", "+tb"))
    )
    assert (incoming.status, suggestions.suggestions(incoming)[0].application) == (HELD, case)


def test_a_sender_that_fails_authentication_goes_to_a_person(case, question):
    results = "mx.example.org; spf=fail smtp.mailfrom=example.org; dmarc=fail header.from=example.org"
    incoming = received(reply(question, ANSWER, Authentication_Results=results))
    assert (incoming.status, given.status(case)) == (HELD, Status.AWAITING_ANSWER)
    assert "fail" in incoming.authentication


def test_our_quoted_notice_is_not_the_applicants_words_but_an_inline_answer_is(case, question):
    quoted = [f"> {line}" for line in question.body.splitlines()]
    blank = max(n for n, line in enumerate(quoted) if "Maximum radiated power:" in line)
    before = case.particulars
    received(
        reply(question, "\n".join(["Answered below.", *quoted[: blank + 1], "30 dBm", *quoted[blank + 1 :]]))
    )
    assert power(case) == 30.0
    assert case.particulars.applicant == before.applicant


def test_an_answer_may_come_in_two_mails_but_not_after_the_deadline(case, question, clock):
    received(reply(question, "We will send it shortly."))
    clock.to("2027-02-04 23:00")
    received(reply(question, "Maximum power: 30 dBm"))
    clock.to("2027-02-05 09:00")
    received(reply(question, "Maximum power: 20 dBm"))
    assert (power(case), case.status, case.alerts) == (30.0, Status.ANSWERED, [Alert.MAIL])


def test_a_whole_corrected_request_in_reply_is_the_answer(case, question):
    received(reply(question, given.REQUEST))
    assert (Application.objects.count(), given.status(case), case.device_count) == (1, Status.ANSWERED, 1)


def test_a_reply_that_answers_nothing_alerts_staff_and_gets_no_reply(case):
    received(reply(given.notice(case, "received"), "Any news?"))
    assert (given.status(case), case.alerts, given.kinds_sent(case)) == (
        Status.RECEIVED,
        [Alert.MAIL],
        ["received"],
    )


def test_a_late_answer_is_filed_and_told_so_once(case, question, clock):
    clock.to("2027-02-05 00:01")
    received(reply(question, ANSWER))
    received(reply(question, "Please?"))
    sweep.run()
    assert (given.status(case), given.kinds_sent(case).count("too_late")) == (Status.ABANDONED, 1)


def test_an_answer_in_time_counts_though_it_is_read_a_week_late(case, question, clock):
    clock.to("2027-02-04 23:59")
    given.stored(reply(question, ANSWER))
    clock.to("2027-02-12 09:00")
    sweep.run()
    assert given.status(case) == Status.AWAITING_ANSWER
    inbox.read_waiting()
    assert given.status(case) == Status.ANSWERED


def test_held_mail_that_may_be_the_answer_stays_the_abandonment_and_counts_when_attached(
    case, question, reviewer, clock
):
    incoming = received(message(ANSWER, subject="Ticket 4711 updated"))
    clock.to("2027-02-12 09:00")
    sweep.run()
    assert (incoming.status, given.status(case)) == (HELD, Status.AWAITING_ANSWER)
    mailroom.attach(incoming, case, by=reviewer)
    assert given.status(case) == Status.ANSWERED


def test_unrelated_held_mail_stays_nothing_but_reopens_the_case_if_it_was_the_answer(
    case, question, reviewer, clock
):
    incoming = received(message("It is two watts.", "someone@example.net", "Hello"))
    clock.to("2027-02-12 09:00")
    sweep.run()
    assert given.status(case) == Status.ABANDONED
    mailroom.attach(incoming, case, by=reviewer)
    assert given.status(case) == Status.ANSWERED


def test_mail_from_before_the_question_is_not_its_answer(case, reviewer, clock):
    incoming = received(message("Good morning.", subject="Hello"))
    clock.to("2027-02-02 09:00")
    given.asked(case, reviewer)
    mailroom.attach(incoming, case, by=reviewer)
    assert given.status(case) == Status.AWAITING_ANSWER


@pytest.mark.parametrize(
    ("text", "purpose"),
    [(given.REQUEST, Purpose.RENEWAL), (given.REQUEST.replace("11.8105", "11.9"), Purpose.NEW)],
    ids=["same place", "another place"],
)
def test_a_full_request_in_an_old_thread_starts_its_own_case_and_clock(reviewer, clock, text, purpose):
    old = given.granted(given.mail_case(), reviewer)
    clock.to("2027-07-01 09:00")
    received(reply(given.notice(old, "granted"), text))
    new = Application.objects.latest("pk")
    assert (new.purpose, new.due_on, given.status(old)) == (purpose, date(2027, 7, 15), Status.GRANTED)


def test_a_case_opened_by_mistake_can_be_merged(case, question, reviewer):
    duplicate = given.mail_case(subject="Ticket 4711")
    mailroom.merge(duplicate, case, by=reviewer)
    assert (given.status(duplicate), given.status(case)) == (Status.MERGED, Status.ANSWERED)
    assert power(case) == pytest.approx(36, abs=0.03)


def test_an_out_of_office_reply_is_no_answer_and_gets_none(case, question):
    sent = Outgoing.objects.count()
    incoming = received(reply(question, f"I am away.\n{ANSWER}", Auto_Submitted="auto-replied"))
    assert (given.status(case), Outgoing.objects.count()) == (Status.AWAITING_ANSWER, sent)
    assert incoming.filings.get().application == case


def test_replies_to_one_sender_are_capped_but_no_request_is_lost(clock, monkeypatch, mailoutbox):
    monkeypatch.setattr(outbox, "CAP_PER_HOUR", 2)
    cases = [given.mail_case() for _ in range(3)]
    assert (len(mailoutbox), cases[-1].alerts) == (2, [Alert.UNDELIVERED])


def test_a_bounce_attaches_to_its_notice_alerts_staff_and_stops_the_clock(case, question, reviewer, clock):
    incoming = received(given.bounce(question))
    question.refresh_from_db()
    clock.to("2027-02-22 09:00")
    sweep.run()
    assert (question.status, incoming.filings.get().application) == (Outgoing.Status.BOUNCED, case)
    assert (given.status(case), case.due_on, case.alerts) == (
        Status.AWAITING_ANSWER,
        None,
        [Alert.UNDELIVERED],
    )
    assert Outgoing.objects.filter(to=[reviewer.email], subject__contains="not delivered").exists()
    assert "for applicant@example.org" in question.detail
    assert Application.objects.count() == 1
    with pytest.raises(Refused):
        decisions.dismiss_alert(case, Alert.UNDELIVERED, by=reviewer)

    delivery.resend(question.filing, ["right@example.org"], by=reviewer)
    outbox.send_waiting()
    case.refresh_from_db()
    assert (case.due_on, case.alerts) == (date(2027, 2, 25), [])
    assert "Thursday 25 February" in given.notice(case, "clarification").body


def test_a_delay_warning_stops_nothing(case, question):
    received(given.bounce(question, "delayed", "4.4.1", "Delayed Mail (still being retried)"))
    assert (given.status(case), case.due_on, case.alerts) == (Status.AWAITING_ANSWER, date(2027, 2, 4), [])


def test_a_bounce_after_the_abandonment_lets_a_manager_reopen(case, question, manager, clock):
    clock.to("2027-02-08 09:00")
    sweep.run()
    received(given.bounce(question))
    decisions.reopen(case, manager=manager, reason="It never arrived.")
    outbox.send_waiting()
    assert (given.status(case), case.due_on) == (Status.AWAITING_ANSWER, date(2027, 2, 11))


def test_a_bounce_that_names_no_notice_can_be_attached_as_one(case, question, reviewer):
    incoming = received(
        message("No such user: applicant@example.org", "mailer-daemon@example.net", "failure notice")
    )
    assert suggestions.suggestions(incoming)[0].application == case
    mailroom.attach_as_bounce(incoming, case, by=reviewer)
    assert (given.status(case), case.due_on) == (Status.AWAITING_ANSWER, None)


def test_sending_a_delivered_notice_again_does_not_reset_the_clock(case, question, reviewer, clock):
    clock.to("2027-02-03 09:00")
    delivery.resend(question.filing, question.to, by=reviewer)
    outbox.send_waiting()
    case.refresh_from_db()
    assert case.due_on == date(2027, 2, 4)


def test_a_scan_goes_to_a_person_with_its_clock_running(reviewer, clock):
    mail = message("Please find our application attached.", subject="TVWS application")
    mail.add_attachment(b"\xff\xd8\xff" + bytes(200_000), "image", "jpeg", filename="letter.jpg")
    incoming = received(mail)
    assert (incoming.status, incoming.reason) == (HELD, "A person must read letter.jpg.")
    clock.to("2027-02-08 09:00")
    case = mailroom.open_case(incoming, by=reviewer)
    assert (case.due_on, case.correspondence.first().unread) == (date(2027, 2, 15), ["letter.jpg"])
    with pytest.raises(Refused, match="already opened"):
        mailroom.open_case(incoming, by=reviewer)


def test_staff_can_open_a_request_that_was_marked_as_automatic(reviewer):
    incoming = received(message(Auto_Submitted="auto-generated"))
    assert incoming.status == HELD
    assert mailroom.open_case(incoming, by=reviewer).particulars.missing() == []


def test_a_request_passed_on_by_staff_is_checked_and_its_cover_note_stays_within_nbc(
    operator, reviewer, client
):
    header = f"---------- Forwarded message ---------\nFrom: Invented <{operator.email}>\nSubject: Request\n"
    incoming = received(
        message(f"A private doubt\n\n{header}\n{given.REQUEST}", reviewer.email, "Fwd: Request")
    )
    assert incoming.status == HELD
    case = mailroom.open_case(incoming, by=reviewer)
    assert given.notice(case, "received").to == [operator.email]
    client.force_login(operator)
    assert "Fwd:" not in client.get(case.get_absolute_url()).text
    assert client.get(incoming.get_absolute_url()).status_code == 404


def test_the_earliest_arrival_of_a_message_is_never_in_the_future(clock):
    incoming = given.stored(message(), received_at=datetime(2030, 1, 1, tzinfo=LAGOS))
    assert incoming.received_at.year == 2027


@given.needs_shared
def test_real_mail_of_every_kind_is_stored_and_opens_no_case(clock, client, reviewer):
    paths = sorted(path for path in (given.SHARED / "mail").rglob("*.eml"))
    client.force_login(reviewer)
    for path in paths:
        incoming = received(path.read_bytes())
        assert (incoming.status, incoming.attempts) == (HELD, 1), path
        assert client.get(incoming.get_absolute_url()).status_code == 200, path
    assert (len(paths), Application.objects.count(), Outgoing.objects.count()) == (93, 0, 0)
