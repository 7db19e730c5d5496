"""Users, their roles and organisations, invitations and API tokens."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Any, ClassVar

import pghistory
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone


class Role(models.TextChoices):
    OPERATOR = "operator", "Operator"
    REVIEWER = "reviewer", "NBC reviewer"
    MANAGER = "manager", "NBC manager"
    NCC = "ncc", "NCC officer"
    ADMINISTRATOR = "administrator", "Database administrator"
    CANDIDATE = "candidate", "Candidate administrator"


NBC = (Role.REVIEWER, Role.MANAGER)
REGULATORS = (*NBC, Role.NCC)
OFFICIALS = (*REGULATORS, Role.ADMINISTRATOR)


def digest(secret: str) -> str:
    """The hash that is stored in place of a secret. Secrets are long and random, so a fast hash is safe."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Organisation(models.Model):
    name = models.CharField(max_length=200)
    created_at = models.DateTimeField(default=timezone.now)
    is_examiners = models.BooleanField(default=False, help_text="It stands for NBC's examination.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_examiner", fields=["is_examiners"], condition=Q(is_examiners=True)
            )
        ]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def at_nbc(self) -> models.QuerySet["User"]:
        return self.filter(role__in=NBC, is_active=True)

    def verified(self) -> models.QuerySet["User"]:
        return self.filter(emailaddress__verified=True, emailaddress__email=models.F("email"))


@pghistory.track(
    pghistory.InsertEvent(),
    pghistory.UpdateEvent(),
    fields=["email", "name", "role", "organisation", "is_active"],
)
class User(AbstractBaseUser):
    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=200)
    role = models.CharField(max_length=20, choices=Role, default=Role.OPERATOR)
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="members")
    is_active = models.BooleanField(default=True)
    date_joined = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(name="user_email_lower_case", condition=Q(email=Lower("email"))),
            models.CheckConstraint(name="user_role_known", condition=Q(role__in=Role.values)),
            models.CheckConstraint(
                name="only_operators_have_an_organisation",
                condition=Q(role=Role.OPERATOR) ^ Q(organisation__isnull=True),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.email.lower()
        super().save(*args, **kwargs)

    @property
    def is_operator(self) -> bool:
        return self.role == Role.OPERATOR

    @property
    def firm(self) -> Organisation:
        """An operator's organisation, which a constraint guarantees."""
        assert self.organisation
        return self.organisation

    @property
    def is_nbc(self) -> bool:
        return self.role in NBC

    @property
    def is_regulator(self) -> bool:
        return self.role in REGULATORS

    @property
    def is_official(self) -> bool:
        return self.role in OFFICIALS

    @property
    def is_manager(self) -> bool:
        return self.role == Role.MANAGER


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def pending(self) -> "InvitationQuerySet":
        return self.filter(closed_at=None, created_at__gt=timezone.now() - Invitation.LIFETIME)


class Invitation(models.Model):
    LIFETIME = timedelta(days=7)

    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    organisation = models.ForeignKey(Organisation, models.CASCADE, null=True)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.email

    @property
    def expires_at(self) -> datetime:
        return self.created_at + self.LIFETIME


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    used_on = models.DateField(null=True)

    def __str__(self) -> str:
        return self.name
