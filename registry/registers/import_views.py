"""Importing a file: upload it, answer what it leaves open, look at the preview, apply."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest
from portal.mail.downloads import safe_name
from portal.pages import Page, attempt, download, form_page, posted
from portal.tables._notations import with_notations
from registry.registers import imports, sync
from registry.registers.access import for_owners
from registry.registers.forms import ColumnsForm, QuestionsForm, UploadForm
from registry.registers.models import Import
from registry.registers.register import Register
from registry.registers.views import page_of

REFRESH_S = 2
Status = Import.Status


def _runs(register: Register) -> Any:
    return Import.objects.filter(register=register.name).defer("content").select_related("author", "version")


@for_owners
def runs(request: SignedInRequest, register: Register) -> HttpResponse:
    def begin(data: dict[str, Any]) -> Import:
        file = {
            "name": data["file"].name,
            "content": data["file"].read(),
            "keep_missing": data["keep_missing"],
        }
        return imports.begin(register, Import.Origin.UPLOAD, by=request.user, **file)

    return form_page(
        request,
        UploadForm(posted(request), request.FILES or None),
        begin,
        template="registry/imports.html",
        register=register,
        is_owner=True,
        age=register.age(),
        next_sync=register.source and sync.next_due(register),
        page=Page.of(request, _runs(register).defer("report").order_by("-pk")),
    )


@require_POST
@for_owners
def sync_now(request: SignedInRequest, register: Register) -> HttpResponse:
    return redirect(
        sync.start(register, by=request.user) if register.source else reverse("imports", args=[register.name])
    )


@for_owners
def run(request: SignedInRequest, register: Register, pk: int) -> HttpResponse:
    shown = get_object_or_404(_runs(register), pk=pk)
    user = request.user
    if "apply" in request.POST or "discard" in request.POST:
        status = Status.APPLYING if "apply" in request.POST else Status.DISCARDED
        seen = request.POST.get("seen", "")
        return attempt(request, lambda: imports.decide(shown, status, by=user, seen=seen), then=shown)
    form = QuestionsForm(posted(request), shown)
    if form.is_valid():
        return attempt(
            request,
            lambda: imports.decide(shown, Status.CHECKING, by=user, choices=form.choices()),
            then=shown,
        )
    answers = shown.report.get("choices", {}).get("answers", {})
    response = page_of(
        request,
        register,
        "registry/import.html",
        run=shown,
        report=shown.report,
        form=form,
        answers=[
            *filter(None, (_answer(register, *each) for each in answers.items())),
            *shown.report.get("answered", ()),
        ],
        columns=[register.column(name).label for name in register.listed],
        progress=imports.progress_of(shown),
    )
    if shown.is_working:
        response["Refresh"] = str(REFRESH_S)
    return response


def _answer(register: Register, key: str, answer: str) -> str:
    """An answer about a unit, decimal mark, date order or sheet, as a sentence. Any other gives ""."""
    name, _, about = key.partition(".")
    labels = {column.name: column.label for column in with_notations(register.columns)}
    wording = {"unit": "is in {}", "decimal": "has a decimal {}", "order": "has the {} first"}
    if answer and about in wording and name in labels:
        return f"{labels[name]} {wording[about].format(answer)}."
    return f"The sheet is “{answer}”." if key == "sheet" else ""


@for_owners
def columns(request: SignedInRequest, register: Register, pk: int) -> HttpResponse:
    shown = get_object_or_404(_runs(register), pk=pk)
    form = ColumnsForm(posted(request), register, shown)
    return form_page(
        request,
        form,
        lambda _: imports.decide(shown, Status.CHECKING, by=request.user, choices=form.choices()),
        then=shown,
        template="registry/columns.html",
        run=shown,
    )


@for_owners
def file(request: SignedInRequest, register: Register, pk: int) -> HttpResponse:
    shown = get_object_or_404(_runs(register), pk=pk)
    return download(shown.content, safe_name(shown.name))
