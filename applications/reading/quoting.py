"""Telling an applicant's words from our own notice, however a mail program quoted or re-wrapped it.

The reply is followed through the notices word by word. Spacing, line ends, punctuation and quotation marks
play no part, since programs change them all.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from applications.reading.passages import introduction, without_marks
from applications.reading.statements import Span

_WORD = re.compile(r"[^\W_]+(?:\.\d+)?")
_LINK = re.compile(r"<(?:mailto:|https?:|tel:)[^<>]*>")  # Outlook repeats each link after its text
_RUN_IN_INTRODUCTION = re.compile(r"-{2,} ?original message|\bOn (?=.{5,200}wrote:)", re.IGNORECASE)
_CERTAIN = 8  # so many words in a row are never a coincidence
_CANDIDATES = 30  # places tried in each direction, which keeps the time linear


class Piece(NamedTuple):
    """A stretch of a reply: either quoted from our notice, or written by the applicant."""

    span: Span
    notice_line: str | None = None  # the line of our notice that it quotes
    same_line: bool = False  # typed on a line that starts with our words
    is_edit: bool = False  # our value, changed where it stood
    marked: bool = False  # behind a quotation mark, so perhaps from older mail


class Notices:
    """The texts of our notices as one list of words. A "place" is an index into it."""

    def __init__(self, notices: Sequence[str]) -> None:
        self.lines = [line for notice in notices for line in notice.splitlines()]
        self.words: list[str] = []
        self.line_of: list[int] = []
        for number, line in enumerate(self.lines):
            words = _WORD.findall(line.casefold())
            self.words += words
            self.line_of += [number] * len(words)
        self.places: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for place, word in enumerate(self.words):
            for length in (2, 3):
                self.places[tuple(self.words[place : place + length])].append(place)
            if self.starts_line(place):
                self.places[word,].append(place)

    def starts_line(self, place: int) -> bool:
        return place in (0, len(self.words)) or self.line_of[place] != self.line_of[place - 1]

    def next_line(self, place: int) -> int:
        return next(at for at in range(place, len(self.words) + 1) if self.starts_line(at))

    def line_at(self, place: int) -> str:
        return self.lines[self.line_of[place]]

    def label_length(self, place: int) -> int:
        """How many words of the line stand before its colon: all of them, if it has none."""
        return len(_WORD.findall(self.line_at(place).partition(":")[0]))

    def run(self, words: list[str], start: int, place: int) -> int:
        """How many of the words from `start` on are the notice's from `place` on."""
        length = 0
        most = min(len(words) - start, len(self.words) - place)
        while length < most and words[start + length] == self.words[place + length]:
            length += 1
        return length

    def find(self, words: list[str], cursor: int) -> int:
        """The place of the longest run that the words start with; among equals, the next after the cursor."""
        candidates = [cursor]
        for length in (1, 2, 3):
            places = self.places.get(tuple(words[:length]), [])
            ahead = bisect_left(places, cursor)
            candidates += places[ahead : ahead + _CANDIDATES] + places[:_CANDIDATES] + places[-_CANDIDATES:]
        return max(candidates, key=lambda at: (self.run(words, 0, at), at >= cursor, -at))


def pieces(lines: list[Span], notices: Notices) -> Iterator[Piece]:
    """Split a reply into pieces, in order, without older mail or the lines that introduce a quotation."""
    follower = _Follower(notices)
    for order, (section, forwarded) in enumerate(_sections(lines)):
        found = follower.follow_all(section, quoted=order > 0 and not forwarded)
        if order == 0 or forwarded or any(map(_proves_notice, found)):
            yield from found
        elif any(without_marks(line) != line for line in section):
            # Our form with all else trimmed away, or the applicant's old request under the same labels.
            yield from (piece for piece in found if not piece.is_edit and (order == 1 or not piece.same_line))


def _sections(lines: list[Span]) -> Iterator[tuple[list[Span], bool]]:
    """Split at each line such as "On … wrote:". Yields each section's lines, and whether it was forwarded."""
    bare = [without_marks(line) for line in lines]
    start = 0
    index = 0
    forwarded = False
    while index < len(lines):
        if opening := introduction(bare, index):
            yield lines[start:index], forwarded
            forwarded = opening[0].forwarded
            start = opening[1]
            index = opening[1]
        else:
            index += 1
    yield lines[start:], forwarded


def _proves_notice(piece: Piece) -> bool:
    """Whether a piece quotes words that only we would write: a sentence, or a device's line of the form."""
    line = piece.notice_line or ""
    return len(piece.span.text) > 20 and (":" not in line[:45] or (line.endswith(":") and " - " in line))


