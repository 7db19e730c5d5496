"""Public holidays: the rows that NBC edits, and the `holidays` package for years that have no rows yet."""

from datetime import date
from functools import cache

import holidays
import pgtrigger
from django.db import transaction

from applications.business_days import Calendar
from applications.models import Holiday, SeededYear


@cache
def _published(year: int) -> dict[date, str]:
    return dict(holidays.country_holidays("NG", years=year))


class _Holidays:
    def __init__(self) -> None:
        self.rows = set(Holiday.objects.values_list("day", flat=True))
        self.seeded = set(SeededYear.objects.values_list("year", flat=True))

    def __contains__(self, day: object) -> bool:
        if not isinstance(day, date):
            return False
        return day in self.rows or (day.year not in self.seeded and day in _published(day.year))


def calendar() -> Calendar:
    return Calendar(_Holidays())


@transaction.atomic
def seed(year: int) -> None:
    """Copy a year's published holidays, once, into rows that NBC can edit. No deadline moves."""
    _, is_new = SeededYear.objects.get_or_create(year=year)
    if is_new:
        rows = [
            Holiday(day=day, name=_without_estimate(name), estimated="estimated" in name)
            for day, name in _published(year).items()
        ]
        with pgtrigger.ignore("applications.Holiday:insert_insert"):  # the log is of what people change
            Holiday.objects.bulk_create(rows, ignore_conflicts=True)


def seed_ahead(today: date) -> None:
    seed(today.year)
    seed(today.year + 1)


def _without_estimate(name: str) -> str:
    return name.replace(" (estimated)", "").replace(", estimated)", ")")
