"""Entries in an administrator's history, and the mail that goes with them."""

from typing import Any

from portal.accounts.models import Role, User
from portal.mail import outbox
from registry.administrators.models import Administrator, Step

Document = tuple[str, bytes]
NO_DOCUMENT: Document = ("", b"")


def managers() -> list[str]:
    return list(User.objects.filter(role=Role.MANAGER, is_active=True).values_list("email", flat=True))


def people_of(administrator: Administrator) -> list[str]:
    if administrator.is_built_in:
        return managers()
    return list(administrator.members.filter(is_active=True).values_list("email", flat=True))


def tell(to: list[str], administrator: Administrator, summary: str, text: str = "", **options: Any) -> None:
    """E-mail a notice about an administrator. With a `key`, it is sent only once."""
    if to and not outbox.has_sent(options.get("key", "")):
        body = outbox.render(
            "registry/administrators/notice.txt", administrator=administrator, summary=summary, text=text
        )
        outbox.queue(to, f"{administrator}: {summary}", body, **options)


def file(
    administrator: Administrator,
    summary: str,
    text: str = "",
    *,
    by: User | None,
    document: Document = NO_DOCUMENT,
) -> Step:
    name = f"{by.name}, {by.get_role_display()}" if by else "The portal"
    return administrator.steps.create(
        by=name, summary=summary[:600], text=text, file_name=document[0], file=document[1]
    )


def announce(
    administrator: Administrator,
    summary: str,
    text: str = "",
    *,
    by: User | None,
    document: Document = NO_DOCUMENT,
) -> None:
    """Add an entry to the history, and e-mail it.

    It goes to NBC's managers if the administrator acted, and otherwise to the administrator.
    """
    file(administrator, summary, text, by=by, document=document)
    to = managers() if by and not by.is_regulator else people_of(administrator)
    tell(to, administrator, summary, text, attachment=document)
