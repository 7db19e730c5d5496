"""The feed: what changed between two versions. Rows carry version numbers that are given in the order of
commits and never change, so what lies between two versions is the same whenever it is read."""

import base64
import re
from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from portal.errors import Refused
from registry.administrators.signing import Record
from registry.availability.models import Dataset
from registry.catalogue import REGISTERS
from registry.devices.models import Direction
from registry.equipment.models import Block
from registry.registers.models import Stamp
from registry.registers.register import Register

DATASETS = ("boundaries", "curves", "rules")
SUBJECTS = (
    "stations",
    "sites",
    "approvals",
    "licences",
    "blocks",
    "directions",
    *DATASETS,
)  # only ever added to
NCC_SUBJECTS = ("approvals", "licences", "blocks", "directions")
CHUNK = 2000

Position = dict[str, int]
START: Position = dict.fromkeys(SUBJECTS, 0)


def position() -> Position:
    """The latest version number of each subject. `written` joins them into the feed's version string."""
    return START | dict(Stamp.objects.filter(subject__in=SUBJECTS).values_list("subject", "number"))


def written(numbers: Position) -> str:
    return ".".join(str(numbers[each]) for each in SUBJECTS)


def parsed(version: str, latest: Position | None = None) -> Position:
    if not re.fullmatch(rf"\d{{1,9}}(\.\d{{1,9}}){{0,{len(SUBJECTS) - 1}}}", version, re.ASCII):
        raise Refused("That is not a version. Send one as the feed's header gave it.")
    numbers = START | dict(zip(SUBJECTS, map(int, version.split(".")), strict=False))
    if latest and any(numbers[each] > latest[each] for each in SUBJECTS):
        raise Refused("The feed has never reached that version. Take a full snapshot.")
    return numbers


def between(since: Position, until: Position) -> Iterator[Record]:
    for subject in SUBJECTS:
        if (first := since[subject]) < (last := until[subject]):
            changed = (
                _entries if subject in REGISTERS else _datasets if subject in DATASETS else OTHERS[subject]
            )
            for key, values in changed(subject, first, last):
                yield {"subject": subject, "key": key, "values": values}


Changes = Iterator[tuple[str, Record | None]]  # no values for a removal


def _sorted_out(rows: QuerySet[Any], start: str, end: str, first: int, last: int) -> tuple[Any, Any]:
    """The rows that came and are still there, and those that were there and went."""
    stays = Q(**{end: None}) | Q(**{f"{end}__gt": last})
    came = rows.filter(stays, **{f"{start}__range": (first + 1, last)})
    return came, rows.filter(**{f"{start}__lte": first, f"{end}__range": (first + 1, last)})


def values_in(register: Register, entries: QuerySet[Any]) -> Changes:
    for row in entries.values("key", *(each.name for each in register.columns)).iterator(CHUNK):
        yield row.pop("key"), row


def _entries(subject: str, first: int, last: int) -> Changes:
    register = REGISTERS[subject]
    came, went = _sorted_out(
        register.own(register.model.objects.all()), "added_in", "retired_in", first, last
    )
    for key in went.exclude(key__in=came.values("key")).values_list("key", flat=True).iterator(CHUNK):
        yield key, None
    yield from values_in(register, came)


def block_key(block: Record) -> str:
    return "|".join(block[name] for name in ("approval_key", "model", "serial"))


def _blocks(_: str, first: int, last: int) -> Changes:
    blocks = Block.objects.values("approval_key", "model", "serial", "reason")
    came, went = _sorted_out(blocks, "placed_in", "lifted_in", first, last)
    yield from ((block_key(each), None) for each in went)
    yield from ((block_key(each), each) for each in came)


def _directions(_: str, first: int, last: int) -> Changes:
    given = Direction.objects.filter(number__range=(first + 1, last)).order_by("number")
    for each in given.values("number", "at", "ncc_id", "serial_digest", "reason"):
        yield str(each["number"]), dict(each)


def _datasets(kind: str, first: int, last: int) -> Changes:
    came, went = _sorted_out(Dataset.objects.filter(kind=kind), "added_in", "retired_in", first, last)
    for each in came.values("name", "digest", "about", "content"):
        yield kind, each | {"content": base64.b64encode(each["content"]).decode()}
    if went.exists() and not came.exists():
        yield kind, None


OTHERS = {"blocks": _blocks, "directions": _directions}
