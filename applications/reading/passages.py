"""Who wrote which lines: a message cut at each forward and quoted reply."""

import re
from dataclasses import dataclass, field

from applications.reading.statements import Span
from portal.mail.mime_headers import mailbox

_QUOTE_MARKS = re.compile(r"(?: {0,3}> ?)*")
_FORWARD = re.compile(r"\W*(?:begin )?forwarded (?:message|e?-?mail)\b.{0,80}", re.IGNORECASE)
_ORIGINAL = re.compile(r"-+ ?(?:original|reply) message ?-+", re.IGNORECASE)
_ATTRIBUTION = re.compile(
    r"(?:-+ )?On (?=.{0,40}\d)(?P<who>.{5,300})\bwrote ?(?::|-+)|(?P<only>.{0,80}@.{3,80}) wrote:"
)
_HEADER = re.compile(
    r"\*?(from|sent|date|to|cc|subject|reply-to|importance|attachments) ?:\*? *(.*)", re.IGNORECASE
)
_PLAIN_SIGNS = str.maketrans(  # one for one, so that every character keeps its place
    dict.fromkeys("\xa0\u2007\u2009\u202f", " ")
    | dict.fromkeys("│┃║", "|")
    | dict.fromkeys("┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝╞╪╡", "+")
    | {"═": "="}
)
_MAX_PASSAGES = 200


@dataclass
class Passage:
    """One author's lines, without quotation marks."""

    sender_name: str = ""
    sender: str = ""
    lines: list[Span] = field(default_factory=list)
    forwarded: bool = False


def lines_of(text: str, document: int) -> list[Span]:
    lines = []
    start = 0
    for line in text.translate(_PLAIN_SIGNS).split("\n"):
        lines.append(Span(line.rstrip(" "), document, start))
        start += len(line) + 1
    return lines


def passages(lines: list[Span], sender_name: str, sender: str) -> list[Passage]:
    """The writer's own passage first, then what they forwarded or quoted."""
    bare = [without_marks(line) for line in lines]
    found = [Passage(sender_name, sender)]
    current = found[0]
    index = 0
    marked_quote = False
    while index < len(lines):
        if len(found) < _MAX_PASSAGES and (opening := introduction(bare, index)):
            heading = bare[index : opening[1]]
            passage, index = opening
            if not passage.sender and not any(line.text for line in current.lines) and not passage.forwarded:
                current.sender_name = passage.sender_name or current.sender_name  # a memo's own heading
                current.lines += (line for line in heading if line.text.lower().startswith("from"))
                continue
            found.append(current := passage)
            marked_quote = False
            continue
        line = bare[index]
        is_marked = bare[index].start > lines[index].start
        if is_marked and current is found[0]:
            if len(found) == 1:
                found.append(Passage())
            current = found[-1]
        elif marked_quote and not is_marked and line.text:
            current = found[0]
        marked_quote = is_marked or (marked_quote and not line.text)
        current.lines.append(line)
        index += 1
    return found


def without_marks(line: Span) -> Span:
    marks = _QUOTE_MARKS.match(line.text) if ">" in line.text[:4] else None
    return line.cut(marks.end()) if marks else line


def introduction(lines: list[Span], index: int) -> tuple[Passage, int] | None:
    """The passage that a mail program introduces at this line, and the line where its words begin."""
    text = lines[index].text.strip()
    if not text or len(text) > 400:
        return None
    if text.startswith(("On ", "-")) or text.endswith("wrote:"):
        for length in (1, 2, 3):
            wrapped = " ".join(line.text.strip() for line in lines[index : index + length])
            if found := _ATTRIBUTION.fullmatch(wrapped):
                address = mailbox((found["who"] or found["only"]).encode())[1]
                return Passage(sender=address), index + length
    forwarded = bool(_FORWARD.fullmatch(text))
    announced = forwarded or bool(_ORIGINAL.fullmatch(text))
    headers, end = _headers(lines, index + announced) if announced or _HEADER.match(text) else ({}, index)
    if not announced and not ("from" in headers and len(headers) > 2):
        return None
    name, address = mailbox(headers.get("from", "").replace("[mailto:", "<").replace("]", ">").encode())
    return Passage(name if address else headers.get("from", ""), address, forwarded=forwarded), end


def _headers(lines: list[Span], start: int) -> tuple[dict[str, str], int]:
    headers: dict[str, str] = {}
    end = start
    name = ""
    for index in range(start, min(start + 16, len(lines))):
        text = re.sub(r" *\| *", " ", lines[index].text[:500]).strip()
        if (found := _HEADER.match(text)) and found[1].lower() not in headers:
            name = found[1].lower()
            headers[name] = found[2]
        elif text and end == index and name in ("from", "to", "cc") and re.match(r"[^:]*(?:@|>$)", text):
            headers[name] += f" {text}"
        elif text:
            break
        else:
            continue
        end = index + 1
    return headers, end
