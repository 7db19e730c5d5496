"""Incoming mail from every source: store the bytes first, and read them later, one message at a time."""

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Q
from django.utils import timezone

from portal.accounts.models import User
from portal.celery import run_soon
from portal.mail import authentication, auto_replies, mime, outbox
from portal.mail.models import Incoming, Original
from portal.mail.signals import arrived
from portal.models import Heartbeat
from portal.text import one_line

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
RETRY_AFTER = timedelta(seconds=30)  # a message that is still being read is locked, and is passed over


@transaction.atomic
def store(
    raw: bytes,
    way: str,
    *,
    received_at: datetime | None = None,
    envelope_to: Iterable[str] = (),
    by: User | None = None,
) -> tuple[Incoming, bool]:
    """Store a message, and return it with whether it is new. One that arrives twice is stored once."""
    now = timezone.now()
    original, is_new = Original.objects.defer("raw").get_or_create(
        fingerprint=mime.fingerprint(raw), defaults={"raw": raw}
    )
    if not is_new:
        return Incoming.objects.get(original=original), False
    incoming = Incoming.objects.create(
        original=original,
        way=way,
        uploaded_by=by,
        received_at=min(received_at or now, now),
        envelope_to=[one_line(address).lower() for address in envelope_to],
    )
    run_soon("portal.mail.tasks.read_inbox")
    return incoming, True


def read_waiting() -> None:
    """Read everything unread, oldest first. One bad message never blocks the next."""
    while incoming := _claim_next():
        try:
            _read(incoming.pk)
        except (InterfaceError, OperationalError):
            raise  # the database is at fault, so the message stays unread
        except Exception:
            logger.exception("Could not read incoming message %s", incoming.pk)
            _hold_and_tell(incoming, "The portal could not read this message. Its original is kept.")
    Heartbeat.beat("reader")


@transaction.atomic
def _claim_next() -> Incoming | None:
    """Take the oldest unread message that is due, or None.

    The attempt is counted first, in case reading the message crashes the worker.
    """
    now = timezone.now()
    incoming = (
        Incoming.objects.select_for_update(skip_locked=True)
        .filter(Q(tried_at=None) | Q(tried_at__lt=now - RETRY_AFTER), status=Incoming.Status.UNREAD)
        .order_by("received_at", "pk")
        .first()
    )
    if incoming:
        incoming.attempts = incoming.attempts + 1
        incoming.tried_at = now
        incoming.save(update_fields=["attempts", "tried_at"])
    return incoming


@transaction.atomic
def _read(pk: int) -> None:
    incoming = Incoming.objects.select_for_update().get(pk=pk)
    if incoming.status != Incoming.Status.UNREAD:
        return
    if incoming.attempts > MAX_ATTEMPTS:
        _hold_and_tell(
            incoming, f"Reading this message stopped the worker {MAX_ATTEMPTS} times. Its original is kept."
        )
        return
    message = incoming.message
    origin = auto_replies.origin(message)
    verdict = authentication.check(message, settings.MAIL_TRUSTED_SERVER)
    incoming.sender = message.sender[:320]
    incoming.sender_name = message.sender_name[:200]
    incoming.subject = one_line(message.subject)[:500]
    incoming.message_id = message.message_id[:500]
    incoming.is_automatic = origin is not auto_replies.Origin.PERSON
    incoming.authentication = verdict.summary
    incoming.save()
    if len(incoming.raw) > settings.MAIL_MAX_BYTES:
        _hold_and_tell(
            incoming, f"It is larger than {settings.MAIL_MAX_BYTES // 2**20} MB, so it was not read."
        )
        return
    arrived.send(Incoming, incoming=incoming, origin=origin, trusted=not verdict.failed)


@transaction.atomic
def _hold_and_tell(incoming: Incoming, reason: str) -> None:
    hold(incoming, reason)
    body = outbox.render("mail/unreadable.txt", incoming=incoming)
    for person in User.objects.at_nbc():
        outbox.queue([person.email], "A message could not be read", body, capped=True)


def hold(incoming: Incoming, reason: str) -> None:
    _set(incoming, Incoming.Status.HELD, reason, None)


def file(incoming: Incoming, reason: str, *, by: User | None = None) -> None:
    _set(incoming, Incoming.Status.FILED, reason, by)


def dismiss(messages: Iterable[Incoming], *, by: User) -> int:
    """Mark held messages as dismissed, and return how many. They can still be attached or opened."""
    held = Incoming.objects.filter(pk__in=[each.pk for each in messages], status=Incoming.Status.HELD)
    return held.update(status=Incoming.Status.DISMISSED, handled_by=by)


def _set(incoming: Incoming, status: str, reason: str, by: User | None) -> None:
    incoming.status = status
    incoming.reason = reason
    incoming.handled_by = by
    incoming.save(update_fields=["status", "reason", "handled_by"])
