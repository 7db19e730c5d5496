"""Heartbeats of the background jobs and the sources of mail, and the outages between them."""

from datetime import datetime, timedelta

from django.db import models, transaction
from django.utils import timezone

from portal.text import one_line


class Heartbeat(models.Model):
    """When a background job, the site or a source of incoming mail last worked."""

    SILENCE = timedelta(minutes=10)

    name = models.CharField(max_length=40, primary_key=True)
    at = models.DateTimeField(null=True)
    error = models.TextField(blank=True, help_text="Why it has not worked since.")
    failed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    @transaction.atomic
    def beat(cls, name: str, at: datetime | None = None, *, after_break: bool = False) -> None:
        """Record a sign of life, and the outage that it ends, if any."""
        at = at or timezone.now()
        heartbeat, _ = cls.objects.select_for_update().get_or_create(name=name)
        if heartbeat.at and (after_break or at - heartbeat.at > cls.SILENCE):
            Outage.objects.create(name=name, started_at=heartbeat.at, ended_at=at)
        heartbeat.at = max(at, heartbeat.at or at)
        heartbeat.error = ""
        heartbeat.save()

    @classmethod
    def fail(cls, name: str, error: str) -> None:
        cls.objects.update_or_create(
            name=name, defaults={"error": one_line(error)[:500], "failed_at": timezone.now()}
        )

    @property
    def is_working(self) -> bool:
        return not self.error and self.at is not None and timezone.now() - self.at <= self.SILENCE


class Outage(models.Model):
    """A gap between two heartbeats."""

    name = models.CharField(max_length=40)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"{self.name} from {self.started_at} to {self.ended_at}"
