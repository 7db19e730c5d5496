"""Lines without labels: running text, lists, letterheads and signatures."""

import re

from applications.reading.patterns import pattern, words
from applications.reading.scanning import letterheads, prose, relevance
from applications.reading.scanning.fields import site_name
from applications.reading.scanning.headings import mentioned_device, numbered_device, topic_heading
from applications.reading.scanning.introductions import applicant_statements
from applications.reading.scanning.labelled import without_bullet
from applications.reading.scanning.positions import first_axis, positions
from applications.reading.scanning.transcript import Transcript
from applications.reading.statements import (
    Break,
    Event,
    Heading,
    Rank,
    Reach,
    Span,
    Squeezed,
    Statement,
    Topic,
    has_position,
    join,
)
from registry.geography.states import state_named

WRAPPED_AT = 55  # a shorter line was ended by its writer

_NARROW_COLUMN = 42
_LONGEST_SENTENCE = 3000
_LONGEST_SIGNATURE = 15
_SALUTATION = words("dear, sir, madam, hello, hi, good, from(?=:)")
_TITLED_BY = pattern(r"(?:tvws\s)?(?:request|application|submitted)\s(?:by|from)\s")
_AWAITS_ANGLE = pattern(r"[(;,]\s?(?:lat|latitude|long?|longitude):$")
_MEMO_TO = pattern(r"to\s?:")
_SMALL_PRINT = pattern(
    r"\W*(?:disclaimer|confidentiality|this\s(?:e-?mail|message)\s(?:and\sany|is\sconf|may))"
)
_CONNECTIVE = re.compile(r"\b(?:an?|and|at|by|for|from|in|its|of|on|the|to|with)\b")


def is_wrapped(before: str, text: str) -> bool:
    """Whether the line end between two lines was put there by a program."""
    if len(before) >= WRAPPED_AT and _AWAITS_ANGLE.search(before) and not first_axis(before):
        return True
    line = Span(text).strip()
    unfinished = before[-1] not in ".?!" and bool(_CONNECTIVE.search(before))
    if (
        len(before) + len(text.split()[0]) < (_NARROW_COLUMN if unfinished else WRAPPED_AT)
        or before[-1] == ":"
    ):
        return False
    mid_phrase = before[-1] in ",-" or bool(_CONNECTIVE.fullmatch(before.split()[-1]))
    listed = without_bullet(line)[0] != line and not re.match(r"\(\d+\) [a-z]|\d+\.$|\d{4}\)", line.text)
    if listed or numbered_device(line.text):
        return mid_phrase and not listed
    if re.match(r"[a-z]:\s", line.text):  # a signature's "t: 0803…"
        return False
    if unfinished and letterheads.is_sentence(text) and not letterheads.is_address(before):
        return True
    if mid_phrase or letterheads.is_sentence(before) or len(_CONNECTIVE.findall(before)) > 1:
        return True
    if line.text[0].islower():
        return not re.match(r"\S*(?:@|www|http)", line.text)
    return bool(positions(Span(before))) != bool(positions(line)) and not letterheads.is_address(before)


def read_paragraph(lines: list[Span], transcript: Transcript) -> None:
    block: list[Span] = []  # what is neither a sentence nor about devices
    in_address = False
    for line in _unwrapped(lines):
        if _SMALL_PRINT.match(line.text):
            break
        if _is_addressee(line.text, transcript):
            continue
        if (in_address and letterheads.continues_address(line.text)) or not _read_line(line, transcript):
            block.append(without_bullet(line)[0])
            in_address = any(letterheads.is_address(each.text) for each in block[-3:])
        else:
            in_address = False
    details = letterheads.contact_details(join(block, "\n")) if 0 < len(block) <= _LONGEST_SIGNATURE else []
    # Among the devices, a street with nothing else is where one of them stands.
    identified = any(each.field != "address" and each.rank > Rank.LAST_RESORT for each in details)
    if identified or transcript.signing or not transcript.seen_device:
        transcript.add(details)


def _unwrapped(lines: list[Span]) -> list[Span]:
    groups: list[list[Span]] = []
    for line in lines:
        if groups and (is_wrapped(groups[-1][-1].text, line.text) or _is_mid_sentence(groups[-1], line)):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [join([line.strip() for line in group]) for group in groups]


