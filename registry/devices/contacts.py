"""Authenticating the person responsible for a fixed device (9(E)(iii))."""

from datetime import timedelta

from django.core import signing
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from portal import links
from portal.accounts.models import Role, User
from portal.errors import NotAllowed, Refused
from portal.mail import outbox
from registry.devices.models import Contact, Radio

LINK_LASTS = timedelta(days=14)
BETWEEN_MAILS = timedelta(minutes=10)
SALT = "device contact"


def appoint(radio: Radio, details: dict[str, str]) -> None:
    """Set a device's contact, and have a new one authenticated.

    The caller saves the device. An authenticated contact stays in place until the new one is authenticated
    too.
    """
    theirs = Contact.objects.filter(organisation=radio.organisation_id)
    if not (contact := theirs.filter(**details).first()):
        contact = Contact.objects.create(organisation_id=radio.organisation_id, **details)
        if theirs.filter(email=contact.email, authenticated_means=Contact.Means.EMAIL).exists():
            _authenticate(theirs.filter(pk=contact.pk), Contact.Means.EMAIL, "By an earlier link")
            contact.refresh_from_db()
        elif not radio.is_test:
            send_link(contact)
    if contact.authenticated_at or not (radio.contact and radio.contact.authenticated_at):
        radio.contact = contact
        radio.next_contact = None
    else:
        radio.next_contact = contact


def _at_the_same_address(contact: Contact) -> QuerySet[Contact]:
    return Contact.objects.filter(organisation=contact.organisation_id, email=contact.email)


def send_link(contact: Contact) -> bool:
    """E-mail a contact the link that authenticates them, and return whether it was sent.

    One link serves every device that names the address, so none is sent if one went minutes ago.
    """
    if _at_the_same_address(contact).filter(asked_at__gt=timezone.now() - BETWEEN_MAILS).exists():
        return False
    link = links.absolute("confirm_contact", signing.dumps(contact.pk, salt=SALT))
    body = outbox.render("registry/devices/confirm.txt", contact=contact, link=link, days=LINK_LASTS.days)
    outbox.queue([contact.email], "Confirm that you are responsible for a TVWS device", body, capped=True)
    Contact.objects.filter(pk=contact.pk).update(asked_at=timezone.now())
    return True


def resend_link(contact: Contact) -> None:
    if not send_link(contact):
        raise Refused(f"A link went to {contact.email} a few minutes ago. Please wait for it.")


def linked(secret: str) -> Contact | None:
    try:
        return Contact.objects.filter(pk=signing.loads(secret, salt=SALT, max_age=LINK_LASTS)).first()
    except signing.BadSignature:
        return None


def confirm(contact: Contact) -> None:
    _authenticate(_at_the_same_address(contact), Contact.Means.EMAIL, "By the e-mailed link")


def vouch(contact: Contact, *, by: User, means: str, note: str) -> None:
    if by.role != Role.NCC:
        raise NotAllowed("Only the NCC authenticates an address or a telephone number.")
    if contact.authenticated_at:
        raise Refused("This contact is already authenticated.")
    _authenticate(Contact.objects.filter(pk=contact.pk), means, f"By {by.name}: {note}")


@transaction.atomic
def _authenticate(which: QuerySet[Contact], means: str, note: str) -> None:
    which.filter(authenticated_at=None).update(
        authenticated_at=timezone.now(), authenticated_means=means, authenticated_note=note
    )
    Radio.objects.filter(next_contact__in=which).update(contact=F("next_contact"), next_contact=None)
    Radio.objects.filter(contact__in=which, answer=None).update(refusal="")


def waiting() -> QuerySet[Contact]:
    radios = Radio.objects.registered().filter(is_test=False)
    named = Q(pk__in=radios.values("contact")) | Q(pk__in=radios.values("next_contact"))
    return Contact.objects.filter(named, authenticated_at=None)
