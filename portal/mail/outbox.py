"""Mail is queued as a row, and sent after the commit with retries."""

import logging
import re
import smtplib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import timedelta
from email.utils import format_datetime, formataddr
from typing import Any

from anymail.exceptions import AnymailInvalidAddress, AnymailRecipientsRefused
from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.template import Context, engines
from django.utils import timezone

from portal.celery import run_soon
from portal.mail.models import Outgoing
from portal.mail.signals import delivery_changed
from portal.mail.smtp_backend import PartlyRefused
from portal.models import Heartbeat
from portal.text import one_line

logger = logging.getLogger(__name__)

CAP_PER_HOUR = 50  # ends a loop with another automatic system, yet lets a batch of requests through
GIVE_UP_AFTER = timedelta(days=3)
LONGEST_WAIT = timedelta(minutes=30)
REST = timedelta(seconds=30)
MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")


def render(template: str, **context: Any) -> str:
    """The plain text of a mail: no escaping, and no run of blank lines left by template tags."""
    source = engines["django"].get_template(template).template  # type: ignore[attr-defined]
    text = source.render(Context({"mail_address": settings.DEFAULT_FROM_EMAIL, **context}, autoescape=False))
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def queue(
    to: Iterable[str],
    subject: str,
    body: str,
    *,
    references: Sequence[str] = (),
    attachment: tuple[str, bytes] = ("", b""),
    capped: bool = False,
    key: str = "",
) -> Outgoing:
    outgoing = Outgoing(
        to=list(dict.fromkeys(address for address in to if address and not is_ours(address))),
        subject=one_line(subject),
        body=body,
        references=[each for each in references if MESSAGE_ID.fullmatch(each)],
        attachment_name=attachment[0],
        attachment=attachment[1],
        capped=capped,
        key=key,
    )
    if not outgoing.to:
        outgoing.status = Outgoing.Status.FAILED
        outgoing.detail = "There is no e-mail address to send it to."
    elif capped and _is_over_cap(outgoing.to):
        outgoing.status = Outgoing.Status.WITHHELD
        outgoing.detail = f"This address has had {CAP_PER_HOUR} automatic replies within an hour."
    else:
        run_soon("portal.mail.tasks.send_outbox")
    outgoing.save()
    return outgoing


def has_sent(key: str) -> bool:
    return Outgoing.objects.filter(key=key).exclude(key="").exists()


def is_ours(address: str) -> bool:
    return re.sub(r"\+[^@]*@", "@", address.lower()) == settings.DEFAULT_FROM_EMAIL.lower()


def _is_over_cap(to: list[str]) -> bool:
    recent = Outgoing.objects.filter(capped=True, created_at__gt=timezone.now() - timedelta(hours=1))
    return recent.filter(to__overlap=to).count() >= CAP_PER_HOUR


def compose(outgoing: Outgoing) -> EmailMessage:
    headers = {
        "From": formataddr((settings.MAIL_FROM_NAME, settings.DEFAULT_FROM_EMAIL)),
        "Date": format_datetime(timezone.localtime(outgoing.created_at)),
        "Message-ID": outgoing.message_id,
        "X-TVWS-Token": outgoing.token,  # comes back in a bounce, even where the Message-ID was replaced
        "Auto-Submitted": "auto-replied" if outgoing.references else "auto-generated",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
    }
    if outgoing.references:
        headers |= {"In-Reply-To": outgoing.references[-1], "References": " ".join(outgoing.references)}
    # Providers keep the envelope sender to themselves, and report bounces their own way.
    envelope_from = headers.pop("From") if settings.MAIL_SENT_BY_PROVIDER else outgoing.reply_address
    message = EmailMessage(
        outgoing.subject,
        outgoing.body,
        envelope_from,
        outgoing.to,
        headers=headers,
        reply_to=[outgoing.reply_address],
    )
    if outgoing.attachment_name:
        message.attach(outgoing.attachment_name, bytes(outgoing.attachment))
    return message


