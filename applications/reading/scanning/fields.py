"""From a label and the words beside it to statements."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from applications.particulars import APPLICANT_FIELDS, DEVICE_FIELDS, LABELS
from applications.reading import values
from applications.reading.patterns import any_of, pattern, words
from applications.reading.scanning import letterheads, prose
from applications.reading.scanning.equipment import brand_and_model, known_brand, known_model, without_remark
from applications.reading.scanning.letterheads import written
from applications.reading.scanning.positions import first_axis, point, positions
from applications.reading.statements import (
    POSITION,
    Copy,
    Rank,
    Reach,
    Span,
    Statement,
    has_position,
    parsed,
    ranked,
)
from applications.reading.vocabulary import Label
from portal.contacts import parse_email, parse_phone
from portal.text import one_line, quoted
from registry.geography import _angles
from registry.geography.coordinates import parse_latitude, parse_longitude
from registry.geography.states import parse_state
from registry.spectrum.limits import CHANNELS
from registry.spectrum.power import parse_eirp_dbm

_PARTS = {"point": POSITION, "equipment": ("brand", "model")}
_LONGEST_VALUE = 1000

_NOTHING = re.compile(r"[\W_]*|\[[^]\d]*\]|<[^@\d]*>")
_UNDECIDED = pattern(
    r"[(\#]?"
    + any_of(
        r"""n/?a, nil, none, null, nan, tb[acd], unknown, pending, awaiting, undecided, any$, ref!, value!,
        not (?:yet|known|sure|given|stated|available|decided|applicable|provided), (?:yet )?to be \w+ed,
        to follow, (?:we |i )?(?:will|shall) (?:be|send|follow|provide|advise|confirm), still,
        (?:please )?(?:see|refer to), (?:as )?(?:attached|below|per attach\w+|in the attach\w+)"""
    )
    + r"(?![\w'’-]|/\w)"
)
_ELSEWHERE = words(r"attach\w+, below, enclosed, table, above, letterhead, signature, this \w*-?mail")
_DITTO = pattern(
    r"""ditto | -?\s?do\s?- | ["”〃] | '' | ,, | (?:the\s)?same(?:\sas)?(?:\sabove|\sbefore)? | as\sabove"""
)
_SAME_AS = pattern(r"(?:same\s)?as\s(?:for\s|in\s)?(?:device|site|no\.?|\#)\s?(?P<key>\w{1,4})$ | same\sas\s")
_EACH = words("each, per (?!channel)[a-z]+, all (?!channel)[a-z]+, both, every")
_FOR_EACH = pattern(
    r",?\s\(? (?: (?:(?:for|at|on|in)\s)?(?:all|both|each|every)\b[a-z\s]* | per\s(?!channel)[a-z]+ ) \)?\.?$"
)
_ALTERNATIVES = pattern(r"\b(?:or|either|maybe|probably)\b | \?")
_REMARK = pattern(r"(?<=\S)\s?\((?!north|south|east|west)[^()\d]{4,}\)$")
_COUNTED = words(r"(?:no|number)\.? of, many, total, count, qty, quantity, \d+ channels")
_CONDUCTED = words("conducted, output, tx")
_CODE = pattern(r"[a-z]+-?\d[\w.-]*")
_ROLE = pattern(r"(?:base|client|cpe|master|slave|fixed|iot|device|site|unit|tvws|radio)\b | \W*\w{1,3}$")
_LOOKS: dict[str, Callable[[str], bool]] = {
    "name": lambda text: letterheads.is_company(text) and not known_brand(text),
    "address": letterheads.is_address,
    "brand": known_brand,
    "model": lambda text: len(text) < 30 and (known_model(text) or any(map(str.isdigit, text))),
}


def parts_of(field: str) -> tuple[str, ...]:
    """The particulars that a label's field stands for."""
    return _PARTS.get(field, (field,))


