"""`tvws create_manager`: invite an NBC manager."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser
from django.core.validators import validate_email

from portal.accounts import people
from portal.accounts.models import Role
from portal.errors import Refused


class Command(BaseCommand):
    help = "Invite an NBC manager, and print the link at which they choose a password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", type=str.strip)

    def handle(self, *args: Any, email: str, **options: Any) -> str:
        try:
            validate_email(email)
            link = people.invite(email, Role.MANAGER, by=None)
        except ValidationError:
            raise CommandError(f"{email!r} is not an e-mail address.") from None
        except Refused as refusal:
            raise CommandError(refusal) from None
        self.stderr.write("Open this link within 7 days, while the site runs:", style_func=str)
        return link
