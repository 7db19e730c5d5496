"""A reply as turns: each thing the applicant wrote, with the question of ours that it answers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from applications.particulars import APPLICANT_FIELDS, LABELS, Problem
from applications.reading.patterns import pattern, words
from applications.reading.quoting import Piece
from applications.reading.scanning.fields import interpret, parts_of
from applications.reading.scanning.headings import device_heading, numbered_device
from applications.reading.scanning.labelled import pairs_in, without_bullet
from applications.reading.scanning.letterheads import continues_address, is_sentence
from applications.reading.scanning.scanner import scan
from applications.reading.statements import POSITION, Span, Statement, Stream, join
from applications.reading.vocabulary import Label, label_of

_WORDY = ("name", "address", "brand", "model", "equipment", "ncc_id")  # any words would pass for these
_TOGETHER = {frozenset(POSITION): "Coordinates", frozenset({"brand", "model"}): "Brand and model"}
_COURTESY = words(
    "thanks?, regards, best, yours, sent from, dear, kind, correct, ok, okay, yes, noted, please"
)
_OUR_POINT = re.compile(r"(?P<number>\d+)\. (?P<text>.*)")
_THEIR_NUMBER = pattern(
    r"""\s* (?: (?:re:?\s|on\s|for\s)? (?:point|item|question|query|no\.?)\s?(?P<named>\d\d?)\b [\s.:,)–-]*
              | \(?(?P<plain>\d\d?)[.)](?!\d)\s* )"""
)
_LEAD = pattern(r"(?: [\s:=>*–] | [.-](?!\d) | (?:answer|ans|response|reply)\s?[:.] )*")


@dataclass(frozen=True)
class Question:
    """The devices and the field that a line of our notice is about."""

    devices: tuple[str, ...] = ()
    label: Label | None = None
    is_blank: bool = False  # it left its value to be filled in
    is_point: bool = False  # it is one of the numbered points

    @property
    def fields(self) -> set[str]:
        return set(parts_of(self.label.field)) if self.label else set()


@dataclass
class Turn:
    question: Question = Question()
    pieces: list[Piece] = field(default_factory=list)
    is_last: bool = False  # nothing of ours follows, so it may be a closing or a signature

    def stream(self, deadline: float) -> Stream:
        first, *others = (piece for piece in self.pieces if piece.span.text.strip())
        label = self.question.label
        if label and label.field == "address" and self.question.is_blank:
            below = takewhile(lambda piece: continues_address(piece.span.text.strip()), others[:3])
            first = first._replace(span=join([first.span, *(piece.span for piece in below)], ","))
        direct = self._bare_value(label, first) if label else []
        used = first.span.end if direct else 0
        rest = [piece.span for piece in self.pieces if not piece.marked and piece.span.start >= used]
        return [*direct, *scan(rest, deadline)]

    def _bare_value(self, label: Label, piece: Piece) -> list[Statement]:
        """Read an unlabelled value, typed after our words or just below them, as the answer to `label`."""
        lead = _LEAD.match(piece.span.text)
        value = piece.span.cut(lead.end() if lead else 0).strip("*")
        is_blank = self.question.is_blank
        courteous = _COURTESY.match(value.text)
        if courteous and not is_blank:
            return []
        statements = interpret(label, value)
        if piece.same_line and (is_blank or piece.is_edit):
            return statements
        asked = is_blank or self.question.is_point
        if pairs_in(value) or (piece.marked and not asked):
            return []
        if label.field not in _WORDY:
            return [] if any(each.doubt for each in statements) else statements
        placed = not self.is_last or piece.span.start == self.pieces[0].span.start
        expected = is_blank or (self.question.is_point and not is_sentence(value.text))
        return statements if expected and placed and not courteous and not numbered_device(value.text) else []


def points_in(notices: Sequence[str], problems: Sequence[Problem]) -> dict[str, Question]:
    """The clarification's points, by their numbers."""
    lines = (line for notice in notices for line in notice.splitlines())
    return {
        found["number"]: _point(found["text"], problems)
        for found in filter(None, map(_OUR_POINT.match, lines))
    }


def _point(text: str, problems: Sequence[Problem]) -> Question:
    """Which devices and field a numbered point of the clarification asks about.

    Most points repeat one of `problems` word for word. One that a reviewer wrote may name a field.
    """
    heading, rest = device_heading(Span(text))
    raised = [each for each in problems if each.field in LABELS and text.endswith(each.message)]
    if heading:
        devices: tuple[str, ...] = (heading.key,)
    else:
        devices = tuple(dict.fromkeys(str(each.device) for each in raised if each.device))
    fields = frozenset(each.field for each in raised) or frozenset(
        name for name, label in LABELS.items() if re.search(rf"\b{label}\b", rest.text)
    )
    name = LABELS[min(fields)] if len(fields) == 1 else _TOGETHER.get(fields, "")
    return Question(devices, label_of(name), is_point=True)


def turns(reply: Iterable[Piece], points: dict[str, Question]) -> Iterator[Turn]:
    found = [Turn()]
    above_the_quotation = True
    for piece in reply:
        if piece.notice_line is not None:
            found.append(Turn(_question(piece.notice_line, found[-1].question, points)))
            above_the_quotation = False
            continue
        numbered = _THEIR_NUMBER.match(piece.span.text) if above_the_quotation else None
        if numbered and (point := points.get(numbered["named"] or numbered["plain"])):
            answer = piece.span.cut(numbered.end())
            if point.label or numbered["named"]:
                found.append(Turn(point))
                piece = piece._replace(span=answer)
        found[-1].pieces.append(piece)
    found[-1].is_last = True
    return (turn for turn in found if any(piece.span.text.strip() for piece in turn.pieces))


def _question(notice_line: str, above: Question, points: dict[str, Question]) -> Question:
    if (point := _OUR_POINT.match(notice_line)) and point["number"] in points:
        return points[point["number"]]
    heading, line = device_heading(without_bullet(Span(notice_line))[0])
    name, colon, value = line.text.partition(":")
    label = label_of(name)
    if heading:
        devices: tuple[str, ...] = (heading.key,)
    else:  # a device's lines stand under its heading
        devices = above.devices if label and label.field not in APPLICANT_FIELDS else ()
    return Question(devices, label, is_blank=bool(colon) and not value.strip())
