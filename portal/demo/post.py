"""Mail as an applicant would send it, for the samples and the mailbox page."""

from email.message import EmailMessage
from email.utils import format_datetime, make_msgid

from django.conf import settings
from django.utils import timezone

from portal.mail import inbox
from portal.mail.models import Incoming, Outgoing


def send(sender: str, subject: str, text: str, *, replying_to: Outgoing | None = None) -> Incoming:
    message = EmailMessage()
    message["From"] = sender
    message["Subject"] = subject
    message["To"] = replying_to.reply_address if replying_to else settings.DEFAULT_FROM_EMAIL
    message["Date"] = format_datetime(timezone.localtime())
    message["Message-ID"] = make_msgid(domain="example.org")
    if replying_to:
        message["In-Reply-To"] = replying_to.message_id
    message.set_content(text)
    return inbox.store(message.as_bytes(), Incoming.Way.SMTP)[0]
