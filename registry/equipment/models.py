"""Type approvals, their certificates, and the NCC's blocks on equipment."""

import pghistory
import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal import letters, links
from portal.accounts.models import User
from registry.registers.status import Authorisation


class Approval(Authorisation):
    """An NCC type approval (3(F), 9(B)(iii)). It may cover several models (reading 19)."""

    IN_FORCE = "approved"

    ncc_id = models.CharField(max_length=60)
    manufacturer = models.CharField(max_length=200)
    models_covered = ArrayField(models.CharField(max_length=100))
    model_keys = ArrayField(models.TextField())
    device_type = models.CharField(max_length=10, blank=True)
    role = models.CharField(max_length=10, blank=True)
    emission_class = models.PositiveSmallIntegerField(null=True)
    conducted_power_dbm = models.FloatField(null=True)
    conducted_density_dbm = models.FloatField(null=True)
    antenna_gain_dbi = models.FloatField(null=True)

    measured_power_dbm = models.FloatField(null=True)
    measured_density_dbm = models.FloatField(null=True)
    leakage_1_dbm = models.FloatField(null=True)
    leakage_2_dbm = models.FloatField(null=True)
    leakage_3_dbm = models.FloatField(null=True)

    declares_power_control = models.BooleanField(null=True)
    declares_external_antenna = models.BooleanField(null=True)
    declares_geolocation = models.BooleanField(null=True)
    declares_database_access = models.BooleanField(null=True)
    declares_identification = models.BooleanField(null=True)
    declares_security = models.BooleanField(null=True)
    declares_display = models.BooleanField(null=True)
    declares_label = models.BooleanField(null=True)
    declares_instructions = models.BooleanField(null=True)
    declares_exposure = models.BooleanField(null=True)

    class Meta(Authorisation.Meta):
        indexes = [*Authorisation.Meta.indexes, GinIndex(name="approval_models", fields=["model_keys"])]

    def __str__(self) -> str:
        return self.ncc_id

    def get_absolute_url(self) -> str:
        return reverse("entry", args=["approvals", self.pk])

    @property
    def blocks(self) -> "models.QuerySet[Block]":
        return Block.objects.filter(approval_key=self.key)


@pghistory.track()
class Block(models.Model):
    """NCC's direction that a model, or one unit of it, is given no channel (9(J))."""

    approval_key = models.CharField(max_length=500, db_index=True)
    model = models.CharField(max_length=100, blank=True, help_text="Empty means every model of the approval.")
    serial = models.CharField(max_length=100, blank=True, help_text="Empty means every unit.")
    reason = models.TextField()
    placed_in = models.PositiveIntegerField(default=0, help_text="The version of the list of blocks.")
    lifted_in = models.PositiveIntegerField(null=True)
    placed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    placed_at = models.DateTimeField(default=timezone.now)
    lifted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    lifted_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                name="blocked_once", fields=["approval_key", "model", "serial"], condition=Q(lifted_at=None)
            )
        ]

    def __str__(self) -> str:
        units = f"the unit with serial number {self.serial}" if self.serial else "every unit"
        return f"{units} of {self.model or 'every model'}"

    @property
    def approval(self) -> Approval:
        return Approval.objects.filter(key=self.approval_key).latest("added_in")


class Certificate(models.Model):
    """The PDF for one version of an approval, kept exactly as issued."""

    approval = models.OneToOneField(Approval, models.PROTECT)
    token = models.CharField(max_length=24, unique=True, default=letters.new_token)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)
    pdf = models.BinaryField()

    class Meta:
        triggers = [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"Certificate for {self.approval}"

    @property
    def verify_url(self) -> str:
        return links.absolute("verify_certificate", self.token)
