"""Forms for holidays, the Rules page and advance notices."""

from typing import Any

from django import forms
from django.utils import timezone

from applications.models import AdvanceNotice, Holiday, Policy
from portal.accounts.models import User
from portal.forms import DateField, ParsedField, TextField
from registry.geography.states import STATES
from registry.spectrum.channels import parse_channels

YEARS_EITHER_WAY = 5


def editable_years() -> range:
    year = timezone.localdate().year
    return range(year - YEARS_EITHER_WAY, year + YEARS_EITHER_WAY + 1)


class HolidayForm(forms.ModelForm):
    class Meta:
        model = Holiday
        fields = ["day", "name", "estimated"]
        field_classes = {"day": DateField}

    def clean_day(self) -> Any:
        if self.cleaned_data["day"].year not in editable_years():
            raise forms.ValidationError(f"The date must be within {YEARS_EITHER_WAY} years of today.")
        return self.cleaned_data["day"]


class PolicyForm(forms.ModelForm):
    class Meta:
        model = Policy
        fields = [field.name for field in Policy._meta.fields if not field.primary_key]
        field_classes = {"closing_date": DateField}

    def clean_closing_date(self) -> Any:
        if (day := self.cleaned_data["closing_date"]) and "closing_date" in self.changed_data:
            if not self.instance.certified_databases:
                raise forms.ValidationError("A closing date needs at least one certified database.")
            if day < timezone.localdate():
                raise forms.ValidationError("That day has passed.")
        return day


class AdvanceNoticeForm(forms.Form):
    channels = ParsedField(
        parse_channels, help_text="For example 21, 23-25", widget=forms.TextInput({"class": "short"})
    )
    states = forms.MultipleChoiceField(
        label="States",
        help_text="Tick none for the whole country.",
        choices=[(state, state) for state in STATES],
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "many"}),
    )
    effective_on = DateField(label="First day on which they may not be used")
    description = TextField(label="What is changing", help_text="Holders are sent these words.")
    short_notice_reason = TextField(label="Reason for short notice", rows=2, required=False)

    def clean_channels(self) -> list[int]:
        if not self.cleaned_data["channels"]:
            raise forms.ValidationError("Name at least one channel.")
        return list(self.cleaned_data["channels"])

    def notice(self, issued_by: User) -> AdvanceNotice:
        return AdvanceNotice(issued_by=issued_by, **self.cleaned_data)
