"""One search over everything that a person may see. Each kind is matched as its own list matches it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from urllib.parse import urlencode

from django.db.models import Q, QuerySet
from django.urls import reverse

from applications.filters import GRANT_STATUSES, CaseFilter, GrantFilter, MailFilter
from applications.models import Application
from portal.accounts.models import Organisation, User
from portal.mail.models import Incoming
from portal.searching import has_words
from portal.text import fold
from registry.administrators.models import Administrator
from registry.catalogue import APPROVALS, REGISTERS
from registry.devices.forms import searched
from registry.devices.models import Radio
from registry.equipment.matching import id_key
from registry.interference.models import InterferenceReport
from registry.registers.register import Register

SHOWN = 8


@dataclass(frozen=True)
class Hit:
    label: str
    url: str
    detail: str


@dataclass(frozen=True)
class Group:
    title: str
    hits: list[Hit]
    has_more: bool
    list_url: str


def find(words: str, user: User) -> list[Group]:
    """Search everything that the user may see, grouped by kind. Groups with an exact match come first."""
    groups = []
    for title, hits, list_url in _kinds(words, user) if fold(words) else ():
        if found := list(islice(hits, SHOWN + 1)):
            url = list_url and f"{list_url}?{urlencode({'q': words})}"
            groups.append(Group(title, found[:SHOWN], len(found) > SHOWN, url))
    return sorted(groups, key=lambda group: fold(words) not in (fold(hit.label) for hit in group.hits))


def _kinds(words: str, user: User) -> Iterator[tuple[str, Iterable[Hit], str]]:
    if user.is_nbc or user.is_operator:
        yield "Requests", _requests(words, user), reverse("queue" if user.is_nbc else "requests")
    elif user.is_official:
        yield "Grants", _grants(words), reverse("grants")
    yield "Organisations", _organisations(words, user), ""
    if user.is_regulator or user.is_operator:
        yield "Devices", _devices(words, user), reverse("radios")
    for register in REGISTERS.values():
        if register.may_read(user):
            yield register.title, _entries(words, register), reverse("entries", args=[register.name])
    yield "Database administrators", _administrators(words, user), ""
    if user.is_nbc:
        yield "Mail that waits", _held_mail(words), reverse("held_mail")
        yield "Reports of interference", _reports(words), ""


def _some(rows: QuerySet) -> QuerySet:
    return rows[: SHOWN + 1]


def _number_after(prefix: str, words: str) -> int:
    return int(found[1]) if (found := re.fullmatch(rf"{prefix}([0-9]{{1,9}})", fold(words))) else 0


def _requests(words: str, user: User) -> Iterator[Hit]:
    cases = Application.objects.visible_to(user).order_by("-pk")
    found = CaseFilter({"q": words}, cases).qs
    for approval in APPROVALS.entries().filter(key=id_key(words)):  # most requests name only the model
        for model in approval.models_covered:
            found |= cases.search(f"{approval.manufacturer} {model}")
    for each in _some(found):
        status = each.standing.label if user.is_nbc else each.public_label
        yield Hit(str(each), each.get_absolute_url(), f"{each.applicant_name or each.sender} · {status}")


def _grants(words: str) -> Iterator[Hit]:
    granted = Application.objects.filter(status__in=GRANT_STATUSES).order_by("-pk")
    for each in _some(GrantFilter({"q": words}, granted).qs):
        url = reverse("grant", args=[each.reference])
        yield Hit(str(each), url, f"{each.applicant_name} · {each.standing.label}")


def organisations_visible_to(user: User) -> QuerySet[Organisation]:
    real = Organisation.objects.filter(is_examiners=False)
    return real if user.is_regulator else real.filter(pk=user.organisation_id or 0)


def _organisations(words: str, user: User) -> Iterator[Hit]:
    meant = has_words(words, "name")
    if user.is_manager:
        meant |= Q(pk__in=User.objects.filter(email=words.lower()).values("organisation"))
    for each in _some(organisations_visible_to(user).filter(meant).order_by("name")):
        yield Hit(str(each), reverse("organisation", args=[each.pk]), "Operator")


def _devices(words: str, user: User) -> Iterator[Hit]:
    radios = Radio.objects.visible_to(user).filter(searched(words)).select_related("organisation", "contact")
    for each in _some(radios.order_by("-pk")):
        detail = (
            f"{each} · {each.manufacturer} {each.model} · {each.organisation} · {each.standing.capitalize()}"
        )
        yield Hit(each.serial, each.get_absolute_url(), detail)


def _entries(words: str, register: Register) -> Iterator[Hit]:
    for each in _some(register.entries().search(words)):
        facts = register.facts(register.values_of(each), register.searched)
        detail = [text for _, text in facts if text not in str(each)][:3]
        yield Hit(str(each), each.get_absolute_url(), " · ".join([*detail, each.standing.capitalize()]))


def _administrators(words: str, user: User) -> Iterator[Hit]:
    meant = has_words(words, "name") | Q(designations=_number_after("dba", words))
    own = list(_some(Administrator.objects.visible_to(user).filter(meant).distinct().order_by("name")))
    yield from (Hit(str(each), each.get_absolute_url(), each.stage.capitalize()) for each in own)
    for each in _some(Administrator.objects.certified().filter(has_words(words, "name"))):
        if each not in own:
            yield Hit(str(each), reverse("databases"), "Certified")


def _held_mail(words: str) -> Iterator[Hit]:
    for each in _some(MailFilter({"q": words}, Incoming.objects.all()).qs):
        yield Hit(each.subject or "No subject", each.get_absolute_url(), each.sender)


def _reports(words: str) -> Iterator[Hit]:
    for each in InterferenceReport.objects.filter(pk=_number_after("int", words)):
        yield Hit(str(each), each.get_absolute_url(), each.place)
