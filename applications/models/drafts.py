"""Drafts: what has been typed into the guided form but not yet submitted."""

from django.db import models
from django.urls import reverse

from applications.models.application import Application
from applications.particulars import Particulars
from portal.accounts.models import User


class DraftQuerySet(models.QuerySet["Draft"]):
    def visible_to(self, user: User) -> "DraftQuerySet":
        return self.begun_by(user).filter(sent_as=None)

    def begun_by(self, user: User) -> "DraftQuerySet":
        """The user's drafts, sent or not. An operator's are shared with colleagues; a reviewer's are not."""
        if user.is_operator:
            return self.filter(organisation=user.organisation_id)
        return self.filter(organisation=None, author=user)


class Draft(models.Model):
    """Particulars being typed into the guided form. `kind` says what for: a request, an answer and so on."""

    class Kind(models.TextChoices):
        NEW = "new", "New request"
        RENEWAL = "renewal", "Renewal"
        CHANGE = "change", "Request for a change"
        ANSWER = "answer", "Answer to NBC"
        PAPER = "paper", "Request on paper"
        CORRECTION = "correction", "Correction of the reading"

    kind = models.CharField(max_length=12, choices=Kind)
    author = models.ForeignKey(User, models.CASCADE, related_name="+")
    organisation = models.ForeignKey("accounts.Organisation", models.CASCADE, null=True, related_name="+")
    application = models.ForeignKey(Application, models.CASCADE, null=True, related_name="drafts")
    based_on = models.ForeignKey("Version", models.CASCADE, null=True, related_name="+")
    sent_as = models.ForeignKey(Application, models.CASCADE, null=True, related_name="+")
    data = models.JSONField(default=dict)
    updated_at = models.DateTimeField(auto_now=True)

    objects = DraftQuerySet.as_manager()

    def __str__(self) -> str:
        return (
            f"{self.get_kind_display()}: {self.application}" if self.application else self.get_kind_display()
        )

    def get_absolute_url(self) -> str:
        return reverse("draft_check", args=[self.pk])

    @property
    def particulars(self) -> Particulars:
        return Particulars.from_dict(self.data)

    @property
    def must_be_complete(self) -> bool:
        """True for an operator's draft. Staff type in what a letter says, even if it has gaps."""
        return self.organisation_id is not None