def interpret(label: Label, value: Span) -> list[Statement]:
    """What a labelled value states: often one thing, sometimes several, sometimes nothing."""
    value = value.cut(0, _LONGEST_VALUE).strip()
    parts = parts_of(label.field)
    if _DITTO.fullmatch(value.text):
        return [
            Statement(part, value, Copy.ABOVE, rank=label.rank) for part in parts if part in DEVICE_FIELDS
        ]
    value = value.strip(",;*_")
    if re.fullmatch('["“][^"]*["”]', value.text):
        value = value.cut(1, -1)
    if label.field == "serial" and len(value.text) > 10:  # "Number: 0803…"
        return list(letterheads.ways_to_reach(value, Rank.HINT))
    if label.field == "aside" and "bandwidth" in label.text.lower():  # "2 channels"
        return [each for each in prose.device_statements(value) if each.field == "channels"]
    if label.field in ("aside", "serial") or _NOTHING.fullmatch(value.text):
        return []
    if _UNDECIDED.match(value.text) or _SAME_AS.match(value.text):
        return _no_answer(label, parts, value)
    each = _EACH.search(f"{label.text} {value.text}")
    total = label.field == "channels" and "total" in f"{label.text} {value.text}".lower()
    if parts[0] in DEVICE_FIELDS and (suffix := _FOR_EACH.search(value.text)):
        value = value.cut(0, suffix.start())
    statements = list(_statements(label, value))
    if any(statement.doubt for statement in statements):
        statements = _several_values(label, value) or statements
    for statement in statements:
        statement.reach = Reach.ALL if each else Reach.TOTAL if total else Reach.UNSAID
    return statements if not label.tentative or _bears_out(statements) else []


def _no_answer(label: Label, parts: tuple[str, ...], value: Span) -> list[Statement]:
    if _ELSEWHERE.search(value.text) or label.tentative:
        return []
    same = _SAME_AS.match(value.text)
    if same and same["key"] in ("1", "A", "a", "one") and parts[0] in DEVICE_FIELDS:
        return [Statement(part, value, Copy.FIRST, rank=label.rank) for part in parts]
    doubt = f"{quoted(value.text)} is not an answer that can be used."
    return [Statement(part, value, doubt=doubt, rank=Rank.HINT) for part in parts if part in LABELS]


def _bears_out(statements: list[Statement]) -> bool:
    """Whether the values confirm an uncertain label: none is in doubt, and a name or model looks like one."""
    return all(not each.doubt and _LOOKS.get(each.field, bool)(each.span.text) for each in statements)


def _statements(label: Label, value: Span) -> Iterator[Statement]:
    match label.field:
        case "point":
            yield from _point(label, value)
        case "site":
            yield from _site(value)
        case "equipment" | "brand" | "model" | "device_type":
            yield from _equipment(label, value.strip("."))
        case field if field in (*APPLICANT_FIELDS, "contact", "person"):
            yield from _applicant(label, value)
        case "conducted":
            doubt = f"{quoted(value.text)} is the power into the antenna, not the radiated power."
            yield Statement("eirp_dbm", value, doubt=doubt, rank=Rank.LAST_RESORT)
        case field:
            yield parsed(field, value, partial(_single_value, label), label.rank)


def _single_value(label: Label, text: str) -> Any:
    unit = re.search(r"\b(?:ft|feet|dbd)\b", label.text.lower())
    with_unit = f"{text} {unit[0]}" if unit and text[-1:].isdigit() else text
    match label.field:
        case "latitude" | "longitude":
            return _angle(label.field, _angles.spelt_out(text, _angles.notation_named(label.text)))
        case "state":
            return parse_state(text)
        case "channels":
            return _count(label, text)
        case "eirp_dbm":
            return parse_eirp_dbm(text, label.text)
        case "height_m":
            return values.parse_height_m(with_unit)
        case "gain_dbi":
            return values.parse_gain_dbi(with_unit)
        case "quantity":
            return values.parse_quantity(text)
    return values.parse_words(label.field, text)


def _count(label: Label, text: str) -> int:
    count = values.parse_count(text)
    if count in CHANNELS and not _COUNTED.search(f"{label.text} {text}"):
        raise ValueError(f"{quoted(text)} could be a channel's number. Say how many channels are needed.")
    return count


