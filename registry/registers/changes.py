"""The difference between a register and a list of entries, and applying it as one numbered version."""

import io
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from django.db import connection, transaction

from portal.accounts.models import User
from portal.celery import run_soon
from portal.errors import Refused
from portal.tables.importing import Values
from portal.text import one_line
from registry.registers.models import EntryQuerySet, Stamp, Version
from registry.registers.register import Register
from registry.signals import ask_for_holders, register_changed

BATCH = 5000
COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})

Progress = Callable[[str, int, int], None]


def no_progress(doing: str, done: int, total: int) -> None:
    pass


@dataclass
class Difference:
    added: list[Values] = field(default_factory=list)
    changed: list[tuple[Values, Values]] = field(default_factory=list)  # old and new
    removed: list[Values] = field(default_factory=list)
    retired_ids: list[int] = field(default_factory=list)
    adopted_ids: list[int] = field(default_factory=list)  # entered by hand, and now listed by a file
    overruled: list[Values] = field(default_factory=list)  # edited by hand, and now listed otherwise
    same: int = 0

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed)


def lock(register: Register | str, *, shared: bool = False) -> None:
    """Lock a register until the transaction ends, so that changes happen one at a time.

    Readers take a shared lock, which blocks changes but not other readers.
    """
    name = register if isinstance(register, str) else register.name
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(hashtext(%s))", [f"register {name}"])


def next_version(subject: str, cause: str, *, by: User | None, added: int = 0, removed: int = 0) -> int:
    """Record a new version of something that is not a register, and return its number.

    The lock keeps the numbers in the order of the commits.
    """
    lock(subject)
    number = 1 + (Stamp.objects.filter(subject=subject).values_list("number", flat=True).first() or 0)
    counts = {"added": added, "changed": 0, "removed": removed}
    Version.objects.create(register=subject, number=number, author=by, cause=one_line(cause)[:500], **counts)
    return number


def compare(
    register: Register,
    listed: dict[str, Values],
    *,
    keep_missing: bool = False,
    keep_by_hand: bool = False,
    among: EntryQuerySet | None = None,
    withdrawn_keys: Collection[str] = (),
    forgetting: Collection[str] = (),
) -> Difference:
    """Work out what `listed`, a file's rows by key, would add, change and remove in the register.

    A column that the list lacks keeps its stored value. Those in `forgetting` are emptied instead, unless a
    person has edited the entry. An unlisted entry in `withdrawn_keys` is removed even if others are kept.
    """
    difference = Difference()
    known = set()
    names = [column.name for column in register.columns]
    forgotten = {name: empty for name, empty in register.blank().items() if name in forgetting}
    entries = register.own(register.model.objects.current()) if among is None else among
    for stored in entries.values("pk", "key", "by_hand", "is_edited", *names).iterator(BATCH):
        old = register.values_of(stored)
        row = listed.get(stored["key"])
        known.add(stored["key"])
        kept = old if stored["is_edited"] else old | forgotten
        if row is None:
            is_kept = keep_missing or (keep_by_hand and stored["by_hand"])
            if not is_kept or stored["key"] in withdrawn_keys:
                difference.removed.append(old)
                difference.retired_ids.append(stored["pk"])
        elif (new := kept | row) != old:
            difference.changed.append((old, new))
            if stored["is_edited"]:
                difference.overruled.append(old)
            difference.retired_ids.append(stored["pk"])
        else:
            difference.same += 1
            if stored["is_edited"]:
                difference.adopted_ids.append(stored["pk"])
    difference.added = [row for key, row in listed.items() if key not in known]
    return difference


def made_in(register: Register, number: int) -> Difference:
    """What a version did. A changed entry shows as one removed and one added."""
    entries = register.model.objects
    names = [column.name for column in register.columns]
    return Difference(
        added=list(entries.filter(added_in=number).values(*names)),
        removed=list(entries.filter(retired_in=number).values(*names)),
    )


def holders(register: Register, difference: Difference) -> list[tuple[str, str]]:
    """The grants that a difference would touch, before it is applied."""
    return ask_for_holders(type(register), difference=difference) if difference else []


