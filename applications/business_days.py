"""Counting business days: Monday to Friday in Lagos, less public holidays."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

LAGOS = ZoneInfo("Africa/Lagos")
DAY = timedelta(days=1)
SATURDAY = 5


def day_of(moment: datetime) -> date:
    return moment.astimezone(LAGOS).date()


def end_of(day: date) -> datetime:
    return datetime.combine(day, time.max, LAGOS)


@dataclass(frozen=True)
class Calendar:
    holidays: Container[date]

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < SATURDAY and day not in self.holidays

    def add(self, day: date, business_days: int) -> date:
        """The date so many business days after `day`, or before it if the number is negative.

        `day` itself is never counted, and need not be a business day.
        """
        step = DAY if business_days > 0 else -DAY
        for _ in range(abs(business_days)):
            day += step
            while not self.is_business_day(day):
                day += step
        return day

    def last_day(self, start: datetime, business_days: int) -> date:
        return self.add(day_of(start), business_days)

    def between(self, start: date, end: date) -> int:
        """Business days after `start`, up to and including `end`. Negative when `end` is the earlier."""
        if end < start:
            return -self.between(end, start)
        return sum(self.is_business_day(start + DAY * n) for n in range(1, (end - start).days + 1))
