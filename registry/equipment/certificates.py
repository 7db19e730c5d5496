"""The NCC's certificate of type approval."""

from django.db import transaction

from portal.accounts.models import User
from portal.errors import Refused
from portal.letters import as_pdf
from registry.equipment.columns import DECLARATIONS
from registry.equipment.models import Approval, Certificate
from registry.equipment.register import Approvals, checks, declarations_due
from registry.registers import changes

STATED = (
    "device_type",
    "role",
    "emission_class",
    "conducted_power_dbm",
    "conducted_density_dbm",
    "antenna_gain_dbi",
)
PRINTED = ("holder", "manufacturer", "models_covered", *STATED, "issued_on", "expires_on")


def obstacles(approval: Approval) -> list[str]:
    """The reasons why an approval cannot have a certificate, if any.

    A certificate vouches for the figures, so they must all be stated and within the limits.
    """
    register = Approvals()
    values = register.values_of(approval)
    if not approval.is_in_force:
        return ["The approval is not in force."]
    due = [*STATED, *(f"declares_{name}" for name in declarations_due(values))]
    lacking = [
        register.column(name).label for name in due if values[name] in (None, "") or values[name] is False
    ]
    failed = [
        f"{each.what} is above the limit of section {each.clause}."
        for each in checks(values)
        if not each.passes
    ]
    if lacking:
        failed.append(f"Not stated: {'; '.join(lacking)}.")
    return failed


@transaction.atomic
def issue(approval: Approval, *, by: User) -> Certificate:
    register = Approvals()
    register.require_owner(by)
    changes.lock(register)
    approval.refresh_from_db()
    if issued := Certificate.objects.filter(approval=approval).first():
        return issued
    if reasons := obstacles(approval):
        raise Refused(" ".join(reasons))
    values = register.values_of(approval)
    certificate = Certificate(approval=approval, issued_by=by)
    certificate.pdf = as_pdf(
        "registry/approvals/certificate.html",
        certificate.verify_url,
        certificate=certificate,
        approval=approval,
        facts=register.facts(values, PRINTED),
        is_rural_only=any(each.is_rural_only for each in checks(values)),
        declared=[DECLARATIONS[name] for name in declarations_due(values)],
    )
    certificate.save()
    return certificate
