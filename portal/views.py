"""The home page, the health check and the "not found" response."""

from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.defaults import page_not_found
from redis import RedisError

from portal.navigation import MENUS


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        _, route = MENUS[request.user.role][0]
        return redirect(route)
    return render(request, "portal/home.html")


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    checks = {"database": "ok", "redis": "ok"}
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        checks["database"] = "down"
    try:
        cache.get("healthz")
    except RedisError:
        checks["redis"] = "down"
    return JsonResponse(checks, status=503 if "down" in checks.values() else 200)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse({"detail": "There is no such route."}, status=404)
    return page_not_found(request, exception)
