"""The date ranges that statistics and reports cover: a month, or several."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

from dateutil.relativedelta import relativedelta
from django.utils import timezone
from django.utils.formats import date_format

from applications.business_days import DAY, end_of

FIRST_YEAR = 2019  # of the Guidelines


@dataclass(frozen=True)
class Period:
    first: date
    last: date  # never after today

    @classmethod
    def month_of(cls, day: date) -> Self:
        return cls(day.replace(day=1), min(day + relativedelta(day=31), timezone.localdate()))

    @classmethod
    def named(cls, month: str) -> Self | None:
        """The month written like "2027-02". None if it is malformed, in the future or before `FIRST_YEAR`."""
        try:
            first = date.fromisoformat(f"{month}-01")
        except ValueError:
            return None
        return cls.month_of(first) if date(FIRST_YEAR, 1, 1) <= first <= timezone.localdate() else None

    @classmethod
    def last_twelve_months(cls) -> Self:
        today = timezone.localdate()
        return cls(today + relativedelta(months=-11, day=1), today)

    def __str__(self) -> str:
        if self.first == self.last.replace(day=1):
            is_whole = (self.last + DAY).day == 1
            return date_format(self.first, "F Y") + ("" if is_whole else " so far")
        return f"{date_format(self.first, 'F Y')} to {date_format(self.last, 'F Y')}"

    @property
    def name(self) -> str:
        return f"{self.first:%Y-%m}"

    @property
    def moments(self) -> tuple[datetime, datetime]:
        return end_of(self.first - DAY) + datetime.resolution, end_of(self.last)

    def months(self) -> list[Self]:
        span = relativedelta(self.last, self.first)
        return [
            self.month_of(self.first + relativedelta(months=n))
            for n in range(span.years * 12 + span.months + 1)
        ]
