"""Goes down a passage and hands each line to the reader for its kind: table, labelled or running text."""

import re
from itertools import pairwise

from applications.particulars import APPLICANT_FIELDS
from applications.reading.patterns import any_of, pattern, words
from applications.reading.scanning import letterheads, prose
from applications.reading.scanning.fields import interpret, site_name
from applications.reading.scanning.flattened import one_under_another, unflattened, unspaced
from applications.reading.scanning.headings import device_heading, topic_heading
from applications.reading.scanning.labelled import Pair, pairs_in, without_bullet
from applications.reading.scanning.paragraphs import WRAPPED_AT, is_wrapped, read_paragraph
from applications.reading.scanning.per_device import apportion
from applications.reading.scanning.positions import first_axis, other_datum, point, positions
from applications.reading.scanning.tables import RULE, Tables
from applications.reading.scanning.transcript import Transcript
from applications.reading.scanning.unrelated_blocks import digression_end
from applications.reading.statements import (
    POSITION,
    Break,
    Heading,
    Rank,
    Span,
    Statement,
    Stream,
    Topic,
    join,
)
from applications.reading.vocabulary import VAGUE, Label
from portal.text import quoted

_CLOSING = pattern(
    rf"""-- | (?:{any_of("yours, best, kind, warm, warmest, with, many, thanks and, thanks &")}\s){{0,3}}
    {any_of("faithfully, sincerely, truly, regards, rgds, thanks, thank you, wishes, cheers, respectfully")}
    (?:\syours|\ssir)? \W{{0,3}} | (?:signed|best)[,:]?"""
)
_ANSWER_LEAD = pattern(r"\s* (?: (?:a|ans|answer|response)\d{0,2}\s?[:.]\s* | [-–•*→=]>?\s+ )?")
_TALK = words("we, i, please, kindly, thank")
_MOST_LINES = 6  # of one value


def scan(lines: list[Span], deadline: float) -> Stream:
    """Read lines into a stream of statements. Raises TimeoutError after `deadline`, a monotonic time."""
    stream = _Scanner(one_under_another(_single_spaced(lines)), deadline).run()
    if datum := other_datum(lines):
        doubt = f"The coordinates are given with {quoted(datum)}. Give them in WGS-84."
        for each in stream:
            if isinstance(each, Statement) and each.field in POSITION:
                each.value = None
                each.doubt = doubt
    return stream


def _single_spaced(lines: list[Span]) -> list[Span]:
    """Drop single blank lines if nearly every line has one after it, as some mail programs write them."""
    pairs = [(line, after) for line, after in pairwise(lines) if line.text and "|" not in line.text[:1]]
    if len(pairs) < 6 or sum(bool(after.text) for _, after in pairs) > len(pairs) / 10:
        return lines
    if sum(len(line.text) < WRAPPED_AT for line, _ in pairs) < len(pairs) / 2:
        return lines  # real paragraphs
    return [lines[0], *(line for before, line in pairwise(lines) if line.text or not before.text)]


