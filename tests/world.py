"""One of everything that a URL can name."""

from django.urls import reverse

from applications import drafting
from applications.casework import holidays
from applications.models import Holiday
from applications.review import decisions
from portal.accounts import people, tokens
from portal.accounts.models import ApiToken, Invitation, Role
from registry.administrators import duties
from registry.catalogue import APPROVALS, LICENCES, REGISTERS, STATIONS
from registry.devices import credentials
from registry.interference import reports
from registry.models import Block, Certificate, LicenceLink
from tests import given
from tests.registry.administrators.given import applied
from tests.registry.given import APPROVALS_CSV, STATIONS_CSV, approval, loaded
from tests.registry.radios import registered


def _registers(operator):
    officer = given.person(Role.NCC, "officer@example.org")
    loaded(APPROVALS, APPROVALS_CSV)
    loaded(LICENCES, "Licence no,Holder\nL1,Invented Ltd\n")
    radio = registered(operator)
    credentials.issue(operator.firm, "Radios")
    return {name: name for name in (*REGISTERS, "csv", "kml", "xlsx")} | {
        "radio": radio.pk,
        "contact": radio.contact_id,
        "credential": operator.firm.credentials.get().pk,
        "channel": 27,
        "report": reports.receive(place="Jos", latitude=9.9, longitude=8.9, description="Snow").pk,
        "import": loaded(STATIONS, STATIONS_CSV).pk,
        "station": STATIONS.entries()[0].pk,
        "approval": approval().pk,
        "licence": LICENCES.entries()[0].pk,
        "link": LicenceLink.objects.create(licence_key="l1", organisation=operator.organisation).pk,
        "block": Block.objects.create(approval_key="ta/2", placed_by=officer).pk,
        "certificate": Certificate.objects.create(approval=approval(), issued_by=officer, pdf=b"").token,
    }


def _database(manager):
    it = applied()
    claim = duties.claim(it, "Wrong")
    return {
        "database": it.pk,
        "claim": claim.token,
        "duty": claim.pk,
        "designation": it.designations.create(issued_by=manager, term_until="2030-01-01", functions=[]).token,
        "step": it.steps.first().pk,
        "examination": it.examinations.create(seed=1).pk,
        "suspend": "suspend",
    }


def build(operator, reviewer, manager):
    registers, database = _registers(operator), _database(manager)
    mail = given.message(sender=operator.email)
    mail.add_attachment(b"\x89PNG\r\n\x1a\n", "image", "png", filename="logo.png")
    filed, valid = given.received(mail), given.web_case(operator)
    decisions.find_valid(valid, reviewer=reviewer)
    granted = given.granted(given.web_case(operator), reviewer)
    link = people.invite("new@example.org", Role.OPERATOR, by=operator)
    tokens.issue(operator, "old")
    holidays.seed(2027)
    return {
        **registers,
        **database,
        "open": filed.filings.get().application.reference,
        "valid": valid.reference,
        "granted": granted.reference,
        "token": granted.grant.token,
        "notice": granted.correspondence.last().pk,
        "draft": drafting.start("renewal", operator, granted).pk,
        "filed": filed.pk,
        "held": given.received(given.message("Hello", subject="Hello")).pk,
        "secret": link.split("/")[-2],
        "invitation": Invitation.objects.get().pk,
        "api_token": ApiToken.objects.get().pk,
        "colleague": given.person(Role.OPERATOR, "colleague@example.org", operator.organisation).pk,
        "official": given.person(Role.REVIEWER, "second@example.org").pk,
        "holiday": Holiday.objects.first().pk,
        "alert": "mail",
        "month": "2027-02",
        "organisation": operator.organisation_id,
        "one": 1,
    }


def url_of(route, world):
    name, _, arguments = route.partition(":")
    return reverse(name, args=[world[each] for each in arguments.split(",") if each])
