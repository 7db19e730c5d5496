"""Equipment that may no longer be used: a revoked, suspended or removed approval, or a block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone

from portal.accounts.models import User
from portal.errors import Refused
from portal.tables.importing import Values
from portal.text import fold
from registry.equipment.matching import serial_key
from registry.equipment.models import Approval, Block
from registry.equipment.register import Approvals, model_key
from registry.registers import changes
from registry.signals import ask_for_holders, block_changed

BARRING = ("suspended", "revoked")
APPROVED = ("", "approved")


@dataclass(frozen=True)
class Bar:
    """A ban on some models, or its lifting, with the words that tell grant holders of it."""

    approval_key: str
    model_keys: frozenset[str]
    what: str
    reason: str
    clause: str
    is_lifted: bool = False
    is_one_unit: bool = False


def _models(values: Values, only: str = "") -> frozenset[str]:
    names = [only] if only else values["models_covered"]
    return frozenset(model_key(values["manufacturer"], each) for each in names)


def arising_from(difference: changes.Difference) -> list[Bar]:
    """The bans that a change to the approvals imposes or lifts.

    A model that another approval still covers is not banned. The result is the same before and after the
    difference is applied.
    """
    register = Approvals()
    bars = list(_changes_of_status(difference))
    if not bars:
        return []
    fresh = [*difference.added, *(new for _, new in difference.changed)]
    covered = {key for each in fresh if each.get("status", "") in APPROVED for key in _models(each)}
    others = register.narrow(register.entries(), "status", "approved").exclude(pk__in=difference.retired_ids)
    wanted = [key for bar in bars for key in bar.model_keys]
    covered.update(*others.filter(model_keys__overlap=wanted).values_list("model_keys", flat=True))
    return [bar if bar.is_lifted else replace(bar, model_keys=bar.model_keys - covered) for bar in bars]


def _changes_of_status(difference: changes.Difference) -> Iterator[Bar]:
    def bar(values: Values, verb: str, models: frozenset[str], *, is_lifted: bool = False) -> Bar:
        what = f"The NCC has {verb} type approval {values['ncc_id']}"
        reason = values.get("reason", "") if verb in BARRING else ""
        return Bar(Approvals().key(values), models, what, reason, "3(F)", is_lifted)

    for new in difference.added:
        if new.get("status") in BARRING:
            yield bar(new, new["status"], _models(new))
    for old, new in difference.changed:
        if new["status"] in BARRING and new["status"] != old["status"]:
            yield bar(new, new["status"], _models(old) | _models(new))
        elif old["status"] in BARRING and new["status"] in APPROVED:
            yield bar(new, "reinstated", _models(new), is_lifted=True)
        elif old["status"] in APPROVED and (dropped := _models(old) - _models(new)):
            yield bar(new, "taken a model off", dropped)
    for old in difference.removed:
        if old["status"] in APPROVED:
            yield bar(old, "removed from its register", _models(old))


def of_block(block: Block, approval: Approval) -> Bar:
    verb = "lifted its block on" if block.lifted_at else "blocked"
    what = f"The NCC has {verb} {block} under type approval {approval}"
    models = _models(vars(approval), block.model)
    reason = "" if block.lifted_at else block.reason
    return Bar(approval.key, models, what, reason, "9(J)", bool(block.lifted_at), bool(block.serial))


def holders(block: Block, approval: Approval) -> list[tuple[str, str]]:
    return ask_for_holders(Block, bar=of_block(block, approval))


@transaction.atomic
def place(block: Block, approval: Approval) -> None:
    Approvals().require_owner(block.placed_by)
    changes.lock(Approvals())
    block.approval_key = approval.key
    placed = approval.blocks.filter(model=block.model, lifted_at=None).values_list("serial", flat=True)
    if (block.serial and serial_key(block.serial)) in map(fold, placed):
        raise Refused("That is already blocked.")
    block.placed_in = changes.next_version("blocks", f"Blocked {block}", by=block.placed_by, added=1)
    block.save()
    block_changed.send(Block, bar=of_block(block, approval))


@transaction.atomic
def lift(block: Block, *, by: User) -> None:
    Approvals().require_owner(by)
    block.refresh_from_db(from_queryset=Block.objects.select_for_update())
    if block.lifted_at:
        raise Refused("This block has already been lifted.")
    block.lifted_by = by
    block.lifted_at = timezone.now()
    block.lifted_in = changes.next_version("blocks", f"Lifted the block on {block}", by=by, removed=1)
    block.save()
    block_changed.send(Block, bar=of_block(block, block.approval))
