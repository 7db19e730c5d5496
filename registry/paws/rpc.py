"""JSON-RPC 2.0 around the methods."""

import json
import math
import re
from typing import Any

from django.utils import timezone

from portal.text import decode
from registry.paws import log
from registry.paws.caching import Caller, State
from registry.paws.errors import Code, PawsError, shortened
from registry.paws.fields import Fields
from registry.paws.methods import METHODS, Call
from registry.paws.responses import Json
from registry.spectrum.terrain import MissingTerrain

PREFIX = "spectrum.paws."
MOST_CALLS = 50
DEEPEST = 30
VERSIONS = re.compile(r"[01](\.\d+)?(\D.*)?")  # radios in the field still send drafts' numbers
STRING = r'"(?:[^"\\]|\\.)*+"?'
TRAILING_COMMA = re.compile(rf"({STRING})|,(?=\s*+[]}}])", re.DOTALL)


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _is_shallow(value: Any, depth: int = DEEPEST) -> bool:
    inner = value.values() if isinstance(value, dict) else value
    return depth > 0 and all(_is_shallow(each, depth - 1) for each in inner if isinstance(each, dict | list))


def parse(body: bytes) -> Any:
    for repair in (lambda: body, lambda: TRAILING_COMMA.sub(r"\1", decode(body))):
        try:
            parsed = json.loads(repair(), parse_float=_finite, parse_constant=_finite)
        except (RecursionError, ValueError):
            continue
        if _is_shallow([parsed]):
            return parsed
    raise PawsError(Code.PARSE, "The body is not JSON, or is nested too deeply.")


def secrets_in(request: Any) -> list[str]:
    params = request.get("params") if isinstance(request, dict) else None
    found = [params.get(name) for name in ("apiKey", "key", "token")] if isinstance(params, dict) else []
    return [each.strip() for each in found if isinstance(each, str)]


def weight(request: Any) -> int:
    """How many calls a request counts as against the rate limit: one for each place in a batch."""
    params = request.get("params") if isinstance(request, dict) else None
    places = params.get("locations") if isinstance(params, dict) else None
    return max(min(len(places), MOST_CALLS), 1) if isinstance(places, list) else 1


def id_of(request: Any) -> Any:
    found = request.get("id") if isinstance(request, dict) else None
    return found if isinstance(found, str | int | float) and not isinstance(found, bool) else None


def failure(error: PawsError, request: Any = None) -> Json:
    return {"jsonrpc": "2.0", "id": id_of(request), "error": error.as_json()}


def answer(request: Any, state: State, caller: Caller | None) -> Json | None:
    """Handle and log one request, and return its reply. One with no id is a notification, and gets None."""
    if not (isinstance(request, dict) and isinstance(request.get("method"), str)):
        return failure(PawsError(Code.INVALID_REQUEST, "A request is an object with a method."), request)
    name = request["method"].removeprefix(PREFIX)
    entry = log.Entry(timezone.now(), name)
    code = 0
    try:
        reply = {"jsonrpc": "2.0", "id": id_of(request), "result": _result(request, state, caller, entry)}
    except PawsError as error:
        reply = failure(error, request)
        code = error.code
        entry.message = str(error)
    if caller and name in METHODS:
        entry.write(caller.organisation_id, state.versions_json, int(code))
    return reply if "id" in request else None


def _result(request: Json, state: State, caller: Caller | None, entry: log.Entry) -> Json:
    if entry.method not in METHODS:
        is_paws = request["method"].startswith(PREFIX)
        raise PawsError(Code.UNIMPLEMENTED if is_paws else Code.NO_SUCH_METHOD, "There is no such method.")
    if not isinstance(request.get("params"), dict):
        raise PawsError(Code.INVALID_PARAMS, "params must be an object.")
    params = Fields({"antenna": request.get("antenna")} | request["params"])  # one client puts it outside
    if not VERSIONS.fullmatch(params.text("version") or "1.0"):
        raise PawsError(Code.VERSION, "This database speaks version 1.0.")
    successor = state.service.successor
    change = (
        {"databases": [{"name": shortened(successor.name, 64), "uri": successor.url}]} if successor else None
    )
    if successor and successor.day <= state.today:
        raise PawsError(Code.DATABASE_CHANGE, "This database has been handed over.", {"spec": change})
    method, kind = METHODS[entry.method]
    try:
        result = method(Call(state, caller, params, entry))
    except MissingTerrain as cause:
        raise PawsError(Code.OUTSIDE_COVERAGE, str(cause)) from None
    return {"type": kind, "version": "1.0", **result, **({"databaseChange": change} if change else {})}
