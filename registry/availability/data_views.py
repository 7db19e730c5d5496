"""Pages for the protection rules and the calculation's data. Officials read them; NBC's managers edit."""

import shutil
import tempfile
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import OFFICIALS, Role
from portal.errors import Refused
from portal.pages import Page, attempt, form_page, posted
from registry.availability import datasets, loading, national_map
from registry.availability import planner as planners
from registry.availability._questions import NotLikeTerrain
from registry.availability.forms import DatasetForm, RulesForm
from registry.availability.models import Dataset
from registry.registers.models import Version
from registry.spectrum.rules import Rules

for_officials = only(*OFFICIALS)


@for_officials
def rules(request: SignedInRequest) -> HttpResponse:
    in_force = datasets.rules()
    page = Page.of(
        request, Version.objects.filter(register="rules").select_related("author").order_by("-number"), 10
    )
    context = {
        "number": datasets.latest_number("rules"),
        "facts": [
            (each.metadata["label"], datasets.shown(each, getattr(in_force, each.name)))
            for each in fields(Rules)
        ],
        "page": page,
        "history": [
            (each, datasets.rule_changes(datasets.rules(each.number - 1), datasets.rules(each.number)))
            for each in page
        ],
    }
    return render(request, "registry/channels/rules.html", context)


@only(Role.MANAGER)
def edit_rules(request: SignedInRequest) -> HttpResponse:
    form = RulesForm(posted(request), datasets.rules(), datasets.latest_number("rules"))
    return form_page(
        request,
        form,
        lambda data: datasets.set_rules(
            form.rules, by=request.user, reason=data["reason"], seen=data["seen"]
        ),
        then="protection_rules",
        done="The new rules apply from now on. Grants already made keep theirs.",
        template="registry/channels/edit_rules.html",
    )


@for_officials
def data(request: SignedInRequest) -> HttpResponse:
    form = DatasetForm(posted(request) if request.user.is_manager else None, request.FILES or None)

    def load(given: dict[str, Any]) -> None:
        with tempfile.NamedTemporaryFile() as copy:
            shutil.copyfileobj(given["file"], copy)
            copy.flush()
            path = Path(copy.name)
            name = given["file"].name
            try:
                dataset = loading.load(given["kind"], path, name, by=request.user, answers=form.answers)
            except NotLikeTerrain as doubt:
                form.ask_if_terrain()
                raise Refused(f"{doubt} If it is terrain, choose the file again and say so below.") from None
        messages.success(request, f"{dataset} is loaded." if dataset else "That was already loaded.")

    in_force = (
        Dataset.objects.current().filter(kind__in=loading.KINDS).defer("content").order_by("kind", "name")
    )
    return form_page(
        request,
        form,
        load,
        then="calculation_data",
        template="registry/channels/data.html",
        page=Page.of(request, in_force),
        kinds=set(in_force.values_list("kind", flat=True)),
        progress=national_map.progress(planners.current()),
        history=Version.objects.filter(register__in=loading.KINDS)
        .select_related("author")
        .order_by("-pk")[:10],
    )


@require_POST
@only(Role.MANAGER)
def withdraw(request: SignedInRequest, pk: int) -> HttpResponse:
    dataset = get_object_or_404(Dataset.objects.defer("content"), pk=pk)
    done = f"{dataset} is withdrawn. Grants that rest on it can still be recomputed."
    return attempt(
        request, lambda: datasets.withdraw(dataset, by=request.user), then="calculation_data", done=done
    )
