"""Stage 1: a message and its attachments as documents of plain text."""

import base64
import re
import time
import zipfile
import zlib
from dataclasses import dataclass, field

from applications.reading.formats import winmail
from applications.reading.formats.grid import draw
from applications.reading.formats.html import html_text, without_pictures
from applications.reading.formats.pdf import pdf_pages
from applications.reading.formats.word import word_text
from applications.reading.results import Document
from portal.mail.mime import UNOPENED, Attachment, Message, parse
from portal.tables import Unreadable, is_workbook, read_sheets
from portal.tables.files import DAMAGED, MAX_UNPACKED_BYTES, ZIP, in_child_process, open_archive
from portal.tables.sheets import is_text
from portal.text import clean, decode, one_line

MAX_NESTING = 5
MAX_FILES = 50
MAX_CHARACTERS = 3_000_000
MAX_LINES = 150_000
MAX_HTML_CHARACTERS = 10_000_000
MAX_SECONDS = 60.0  # for the whole message
MAX_SECONDS_FOR_FILES = 45.0  # of those, so that a slow file leaves time to read the rest
LARGEST_LOGO_BYTES = 30_000

BODY = "Message"

_NEVER_A_REQUEST = re.compile(
    r"\.(?:p7s|asc|sig|vcf|ics|emz|wmz|mso|thmx)$|^__MACOSX/|\.DS_Store$", re.IGNORECASE
)
_PICTURE = re.compile(
    rb"\xff\xd8\xff|\x89PNG|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(?:hei|mif|avif)", re.DOTALL
)
_DECORATION = re.compile(r"logo|signature|banner|icon|facebook|twitter|linkedin|instagram", re.IGNORECASE)
_MARKUP = re.compile(r"\s*<(?:!doctype html|html|table|body|meta|div|p\b)", re.IGNORECASE)


@dataclass
class Bundle:
    """Everything readable in one message, and why the rest is not."""

    documents: list[Document] = field(default_factory=list)
    senders: list[tuple[str, str]] = field(default_factory=list)  # each document's author: name, address
    letters: set[int] = field(default_factory=set)  # the documents that are the bodies of messages
    unread: dict[str, str] = field(default_factory=dict)
    started: float = field(default_factory=time.monotonic)
    files: int = 0
    unpacked_bytes: int = 0

    @property
    def deadline(self) -> float:
        return self.started + MAX_SECONDS

    def add_message(self, message: Message, name: str = BODY, depth: int = 0) -> None:
        sender = (message.sender_name, message.sender)
        self.letters.add(len(self.documents))
        try:
            self._add_text(name, _body(message), sender)
        except Unreadable as reason:
            self.documents.append(Document(name, message.text[:10_000]))
            self.senders.append(sender)
            self.unread[name] = str(reason)
        if "data:image" in message.html and len(message.html) - len(without_pictures(message.html)) > 100_000:
            self.unread["Picture in the message"] = "It is a picture, which a person has to read."
        for attachment in message.attachments:
            self.add_file(attachment, sender, depth)

    def add_file(self, file: Attachment, sender: tuple[str, str] = ("", ""), depth: int = 0) -> None:
        if _NEVER_A_REQUEST.search(file.name) or _is_decoration(file):
            return
        self.files += 1
        try:
            if self.files > MAX_FILES:
                raise Unreadable(f"Only the first {MAX_FILES} files are read.")
            if depth >= MAX_NESTING:
                raise Unreadable(f"It is packed more than {MAX_NESTING} levels deep.")
            self._open(file, sender, depth)
        except Unreadable as reason:
            self.unread[file.name] = str(reason)

    def _open(self, file: Attachment, sender: tuple[str, str], depth: int) -> None:
        name = file.name
        content = file.content
        if file.content_type in ("message/rfc822", "message/global") or name.lower().endswith(".eml"):
            self._count_unpacked(len(content))
            self.add_message(parse(content), name, depth + 1)
        elif content.startswith(winmail.SIGNATURE):
            body, packed = in_child_process(winmail.unpack, content, self._seconds_left())
            if body.strip():
                self.letters.add(len(self.documents))
                self._add_text(name, body, sender)
            for inner, data in packed:
                self.add_file(
                    Attachment(one_line(inner)[:200] or name, "", base64.b64decode(data)), sender, depth + 1
                )
        elif content.startswith(ZIP) and not is_workbook(content) and not _is_word(content):
            self._open_folder(file, sender, depth)
        else:
            self._add_text(name, self._text_of(file), sender)

    def _open_folder(self, file: Attachment, sender: tuple[str, str], depth: int) -> None:
        archive = open_archive(file.content)
        members = [member for member in archive.infolist() if not member.is_dir()]
        if {"mimetype", "[Content_Types].xml"} & set(archive.namelist()):
            raise Unreadable("Files of this kind are not read. Send a workbook, Word document, PDF or CSV.")
        for member in members[: MAX_FILES + 1]:
            self._count_unpacked(member.file_size)
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise Unreadable("It is packed in an unusual way. Make it again as an ordinary ZIP file.")
            try:
                with archive.open(member) as packed:
                    content = packed.read(member.file_size)
            except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError):
                raise Unreadable(DAMAGED) from None
            self.add_file(Attachment(one_line(member.filename)[-200:], "", content), sender, depth + 1)

    def _text_of(self, file: Attachment) -> str:
        content = file.content
        seconds = self._seconds_left()
        if not content.strip():
            raise Unreadable("The file is empty.")
        if _PICTURE.match(content):
            raise Unreadable("It is a picture, which a person has to read.")
        if b"%PDF-" in content[:1024]:
            return self._pdf_text(file.name, in_child_process(pdf_pages, content, seconds))
        if _is_word(content):
            if text := in_child_process(word_text, content, seconds).strip("\n"):
                return text
            raise Unreadable("It has no text. If it holds a picture, a person has to read it.")
        if not is_workbook(content) and (text := _plain_text(file, seconds)) is not None:
            return text
        sheets = [sheet for sheet in read_sheets(content, seconds) if any(map(any, sheet.rows))]
        if len(sheets) == 1:
            return draw(sheets[0].rows)
        return "\n\n\n".join(f"[Sheet: {sheet.name}]\n{draw(sheet.rows)}" for sheet in sheets)

    def _pdf_text(self, name: str, pages: list[str | None]) -> str:
        if not any(pages):
            raise Unreadable("It is a scan, which a person has to read.")
        if None in pages:
            self.unread[name] = "Some of its pages are scans, which a person has to read."
        return "\n\n".join(filter(None, pages))

    def _add_text(self, name: str, text: str, sender: tuple[str, str]) -> None:
        if len(text) + sum(len(document.text) for document in self.documents) > MAX_CHARACTERS:
            raise _too_long()
        if text.count("\n") > MAX_LINES:
            raise Unreadable(f"It is too long: at most {MAX_LINES:,} lines are read.")
        self.documents.append(Document(name, clean(text)))
        self.senders.append(sender)

    def _seconds_left(self) -> float:
        if (seconds := self.started + MAX_SECONDS_FOR_FILES - time.monotonic()) <= 0:
            raise Unreadable("The message takes too long to read.")
        return seconds

    def _count_unpacked(self, size: int) -> None:
        self.unpacked_bytes += size
        if self.unpacked_bytes > MAX_UNPACKED_BYTES:
            raise Unreadable(f"The message unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB.")


