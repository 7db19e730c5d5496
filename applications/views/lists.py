"""The lists: NBC's queue, an operator's requests, grants, and holders without a licence."""

from django.db.models import Case, OuterRef, Subquery, When
from django.http import HttpResponse
from django.shortcuts import render

from applications.casework import authorisations, holidays
from applications.filters import GRANT_STATUSES, GrantFilter, OwnCaseFilter, QueueFilter, with_standing
from applications.models import Allocation, Application, Draft
from applications.workflow import OPEN, Status
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC, OFFICIALS, REGULATORS, Role
from portal.mail.models import Incoming
from portal.pages import Page, capped_count
from registry.catalogue import LICENCES

# The day on which a grant's first channel ends. The case's own `due_on` is that of its last.
FIRST_END = Subquery(
    Allocation.objects.filter(grant__application=OuterRef("pk")).order_by("ends_on").values("ends_on")[:1]
)


@only(*NBC)
def queue(request: SignedInRequest) -> HttpResponse:
    cases = Application.objects.select_related("assignee").defer("search_text")
    filters = QueueFilter(request.GET, cases, request=request)
    context = {
        "filters": filters.form,
        "page": Page.of(request, filters.qs),
        "calendar": holidays.calendar(),
        "counts": {status.value: capped_count(with_standing(cases, status)) for status in OPEN},
        "alerts": capped_count(cases.exclude(alerts=[])),
        "held": capped_count(Incoming.objects.filter(status=Incoming.Status.HELD)),
        "drafts": Draft.objects.visible_to(request.user)
        .select_related("application")
        .order_by("-updated_at"),
    }
    return render(request, "applications/queue.html", context)


@only(Role.OPERATOR)
def requests(request: SignedInRequest) -> HttpResponse:
    needs_answer_first = Case(When(status=Status.AWAITING_ANSWER, then=0), default=1)
    cases = Application.objects.visible_to(request.user).order_by(needs_answer_first, "-submitted_at", "-pk")
    filters = OwnCaseFilter(request.GET, cases.annotate(first_end=FIRST_END))
    context = {
        "filters": filters.form,
        "page": Page.of(request, filters.qs),
        "drafts": Draft.objects.visible_to(request.user)
        .select_related("application")
        .order_by("-updated_at"),
    }
    return render(request, "applications/requests.html", context)


@only(*OFFICIALS)
def grants(request: SignedInRequest) -> HttpResponse:
    cases = Application.objects.filter(status__in=GRANT_STATUSES).select_related("grant").order_by("-pk")
    filters = GrantFilter(
        request.GET, cases.annotate(first_end=FIRST_END).defer("search_text", "grant__conditions")
    )
    return render(
        request, "applications/grants.html", {"filters": filters.form, "page": Page.of(request, filters.qs)}
    )


@only(*REGULATORS)
def unlicensed(request: SignedInRequest) -> HttpResponse:
    licences = authorisations.unlicensed_holders()
    page = Page.of(request, sorted(licences, reverse=True))
    cases = Application.objects.select_related("grant").in_bulk(page.rows)
    rows = [(cases[pk], licences[pk]) for pk in page]
    return render(
        request, "applications/unlicensed.html", {"page": page, "rows": rows, "ages": [LICENCES.age()]}
    )
