"""Suggesting the cases that a held message may belong to."""

import re
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from applications.business_days import end_of
from applications.models import Application
from applications.workflow import LIVE, Status
from portal.mail import mime_headers, threads
from portal.mail.models import Incoming

REFERENCE = re.compile(r"\bTVWS[\s_–/-]{0,3}(\d{4})[\s_–/-]{0,3}(\d{1,9})\b", re.IGNORECASE)
PUBLIC_MAIL = re.compile(
    r"(gmail|googlemail|yahoo|ymail|outlook|hotmail|live|icloud|aol|proton(mail)?)\.[a-z.]+"
)
MAX_TEXT = 50_000
MAX_SUGGESTIONS = 8


@dataclass(frozen=True)
class Suggestion:
    application: Application
    why: str


def references_in(text: str) -> list[str]:
    return [f"TVWS-{year}-{int(number):06d}" for year, number in REFERENCE.findall(text)[:20]]


def suggestions(incoming: Incoming, among: QuerySet[Application] | None = None) -> list[Suggestion]:
    cases = Application.objects.all() if among is None else among
    found: dict[int, Suggestion] = {}
    for why, matches in _clues(incoming, cases):
        for application in matches.order_by("-pk")[:MAX_SUGGESTIONS]:
            found.setdefault(application.pk, Suggestion(application, why))
    return list(found.values())[:MAX_SUGGESTIONS]


def _clues(incoming: Incoming, cases: QuerySet[Application]) -> list[tuple[str, QuerySet[Application]]]:
    message = incoming.message
    text = " ".join([message.subject, message.text[:MAX_TEXT], message.html[:MAX_TEXT]])
    live = cases.filter(status__in=[*LIVE, Status.ABANDONED])
    addresses = set(mime_headers.addresses(text)[:50])
    clues = [
        ("It names this reference", cases.filter(reference__in=references_in(text))),
        ("The sender is on this case", live & Application.objects.known_to(message.sender)),
        ("It names this case's address", live.filter(Q(sender__in=addresses) | Q(contact__in=addresses))),
    ]
    if notice := threads.reported_on(incoming):
        clues.insert(0, ("It answers a notice on this case", cases.filter(correspondence__outgoing=notice)))
    if (domain := message.sender.rpartition("@")[2]) and not PUBLIC_MAIL.fullmatch(domain):
        clues.append(("The sender's domain is the same", live.filter(search_text__contains=f"@{domain}")))
    if len(name := message.sender_name.casefold()) > 3:
        named = live.filter(search_text__contains=name, applicant_name__icontains=name)
        clues.append(("The sender's name is the applicant's", named))
    return clues


def may_hold_answer_to(application: Application) -> bool:
    """Whether mail that came during the applicant's time is unread, or is held and may be theirs."""
    if application.due_on is None:
        return False
    period = (application.events.get(action="ask").at, end_of(application.due_on))
    waiting = Incoming.objects.filter(
        status__in=[Incoming.Status.UNREAD, Incoming.Status.HELD], received_at__range=period
    )
    this_case = Application.objects.filter(pk=application.pk)
    return any(
        each.status == Incoming.Status.UNREAD or not each.sender or suggestions(each, among=this_case)
        for each in waiting.iterator()
    )
