"""The holiday calendar, and the numbers that NBC may change."""

from typing import Any

from django.apps import apps
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from applications.casework import deadlines, holidays
from applications.forms.rules import HolidayForm, PolicyForm, editable_years
from applications.grants import closing_date
from applications.models import Alert, Application, Holiday, Policy
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC, Role, User
from portal.pages import form_page, posted

LOG_SHOWN = 15


def _log(model: str) -> list[tuple[Any, User | None]]:
    """The latest changes that a person made, each with that person."""
    rows = apps.get_model("applications", model).objects.filter(pgh_context__metadata__user__isnull=False)
    latest = list(rows.select_related("pgh_context").order_by("-pgh_id")[:LOG_SHOWN])
    people = User.objects.in_bulk([row.pgh_context.metadata["user"] for row in latest])
    return [(row, people.get(row.pgh_context.metadata["user"])) for row in latest]


@only(*NBC)
def calendar(request: SignedInRequest, year: int | None = None) -> HttpResponse:
    years = editable_years()
    year = year or timezone.localdate().year
    if year not in years:
        raise Http404
    holidays.seed(year)
    context = {
        "year": year,
        "years": [each for each in (year - 1, year, year + 1) if each in years],
        "holidays": Holiday.objects.filter(day__year=year),
        "to_review": Application.objects.in_queue()
        .filter(alerts__contains=[Alert.REOPEN])
        .order_by("pk")[:100],
        "log": _log("HolidayEvent"),
    }
    return render(request, "applications/calendar.html", context)


def _report(request: SignedInRequest, holiday: Holiday, touched: int) -> str:
    effect = f"It affects {touched} case{pluralize(touched)}." if touched else "No deadline moves."
    messages.success(request, f"The calendar is saved. {effect}")
    return reverse("calendar", args=[holiday.day.year])


@only(*NBC)
def holiday(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    form = HolidayForm(posted(request), instance=get_object_or_404(Holiday, pk=pk) if pk else None)
    return form_page(
        request,
        form,
        lambda data: _report(request, form.instance, deadlines.save_holiday(form.instance, by=request.user)),
        template="applications/holiday.html",
    )


@only(*NBC)
@require_POST
def remove_holiday(request: SignedInRequest, pk: int) -> HttpResponse:
    removed = get_object_or_404(Holiday, pk=pk)
    return redirect(_report(request, removed, deadlines.remove_holiday(removed, by=request.user)))


@only(Role.MANAGER)
def policy(request: SignedInRequest) -> HttpResponse:
    form = PolicyForm(posted(request), instance=Policy.current())
    return form_page(
        request,
        form,
        lambda data: closing_date.save_policy(form.instance, by=request.user),
        then="policy",
        done="The rules are saved.",
        template="applications/policy.html",
        log=_log("PolicyEvent"),
    )
