"""`tvws due_date`: print the last day of a period of business days."""

from datetime import datetime
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from applications.business_days import LAGOS
from applications.casework import holidays

MAX_DAYS = 1000
YEARS = range(1980, 2071)  # the movable feasts are not known beyond these


class Command(BaseCommand):
    help = "Print the last day of a period of business days, by NBC's holiday calendar."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "time", help="when the period starts, in ISO 8601; Lagos time if it has no offset"
        )
        parser.add_argument("days", type=int, help="its length in business days")

    def handle(self, *args: Any, time: str, days: int, **options: Any) -> str:
        try:
            start = datetime.fromisoformat(time.strip().upper())
        except ValueError:
            raise CommandError(f"{time!r} is not an ISO time such as 2027-01-04T09:30:00+01:00.") from None
        if start.year not in YEARS:
            raise CommandError(f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
        if not 0 <= days <= MAX_DAYS:
            raise CommandError(f"The number of days must be from 0 to {MAX_DAYS}.")
        return (
            holidays.calendar()
            .last_day(start if start.tzinfo else start.replace(tzinfo=LAGOS), days)
            .isoformat()
        )
