"""The public form for reporting interference, and NBC's pages for handling the reports."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC
from portal.pages import Page, form_page, posted
from portal.throttling import HeavyThrottle, throttled
from registry.interference import ranking, reports
from registry.interference.forms import ActionForm, ReportForm
from registry.interference.models import InterferenceReport
from registry.stations.geojson import points

SUSPECTS_SHOWN = 30


@login_not_required
@throttled(HeavyThrottle, only="POST")
def new(request: HttpRequest) -> HttpResponse:
    form = ReportForm(posted(request))

    def act(data: dict[str, Any]) -> None:
        report = reports.receive(**form.values())
        messages.success(request, f"Thank you. NBC has your report, under the reference {report}.")

    return form_page(request, form, act, then=request.path, template="registry/interference/new.html")


@only(*NBC)
def listed(request: SignedInRequest) -> HttpResponse:
    page = Page.of(request, InterferenceReport.objects.order_by("-is_open", "-pk"))
    return render(request, "registry/interference/list.html", {"page": page})


@only(*NBC)
def one(request: SignedInRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(InterferenceReport, pk=pk)
    form = ActionForm(posted(request), initial={"closes": not report.is_open})
    found = ranking.suspects(report)
    if "@" not in report.contact:
        del form.fields["tell"]
    shown = found[:SUSPECTS_SHOWN]
    return form_page(
        request,
        form,
        lambda data: reports.record(report, by=request.user, **data),
        then=report,
        done="That is recorded.",
        template="registry/interference/report.html",
        report=report,
        suspects=shown,
        more=len(found) - len(shown),
        searched_km=ranking.SEARCHED_KM,
        features=points(
            [(report.latitude, report.longitude, "site", str(report), report.get_absolute_url())]
            + [
                (s.use.question.latitude, s.use.question.longitude, "station", s.use.of.label, s.use.of.url)
                for s in shown
            ]
        ),
    )
