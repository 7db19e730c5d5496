"""Exporting what the portal holds about one person, and deleting expired sign-ins and invitations."""

import json
import tempfile
import zipfile
from datetime import datetime, timedelta
from typing import IO, Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib.sessions.backends.db import SessionStore
from django.db.models import Q, QuerySet
from django.utils import timezone

from applications import case_file
from applications.models import Application, Draft
from portal.accounts.models import Invitation, User
from portal.mail.models import Incoming, Outgoing
from portal.tables.exporting import as_csv
from registry.administrators.models import Duty
from registry.devices import exporting
from registry.devices.models import Contact, Radio
from registry.interference.models import InterferenceReport

INVITATIONS_KEPT = timedelta(days=90)
NAMES = {"pgh_created_at": "changed_at", "organisation__name": "organisation"}
CONTENTS = """\
you.json     Your account, and the mail, drafts, reports and contacts that name you. Times are Lagos time.
devices.csv  For an operator: your organisation's registered devices.
requests/    For an operator: each case's history, mail and letters.
"""


def _records(user: User) -> dict[str, QuerySet[Any, Any]]:
    """The user's records, by kind. Only verified addresses are matched, since anyone can type one in."""
    addresses = EmailAddress.objects.filter(user=user)
    own = list(addresses.filter(verified=True).values_list("email", flat=True))
    history = user.pgh_event_model.objects.filter(pgh_obj=user)  # type: ignore[attr-defined]
    theirs = Q(organisation=user.organisation_id or 0)
    return {
        "account": User.objects.filter(pk=user.pk).values(
            "name", "email", "role", "organisation__name", "date_joined", "last_login"
        ),
        "account_history": history.values("pgh_created_at", "name", "email", "role", "is_active"),
        "addresses": addresses.values("email", "verified"),
        "second_factors": Authenticator.objects.filter(user=user).values(
            "type", "created_at", "last_used_at"
        ),
        "api_tokens": user.tokens.values("name", "created_at", "used_on"),
        "invitations": Invitation.objects.filter(email__in=own).values("role", "created_at", "closed_at"),
        "drafts": Draft.objects.visible_to(user).values("kind", "updated_at", "data"),
        "device_contacts": Contact.objects.filter(theirs | Q(email__in=own)).values(
            "name", "address", "email", "phone", "authenticated_at"
        ),
        # Subjects only: the text of an account's mail holds links that still work.
        "mail_to_you": Outgoing.objects.filter(to__overlap=own).values("created_at", "subject", "status"),
        "mail_from_you": Incoming.objects.filter(sender__in=own).values("received_at", "subject"),
        "interference_reports": InterferenceReport.objects.filter(
            Q(*(Q(contact__iexact=each) for each in own), _connector=Q.OR) if own else Q(pk=0)
        ).values("received_at", "name", "contact", "place", "description"),
        "claims": Duty.objects.filter(kind=Duty.Kind.CLAIM, reply_to__in=own).values(
            "raised_at", "raised_by", "text", "outcome", "response"
        ),
    }


def _plainly(row: dict[str, Any]) -> dict[str, Any]:
    return {
        NAMES.get(name, name): timezone.localtime(value).isoformat(" ", "seconds")
        if isinstance(value, datetime)
        else value
        for name, value in row.items()
    }


def as_zip(user: User) -> IO[bytes]:
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", CONTENTS)
        records = {name: [*map(_plainly, rows.order_by("pk"))] for name, rows in _records(user).items()}
        archive.writestr("you.json", json.dumps(records, default=str, ensure_ascii=False, indent=2))
        if user.is_operator:
            radios = Radio.objects.visible_to(user).order_by("pk")
            archive.writestr("devices.csv", as_csv(exporting.EXPORTED, exporting.rows(radios)))
            for application in Application.objects.visible_to(user).order_by("pk").iterator(100):
                for name, content in case_file.files(application, user):
                    archive.writestr(f"requests/{application}/{name}", content)
    file.seek(0)
    return file


def forget_what_is_due() -> None:
    SessionStore.clear_expired()
    Invitation.objects.filter(created_at__lt=timezone.now() - INVITATIONS_KEPT).delete()
