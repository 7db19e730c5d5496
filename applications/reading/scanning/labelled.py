"""Finding the labels in a line, and the value that belongs to each."""

import re

from applications.reading.patterns import pattern, words
from applications.reading.scanning.fields import interpret
from applications.reading.scanning.letterheads import is_address, is_sentence
from applications.reading.statements import Span
from applications.reading.vocabulary import VAGUE, Label, label_in_place, label_of
from registry.geography.states import state_named

Pair = tuple[Label, Span]

_BULLET = pattern(
    r"""\s* (?: (?: [–*•·▪●○◦➢✓\#\uf0b7\uf0a7]+ | -+(?!\d) | o(?=\s) | q\d{0,2}[.:)](?=\s)
                  | \d\.\d\.?(?=\s+[a-z]{2}) | \(?(?P<number>\d{1,4})[.)](?!\d)
                  | \(?(?:[ivx]{1,4}|[a-z])(?:\)|\.(?=\s)) ) \s* ){0,4}"""
)
_SEPARATOR = pattern(
    r""":-?(?!//|\d{2}\b(?<=\d:\d\d)) | =>? | -+> | → | \.{3,} | …+\.* | _{3,} | \?:? | \t
    | \s[-–—]+(?!\d) | (?<=[a-z)])[-–—;]\s"""
)
_LOOSE_SEPARATOR = re.compile(r"\s*[-–—.]\s*|\s+(?:is\s+)?")
_WORD_START = re.compile(r"(?<![^\s,;|¦(/])[^\W\d]")
_DELIMITER = re.compile(r"(?:[,;|¦]|\s\s|\t|\s/|\.\s)\s*")
_LONGEST_LINE = 2000
_ALSO_IN_VALUES = VAGUE | {"name", "person", "contact"}
_WORDY = ("name", "address", "brand", "model", "equipment")
_PLAINLY_NAMED = pattern(r"(?:name|ad+res+|brand|make|model|manufacturer)$")
_NOTE = pattern(r"(?:please\s)?(?:notes?|remarks?|comments?)")
_CONNECTIVE = words("and, of, to, for, in, the, details?")
_RUNS_ON = pattern(r",.*\b(?:model|lat|channels?)\b | [a-z]{4}\.\s")


def without_bullet(line: Span) -> tuple[Span, str]:
    """The line after any bullet or number, and that number."""
    found = _BULLET.match(line.text)
    return (line.cut(found.end()), found["number"] or "") if found else (line, "")


def pairs_in(line: Span) -> list[Pair]:
    """Each label with its value, which may be empty. Nothing, unless the line starts with a label."""
    text = line.text
    separators = list(_SEPARATOR.finditer(text)) if len(text) <= _LONGEST_LINE else []
    label = label_in_place(text[: separators[0].start()].strip()) if separators else None
    if label and _NOTE.fullmatch(label.text):
        return []  # what follows is running text
    if label and label.tentative and is_address(label.text):
        return []  # "2 Ring Road, Ibadan. Telephone: …"
    if not label or (label.tentative and is_sentence(label.text) and "?" not in separators[0][0]):
        return _without_separator(line)
    pairs = []
    start = separators[0].end()
    for separator in separators[1:]:
        if inner := _label_before(text, start, separator.start(), colon=":" in separator[0]):
            pairs.append((label, line.cut(start, inner[1]).strip(",;|¦/(")))
            label = inner[0]
            start = separator.end()
    pairs.append((label, line.cut(start).strip("|:")))
    label, value = pairs[0]
    return [] if label.tentative and value.text and not interpret(label, value) else pairs


def _label_before(text: str, start: int, end: int, *, colon: bool) -> tuple[Label, int] | None:
    """A further label that ends at `end`: one after punctuation if there is one, else the longest."""
    whole = label_of(text[start:end].strip())
    if whole and whole.field not in VAGUE and (colon or not text[end:].strip(" -–")):
        return whole, start
    punctuated = [found.end() for found in _DELIMITER.finditer(text, start, end)][-2:]
    for position in punctuated + [found.start() for found in _WORD_START.finditer(text, start, end)][-7:]:
        label = label_of(text[position:end].strip()) if text[start:position].strip() else None
        if not label or (not colon and _ends_a_state(label, text[start:position])):
            continue
        if label.field not in _ALSO_IN_VALUES or (
            colon and (position in punctuated or " " not in label.text)
        ):
            return label, position
    return None


def _ends_a_state(label: Label, before: str) -> bool:
    """Whether the label "State" is really the end of a name, as in "Tambuwal, Sokoto State - 12.4, 4.6"."""
    last = before.split()[-2:]
    return label.text.lower() == "state" and bool(state_named(last[-1]) or state_named(" ".join(last)))


def _without_separator(line: Span) -> list[Pair]:
    """Read a label and value with no colon between them, such as "channels 2", if the value is plausible."""
    text = line.text
    if label := label_of(text):
        return [(label, line.cut(len(text)))]
    if len(text) > 120:
        return []
    for gap in reversed(list(_LOOSE_SEPARATOR.finditer(text))[:8]):
        label = label_of(text[: gap.start()])
        value = line.cut(gap.end())
        if label and value.text and _is_plausible(label, value, aligned="  " in gap[0] or "-" in gap[0]):
            return [(label, value)]
    return []


def _is_plausible(label: Label, value: Span, *, aligned: bool) -> bool:
    text = value.text
    if label.field in ("site", "aside", "serial", "contact", "person", "quantity") or is_sentence(text):
        return False
    if ":" in text or _RUNS_ON.search(text):
        return False
    if label.field in _WORDY:
        named = _PLAINLY_NAMED.search(label.text) and not _CONNECTIVE.search(text)
        if not (named or aligned) or text[0] in "&/(":
            return False
    elif len(text.split()) > (3 if label.field == "state" else 9) or re.search(r"[a-z]{2}, \w+ \w", text):
        return False
    statements = interpret(label, value)
    return bool(statements) and not any(each.doubt for each in statements)
