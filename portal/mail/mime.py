"""A raw e-mail as clean text and attachments. Nothing here raises, whatever arrives.

The standard library reads each part's headers. The parts themselves are cut here, because its parser has no
bound on nesting, needs many times a message's size in memory, and rewrites attached mail.
"""

import binascii
import email.message
import hashlib
import mimetypes
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from portal.mail.mime_headers import addresses, from_base64, header_text, mailbox, message_ids
from portal.text import codec_for, decode, quoted

MAX_DEPTH = 20
MAX_PARTS = 500
MAX_HEADERS = 1000
UNOPENED = "unopened-parts.bin"  # the attachment that holds whatever lies past those limits

_FIELD = re.compile(rb"([!-9;-~]{1,200})[ \t]*:([^\n]*(?:\n[ \t][^\n]*){0,5000})\n?")
_ENVELOPE_LINE = re.compile(rb"(?:\xef\xbb\xbf)?[\r\n]*(?:>?From (?! *:)[^\n]*\n)?")
_STRAY_LINE = re.compile(  # in the middle of the headers, where it would otherwise end them
    rb">?From [^\n]*\n|[^\r\n][^\n]{0,998}\n(?=(?:Content-[\w-]+|From|To|Subject|Date|Message-I[Dd]):)"
)
_RECIPIENT_HEADERS = ("to", "cc", "delivered-to", "x-original-to", "envelope-to")
_FLOWED = re.compile(r"^(>*+).{45,998} \n(?:\1(?!>).{45,998} \n){0,200}(?=\1[^>\n])", re.MULTILINE)

Fields = list[tuple[str, bytes]]


@dataclass(frozen=True)
class Attachment:
    name: str
    content_type: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Message:
    subject: str = ""
    sender: str = ""
    sender_name: str = ""
    reply_to: str = ""
    recipients: tuple[str, ...] = ()
    message_id: str = ""
    references: tuple[str, ...] = ()
    text: str = ""
    html: str = ""
    attachments: tuple[Attachment, ...] = ()
    flaws: tuple[str, ...] = ()
    fields: tuple[tuple[str, bytes], ...] = field(default=(), repr=False)

    def headers(self, name: str) -> list[str]:
        """Every value of a header, the topmost first."""
        return [header_text(value) for key, value in self.fields if key == name.lower()]

    def header(self, name: str) -> str:
        return next(iter(self.headers(name)), "")


def parse(raw: bytes) -> Message:
    if b"\n" not in raw:
        raw = raw.replace(b"\r", b"\n")
    contents = _Contents(raw)
    fields = contents.add(0, len(raw))
    sender_name, sender = mailbox(_first(fields, "from") or _first(fields, "sender"))
    if not sender:
        contents.flaws.append("The message has no usable sender address.")
    return Message(
        subject=header_text(_first(fields, "subject")),
        sender=sender,
        sender_name=sender_name,
        reply_to=mailbox(_first(fields, "reply-to"))[1],
        recipients=tuple(dict.fromkeys(addresses(_joined(fields, *_RECIPIENT_HEADERS)))),
        message_id=next(iter(message_ids(header_text(_first(fields, "message-id")))), ""),
        references=tuple(
            dict.fromkeys(
                each for name in ("in-reply-to", "references") for each in message_ids(_joined(fields, name))
            )
        ),
        text="\n".join(contents.bodies["text/plain"]),
        html="\n".join(contents.bodies["text/html"]),
        attachments=tuple(contents.attachments),
        flaws=tuple(dict.fromkeys(contents.flaws)),
        fields=tuple(fields),
    )


def fingerprint(raw: bytes) -> str:
    """A hash that identifies a message however it travelled. It leaves out what servers add or change."""
    message = parse(raw)
    words = (message.message_id, message.sender, message.header("date"), message.subject)
    pieces = [text.strip().encode() for text in (*words, message.text, message.html)]
    digest = hashlib.sha256()
    for piece in (*pieces, *(attachment.content for attachment in message.attachments)):
        digest.update(hashlib.sha256(piece.translate(None, b"\r\n")).digest())
    return digest.hexdigest()


