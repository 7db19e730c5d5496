"""Who acts for an administrator. They have an official's access only while it is designated."""

from portal.accounts import people
from portal.accounts.models import Role, User
from portal.errors import Refused
from portal.mail import outbox
from registry.administrators.models import Administrator

ROLES = (Role.ADMINISTRATOR, Role.CANDIDATE)


def invite_candidate(email: str) -> None:
    """E-mail an invitation to apply, or a note that the address already has an account.

    Anyone may ask for this, so only the address's owner learns which it was.
    """
    if people.account_of(email):
        body = outbox.render("registry/administrators/has_account.txt")
        outbox.queue([email], "Applying to run a TVWS database", body, capped=True)
    else:
        people.invite(email, Role.CANDIDATE, by=None)


def add(administrator: Administrator, email: str) -> None:
    if not (account := people.account_of(email)):
        administrator.invited.append(email.lower())
        people.invite(email, Role.CANDIDATE, by=None)
    elif account.role not in ROLES or account.administrators.exists():
        raise Refused("That address cannot be added. Use another.")
    else:
        administrator.members.add(account)


def admit(user: User) -> None:
    """Add a user to the administrator that invited their address, if there is one."""
    administrator = Administrator.objects.filter(invited__contains=[user.email]).last()
    if administrator and user.role in ROLES and not user.administrators.exists():
        administrator.members.add(user)
        administrator.invited.remove(user.email)
        administrator.save(update_fields=["invited"])
        align_roles(administrator)
        user.refresh_from_db(fields=["role"])


def align_roles(administrator: Administrator) -> None:
    role = Role.ADMINISTRATOR if administrator.is_designated else Role.CANDIDATE
    administrator.members.filter(role__in=ROLES).exclude(role=role).update(role=role)
