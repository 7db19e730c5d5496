"""What the stages hand to each other: a stream of statements, with the headings and breaks between them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from typing import Any, NamedTuple

POSITION = ("latitude", "longitude")
WIPED = "\0"  # clean text has none


class Span(NamedTuple):
    """Some text of a document, and where it starts."""

    text: str
    document: int = 0
    start: int = 0

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def cut(self, start: int, end: int | None = None) -> "Span":
        return Span(self.text[start:end], self.document, self.start + start)

    def part(self, found: re.Match[str], group: int | str = 0) -> "Span":
        return self.cut(*found.span(group))

    def strip(self, characters: str = "") -> "Span":
        rest = self.text.lstrip(characters + " \t\n")
        return Span(rest.rstrip(characters + " \t\n"), self.document, self.end - len(rest))

    def split(self, separator: re.Pattern[str]) -> list["Span"]:
        pieces = []
        start = 0
        for found in separator.finditer(self.text):
            pieces.append(self.cut(start, found.start()).strip())
            start = found.end()
        return [*pieces, self.cut(start).strip()]

    def without(self, *parts: "Span", filler: str = WIPED) -> "Span":
        """The same span with parts of it wiped, so that nothing reads them twice."""
        text = self.text
        for part in parts:
            text = text[: part.start - self.start] + filler * len(part.text) + text[part.end - self.start :]
        return self._replace(text=text)

    def before(self, found: re.Match[str], length: int) -> str:
        return self.text[max(0, found.start() - length) : found.start()]


class Squeezed:
    """A span with its white space collapsed. `restore` maps a part of it back to the original text."""

    def __init__(self, original: Span) -> None:
        self.original = original
        self.places = [found.start() for found in re.finditer(r"\S|\s+", original.text)] + [
            len(original.text)
        ]
        self.span = original._replace(text=re.sub(r"\s+", " ", original.text))

    def restore(self, part: Span) -> Span:
        start, end = part.start - self.span.start, part.end - self.span.start
        return self.original.cut(self.places[start], self.places[end])


def join(spans: list[Span], separator: str = " ") -> Span:
    """Neighbouring spans as one, in which every character keeps its place."""
    pieces: list[str] = []
    end = spans[0].start
    for span in spans:
        gap = span.start - end
        pieces += separator[:gap].ljust(gap), span.text
        end = span.end
    return spans[0]._replace(text="".join(pieces))


class Rank(IntEnum):
    """How plainly something was stated. A plainer statement outranks a vaguer one."""

    LAST_RESORT = auto()  # a contact person, for want of a company
    SENDER = auto()  # the From line
    HINT = auto()  # in passing, as in a site's description
    STATIONERY = auto()  # a letterhead or signature
    PROSE = auto()
    LOOSE_LABEL = auto()  # "Name" where there may also be "Company", "Power" where there may be "EIRP"
    LABEL = auto()


class Break(IntEnum):
    """How far apart two statements stand."""

    NONE = 0
    CLAUSE = auto()
    LINE = auto()  # or sentence
    PARAGRAPH = auto()
    SECTION = auto()


class Reach(Enum):
    """Which devices a statement says that it is about."""

    UNSAID = auto()
    ALL = auto()  # "each site needs…"
    ONE = auto()  # "the base station needs…"
    TOTAL = auto()  # "six channels in total"


@dataclass(slots=True)
class Statement:
    """One value for one field, or else the reason why what was written gives none."""

    field: str
    span: Span
    value: Any = None
    doubt: str | None = None
    rank: Rank = Rank.LABEL
    reach: Reach = Reach.UNSAID
    gap: Break = Break.NONE  # before it


class Copy(Enum):
    """A value that points at another device's."""

    ABOVE = auto()  # "ditto"
    FIRST = auto()  # "same as device 1"


class Topic(Enum):
    DEVICE = auto()
    ROW = auto()  # a device in a table: exactly the statements up to the next heading
    MENTION = auto()  # a device that is listed elsewhere: "except Bida", "the power for site 2"
    ALL_DEVICES = auto()
    APPLICANT = auto()
    ANYTHING = auto()


class Heading(NamedTuple):
    """What the following statements are about. `key` names a device: "2", "b", "bida"."""

    topic: Topic
    key: str = ""


Event = Statement | Heading | Break
Stream = list[Statement | Heading]  # each break has become the next statement's gap


def parsed(field: str, span: Span, parser: Callable[[str], Any], rank: Rank = Rank.LABEL) -> Statement:
    try:
        return Statement(field, span, parser(span.text), rank=rank)
    except ValueError as doubt:
        return Statement(field, span, doubt=str(doubt), rank=rank)


def ranked(statements: Iterable[Statement], rank: Rank) -> list[Statement]:
    return [replace(each, rank=rank) for each in statements]


def has_position(statements: Iterable[Statement]) -> bool:
    return any(each.field in POSITION for each in statements)
