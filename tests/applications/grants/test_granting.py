import io
import zipfile
from collections import defaultdict
from dataclasses import replace
from datetime import date

import pdfplumber
import pytest

from applications import case_file, sweep
from applications.grants import granting, letters, terms
from applications.grants.terms import Terms
from applications.intake import submission
from applications.models import AdvanceNotice, Purpose
from applications.review import decisions
from applications.workflow import Status
from portal.errors import NotAllowed, Refused
from portal.mail import outbox
from registry.equipment.matching import Match
from tests import given
from tests.given import DEVICE

TODAY, JULY = date(2027, 2, 1), date(2027, 7, 31)


def pdf_text(case):
    with pdfplumber.open(io.BytesIO(letters.as_sent(case))) as pdf:
        return " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)


@pytest.mark.parametrize(
    ("device", "decision", "faulty"),
    [
        ({}, Terms((21, 48), 36.0, JULY), []),
        ({}, Terms((21,), 36.02, TODAY), []),
        ({}, Terms((21,), 40.0, JULY, rural=True), []),
        ({"height_m": 100.0}, Terms((21,), 36.0, JULY), []),
        ({"height_m": 101.0}, Terms(), []),
        ({}, Terms((20,), 36.0, JULY), ["channels"]),
        ({}, Terms((49,), 36.0, JULY), ["channels"]),
        ({}, Terms((21, 22, 23), 36.0, JULY), ["channels"]),
        ({"height_m": 100.5}, Terms((21,), 36.0, JULY), ["channels"]),
        ({}, Terms((21,), 36.1, JULY), ["eirp_dbm"]),
        ({}, Terms((21,), 40.1, JULY, rural=True), ["eirp_dbm"]),
        ({"device_type": "iot"}, Terms((21,), 17.1, JULY, rural=True), ["eirp_dbm"]),
        ({}, Terms((21,), 36.0, date(2027, 1, 31)), ["valid_until"]),
        ({}, Terms((21,), 36.0, date(2207, 1, 31)), ["valid_until"]),
    ],
)
def test_terms_are_held_to_sections_2_5_and_6(device, decision, faulty):
    assert [field for field, _ in terms.faults(replace(DEVICE, **device), decision, TODAY)] == faulty


def test_each_assumption_is_a_condition_for_the_devices_it_concerns():
    stated, decision = replace(DEVICE, height_m=12.0, device_type="fixed"), Terms((21,), 36.0, JULY)
    text = "\n".join(
        terms.conditions([(DEVICE, decision), (stated, decision), (DEVICE, Terms())], 30, defaultdict(Match))
    )
    assert "Device 1: no antenna height was stated, so it must be at most 30 m" in text
    assert "Device 1: assumed to be of the fixed type" in text
    assert "operating licence from the NCC" in text


def test_a_faulty_grant_leaves_the_case_as_it_was(case, reviewer):
    decisions.find_valid(case, reviewer=reviewer)
    with pytest.raises(Refused, match="Device 1: Section 6"):
        granting.decide_channels(case, [Terms((21,), 40.0, JULY)], reviewer=reviewer)
    assert given.status(case) == Status.VALID


def test_the_grant_goes_in_the_applicants_thread_with_its_pdf(reviewer, mailoutbox):
    case = given.mail_case(Message_ID="<first@example.org>")
    given.granted(case, reviewer, remarks="Two of three are free.")
    outbox.send_waiting()
    mail = mailoutbox[-1]
    assert mail.message()["In-Reply-To"] == "<first@example.org>"
    assert mail.attachments == [(f"{case}.pdf", letters.as_sent(case), "application/pdf")]
    assert "Channels 27, 28, at most 36 dBm (4 W) EIRP, until 31 July 2027" in mail.body
    for expected in ("Invented Mail Ltd", "518–526", "Two of three are free.", case.grant.verify_url):
        assert expected in pdf_text(case)


def test_users_text_stays_text_in_the_letter(operator, reviewer):
    name = 'Ọ̀ṣun <img src="x"> & <b>Sons</b>'
    case = submission.submit(
        replace(given.particulars(), applicant=replace(given.APPLICANT, name=name)), "web", actor=operator
    )
    assert '<img src="x"> & <b>Sons</b>' in pdf_text(given.granted(case, reviewer))


def test_a_long_schedule_goes_in_an_annex(operator, reviewer):
    case = given.web_case(operator, *[replace(DEVICE, latitude=9 + n / 1000) for n in range(1, 121)])
    text = pdf_text(given.granted(case, reviewer))
    assert text.count("Plateau 27, 28 36 dBm 2027-07-31 Acme Radio WS-100") == 120
    assert "120 9.12, 8.9947 Plateau" in text


def test_no_channels_is_an_answer(case, reviewer):
    given.granted(case, reviewer, channels=())
    assert (given.status(case), given.kinds_sent(case)[-1]) == (Status.NO_CHANNELS, "no_channels")


def test_the_public_page_says_whether_it_is_valid_today_and_names_nobody(case, reviewer, clock, client):
    url = given.granted(case, reviewer).grant.verify_url
    clock.to("2027-07-31 23:59")
    page = client.get(url).text
    assert "Valid today" in page
    for private in ("Invented Links", "Example Close", "operator@", "5550100", "9.3012", reviewer.name):
        assert private not in page
    clock.to("2027-08-01 00:00")
    assert "Not valid today" in client.get(url).text
    assert client.get("/verify/0123456789abcdef01234567/").status_code == 404


