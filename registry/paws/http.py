"""PAWS over HTTP: credentials, and the limits on size and rate."""

import json
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from redis import Redis, RedisError
from rest_framework.throttling import BaseThrottle

from registry.paws import caching, rpc
from registry.paws.errors import Code, PawsError

logger = logging.getLogger(__name__)

MOST_BYTES = 256 * 1024
STRANGERS_A_MINUTE = 120
PATHS = {"/paws", "/paws/"}


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Send PAWS calls straight to `endpoint`, skipping sessions and cookies. Some radios post to "/"."""

    def route(request: HttpRequest) -> HttpResponse:
        is_paws = request.path_info in PATHS or (request.path_info, request.method) == ("/", "POST")
        return endpoint(request) if is_paws else get_response(request)

    return route


def _reply(content: Any, status: int = 200, **headers: str) -> HttpResponse:
    body = json.dumps(content, separators=(",", ":"), check_circular=False)
    headers |= {
        "Content-Length": str(len(body)),
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    return HttpResponse(body, "application/json", status, headers=headers)


@csrf_exempt
@login_not_required
def endpoint(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return _reply(
            rpc.failure(PawsError(Code.INVALID_REQUEST, "Send PAWS requests by POST.")), 405, Allow="POST"
        )
    if len(body := _body(request)) > MOST_BYTES:
        error = PawsError(Code.OVER_LIMIT, f"The body is larger than {MOST_BYTES // 1024} kB.")
        return _reply(rpc.failure(error), 413)
    parsed = None
    try:
        return _answer(request, parsed := rpc.parse(body))
    except PawsError as refusal:
        return _reply(rpc.failure(refusal))
    except DatabaseError:
        logger.exception("PAWS could not use the database")
        error = PawsError(Code.INTERNAL, "The database cannot answer just now. Try again.")
        return _reply(rpc.failure(error, parsed), 503, **{"Retry-After": "60"})


def _body(request: HttpRequest) -> bytes:
    """The body, up to one byte past the limit.

    Django reads nothing from a chunked request, so that is read from gunicorn's own stream.
    """
    is_chunked = request.META.get("wsgi.input_terminated") and not request.META.get("CONTENT_LENGTH")
    return (request.META["wsgi.input"] if is_chunked else request).read(MOST_BYTES + 1)


def _answer(request: HttpRequest, parsed: Any) -> HttpResponse:
    calls = parsed if isinstance(parsed, list) else [parsed]
    if not 0 < len(calls) <= rpc.MOST_CALLS or sum(map(rpc.weight, calls)) > 4 * rpc.MOST_CALLS:
        why = f"A batch has 1 to {rpc.MOST_CALLS} calls, for at most {4 * rpc.MOST_CALLS} places."
        raise PawsError(Code.INVALID_REQUEST, why)
    bearer = request.META.get("HTTP_AUTHORIZATION", "").rpartition(" ")[2]
    shared = [*filter(None, (bearer, *map(request.GET.get, ("token", "key", "apiKey"))))]
    state = caching.current()
    callers = [state.caller([*shared, *rpc.secrets_in(each)]) for each in calls]
    known = next(filter(None, callers), None)
    who, most = (
        (known.credential, settings.PAWS_CALLS_A_MINUTE)
        if known
        else (BaseThrottle().get_ident(request), STRANGERS_A_MINUTE)  # type: ignore[arg-type]
    )
    if _count(who, sum(map(rpc.weight, calls))) > most:
        error = PawsError(Code.OVER_LIMIT, f"More than {most} calls in a minute. Wait, then try again.")
        return _reply(rpc.failure(error, parsed), 429, **{"Retry-After": str(60 - int(time.time()) % 60)})
    replies = [
        reply for pair in zip(calls, callers, strict=True) if (reply := rpc.answer(pair[0], state, pair[1]))
    ]
    if not replies:
        return HttpResponse(status=204)
    return _reply(replies if isinstance(parsed, list) else replies[0])


@cache
def _redis() -> Redis:
    return Redis.from_url(settings.REDIS_URL, socket_timeout=0.5, socket_connect_timeout=0.5, retry=None)


def _count(who: str, calls: int) -> int:
    """Add to a caller's calls in this minute, and return the total. It is 0 if Redis is down."""
    key = f"paws:{who}:{int(time.time()) // 60}"
    with suppress(RedisError):
        if (count := _redis().incrby(key, calls)) == calls:
            _redis().expire(key, 120)
        return count
    return 0