def _is_mid_sentence(group: list[Span], line: Span) -> bool:
    """Whether a line continues the wrapped sentence in `group`, even if it does not look like prose."""
    last = group[-1].text
    unfinished = len(group) > 1 and len(last) >= WRAPPED_AT and last[-1] not in ".:"
    return unfinished and letterheads.is_sentence(group[0].text) and without_bullet(line)[0] == line


def _is_addressee(text: str, transcript: Transcript) -> bool:
    if _MEMO_TO.match(text) and letterheads.REGULATOR.search(text) and "," in text:
        return True  # all on the one line
    if _SALUTATION.match(text) or len(text) > 130 or letterheads.is_sentence(text):
        transcript.addressee = False
    elif not transcript.signing and not transcript.seen_device and letterheads.REGULATOR.search(text):
        transcript.addressee = True
    return transcript.addressee


def _read_line(line: Span, transcript: Transcript) -> bool:
    """Read a line into the transcript. Return True if it was prose or about devices, and so no letterhead."""
    line, number = without_bullet(line.strip("|"))
    if not transcript.signing and (state := state_named(line.text.removeprefix("[Sheet:"))):
        rank = Rank.PROSE if "state" in line.text.lower() else Rank.HINT
        transcript.add([Break.LINE, Statement("state", line, state, rank=rank)])
        return True
    transcript.first_axis = first_axis(line.text) or transcript.first_axis
    running = letterheads.is_sentence(line.text)
    sentences = [each for each in prose.sentences(line) if len(each.text) <= _LONGEST_SENTENCE]
    about_devices = [_read_sentence(each, transcript, number, running=running) for each in sentences]
    return running or any(about_devices)


def _read_sentence(sentence: Span, transcript: Transcript, number: str, *, running: bool) -> bool:
    squeezed = Squeezed(sentence)  # indents and quotation marks leave gaps where lines were joined
    sentence = squeezed.span
    about_us = applicant_statements(sentence) if running or _TITLED_BY.match(sentence.text) else []
    sentence = sentence.without(*(each.span for each in about_us), filler=" ")
    found = prose.device_statements(sentence, first_axis=transcript.first_axis)
    if relevance.is_beside_the_point(sentence, found, after_a_site=transcript.positions > 0):
        found = []
    transcript.places |= relevance.place_names(sentence, found)
    found += prose.copies(sentence, found)
    if transcript.signing and {each.field for each in found} == {"state"}:
        found = []
    events: list[Event] = [*about_us, *found]
    if not found:
        heading = topic_heading(sentence.text) if not running or sentence.text.endswith(":") else None
        events[:0] = [heading] if heading else []
    elif numbered := numbered_device(sentence.text):
        events.insert(0, numbered[0])
    elif has_position(found):
        names = filter(None, (number, "" if running else site_name(sentence.text)))
        events[:0] = (Statement("site", sentence.cut(0, 0), name, rank=Rank.PROSE) for name in names)
    else:
        events = [*about_us, *_with_their_devices(sentence, found, transcript)]
    for each in (*about_us, *found):
        each.span = squeezed.restore(each.span)
    transcript.add([Break.LINE, *events])
    return bool(found)


def _with_their_devices(sentence: Span, found: list[Statement], transcript: Transcript) -> list[Event]:
    """The statements of a sentence with no position, under the heading of any device that it names."""
    text = sentence.text
    if exception := prose.exception(sentence, found):
        return _rule_and_exception(found, *exception)
    if all(each.reach is not Reach.ALL for each in found):
        if device := mentioned_device(text):
            return [device, *found, Heading(Topic.ANYTHING)]
        if meant := _site_meant(text, transcript.sites):
            return [Heading(Topic.DEVICE, meant), *found, Heading(Topic.ANYTHING)]
    if relevance.is_about_some(text, transcript.places, transcript.positions):
        for each in found:
            each.reach = Reach.ONE
    return [*found]


def _rule_and_exception(found: list[Statement], site: str, own: list[Statement]) -> list[Event]:
    """Events that give the `own` statements to the excepted site, and the others to every device."""
    general = [each for each in found if each not in own]
    for each in general:
        each.reach = Reach.ALL
    return [*general, Heading(Topic.MENTION, site), *own, Heading(Topic.ANYTHING)]


def _site_meant(text: str, sites: set[str]) -> str | None:
    """The one site, of those listed earlier, that a sentence is about: "Bida needs three channels"."""
    if len(sites) < 2 or re.search(r"(?i)except|other|\b(?:each|every|the rest)\b", text):
        return None
    named = relevance.names_in(text, sites)
    return named.pop() if len(named) == 1 else None
