"""The pages for deciding channels, viewing and verifying a grant, and giving advance notice."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from applications.forms.grant import GrantForm
from applications.forms.rules import AdvanceNoticeForm
from applications.grants import granting, letters, proposals, recomputing
from applications.models import AdvanceNotice, Application, Grant, Policy
from applications.views.actions import refused_at_the_door
from applications.views.case import get_case, map_points
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC
from portal.errors import Refused
from portal.pages import Page, attempt, checked_form_page, posted

DECIDED = "The decision is recorded. The timeline shows whether its notice is delivered."


@only(*NBC)
def decide(request: SignedInRequest, reference: str) -> HttpResponse:
    case = get_case(request, reference)
    form = GrantForm(posted(request), case)

    def preview() -> dict[str, Any]:
        decided = [(each.device, each.terms) for each in form.devices]
        return {
            "today": timezone.localdate(),
            "any_channels": any(each.channels for each in form.decisions),
            "conditions": granting.conditions_of(decided),
            "warnings": granting.notices_against([(device.state, decision) for device, decision in decided]),
        }

    def act(data: dict[str, Any]) -> None:
        options = {
            "remarks": data["remarks"],
            "override_reason": data["override_reason"],
            "seen": data["seen"],
            "supersede": data.get("supersede", False),
        }
        free_again = "free_again" in request.POST
        granting.decide_channels(
            case, form.decisions, reviewer=request.user, free_again=free_again, **options
        )

    return refused_at_the_door(request, case, "grant") or checked_form_page(
        request,
        form,
        preview,
        act,
        then=case,
        done=DECIDED,
        template="applications/decide",
        application=case,
        outlook=form.outlook,
        charts=Page.of(request, form.outlook.proposals, size=proposals.CHARTS_SHOWN),
    )


@require_POST
@only(*NBC)
def accept(request: SignedInRequest, reference: str) -> HttpResponse:
    case = get_case(request, reference)
    form = GrantForm(None, case)
    outlook = form.outlook
    if not outlook.is_calculated or request.POST.get("mark") != f"{form.initial['seen']}-{outlook.mark}":
        messages.error(request, "The proposal has changed since you saw it. Look at it again.")
        return redirect("decide", reference)

    def act() -> None:
        granting.decide_channels(
            case,
            [each.terms for each in outlook.proposals],
            reviewer=request.user,
            remarks=outlook.remarks,
            supersede="supersede" in form.fields and form.initial["supersede"],
            seen=form.initial["seen"],
        )

    return attempt(request, act, then=case, done=DECIDED)


def _visible_grant(request: SignedInRequest, reference: str) -> Grant:
    """The grant, or a 404. Officials may see any grant, even if not its case. Operators see their own."""
    user = request.user
    cases = Application.objects.all() if user.is_official else Application.objects.visible_to(user)
    return get_object_or_404(Grant, application__in=cases.filter(reference=reference))


def calculation(request: SignedInRequest, reference: str) -> HttpResponse:
    grant = _visible_grant(request, reference)
    stored = grant.calculations.select_related("device").order_by("device__number")
    page = Page.of(request, stored, size=proposals.CHARTS_SHOWN)
    context = {"grant": grant, "page": page, "planner": recomputing.planner_of(grant)}
    context["rows"] = [recomputing.recompute(grant, each) for each in page]
    return render(request, "applications/calculation.html", context)


def grant(request: SignedInRequest, reference: str) -> HttpResponse:
    grant = _visible_grant(request, reference)
    context = {
        "grant": grant,
        "application": grant.application,
        "page": Page.of(request, letters.schedule(grant), size=100),
        "points": map_points(grant.application.particulars.devices),
    }
    return render(request, "applications/grant.html", context)


@login_not_required
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """The public page behind a letter's QR code, which says whether the grant is valid.

    It shows no name and no coordinates, since either can identify a person.
    """
    grant = Grant.objects.select_related("application").filter(token=token).first()
    if grant is None:
        return render(request, "applications/verify.html", status=404)
    schedule = letters.schedule(grant)
    context = {
        "grant": grant,
        "application": grant.application,
        "today": timezone.localdate(),
        "is_valid": any(line.is_valid_today for line in schedule),
        "is_whole": all(line.is_valid_today for line in schedule if line.channels),
        "page": Page.of(request, schedule, size=100),
    }
    return render(request, "applications/verify.html", context)


@only(*NBC)
def advance_notices(request: SignedInRequest) -> HttpResponse:
    notices = AdvanceNotice.objects.select_related("issued_by", "version").prefetch_related(
        "allocations__grant__application"
    )
    page = Page.of(request, notices.order_by("-pk"))
    rows = [
        (notice, sorted({str(each.grant.application) for each in notice.allocations.all()}))
        for notice in page
    ]
    return render(request, "applications/advance_notices.html", {"page": page, "rows": rows})


@only(*NBC)
def new_advance_notice(request: SignedInRequest) -> HttpResponse:
    form = AdvanceNoticeForm(posted(request))
    if form.is_valid():
        try:
            granting.check_advance_notice(form.notice(request.user))
        except Refused as refusal:
            form.add_error("effective_on", str(refusal))

    def preview() -> dict[str, Any]:
        notice = form.notice(request.user)
        holders = Application.objects.filter(grant__in=granting.affected_by(notice).values("grant"))
        return {"notice": notice, "count": holders.count(), "holders": holders.order_by("pk")[:100]}

    return checked_form_page(
        request,
        form,
        preview,
        lambda data: granting.give_advance_notice(form.notice(request.user)),
        then="advance_notices",
        done="The advance notice is given.",
        template="applications/advance_notice",
        policy=Policy.current(),
    )
