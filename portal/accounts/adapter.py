"""Fits django-allauth to the portal: sign-up creates an organisation, and mail goes through the outbox."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from django.db import transaction
from django.http import HttpRequest

from portal.accounts.models import Organisation, User
from portal.accounts.signals import address_verified
from portal.mail import outbox


class AccountAdapter(DefaultAccountAdapter):
    @transaction.atomic
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        """Create the user and their organisation. Only operators sign up; every other role is invited."""
        user.name = form.cleaned_data["name"]
        user.organisation = Organisation.objects.create(name=form.cleaned_data["organisation"] or user.name)
        return super().save_user(request, user, form, commit)

    @transaction.atomic
    def confirm_email(self, request: HttpRequest, email_address: EmailAddress) -> bool:
        confirmed = super().confirm_email(request, email_address)
        if confirmed:
            address_verified.send(User, user=email_address.user, address=email_address.email)
        return confirmed

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        message = self.render_mail(template_prefix, email, {"email": email, **context})
        outbox.queue([email], message.subject, message.body)
