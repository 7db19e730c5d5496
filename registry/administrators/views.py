"""The pages of administrators, and of the regulators who oversee them."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import OFFICIALS, REGULATORS, Role
from portal.pages import Page, download, form_page, posted
from registry.administrators import compliance, designation, duties, members, signing
from registry.administrators.forms import FORMS, ActionForm, ApplicationForm, OutcomeForm
from registry.administrators.models import Administrator, Duty, Examination, Status

for_parties = only(*OFFICIALS, Role.CANDIDATE)

REFRESH_S = 2
# Of the actions that are open, the first of these is shown as the thing to do.
NEXT = ("approve_address", "certify", "designate")


def _visible(request: SignedInRequest, pk: int) -> Administrator:
    return get_object_or_404(Administrator.objects.visible_to(request.user), pk=pk)


@for_parties
def home(request: SignedInRequest) -> HttpResponse:
    listed = Administrator.objects.visible_to(request.user)
    if not request.user.is_regulator:
        return redirect(listed.first() or "apply_as_administrator")
    open_duties = Count("duties", filter=Q(duties__closed_at=None))
    rows = [
        (each, each.last_examination) for each in listed.annotate(open_duties=open_duties).order_by("name")
    ]
    context = {"rows": rows, "has_built_in": listed.filter(is_built_in=True).exists()}
    return render(request, "registry/administrators/list.html", context)


@only(*REGULATORS)
def overview(request: SignedInRequest) -> HttpResponse:
    context = {
        "titles": compliance.TITLES.values(),
        "rows": [
            (each, compliance.obligations(each))
            for each in Administrator.objects.designated().order_by("name")
        ],
        "page": Page.of(
            request, Duty.objects.select_related("administrator").order_by("-closed_at", "due_on")
        ),
    }
    return render(request, "registry/administrators/compliance.html", context)


@only(*members.ROLES)
def apply(request: SignedInRequest) -> HttpResponse:
    return form_page(
        request,
        ApplicationForm(posted(request), request.FILES or None),
        lambda data: designation.apply(by=request.user, **data),
        done="NBC has your application.",
        template="registry/administrators/apply.html",
    )


@require_POST
@only(Role.MANAGER)
def propose_built_in(request: SignedInRequest) -> HttpResponse:
    return redirect(designation.propose_built_in(by=request.user))


@for_parties
def one(request: SignedInRequest, pk: int) -> HttpResponse:
    it = _visible(request, pk)
    user = request.user
    actions = {
        name: each.label
        for name, each in designation.ACTIONS.items()
        if each.is_for(user, it) and each.is_open(it)
    }
    is_waited_for = it.status == Status.QUESTIONED
    wanted = []
    if is_waited_for:
        wanted.append("write")
    if not it.proposed_url:
        wanted.append("describe_service")
    if it.wants_renewal:
        wanted.append("renew")
    context = {
        "it": it,
        "actions": actions,
        "next": next((each for each in (*wanted, *NEXT) if each in actions), None),
        "question": is_waited_for and it.steps.filter(summary=designation.QUESTION).first(),
        "obligations": list(filter(None, compliance.obligations(it))),
        "duties": it.duties.order_by("-closed_at", "due_on")[:50],
        "examinations": it.examinations.all()[:5],
        "page": Page.of(request, it.steps.defer("file")),
        "feed_key": it.has_the_feed and not it.is_built_in and signing.public_key(),
    }
    return render(request, "registry/administrators/one.html", context)


@for_parties
def act(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    it = _visible(request, pk)
    if not (action := designation.ACTIONS.get(name)):
        raise Http404
    if not action.is_for(request.user, it):
        raise PermissionDenied("That is not yours to do.")
    return form_page(
        request,
        FORMS.get(name, ActionForm)(it, posted(request), request.FILES or None),
        lambda data: designation.perform(name, it, by=request.user, **data) or it,
        template="registry/administrators/act.html",
        it=it,
        name=name,
        label=action.label,
    )


@for_parties
def document(request: SignedInRequest, pk: int, step: int) -> HttpResponse:
    found = get_object_or_404(_visible(request, pk).steps.exclude(file_name=""), pk=step)
    return download(found.file, found.file_name)


@for_parties
def examination(request: SignedInRequest, pk: int, number: int) -> HttpResponse:
    found: Examination = get_object_or_404(_visible(request, pk).examinations, pk=number)
    it = found.administrator
    certify = designation.certify
    context = {
        "it": it,
        "examination": found,
        "may_certify": certify.is_for(request.user, it) and certify.is_open(it),
    }
    response = render(request, "registry/administrators/examination.html", found.report | context)
    if not found.finished_at:
        response["Refresh"] = str(REFRESH_S)
    return response


@for_parties
def duty(request: SignedInRequest, pk: int, number: int) -> HttpResponse:
    it = _visible(request, pk)
    found: Any = get_object_or_404(it.duties, pk=number)
    return form_page(
        request,
        OutcomeForm(found, posted(request), request.FILES or None),
        lambda data: duties.close(found, by=request.user, **data),
        then=found,
        template="registry/administrators/duty.html",
        it=it,
        duty=found,
        may_answer=not found.closed_at and it.is_run_by(request.user),
    )
