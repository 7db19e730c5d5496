"""Forms for reporting interference, and for recording what NBC did about it."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import validate_email
from django.utils import timezone

from portal.forms import DateField, LineField, ParsedField, TextField
from portal.text import one_line
from registry.availability import _gazetteer
from registry.geography import borders
from registry.spectrum.limits import CHANNELS, band_mhz

OLDEST_DAYS = 5 * 365


class ReportForm(forms.Form):
    place = ParsedField(
        _gazetteer.parse_place,
        label="Where is the television?",
        help_text="A town, or better its coordinates, like 8.85, 7.87. You can click the map below.",
    )
    channel = forms.TypedChoiceField(
        label="UHF channel",
        help_text="A decoder shows it, or its frequency, under signal information.",
        choices=[("", "I do not know"), *((n, "{} ({}–{} MHz)".format(n, *band_mhz(n))) for n in CHANNELS)],
        coerce=int,
        empty_value=None,
        required=False,
    )
    description = TextField(
        label="What is wrong?", help_text="Which stations, and at what times of day.", max_length=3000
    )
    began_on = DateField(label="When did it begin?", required=False)
    name = LineField(label="Your name", max_length=200, required=False)
    contact = LineField(
        label="E-mail address or telephone", help_text="Only NBC sees it.", max_length=254, required=False
    )

    def clean_place(self) -> tuple[float, float]:
        if not borders.is_near_nigeria(*self.cleaned_data["place"]):
            raise forms.ValidationError("That place is not in Nigeria. Give the latitude first.")
        return self.cleaned_data["place"]

    def clean_began_on(self) -> date | None:
        day = self.cleaned_data["began_on"]
        if day and not 0 <= (timezone.localdate() - day).days <= OLDEST_DAYS:
            raise forms.ValidationError("This must be today, or a day within the past five years.")
        return day

    def clean_contact(self) -> str:
        if "@" in self.cleaned_data["contact"]:
            validate_email(self.cleaned_data["contact"])
        return self.cleaned_data["contact"]

    def values(self) -> dict[str, Any]:
        latitude, longitude = self.cleaned_data["place"]
        typed = one_line(self.data["place"])
        return self.cleaned_data | {"latitude": latitude, "longitude": longitude, "place": typed}


class ActionForm(forms.Form):
    text = TextField(label="What was done")
    closes = forms.BooleanField(label="This closes the report", required=False)
    tell = forms.BooleanField(label="E-mail these words to the person who reported it", required=False)