class _Follower:
    def __init__(self, notices: Notices) -> None:
        self.notices = notices
        self.cursor = 0  # the place after the last words of ours that were seen
        self.in_marked_quote = False

    def follow_all(self, lines: list[Span], *, quoted: bool) -> list[Piece]:
        result = []
        self.in_marked_quote = False
        for line in lines:
            bare = without_marks(line)
            marked = bare != line
            self.in_marked_quote |= marked
            found = self._follow(bare, quoting=marked or (quoted and not self.in_marked_quote))
            quoted |= bool(found)  # a notice may be pasted with nothing to introduce it
            result += found or [Piece(bare, marked=marked)]
        return result

    def _follow(self, line: Span, *, quoting: bool) -> list[Piece]:
        """Split a line that quotes our notice into pieces. Empty for any other line."""
        found = list(_WORD.finditer(_LINK.sub(lambda link: " " * len(link[0]), line.text)))
        words = [each[0].casefold() for each in found]
        result: list[Piece] = []
        start = 0
        place = self._start(words, quoting) if words else None
        if place is None and quoting and self.in_marked_quote:  # re-wrapping may put an answer first
            start, place = self._resumption(words, 0)
            if place is not None and start:
                result.append(Piece(line.cut(0, found[start].start()), same_line=True))
        if place is None and len(words) > _CERTAIN:  # some phones run the whole reply into one line
            start, place = self._embedded(words)
            if place is not None:
                before = line.cut(0, found[start].start())
                result.append(Piece(before.split(_RUN_IN_INTRODUCTION)[0]))
        while place is not None:
            length = self.notices.run(words, start, place)
            ours = line.cut(found[start].start(), found[start + length - 1].end())
            numbers = dict.fromkeys(self.notices.line_of[place : place + length])
            result += (Piece(ours, self.notices.lines[number]) for number in numbers)
            self.cursor = place + length
            typed_from = start + length
            start, place = self._resumption(words, typed_from)
            if start > typed_from:
                end = found[start].start() if place is not None else len(line.text)
                result.append(self._typed(line, ours.end - line.start, end))
        return result

    def _start(self, words: list[str], quoting: bool) -> int | None:
        notices = self.notices
        expected = notices.run(words, 0, self.cursor)
        whole = expected == len(words)
        in_place = whole or (
            expected and notices.starts_line(self.cursor) and expected >= notices.label_length(self.cursor)
        )
        place = self.cursor if in_place else notices.find(words, self.cursor)
        length = notices.run(words, 0, place)
        if not length:
            return None
        label, colon, _ = notices.line_at(place).partition(":")
        if not quoting:  # the applicant may well repeat a label, a value or a few of our words
            spilt = (
                whole and self.in_marked_quote and not notices.starts_line(place)
            )  # wrapped without a mark
            pasted = length >= _CERTAIN and not (colon and len(label) < 45 and notices.starts_line(place))
            return place if spilt or pasted else None
        in_step = place == self.cursor and (whole or not notices.starts_line(place))
        labelled = notices.starts_line(place) and length >= notices.label_length(place)
        return place if in_step or labelled or length >= min(_CERTAIN, max(4, len(words))) else None

    def _embedded(self, words: list[str]) -> tuple[int, int | None]:
        """Where a long stretch of a notice starts in the middle of a line, and its place."""
        notices = self.notices
        for at in range(1, len(words) - _CERTAIN):
            for place in notices.places.get(tuple(words[at : at + 3]), [])[:_CANDIDATES]:
                if notices.starts_line(place) and notices.run(words, at, place) >= 2 * _CERTAIN:
                    return at, place
        return 0, None

    def _resumption(self, words: list[str], start: int) -> tuple[int, int | None]:
        """Where our words resume after something typed: the word's index, and its place in the notice."""
        notices = self.notices
        following = notices.next_line(self.cursor)
        for at in range(start, len(words)):
            length = notices.run(words, at, following)
            complete = length > 1 or at + length == len(words) or notices.starts_line(following + length)
            if length and complete and not words[at][0].isdigit():
                return at, following
            if notices.run(words, at, self.cursor) > 3:
                return at, self.cursor
        return len(words), None

    def _typed(self, line: Span, start: int, end: int) -> Piece:
        """The piece that the applicant typed on one of our lines.

        If they edited our value in place, it starts after our colon, not at the first changed word.
        """
        colon = line.text.rfind(":", 0, start + 1)
        if self.notices.starts_line(self.cursor) or colon < 0:
            return Piece(line.cut(start, end), same_line=True)
        return Piece(line.cut(colon + 1, end), same_line=True, is_edit=True)
