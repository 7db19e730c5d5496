"""Incoming and outgoing mail, and how far the IMAP mailbox has been read."""

import secrets
from functools import cached_property

import pghistory
import pgtrigger
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal.mail import mime

TOKEN_PATTERN = "tv[0-9a-f]{24}"


def new_token() -> str:
    return f"tv{secrets.token_hex(12)}"  # lower case, because some mail servers fold addresses


def message_id_for(token: str) -> str:
    return f"<{token}@{settings.DEFAULT_FROM_EMAIL.rpartition('@')[2]}>"


class Original(models.Model):
    """The bytes as they arrived, kept apart so that lists never load them."""

    fingerprint = models.CharField(max_length=64, unique=True)
    raw = models.BinaryField()

    class Meta:
        triggers = [pgtrigger.Protect(name="unchangeable", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.fingerprint


@pghistory.track(pghistory.UpdateEvent(), fields=["status", "reason", "handled_by"])
class Incoming(models.Model):
    class Way(models.TextChoices):
        SMTP = "smtp", "SMTP receiver"
        IMAP = "imap", "IMAP mailbox"
        WEBHOOK = "webhook", "Provider's webhook"
        UPLOAD = "upload", "Uploaded by staff"

    class Status(models.TextChoices):
        UNREAD = "unread", "Not read yet"
        HELD = "held", "Waiting for staff"
        FILED = "filed", "Filed"
        DISMISSED = "dismissed", "Dismissed"

    original = models.OneToOneField(Original, models.PROTECT)
    way = models.CharField(max_length=10, choices=Way)
    received_at = models.DateTimeField(db_index=True)
    envelope_to = ArrayField(models.TextField(), default=list)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    status = models.CharField(max_length=10, choices=Status, default=Status.UNREAD)
    reason = models.TextField(blank=True)
    handled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    attempts = models.PositiveSmallIntegerField(default=0)
    tried_at = models.DateTimeField(null=True)

    # Filled in when the message is read.
    sender = models.CharField(max_length=320, blank=True)
    sender_name = models.CharField(max_length=200, blank=True)
    subject = models.CharField(max_length=500, blank=True)
    message_id = models.CharField(max_length=500, blank=True, db_index=True)
    is_automatic = models.BooleanField(default=False)
    authentication = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(
                name="incoming_waiting", fields=["received_at"], condition=Q(status__in=["unread", "held"])
            )
        ]
        triggers = [pgtrigger.ReadOnly(name="arrival_stands", fields=["original", "way", "received_at"])]

    def __str__(self) -> str:
        return self.subject or "(no subject)"

    def get_absolute_url(self) -> str:
        return reverse("incoming", args=[self.pk])

    @cached_property
    def raw(self) -> bytes:
        return bytes(self.original.raw)

    @cached_property
    def message(self) -> mime.Message:
        return mime.parse(self.raw)


class MailboxPosition(models.Model):
    """How far an IMAP folder has been read."""

    mailbox = models.CharField(max_length=500, primary_key=True)
    first_polled_on = models.DateField(default=timezone.localdate)
    since = models.DateField(null=True, help_text="Older mail was dealt with before the portal, and is left.")
    validity = models.BigIntegerField(default=0)
    last_uid = models.BigIntegerField(default=0)
    stuck = ArrayField(models.BigIntegerField(), default=list)

    def __str__(self) -> str:
        return self.mailbox


class Outgoing(models.Model):
    """One mail to send. It is written in the transaction of whatever it announces."""

    class Status(models.TextChoices):
        QUEUED = "queued", "Waiting to be sent"
        SENT = "sent", "Sent"
        BOUNCED = "bounced", "Bounced"
        FAILED = "failed", "Could not be sent"
        WITHHELD = "withheld", "Withheld"
        LOCAL = "local", "Kept in the local mailbox"

    UNDELIVERED = (Status.BOUNCED, Status.FAILED, Status.WITHHELD, Status.LOCAL)

    token = models.CharField(max_length=26, unique=True, default=new_token)
    key = models.CharField(max_length=100, blank=True, help_text="Names a mail that must go only once.")
    to = ArrayField(models.CharField(max_length=320))
    subject = models.TextField()
    body = models.TextField()
    references = ArrayField(models.TextField(), default=list)
    attachment_name = models.CharField(max_length=100, blank=True)
    attachment = models.BinaryField(default=b"")
    capped = models.BooleanField(default=False, help_text="Sent on an outsider's say-so, so limited.")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    detail = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    send_after = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True)
    provider_id = models.CharField(max_length=500, blank=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="outgoing_once", fields=["key"], condition=~Q(key=""))]
        indexes = [models.Index(name="outgoing_queued", fields=["send_after"], condition=Q(status="queued"))]
        triggers = [pgtrigger.ReadOnly(name="text_stands", fields=["to", "subject", "body", "attachment"])]

    def __str__(self) -> str:
        return self.subject

    @property
    def message_id(self) -> str:
        return message_id_for(self.token)

    @property
    def reply_address(self) -> str:
        mailbox, _, domain = settings.DEFAULT_FROM_EMAIL.rpartition("@")
        return f"{mailbox}+{self.token}@{domain}" if settings.MAIL_PLUS_ADDRESSES else f"{mailbox}@{domain}"

    @property
    def is_undelivered(self) -> bool:
        return self.status in self.UNDELIVERED
