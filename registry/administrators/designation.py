"""The steps from an administrator's application to the end of its term (3(D), 3(E), 10).

Each action says who may take it, and when.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format

from portal import links
from portal.accounts.models import User
from portal.errors import NotAllowed, Refused
from portal.letters import as_pdf
from registry.administrators import duties, http_client, members, notices, signing
from registry.administrators.examination import scheduling
from registry.administrators.models import Administrator, Duty, Function, Status
from registry.administrators.notices import Document, announce
from registry.registers import changes

OPEN = (Status.APPLIED, Status.QUESTIONED)
IN_TERM = (Status.DESIGNATED, Status.SUSPENDED)
ALIVE = (*OPEN, *IN_TERM, Status.EXPIRED)
HANDOVER_NOTICE = timedelta(days=14)  # RFC 7545, section 4.1.2
QUESTION = "NBC has a question"
LOSES_ACCESS = (
    "Your database is off the public list, and must give radios no channels. The feed is closed to you."
)

Who = Callable[[User, Administrator], bool]
PARTIES: dict[str, Who] = {
    "manager": lambda user, _: user.is_manager,
    "nbc": lambda user, _: user.is_nbc,
    "regulator": lambda user, _: user.is_regulator,
    "member": lambda user, it: not it.is_built_in and it.is_run_by(user),
}


@dataclass(frozen=True)
class Action:
    label: str
    parties: tuple[str, ...]
    standings: Collection[Status]
    condition: Callable[[Administrator], Any]
    take: Callable[..., Any]

    def is_for(self, user: User, administrator: Administrator) -> bool:
        return any(PARTIES[each](user, administrator) for each in self.parties)

    def is_open(self, administrator: Administrator) -> bool:
        return administrator.standing in self.standings and bool(self.condition(administrator))


ACTIONS: dict[str, Action] = {}


def action(
    label: str, *parties: str, when: Collection[Status], only_if: Callable[[Administrator], Any] = bool
) -> Callable[[Callable[..., Any]], Action]:
    def register(take: Callable[..., Any]) -> Action:
        ACTIONS[take.__name__] = Action(label, parties, when, only_if, take)
        return ACTIONS[take.__name__]

    return register


@transaction.atomic
def perform(name: str, administrator: Administrator, *, by: User, **data: Any) -> Any:
    changes.lock("administrators")  # the coordinator and a successor are other rows
    administrator.refresh_from_db(from_queryset=Administrator.objects.select_for_update())
    if not ACTIONS[name].is_for(by, administrator):
        raise NotAllowed("That is not yours to do.")
    if not ACTIONS[name].is_open(administrator):
        raise Refused(f"That cannot be done now. {administrator} is {administrator.stage}.")
    result = ACTIONS[name].take(administrator, by, **data)
    administrator.save()
    members.align_roles(administrator)
    return result


def _is_outside(it: Administrator) -> bool:
    return not it.is_built_in


def _file_all(it: Administrator, documents: Sequence[Document], by: User) -> None:
    for each in documents:
        notices.file(it, "Document", by=by, document=each)


@transaction.atomic
def apply(*, by: User, text: str, documents: Sequence[Document] = (), **particulars: Any) -> Administrator:
    changes.lock("administrators")
    if by.role not in members.ROLES:
        raise NotAllowed("Operators and regulators need a separate account to apply.")
    if by.administrators.exclude(status__in=(Status.REFUSED, Status.REVOKED)).exists():
        raise Refused("You already act for an administrator, or for an applicant.")
    it = Administrator.objects.create(**particulars)
    by.administrators.set([it])
    announce(it, "Applied for designation", text, by=by)
    _file_all(it, documents, by)
    return it


def propose_built_in(*, by: User) -> Administrator:
    """Create the application for NBC's own database, which needs certifying like any other (reading 23)."""
    if not by.is_manager:
        raise NotAllowed("Only an NBC manager can do that.")
    url = links.absolute("paws")
    own = {
        "name": "NBC's own database",
        "functions": Function.values,
        "proposed_url": url,
        "approved_url": url,
    }
    return Administrator.objects.get_or_create(own, is_built_in=True)[0]


