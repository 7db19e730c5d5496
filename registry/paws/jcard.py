"""A device's owner and contact, from a jCard (RFC 7095) or from what radios send in its place."""

import json
from contextlib import suppress
from typing import Any

from portal.contacts import parse_email, parse_phone
from portal.text import one_line
from registry.paws.errors import invalid
from registry.paws.fields import Fields

NAMES = {
    "name": ("fn", "name", "org"),
    "address": ("adr", "address"),
    "email": ("email",),
    "phone": ("tel", "phone", "telephone"),
}
LONGEST = {"name": 200, "address": 500, "email": 254, "phone": 40}
PATHS = {
    "owner": "deviceOwner.owner.fn",
    "height_m": "antenna.height",
    **{f"contact_{name}": f"deviceOwner.operator.{keys[0]}" for name, keys in NAMES.items()},
}


def people(given: Fields | None) -> dict[str, str]:
    """The owner's name and the contact's details.

    The contact comes from the operator's card, with the owner's card to fill its gaps.
    """
    if not given:
        return {}
    owner, operator = (_card(given.get(name), given.named(name)) for name in ("owner", "operator"))
    found = {"owner": owner.get("name", "")} | {f"contact_{k}": v for k, v in (owner | operator).items()}
    return {name: text for name, text in found.items() if text}


def _card(raw: Any, path: str) -> dict[str, str]:
    try:
        properties = _properties(json.loads(raw) if isinstance(raw, str) else raw or {})
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise invalid(path, "is not a jCard") from None
    card = {}
    for name, keys in NAMES.items():
        if text := next(filter(None, map(properties.get, keys)), ""):
            try:
                card[name] = _checked(name, text)
            except ValueError:
                raise invalid(f"{path}.{keys[0]}", f"is not a usable {name}") from None
    return card


def _properties(card: Any) -> dict[str, str]:
    if isinstance(card, dict) and "vcard" not in card:
        return {name.lower(): _flat(value) for name, value in card.items()}
    listed = card["vcard"] if isinstance(card, dict) else card
    listed = listed[1] if listed[0] == "vcard" else listed
    return {each[0].lower(): _flat(each[3]) for each in reversed(listed)}


def _flat(value: Any) -> str:
    if isinstance(value, dict | list):
        return ", ".join(filter(None, map(_flat, value.values() if isinstance(value, dict) else value)))
    return "" if value is None else one_line(str(value))


def _checked(name: str, text: str) -> str:
    if name == "email":
        return parse_email(text)
    if name == "phone":
        text = text.removeprefix("tel:")
        with suppress(ValueError):
            return parse_phone(text)
        if sum(map(str.isdigit, text)) < 7:  # else it is kept as it came: it may be a local number abroad
            raise ValueError
    if len(text) > LONGEST[name]:
        raise ValueError
    return text
