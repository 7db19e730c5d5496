"""The pages that every register has."""

from collections import defaultdict
from itertools import islice, zip_longest
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.accounts.access import SignedInRequest
from portal.errors import Refused
from portal.pages import Page, checked_form_page, download, form_page, posted
from portal.tables.exporting import FORMATS
from portal.throttling import HeavyThrottle, throttled
from registry.registers import changes
from registry.registers.access import for_owners, for_readers
from registry.registers.forms import EntryForm, FilterForm
from registry.registers.models import Import, Version
from registry.registers.register import REGISTERS, Register

HISTORY_SHOWN = 50

_FINDINGS_SHOWN = 200
_NAMED_IN_A_LINE = 10


def page_of(
    request: HttpRequest, register: Register, template: str | list[str], **context: Any
) -> HttpResponse:
    return render(
        request, template, {"register": register, "is_owner": register.may_change(request.user), **context}
    )


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    readable = [each for each in REGISTERS.values() if each.may_read(request.user)]
    waiting = Import.objects.filter(status__in=Import.WAITING).only("register", "status", "name", "origin")
    cards = [
        {
            "age": each.age(),
            "count": each.model.objects.current().count(),
            "waiting": waiting.filter(register=each.name).last() if each.may_change(request.user) else None,
        }
        for each in sorted(readable, key=lambda each: not each.may_change(request.user))
    ]
    return render(request, "registry/index.html", {"cards": cards})


@for_readers
def entries(request: HttpRequest, register: Register) -> HttpResponse:
    filters = FilterForm(request.GET, register)
    page = Page.of(request, filters.entries())
    columns = [register.column(name) for name in register.listed]
    rows = [(each, [(c.label, c.show(getattr(each, c.name))) for c in columns[1:]]) for each in page]
    formats = [name for name in FORMATS if register.is_mapped or name != "geojson"]
    context = {"filters": filters, "page": page, "columns": columns, "rows": rows, "formats": formats}
    if not request.GET.get("version"):
        context |= _findings(register)
    return page_of(request, register, "registry/entries.html", age=register.age(), **context)


def _findings(register: Register) -> dict[str, Any]:
    """Template context that lists the stored entries that may be wrong, grouped by message."""
    findings = register.importer.findings(register)
    by_message = defaultdict(list)
    for each in findings:
        by_message[each.message].append(each)
    lines = [
        (message, found[:_NAMED_IN_A_LINE], max(len(found) - _NAMED_IN_A_LINE, 0))
        for message, found in islice(by_message.items(), _FINDINGS_SHOWN)
    ]
    return {"findings": lines, "doubted_count": len({each.pk for each in findings})}


@for_readers
@throttled(HeavyThrottle)
def export(request: HttpRequest, register: Register, suffix: str) -> HttpResponse:
    filters = FilterForm(request.GET, register)
    if suffix not in FORMATS or (suffix == "geojson" and not register.is_mapped) or not filters.is_valid():
        raise Http404
    rows = filters.entries().values(*(column.name for column in register.columns)).iterator(changes.BATCH)
    version = filters.cleaned_data["version"] or register.latest_number()
    return download(FORMATS[suffix](register.columns, rows), f"{register.name}-{version}.{suffix}")


@for_readers
def features(request: HttpRequest, register: Register) -> HttpResponse:
    if not register.is_mapped:
        raise Http404
    return JsonResponse(register.features(FilterForm(request.GET, register).entries()))


@for_readers
def entry(request: HttpRequest, register: Register, pk: int) -> HttpResponse:
    shown = get_object_or_404(register.model, pk=pk)
    line = list(register.model.objects.filter(key=shown.key).order_by("-added_in")[: HISTORY_SHOWN + 1])
    values = register.values_of(shown)
    return page_of(
        request,
        register,
        [f"registry/{register.name}/entry.html", "registry/entry.html"],
        entry=shown,
        latest=line[0],
        facts=register.facts(values),
        flags=[message for _, message in register.flags(values)],
        doubts=[each.message for each in register.importer.findings(register) if each.pk == pk],
        history=_history(register, line),
        features=register.features([shown]) if register.is_mapped else None,
        **register.details(shown),
    )


