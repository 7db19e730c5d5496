"""Database administrators, their licences, examinations and duties, and this database's copy of the feed."""

from typing import Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal import letters, links
from portal.accounts.models import User
from registry.registers.models import stamping

APPEND_ONLY = pgtrigger.Update | pgtrigger.Delete


class Function(models.TextChoices):
    REPOSITORY = "repository", "Data repository"
    REGISTRATION = "registration", "Registration of devices"
    QUERIES = "queries", "Answering queries"


class Status(models.TextChoices):
    APPLIED = "applied", "New application"
    QUESTIONED = "questioned", "Answer awaited"
    REFUSED = "refused", "Refused"
    DESIGNATED = "designated", "Designated"
    SUSPENDED = "suspended", "Suspended"
    REVOKED = "revoked", "Revoked"
    EXPIRED = "expired", "Expired"


class AdministratorQuerySet(models.QuerySet["Administrator"]):
    def designated(self) -> Self:
        """Those designated and within their term today, even if an expiry has not been recorded yet."""
        return self.filter(status=Status.DESIGNATED, term_until__gte=timezone.localdate())

    def certified(self) -> Self:
        handed_over = Q(handover_on__lte=timezone.localdate())
        return self.designated().exclude(certified_at=None).exclude(handed_over).order_by("name")

    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_regulator else self.filter(members=user)


class Administrator(models.Model):
    """An entity that runs a TVWS database, or has asked to (3(D), 10)."""

    name = models.CharField(max_length=200)
    address = models.CharField(max_length=500)
    phone = models.CharField(max_length=40)
    members = models.ManyToManyField(User, related_name="administrators")
    invited = ArrayField(models.CharField(max_length=254), default=list, help_text="Members to be.")
    is_built_in = models.BooleanField(default=False, help_text="This portal's own database (reading 23).")
    functions = ArrayField(models.CharField(max_length=20, choices=Function))
    is_coordinator = models.BooleanField(default=False)
    status = models.CharField(max_length=20, choices=Status, default=Status.APPLIED)
    term_until = models.DateField(null=True)
    wants_renewal = models.BooleanField(default=False)
    may_pull = models.BooleanField(default=False, help_text="The feed is open to it before its designation.")

    proposed_url = models.URLField(max_length=500, blank=True)
    approved_url = models.URLField(max_length=500, blank=True)
    credential = models.CharField(max_length=300, blank=True, help_text="What the examination shows to it.")
    public_key = models.CharField(max_length=64, blank=True)
    certified_at = models.DateTimeField(null=True)

    held_version = models.CharField(max_length=100, blank=True)
    nbc_current_at = models.DateTimeField(
        null=True, help_text="When NBC's data that it holds was last current."
    )
    ncc_current_at = models.DateTimeField(null=True)
    exchanged_at = models.DateTimeField(null=True, help_text="When it last had every peer's sites.")

    successor = models.ForeignKey("self", models.PROTECT, null=True, related_name="predecessors")
    handover_on = models.DateField(null=True)

    objects = AdministratorQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_coordinator", fields=["is_coordinator"], condition=Q(is_coordinator=True)
            ),
            models.UniqueConstraint(
                name="one_built_in", fields=["is_built_in"], condition=Q(is_built_in=True)
            ),
        ]
        triggers = [stamping("'service'")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("administrator", args=[self.pk])

    @property
    def standing(self) -> Status:
        has_run_out = self.term_until and self.term_until < timezone.localdate()
        return (
            Status.EXPIRED
            if has_run_out and self.status in (Status.DESIGNATED, Status.SUSPENDED)
            else Status(self.status)
        )

    @property
    def is_designated(self) -> bool:
        return self.standing == Status.DESIGNATED

    @property
    def has_handed_over(self) -> bool:
        return bool(self.handover_on and self.handover_on <= timezone.localdate())

    @property
    def is_certified(self) -> bool:
        return self.is_designated and self.certified_at is not None and not self.has_handed_over

    @property
    def has_the_feed(self) -> bool:
        return self.is_designated or (self.may_pull and self.status in (Status.APPLIED, Status.QUESTIONED))

    @property
    def last_examination(self) -> "Examination | None":
        return self.examinations.exclude(passed=None).first()

    @property
    def function_labels(self) -> list[str]:
        return [Function(each).label for each in self.functions]

    @property
    def answers_queries(self) -> bool:
        return Function.QUERIES in self.functions

    @property
    def stage(self) -> str:
        if self.has_handed_over:
            return "handed over"
        return "certified" if self.is_certified else self.standing.label.lower()

    def is_run_by(self, user: User) -> bool:
        return user.is_nbc if self.is_built_in else self.members.filter(pk=user.pk).exists()


class Step(models.Model):
    """One entry in an administrator's history, with any document that came or went with it."""

    administrator = models.ForeignKey(Administrator, models.PROTECT, related_name="steps")
    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=300)
    summary = models.CharField(max_length=600)
    text = models.TextField(blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    file = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-pk"]
        triggers = [pgtrigger.Protect(name="append_only", operation=APPEND_ONLY)]

    def __str__(self) -> str:
        return self.summary


class Designation(models.Model):
    """The licence for one term. Its PDF is kept with the step that issued it."""

    administrator = models.ForeignKey(Administrator, models.PROTECT, related_name="designations")
    token = models.CharField(max_length=24, unique=True, default=letters.new_token)
    issued_at = models.DateTimeField(default=timezone.now)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    term_until = models.DateField()
    functions = ArrayField(models.CharField(max_length=20, choices=Function))
    conditions = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = [pgtrigger.Protect(name="append_only", operation=APPEND_ONLY)]

    def __str__(self) -> str:
        return f"DBA-{self.pk:04}"

    @property
    def verify_url(self) -> str:
        return links.absolute("verify_designation", self.token)

    @property
    def function_labels(self) -> list[str]:
        return [Function(each).label for each in self.functions]

    @property
    def is_valid(self) -> bool:
        return self.administrator.is_designated and self == self.administrator.designations.last()


class Examination(models.Model):
    """One run of NBC's questions against a database (3(E))."""

    administrator = models.ForeignKey(Administrator, models.PROTECT, related_name="examinations")
    url = models.URLField(max_length=500)
    seed = models.PositiveIntegerField()
    asked_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    passed = models.BooleanField(null=True)
    report = models.JSONField(default=dict)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                name="one_at_a_time", fields=["administrator"], condition=Q(finished_at=None)
            )
        ]

    def __str__(self) -> str:
        return f"Examination {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("examination", args=[self.administrator_id, self.pk])


