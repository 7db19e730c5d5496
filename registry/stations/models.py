"""The stored entries of two registers: TV stations and protected sites."""

from datetime import date

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone

from registry.registers.models import Entry
from registry.spectrum.limits import CHANNELS


def _today(first: date | None, last: date | None, before: str, during: str, after: str) -> str:
    today = timezone.localdate()
    return before if (first or today) > today else after if (last or today) < today else during


class Station(Entry):
    """One TV transmitter on one channel (9(G)(i)). What its source left out stays empty."""

    call_sign = models.CharField(max_length=60, blank=True)
    site_id = models.CharField(max_length=60, blank=True)
    site_name = models.CharField(max_length=200, blank=True)
    service = models.CharField(max_length=200, blank=True)
    country = models.CharField(max_length=60, blank=True)
    technology = models.CharField(max_length=10, blank=True)
    channel = models.PositiveSmallIntegerField()
    latitude = models.FloatField()
    longitude = models.FloatField()
    erp_kw = models.FloatField()
    haat_m = models.FloatField(null=True)
    antenna_height_m = models.FloatField(null=True)
    antenna_amsl_m = models.FloatField(null=True)
    site_height_m = models.FloatField(null=True)
    polarisation = models.CharField(max_length=1, blank=True)
    pattern_db = ArrayField(models.FloatField())
    electrical_tilt_deg = models.FloatField(null=True)
    mechanical_tilt_deg = models.FloatField(null=True)
    tilt_azimuth_deg = models.FloatField(null=True)
    protected_dbuv_m = models.FloatField(null=True)
    on_air_from = models.DateField(null=True)
    on_air_until = models.DateField(null=True)

    def __str__(self) -> str:
        return f"{self.site_name or self.call_sign or self.site_id or 'Unnamed'}, channel {self.channel}"

    def get_absolute_url(self) -> str:
        return reverse("entry", args=["stations", self.pk])

    @property
    def is_out_of_band(self) -> bool:
        return self.channel not in CHANNELS

    @property
    def standing(self) -> str:
        if self.is_out_of_band:
            return "out of band"
        return _today(self.on_air_from, self.on_air_until, "not yet on air", "on air", "off air")


class Site(Entry):
    """A protected place that is not a broadcaster (9(A)(vi)): a point with a radius, or an area."""

    name = models.CharField(max_length=200)
    purpose = models.CharField(max_length=200, blank=True)
    channels = ArrayField(models.PositiveSmallIntegerField())
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    radius_km = models.FloatField(null=True)
    area = models.TextField(blank=True)
    protected_from = models.DateField(null=True)
    protected_until = models.DateField(null=True)
    origin = models.CharField(max_length=20, blank=True, help_text="The database that it is copied from.")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("entry", args=["sites", self.pk])

    @property
    def standing(self) -> str:
        return _today(self.protected_from, self.protected_until, "not yet protected", "protected", "ended")
