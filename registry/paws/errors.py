"""The error codes of PAWS and JSON-RPC, and the exception that carries one."""

from enum import IntEnum
from typing import Any

from portal.text import clean

LONGEST_MESSAGE = 128  # octets


class Code(IntEnum):
    VERSION = -101
    UNSUPPORTED = -102
    UNIMPLEMENTED = -103
    OUTSIDE_COVERAGE = -104
    DATABASE_CHANGE = -105
    MISSING = -201
    INVALID_VALUE = -202
    UNAUTHORIZED = -301
    NOT_REGISTERED = -302

    # JSON-RPC's own
    OVER_LIMIT = -32000
    INVALID_REQUEST = -32600
    NO_SUCH_METHOD = -32601
    INVALID_PARAMS = -32602
    INTERNAL = -32603
    PARSE = -32700


class PawsError(Exception):
    def __init__(self, code: Code, message: str, data: dict[str, Any] | None = None) -> None:
        super().__init__(clean(message))
        self.code = code
        self.data = data

    def as_json(self) -> dict[str, Any]:
        error = {"code": int(self.code), "message": shortened(str(self))}
        return error | {"data": self.data} if self.data else error


def shortened(text: str, octets: int = LONGEST_MESSAGE) -> str:
    return text.encode()[:octets].decode(errors="ignore")


def missing(*names: str) -> PawsError:
    return PawsError(Code.MISSING, f"Missing: {', '.join(names)}.", {"parameters": list(names)})


def invalid(name: str, why: str) -> PawsError:
    return PawsError(Code.INVALID_VALUE, f"{name} {why}.")