class _Contents:
    """The bodies and attachments of a message, gathered part by part."""

    def __init__(self, raw: bytes) -> None:
        self.raw = raw
        self.bodies: dict[str, list[str]] = {"text/plain": [], "text/html": []}
        self.attachments: list[Attachment] = []
        self.flaws: list[str] = []
        self.parts = 0

    def add(self, start: int, end: int, depth: int = 0, default: str = "text/plain") -> Fields:
        """Take in the part at `raw[start:end]`, and return its header fields. Only leaves are copied."""
        fields, start = _header(self.raw, start, end)
        part = _described(fields, default)
        boundary = _parameter(part, "boundary").encode()
        if part.get_content_maintype() != "multipart":
            self._add_leaf(part, _transfer_decoded(self.raw[start:end], fields))
        elif depth >= MAX_DEPTH:
            self._set_aside(start, end, f"Parts nested more than {MAX_DEPTH} deep were not opened.")
        elif not boundary or self.raw.find(b"--" + boundary, start, end) < 0:
            self.flaws.append("The message says that it has several parts, but does not mark them.")
            self.bodies["text/plain"].append(decode(self.raw[start:end]))
        else:
            inner = "message/rfc822" if part.get_content_subtype() == "digest" else "text/plain"
            for span in self._spans(start, end, boundary):
                self.parts += 1
                if self.parts > MAX_PARTS:
                    self._set_aside(span[0], end, f"Only the first {MAX_PARTS} parts were opened.")
                    break
                self.add(*span, depth + 1, inner)
        return fields

    def _spans(self, start: int, end: int, boundary: bytes) -> Iterator[tuple[int, int]]:
        opened = None
        for mark in re.compile(rb"--%s(--)?[ \t]*\r?(?:\n|\Z)" % re.escape(boundary)).finditer(
            self.raw, start, end
        ):
            if not self.raw.endswith(b"\n", 0, mark.start()):
                continue
            if opened is not None:
                line_end = 2 if self.raw.endswith(b"\r\n", 0, mark.start()) else 1
                yield opened, max(opened, mark.start() - line_end)
            if mark[1]:
                return
            opened = mark.end()
        self.flaws.append("The message ends early: its last part may be incomplete.")
        yield opened or start, end

    def _add_leaf(self, part: email.message.Message, content: bytes) -> None:
        content_type = part.get_content_type()
        name = _file_name(part)
        if content_type in self.bodies and not name and part.get_content_disposition() != "attachment":
            self.bodies[content_type].append(self._text(part, content))
        elif content or name:
            extension = mimetypes.guess_extension(content_type) or ""
            name = name or f"attachment-{len(self.attachments) + 1}{extension}"
            self.attachments.append(Attachment(name, content_type[:100], content))

    def _text(self, part: email.message.Message, content: bytes) -> str:
        charset = _parameter(part, "charset")
        if charset and not codec_for(charset):
            self.flaws.append(f"The character set {quoted(charset)} is unknown, so some signs may be wrong.")
        text = decode(content, charset)
        if _parameter(part, "format").lower() == "flowed":
            return _unflowed(text, delete_space=_parameter(part, "delsp").lower() == "yes")
        return text

    def _set_aside(self, start: int, end: int, flaw: str) -> None:
        if flaw not in self.flaws:
            self.flaws.append(flaw)
            self.attachments.append(Attachment(UNOPENED, "application/octet-stream", self.raw[start:end]))


def _header(raw: bytes, start: int, end: int) -> tuple[Fields, int]:
    """The header fields of the part at `raw[start:end]`, and where its body starts."""
    if start == 0 and (envelope := _ENVELOPE_LINE.match(raw)):
        start = envelope.end()
    fields: Fields = []
    while len(fields) < MAX_HEADERS:
        if found := _FIELD.match(raw, start, end):
            fields.append((found[1].decode().lower(), found[2].strip()))
        elif not (fields and (found := _STRAY_LINE.match(raw, start, end))):
            break
        start = found.end()
    blank = next((len(ending) for ending in (b"\n", b"\r\n") if raw.startswith(ending, start, end)), 0)
    return fields, start + blank


def _first(fields: Fields, name: str) -> bytes:
    return next((value for key, value in fields if key == name), b"")


def _joined(fields: Fields, *names: str) -> str:
    return header_text(b" ".join(value for key, value in fields if key in names))


def _described(fields: Fields, default: str) -> email.message.Message:
    part = email.message.Message()
    part.set_default_type(default)
    for name in ("content-type", "content-disposition"):
        if value := " ".join(decode(_first(fields, name)[:4000]).split()):
            part[name] = re.sub(r"^([\w.+/-]+) (?=\w+=)", r"\1; ", value)  # a forgotten semicolon
    return part


def _parameter(part: email.message.Message, name: str, header: str = "content-type") -> str:
    try:
        value = part.get_param(name, "", header)
    except (TypeError, ValueError):  # RFC 2231 pieces that are numbered wrongly
        return ""
    return decode(value[2].encode("latin-1", "replace"), value[0]) if isinstance(value, tuple) else value


def _file_name(part: email.message.Message) -> str:
    written = _parameter(part, "filename", "content-disposition") or _parameter(part, "name")
    name = re.split(r"[/\\]", header_text(written.encode()))[-1].strip(" .")
    return name if len(name) <= 200 else f"{name[:180]}…{name[-19:]}"


def _transfer_decoded(body: bytes, fields: Fields) -> bytes:
    encoding = _first(fields, "content-transfer-encoding").lower()
    if b"base64" in encoding:
        return from_base64(body)
    return binascii.a2b_qp(body) if b"quoted" in encoding else body


def _unflowed(text: str, *, delete_space: bool) -> str:
    """Join the lines that the sender's program wrapped (RFC 3676).

    A short line that ends in a space is left alone: someone typed that space.
    """

    def join(paragraph: re.Match[str]) -> str:
        gap = "" if delete_space else " "
        return paragraph[0].replace(f" \n{paragraph[1]}{' ' if paragraph[1] else ''}", gap)

    return _FLOWED.sub(join, text)
