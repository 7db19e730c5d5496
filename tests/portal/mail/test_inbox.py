import pytest
from django.db import DatabaseError, transaction

from applications.intake import mailroom
from applications.models import Application
from portal.mail import inbox
from portal.mail.models import Incoming, Original, Outgoing
from tests import given
from tests.given import message


def test_the_same_message_by_two_ways_is_one(clock):
    raw = message().as_bytes()
    first = given.stored(raw)
    relayed = b"Received: from a by b; Mon, 1 Feb 2027 09:00:00 +0100\r\n" + raw.replace(b"\n", b"\r\n")
    assert inbox.store(relayed, Incoming.Way.IMAP) == (first, False)


def test_another_message_with_a_reused_id_is_kept(clock):
    for text in (given.REQUEST, given.WITHOUT_POWER):
        given.received(message(text, Message_ID="<same@example.org>"))
    assert Application.objects.count() == 2


def test_nuls_and_broken_text_keep_their_bytes_and_still_open_a_case(clock):
    head = b"From: a@example.org\nSubject: =?utf-8?q?a=00b=ED=A0=80?=\nMessage-ID: <>\n"
    head += b"Content-Type: text/plain; charset=x\n\n"
    raw = head + given.REQUEST.encode() + b"\x00\xff"
    incoming = given.received(raw, envelope_to=["tv\x00ws@example.org\udcff"])
    assert (incoming.raw, incoming.status) == (raw, Incoming.Status.FILED)


def test_one_bad_message_never_blocks_the_next(reviewer, monkeypatch):
    bad, sort = given.stored(message(subject="bad")), mailroom._sort_fresh
    monkeypatch.setattr(mailroom, "_sort_fresh", lambda mail: 1 / 0 if mail == bad else sort(mail))
    good = given.received(message())
    bad.refresh_from_db()
    assert (bad.status, good.status) == (Incoming.Status.HELD, Incoming.Status.FILED)
    assert Outgoing.objects.filter(to=[reviewer.email]).count() == 1


def test_a_message_that_kills_the_worker_is_retried_and_then_held(clock, monkeypatch):
    incoming = given.stored(message())

    def die(_):
        raise SystemExit

    monkeypatch.setattr(mailroom, "_sort_fresh", die)
    for minute in (10, 20, 30):
        clock.to(f"2027-02-01 09:{minute}")
        with pytest.raises(SystemExit):
            inbox.read_waiting()
    clock.to("2027-02-01 09:40")
    inbox.read_waiting()
    incoming.refresh_from_db()
    assert (incoming.status, "3 times" in incoming.reason) == (Incoming.Status.HELD, True)


def test_an_accepted_message_past_the_limit_is_kept_and_staff_are_told(reviewer, settings):
    settings.MAIL_MAX_BYTES = 2**20
    raw = message("x\n" * 2**20).as_bytes()
    incoming = given.received(raw)
    assert (incoming.status, incoming.raw) == (Incoming.Status.HELD, raw)
    assert "larger than 1 MB" in Outgoing.objects.get(to=[reviewer.email]).body


def test_the_original_cannot_be_changed(clock):
    given.stored(message())
    with pytest.raises(DatabaseError), transaction.atomic():
        Original.objects.update(raw=b"")
