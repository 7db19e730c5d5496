"""Grants, their channels and calculations, advance notices and breaches."""

from typing import Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from applications.models.application import Application
from applications.models.history import append_only
from applications.models.versions import Device
from applications.workflow import Status
from portal import links
from portal.accounts.models import User
from portal.letters import new_token
from registry.spectrum import limits


class Grant(models.Model):
    """NBC's decision that channels are available to a case's devices (11(C)(i))."""

    application = models.OneToOneField(Application, models.PROTECT)
    token = models.CharField(max_length=24, unique=True, default=new_token)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    valid_from = models.DateField()
    conditions = ArrayField(models.TextField())
    remarks = models.TextField(blank=True)
    versions = models.JSONField(default=dict, help_text="Of everything that its calculation rests on.")
    override_reason = models.TextField(blank=True, help_text="Why it goes beyond the calculation.")

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Grant {self.application}"

    def get_absolute_url(self) -> str:
        return reverse("grant", args=[self.application.reference])

    @property
    def verify_url(self) -> str:
        return links.absolute("verify", self.token)


class Calculation(models.Model):
    """What was calculated for one device, when its grant was made."""

    grant = models.ForeignKey(Grant, models.PROTECT, related_name="calculations")
    device = models.OneToOneField(Device, models.PROTECT)
    question = models.JSONField()
    limits_dbm = ArrayField(models.FloatField(null=True), null=True, help_text="Null if it had no answer.")

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Calculation for {self.device}"


class AdvanceNoticeQuerySet(models.QuerySet["AdvanceNotice"]):
    def by_hand(self) -> Self:
        """Notices that staff gave directly, as opposed to those caused by a change of stations or sites.

        These cover whole States and also apply to later grants. For the others, the calculation sees to that.
        """
        return self.filter(version=None).order_by("effective_on")


class AdvanceNotice(models.Model):
    """A warning to holders that channels will pass to a primary or secondary service (11(C)(iii))."""

    channels = ArrayField(models.PositiveSmallIntegerField())
    states = ArrayField(models.CharField(max_length=40), help_text="Empty means the whole country.")
    effective_on = models.DateField(help_text="The first day on which the channels may not be used.")
    description = models.TextField()
    short_notice_reason = models.TextField(blank=True)
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)
    version = models.ForeignKey(
        "registry.Version",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The change that caused it.",
    )

    objects = AdvanceNoticeQuerySet.as_manager()

    class Meta:
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Advance notice {self.pk}"


class AllocationQuerySet(models.QuerySet["Allocation"]):
    def running(self) -> Self:
        return self.filter(grant__application__status=Status.GRANTED, ends_on__gte=timezone.localdate())


class Allocation(models.Model):
    """One channel for one device."""

    grant = models.ForeignKey(Grant, models.PROTECT, related_name="allocations")
    device = models.ForeignKey(Device, models.PROTECT, related_name="allocations", db_index=False)
    channel = models.PositiveSmallIntegerField()
    eirp_dbm = models.FloatField()
    granted_until = models.DateField()
    ends_on = models.DateField(help_text="The last day of use: an advance notice may bring it forward.")
    cut_by = models.ForeignKey(AdvanceNotice, models.PROTECT, null=True, related_name="allocations")

    objects = AllocationQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(name="channel_once_for_a_device", fields=["device", "channel"]),
            models.CheckConstraint(
                name="channel_in_section_2",
                condition=Q(channel__range=(limits.CHANNELS[0], limits.CHANNELS[-1])),
            ),
            models.CheckConstraint(
                name="eirp_in_section_6", condition=Q(eirp_dbm__lte=limits.RURAL_EIRP_DBM)
            ),
            models.CheckConstraint(name="never_extended", condition=Q(ends_on__lte=F("granted_until"))),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="as_granted", exclude=["ends_on", "cut_by"]),
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
        ]

    def __str__(self) -> str:
        return f"Channel {self.channel}"


class Breach(models.Model):
    """Use of a channel whose availability is not valid (11(C)(v))."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="breaches")
    observed_on = models.DateField()
    channels = ArrayField(models.PositiveSmallIntegerField())
    place = models.CharField(max_length=300)
    description = models.TextField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["observed_on", "pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"Breach on {self.observed_on}"
