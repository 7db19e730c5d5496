"""Reports of interference, and NBC's actions on them."""

import pgtrigger
from django.db import models
from django.urls import reverse
from django.utils import timezone

from portal.accounts.models import User


class InterferenceReport(models.Model):
    """Bad reception at a place (12(c)(v))."""

    received_at = models.DateTimeField(default=timezone.now)
    latitude = models.FloatField()
    longitude = models.FloatField()
    place = models.CharField(max_length=300, help_text="As it was typed.")
    channel = models.PositiveSmallIntegerField(null=True)
    began_on = models.DateField(null=True)
    description = models.TextField()
    name = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=254, blank=True)
    is_open = models.BooleanField(default=True, db_index=True)

    def __str__(self) -> str:
        return f"INT-{self.pk:06}"

    def get_absolute_url(self) -> str:
        return reverse("interference_report", args=[self.pk])


class InterferenceAction(models.Model):
    report = models.ForeignKey(InterferenceReport, models.PROTECT, related_name="actions")
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    closes = models.BooleanField()

    class Meta:
        ordering = ["pk"]
        triggers = [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.text
