"""What our own receiving server found out about a sender (RFC 8601)."""

import re
from dataclasses import dataclass

from portal.mail.mime import Message
from portal.text import decode

_METHODS = ("spf", "dkim", "dmarc")
_REMARK = re.compile(r'\([^()]*\)|"[^"]*"')
_RESULT = re.compile(r"\s*(spf|dkim|dmarc)(?:/\d)?\s*=\s*([a-z]{1,20})")


@dataclass(frozen=True)
class Verdict:
    summary: str = ""
    failed: bool = False


def check(message: Message, trusted_server: str) -> Verdict:
    """Read the SPF, DKIM and DMARC results for a message.

    Anyone can write an Authentication-Results header, so only our own server's topmost one counts.
    """
    clauses = _our_clauses(message, trusted_server.strip().lower()) if trusted_server.strip() else None
    if clauses is None:
        return Verdict()
    results: dict[str, str] = {}
    for found in filter(None, map(_RESULT.match, clauses)):
        method, result = found.groups()
        if method not in results or (method, result) == ("dkim", "pass"):  # one good signature is enough
            results[method] = result
    summary = ", ".join(f"{method.upper()} {results[method]}" for method in _METHODS if method in results)
    return Verdict(summary or "Not checked", _failed(results))


def _our_clauses(message: Message, server: str) -> list[str] | None:
    for name, value in message.fields:
        if name == "authentication-results":
            # Not `message.headers`: decoding would let an encoded word in an address pose as a result.
            author, *clauses = _without_remarks(decode(value[:8000]).lower()).split(";")
            if author.split()[:1] == [server]:
                return clauses
    return None


def _without_remarks(value: str) -> str:
    for _ in range(3):  # comments nest
        value = _REMARK.sub(" ", value)
    return value


def _failed(results: dict[str, str]) -> bool:
    if results.get("dmarc") in ("pass", "fail"):
        return results["dmarc"] == "fail"
    # Forwarding breaks SPF and mailing lists break DKIM, so either one passing will do.
    found = {results.get("spf"), results.get("dkim")}
    return "pass" not in found and bool(found & {"fail", "softfail", "hardfail"})
