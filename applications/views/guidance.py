"""The public "How to apply" page, and the blank forms to download."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from applications.models import Policy
from applications.reading import blank_forms
from portal.pages import download

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@login_not_required
def how_to_apply(request: HttpRequest) -> HttpResponse:
    context = {"policy": Policy.current(), "blank": blank_forms.plain_text()}
    return render(request, "applications/how_to_apply.html", context)


@login_not_required
def workbook(request: HttpRequest) -> HttpResponse:
    return download(blank_forms.workbook(), "tvws-request.xlsx", XLSX)


@login_not_required
def plain_text(request: HttpRequest) -> HttpResponse:
    return download(blank_forms.plain_text().encode(), "tvws-request.txt", "text/plain; charset=utf-8")
