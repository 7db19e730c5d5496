"""Calls to other databases: bounded in time and size, and never redirected.

It uses `http.client`, to connect to the very address that was checked and to cut off a slow drip.
"""

import http.client
import ipaddress
import socket
import ssl
import threading
from collections.abc import Mapping
from contextlib import closing, suppress
from typing import IO
from urllib.parse import SplitResult, urlsplit

from django.conf import settings

from portal.errors import Refused


class Unreachable(Refused):
    """The call failed or was not allowed. The message omits the path and query, which may hold a secret."""


def is_loopback(url: str) -> bool:
    with suppress(ValueError):
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    return False


def require_callable(url: str, *, trusted: bool = False) -> SplitResult:
    """Split a URL, raising `Unreachable` if the portal may not call it.

    `trusted` is for an address from our own settings, which may be private.
    """
    try:
        parts = urlsplit(url)
        is_whole = parts.hostname and parts.port != 0 and url.isascii() and not parts.username
    except ValueError:
        is_whole = False
    if not is_whole:
        raise Unreachable("That is not an address such as https://host/paws.")
    is_local = is_loopback(url) and (trusted or settings.CALLS_LOOPBACK)
    if settings.DEMO and not is_local:
        raise Unreachable("The demo calls only this machine, at 127.0.0.1.")
    if parts.scheme not in (("http", "https") if is_local else ("https",)):
        raise Unreachable("The address must start with https://.")
    return parts


def _resolved(parts: SplitResult, trusted: bool) -> list[tuple[str, int]]:
    port = parts.port or (443 if parts.scheme == "https" else 80)
    found = [str(each[4][0]) for each in socket.getaddrinfo(parts.hostname, port, type=socket.SOCK_STREAM)]
    for address in map(ipaddress.ip_address, found):
        address = getattr(address, "ipv4_mapped", None) or address
        is_public = address.is_global and not address.is_multicast
        if not (trusted or is_public or (address.is_loopback and settings.CALLS_LOOPBACK)):
            raise Unreachable(f"{parts.hostname} is a private address.")
    return [(each, port) for each in found]


def _connected(addresses: list[tuple[str, int]], seconds: float) -> socket.socket:
    for address in addresses[:-1][:2]:
        with suppress(OSError):
            return socket.create_connection(address, min(seconds, 3))
    return socket.create_connection(addresses[-1], min(seconds, 10))


def fetch(
    url: str,
    into: IO[bytes],
    *,
    seconds: float,
    most_bytes: int,
    headers: Mapping[str, str],
    body: bytes | None = None,
    trusted: bool = False,
) -> int:
    """Write the reply's body, and return its status. With a `body`, it posts JSON."""
    parts = require_callable(url, trusted=trusted)
    is_overdue = threading.Event()
    try:
        with _connected(_resolved(parts, trusted), seconds) as line, line.dup() as handle:

            def hang_up() -> None:
                is_overdue.set()
                with suppress(OSError):
                    handle.shutdown(socket.SHUT_RDWR)

            line.settimeout(None)
            (timer := threading.Timer(seconds, hang_up)).start()
            try:
                status = _exchange(line, parts, headers, body, into, most_bytes)
            finally:
                timer.cancel()
    except ssl.SSLCertVerificationError:
        raise Unreachable(f"The certificate of {parts.hostname} is not trusted.") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        if not is_overdue.is_set():
            raise Unreachable(f"{parts.hostname} gave no proper answer ({type(error).__name__}).") from None
    if is_overdue.is_set():
        raise Unreachable(f"{parts.hostname} did not answer within {seconds:g} seconds.")
    return status


def _exchange(
    line: socket.socket,
    parts: SplitResult,
    headers: Mapping[str, str],
    body: bytes | None,
    into: IO[bytes],
    room: int,
) -> int:
    if parts.scheme == "https":
        context = ssl.create_default_context()
        if settings.CA_FILE:
            context.load_verify_locations(settings.CA_FILE)
        line = context.wrap_socket(line, server_hostname=parts.hostname)
    with closing(http.client.HTTPConnection(parts.hostname or "")) as connection:
        connection.sock = line
        path = parts._replace(scheme="", netloc="", fragment="").geturl() or "/"
        fixed = {"Host": parts.netloc, "Content-Type": "application/json"}
        connection.request("GET" if body is None else "POST", path, body, {**fixed, **headers})
        with connection.getresponse() as response:
            if 300 <= response.status < 400:
                raise Unreachable(f"{parts.hostname} redirected, and redirects are not followed.")
            while chunk := response.read(65_536):
                if (room := room - into.write(chunk)) < 0:
                    raise Unreachable(f"The answer from {parts.hostname} is too large.")
            return response.status
