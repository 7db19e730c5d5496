"""`tvws token`: print a new API token for a person."""

from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from portal.accounts import people, tokens


class Command(BaseCommand):
    help = "Print a new API token for a person, to send as `Authorization: Bearer TOKEN`."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", type=str.strip)

    def handle(self, *args: Any, email: str, **options: Any) -> str:
        user = people.account_of(email)
        if user is None or not user.is_active:
            raise CommandError(f"No active account has the confirmed address {email}.")
        return tokens.issue(user, "Command line")
