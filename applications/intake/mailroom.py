"""Sorting incoming mail: a message opens a case, joins one, or is held for staff."""

import re
from dataclasses import asdict
from functools import partial

from django.db import transaction

from applications import reading
from applications.casework import cases, notices
from applications.casework.cases import Actor
from applications.intake import submission, suggestions
from applications.models import Alert, Application, Correspondence, Event, Purpose, Source
from applications.particulars import Particulars
from applications.workflow import Status
from portal.accounts.models import User
from portal.errors import Refused
from portal.mail import inbox, outbox, threads
from portal.mail.auto_replies import Origin
from portal.mail.models import Incoming

AUTOMATIC = {Origin.BOUNCE: "Bounce", Origin.DELAY: "Delay warning", Origin.AUTOMATIC: "Automatic reply"}
ASKS_FOR_RENEWAL = re.compile(r"\brenew", re.IGNORECASE)
ASKS_FOR_CHANGE = re.compile(r"\b(chang|relocat|amend|modif)", re.IGNORECASE)
SAYS_IT_IS_NEW = re.compile(
    r"\b(new|separate|second|another|additional|further)\W+(\w+\W+)?(request|application|site)", re.IGNORECASE
)


def sort(incoming: Incoming, origin: Origin, trusted: bool) -> None:
    if origin is not Origin.PERSON:
        _sort_automatic(incoming, origin)
    elif outbox.is_ours(incoming.sender):
        inbox.hold(incoming, "It claims to come from the portal's own address.")
    elif not trusted:
        inbox.hold(incoming, "The sender failed authentication, so the address may be forged.")
    elif _is_staff(incoming.sender):
        inbox.hold(
            incoming, "It comes from NBC's own staff. If it passes on a request, check who the applicant is."
        )
    elif User.objects.filter(email=incoming.sender, is_active=False).exists():
        inbox.hold(incoming, "The sender's access to the portal has been removed.")
    elif application := _case_of(incoming):
        while application.merged_into:
            application = application.merged_into
        _sort_reply(incoming, application)
    else:
        _sort_fresh(incoming)


def _sort_automatic(incoming: Incoming, origin: Origin) -> None:
    """File a bounce or automatic reply with the notice that caused it, or hold it if there is none.

    It never counts as an answer, and gets no reply.
    """
    name = AUTOMATIC[origin]
    notice = threads.reported_on(incoming)
    if notice is None:
        inbox.hold(incoming, f"{name} that matches no mail from the portal.")
        return
    if origin is Origin.BOUNCE:
        outbox.record_bounce(notice, threads.bounce_detail(incoming, notice))
    if application := Application.objects.filter(correspondence__outgoing=notice).first():
        event = cases.record(
            application, "automatic", name, actor=incoming.sender, at=incoming.received_at, internal=True
        )
        _file(incoming, None, event)
        if origin is Origin.AUTOMATIC and application.status == Status.AWAITING_ANSWER:
            cases.lock(application)  # some help desks mark a person's answer as automatic
            cases.raise_alert(application, Alert.MAIL)
    inbox.file(incoming, f"{name} to “{notice}”.")


def _case_of(incoming: Incoming) -> Application | None:
    """The case that a message replies to, if any.

    The token of one of our notices is enough, since it proves that the writer had that mail. A thread or a
    reference in the subject counts only if the sender is known on that case.
    """
    notice = threads.replied_to(incoming)
    if notice and (application := Application.objects.filter(correspondence__outgoing=notice).first()):
        return application
    references = incoming.message.references[:50]
    in_thread = references and _own_case(incoming, correspondence__incoming__message_id__in=references)
    return in_thread or _cited(incoming, incoming.subject)


def _own_case(incoming: Incoming, **lookups: object) -> Application | None:
    return Application.objects.known_to(incoming.sender).filter(**lookups).order_by("pk").last()


def _cited(incoming: Incoming, text: str) -> Application | None:
    references = suggestions.references_in(text[: suggestions.MAX_TEXT])
    return _own_case(incoming, reference__in=references) if references else None