def _plain_text(file: Attachment, seconds: float) -> str | None:
    """The text of a file that is neither packed nor a picture. None if it is a delimited table."""
    if not is_text(file.content) or file.name == UNOPENED:
        raise Unreadable("It is damaged, or of a kind that is not read. Send a workbook, docx, PDF or CSV.")
    if len(file.content) > MAX_HTML_CHARACTERS:
        raise _too_long()
    if file.content.startswith(b"{\\rtf"):
        return in_child_process(winmail.rtf_text, file.content, seconds)
    if _MARKUP.match(text := decode(file.content)):
        return _from_html(text)
    tabular = file.name.lower().endswith((".csv", ".tsv", ".xls", ".xlsx")) or "csv" in file.content_type
    return None if tabular else text


def _too_long() -> Unreadable:
    return Unreadable(f"It is too long: at most {MAX_CHARACTERS:,} characters are read.")


def _body(message: Message) -> str:
    """A message's body as text. HTML is preferred, because a table's plain-text version loses its columns."""
    try:
        html = _from_html(message.html)
    except Unreadable:
        if not message.text.strip():
            raise
        html = ""
    if not html.strip():
        return message.text
    # The two are not always twins: Apple Mail mixes them, and gateways add an HTML footer to plain mail.
    plain, rich = (set(re.findall(r"[^\W_]+", text[:20_000].lower())) for text in (message.text, html))
    twins = len(plain & rich) >= len(plain) / 2 or "|" in html
    return html if twins else f"{message.text}\n\n{html}"


def _from_html(html: str) -> str:
    html = without_pictures(html)
    if len(html) > MAX_HTML_CHARACTERS:
        raise _too_long()
    try:
        # Ordinary mail is converted here and now; a large page could take any amount of memory.
        return html_text(html) if len(html) < 200_000 else in_child_process(_html_bytes_text, html.encode())
    except RecursionError:
        raise Unreadable("Its layout is nested too deeply to read.") from None


def _html_bytes_text(content: bytes) -> str:
    return html_text(content.decode())


def _is_word(content: bytes) -> bool:
    return content.startswith(ZIP) and any(
        name.startswith("word/document") for name in open_archive(content).namelist()
    )


def _is_decoration(file: Attachment) -> bool:
    if not (_PICTURE.match(file.content) or file.content_type.startswith("image/")):
        return False
    if _DECORATION.search(file.name):
        return True
    return len(file.content) < LARGEST_LOGO_BYTES and bool(
        re.match(r"(?:image|outlook-|attachment-|~wrd)", file.name.lower())
    )
