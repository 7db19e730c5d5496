"""What NBC may configure: the numbers on the Rules page, and public holidays."""

from typing import Any, Self

import pghistory
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from registry.administrators.models import Administrator


def _number(label: str, default: int, most: int, help_text: str) -> Any:
    validators = [MinValueValidator(1), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(
        label, default=default, validators=validators, help_text=help_text
    )


@pghistory.track()
class Policy(models.Model):
    """The numbers on the Rules page, as one row. A change applies to periods that start after it."""

    response_days = _number("NBC's response", 10, 60, "Business days before a request is deemed rejected.")
    answer_days = _number("Applicant's answer", 3, 60, "Business days before a request is abandoned.")
    target_days = _number("Service target", 10, 60, "Business days to review an answer, or to send channels.")
    validity_days = _number("Usual validity", 180, 1825, "Days offered on the grant form.")
    first_reminder_days = _number("First expiry reminder", 30, 365, "Days before a grant ends.")
    last_reminder_days = _number("Second expiry reminder", 15, 120, "Business days before a grant ends.")
    advance_notice_days = _number(
        "Advance notice", 30, 365, "Days. A shorter notice needs a recorded reason."
    )
    assumed_height_m = _number(
        "Assumed antenna height", 30, 100, "Metres, for a fixed device that states none."
    )
    closing_date = models.DateField(
        null=True,
        blank=True,
        help_text="Once a database is certified: the last day on which requests are taken here.",
    )

    class Meta:
        constraints = [models.CheckConstraint(name="one_policy", condition=Q(id=1))]

    def __str__(self) -> str:
        return "Rules"

    @property
    def certified_databases(self) -> list[Administrator]:
        return list(Administrator.objects.certified())

    @classmethod
    def current(cls) -> Self:
        return cls.objects.first() or cls(pk=1)


@pghistory.track(pghistory.InsertEvent(), pghistory.UpdateEvent(), pghistory.DeleteEvent())
class Holiday(models.Model):
    day = models.DateField("date", unique=True, error_messages={"unique": "That day is already a holiday."})
    name = models.CharField(max_length=200)
    estimated = models.BooleanField("This date is an estimate, not yet declared", default=False)

    class Meta:
        ordering = ["day"]

    def __str__(self) -> str:
        return self.name


class SeededYear(models.Model):
    """A year whose holidays have been copied into rows, so that one which NBC removes stays removed."""

    year = models.PositiveSmallIntegerField(primary_key=True)

    def __str__(self) -> str:
        return str(self.year)
