"""Registered devices, with their contacts, credentials, history and calls, and directions to delete."""

from datetime import datetime, timedelta

from dateutil.relativedelta import relativedelta
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import BrinIndex
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal.accounts.models import Organisation, User
from registry.registers.models import Version, stamping
from registry.spectrum.limits import CHANNELS

SILENCE = relativedelta(months=3)  # 9(E)(i), counted in calendar months (reading 21)


class Credential(models.Model):
    """What an organisation's radios show to be served. Only a digest is kept."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="credentials")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        triggers = [stamping("'credentials'")]

    def __str__(self) -> str:
        return self.name


class Contact(models.Model):
    """The person responsible for a device's operation (9(E)(ii)(g) to (j))."""

    class Means(models.TextChoices):
        EMAIL = "email", "E-mail address"
        ADDRESS = "address", "Address"
        PHONE = "phone", "Telephone"

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    address = models.CharField(max_length=500)
    email = models.CharField(max_length=254)
    phone = models.CharField(max_length=40)
    asked_at = models.DateTimeField(null=True, help_text="When the link was last sent.")
    authenticated_at = models.DateTimeField(null=True)
    authenticated_means = models.CharField(max_length=10, choices=Means, blank=True)
    authenticated_note = models.CharField(max_length=800, blank=True)

    def __str__(self) -> str:
        return self.name


class Flag(models.TextChoices):
    TWO_PLACES = "two_places", "One serial number in two places"
    CLAIMED = "claimed", "Claimed by another organisation"
    AT_SEA = "at_sea", "At sea"
    OUTSIDE_ANSWER = "outside_answer", "Reported use outside its answer"


class RadioQuerySet(models.QuerySet["Radio"]):
    def registered(self) -> "RadioQuerySet":
        return self.filter(removed_at=None)

    def visible_to(self, user: User) -> "RadioQuerySet":
        return (
            self.filter(organisation=user.organisation_id) if user.is_operator else self.filter(is_test=False)
        )


class Radio(models.Model):
    """A registered device: a fixed one (9(E)) or a master IoT one (9(F))."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="radios")
    ncc_id = models.CharField(max_length=60)
    approval_key = models.CharField(max_length=500)
    manufacturer = models.CharField(max_length=200)
    model = models.CharField(max_length=100)
    serial = models.CharField(max_length=64)
    serial_key = models.CharField(max_length=500, db_index=True)
    device_type = models.CharField(max_length=10, choices=[("fixed", "Fixed"), ("iot", "IoT")])
    emission_class = models.PositiveSmallIntegerField()
    latitude = models.FloatField()
    longitude = models.FloatField()
    height_m = models.FloatField()
    gain_dbi = models.FloatField(null=True)
    owner = models.CharField(max_length=200, blank=True)
    contact = models.ForeignKey(Contact, models.PROTECT, null=True, related_name="radios")
    next_contact = models.ForeignKey(
        Contact, models.PROTECT, null=True, related_name="+", help_text="Takes over once it is authenticated."
    )
    is_test = models.BooleanField(default=False, help_text="An examination registered it.")
    flags = ArrayField(models.CharField(max_length=20, choices=Flag), default=list)

    heard_at = models.DateTimeField(help_text="Its last answer, or its registration if that is later.")
    warned_at = models.DateTimeField(null=True)
    removed_at = models.DateTimeField(null=True)

    answered_at = models.DateTimeField(null=True)
    answer = models.JSONField(null=True, help_text="The last one, as a `Permit`.")
    refusal = models.TextField(blank=True, help_text="Why its last request got no channel.")
    in_use = models.JSONField(null=True, help_text="The EIRP that it last reported on each channel.")

    objects = RadioQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="registered_once",
                fields=["approval_key", "serial_key", "is_test"],
                condition=Q(removed_at=None),
            ),
            models.CheckConstraint(
                name="fixed_has_a_contact", condition=Q(device_type="iot") | Q(contact__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return f"DEV-{self.pk:06}"

    def get_absolute_url(self) -> str:
        return reverse("radio", args=[self.pk])

    @property
    def is_iot(self) -> bool:
        return self.device_type == "iot"

    @property
    def place(self) -> tuple[float, float]:
        return self.latitude, self.longitude

    @property
    def last_place(self) -> tuple[float, float]:
        """Where an IoT device last asked from, since it may move freely (8(D)(i)(f)); else `place`."""
        asked = self.is_iot and self.answer and self.answer["question"]
        return (asked["latitude"], asked["longitude"]) if asked else self.place

    @property
    def lapses_at(self) -> datetime:
        return timezone.localtime(self.heard_at) + SILENCE

    @property
    def has_lapsed(self) -> bool:
        """Whether a fixed device has been silent for three months, even if it has not been removed yet."""
        return (
            not self.is_iot
            and timezone.now() - self.heard_at > timedelta(80)
            and self.lapses_at <= timezone.now()
        )

    @property
    def awaits_contact(self) -> bool:
        return not (self.is_iot or self.is_test or (self.contact and self.contact.authenticated_at))

    @property
    def standing(self) -> str:
        if self.removed_at or self.has_lapsed:
            return "removed" if self.removed_at else "lapsed"
        return "unconfirmed" if self.awaits_contact else "refused" if self.refusal else "registered"

    @property
    def channels_in_use(self) -> list[int]:
        return sorted(map(int, self.in_use or ()))

    @property
    def limits_dbm(self) -> dict[int, float]:
        allowed = zip(CHANNELS, self.answer["limits_dbm"] if self.answer else (), strict=False)
        return {channel: dbm for channel, dbm in allowed if dbm is not None}

    @property
    def flag_labels(self) -> list[str]:
        return [Flag(each).label for each in self.flags]


class RadioEvent(models.Model):
    """A device's history. It outlives the registration, and only the NCC's direction erases it."""

    radio = models.ForeignKey(Radio, models.CASCADE, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=300)
    text = models.TextField()
    particulars = models.JSONField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text


class Exchange(models.Model):
    """One call by a radio, with what it was told and the versions behind that."""

    KEPT_FOR = timedelta(days=366)

    at = models.DateTimeField()
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    radio = models.ForeignKey(Radio, models.CASCADE, null=True, related_name="exchanges")
    serial = models.CharField(
        max_length=64, help_text="Of the device that it was for, which may be a client."
    )
    method = models.CharField(max_length=30)
    code = models.SmallIntegerField(help_text="The PAWS error, or 0.")
    message = models.TextField(blank=True)
    detail = models.JSONField(null=True)
    versions = models.JSONField()

    class Meta:
        indexes = [
            BrinIndex(name="exchange_time", fields=["at"]),
            models.Index(name="exchange_strangers", fields=["organisation", "-at"], condition=Q(radio=None)),
        ]

    def __str__(self) -> str:
        return f"{self.method} at {self.at}"


class Direction(models.Model):
    """The NCC's direction to delete a device (9(H)(ii)). It keeps no serial number, only a digest."""

    number = models.PositiveIntegerField(unique=True)
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ncc_id = models.CharField(max_length=60)
    serial_digest = models.CharField(max_length=64)
    reason = models.TextField()
    erased = models.PositiveIntegerField(help_text="How many registrations this database held.")

    def __str__(self) -> str:
        return f"Direction {self.number}"


class PendingCheck(models.Model):
    """A change of stations or sites whose effect on live devices has still to be worked out."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.version)
