"""The dashboard, statistics, search, status, metrics and privacy pages."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.db.models import Max, Min
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from redis import RedisError

from applications.business_days import day_of
from applications.models import Application, Event
from applications.oversight import health_checks, metrics, personal_data, reports, search
from applications.oversight.periods import Period
from applications.oversight.statistics import Figures
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC
from portal.mail import health
from portal.mail.models import Incoming, Outgoing
from portal.operations import request_logs
from portal.pages import download
from portal.text import one_line
from portal.throttling import HeavyThrottle, throttled
from registry.catalogue import LICENCES
from registry.devices.models import Radio
from registry.licensees.models import LicenceLink

STATISTICS_KEPT_S = 300
LISTED = 25


@only(*NBC)
def dashboard(request: SignedInRequest) -> HttpResponse:
    month = Period.named(request.GET.get("month", ""))
    today = timezone.localdate()
    figures = Figures(month or Period.last_twelve_months())
    first = Application.objects.aggregate(at=Min("submitted_at"))["at"]
    context = {
        "period": figures.period,
        "month": month,
        "report": month or Period.month_of(today),
        "months": Period((day_of(first) if first else today).replace(day=1), today).months()[::-1],
        "headlines": figures.headlines(),
        "counts": figures.counts(),
        "cases": figures.cases(),
        "faults": [each for each in health_checks.current() if each.level == "fault"],
    }
    return render(request, "applications/oversight/dashboard.html", context)


@only(*NBC)
def report(request: SignedInRequest, month: str, suffix: str) -> HttpResponse:
    if not (period := Period.named(month)) or suffix not in reports.FORMATS:
        raise Http404
    write, content_type = reports.FORMATS[suffix]
    return download(write(period), reports.file_name(period, suffix), content_type)


@login_not_required
@throttled()
def statistics(request: HttpRequest, *, as_json: bool = False) -> HttpResponse:
    period = Period.last_twelve_months()

    def count() -> Any:
        figures = Figures(period)
        return {"period": str(period), "headlines": figures.headlines(), "counts": figures.counts()}

    found = None
    with suppress(RedisError):
        key = f"statistics:{period.last}:{Event.objects.aggregate(last=Max('pk'))['last']}"
        found = cache.get_or_set(key, count, STATISTICS_KEPT_S)
    found = found or count()
    if as_json:
        tables = [{"title": t.title, "headings": t.headings, "rows": t.rows} for t in found["counts"]]
        return JsonResponse(found | {"counts": tables})
    return render(request, "applications/oversight/statistics.html", found)


@throttled()
def results(request: SignedInRequest) -> HttpResponse:
    words = one_line(request.GET.get("q", ""))[:200]
    context = {"words": words, "groups": search.find(words, request.user)}
    return render(request, "applications/oversight/search.html", context)


def organisation(request: SignedInRequest, pk: int) -> HttpResponse:
    user = request.user
    found = get_object_or_404(search.organisations_visible_to(request.user), pk=pk)
    linked = LicenceLink.objects.filter(organisation=found).values("licence_key")
    sees_cases = user.is_nbc or user.is_operator  # the NCC sees only grants
    cases = Application.objects.all() if sees_cases else Application.objects.filter(grant__isnull=False)
    context = {
        "organisation": found,
        "licences": LICENCES.entries().filter(key__in=linked),
        "cases": cases.filter(organisations=found).order_by("-pk")[:LISTED],
        "radios": Radio.objects.registered().filter(organisation=found).order_by("-pk")[:LISTED],
        "listed": LISTED,
        "sees_cases": sees_cases,
    }
    return render(request, "applications/oversight/organisation.html", context)


@only(*NBC)
def status(request: HttpRequest) -> HttpResponse:
    lately = Outgoing.objects.filter(created_at__gt=timezone.now() - timedelta(days=30))
    context = {
        "concerns": health_checks.current(),
        "parts": health.parts(),
        "unread": Incoming.objects.filter(status=Incoming.Status.UNREAD).count(),
        "queued": Outgoing.objects.filter(status=Outgoing.Status.QUEUED).count(),
        "troubled": lately.exclude(detail="").defer("attachment", "body").order_by("-pk")[:LISTED],
        "outages": health.intake_outages().order_by("-ended_at")[:10],
    }
    return render(request, "applications/oversight/status.html", context)


@login_not_required
@never_cache
def prometheus(request: HttpRequest) -> HttpResponse:
    shown = request.headers.get("Authorization", "")
    token = settings.METRICS_TOKEN
    if not (settings.DEMO or (token and constant_time_compare(shown, f"Bearer {token}"))):
        return HttpResponse("Send TVWS_METRICS_TOKEN as a bearer token.\n", "text/plain", status=403)
    registry = request_logs.measurements()
    registry.register(metrics.Service())
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_PLAIN_0_0_4)


@login_not_required
def privacy(request: HttpRequest) -> HttpResponse:
    return render(request, "applications/oversight/privacy.html")


@never_cache
@throttled(HeavyThrottle)
def own_data(request: SignedInRequest) -> FileResponse:
    return FileResponse(personal_data.as_zip(request.user), as_attachment=True, filename="your-data.zip")
