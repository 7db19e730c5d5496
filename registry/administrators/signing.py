"""Signed streams of JSON lines: a header, records, and a last line (the seal) that signs all before it."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from portal.errors import Refused
from registry.administrators.models import SigningKey

FORMAT = 1
LINES_A_CHUNK = 500
LONGEST_LINE = 128 * 2**20

Record = dict[str, Any]


def _private() -> Ed25519PrivateKey:
    fresh = {"private": lambda: Ed25519PrivateKey.generate().private_bytes_raw()}
    return Ed25519PrivateKey.from_private_bytes(
        bytes(SigningKey.objects.get_or_create(fresh, pk=1)[0].private)
    )


def public_key() -> str:
    return _private().public_key().public_bytes_raw().hex()


def sign(message: bytes) -> str:
    return _private().sign(message).hex()


def is_signed(message: bytes, signature: str, key: str) -> bool:
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)).verify(bytes.fromhex(signature), message)
    except (InvalidSignature, TypeError, ValueError):
        return False
    return True


def _line(record: Record) -> bytes:
    return json.dumps(record, separators=(",", ":"), default=str).encode() + b"\n"


def sealed(kind: str, header: Record, records: Iterable[Record]) -> Iterator[bytes]:
    lines = map(_line, chain([{"kind": kind, "format": FORMAT, **header}], records))
    digest = hashlib.sha256()
    while chunk := b"".join(islice(lines, LINES_A_CHUNK)):
        digest.update(chunk)
        yield chunk
    yield _line({"sha256": digest.hexdigest(), "signature": sign(digest.digest())})


class Opened:
    """A stream whose seal has been checked against one of the keys. Nothing is parsed before that."""

    def __init__(self, file: IO[bytes], kind: str, keys: Iterable[str]) -> None:
        file.seek(0)
        digest = hashlib.sha256()
        last = b""
        self.file = file
        self.count = -2
        while line := file.readline(LONGEST_LINE):
            digest.update(last)
            last = line
            self.count = self.count + 1
        try:
            signature = json.loads(last[:1000])["signature"]
        except (LookupError, RecursionError, TypeError, ValueError):
            raise Refused("It has no seal: it was cut short, or is not a signed stream.") from None
        if not any(is_signed(digest.digest(), signature, key) for key in keys):
            raise Refused("Its signature does not match: it was altered, or signed with another key.")
        file.seek(0)
        self.digest = digest.hexdigest()
        self.header = json.loads(file.readline())
        if (self.header.get("kind"), self.header.get("format")) != (kind, FORMAT):
            raise Refused(f"It is signed, but is not a {kind} stream of format {FORMAT}.")

    def __iter__(self) -> Iterator[Record]:
        self.file.seek(0)
        return map(json.loads, islice(self.file, 1, self.count + 1))
