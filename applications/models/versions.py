"""The stored versions of a request's particulars, and their devices."""

from dataclasses import asdict
from functools import cached_property

from django.contrib.gis.db import models
from django.contrib.gis.geos import Point
from django.db.models import Q
from django.utils import timezone

from applications import particulars as plain
from applications.models.application import Application
from applications.models.history import append_only
from portal.accounts.models import User


class Version(models.Model):
    """The request's particulars at one time. A change makes a new version."""

    class Origin(models.TextChoices):
        SUBMITTED = "submitted", "As submitted"
        CORRECTED = "corrected", "Reading corrected by NBC"
        ANSWER = "answer", "Applicant's answer"
        RESTORED = "restored", "Earlier version restored"

    application = models.ForeignKey(Application, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    origin = models.CharField(max_length=10, choices=Origin)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    name = models.CharField(max_length=200, blank=True)
    address = models.CharField(max_length=500, blank=True)
    email = models.CharField(max_length=254, blank=True)
    phone = models.CharField(max_length=30, blank=True)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(name="version_number", fields=["application", "number"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Version {self.number}"

    @cached_property
    def particulars(self) -> plain.Particulars:
        return plain.Particulars(
            plain.Applicant(**{name: getattr(self, name) or None for name in plain.APPLICANT_FIELDS}),
            tuple(device.values for device in self.devices.all()),
            tuple(plain.Problem(**problem) for problem in self.problems),
        )


class Device(models.Model):
    version = models.ForeignKey(Version, models.PROTECT, related_name="devices", db_index=False)
    number = models.PositiveIntegerField()
    brand = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    location = models.PointField(null=True)  # WGS-84, once both halves are known
    state = models.CharField(max_length=40, blank=True)
    channels = models.PositiveSmallIntegerField(null=True)
    eirp_dbm = models.FloatField(null=True)
    device_type = models.CharField(max_length=10, blank=True)
    height_m = models.FloatField(null=True)
    gain_dbi = models.FloatField(null=True)
    ncc_id = models.CharField(max_length=60, blank=True)

    TEXT_FIELDS = ("brand", "model", "state", "device_type", "ncc_id")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(name="device_number", fields=["version", "number"]),
            models.CheckConstraint(
                name="device_on_earth", condition=Q(latitude__range=(-90, 90), longitude__range=(-180, 180))
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Device {self.number}"

    @classmethod
    def of(cls, version: Version, number: int, device: plain.Device) -> "Device":
        values = asdict(device) | {name: getattr(device, name) or "" for name in cls.TEXT_FIELDS}
        location = Point(device.longitude, device.latitude) if device.is_placed else None
        return cls(version=version, number=number, location=location, **values)

    @property
    def values(self) -> plain.Device:
        stored = {name: getattr(self, name) for name in plain.DEVICE_FIELDS}
        return plain.Device(**{name: None if value == "" else value for name, value in stored.items()})