def _angle(axis: str, text: str) -> float:
    parser = parse_latitude if axis == "latitude" else parse_longitude
    text = _REMARK.sub("", text)
    first, _, second = text.partition(" (")
    if not re.fullmatch(r"[NE]? ?\d.*\)", second):
        return parser(text)
    if abs(parser(first) - parser(second)) > 0.0005:  # one angle, in two notations
        raise ValueError(f"{quoted(text)} gives two different angles.")
    return parser(first)


def _point(label: Label, value: Span) -> list[Statement]:
    first = first_axis(label.text)
    whole = point(value, first=first, heading=label.text)
    within = positions(value, first) if whole[0].doubt and not _ALTERNATIVES.search(value.text) else []
    if not within or len(within) % 2:
        return whole if re.search(r"\d", value.text) else ranked(whole, Rank.HINT)  # "GPS: built in"
    rest = value.without(*(each.span for each in within))
    return ranked(within, Rank.LABEL) + ranked(prose.states(rest, at_a_site=True), Rank.HINT)


def _site(value: Span) -> Iterator[Statement]:
    """A site's name or description, which may hold its position, its State and more."""
    found = prose.device_statements(value, listed=True) if re.search(r"[\s\d,]|FCT|Abuja", value.text) else []
    placed = [each for each in found if each.field in POSITION]
    if not placed and re.match(r"[NE]?\d.{7}", value.text) and not (whole := point(value))[0].doubt:
        placed = whole
    yield Statement("site", value, site_name(value.text) or one_line(value.text))
    yield from ranked(placed, Rank.LABEL)
    for each in found:
        if each.field not in POSITION:
            plain = each.field == "state" and each.rank is Rank.PROSE  # "Billiri, Gombe State"
            yield replace(each, rank=Rank.LOOSE_LABEL if plain else Rank.HINT)


def site_name(text: str) -> str:
    """The words that a site's description starts with, in lower case."""
    found = re.match(r"[^\W\d][\w'’ -]*?(?= ?[,;:(|–—]| - | [NE]?\d+[.°]| lat|$)", text, re.IGNORECASE)
    return one_line(found[0]).casefold() if found else ""


def _equipment(label: Label, value: Span) -> Iterator[Statement]:
    field = label.field
    branded = known_brand(value.text)
    if "vendor" in label.text.lower() and not branded and letterheads.LEGAL_FORM.search(value.text):
        doubt = f"{quoted(value.text)} may be the seller, not the maker."
        yield Statement("brand", value, doubt=doubt, rank=Rank.HINT)
    elif field in ("brand", "model") and _runs_on(value):
        yield from _named_in_passing(label, value)
    elif field in ("brand", "model") and not branded and not _ALTERNATIVES.search(value.text):
        yield written(field, without_remark(value))
    elif not branded and _is_only_a_model(label, value):
        yield written("model", value, Rank.LOOSE_LABEL)
    elif not branded and (field == "device_type" or (field == "equipment" and _is_role(label, value))):
        kind = parsed("device_type", value, values.parse_device_type)
        yield from [kind] if kind.value else _site(value) if field == "equipment" else _coded(value)
    elif _ALTERNATIVES.search(value.text):
        doubt = f"{quoted(value.text)} does not name one device."
        yield from (Statement(part, value, doubt=doubt) for part in parts_of(field))
    elif len(value.text) > 20 and len(described := prose.device_statements(value, listed=True)) > 2:
        yield from ranked(described, Rank.LABEL)
    elif parts := brand_and_model(value):
        # Under the label of one part, the other is only a hint.
        yield written("brand", parts[0], Rank.HINT if field == "model" else Rank.LABEL)
        if parts[1].text:
            yield written("model", parts[1], Rank.HINT if field == "brand" else Rank.LABEL)
    else:
        doubt = f"{quoted(value.text)} does not show which part is the brand and which the model."
        yield from (Statement(part, value, doubt=doubt, rank=Rank.HINT) for part in _PARTS["equipment"])


def _runs_on(value: Span) -> bool:
    text = without_remark(value).text
    return len(text.split()) > 4 and (letterheads.is_sentence(text) or has_position(positions(value)))