def _sort_reply(incoming: Incoming, application: Application) -> None:
    """Add a reply to its case, unless it is a whole new request, which may open a case or be held.

    A whole request for the same place as an open case counts as a correction, and joins that case.
    """
    cases.lock(application)
    ours = notices.texts_sent(application)
    if not reading.is_new_request(incoming.message, ours):
        _join(incoming, application)
        return
    read = reading.read(incoming.message, ours)
    answers = _is_timely_answer(incoming, application)
    if read.particulars.places() & application.particulars.places() and (answers or application.is_open):
        _join(incoming, application)
    elif not answers:
        _open(incoming, read, earlier=application)
    elif application.status == Status.ANSWERED or SAYS_IT_IS_NEW.search(
        incoming.message.text.partition("\n>")[0][:2000]
    ):
        inbox.hold(
            incoming, f"It is for another place, so it may be a new request or the answer on {application}."
        )
    else:
        _join(incoming, application)


def _sort_fresh(incoming: Incoming) -> None:
    read = reading.read(incoming.message)
    is_partial = not read.particulars.is_complete
    if read.kind != "request":
        scans = f"A person must read {', '.join(read.unread)}."
        inbox.hold(incoming, scans if read.unread else "It does not read as a request, and matches no case.")
    elif is_partial and suggestions.references_in(incoming.subject):
        inbox.hold(incoming, "Its subject has a reference, but the sender is not known on that case.")
    elif is_partial and _own_case(incoming, status=Status.AWAITING_ANSWER):
        inbox.hold(incoming, "It may be a new request, or this sender's answer to a clarification.")
    else:
        text = " ".join([incoming.subject, *(each.text for each in read.documents)])
        _open(incoming, read, earlier=_cited(incoming, text))


def _is_staff(address: str) -> bool:
    return User.objects.at_nbc().filter(email=address).exists()


def _open(
    incoming: Incoming, read: reading.Reading, *, earlier: Application | None = None, by: User | None = None
) -> Application:
    purpose = _purpose(incoming, read.particulars, earlier)
    application = submission.submit(
        read.particulars,
        Source.EMAIL,
        actor=by or incoming.sender or "Unknown sender",
        at=incoming.received_at,
        sender="" if _is_staff(incoming.sender) else incoming.sender,
        replaces=None if purpose == Purpose.NEW else earlier,
        purpose=purpose,
        file=partial(_file, incoming, read),
    )
    inbox.file(incoming, f"Opened {application}.", by=by)
    return application


def _purpose(incoming: Incoming, particulars: Particulars, earlier: Application | None) -> Purpose:
    """Whether a mailed request is new, or renews or changes the `earlier` grant.

    The places and the subject decide. The thread alone does not, since the request may be for another site.
    """
    if earlier is None or earlier.status not in (Status.GRANTED, Status.EXPIRED):
        return Purpose.NEW
    old = earlier.particulars.places()
    new = particulars.places()
    if old == new or ASKS_FOR_RENEWAL.search(incoming.subject):
        return Purpose.RENEWAL
    return Purpose.CHANGE if old & new or ASKS_FOR_CHANGE.search(incoming.subject) else Purpose.NEW


def _is_timely_answer(incoming: Incoming, application: Application) -> bool:
    try:
        submission.check_answer_in_time(application, "applicant", incoming.received_at)
    except Refused:
        return False
    return True


def _join(
    incoming: Incoming, application: Application, *, by: User | None = None, counts: bool = False
) -> None:
    """Add a message to a case: as the answer if it is one in time, else as ordinary mail.

    `counts` lets automatic mail be the answer. The caller holds the case's lock.
    """
    actor: Actor = by or incoming.sender or "Unknown sender"
    ours = notices.texts_sent(application)
    read = reading.read_answer(incoming.message, application.particulars, ours)
    file = partial(_file, incoming, read)
    if (counts or not incoming.is_automatic) and _is_timely_answer(incoming, application):
        submission.answer(application, read.particulars, actor=actor, at=incoming.received_at, file=file)
    else:
        event = cases.record(application, "mail", "E-mail received", actor=actor, at=incoming.received_at)
        file(event)
        if by is None:
            cases.raise_alert(application, Alert.MAIL)
        if _is_first_late_answer(incoming, application):
            notices.send(event, "too_late", capped=True)
    inbox.file(incoming, f"Joined {application}.", by=by)