class _Scanner:
    """Each `_read` method takes the index of a line, and returns the index of the next one to read."""

    def __init__(self, lines: list[Span], deadline: float) -> None:
        self.lines = lines
        self.tables = Tables(lines)
        self.transcript = Transcript(deadline)
        self.paragraph: list[Span] = []  # unlabelled lines, not yet read

    def run(self) -> Stream:
        index = 0
        while index < len(self.lines):
            self.transcript.check_time()
            index = self._read(index)
        self._end_paragraph()
        return self.transcript.stream

    def _end_paragraph(self) -> None:
        if self.paragraph:
            read_paragraph(self.paragraph, self.transcript)
            self.paragraph = []

    def _read(self, index: int) -> int:
        text = self.lines[index].text.strip()
        if not text or RULE.fullmatch(text):
            self._end_paragraph()
            self.transcript.add([Break.SECTION if text else Break.PARAGRAPH])
            self.transcript.addressee = False
        elif _CLOSING.fullmatch(text):
            self._end_paragraph()
            self.transcript.add([Heading(Topic.ANYTHING)])
            self.transcript.signing = True
        elif end := digression_end(self.lines, index):
            self._end_paragraph()
            self.transcript.add([Break.SECTION])
            return end
        elif (
            table := self.tables.read(index) or unflattened(self.lines, index) or unspaced(self.lines, index)
        ):
            self._end_paragraph()
            self.transcript.add(table.events)
            return table.end
        else:
            return self._read_line(index)
        return index + 1

    def _read_line(self, index: int) -> int:
        line = without_bullet(self.lines[index].strip("|"))[0]
        heading, rest = device_heading(line)
        pairs = pairs_in(rest.strip("*_")) if rest.text else []
        if pairs and not heading and self._is_mid_sentence(index, pairs[0][0]):
            pairs = []
        # "Site 2: Bida" is a title. "Site 2 is at…" is a sentence, which may go on over further lines.
        title = heading and len(line.text) < WRAPPED_AT and not letterheads.is_sentence(rest.text)
        if not pairs and not title:
            self.paragraph.append(self.lines[index])
            return index + 1
        self._end_paragraph()
        self.transcript.add([Break.LINE, heading] if heading else [Break.LINE])
        if not pairs:
            self.transcript.add(_titled(rest))
            return index + 1
        if self._runs_on(index, pairs):
            index += 1
            pairs = pairs_in(join([rest.strip("*_"), self.lines[index].strip()])) or pairs
        for label, value in pairs[:-1]:
            self._add(label, value)
        return self._read_value(index, *pairs[-1])

    def _runs_on(self, index: int, pairs: list[Pair]) -> bool:
        """Whether a long line of several values was wrapped in the middle of one."""
        several = len(pairs) > 1 or pairs[0][0].field in ("equipment", "site")
        if not several or len(self.lines[index].text) < WRAPPED_AT + 5 or index + 1 == len(self.lines):
            return False
        below = self.lines[index + 1].strip()
        if not below.text or len(self.lines[index].text) > 80 or without_bullet(below)[0] != below:
            return False
        return not (_is_structure(below, bare_labels=True) or letterheads.is_sentence(below.text))

    def _is_mid_sentence(self, index: int, label: Label) -> bool:
        """Whether a seemingly labelled line, such as "channels at 36 dBm", only continues a sentence."""
        if not self.paragraph:
            return False
        before = self.paragraph[-1].text
        text = self.lines[index].text
        plainly_labelled = re.match(r"\s*[:=]|\s+[-–]\s", text.partition(label.text)[2])
        if label.field in POSITION and letterheads.is_sentence(self.paragraph[0].text):
            plainly_labelled = None  # a sentence may have "Lat: 9.1" in it
        if before.count("(") > before.count(")") and ")" in text:
            return True
        return not plainly_labelled and before[-1] not in ".?!" and is_wrapped(before, text)

    def _read_value(self, index: int, label: Label, value: Span) -> int:
        """Read the value of a line's last label, which may be on the next line or run over several."""
        if not value.text.strip("*_ .…"):
            below = self._answer_below(index, label)
            if below is None:
                self._add_heading(label)
                return index + 1
            index = below
            value = _as_answer(self.lines[below])
        parts = [value]
        while self._continues(label, parts, index + 1):
            index += 1
            parts.append(self.lines[index].strip())
        wrapped = label.field != "address" or len(self.lines[index - 1].text) > WRAPPED_AT
        self._add(label, join(parts, "\n" if label.field == "contact" else " " if wrapped else ","))
        return index + 1

    def _answer_below(self, index: int, label: Label) -> int | None:
        following = range(index + 1, min(index + 4, len(self.lines)))
        below = next((at for at in following if self.lines[at].text.strip()), None)
        if below is None or label.field in ("aside", "serial", "site", "contact"):
            return None
        line = _as_answer(self.lines[below])
        if _is_structure(line, bare_labels=False) or self.tables.starts_at(below):
            return None
        listed = [len(positions(each)) > 1 for each in self.lines[below : below + 2]]
        if label.field in ("point", "equipment") and listed == [True, True]:
            return None
        # After a blank line may come the next paragraph, and no answer at all.
        if below > index + 1 and len(line.text.split()) > 4 and _TALK.search(line.text):
            return None
        statements = interpret(label, line)
        asked = self.lines[index].text.rstrip("*_ .…").endswith((":", "?", "=", "-"))
        if not asked and any(each.doubt for each in statements):  # the label may be only a heading
            return below if below == index + 1 and not letterheads.is_sentence(line.text) else None
        return below if statements or not label.tentative else None

    def _continues(self, label: Label, parts: list[Span], index: int) -> bool:
        if label.field not in ("address", "contact", "point", "name") or index >= len(self.lines):
            return False
        line = self.lines[index].strip()
        if not line.text or len(parts) >= _MOST_LINES or without_bullet(line)[0] != line:
            return False
        if label.field == "point":
            return bool(point(join(parts))[0].doubt and not point(join([*parts, line]))[0].doubt)
        if _is_structure(line, bare_labels=True):
            return False
        if label.field == "name":
            wrapped = len(self.lines[index - 1].text) > WRAPPED_AT and len(line.text) < 35
            return wrapped and letterheads.is_company(line.text)
        if any(each.field != "state" for each in prose.device_statements(line)):
            return False
        unfinished = parts[-1].text.endswith(",") or label.field == "contact"
        return unfinished or letterheads.is_address(line.text) or letterheads.continues_address(line.text)

    def _add_heading(self, label: Label) -> None:
        """Treat a label with no value as a heading for what follows."""
        self.transcript.first_axis = first_axis(label.text) or self.transcript.first_axis
        if label.field in ("contact", "name", "person"):
            self.transcript.add([Heading(Topic.APPLICANT)])
        elif label.field in VAGUE and (heading := topic_heading(label.text)):
            self.transcript.add([heading])

    def _add(self, label: Label, value: Span) -> None:
        if self.transcript.addressee and label.field in ("address", "person"):
            return
        self.transcript.addressee &= label.field != "name"
        statements = interpret(label, value)
        if any(each.doubt for each in statements) and (apportioned := apportion(label, value)):
            self.transcript.add(apportioned)
            return
        for each in statements:
            if self.transcript.signing and each.field in APPLICANT_FIELDS:
                signatory = each.field == "name" and each.rank < Rank.LABEL
                each.rank = min(each.rank, Rank.SENDER if signatory else Rank.STATIONERY)
        self.transcript.add(statements)


def _titled(title: Span) -> list[Statement]:
    name = site_name(title.text)
    named = [Statement("site", title, name, rank=Rank.HINT)] if name else []
    return named + prose.device_statements(title, listed=True)


def _is_structure(line: Span, *, bare_labels: bool) -> bool:
    """Whether a line starts something new, and so is not the value of a label above it."""
    text = line.text
    if "|" in text or text.endswith((":", "?")) or RULE.fullmatch(text) or _CLOSING.fullmatch(text):
        return True
    line = without_bullet(line)[0]
    if device_heading(line)[0] or topic_heading(text):
        return True
    return any(bare_labels or value.text or label.field not in VAGUE for label, value in pairs_in(line))


def _as_answer(line: Span) -> Span:
    lead = _ANSWER_LEAD.match(line.text)
    return line.cut(lead.end() if lead else 0).strip()
