"""The status that approvals and licences share."""

from datetime import date
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone

from portal.tables.kinds import Choice, Column, Text
from registry.registers.models import Entry, EntryQuerySet

REASON = Column(
    "reason", "Reason", Text(500), "status reason, reason for status", hint="For any other status"
)


def status_column(in_force: str) -> Column:
    options = {
        in_force: (in_force.capitalize(), "active", "valid", "current", "in force", "granted", "approved"),
        "suspended": ("Suspended",),
        "revoked": ("Revoked", "withdrawn", "cancelled", "canceled"),
        "expired": ("Expired", "lapsed"),
    }
    return Column(
        "status", "Status", Choice(options), "approval status, licence status, license status, current status"
    )


class Authorisation(Entry):
    IN_FORCE: str

    holder = models.CharField(max_length=200, blank=True)
    issued_on = models.DateField(null=True)
    expires_on = models.DateField(null=True)
    status = models.CharField(max_length=10, blank=True)
    reason = models.CharField(max_length=500, blank=True)

    class Meta(Entry.Meta):
        abstract = True

    @property
    def standing(self) -> str:
        """The status today. An entry with none is in force between its dates."""
        today = timezone.localdate()
        if self.status not in ("", self.IN_FORCE):
            return self.status
        if (self.expires_on or date.max) < today:
            return "expired"
        return "not yet in force" if (self.issued_on or date.min) > today else self.IN_FORCE

    @property
    def is_in_force(self) -> bool:
        return self.retired_in is None and self.standing == self.IN_FORCE


def with_standing(entries: EntryQuerySet, standing: Any) -> EntryQuerySet:
    said_in_force = Q(status__in=["", entries.model.IN_FORCE])
    past = Q(expires_on__lt=timezone.localdate())
    if standing == entries.model.IN_FORCE:
        return entries.filter(said_in_force).exclude(past).exclude(issued_on__gt=timezone.localdate())
    return entries.filter(Q(status=standing) | (said_in_force & past if standing == "expired" else Q()))
