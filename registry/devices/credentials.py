"""An organisation's credentials for PAWS, and whether it is licensed to be served."""

from django.utils import timezone

from portal.accounts.models import Organisation, digest, new_secret
from registry.devices.models import Credential
from registry.licensees.register import Licensees

EXAMINERS = "NBC's examination"


def issue(organisation: Organisation, name: str) -> str:
    secret = f"paws_{new_secret()}"
    Credential.objects.create(organisation=organisation, name=name, digest=digest(secret))
    return secret


def examiners() -> Organisation:
    """The organisation that examinations call as.

    It is served without a licence or an authenticated contact, even before the database is certified.
    """
    return Organisation.objects.get_or_create({"name": EXAMINERS}, is_examiners=True)[0]


def issue_for_examination() -> str:
    """Revoke the examiners' credentials, and return a new one."""
    examiners().credentials.filter(revoked_at=None).update(revoked_at=timezone.now())
    return issue(examiners(), EXAMINERS)


def revoke(credential: Credential) -> None:
    Credential.objects.filter(pk=credential.pk, revoked_at=None).update(revoked_at=timezone.now())


def why_unlicensed(organisation_id: int) -> str:
    """Why an organisation has no operating licence in force, or "" if it has one.

    Only a licence that the NCC has linked counts: anyone can sign up under a licensee's name.
    """
    licence = Licensees((), [organisation_id]).best("", [organisation_id])
    if not licence:
        return "The NCC has linked no operating licence to this organisation."
    return "" if licence.is_in_force else f"Operating licence {licence} is {licence.standing}."