def send_waiting() -> None:
    """Send what is due. A crash just after the server accepts a mail repeats it; none is ever lost."""
    if _is_resting():
        return
    connection = get_connection()
    try:
        while _send_next(connection):
            pass
    finally:
        _close(connection)
    if not _is_resting():
        Heartbeat.beat("sender")


def _is_resting() -> bool:
    """Whether sending is paused after a failure to connect, so that a hung server cannot tie up workers."""
    return Heartbeat.objects.filter(name="sender", failed_at__gt=timezone.now() - REST).exists()


@transaction.atomic
def _send_next(connection: Any) -> bool:
    outgoing = (
        Outgoing.objects.select_for_update(skip_locked=True)
        .filter(status=Outgoing.Status.QUEUED, send_after__lte=timezone.now())
        .order_by("send_after", "pk")
        .first()
    )
    if outgoing is None:
        return False
    outgoing.attempts += 1
    is_connected = False
    try:
        connection.open()
        is_connected = True
        connection.send_messages([message := compose(outgoing)])
    except Exception as error:  # every backend has errors of its own, and none may stop the queue
        _close(connection)
        _note_failure(outgoing, error)
    else:
        _note_success(outgoing, message)
    outgoing.save(update_fields=["status", "detail", "attempts", "send_after", "sent_at", "provider_id"])
    if outgoing.status != Outgoing.Status.QUEUED:
        delivery_changed.send(Outgoing, outgoing=outgoing)
    if not is_connected:
        Heartbeat.fail("sender", outgoing.detail)
    return is_connected


def _note_success(outgoing: Outgoing, message: EmailMessage) -> None:
    if not settings.MAIL_REACHES_PEOPLE:
        outgoing.status = Outgoing.Status.LOCAL
        outgoing.detail = "No mail server is set up."
        return
    outgoing.status = Outgoing.Status.SENT
    outgoing.detail = ""
    outgoing.sent_at = timezone.now()
    provider_id = getattr(getattr(message, "anymail_status", None), "message_id", None)
    if isinstance(provider_id, set):  # one for each recipient; the reply token covers the others
        provider_id = min(provider_id, key=str)
    outgoing.provider_id = plain_id(provider_id)


def plain_id(message_id: object) -> str:
    """A message id without its brackets and host. Providers give it bare; mail clients write <id@host>."""
    return str(message_id or "").strip("<>").partition("@")[0]


def _note_failure(outgoing: Outgoing, error: Exception) -> None:
    logger.warning("Could not send mail %s: %r", outgoing.pk, error)
    now = timezone.now()
    outgoing.detail = one_line(_describe(error))[:500]
    if isinstance(error, PartlyRefused):
        outgoing.status = Outgoing.Status.BOUNCED
    elif _is_permanent(error) or now - outgoing.created_at > GIVE_UP_AFTER:
        outgoing.status = Outgoing.Status.FAILED
    else:
        outgoing.send_after = now + min(timedelta(seconds=15 * 2 ** min(outgoing.attempts, 10)), LONGEST_WAIT)


def _describe(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        answers = error.recipients.items()
        return "; ".join(f"{to}: {code} {text.decode(errors='replace')}" for to, (code, text) in answers)
    return str(error) or type(error).__name__


def _is_permanent(error: Exception) -> bool:
    """Whether the error is this mail's own fault, so that a retry is useless.

    A wrong password or a server that is down can be put right, and is not permanent.
    """
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    if isinstance(error, smtplib.SMTPDataError):
        return error.smtp_code >= 500
    return isinstance(error, AnymailInvalidAddress | AnymailRecipientsRefused) or type(error) is ValueError


def _close(connection: Any) -> None:
    with suppress(OSError):
        connection.close()


@transaction.atomic
def record_bounce(outgoing: Outgoing, detail: str) -> None:
    bounced = {"status": Outgoing.Status.BOUNCED, "detail": one_line(detail)[:500]}
    if Outgoing.objects.filter(pk=outgoing.pk).exclude(status=Outgoing.Status.BOUNCED).update(**bounced):
        outgoing.refresh_from_db(fields=list(bounced))
        delivery_changed.send(Outgoing, outgoing=outgoing)
