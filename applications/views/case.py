"""The pages that show a case, its versions and its notices, and its downloads."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from django.db.models import Prefetch
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from applications import case_file, drafting, formatting, sweep
from applications.casework import cases, holidays
from applications.forms.review import AssignForm, NoteForm
from applications.grants import letters, proposals
from applications.intake import highlighting
from applications.models import Alert, Application, Correspondence, Draft, Version
from applications.particulars import Device
from applications.review import findings
from applications.workflow import Status
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC, Role, User
from portal.pages import Page, download
from portal.throttling import HeavyThrottle, throttled
from registry.catalogue import APPROVALS, LICENCES

for_parties = only(Role.OPERATOR, *NBC)

DEVICES_SHOWN = 20
CHARTS_SHOWN = 3
FINDINGS_SHOWN = 30
CHANGES_SHOWN = 100
ORIGINAL_SHOWN = 12_000  # characters of each document
ACTIONS = ("find_valid", "ask", "reject", "grant", "withdraw", "surrender", "revoke", "merge")


def get_case(request: SignedInRequest, reference: str) -> Application:
    """The case with this reference, or a 404 if the user may not see it."""
    visible = Application.objects.visible_to(request.user)
    return get_object_or_404(visible.select_related("version", "assignee", "replaces"), reference=reference)


def map_points(devices: Iterable[Device]) -> list[tuple[int, float | None, float | None]]:
    return [(number, d.latitude, d.longitude) for number, d in enumerate(devices, 1) if d.is_placed]


def originals(application: Application) -> dict[str, Any]:
    """The mails that the particulars were read from, and where each value stands in them."""
    letters_read = application.correspondence.filter(event__action__in=["submit", "answer"]).exclude(
        incoming=None
    )
    shown = []
    sources: dict[tuple[str, ...], str] = {}
    for letter in letters_read.select_related("incoming"):
        documents, anchors = highlighting.marked_documents(letter, ORIGINAL_SHOWN)
        shown.append({"letter": letter, "documents": documents})
        sources |= {tuple(name.split("-")[2:]): name for name in anchors}
    return {"originals": shown[::-1], "sources": sources}


@for_parties
def case(request: SignedInRequest, reference: str) -> HttpResponse:
    application = get_case(request, reference)
    user = request.user
    particulars = application.particulars
    mail = Correspondence.objects.visible_to(user).select_related("incoming", "outgoing")
    mail = mail.defer("documents", "sources", "outgoing__attachment", "outgoing__body")
    context = {
        "application": application,
        "particulars": particulars,
        "devices": list(enumerate(particulars.devices[:DEVICES_SHOWN], 1)),
        "points": map_points(particulars.devices),
        "calendar": holidays.calendar(),
        "events": application.events.visible_to(user)
        .prefetch_related(Prefetch("correspondence", mail))
        .reverse(),
        "successors": application.successors.visible_to(user).order_by("pk"),
        "may": _may(application, user),
    }
    if not (application.is_open or application.standing == Status.GRANTED):
        context["outcome"] = cases.outcome(application)
    if application.is_open:
        context["outlook"] = proposals.outlook(particulars.devices, application, most=CHARTS_SHOWN)
    if hasattr(application, "grant"):
        context["schedule"] = letters.schedule(application.grant)[:DEVICES_SHOWN]
    if user.is_nbc:
        context |= _for_the_reviewer(application)
    return render(request, "applications/case.html", context)


def _may(application: Application, user: User) -> dict[str, bool]:
    may = {action: cases.allows(application, action, user) for action in ACTIONS}
    may["reopen"] = Alert.REOPEN in application.alerts and cases.allows(application, "reopen", user)
    kinds = (Draft.Kind.ANSWER, Draft.Kind.CORRECTION, Draft.Kind.RENEWAL, Draft.Kind.CHANGE)
    return may | {kind.value: not drafting.why_not(kind, user, application) for kind in kinds}


def _for_the_reviewer(application: Application) -> dict[str, Any]:
    context = originals(application) | {
        "assign_form": AssignForm(initial={"assignee": application.assignee_id}),
        "note_form": NoteForm(),
        "alerts": [Alert(each) for each in application.alerts],
    }
    if application.is_open:
        found = findings.of_case(application)
        context |= {"findings": found[:FINDINGS_SHOWN], "more_findings": len(found[FINDINGS_SHOWN:])}
        context["ages"] = [APPROVALS.age(), LICENCES.age()]
    if application.status == Status.AWAITING_ANSWER and application.is_overdue():
        context["why_not_abandoned"] = sweep.why_not_abandon(application)
    if application.status == Status.ANSWERED:
        asked_at = application.events.get(action="ask").recorded_at
        before = application.versions.filter(created_at__lte=asked_at).latest("number")
        changes = list(formatting.changes(before.particulars, application.particulars))
        context |= {
            "before": before,
            "changes": changes[:CHANGES_SHOWN],
            "more_changes": len(changes[CHANGES_SHOWN:]),
        }
    return context


@for_parties
def version(request: SignedInRequest, reference: str, number: int) -> HttpResponse:
    application = get_case(request, reference)
    versions = list(application.versions.select_related("author"))
    pairs: dict[int, tuple[Version | None, Version]] = {
        b.number: (a, b) for a, b in pairwise([None, *versions]) if b
    }
    if number not in pairs:
        raise Http404
    previous, shown = pairs[number]
    changes = list(formatting.changes(previous.particulars, shown.particulars)) if previous else []
    context = {
        "application": application,
        "versions": versions,
        "shown": shown,
        "particulars": shown.particulars,
        "changes": changes[:CHANGES_SHOWN],
        "more_changes": len(changes[CHANGES_SHOWN:]),
        "page": Page.of(request, list(enumerate(shown.particulars.devices, 1)), size=100),
    }
    return render(request, "applications/version.html", context)


@for_parties
def notice(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    application = get_case(request, reference)
    letter = get_object_or_404(application.correspondence.exclude(outgoing=None), pk=pk)
    return render(request, "applications/notice.html", {"application": application, "letter": letter})


@for_parties
def letter(request: SignedInRequest, reference: str) -> HttpResponse:
    application = get_case(request, reference)
    if not hasattr(application, "grant"):
        raise Http404
    return download(letters.as_sent(application), f"{application}.pdf", "application/pdf")


@for_parties
@throttled(HeavyThrottle)
def archive(request: SignedInRequest, reference: str) -> HttpResponse:
    application = get_case(request, reference)
    return download(case_file.as_zip(application, request.user), f"{application}.zip", "application/zip")
