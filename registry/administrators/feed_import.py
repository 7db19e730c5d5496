"""Taking the feed's records into this database's own registers."""

import base64
from collections import defaultdict
from collections.abc import Collection, Iterable

from django.utils import timezone

from portal.tables.importing import Values
from registry.administrators import feed
from registry.administrators.signing import Record
from registry.availability import datasets
from registry.catalogue import REGISTERS, SITES
from registry.devices import deletion
from registry.devices.models import Direction
from registry.equipment.models import Block
from registry.registers import changes
from registry.registers.register import Register

NBC = "nbc"  # as the origin of a site

Listed = dict[str, Record | None]


def decoded(register: Register, given: Record) -> Values:
    fields = register.model._meta
    known = register.blank() | given
    return register.values_of(
        {c.name: fields.get_field(c.name).to_python(known[c.name]) for c in register.columns}
    )


def take(stream: Iterable[Record], *, whole: Collection[str], cause: str) -> None:
    """Apply the feed's records to the registers, inside the caller's transaction.

    For a subject in `whole` the records are a full list, so anything that they lack is removed.
    """
    listed: dict[str, Listed] = defaultdict(dict)
    for each in stream:
        listed[each["subject"]][each["key"]] = each["values"]
    for subject in feed.SUBJECTS:
        if subject in listed or subject in whole:
            put = (
                _put_entries
                if subject in REGISTERS
                else _put_dataset
                if subject in feed.DATASETS
                else OTHERS[subject]
            )
            put(subject, listed[subject], subject in whole, cause)


def replace_entries(
    register: Register,
    rows: Iterable[Values],
    *,
    cause: str,
    origin: str,
    only: Collection[str] | None = None,
) -> None:
    changes.lock(register)
    mark = {"origin": origin} if register is SITES else {}
    among = register.model.objects.current().filter(**mark)
    among = among if only is None else among.filter(key__in=only)
    difference = changes.compare(register, {register.key(each | mark): each for each in rows}, among=among)
    difference.added = [each | mark for each in difference.added]
    difference.changed = [(old, new | mark) for old, new in difference.changed]
    changes.apply(register, difference, author=None, cause=cause)


def _put_entries(subject: str, listed: Listed, is_whole: bool, cause: str) -> None:
    register = REGISTERS[subject]
    keys = [f"{key} @{NBC}" if register is SITES else key for key in listed]
    rows = (decoded(register, each) for each in listed.values() if each)
    replace_entries(register, rows, cause=cause, origin=NBC, only=None if is_whole else keys)


def _put_blocks(subject: str, listed: Listed, is_whole: bool, cause: str) -> None:
    held = {feed.block_key(vars(each)): each for each in Block.objects.filter(lifted_at=None)}
    lifted = [each.pk for key, each in held.items() if not listed.get(key, not is_whole)]
    placed = [values for key, values in listed.items() if values and key not in held]
    if lifted or placed:
        number = changes.next_version(subject, cause, by=None, added=len(placed), removed=len(lifted))
        Block.objects.filter(pk__in=lifted).update(lifted_at=timezone.now(), lifted_in=number)
        Block.objects.bulk_create(Block(placed_in=number, **each) for each in placed)


def _put_directions(subject: str, listed: Listed, is_whole: bool, cause: str) -> None:
    for each in filter(None, listed.values()):
        if not Direction.objects.filter(at=each["at"], serial_digest=each["serial_digest"]).exists():
            number = changes.next_version(subject, cause, by=None, added=1)
            deletion.carry_out(Direction(**each | {"number": number}))


def _put_dataset(kind: str, listed: Listed, is_whole: bool, cause: str) -> None:
    if given := listed.get(kind):
        given["content"] = base64.b64decode(given["content"])
        datasets.publish(kind, by=None, cause=cause, **given)
    elif (held := datasets.in_version(kind)).exists():
        held.update(retired_in=changes.next_version(kind, cause, by=None, removed=1))


OTHERS = {"blocks": _put_blocks, "directions": _put_directions}
