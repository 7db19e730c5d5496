"""What a person chose for a file, remembered for the next file with the same headings."""

import hashlib
from typing import Any

from portal.tables._words import has_word
from portal.tables.headings import Header
from portal.tables.kinds import Text
from portal.text import fold
from registry.registers.models import Layout
from registry.registers.register import Register

# The version of the import rules, stored with layouts and reports. Those of release 0.1.0, which guessed at
# headings, have none.
RULES = 2


def _signature(headings: list[str]) -> str:
    return hashlib.sha256("|".join(map(fold, headings)).encode()).hexdigest()


def remember(register: Register, headings: list[str], choices: dict[str, Any]) -> None:
    Layout.objects.update_or_create(
        register=register.name,
        headings=_signature(headings),
        defaults={"choices": choices | {"rules": RULES}},
    )


def remembered(register: Register, header: Header) -> dict[str, Any]:
    layout = Layout.objects.filter(register=register.name, headings=_signature(header.cells)).first()
    if layout is None:
        return {}
    if "rules" in layout.choices:
        return layout.choices
    mapping = layout.choices.get("mapping", {})
    chosen = {name: place for name, place in mapping.items() if _was_chosen(register, header, name, place)}
    return layout.choices | {"mapping": chosen}


def _was_chosen(register: Register, header: Header, name: str, place: int) -> bool:
    """Whether to trust a column mapping that release 0.1.0 remembered.

    That release stored its own guesses along with a person's choices. Keep text columns, and headings that it
    could not have guessed.
    """
    column = register.column(name)
    if isinstance(column.kind, Text):
        return True
    return place not in header._matches.understood and not has_word(header.cells[place], column.clues)