class Duty(models.Model):
    """Something that an administrator must do by a date."""

    class Kind(models.TextChoices):
        CLAIM = "claim", "Claim of inaccuracy"  # 10(c)(vii)
        INFORMATION = "information", "Request for information"  # 9(H)(i)
        DELETION = "deletion", "Direction to delete"  # 9(H)(ii)
        HANDOVER = "handover", "Handover"  # 10(c)(x)

    class Outcome(models.TextChoices):
        VERIFIED = "verified", "Verified as correct"
        CORRECTED = "corrected", "Corrected"
        REMOVED = "removed", "Removed"
        DONE = "done", "Done"

    administrator = models.ForeignKey(Administrator, models.PROTECT, related_name="duties")
    kind = models.CharField(max_length=20, choices=Kind)
    token = models.CharField(max_length=24, unique=True, default=letters.new_token)
    raised_at = models.DateTimeField(default=timezone.now)
    raised_by = models.CharField(max_length=300, blank=True)
    reply_to = models.CharField(max_length=254, blank=True)
    text = models.TextField()
    direction_number = models.PositiveIntegerField(null=True)
    due_on = models.DateField()
    closed_at = models.DateTimeField(null=True)
    outcome = models.CharField(max_length=20, choices=Outcome, blank=True)
    response = models.TextField(blank=True)
    step = models.ForeignKey(Step, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("duty", args=[self.administrator_id, self.pk])

    @property
    def public_url(self) -> str:
        return links.absolute("claim", self.token)

    @property
    def is_late(self) -> bool:
        return not self.closed_at and self.due_on < timezone.localdate()


class Mirror(models.Model):
    """What this database last had from NBC's feed, if it is an administrator's own, and from its peers."""

    version = models.CharField(max_length=100, blank=True)
    header = models.JSONField(default=dict)
    pulled_at = models.DateTimeField(null=True)
    exchanged_at = models.DateTimeField(null=True)
    own_version = models.CharField(
        max_length=100,
        blank=True,
        help_text="This database's own, just after. If it moves, all is pulled again.",
    )

    class Meta:
        triggers = [stamping("'service'")]

    def __str__(self) -> str:
        return self.version

    @classmethod
    def current(cls) -> Self:
        return cls.objects.first() or cls(pk=1)


class Takeover(models.Model):
    """An archive that this database has taken in from its predecessor (10(c)(x))."""

    digest = models.CharField(max_length=64, unique=True)
    at = models.DateTimeField(default=timezone.now)
    header = models.JSONField(help_text="Whose it was, with the addresses that their radios used.")
    counts = models.JSONField()

    def __str__(self) -> str:
        return self.header["from"]["name"]


class SigningKey(models.Model):
    """This database's Ed25519 key. It is stored here so that every machine, and every backup, has it."""

    private = models.BinaryField()

    def __str__(self) -> str:
        return "Signing key"
