"""Reading a candidate's replies strictly, by RFC 7545."""

import io
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

from portal.errors import Refused
from registry.administrators import http_client
from registry.paws.errors import PawsError
from registry.paws.parsing import NOT_IN_USE_DBM
from registry.paws.responses import BAND, DAILY_S, EDGES_HZ, Json
from registry.spectrum import limits

SECONDS = 10.0
MOST_BYTES = 2**20

Transport = Callable[[bytes], bytes]


class Fault(Refused):
    """Something that the candidate did wrong."""


def over_http(url: str, credential: str) -> Transport:
    def send(body: bytes) -> bytes:
        reply = io.BytesIO()
        headers = {"Authorization": f"Bearer {credential}"} if credential else {}
        status = http_client.fetch(
            url, reply, seconds=SECONDS, most_bytes=MOST_BYTES, headers=headers, body=body
        )
        if status >= 500:
            raise http_client.Unreachable(f"It answered with HTTP status {status}.")
        return reply.getvalue()

    return send


def part(holder: Any, name: str, kind: Any, *, filled: bool = False) -> Any:
    """One member of a JSON object. Raises `Fault` if it is not a `kind`, or is empty despite `filled`."""
    found = holder.get(name) if isinstance(holder, dict) else None
    is_wrong = not isinstance(found, kind) or (isinstance(found, bool) and kind is not bool)
    if is_wrong or (filled and not found) or (kind == NUMBER and not abs(found) < 1e15):  # type: ignore[arg-type]
        raise Fault(f"{name} is missing from its reply, or is malformed.")
    return found


NUMBER = int | float


def opened(raw: bytes, id_sent: str | None) -> Json:
    """The result in a JSON-RPC reply. An error reply raises `PawsError`, and a malformed one `Fault`."""
    try:
        reply = json.loads(raw)
    except (RecursionError, ValueError):
        raise Fault("Its reply is not JSON.") from None
    if part(reply, "jsonrpc", str) != "2.0" or reply.get("id") != id_sent:
        raise Fault("Its reply is not JSON-RPC 2.0 with the request's id.")
    if "error" in reply:
        code = part(reply["error"], "code", int)
        error = reply["error"]
        raise PawsError(
            code, f"It answered with error {code}. {str(error.get('message', ''))[:128]}", error.get("data")
        )
    return part(reply, "result", dict)


def require_ruleset(info: Any) -> None:
    part(info, "authority", str)
    part(info, "rulesetId", str)
    if (
        part(info, "maxPollingSecs", int) > DAILY_S
        or part(info, "maxLocationChange", NUMBER) > limits.MAX_MOVE_M
    ):
        raise Fault(f"It allows more than a day between checks, or a move of over {limits.MAX_MOVE_M} m.")


@dataclass(frozen=True)
class Offer:
    """One schedule of a reply. `spectra` pairs each bandwidth in Hz with the limit in dBm by channel."""

    starts_at: datetime
    stops_at: datetime
    spectra: list[tuple[float, dict[int, float]]]

    def powers(self, *, iot: bool) -> dict[int, float]:
        """The EIRP offered over each whole channel, in dBm.

        Where bandwidths disagree the highest counts, since some radios read only one.
        """
        found: dict[int, float] = {}
        for hz, own in self.spectra:
            for channel, dbm in own.items():
                whole_dbm = dbm if iot else dbm + max(10 * math.log10(8e6 / hz), 0)
                found[channel] = max(found.get(channel, whole_dbm), whole_dbm)
        return found


def offers(result: Json) -> list[Offer]:
    _time(result, "timestamp")
    part(result, "deviceDesc", dict)
    found = []
    for spec in part(result, "spectrumSpecs", list, filled=True)[:10]:
        info = part(spec, "rulesetInfo", dict)
        require_ruleset({"maxPollingSecs": 0, "maxLocationChange": 0} | info)
        for schedule in part(spec, "spectrumSchedules", list, filled=True):
            event = part(schedule, "eventTime", dict)
            spectra = [*map(_spectrum, part(schedule, "spectra", list))]
            found.append(Offer(_time(event, "startTime"), _time(event, "stopTime"), spectra))
    if len(found) > 100 or len(result["spectrumSpecs"]) > 10:
        raise Fault("Its reply has too many schedules to be checked.")
    return found


def _time(holder: Json, name: str) -> datetime:
    try:
        at = datetime.strptime(part(holder, name, str), "%Y-%m-%dT%H:%M:%SZ").replace(tzinfo=UTC)
    except ValueError:
        at = None
    if not (at and 2000 < at.year < 9000):
        raise Fault(f"{name} is not a time such as 2027-01-04T09:00:00Z.")
    return at


def _spectrum(given: Any) -> tuple[float, dict[int, float]]:
    if (hz := part(given, "resolutionBwHz", NUMBER)) < 1:
        raise Fault("resolutionBwHz is not above zero.")
    found: dict[int, float] = {}
    for profile in part(given, "profiles", list):
        if not (isinstance(profile, list) and len(profile) > 1):
            raise Fault("A profile is not a list of two or more points.")
        points = [(part(each, "hz", NUMBER), part(each, "dbm", NUMBER)) for each in profile]
        for (low, first), (high, second) in pairwise(points):
            if high < low:
                raise Fault("A profile's frequencies are out of order.")
            if high == low or (dbm := max(first, second)) <= NOT_IN_USE_DBM:
                continue
            if low < BAND["startHz"] or high > BAND["stopHz"]:
                raise Fault("It offers spectrum outside 470 to 694 MHz.")
            for channel in (n for n, (start, stop) in EDGES_HZ.items() if low < stop and start < high):
                found[channel] = max(found.get(channel, dbm), dbm)
    return hz, found