def _is_first_late_answer(incoming: Incoming, application: Application) -> bool:
    return (
        application.status in (Status.AWAITING_ANSWER, Status.ABANDONED)
        and application.is_overdue(incoming.received_at)
        and not incoming.is_automatic
        and not application.correspondence.filter(kind="too_late").exists()
    )


def _file(incoming: Incoming, read: reading.Reading | None, event: Event) -> None:
    Correspondence.objects.create(
        application=event.application,
        event=event,
        incoming=incoming,
        internal=event.internal or _is_staff(incoming.sender),
        documents=[asdict(document) for document in read.documents] if read else [],
        sources=[[s.field, s.device, s.document, s.start, s.end] for s in read.sources] if read else [],
        unread=list(read.unread) if read else [],
    )


def _take(incoming: Incoming, by: User) -> None:
    cases.require_nbc(by)
    incoming.refresh_from_db(from_queryset=Incoming.objects.select_for_update(no_key=True))
    if incoming.status == Incoming.Status.UNREAD:
        raise Refused("The portal has not read this message yet. Try again in a moment.")


@transaction.atomic
def open_case(incoming: Incoming, *, by: User) -> Application:
    """Open a case from a message, on staff's word. The deadline counts from the message's arrival."""
    _take(incoming, by)
    if opened := incoming.filings.filter(event__action="submit").first():
        raise Refused(f"This message has already opened {opened.application}.")
    ours = [text for filing in incoming.filings.all() for text in notices.texts_sent(filing.application)]
    return _open(incoming, reading.read_as_request(incoming.message, ours), by=by)


@transaction.atomic
def attach(incoming: Incoming, application: Application, *, by: User) -> None:
    """Add a message to a case, on staff's word.

    An answer that came in time counts, even if the case has since been abandoned.
    """
    _take(incoming, by)
    cases.lock(application)
    if incoming.filings.filter(application=application).exists():
        raise Refused(f"This message is already in {application}.")
    _join(incoming, application, by=by)


@transaction.atomic
def count_as_answer(incoming: Incoming, application: Application, *, by: User) -> None:
    """Count a message already on the case as the applicant's answer.

    It may have been passed over because it looked automatic, or was late until a holiday was added.
    """
    _take(incoming, by)
    cases.lock(application)
    if incoming.filings.filter(application=application, event__action="answer").exists():
        raise Refused("This message already counts as an answer.")
    submission.check_answer_in_time(application, by, incoming.received_at)
    _join(incoming, application, by=by, counts=True)
    cases.clear_alert(application, Alert.MAIL)


@transaction.atomic
def attach_as_bounce(incoming: Incoming, application: Application, *, by: User) -> None:
    """Attach a bounce that names no notice, and mark the last notice sent before it as bounced."""
    attach(incoming, application, by=by)
    sent = application.correspondence.filter(outgoing__sent_at__lte=incoming.received_at).last()
    if sent and sent.outgoing:
        outbox.record_bounce(sent.outgoing, threads.bounce_detail(incoming, sent.outgoing))


@transaction.atomic
def merge(duplicate: Application, into: Application, *, by: User) -> None:
    """Close a duplicate case, and attach its mail to the case that continues."""
    list(
        Application.objects.select_for_update(no_key=True)
        .filter(pk__in=[duplicate.pk, into.pk])
        .order_by("pk")
    )
    into.refresh_from_db()
    if duplicate == into or into.status == Status.MERGED:
        raise Refused("Choose another case, one that has not itself been merged.")
    event = cases.advance(duplicate, "merge", actor=by, text=f"It continues as {into}.")
    duplicate.merged_into = into
    duplicate.save()
    cases.record(into, "merge_in", f"{duplicate} was merged into this case", actor=by)
    theirs = Incoming.objects.filter(filings__application=duplicate, is_automatic=False)
    for incoming in theirs.exclude(filings__application=into).order_by("received_at"):
        attach(incoming, into, by=by)
    notices.send(event, "merged", into=into)
