"""The base class that defines a register, and the table of all registers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, ClassVar

from django.conf import settings
from django.utils import timezone

from portal.accounts.models import Role, User
from portal.errors import NotAllowed
from portal.tables.importing import Values
from portal.tables.kinds import Column
from portal.text import fold
from registry.registers._importer import Importer
from registry.registers.models import EntryQuerySet, Import, Version

SYNC_EVERY = timedelta(days=7)  # 9(K)(iii), 10(c)(ii)

Remarks = Iterator[tuple[str, str]]  # a column's name, and a sentence


@dataclass(frozen=True)
class Age:
    register: "Register"
    version: int
    confirmed_at: datetime | None  # when a whole file was last accepted, else when it was last edited
    is_synced: bool

    @property
    def is_empty(self) -> bool:
        return not self.version

    @property
    def is_stale(self) -> bool:
        limit = timezone.now() - SYNC_EVERY - timedelta(days=1)
        return self.is_synced and (self.confirmed_at is None or self.confirmed_at < limit)


class Register:
    """A register's model, columns and rules. All subclasses share the pages, API, import and sync."""

    name: ClassVar[str]
    title: ClassVar[str]
    singular: ClassVar[str]
    clauses: ClassVar[str]
    model: ClassVar[Any]
    columns: ClassVar[tuple[Column, ...]]
    listed: ClassVar[tuple[str, ...]]
    filters: ClassVar[tuple[str, ...]]
    searched: ClassVar[tuple[str, ...]]
    owner: ClassVar[str]
    owners: ClassVar[tuple[Role, ...]]
    importer: ClassVar[Importer] = Importer()
    is_public = False
    is_mapped = False
    has_fixed_keys = False  # if True, an edit cannot change the key: other records refer to it

    def key(self, values: Values) -> str:
        raise NotImplementedError

    def label(self, values: Values) -> str:
        raise NotImplementedError

    def faults(self, values: Values) -> Remarks:
        """Yield (column name, message) for each error that stops an entry from being stored."""
        yield from ()

    def flags(self, values: Values) -> Remarks:
        """Yield (column name, message) for each odd or assumed value. The entry is still stored."""
        yield from ()

    def refusals(self, values: Values) -> Remarks:
        """Like `faults`, but only for entries made by hand. An authority's list is not checked for these."""
        yield from ()

    def alarm(self, old: Values, new: Values) -> str:
        """Why a person must see this change before a sync applies it, or "" if there is no need."""
        return ""

    def derived(self, values: Values) -> Values:
        """Fields that are stored for searching."""
        words = (self.column(name).write(values[name]) for name in self.searched)
        return {"search_text": " ".join(fold(part) for word in words for part in word.split(";") if part)}

    def narrow(self, entries: EntryQuerySet, name: str, value: Any) -> EntryQuerySet:
        return entries.filter(**{name: value})

    def entries(self, version: int | None = None) -> EntryQuerySet:
        return self.model.objects.as_of(version).order_by("key")

    def own(self, entries: EntryQuerySet) -> EntryQuerySet:
        """Leave out entries copied from other databases, which only those databases can change."""
        return entries

    def details(self, entry: Any) -> dict[str, Any]:
        """Extra template context for an entry's page."""
        return {}

    def features(self, entries: Any) -> dict[str, Any]:
        """The entries as GeoJSON, if the register is mapped."""
        raise NotImplementedError

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def blank(self) -> Values:
        return {column.name: column.kind.empty for column in self.columns}

    def values_of(self, entry: Any) -> Values:
        stored = entry if isinstance(entry, dict) else vars(entry)
        return {c.name: tuple(v) if isinstance(v := stored[c.name], list) else v for c in self.columns}

    def facts(self, values: Values, names: Iterable[str] = ()) -> list[tuple[str, str]]:
        """The label and the value of each column that has one."""
        columns = [self.column(name) for name in names] or self.columns
        return [(each.label, text) for each in columns if (text := each.show(values[each.name]))]

    def may_read(self, user: Any) -> bool:
        return self.is_public or (user.is_authenticated and user.is_official)

    def may_change(self, user: Any) -> bool:
        return user.is_authenticated and user.role in self.owners

    def require_owner(self, user: User | None) -> None:
        if user and not self.may_change(user):
            raise NotAllowed(f"Only {self.owner} can change the register of {self.singular}s.")

    def latest(self) -> Version | None:
        return Version.objects.filter(register=self.name).order_by("number").last()

    def latest_number(self) -> int:
        return latest.number if (latest := self.latest()) else 0

    @property
    def source(self) -> dict[str, str] | None:
        return settings.REGISTER_SOURCES.get(self.name)

    def age(self) -> Age:
        latest = self.latest()
        accepted = Import.objects.filter(register=self.name, status__in=Import.ACCEPTED, keep_missing=False)
        at = accepted.order_by("created_at").values_list("created_at", flat=True).last()
        if latest and not self.source:
            at = max(at or latest.at, latest.at)
        return Age(self, latest.number if latest else 0, at, self.source is not None)


REGISTERS: dict[str, Register] = {}  # by name; `registry.catalogue` fills it


def dates_in_order(values: Values, first: str, last: str) -> Remarks:
    if values[first] and values[last] and values[last] < values[first]:
        yield last, "The last day is before the first."
