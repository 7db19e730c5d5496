"""The register of the NCC's operating licences, and finding the licences that an operator holds."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.db.models import Q

from portal.accounts.models import Role
from portal.tables.importing import Values
from portal.tables.kinds import Column, Day, Text
from portal.text import fold
from registry.licensees.models import Licence, LicenceLink
from registry.registers import status
from registry.registers._clues import DATE_CLUES
from registry.registers._terms import AuthorisationImporter, TermNotation
from registry.registers.columns import ENDS, ISSUED, NOTE
from registry.registers.models import EntryQuerySet
from registry.registers.register import Register, Remarks, dates_in_order

NUMBERS = """licence no, licence id, licence ref, license no, license number, license id, license ref,
    licence, license, ref no, reference"""
HOLDERS = """licensee, licensee name, name of licensee, licence holder, license holder, company,
    company name, name of company, operator, organisation, name"""
KINDS = """licence type, license type, type of licence, type of license, licence category,
    license category, licence class, undertaking, category, type"""
_OF_THE_LICENCE = "licence on validity period"


def holder_key(name: str) -> str:
    return fold(re.sub(r"\blimited\b", "ltd", name.casefold()).replace("&", "and"))


class Licences(Register):
    name = "licences"
    title = "Operating licences"
    singular = "operating licence"
    clauses = "3(A) and 3(B)"
    model = Licence
    owner = "the NCC"
    owners = (Role.NCC,)
    listed = ("number", "holder", "kind", "expires_on")
    has_fixed_keys = True
    filters = ("status",)
    searched = ("number", "holder", "kind")
    importer = AuthorisationImporter()
    columns = (
        Column("number", "Licence number", Text(60), NUMBERS, required=True),
        Column("holder", "Holder", Text(), HOLDERS, required=True),
        Column("kind", "Kind", Text(), KINDS),
        Column("issued_on", "Issued on", Day(), ISSUED, qualifiers=_OF_THE_LICENCE, clues=DATE_CLUES),
        Column(
            "expires_on",
            "Expires on",
            Day(),
            ENDS,
            qualifiers=_OF_THE_LICENCE,
            clues=DATE_CLUES,
            notation=TermNotation(),
        ),
        status.status_column("active"),
        status.REASON,
        NOTE,
    )

    def key(self, values: Values) -> str:
        return "".join(values["number"].casefold().split())

    def label(self, values: Values) -> str:
        return values["number"]

    def derived(self, values: Values) -> Values:
        return super().derived(values) | {"holder_key": holder_key(values["holder"])}

    def details(self, entry: Any) -> dict[str, Any]:
        return {"links": LicenceLink.objects.filter(licence_key=entry.key).select_related("organisation")}

    def narrow(self, entries: EntryQuerySet, name: str, value: Any) -> EntryQuerySet:
        return status.with_standing(entries, value)

    def faults(self, values: Values) -> Remarks:
        yield from dates_in_order(values, "issued_on", "expires_on")

    def flags(self, values: Values) -> Remarks:
        if not values["status"]:
            yield "status", "No status is given, so it counts as active between its dates."


class Licensees:
    """The licences of some holders, found by NCC's link to an organisation or by the very same name."""

    def __init__(self, names: Collection[str], organisations: Collection[int]) -> None:
        links = LicenceLink.objects.filter(organisation__in=organisations)
        wanted = Q(holder_key__in={holder_key(name) for name in names}) | Q(
            key__in=links.values("licence_key")
        )
        by_key = {each.key: each for each in Licence.objects.current().filter(wanted)}
        self.found: dict[str | int, list[Licence]] = defaultdict(list)
        for licence in by_key.values():
            self.found[licence.holder_key].append(licence)
        for link in links:
            self.found[link.organisation_id] += (
                [by_key[link.licence_key]] if link.licence_key in by_key else []
            )

    def best(self, name: str, organisations: Collection[int]) -> Licence | None:
        holders: list[str | int] = [*organisations, holder_key(name)]
        licences = [each for who in holders for each in self.found.get(who, ())]
        return max(licences, key=lambda each: each.is_in_force, default=None)
