"""Header values, read tolerantly: `email.policy.default` raises on many that real programs send."""

import binascii
import re
from email.utils import getaddresses

from portal.text import decode, one_line

MAX_HEADER_BYTES = 32_000

_ENCODED_WORD = re.compile(rb"=\?([^?\s*]*)(?:\*[\w-]*)?\?([bq])\?([^?]*)\?=", re.IGNORECASE)
_ADDRESS = re.compile(r"(?<![\w.+=%&/-])\w[\w.+=%&/'-]{0,127}@[\w-]{1,63}(?:\.[\w-]{1,63}){0,8}")
_BRACKETED = re.compile(r"<([^<>]{1,500})>")
_REMARK = re.compile(r'"(?:[^"\\]|\\.){0,500}"(?!@)|\([^()]{0,500}\)')


def header_text(value: bytes) -> str:
    """One line of clean text, from a value that may be folded, encoded or raw 8-bit."""
    value = b" ".join(value[:MAX_HEADER_BYTES].split())
    runs: list[tuple[bytes, str | None]] = []
    position = 0
    for word in _ENCODED_WORD.finditer(value):
        between = value[position : word.start()]
        position = word.end()
        if between.strip():
            runs.append((between, None))
        data = from_base64(word[3]) if word[2] in b"bB" else binascii.a2b_qp(word[3], header=True)
        charset = word[1].decode("ascii", "replace").lower()
        if runs and runs[-1][1] == charset:  # some programs cut a character in two between words
            data = runs.pop()[0] + data
        runs.append((data, charset))
    runs.append((value[position:], None))
    return one_line("".join(decode(data, charset) for data, charset in runs))


def from_base64(data: bytes) -> bytes:
    """Decode as much as there is, whatever the padding."""
    try:
        return binascii.a2b_base64(data + b"==")
    except binascii.Error:  # cut off one character into a group
        return binascii.a2b_base64(re.sub(rb"[^A-Za-z0-9+/]", b"", data)[:-1] + b"==")


def addresses(value: str) -> list[str]:
    """Everything shaped like an address, in lower case."""
    return [address.lower() for address in _ADDRESS.findall(value)]


def mailbox(value: bytes) -> tuple[str, str]:
    """The display name and address of the first mailbox.

    The address is found before any decoding, so a display name cannot pose as it.
    """
    written = one_line(decode(value[:2000]))
    bare = _REMARK.sub(" ", written)
    found = addresses(" ".join(_BRACKETED.findall(bare)) or bare)
    if "<" in bare:
        name = written.rpartition("<")[0] if bare.count("<") == 1 else written.partition("<")[0]
    else:
        name = getaddresses([written])[0][0] if 0 < written.count("(") < 10 else ""
    name = re.sub(r"\\(.)", r"\1", header_text(name.encode()).strip("\"' "))
    return name, found[0] if found else ""


def message_ids(value: str) -> list[str]:
    """Each identifier, in angle brackets even if it came without them."""
    found = _BRACKETED.findall(value) or [word for word in value.split() if "@" in word and len(word) < 500]
    return [f"<{bare}>" for each in found if (bare := each.replace(" ", "").strip("<>"))]
