"""`tvws credential`: print a new PAWS credential."""

from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from portal.accounts.models import Role, User
from registry.devices import credentials


class Command(BaseCommand):
    help = "Print a new PAWS credential, for an operator's organisation or for NBC's examination."

    def add_arguments(self, parser: CommandParser) -> None:
        whose = parser.add_mutually_exclusive_group(required=True)
        whose.add_argument("email", nargs="?")
        whose.add_argument("--examination", action="store_true", help="replaces the last one for that")

    def handle(self, *args: Any, email: str | None, **options: Any) -> None:
        if not email:
            self.stdout.write(credentials.issue_for_examination())
        elif user := User.objects.filter(email=email.lower(), role=Role.OPERATOR, is_active=True).first():
            self.stdout.write(credentials.issue(user.firm, "From the command line"))
        else:
            raise CommandError(f"No operator has the address {email}.")
