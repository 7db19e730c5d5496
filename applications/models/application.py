"""A case (`Application`), its lookups, and NBC's request for clarification on it."""

from datetime import date, datetime

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from applications import workflow
from applications.business_days import day_of
from applications.particulars import Particulars
from applications.workflow import OPEN, Status
from portal.accounts.models import Organisation, User
from portal.mail.models import Outgoing
from portal.searching import key_of, words_of

IN_QUEUE = Q(status__in=[status.value for status in OPEN]) | ~Q(alerts=[])


class Source(models.TextChoices):
    WEB = "web", "Web form"
    EMAIL = "email", "E-mail"
    API = "api", "API"
    PAPER = "paper", "Paper"


class Purpose(models.TextChoices):
    NEW = "new", "New request"
    RENEWAL = "renewal", "Renewal"
    CHANGE = "change", "Change"


class Alert(models.TextChoices):
    """Why a case, open or closed, needs someone to look at it."""

    UNDELIVERED = "undelivered", "Notice not delivered"
    MAIL = "mail", "New mail"
    REOPEN = "reopen", "May have closed too early"


class ApplicationQuerySet(models.QuerySet["Application"]):
    def visible_to(self, user: User) -> "ApplicationQuerySet":
        if user.is_nbc:
            return self.all()
        return self.filter(organisations=user.organisation_id) if user.is_operator else self.none()

    def in_queue(self) -> "ApplicationQuerySet":
        return self.filter(IN_QUEUE)

    def search(self, words: str) -> "ApplicationQuerySet":
        """Cases that contain every word. `search_text` has each both as written and normalised by `fold`."""
        found = self.all()
        for word in words_of(words):
            found = found.filter(
                Q(search_text__contains=word.casefold()) | Q(search_text__contains=key_of(word))
            )
        return found

    def known_to(self, address: str) -> "ApplicationQuerySet":
        """Cases on which this address is the sender, the contact, or a member of an owning organisation."""
        if not address:
            return self.none()
        member = (
            User.objects.verified().filter(email=address, is_active=True, organisation__isnull=False).first()
        )
        own = self.model.objects.filter(Q(sender=address) | Q(contact=address)).values("pk")
        if member:
            return self.filter(pk__in=own.union(self.model.objects.visible_to(member).values("pk")))
        return self.filter(pk__in=own)


class Application(models.Model):
    """A request for channels, from its arrival to the end of its grant."""

    reference = models.CharField(max_length=24, unique=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.RECEIVED)
    source = models.CharField(max_length=10, choices=Source)
    purpose = models.CharField(max_length=10, choices=Purpose, default=Purpose.NEW)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="successors")
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(db_index=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    sender = models.CharField(max_length=320, blank=True, db_index=True)
    organisations = models.ManyToManyField(Organisation, related_name="applications")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    alerts = ArrayField(models.CharField(max_length=20, choices=Alert), default=list)
    idempotency_key = models.CharField(max_length=200, blank=True)

    # The clock that runs now, or that closed the case.
    clock_started_at = models.DateTimeField(null=True)
    clock_days = models.PositiveSmallIntegerField(null=True)
    due_on = models.DateField(null=True)
    remind_on = models.DateField(null=True)

    # The current version, and copies of what lists show and search.
    version = models.OneToOneField("Version", models.PROTECT, null=True, related_name="current_of")
    applicant_name = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=254, blank=True, db_index=True)
    states = ArrayField(models.CharField(max_length=40), default=list)
    device_count = models.PositiveIntegerField(default=0)
    search_text = models.TextField(blank=True)

    objects = ApplicationQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(name="application_status_known", condition=Q(status__in=Status.values)),
            models.CheckConstraint(
                name="nbc_always_has_a_deadline", condition=~Q(status=Status.RECEIVED, due_on=None)
            ),
            models.CheckConstraint(
                name="renewal_or_change_names_its_grant",
                condition=Q(purpose=Purpose.NEW) ^ Q(replaces__isnull=False),
            ),
            models.UniqueConstraint(
                name="submitted_once",
                fields=["submitted_by", "idempotency_key"],
                condition=~Q(idempotency_key=""),
            ),
        ]
        indexes = [
            models.Index(name="application_queue", fields=["due_on", "id"], condition=IN_QUEUE),
            models.Index(name="application_status_due", fields=["status", "due_on", "id"]),
            models.Index(name="application_alerts", fields=["due_on", "id"], condition=~Q(alerts=[])),
            models.Index(
                name="application_reminders", fields=["remind_on"], condition=Q(remind_on__isnull=False)
            ),
            GinIndex(name="application_search", fields=["search_text"], opclasses=["gin_trgm_ops"]),
        ]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.reference])

    @property
    def particulars(self) -> Particulars:
        return self.version.particulars if self.version else Particulars()

    @property
    def addresses(self) -> list[str]:
        """Where notices go: to whoever sent the request, and to the contact that they gave (11(B)(i))."""
        return list(dict.fromkeys(filter(None, [self.sender, self.contact])))

    def is_overdue(self, at: datetime | None = None) -> bool:
        return self.due_on is not None and day_of(at or timezone.now()) > self.due_on

    @property
    def standing(self) -> Status:
        """The status as of now, which `status` may lag until the next sweep.

        Once `due_on` has passed, a request that NBC did not respond to is deemed rejected, and a grant is
        expired.
        """
        if self.status in (Status.RECEIVED, Status.GRANTED) and self.is_overdue():
            return Status.DEEMED_REJECTED if self.status == Status.RECEIVED else Status.EXPIRED
        return Status(self.status)

    @property
    def public_label(self) -> str:
        return workflow.PUBLIC_LABELS.get(self.standing, self.standing.label)

    @property
    def is_open(self) -> bool:
        return self.standing in OPEN

    @property
    def running_until(self) -> date | None:
        return self.due_on if self.standing in workflow.LIVE else None

    @property
    def alert_labels(self) -> list[str]:
        return [Alert(each).label for each in self.alerts]


class Clarification(models.Model):
    """NBC's request for corrections (11(B)). A case has at most one, and it counts as NBC's response."""

    application = models.OneToOneField(Application, models.PROTECT)
    points = ArrayField(models.TextField())
    notice = models.ForeignKey(Outgoing, models.PROTECT, null=True, related_name="+")
    promised_on = models.DateField(
        help_text="The last day that a notice named. The applicant never loses it."
    )
    # Once an answer has come, the case's clock is NBC's again. More may follow until the period's end.
    started_at = models.DateTimeField(null=True)
    days = models.PositiveSmallIntegerField(default=0)

    def __str__(self) -> str:
        return f"Clarification of {self.application}"
