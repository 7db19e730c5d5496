"""Inviting people, and ending their access. Managers look after officials; operators, their colleagues."""

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal import links
from portal.accounts.models import OFFICIALS, Invitation, Organisation, Role, User, digest, new_secret
from portal.accounts.signals import address_verified, member_left, organisations_merged
from portal.errors import Refused
from portal.mail import outbox


def looked_after_by(user: User) -> QuerySet[User]:
    """The members of the user's organisation or, for a manager, everyone who belongs to none."""
    return User.objects.filter(organisation=user.organisation_id)


def within_reach_of(user: User) -> QuerySet[User]:
    """The people whose access this user may change.

    For a manager that is everyone, so that they can help an operator who is locked out.
    """
    return User.objects.all() if user.is_manager else looked_after_by(user)


def rename(named: User | Organisation, name: str) -> None:
    named.name = name
    named.save(update_fields=["name"])


def invitations_of(user: User) -> QuerySet[Invitation]:
    return Invitation.objects.pending().filter(organisation=user.organisation_id)


def account_of(email: str) -> User | None:
    """The account with this address, or None if there is none or its address was never confirmed."""
    return User.objects.verified().filter(email=email.lower()).first()


@transaction.atomic
def invite(email: str, role: str, *, by: User | None) -> str:
    """Send an invitation, which replaces any earlier one, and return its link."""
    email = email.lower()
    organisation = by.organisation if by else None
    account = account_of(email)
    if account and organisation and account.organisation == organisation:
        advice = "" if account.is_active else " Their access was removed: choose Restore in the list."
        raise Refused(f"{email} is already in your organisation.{advice}")
    if account and not organisation:  # an operator is not told who else has an account
        raise Refused(f"{email} already has an account, as {account.get_role_display()}.")
    Invitation.objects.pending().filter(email=email, organisation=organisation).update(
        closed_at=timezone.now()
    )
    secret = new_secret()
    invitation = Invitation.objects.create(
        email=email, role=role, organisation=organisation, digest=digest(secret), invited_by=by
    )
    link = links.absolute("invitation", secret)
    body = outbox.render("accounts/invitation.txt", invitation=invitation, link=link)
    outbox.queue([email], "Your invitation to the TVWS portal", body, capped=role not in OFFICIALS)
    return link


@transaction.atomic
def accept_as_newcomer(invitation: Invitation, name: str, password: str) -> User:
    _use(invitation)
    if account_of(invitation.email):
        raise Refused("This address now has an account. Sign in, then open the invitation again.")
    user = User.objects.filter(email=invitation.email).first() or User(email=invitation.email)
    user.name = name
    user.role = invitation.role
    user.organisation = invitation.organisation
    user.set_password(password)
    user.save()
    EmailAddress.objects.filter(email=user.email).delete()
    EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    address_verified.send(User, user=user, address=user.email)
    return user


@transaction.atomic
def accept_as_member(invitation: Invitation, user: User) -> None:
    """Move an operator to the inviting organisation. Their cases follow if nobody stays behind."""
    if not (user.is_operator and invitation.organisation):
        raise Refused("This address already has an account in another role.")
    _use(invitation)
    left = Organisation.objects.select_for_update().get(members=user)
    user.organisation = invitation.organisation
    user.save()
    if not left.members.filter(is_active=True).exists():
        Invitation.objects.pending().filter(organisation=left).update(closed_at=timezone.now())
        organisations_merged.send(Organisation, source=left, target=invitation.organisation)
    else:
        member_left.send(User, user=user, organisation=left)


def _use(invitation: Invitation) -> None:
    if not Invitation.objects.pending().filter(pk=invitation.pk).update(closed_at=timezone.now()):
        raise Refused("This invitation has been used or has expired.")


def cancel(invitation: Invitation) -> None:
    _use(invitation)


@transaction.atomic
def set_access(person: User, *, active: bool, by: User) -> None:
    _require_someone_else(person, by)
    person.is_active = active
    person.save()
    if not active:
        person.tokens.all().delete()
        member_left.send(User, user=person, organisation=person.organisation)
        Invitation.objects.pending().filter(invited_by=person).update(closed_at=timezone.now())


def set_role(person: User, role: str, *, by: User) -> None:
    _require_someone_else(person, by)
    if person.is_operator or role == Role.OPERATOR:
        raise Refused("Operators and officials have separate accounts.")
    person.role = role
    person.save()


@transaction.atomic
def reset_second_factor(person: User, *, by: User) -> None:
    """Delete a person's second factor, as after a lost phone. They set up a new one at their next sign-in."""
    _require_someone_else(person, by)
    Authenticator.objects.filter(user=person).delete()
    body = outbox.render("accounts/second_factor_reset.txt", manager=by)
    outbox.queue([person.email], "Your second factor was reset", body)


def _require_someone_else(person: User, actor: User) -> None:
    if person == actor:
        raise Refused("You cannot change your own access. Ask a colleague.")
