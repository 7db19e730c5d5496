"""Forms for the actions on a case, such as rejecting it or asking for clarification."""

import re
from typing import Any

from django import forms
from django.utils import timezone

from applications.forms.particulars import PastDayField
from applications.intake import suggestions
from applications.models import Application
from applications.review.findings import Finding
from portal.accounts.models import User
from portal.contacts import parse_email
from portal.forms import DateField, LineField, ParsedField, TextField
from registry.spectrum.channels import parse_channels


class DecisionForm(forms.Form):
    """Carries the number of the version that the reviewer was looking at."""

    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)


class ValidForm(DecisionForm):
    remarks = TextField(label="Remarks for the applicant", required=False)


class ReasonsForm(DecisionForm):
    reasons = TextField(rows=6, help_text="The applicant is sent these words.")


class ClarificationForm(DecisionForm):
    ticked = forms.MultipleChoiceField(
        label="Points from the findings", widget=forms.CheckboxSelectMultiple, required=False
    )
    others = TextField(label="Other points", help_text="One to a line", required=False)

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        findings: list[Finding] = initial["findings"]
        super().__init__(data, initial=initial | {"ticked": [str(each) for each in findings if each.serious]})
        self.fields["ticked"].choices = [(str(each), str(each)) for each in findings]  # type: ignore[attr-defined]
        if not findings:
            del self.fields["ticked"]
            self.fields["others"].label = "Points to clarify"
            self.fields["others"].required = True

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        typed = (line.strip() for line in data.get("others", "").splitlines())
        return {"seen": data.get("seen"), "points": [*data.get("ticked", ()), *filter(None, typed)]}


class ReasonForm(forms.Form):
    reason = TextField(required=False)


class OnBehalfForm(forms.Form):
    reason = TextField(label="How and when the applicant asked for this")


class TextForm(forms.Form):
    text = TextField(label="Message", rows=8)


class NoteForm(forms.Form):
    text = TextField(label="Internal note", rows=3, help_text="The applicant never sees notes.")


class AssignForm(forms.Form):
    assignee = forms.ModelChoiceField(
        User.objects.at_nbc(), label="Assigned to", required=False, empty_label="Nobody"
    )


class ResendForm(forms.Form):
    to = LineField(label="Send to", help_text="Separate addresses with commas.", max_length=1000)

    def clean_to(self) -> list[str]:
        typed = self.cleaned_data["to"]
        try:
            return [parse_email(each) for each in re.findall(r"[^,;\s][^,;]*", typed) or [typed]]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class NotifiedForm(forms.Form):
    at = PastDayField(label="Date on which the applicant was told")
    how = TextField(label="How, and who was told", rows=3)


class BreachForm(forms.Form):
    observed_on = DateField(label="Date observed")
    channels = ParsedField(
        parse_channels, help_text="For example 21, 23-25", widget=forms.TextInput({"class": "short"})
    )
    place = LineField(max_length=300)
    description = TextField(label="What was found", help_text="The holder is sent these words.")

    def clean_observed_on(self) -> Any:
        if not 0 <= (timezone.localdate() - self.cleaned_data["observed_on"]).days <= 5 * 365:
            raise forms.ValidationError("This must be today, or a day within the past five years.")
        return self.cleaned_data["observed_on"]

    def clean_channels(self) -> tuple[int, ...]:
        if not self.cleaned_data["channels"]:
            raise forms.ValidationError("Name the channels that were used.")
        return self.cleaned_data["channels"]


class CaseForm(forms.Form):
    case = LineField(label="Reference of the case", max_length=60, widget=forms.TextInput({"class": "short"}))

    def clean_case(self) -> Application:
        typed = self.cleaned_data["case"]
        application = Application.objects.filter(reference__in=suggestions.references_in(typed)).first()
        if application is None:
            raise forms.ValidationError(f"No case has the reference “{typed}”.")
        return application
