"""The guided form: who is responsible, the devices, then check and send."""

from dataclasses import replace
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from applications import drafting, formatting
from applications.forms.particulars import ApplicantForm, DeviceFileForm, DeviceForm, HandInForm
from applications.grants import proposals
from applications.models import Application, Draft, Policy
from applications.particulars import Applicant, Device
from applications.review import findings
from applications.views.case import (
    CHANGES_SHOWN,
    DEVICES_SHOWN,
    FINDINGS_SHOWN,
    for_parties,
    get_case,
    map_points,
    originals,
)
from portal.accounts.access import SignedInRequest, View
from portal.errors import Refused
from portal.pages import Page, attempt, form_page, posted
from registry.availability import planner as planners

DONE = {
    Draft.Kind.ANSWER.value: "The answer is with NBC.",
    Draft.Kind.CORRECTION.value: "The reading is corrected, and the applicant has been told.",
}


def with_draft(view: View) -> View:
    """Decorate a view so that it gets the draft in place of its key. A sent draft redirects to its case."""

    @for_parties
    @wraps(view)
    def found(request: SignedInRequest, pk: int, **arguments: Any) -> HttpResponseBase:
        draft = get_object_or_404(Draft.objects.begun_by(request.user), pk=pk)
        return redirect(draft.sent_as) if draft.sent_as else view(request, draft, **arguments)

    return found


def _context(request: SignedInRequest, draft: Draft) -> dict[str, Any]:
    """The template context of a draft's pages. A correction also shows the original mail beside the form."""
    beside = originals(draft.application) if draft.application and draft.kind == Draft.Kind.CORRECTION else {}
    return {"draft": draft, "application": draft.application, "originals": beside.get("originals")}


def _saves_for_later(request: SignedInRequest) -> bool:
    return "later" in request.POST


@for_parties
def apply(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        kind = Draft.Kind.NEW if request.user.is_operator else Draft.Kind.PAPER
        return redirect("draft_applicant", drafting.start(kind, request.user).pk)
    return render(request, "applications/drafts/start.html", {"policy": Policy.current()})


@for_parties
@require_POST
def start(request: SignedInRequest, reference: str, kind: str) -> HttpResponse:
    case = get_case(request, reference)
    try:
        return redirect(drafting.start(kind, request.user, case))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(case)


@with_draft
def applicant(request: SignedInRequest, draft: Draft) -> HttpResponse:
    later = _saves_for_later(request)
    particulars = draft.particulars
    form = ApplicantForm(
        posted(request), particulars.applicant, complete=draft.must_be_complete and not later
    )
    following = draft.get_absolute_url() if particulars.devices else reverse("draft_devices", args=[draft.pk])
    return form_page(
        request,
        form,
        lambda data: drafting.set_applicant(draft, Applicant(**form.values())),
        then="home" if later else following,
        done="The draft is saved." if later else "",
        template="applications/drafts/applicant.html",
        **_context(request, draft),
    )


@with_draft
def devices(request: SignedInRequest, draft: Draft) -> HttpResponse:
    listed = draft.particulars.devices
    form = DeviceFileForm(posted(request), request.FILES or None)
    if not listed:
        del form.fields["instead"]
    return form_page(
        request,
        form,
        lambda data: drafting.add_devices(draft, data["file"], instead=data.get("instead", False)),
        then=request.path,
        done="The file's devices are added. Check that they were read correctly.",
        template="applications/drafts/devices.html",
        page=Page.of(request, list(enumerate(listed, 1)), size=50),
        **_context(request, draft),
    )


@with_draft
def device(request: SignedInRequest, draft: Draft, number: int) -> HttpResponse:
    later = _saves_for_later(request)
    particulars = draft.particulars
    listed = particulars.devices
    if not 1 <= number <= len(listed) + 1:
        raise Http404
    seen = request.POST.get("seen", "")
    is_new = number > len(listed) or seen == "new"
    if not is_new:
        stated = listed[number - 1]
    else:  # the next device is usually the same equipment somewhere else
        stated = replace(listed[-1], latitude=None, longitude=None, height_m=None) if listed else Device()
    form = DeviceForm(posted(request), stated, complete=draft.must_be_complete and not later)
    return form_page(
        request,
        form,
        lambda data: drafting.set_device(
            draft, None if is_new else number, Device(**form.values()), seen=seen
        ),
        then="home" if later else reverse("draft_devices", args=[draft.pk]),
        done="The draft is saved." if later else "",
        template="applications/drafts/device.html",
        number=number,
        is_new=is_new,
        seen=seen or ("new" if is_new else drafting.mark_of(stated)),
        problems=[each for each in particulars.problems if each.device == number],
        policy=Policy.current(),
        **_context(request, draft),
    )


@with_draft
@require_POST
def remove_device(request: SignedInRequest, draft: Draft, number: int) -> HttpResponse:
    then = reverse("draft_devices", args=[draft.pk])
    seen = request.POST.get("seen", "")
    return attempt(
        request,
        lambda: drafting.remove_device(draft, max(number, 1), seen=seen),
        then=then,
        done="The device is removed.",
    )


@with_draft
def check(request: SignedInRequest, draft: Draft) -> HttpResponse:
    particulars = drafting.as_handed_in(draft)
    changes = list(formatting.changes(draft.based_on.particulars, particulars)) if draft.based_on else []

    def act(data: dict[str, Any]) -> Application:
        application = drafting.hand_in(draft, request.user, **data)
        messages.success(
            request, DONE.get(draft.kind, f"The request is received. Its reference is {application}.")
        )
        return application

    return form_page(
        request,
        HandInForm(posted(request), draft),
        act,
        template="applications/drafts/check.html",
        particulars=particulars,
        devices=list(enumerate(particulars.devices[:DEVICES_SHOWN], 1)),
        points=map_points(particulars.devices),
        findings=findings.of_request(particulars)[:FINDINGS_SHOWN],
        outlook=proposals.outlook(particulars.devices, draft.application),
        changes=changes[:CHANGES_SHOWN],
        more_changes=len(changes[CHANGES_SHOWN:]),
        **_context(request, draft),
    )


@with_draft
def delete(request: SignedInRequest, draft: Draft) -> HttpResponse:
    if request.method == "POST":
        return attempt(request, draft.delete, then=draft.application or "home", done="The draft is deleted.")
    return render(request, "applications/drafts/delete.html", {"draft": draft})


@for_parties
def point(request: SignedInRequest) -> HttpResponse:
    """For the form's map: what the typed coordinates mean, and where that is."""
    form = DeviceForm(request.GET, Device(), complete=False)
    form.is_valid()
    typed = {name: form.cleaned_data.get(name) for name in ("latitude", "longitude")}
    device = Device(**typed, state=form.cleaned_data.get("state") or None)
    if device.latitude is None or device.longitude is None:
        return JsonResponse(
            {"message": " ".join(str(e) for name in typed for e in form.errors.get(name, ()))}
        )
    land = planners.current().map
    state = land.locate(device.latitude, device.longitude).state
    message = next((each.message for each in findings.of_place(device, land)), f"The point lies in {state}.")
    return JsonResponse({**typed, "state": state, "message": message})