@action("Ask a question", "nbc", when=OPEN, only_if=_is_outside)
def ask(it: Administrator, by: User, text: str) -> None:
    it.status = Status.QUESTIONED
    announce(it, QUESTION, text, by=by)


@action("Write to NBC", "member", when=tuple(Status))
def write(it: Administrator, by: User, text: str, documents: Sequence[Document] = ()) -> None:
    announce(it, "Answered" if it.status == Status.QUESTIONED else "Wrote to NBC", text, by=by)
    it.status = Status.APPLIED if it.status == Status.QUESTIONED else it.status
    _file_all(it, documents, by)


@action("Designate", "manager", when=OPEN)
def designate(
    it: Administrator, by: User, term_until: date, functions: list[str], conditions: str = ""
) -> None:
    if term_until <= max(timezone.localdate(), it.term_until or date.min):
        raise Refused("The term must end after today, and after any term that it renews.")
    summary = f"{'Renewed' if it.term_until else 'Designated'} until {date_format(term_until)}"
    if it.standing == Status.EXPIRED or Function.QUERIES not in functions:
        it.certified_at = None
    it.status = Status.DESIGNATED
    it.term_until = term_until
    it.functions = functions
    it.wants_renewal = False
    if not Administrator.objects.designated().filter(is_coordinator=True).exists():
        _make_coordinator(it)
    licence = it.designations.create(
        issued_by=by, term_until=term_until, functions=functions, conditions=conditions
    )
    pdf = as_pdf("registry/administrators/licence.html", licence.verify_url, licence=licence)
    announce(it, summary, conditions, by=by, document=(f"{licence}.pdf", pdf))


@action("Refuse", "manager", when=OPEN, only_if=_is_outside)
def refuse(it: Administrator, by: User, text: str) -> None:
    it.status = Status.REFUSED
    announce(it, "The application is refused", text, by=by)


@action(
    "Ask for renewal",
    "member",
    when=(Status.DESIGNATED, Status.EXPIRED),
    only_if=lambda it: not it.wants_renewal,
)
def ask_to_renew(it: Administrator, by: User, text: str, documents: Sequence[Document] = ()) -> None:
    it.wants_renewal = True
    announce(it, "Asked for renewal", text, by=by)
    _file_all(it, documents, by)


@action("Renew", "manager", when=(Status.DESIGNATED, Status.EXPIRED))
def renew(it: Administrator, by: User, **terms: Any) -> None:
    designate.take(it, by, **terms)


@action("Decline to renew", "manager", when=ALIVE, only_if=lambda it: it.wants_renewal)
def decline_renewal(it: Administrator, by: User, text: str) -> None:
    it.wants_renewal = False
    announce(it, "The designation will not be renewed", text, by=by)


@action("Suspend", "manager", when=[Status.DESIGNATED])
def suspend(it: Administrator, by: User, text: str) -> None:
    it.status = Status.SUSPENDED
    announce(it, "The designation is suspended", f"{text}\n\n{LOSES_ACCESS}", by=by)


@action("Lift the suspension", "manager", when=[Status.SUSPENDED])
def reinstate(it: Administrator, by: User, text: str) -> None:
    it.status = Status.DESIGNATED
    announce(it, "The suspension is lifted", text, by=by)


@action("Revoke", "manager", when=IN_TERM, only_if=_is_outside)
def revoke(it: Administrator, by: User, text: str) -> None:
    it.status = Status.REVOKED
    it.certified_at = None
    it.is_coordinator = False
    it.wants_renewal = False
    announce(it, "The designation is revoked", f"{text}\n\n{LOSES_ACCESS}", by=by)


@transaction.atomic
def record_expiries() -> None:
    ended = Administrator.objects.filter(status__in=IN_TERM, term_until__lt=timezone.localdate())
    for it in ended.select_for_update(skip_locked=True):
        it.status = Status.EXPIRED
        it.certified_at = None
        it.is_coordinator = False
        it.save()
        members.align_roles(it)
        announce(it, "The designation has expired", LOSES_ACCESS, by=None)


