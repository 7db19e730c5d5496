"""Bytes to text that is safe to store, and small repairs of what people type."""

import codecs
import re
import unicodedata
from collections.abc import Iterable

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CHARSETS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape"}
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_SURROGATES = re.compile("[\ud800-\udfff]")
_LINE_ENDS = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")

_TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60}
_UNITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS = (
    *("ten", "eleven", "twelve", "thirteen", "fourteen"),
    *("fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_NUMBERS = {word: number for number, word in enumerate(_UNITS + _TEENS)} | _TENS
NUMBER_WORD = rf"(?:(?:{'|'.join(_TENS)})(?:[ -](?:{'|'.join(_UNITS)}))?|{'|'.join(_TEENS + _UNITS)})"
_NUMBER_WORD = re.compile(rf"\b{NUMBER_WORD}\b", re.IGNORECASE | re.ASCII)
_SAID_TWICE = re.compile(r"(?<![\d.,])(\d{1,3}) ?\( ?\1 ?\)")


def codec_for(charset: str | None) -> str | None:
    """Python's name for a declared character set, or None if it is not one."""
    try:
        name = codecs.lookup((charset or "").strip(" \"'")).name
        b"a".decode(name, "replace")  # refuses codecs such as "zlib" that do not give text
    except (LookupError, ValueError):
        return None
    return None if name in _NOT_CHARSETS else name


def decode(data: bytes, charset: str | None = None) -> str:
    """Try the byte-order mark, the declared charset, UTF-8, then Windows-1252. The result is clean.

    Statistical guessers are no use here: they ruin the degree sign in a short text.
    """
    for mark, name in _MARKS:
        if data.startswith(mark):
            return clean(data.decode(name, "replace"))
    declared = codec_for(charset) or _unmarked_utf16(data)
    # Western labels are defaults that programs put on anything, and valid UTF-8 is never an accident.
    if declared in ("ascii", "iso8859-1", "cp1252"):
        declared = None
    for name in filter(None, (declared, "utf-8")):
        try:
            return clean(data.decode(name))
        except UnicodeError:
            continue
    if declared and declared != "utf-8":
        return clean(data.decode(declared, "replace"))
    return clean(_mostly_utf8(data) or data.decode("cp1252", "replace"))


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(data: bytes) -> str | None:
    """The text as UTF-8 if most of its non-ASCII characters are valid, else None.

    One damaged byte should not garble every other accent in the text.
    """
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    intact = len(text) - len(text.encode("ascii", "ignore")) - damaged
    return text if intact > damaged else None


def clean(text: str) -> str:
    """Text that PostgreSQL accepts, with plain line ends and no invisible controls."""
    text = _SURROGATES.sub("\ufffd", _CONTROLS.sub("", _LINE_ENDS.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def one_line(text: str) -> str:
    """Clean text with each run of white space as one space."""
    if not (text.isascii() and text.isprintable()):
        text = clean(text)
    return " ".join(text.split())


def fold(text: str) -> str:
    """Text without case, accents, spaces or punctuation, for comparing. "+" stays: it tells models apart."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
    return re.sub(r"[^\w+]|_", "", text.casefold())


def series(words: Iterable[object]) -> str:
    """Join words as "a, b and c"."""
    *others, last = [str(word) for word in words] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def quoted(text: str, limit: int = 80) -> str:
    """What someone wrote, in quotation marks and short enough for a message."""
    line = one_line(text[: limit * 10])
    return f"“{line}”" if len(line) <= limit else f"“{line[: limit - 1]}…”"


def numerals(text: str) -> str:
    """Write small numbers in figures: "thirty-six dBm" gives "36 dBm", and "two (2)" gives "2"."""
    text = _NUMBER_WORD.sub(
        lambda found: str(sum(_NUMBERS[word] for word in re.split("[ -]", found[0].lower()))), text
    )
    return _SAID_TWICE.sub(r"\1", text)