def test_the_holder_is_reminded_twice_and_then_the_grant_expires(case, reviewer, clock):
    given.granted(case, reviewer)
    for day in ("06-30", "07-01", "07-02", "07-11", "07-12", "07-31", "08-01"):
        clock.to(f"2027-{day} 00:01")
        sweep.run()
    reminded = [str(each.at.date()) for each in case.events.filter(action="remind")]
    assert reminded == ["2027-06-30", "2027-07-11"]  # 00:01 on 1 and 12 July in Lagos
    assert (given.status(case), given.kinds_sent(case)[-1]) == (Status.EXPIRED, "ended")


def test_a_grant_stands_until_its_renewal_is_granted(case, operator, reviewer):
    given.granted(case, reviewer)
    refused, renewal = (given.web_case(operator, replaces=case, purpose=Purpose.RENEWAL) for _ in range(2))
    given.granted(refused, reviewer, channels=())
    assert given.status(case) == Status.GRANTED
    given.granted(renewal, reviewer)
    assert given.status(case) == Status.SUPERSEDED
    assert f"replaces {case}" in pdf_text(renewal)


def test_a_grant_that_ran_out_unswept_expires_and_is_not_superseded(case, operator, reviewer, clock):
    given.granted(case, reviewer, until=date(2027, 2, 3))
    renewal = given.web_case(operator, replaces=case, purpose=Purpose.RENEWAL)
    clock.to("2027-02-05 09:00")
    given.granted(renewal, reviewer)
    sweep.run()
    assert given.status(case) == Status.EXPIRED


def test_an_advance_notice_ends_just_those_channels_in_just_those_states(case, reviewer, clock, client):
    given.granted(case, reviewer)
    elsewhere = given.granted(given.mail_case(), reviewer)
    notice = AdvanceNotice(
        channels=[28, 40], states=["Plateau"], effective_on=date(2027, 3, 3), issued_by=reviewer
    )
    granting.give_advance_notice(notice)
    assert (
        "Wednesday 3 March 2027 you may no longer use channel 28" in given.notice(case, "advance_notice").body
    )
    assert "advance_notice" not in given.kinds_sent(elsewhere)
    clock.to("2027-03-03 00:00")
    assert [(line.channels, line.is_valid_today) for line in letters.schedule(case.grant)] == [
        ((28,), False),
        ((27,), True),
    ]
    assert "Partly valid today" in client.get(case.grant.verify_url).text
    assert granting.notices_against([("Plateau", Terms((40,), 36.0, JULY))]) == [notice]


def test_short_notice_needs_a_reason(reviewer):
    notice = AdvanceNotice(channels=[28], states=[], effective_on=date(2027, 3, 2), issued_by=reviewer)
    with pytest.raises(Refused, match="30 days"):
        granting.give_advance_notice(notice)
    notice.short_notice_reason = "Emergency broadcasts."
    granting.give_advance_notice(notice)
    assert AdvanceNotice.objects.get().short_notice_reason == "Emergency broadcasts."


def test_a_breach_is_recorded_and_only_a_manager_revokes(case, reviewer, manager):
    given.granted(case, reviewer)
    granting.record_breach(
        case, by=reviewer, observed_on=TODAY, channels=[30], place="Jos", description="Heard."
    )
    assert (case.events.last().clause, given.kinds_sent(case)[-1]) == ("11(C)(v)", "breach")
    with pytest.raises(NotAllowed):
        granting.revoke(case, manager=reviewer, reasons="Breach.")
    granting.revoke(case, manager=manager, reasons="Breach.")
    assert not any(line.is_valid_today for line in letters.schedule(case.grant))


def test_the_case_file_is_whole_but_keeps_notes_from_the_applicant(operator, reviewer):
    mail = given.message(sender=operator.email)
    mail.add_attachment(b"x", "application", "octet-stream", filename="../../evil.bin")
    case = given.received(mail).filings.get().application
    decisions.add_note(case, "A private doubt", by=reviewer)
    given.granted(case, reviewer)
    theirs, ours = (
        zipfile.ZipFile(io.BytesIO(case_file.as_zip(case, each))) for each in (operator, reviewer)
    )
    assert [name.removeprefix(f"{case}/") for name in theirs.namelist()] == [
        *("history.txt", "request/version-1.json", "grant.pdf"),
        *("mail/001-2027-02-01-received.eml", "mail/001-2027-02-01-received/1-evil.bin"),
        *("mail/002-2027-02-01-sent-received.eml", "mail/003-2027-02-01-sent-valid.eml"),
        "mail/004-2027-02-01-sent-granted.eml",
    ]
    assert theirs.read(f"{case}/mail/001-2027-02-01-received.eml") == mail.as_bytes()
    assert b"A private doubt" in ours.read(f"{case}/history.txt")
    assert b"A private doubt" not in theirs.read(f"{case}/history.txt")


def test_a_grant_that_ended_early_shows_the_day_that_it_did(case, reviewer, manager, clock):
    given.granted(case, reviewer)
    clock.to("2027-03-03 10:00")
    granting.revoke(case, manager=manager, reasons="Interference")
    clock.to("2027-04-01 10:00")
    assert [line.ends_on for line in letters.schedule(case.grant)] == [date(2027, 3, 3)]
