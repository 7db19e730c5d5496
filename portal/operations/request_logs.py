"""A log line and a measurement for each request. Both name the route, since a path may hold a secret."""

import logging
import os
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from prometheus_client import CollectorRegistry, Histogram, multiprocess

logger = logging.getLogger("portal.requests")

METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"}
DURATIONS = Histogram(
    "tvws_request_duration_seconds",
    "Time to answer a request, on this machine.",
    ["route", "method", "status"],
    buckets=(0.01, 0.025, 0.1, 0.25, 1, 2.5, 10),
    registry=None,
)

Handler = Callable[[HttpRequest], HttpResponseBase]


def _route(request: HttpRequest) -> str:
    if request.resolver_match:
        return request.resolver_match.view_name
    if request.method == "POST" and request.path.rstrip("/") in ("", "/paws"):
        return "paws"
    return "static" if request.path.startswith(settings.STATIC_URL) else "none"


def middleware(get_response: Handler) -> Handler:
    def measured(request: HttpRequest) -> HttpResponseBase:
        start = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - start
        route = _route(request)
        status = response.status_code
        method = request.method if request.method in METHODS else "other"
        DURATIONS.labels(route, method, status).observe(seconds)
        user = getattr(request, "_cached_user", None)  # only if the view has already looked it up
        facts = {"route": route, "method": method, "status": status, "ms": round(seconds * 1000, 1)}
        logger.info("Answered", extra=facts | {"user": user and user.pk})
        return response

    return measured


def measurements() -> CollectorRegistry:
    """The request durations of all of this machine's web processes, for Prometheus."""
    registry = CollectorRegistry()
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        multiprocess.MultiProcessCollector(registry)
    else:
        registry.register(DURATIONS)
    return registry
