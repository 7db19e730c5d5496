"""E-mail notices to applicants. Each is queued in the decision's transaction, in the case's mail thread."""

from collections.abc import Sequence
from typing import Any

from applications.models import Application, Correspondence, Event
from portal.mail import outbox
from portal.mail.models import Outgoing, message_id_for
from portal.mail.signals import delivery_changed

SUBJECTS = {
    "received": "Request received",
    "referred": "Please ask a certified database",
    "corrected": "We corrected our reading of your request",
    "clarification": "Clarification needed",
    "answer_reminder": "Reminder: your answer is due",
    "answered": "Answer received",
    "too_late": "Your answer came too late",
    "deadline_moved": "New deadline",
    "valid": "Your request is valid",
    "rejected": "Request rejected",
    "deemed_rejected": "Request deemed rejected",
    "abandoned": "Request abandoned",
    "withdrawn": "Request withdrawn",
    "merged": "Request merged",
    "reopened": "Request reopened",
    "granted": "Channels granted",
    "no_channels": "No channels available",
    "expiry_reminder": "Your channels expire soon",
    "ended": "Your grant has ended",
    "advance_notice": "Advance notice: channels will be withdrawn",
    "displaced": "Advance notice: a protected service needs your channels",
    "equipment_barred": "The NCC has barred equipment in your grant",
    "equipment_cleared": "The NCC has lifted a bar on your equipment",
    "closing": "The future of the temporary procedure",
    "breach": "Breach recorded",
    "message": "Message from NBC",
}
MAX_REFERENCES = 10


def send(
    event: Event,
    kind: str,
    *,
    attachment: tuple[str, bytes] = ("", b""),
    capped: bool = False,
    to: Sequence[str] = (),
    **context: Any,
) -> Outgoing:
    application = event.application
    body = outbox.render(f"applications/notices/{kind}.txt", application=application, event=event, **context)
    subject = f"[{application.reference}] {SUBJECTS[kind]}"
    return _queue(event, kind, to or application.addresses, subject, body, attachment, capped)


def repeat(event: Event, earlier: Correspondence, to: Sequence[str]) -> Outgoing:
    """Queue an earlier notice again as a new mail, with the same text and attachment."""
    mail = Outgoing.objects.get(filing=earlier)
    attachment = (mail.attachment_name, bytes(mail.attachment))
    return _queue(event, earlier.kind, to, mail.subject, mail.body, attachment, capped=False)


def _queue(
    event: Event,
    kind: str,
    to: Sequence[str],
    subject: str,
    body: str,
    attachment: tuple[str, bytes],
    capped: bool,
) -> Outgoing:
    references = _thread(event.application)
    outgoing = outbox.queue(to, subject, body, references=references, attachment=attachment, capped=capped)
    Correspondence.objects.create(application=event.application, event=event, outgoing=outgoing, kind=kind)
    if outgoing.is_undelivered:
        delivery_changed.send(Outgoing, outgoing=outgoing)
        event.application.refresh_from_db(fields=["alerts"])
    return outgoing


def _thread(application: Application) -> list[str]:
    """Message IDs for the References header: the first, then the latest up to the applicant's last mail."""
    rows = application.correspondence.exclude(incoming__is_automatic=True)
    ids = rows.values_list("incoming__message_id", "outgoing__token")
    thread = [theirs if token is None else message_id_for(token) for theirs, token in ids]
    theirs = [each for each, _ in ids if each]
    if theirs:
        thread = thread[: thread.index(theirs[-1]) + 1]
    return thread[:1] + thread[1:][1 - MAX_REFERENCES :]


def texts_sent(application: Application) -> list[str]:
    """The body of each notice on the case, so that the mail reader can skip them if a reply quotes them."""
    return list(Outgoing.objects.filter(filing__application=application).values_list("body", flat=True))
