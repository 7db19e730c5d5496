"""Invented administrators at each stage, for the demo. Their addresses lead to its own database."""

from datetime import timedelta
from typing import Any

import time_machine
from django.utils import timezone

from portal import links
from portal.accounts.models import Role, User
from portal.demo.people import account, create_account
from registry.administrators import compliance, designation, duties, feed
from registry.administrators.examination import checks, scheduling
from registry.administrators.models import Administrator, Examination, Function
from registry.devices import credentials

PLACES = 12
PLAN = ("invented-plan.txt", b"An invented plan for a database.\n")


def _days(days: int) -> Any:
    return timezone.localdate() + timedelta(days)


def _nbc(name: str, it: Administrator, **data: Any) -> Any:
    return designation.perform(name, it, by=account(Role.MANAGER), **data)


def _applied(name: str, user: User | None = None, functions: list[str] = Function.values) -> Administrator:
    user = user or create_account(f"{name.split()[0].lower()}@example.org", "Demo Applicant", Role.CANDIDATE)
    particulars = {"address": "7 Sample Avenue, Abuja", "phone": "+2348035550107", "functions": functions}
    return designation.apply(
        by=user, name=name, text="An invented application.", documents=[PLAN], **particulars
    )


def _designated(it: Administrator, days: int = 1800) -> Administrator:
    _nbc("designate", it, term_until=_days(days), functions=it.functions)
    return it


def _serving(it: Administrator) -> Administrator:
    url = f"{links.absolute('paws')}?as={it.pk}"
    secret = credentials.issue(credentials.examiners(), it.name)
    member = it.members.get()
    designation.perform("describe_service", it, by=member, proposed_url=url, credential=secret, public_key="")
    _nbc("approve_address", it, url=url)
    return it


def _examined(it: Administrator, *, too_generous: bool = False) -> None:
    honest = scheduling.in_process()

    def send(body: bytes) -> bytes:
        return honest(body).replace(b'"dbm": 36.0', b'"dbm": 39.0') if too_generous else honest(body)

    examination = Examination(administrator=it, url=it.approved_url, seed=it.pk)
    scheduling.record(examination, checks.Paper(send, it.pk, PLACES).sit())
    if examination.passed:
        _nbc("certify", it)


def load() -> None:
    _examined(_designated(designation.propose_built_in(by=account(Role.MANAGER))))
    with time_machine.travel(timezone.now() - timedelta(days=10)):
        late = _serving(_designated(_applied("Benue Channel Index Ltd")))
        _designated(_applied("Former Registry Ltd", functions=[Function.REGISTRATION]), days=5)
    _examined(late, too_generous=True)
    designation.record_expiries()

    own = _serving(_designated(_applied("Sahel Spectrum Data Ltd", account(Role.ADMINISTRATOR))))
    compliance.confirm(own, feed.written(feed.position()), timezone.now())
    _examined(own)
    duties.claim(
        own, "An invented claim: the mast at Minna is 120 m high, not 90 m.", raised_by="A broadcaster"
    )
    wanted = "An invented request: list the devices that are registered in Kano."
    designation.perform("request_information", own, by=account(Role.NCC), text=wanted, due_on=_days(10))

    _applied("Lagoon Whitespace Ltd")
    _nbc("ask", _applied("Cocoa Belt Data Ltd"), text="Where will the data be kept, and who can change it?")
    _nbc(
        "refuse", _applied("Paper Databases Ltd"), text="An invented reason: it described no working system."
    )
    _nbc(
        "suspend",
        _designated(_applied("Tin City Lookup Ltd")),
        text="An invented reason: it ignored a direction.",
    )