def _history(register: Register, line: list[Any]) -> list[tuple[Version, Any, list[str]]]:
    """Each version that touched an entry, the entry as it left it, and what it did. The newest is first."""
    steps: list[tuple[int, Any, list[str]]] = []
    if line[0].retired_in:
        steps.append((line[0].retired_in, None, ["Removed"]))
    for new, old in zip_longest(line[:HISTORY_SHOWN], line[1:]):
        if old and old.retired_in == new.added_in:
            steps.append(
                (new.added_in, new, changes.described(register, *map(register.values_of, (old, new))))
            )
        else:
            steps += [(new.added_in, new, ["Added"])] + ([(old.retired_in, None, ["Removed"])] if old else [])
    found = Version.objects.filter(register=register.name, number__in=[step[0] for step in steps])
    by_number = {each.number: each for each in found.select_related("author")}
    return [(by_number[number], state, what) for number, state, what in steps]


@for_owners
def edit(request: SignedInRequest, register: Register, pk: int | None = None) -> HttpResponse:
    old = get_object_or_404(register.model, pk=pk) if pk else None
    before = register.values_of(old) if old else register.blank()
    form = EntryForm(posted(request), register, before)
    difference = changes.Difference()
    if form.is_valid():
        try:
            difference = changes.by_hand(register, form.cleaned_data, old)
        except Refused as refusal:
            form.add_error(None, str(refusal))

    def preview() -> dict[str, Any]:
        return {
            "label": register.label(form.cleaned_data),
            "changes": changes.described(register, before, form.cleaned_data),
            "facts": register.facts(form.cleaned_data),
            "flags": [message for _, message in register.flags(form.cleaned_data)],
            "holders": changes.holders(register, difference),
        }

    return checked_form_page(
        request,
        form,
        preview,
        lambda values: changes.save_entry(register, values, replacing=old, by=request.user),
        done="Saved.",
        template="registry/edit",
        register=register,
        entry=old,
    )


@for_owners
def remove(request: SignedInRequest, register: Register, pk: int) -> HttpResponse:
    old = get_object_or_404(register.model.objects.current(), pk=pk)
    try:
        holders = changes.holders(register, changes.by_hand(register, None, old))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(old)
    return form_page(
        request,
        forms.Form(posted(request)),
        lambda _: changes.remove_entry(register, old, by=request.user),
        then=reverse("entries", args=[register.name]),
        done=f"{old} is removed. Past versions still have it.",
        template="registry/remove.html",
        register=register,
        entry=old,
        holders=holders,
    )


@for_readers
def versions(request: HttpRequest, register: Register) -> HttpResponse:
    found = Version.objects.filter(register=register.name).select_related("author").order_by("-number")
    return page_of(request, register, "registry/versions.html", page=Page.of(request, found))


@for_readers
def version(request: HttpRequest, register: Register, number: int) -> HttpResponse:
    shown = get_object_or_404(Version, register=register.name, number=number)
    stored = register.model.objects.all()
    removed = Q(retired_in=number) & ~Q(key__in=stored.filter(added_in=number).values("key"))
    page = Page.of(request, stored.filter(Q(added_in=number) | removed).order_by("key"), size=100)
    before = {
        each.key: each for each in stored.filter(retired_in=number, key__in=[each.key for each in page])
    }

    def what_happened(new: Any) -> list[str]:
        if new.added_in != number or new.key not in before:
            return ["Added" if new.added_in == number else "Removed"]
        return changes.described(register, register.values_of(before[new.key]), register.values_of(new))

    rows = [(each, what_happened(each)) for each in page]
    run = shown.imports.only("register", "name", "origin").first()
    return page_of(request, register, "registry/version.html", version=shown, page=page, rows=rows, run=run)