def _named_in_passing(label: Label, value: Span) -> list[Statement]:
    """Read a brand or model that runs on into a sentence as prose, and not as one long name."""
    found = _as_sentence(f"{label.field} ", value)
    if _ALTERNATIVES.search(value.text) or all(each.field != label.field for each in found):
        return [Statement(label.field, value, doubt=f"{quoted(value.text)} does not name one device.")]
    return ranked(found, label.rank)


def _as_sentence(lead: str, value: Span) -> list[Statement]:
    """What a value states when some words are put in front of it."""
    return prose.device_statements(Span(lead + value.text, value.document, value.start - len(lead)))


def _is_only_a_model(label: Label, value: Span) -> bool:
    if known_model(value.text):
        return len(value.text.split()) < 4 and not _ALTERNATIVES.search(value.text)
    coded = _CODE.fullmatch(value.text) and not _ROLE.match(value.text)
    return bool(coded and re.search("model|product|equipment|hardware", label.text, re.IGNORECASE))


def _coded(value: Span) -> list[Statement]:
    """Read a code such as "Acme X1" as a hint of the brand and model, since some people label it "Type"."""
    if not re.search(r"[A-Z]-?\d", value.text):
        return []
    parts = brand_and_model(value) if re.match(r"[A-Z][a-z]+ ", value.text) else None
    named = zip(_PARTS["equipment"], parts, strict=True) if parts else [("model", value)]
    return [written(field, span, Rank.HINT) for field, span in named]


def _is_role(label: Label, value: Span) -> bool:
    """Whether a value under "Device" or "Station" is a number, role or place, and not a brand and model."""
    if re.search(r"brand|ma[kn]|model", label.text, re.IGNORECASE):
        return False
    if _ROLE.match(value.text) or "station" in label.text.lower() or has_position(positions(value)):
        return True
    return not re.search(r"\d|/| by ", value.text)


def _applicant(label: Label, value: Span) -> Iterator[Statement]:
    field = label.field
    if field == "contact":
        for each in letterheads.contact_details(value):
            yield from [each] if each.field == "name" else ranked([each], Rank.LOOSE_LABEL)
        return
    reachable = list(letterheads.ways_to_reach(value, Rank.STATIONERY))
    yield from (each for each in reachable if each.field != field)
    if field in ("phone", "email"):
        yield parsed(field, value, parse_phone if field == "phone" else parse_email, label.rank)
        return
    if reachable:
        value = letterheads.without_tag(
            value.cut(0, min(each.span.start for each in reachable) - value.start)
        )
    if value.text:
        yield from [written(field, value, label.rank)] if field == "address" else _name(label, value)


def _name(label: Label, value: Span) -> Iterator[Statement]:
    legal = letterheads.LEGAL_FORM.search(value.text)
    if legal and letterheads.is_address((address := value.cut(legal.end()).strip(",–-")).text):
        yield written("address", address, Rank.STATIONERY)
        value = value.cut(0, legal.end())
    # Beside a company's name, a plain "Name" is its contact person's.
    rank = Rank.LABEL if label.rank is Rank.LOOSE_LABEL and letterheads.is_company(value.text) else label.rank
    yield written("name", letterheads.without_registration(value), rank)


def _several_values(label: Label, value: Span) -> list[Statement]:
    """Read a value that runs on into others: "Channels: 2 at 36 dBm", "Lat: 9.1, Long 7.2". Else empty."""
    if label.field not in ("channels", "eirp_dbm", "state", *POSITION) or _ALTERNATIVES.search(value.text):
        return []
    lead = {"eirp_dbm": f"{label.text} ", "state": "state: "}.get(label.field, f"{label.field} ")
    found = _as_sentence(lead, value)
    if label.field == "eirp_dbm" and _CONDUCTED.search(value.text):  # "20 dBm conducted, 31 dBm EIRP"
        powers = [each for each in found if each.field == "eirp_dbm" and each.rank is Rank.PROSE]
        if len(powers) == 1 and "eirp" in powers[0].span.text.lower():
            return ranked(powers, label.rank)
    if label.field == "eirp_dbm" and any(each.rank is Rank.HINT for each in found):
        return []  # "27 dBm + 9 dBi"
    fields = {each.field for each in found if not each.doubt and each.span.start >= value.start}
    return ranked(found, label.rank) if label.field in fields and len(fields) == len(found) > 1 else []