def _make_coordinator(it: Administrator) -> None:
    Administrator.objects.filter(is_coordinator=True).update(is_coordinator=False)
    it.is_coordinator = True


@action(
    "Make it the coordinator", "manager", when=[Status.DESIGNATED], only_if=lambda it: not it.is_coordinator
)
def coordinate(it: Administrator, by: User) -> None:
    for other in Administrator.objects.filter(is_coordinator=True):
        announce(other, f"{it} is now the coordinating administrator", by=by)
    _make_coordinator(it)
    announce(it, "Made the coordinating administrator", by=by)


@action("Give the service's address", "member", when=ALIVE)
def describe_service(
    it: Administrator, by: User, proposed_url: str, credential: str, public_key: str
) -> None:
    http_client.require_callable(proposed_url)
    it.proposed_url = proposed_url
    it.credential = credential or it.credential
    it.public_key = public_key
    announce(it, "Gave the service's address", proposed_url, by=by)


@action("Approve the address", "nbc", when=ALIVE, only_if=lambda it: it.proposed_url != it.approved_url)
def approve_address(it: Administrator, by: User, url: str) -> None:
    if url != it.proposed_url:
        raise Refused("The address has changed since you opened this page. Open it again.")
    it.approved_url = url
    announce(it, "The address is approved", url, by=by)
    if it.certified_at:
        it.certified_at = None
        announce(it, "The new address must be examined and certified before it is listed", by=by)


@action("Open the feed", "nbc", when=OPEN, only_if=lambda it: not (it.may_pull or it.is_built_in))
def open_feed(it: Administrator, by: User) -> None:
    it.may_pull = True
    announce(it, "The feed is open to you", f"NBC's public key is {signing.public_key()}", by=by)


@action(
    "Examine",
    "nbc",
    "member",
    when=(*OPEN, *IN_TERM),
    only_if=lambda it: it.approved_url and it.answers_queries,
)
def examine(it: Administrator, by: User) -> Any:
    return scheduling.order(it)


def _has_just_passed(it: Administrator) -> bool:
    last = it.last_examination
    return bool(last and last.passed and last.url == it.approved_url and scheduling.is_recent(last))


@action(
    "Certify",
    "manager",
    when=[Status.DESIGNATED],
    only_if=lambda it: not it.certified_at and it.answers_queries and _has_just_passed(it),
)
def certify(it: Administrator, by: User) -> None:
    it.certified_at = timezone.now()
    announce(it, "The database is certified", f"It is on the list at {links.absolute('databases')}", by=by)


@action("Withdraw the certification", "manager", when=IN_TERM, only_if=lambda it: it.certified_at)
def decertify(it: Administrator, by: User, text: str) -> None:
    it.certified_at = None
    announce(it, "The certification is withdrawn", text, by=by)


@action("Request information", "regulator", when=(*IN_TERM, Status.EXPIRED))
def request_information(it: Administrator, by: User, text: str, due_on: date) -> Duty:
    return duties.impose(it, Duty.Kind.INFORMATION, text, due_on=due_on, by=by)


@action(
    "Arrange a handover",
    "manager",
    when=(*IN_TERM, Status.EXPIRED, Status.REVOKED),
    only_if=lambda it: not it.has_handed_over,
)
def hand_over(it: Administrator, by: User, successor: Administrator, day: date) -> None:
    if successor == it or not successor.is_certified or successor.successor_id:
        raise Refused("The successor must be another certified database that is staying in service.")
    earliest = timezone.localdate()
    if it.is_certified:
        earliest += HANDOVER_NOTICE
    if day < earliest:
        raise Refused("Radios need 14 days' notice from a working database, and the day cannot be past.")
    it.successor = successor
    it.handover_on = day
    text = f"{it} hands its database over to {successor} on {date_format(day)}, as one signed archive."
    for party in (it, successor):
        duties.impose(party, Duty.Kind.HANDOVER, text, due_on=day, by=by)


@action("Add a person", "member", "manager", when=ALIVE, only_if=_is_outside)
def add_member(it: Administrator, by: User, email: str) -> None:
    members.add(it, email)
    notices.file(it, f"Added {email}", by=by)
