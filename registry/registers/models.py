"""Models that all registers share. An entry never changes: a new version retires it and adds another."""

from typing import Any, Self

import pgtrigger
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal.accounts.models import User
from portal.searching import key_of, words_of


class Stamp(models.Model):
    """A token that a trigger renews whenever its subject changes, so one read shows if a cache is stale."""

    subject = models.CharField(max_length=20, primary_key=True)
    number = models.PositiveIntegerField(help_text="Its latest version, if it has versions.")
    token = models.UUIDField()

    def __str__(self) -> str:
        return self.subject


def stamping(subject_sql: str, number_sql: str = "0") -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="stamps",
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        func=f"""INSERT INTO registry_stamp VALUES ({subject_sql}, {number_sql}, gen_random_uuid())
            ON CONFLICT (subject) DO UPDATE SET number = EXCLUDED.number, token = EXCLUDED.token;
            RETURN NULL;""",
    )


class Version(models.Model):
    register = models.CharField(max_length=20)
    number = models.PositiveIntegerField()
    at = models.DateTimeField(default=timezone.now)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    cause = models.CharField(max_length=500)
    added = models.PositiveIntegerField()
    changed = models.PositiveIntegerField()
    removed = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(name="register_version", fields=["register", "number"])]
        triggers = [
            pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete),
            stamping("NEW.register", "NEW.number"),
        ]

    def __str__(self) -> str:
        return f"Version {self.number}"


class EntryQuerySet(models.QuerySet[Any]):
    def current(self) -> Self:
        return self.filter(retired_in=None)

    def as_of(self, number: int | None) -> Self:
        if number is None:
            return self.current()
        return self.filter(Q(retired_in=None) | Q(retired_in__gt=number), added_in__lte=number)

    def search(self, words: str) -> Self:
        return self.filter(*(Q(search_text__contains=key_of(word)) for word in words_of(words)))


class Entry(models.Model):
    key = models.CharField(
        max_length=500, db_index=True, help_text="The same through all of an entry's versions."
    )
    added_in = models.PositiveIntegerField()
    retired_in = models.PositiveIntegerField(null=True)
    by_hand = models.BooleanField(help_text="No file has listed it, so no sync removes it.")
    is_edited = models.BooleanField(help_text="A person made this version, so no sync changes it unseen.")
    search_text = models.TextField()
    note = models.CharField(max_length=500, blank=True)

    objects = EntryQuerySet.as_manager()

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(name="%(class)s_current", fields=["key"], condition=Q(retired_in=None))
        ]
        indexes = [GinIndex(name="%(class)s_search", fields=["search_text"], opclasses=["gin_trgm_ops"])]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="only_retired", exclude=["retired_in", "by_hand", "is_edited"]),
        ]


class Import(models.Model):
    """One file on its way into a register: uploaded, given to `tvws load`, or fetched by the sync."""

    class Origin(models.TextChoices):
        UPLOAD = "upload", "Upload"
        COMMAND = "command", "Command line"
        SYNC = "sync", "Sync"

    class Status(models.TextChoices):
        FETCHING = "fetching", "Fetching"
        CHECKING = "checking", "Checking"
        FAULTY = "faulty", "Cannot be applied"
        READY = "ready", "Ready to apply"
        HELD = "held", "Held for a person"
        APPLYING = "applying", "Applying"
        APPLIED = "applied", "Applied"
        UNCHANGED = "unchanged", "Nothing to change"
        DISCARDED = "discarded", "Discarded"
        FAILED = "failed", "Failed"

    WORKING = (Status.FETCHING, Status.CHECKING, Status.APPLYING)
    WAITING = (Status.FAULTY, Status.READY, Status.HELD)
    ACCEPTED = (Status.APPLIED, Status.UNCHANGED)

    register = models.CharField(max_length=20)
    origin = models.CharField(max_length=10, choices=Origin)
    status = models.CharField(max_length=10, choices=Status, default=Status.CHECKING, db_index=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=200, blank=True)
    content = models.BinaryField(default=b"")
    choices = models.JSONField(
        default=dict, help_text="The sheet, the mapping and the answers that a person gave."
    )
    keep_missing = models.BooleanField(default=False)
    report = models.JSONField(default=dict)
    reasons = models.JSONField(default=list, help_text="Why it is held, or has failed.")
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="imports")

    def __str__(self) -> str:
        return self.name or f"{self.get_origin_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.register, self.pk])

    @property
    def is_working(self) -> bool:
        return self.status in self.WORKING

    @property
    def is_waiting(self) -> bool:
        return self.status in self.WAITING


class Layout(models.Model):
    """The choices made for a file with these headings, to use again for the next."""

    register = models.CharField(max_length=20)
    headings = models.CharField(max_length=64)
    choices = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_layout", fields=["register", "headings"])]

    def __str__(self) -> str:
        return self.headings
