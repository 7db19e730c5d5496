"""The register of type approvals, and the checks of their figures against the Guidelines' limits."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Exists, OuterRef

from portal.accounts.models import Role
from portal.tables.importing import Values
from portal.text import fold
from registry.equipment._importer import ApprovalImporter
from registry.equipment.columns import COLUMNS, DECLARATIONS
from registry.equipment.models import Approval, Block, Certificate
from registry.registers import status
from registry.registers.models import EntryQuerySet
from registry.registers.register import Register, Remarks, dates_in_order
from registry.spectrum import conformity
from registry.spectrum.conformity import Check

FIXED_ONLY = ("external_antenna", "identification", "display")
MASTER_ONLY = ("geolocation", "exposure")


def model_key(manufacturer: str, model: str) -> str:
    return fold(manufacturer + model)


def checks(values: Values) -> Iterator[Check]:
    iot = values["device_type"] == "iot"
    gain_dbi = values["antenna_gain_dbi"]
    for how, prefix in (("Declared", "conducted"), ("Measured", "measured")):
        for check in conformity.check_power(
            iot, values[f"{prefix}_power_dbm"], values[f"{prefix}_density_dbm"], gain_dbi
        ):
            yield replace(check, what=f"{how} {check.what}")
    powers = [
        each for each in (values["measured_power_dbm"], values["conducted_power_dbm"]) if each is not None
    ]
    for away in (1, 2, 3):
        if powers and (leakage_dbm := values[f"leakage_{away}_dbm"]) is not None:
            limit = conformity.out_of_block_limit_dbm(
                powers[0] + (gain_dbi or 0), values["emission_class"] or 5, away
            )
            yield Check("7(b)", f"Measured leakage at offset {away}", leakage_dbm, limit)


def declarations_due(values: Values) -> list[str]:
    exempt: list[str] = []
    if values["device_type"] == "iot":
        exempt += FIXED_ONLY
    if values["role"] == "client":
        exempt += MASTER_ONLY
    return [name for name in DECLARATIONS if name not in exempt]


class Approvals(Register):
    name = "approvals"
    title = "Type approvals"
    singular = "type approval"
    clauses = "3(F) and 9(B)(iii)"
    model = Approval
    owner = "the NCC"
    owners = (Role.NCC,)
    is_public = True
    listed = ("ncc_id", "manufacturer", "models_covered", "device_type", "emission_class", "expires_on")
    has_fixed_keys = True
    filters = ("status", "device_type")
    searched = ("ncc_id", "manufacturer", "models_covered", "holder")
    columns = COLUMNS
    importer = ApprovalImporter()

    def key(self, values: Values) -> str:
        return "".join(values["ncc_id"].casefold().split())  # an NCC ID is free text (reading 19)

    def label(self, values: Values) -> str:
        return values["ncc_id"]

    def derived(self, values: Values) -> Values:
        keys = [model_key(values["manufacturer"], each) for each in values["models_covered"]]
        return super().derived(values) | {"model_keys": keys}

    def entries(self, version: int | None = None) -> EntryQuerySet:
        blocks = Block.objects.filter(approval_key=OuterRef("key"), lifted_at=None)
        return super().entries(version).annotate(has_block=Exists(blocks))

    def details(self, entry: Any) -> dict[str, Any]:
        return {
            "checks": list(checks(self.values_of(entry))),
            "blocks": entry.blocks.select_related("placed_by", "lifted_by"),
            "certificate": Certificate.objects.filter(approval=entry).defer("pdf").first(),
        }

    def narrow(self, entries: EntryQuerySet, name: str, value: Any) -> EntryQuerySet:
        return (
            status.with_standing(entries, value) if name == "status" else super().narrow(entries, name, value)
        )

    def faults(self, values: Values) -> Remarks:
        yield from dates_in_order(values, "issued_on", "expires_on")

    def flags(self, values: Values) -> Remarks:
        if not values["status"]:
            yield "status", "No status is given, so it counts as approved between its dates."
        if values["emission_class"] is None:
            yield "emission_class", "No emission class is given, so class 5 is assumed."
        for check in checks(values):
            if not check.passes:
                yield "ncc_id", f"{check.what} is above the limit of section {check.clause}."

    def refusals(self, values: Values) -> Remarks:
        if values["status"] in ("suspended", "revoked") and not values["reason"]:
            yield "reason", "Give the reason for this status."
        if values["status"] in ("", "approved"):
            for check in checks(values):
                if not check.passes:
                    limit = max(check.limit, check.rural_limit or check.limit)
                    yield (
                        "status",
                        f"{check.what} is above {limit:g} dBm, so section {check.clause} bars approval.",
                    )
            for name in declarations_due(values):
                if values[f"declares_{name}"] is False:
                    yield f"declares_{name}", "It cannot be approved without this."


APPROVALS = Approvals()
