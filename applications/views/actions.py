"""One page for each thing that can be done to a case. Its template has the name of its route."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from applications.casework import cases
from applications.forms import review as review_forms
from applications.grants import granting
from applications.intake import mailroom, submission
from applications.models import Alert, Application, Version
from applications.review import decisions, delivery, findings
from applications.views.case import FINDINGS_SHOWN, get_case
from portal.accounts.access import SignedInRequest, View, only
from portal.accounts.models import NBC, Role
from portal.errors import Refused
from portal.pages import attempt, form_page, posted


def refused_at_the_door(request: SignedInRequest, case: Application, action: str) -> HttpResponse | None:
    """On a GET, redirect to the case with an error if the action is not allowed. Otherwise return None.

    This saves typing reasons in vain. A POST is let through, so that its refusal keeps the typed text.
    """
    if request.method == "GET":
        try:
            cases.check(case, action, request.user)
            if (seen := request.GET.get("seen", "")).isdecimal():  # the version on the page that led here
                cases.require_unchanged(case, int(seen[:9]))
        except Refused as refusal:
            messages.error(request, str(refusal))
            return redirect(case)
    return None


class Action:
    roles: tuple[Role, ...] = NBC
    transition = ""  # its row in the workflow table, if it changes the status
    form_class: type[forms.Form]
    done: str

    def __init__(self, request: SignedInRequest, case: Application) -> None:
        self.user = request.user
        self.case = case
        self.data = posted(request)

    def initial(self) -> dict[str, Any]:
        return {}

    def form(self) -> forms.Form:
        seen = self.case.version and self.case.version.number
        return self.form_class(self.data, initial={"seen": seen, **self.initial()})

    def act(self, data: dict[str, Any]) -> None:
        raise NotImplementedError

    @classmethod
    def as_view(cls) -> View:
        @only(*cls.roles)
        def view(request: SignedInRequest, reference: str, **arguments: Any) -> HttpResponse:
            case = get_case(request, reference)
            if cls.transition and (refusal := refused_at_the_door(request, case, cls.transition)):
                return refusal
            page = cls(request, case, **arguments)
            template = (
                f"applications/actions/{request.resolver_match and request.resolver_match.url_name}.html"
            )
            context = {"application": case, "page": page}
            return form_page(
                request, page.form(), page.act, then=case, done=cls.done, template=template, **context
            )

        return view

    def problems(self) -> list[findings.Finding]:
        return [each for each in findings.of_request(self.case.particulars) if each.serious][:FINDINGS_SHOWN]


class FindValid(Action):
    transition = "find_valid"
    form_class = review_forms.ValidForm
    done = "The request is valid. Next, decide its channels."

    def act(self, data: dict[str, Any]) -> None:
        decisions.find_valid(self.case, reviewer=self.user, **data)


class Reject(Action):
    transition = "reject"
    form_class = review_forms.ReasonsForm
    done = "The request is rejected."

    def initial(self) -> dict[str, Any]:
        return {"reasons": "\n".join(map(str, self.problems()))}

    def act(self, data: dict[str, Any]) -> None:
        decisions.reject(self.case, reviewer=self.user, **data)


class Ask(Action):
    transition = "ask"
    form_class = review_forms.ClarificationForm
    done = "Clarification is requested. The timeline shows whether the notice is delivered."

    def initial(self) -> dict[str, Any]:
        return {"findings": findings.of_request(self.case.particulars)}

    def act(self, data: dict[str, Any]) -> None:
        decisions.ask_for_clarification(self.case, reviewer=self.user, **data)


class Merge(Action):
    transition = "merge"
    form_class = review_forms.CaseForm
    done = "The case is merged."

    def act(self, data: dict[str, Any]) -> None:
        mailroom.merge(self.case, data["case"], by=self.user)


class Withdraw(Action):
    roles = (Role.OPERATOR, *NBC)
    transition = "withdraw"
    done = "The request is withdrawn."

    def form(self) -> forms.Form:
        return (review_forms.OnBehalfForm if self.user.is_nbc else review_forms.ReasonForm)(self.data)

    def act(self, data: dict[str, Any]) -> None:
        submission.withdraw(self.case, actor=self.user, **data)


class Surrender(Withdraw):
    transition = "surrender"
    done = "The grant has ended."

    def act(self, data: dict[str, Any]) -> None:
        granting.surrender(self.case, actor=self.user, **data)


class Revoke(Action):
    roles = (Role.MANAGER,)
    transition = "revoke"
    form_class = review_forms.ReasonsForm
    done = "The grant is revoked."

    def act(self, data: dict[str, Any]) -> None:
        granting.revoke(self.case, manager=self.user, reasons=data["reasons"])


class Reopen(Action):
    roles = (Role.MANAGER,)
    transition = "reopen"
    form_class = review_forms.ReasonsForm
    done = "The case is open again."

    def act(self, data: dict[str, Any]) -> None:
        decisions.reopen(self.case, manager=self.user, reason=data["reasons"])


class RecordBreach(Action):
    form_class = review_forms.BreachForm
    done = "The breach is recorded."

    def act(self, data: dict[str, Any]) -> None:
        granting.record_breach(self.case, by=self.user, **data)


class Write(Action):
    form_class = review_forms.TextForm
    done = "The message is on its way."

    def act(self, data: dict[str, Any]) -> None:
        decisions.write_to_applicant(self.case, by=self.user, **data)


class RecordNotice(Action):
    form_class = review_forms.NotifiedForm
    done = "The applicant's time is running."

    def act(self, data: dict[str, Any]) -> None:
        decisions.record_notice_by_hand(self.case, reviewer=self.user, **data)


class Resend(Action):
    form_class = review_forms.ResendForm
    done = "The notice is queued again. The timeline shows its delivery."

    def __init__(self, request: SignedInRequest, case: Application, pk: int) -> None:
        super().__init__(request, case)
        self.letter = get_object_or_404(case.correspondence.exclude(outgoing=None), pk=pk)

    def initial(self) -> dict[str, Any]:
        return {"to": ", ".join(self.case.addresses)}

    def act(self, data: dict[str, Any]) -> None:
        delivery.resend(self.letter, data["to"], by=self.user)


class Restore(Action):
    form_class = review_forms.ReasonsForm
    done = "The earlier version is restored."

    def __init__(self, request: SignedInRequest, case: Application, number: int) -> None:
        super().__init__(request, case)
        self.version = get_object_or_404(case.versions, number=number)

    def act(self, data: dict[str, Any]) -> None:
        details = {"reason": data["reasons"], "seen": data["seen"], "origin": Version.Origin.RESTORED}
        decisions.correct(self.case, self.version.particulars, reviewer=self.user, **details)


class AddNote(Action):
    form_class = review_forms.NoteForm
    done = "The note is added."

    def act(self, data: dict[str, Any]) -> None:
        decisions.add_note(self.case, by=self.user, **data)


class Assign(Action):
    form_class = review_forms.AssignForm
    done = "The assignment is saved."

    def initial(self) -> dict[str, Any]:
        return {"assignee": self.case.assignee_id}

    def act(self, data: dict[str, Any]) -> None:
        decisions.assign(self.case, by=self.user, **data)


@only(*NBC)
@require_POST
def dismiss_alert(request: SignedInRequest, reference: str, alert: str) -> HttpResponse:
    case = get_case(request, reference)
    if alert not in Alert.values:
        raise Http404
    done = "Marked as dealt with."
    return attempt(
        request, lambda: decisions.dismiss_alert(case, Alert(alert), by=request.user), then=case, done=done
    )
