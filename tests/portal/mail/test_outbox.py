"""Sending to a real SMTP server on loopback."""

import email
import email.policy

import pytest
from aiosmtpd.controller import Controller

from portal.mail import outbox
from portal.mail.models import Outgoing
from portal.models import Heartbeat
from tests.live import free_port


class Server:
    def __init__(self):
        self.envelopes = []

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        answer = {"unknown": "550 5.1.1 No such user", "full": "452 4.2.2 Mailbox full"}.get(
            address.partition("@")[0]
        )
        if not answer:
            envelope.rcpt_tos.append(address)
        return answer or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.envelopes.append(envelope)
        return "250 OK"


@pytest.fixture
def smtp(clock, settings):
    controller = Controller(Server(), hostname="127.0.0.1", port=free_port(), server_hostname="localhost")
    settings.EMAIL_BACKEND = "portal.mail.smtp_backend.RelayBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", controller.port
    controller.start()
    yield controller.handler
    controller.stop()


def states():
    return list(Outgoing.objects.order_by("pk").values_list("status", flat=True))


def test_a_mail_is_marked_automatic_threaded_and_free_of_injected_headers(smtp):
    references = ["<a@example.org>", "<b\r\nBcc: c@example.org>"]
    outgoing = outbox.queue(["a@example.org"], "Ọ̀ṣun\r\nBcc: d@example.org", "Ṣé?", references=references)
    outbox.send_waiting()
    [envelope] = smtp.envelopes
    mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
    assert (envelope.mail_from, envelope.rcpt_tos) == (outgoing.reply_address, ["a@example.org"])
    assert (mail["Auto-Submitted"], mail["References"], mail["Bcc"]) == (
        "auto-replied",
        "<a@example.org>",
        None,
    )
    assert (mail["Message-ID"], mail["From"]) == (
        outgoing.message_id,
        "NBC TV white spaces <tvws@example.org>",
    )


def test_a_refusal_is_final_a_deferral_is_retried_and_neither_holds_up_the_rest(smtp, clock):
    for name in ("unknown", "full", "fine"):
        outbox.queue([f"{name}@example.org"], "Subject", "Text")
    outbox.send_waiting()
    assert states() == ["failed", "queued", "sent"]
    assert "550 5.1.1 No such user" in Outgoing.objects.earliest("pk").detail
    clock.to("2027-02-04 10:00")
    outbox.send_waiting()
    assert states() == ["failed", "failed", "sent"]


def test_mail_waits_for_a_server_that_is_down(smtp, clock, settings):
    working, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    outbox.queue(["a@example.org"], "Subject", "Text")
    outbox.send_waiting()
    assert states() == ["queued"]
    settings.EMAIL_PORT = working
    clock.to("2027-02-01 09:05")
    outbox.send_waiting()
    outbox.send_waiting()
    assert (states(), len(smtp.envelopes)) == (["sent"], 1)


def test_the_portal_never_writes_to_itself(smtp):
    outbox.queue(["TVWS+x@example.org"], "Subject", "Text")
    outbox.send_waiting()
    assert (states(), smtp.envelopes) == (["failed"], [])


def test_without_redis_the_row_still_waits_for_the_next_run(
    smtp, monkeypatch, django_capture_on_commit_callbacks
):
    from kombu.exceptions import OperationalError

    def refuse(task):
        raise OperationalError

    monkeypatch.setattr("portal.celery.app.send_task", refuse)
    with django_capture_on_commit_callbacks(execute=True):
        outbox.queue(["a@example.org"], "Subject", "Text")
    outbox.send_waiting()
    assert states() == ["sent"]


def test_one_refused_recipient_of_two_is_a_bounce_that_names_them(smtp):
    outbox.queue(["fine@example.org", "unknown@example.org"], "Subject", "Text")
    outbox.send_waiting()
    assert (states(), len(smtp.envelopes)) == (["bounced"], 1)
    assert Outgoing.objects.get().detail.startswith("unknown@example.org: 550")


def test_a_server_that_is_away_is_not_tried_for_every_mail(smtp, clock, settings):
    working, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    for _ in range(3):
        outbox.queue(["a@example.org"], "Subject", "Text")
        outbox.send_waiting()
    assert sorted(Outgoing.objects.values_list("attempts", flat=True)) == [0, 0, 1]
    assert "refused" in Heartbeat.objects.get(name="sender").error
    settings.EMAIL_PORT = working
    clock.to("2027-02-01 09:01")
    outbox.send_waiting()
    assert (states(), Heartbeat.objects.get(name="sender").is_working) == (["sent"] * 3, True)
