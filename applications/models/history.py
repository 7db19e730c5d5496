"""A case's append-only history: its events and its mail."""

from typing import Self

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils import timezone

from applications.models.application import Application
from portal.accounts.models import User
from portal.mail.models import Incoming, Outgoing


def append_only() -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)


class FileQuerySet(models.QuerySet):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_nbc else self.filter(internal=False)


class Event(models.Model):
    """One thing that happened to a case. The database refuses to change or delete it."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="events")
    action = models.CharField(max_length=30)
    summary = models.CharField(max_length=300)
    text = models.TextField(blank=True)
    clause = models.CharField(max_length=30, blank=True)
    internal = models.BooleanField(default=False)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=600, help_text="Who it was, in the words of the time.")
    at = models.DateTimeField(help_text="When it took effect.")
    recorded_at = models.DateTimeField(default=timezone.now)

    objects = FileQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(name="event_action_time", fields=["action", "at"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.summary


class Correspondence(models.Model):
    """A mail in a case's file, under the event that it caused or announced."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="correspondence")
    event = models.ForeignKey(Event, models.PROTECT, related_name="correspondence")
    incoming = models.ForeignKey(Incoming, models.PROTECT, null=True, related_name="filings")
    outgoing = models.OneToOneField(Outgoing, models.PROTECT, null=True, related_name="filing")
    internal = models.BooleanField(default=False, help_text="Staff wrote it, or it was automatic.")
    kind = models.CharField(max_length=30, blank=True, help_text="Which notice an outgoing mail is.")
    documents = models.JSONField(default=list, help_text="The texts that were read from an incoming mail.")
    sources = models.JSONField(default=list, help_text="Where in those texts each value stood.")
    unread = models.JSONField(default=list, help_text="The names of attachments that a person must read.")

    objects = FileQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(name="in_or_out", condition=Q(incoming=None) ^ Q(outgoing=None)),
            models.UniqueConstraint(name="filed_once_for_an_event", fields=["event", "incoming"]),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.incoming or self.outgoing)

    @property
    def title(self) -> str:
        """The subject, without the reference that starts it."""
        return str(self).partition("] ")[2]
