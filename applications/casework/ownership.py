"""Which organisations own a case.

One from the web or the API belongs to its author's organisation. One that came by e-mail or on paper belongs
to each organisation with a member at its sender's or its contact's address.
"""

from django.db.models import Q, QuerySet

from applications.models import Application, Draft, Source
from portal.accounts.models import Organisation, User

BY_ADDRESS = (Source.EMAIL, Source.PAPER)


def _organisations_at(addresses: list[str]) -> QuerySet[Organisation]:
    members = User.objects.verified().filter(email__in=addresses, is_active=True)
    return Organisation.objects.filter(members__in=members)


def follow_contact(application: Application, earlier_contact: str) -> None:
    if application.source in BY_ADDRESS:
        if earlier_contact:
            application.organisations.remove(*_organisations_at([earlier_contact]))
        application.organisations.add(*_organisations_at(application.addresses))


def claim_cases(user: User, address: str) -> None:
    """Give the user's organisation the e-mail and paper cases that have this newly verified address."""
    if user.organisation:
        theirs = Q(sender=address.lower()) | Q(contact=address.lower())
        found = Application.objects.filter(theirs, source__in=BY_ADDRESS)
        user.organisation.applications.add(*found.values_list("pk", flat=True))


def hand_over_cases(source: Organisation, target: Organisation) -> None:
    target.applications.add(*source.applications.values_list("pk", flat=True))
    Draft.objects.filter(organisation=source).update(organisation=target)


def pass_on_cases(leaver: User, organisation: Organisation) -> None:
    """Send the notices of a member who leaves to their longest-standing colleague instead."""
    if heir := organisation.members.filter(is_active=True).order_by("pk").first():
        organisation.applications.filter(sender=leaver.email).update(sender=heir.email)
        organisation.applications.filter(contact=leaver.email).update(contact=heir.email)