def apply(
    register: Register,
    difference: Difference,
    *,
    author: User | None,
    cause: str,
    unlisted: bool = False,
    edited: bool = False,
    progress: Progress = no_progress,
) -> Version | None:
    """Store a difference as a new version and return it, or None if nothing changes.

    The caller must have held the register's lock since the difference was worked out. `unlisted` and `edited`
    set the new entries' `by_hand` and `is_edited`.
    """
    register.require_owner(author)
    entries = register.model.objects
    entries.filter(pk__in=difference.adopted_ids).update(by_hand=False, is_edited=False)
    if not difference:
        return None
    counts = {name: len(getattr(difference, name)) for name in ("added", "changed", "removed")}
    number = register.latest_number() + 1
    version = Version.objects.create(
        register=register.name, number=number, author=author, cause=cause[:500], **counts
    )
    for start in range(0, len(difference.retired_ids), BATCH):
        entries.filter(pk__in=difference.retired_ids[start : start + BATCH]).update(retired_in=number)

    fresh = [*difference.added, *(new for _, new in difference.changed)]
    blank = register.blank()
    for start in range(0, len(fresh), BATCH):
        progress("Storing", start, len(fresh))
        whole = (blank | values for values in islice(fresh, start, start + BATCH))
        common = {"added_in": number, "by_hand": unlisted, "is_edited": edited}
        _copy(
            register.model,
            [each | register.derived(each) | common | {"key": register.key(each)} for each in whole],
        )
    if register.is_mapped:
        run_soon("registry.tasks.build_map")
    register_changed.send(type(register), version=version, difference=difference)
    return version


def _copy(model: Any, rows: list[Values]) -> None:
    """Insert rows with PostgreSQL's COPY, which is several times faster than `bulk_create` on wide rows."""
    names = ", ".join(map(connection.ops.quote_name, rows[0]))
    text = "".join("\t".join(map(_copy_text, row.values())) + "\n" for row in rows)
    with connection.cursor() as cursor:
        cursor.copy_expert(f"COPY {model._meta.db_table} ({names}) FROM STDIN", io.StringIO(text))


def _copy_text(value: Any) -> str:
    if value is None:
        return r"\N"
    if isinstance(value, tuple | list):
        items = (str(each).replace("\\", "\\\\").replace('"', '\\"') for each in value)
        value = "{" + ",".join(f'"{each}"' for each in items) + "}"
    return value.translate(COPY_ESCAPES) if isinstance(value, str) else str(value)


def objections(register: Register, values: Values) -> Iterable[tuple[str, str]]:
    return [*register.faults(values)] or [*register.refusals(values)]


def by_hand(register: Register, values: Values | None, replacing: Any = None) -> Difference:
    """What adding, changing or (with no values) removing one entry would do."""
    current = register.model.objects.current()
    if replacing and not current.filter(pk=replacing.pk).exists():
        raise Refused("This entry has been changed or removed meanwhile. Open it again.")
    if replacing and not register.own(current).filter(pk=replacing.pk).exists():
        raise Refused("This entry is a copy from another database, which alone can change it.")
    if values is None:
        return Difference(removed=[register.values_of(replacing)], retired_ids=[replacing.pk])
    messages = [message for _, message in objections(register, values)]
    if messages:
        raise Refused(messages[0])
    if current.filter(key=register.key(values)).exclude(pk=replacing and replacing.pk).exists():
        raise Refused(f"{register.label(values)} is already in the register.")
    if not replacing:
        return Difference(added=[values])
    old = register.values_of(replacing)
    return Difference() if old == values else Difference(changed=[(old, values)], retired_ids=[replacing.pk])


@transaction.atomic
def save_entry(register: Register, values: Values, *, replacing: Any = None, by: User) -> Any:
    """Add or change one entry by hand, and return it as stored."""
    lock(register)
    difference = by_hand(register, values, replacing)
    cause = f"By hand: {register.label(values)}"
    if replacing and replacing.key != register.key(values) and register.has_fixed_keys:
        raise Refused(f"{register.columns[0].label}: it cannot be changed. Add a new entry instead.")
    apply(
        register, difference, author=by, cause=cause, edited=True, unlisted=not replacing or replacing.by_hand
    )
    return register.model.objects.current().get(key=register.key(values))


@transaction.atomic
def remove_entry(register: Register, entry: Any, *, by: User) -> None:
    lock(register)
    cause = f"By hand: {register.label(register.values_of(entry))}"
    apply(register, by_hand(register, None, entry), author=by, cause=cause)


def described(register: Register, old: Values, new: Values) -> list[str]:
    return [
        f"{each.label}: {each.show(old[each.name]) or 'empty'} → {each.show(new[each.name]) or 'empty'}"
        for each in register.columns
        if old[each.name] != new[each.name]
    ]
