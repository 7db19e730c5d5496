"""Versions of the rules, the terrain, the boundaries and the curves."""

import hashlib
import json
from dataclasses import asdict, fields
from typing import Any

from django.db import transaction
from django.db.models import Max

from portal.accounts.models import User
from portal.celery import run_soon
from portal.errors import NotAllowed, Refused
from portal.text import one_line
from registry.availability.models import Dataset
from registry.registers import changes
from registry.registers.models import EntryQuerySet, Version
from registry.spectrum.rules import Rules

Kind = Dataset.Kind


def in_version(kind: str, number: int | None = None) -> EntryQuerySet:
    return Dataset.objects.filter(kind=kind).as_of(number)


def latest_number(kind: str) -> int:
    return Version.objects.filter(register=kind).aggregate(last=Max("number"))["last"] or 0


def _new_version(kind: str, by: User | None, cause: str, *, added: int = 0, removed: int = 0) -> int:
    if by and not by.is_manager:
        raise NotAllowed("Only an NBC manager can change what the calculation rests on.")
    run_soon("registry.tasks.build_map")
    return changes.next_version(kind, cause, by=by, added=added, removed=removed)


@transaction.atomic
def publish(
    kind: str,
    name: str,
    *,
    by: User | None,
    about: dict[str, Any],
    content: bytes = b"",
    digest: str = "",
    cause: str = "",
) -> Dataset | None:
    """Store a dataset as a new version, or return None if it is already in force.

    A terrain file is added to the others; any other kind replaces the one before.
    """
    changes.lock(kind)
    digest = digest or hashlib.sha256(content or json.dumps(about).encode()).hexdigest()
    if in_version(kind).filter(digest=digest).exists():
        return None
    number = _new_version(kind, by, cause or f"Loaded {name}", added=1)
    if kind != Kind.TERRAIN:
        in_version(kind).update(retired_in=number)
    name = one_line(name)[:200]
    return Dataset.objects.create(
        kind=kind, added_in=number, name=name, digest=digest, about=about, content=content
    )


@transaction.atomic
def withdraw(dataset: Dataset, *, by: User) -> None:
    changes.lock(Kind.RULES)
    changes.lock(dataset.kind)
    in_force = in_version(dataset.kind).filter(pk=dataset.pk)
    if dataset.kind == Kind.RULES or not in_force.exists():
        raise Refused("That cannot be withdrawn.")
    if dataset.kind == Kind.CURVES and rules().model == "p1546":
        raise Refused("The rules use P.1546, which needs these curves.")
    in_force.update(retired_in=_new_version(dataset.kind, by, f"Withdrew {dataset}", removed=1))


def rules(number: int | None = None) -> Rules:
    stored = in_version(Kind.RULES, number).values_list("about", flat=True).first() or {}
    return Rules(**{name: tuple(each) if isinstance(each, list) else each for name, each in stored.items()})  # type: ignore[arg-type]


@transaction.atomic
def set_rules(new: Rules, *, by: User | None, reason: str, seen: int | None = None) -> None:
    changes.lock(Kind.RULES)
    if seen not in (None, latest_number(Kind.RULES)):
        raise Refused("The rules changed while you had them open. Open them again.")
    if new == rules():
        raise Refused("Nothing has been changed.")
    if new.model == "p1546" and not in_version(Kind.CURVES).exists():
        raise Refused("P.1546 needs ITU's curves. Load them first.")
    publish(Kind.RULES, "Protection rules", by=by, about=asdict(new), cause=reason)


def shown(rule: Any, value: Any) -> str:
    if choices := rule.metadata.get("choices"):
        return choices[value]
    return ", ".join(f"{each:.10g}" for each in (value if isinstance(value, tuple) else [value]))


def rule_changes(old: Rules, new: Rules) -> list[str]:
    pairs = ((each, getattr(old, each.name), getattr(new, each.name)) for each in fields(Rules))
    return [
        f"{rule.metadata['label']}: {shown(rule, a)} → {shown(rule, b)}" for rule, a, b in pairs if a != b
    ]
