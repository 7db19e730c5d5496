"""The body and files that Outlook packs into winmail.dat."""

import base64
import re

from applications.reading.formats.html import html_text
from portal.tables import Unreadable
from portal.text import decode

SIGNATURE = b"\x78\x9f\x3e\x22"

_RTF_TOKEN = re.compile(r"\\([a-z]+)(-?\d+)? ?|\\'([0-9a-f]{2})|\\(.)|([{}])|([^\\{}\n]+)", re.DOTALL)
_RTF_UNPRINTED = {"fonttbl", "colortbl", "stylesheet", "info", "pict", "object"}
_RTF_SIGNS = {
    **{"par": "\n", "line": "\n", "row": "\n", "tab": "\t", "cell": "\t", "endash": "–", "emdash": "—"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
}


def unpack(content: bytes) -> tuple[str, list[tuple[str, str]]]:
    """The body's text, and each file's name and content in base64."""
    from tnefparse import TNEF

    packed = TNEF(content, do_checksum=True)
    # The library takes a file that was cut short for a smaller one.
    whole = 6 + sum(each.length for each in packed.objects) >= len(content) - 12
    if not (whole and packed.objects and packed.objects[-1].good_checksum):
        raise Unreadable("The file was cut short.")
    if packed.htmlbody:
        body = html_text(_text(packed.htmlbody))
    else:
        body = _text(packed.body) if packed.body else rtf_text(packed.rtfbody or b"")
    files = [
        (_text(each.long_filename()), base64.b64encode(each.data).decode()) for each in packed.attachments
    ]
    return body, files


def _text(value: str | bytes) -> str:
    return decode(value.encode(errors="replace") if isinstance(value, str) else value)


def rtf_text(content: bytes) -> str:
    """The printed text of a rich-text body: enough of RTF for paragraphs, tables and accents."""
    pieces: list[str] = []
    hidden = False
    raised = False
    stack = []
    substitute = False
    for word, number, code, sign, brace, text in _RTF_TOKEN.findall(decode(content)):
        if brace == "{":
            stack.append((hidden, raised))
        elif brace:
            hidden, raised = stack.pop() if stack else (False, False)
        hidden = hidden or sign == "*" or word in _RTF_UNPRINTED
        raised = word == "super" or (raised and word not in ("nosupersub", "plain"))
        if code:
            text = bytes.fromhex(code).decode("cp1252", "replace")
        if substitute and text:  # each \u is followed by a stand-in for older programs
            text = text[1:]
            substitute = False
        if word == "u" and number:
            text = chr(int(number) % 65536)
            substitute = True
        text = text or _RTF_SIGNS.get(word) or {"~": " ", "_": "-"}.get(sign, sign)
        if not hidden:
            pieces.append("°" if raised and text in ("0", "o") else text)
    return "".join(pieces)
