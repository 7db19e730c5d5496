"""The guided form's pages. They accept values in every notation that the mail reader accepts."""

from contextlib import suppress
from dataclasses import asdict
from datetime import date, datetime, time
from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone

from applications import formatting, reading
from applications.business_days import LAGOS
from applications.casework import holidays
from applications.models import Draft, Policy
from applications.particulars import LABELS, MAX_LENGTH, OPTIONAL_FIELDS, Applicant, Device, Particulars
from applications.reading import values
from portal.contacts import parse_email, parse_phone
from portal.forms import DateField, LineField, ParsedField, TextField
from registry.geography import coordinates
from registry.geography.states import STATES
from registry.spectrum.power import parse_eirp_dbm


class ValuesForm(forms.Form):
    """Edits an `Applicant` or a `Device`. With `complete` off, a required value may stay empty."""

    def __init__(self, data: Any, stated: Applicant | Device, *, complete: bool) -> None:
        self.stated = asdict(stated)
        super().__init__(
            data, initial={name: formatting.value(name, each) for name, each in self.stated.items()}
        )
        for name, field in self.fields.items():
            field.required = complete and name not in OPTIONAL_FIELDS
            field.label = field.label or LABELS[name]
            field.error_messages["required"] = f"Enter the {formatting.label_within(name)}."
            field.is_optional = name in OPTIONAL_FIELDS  # type: ignore[attr-defined]

    def values(self) -> dict[str, Any]:
        """The values after the edit. An untouched one stays as stored, not as rounded for display."""
        typed = {name: None if each == "" else each for name, each in self.cleaned_data.items()}
        return self.stated | {name: typed[name] for name in self.changed_data}


class ApplicantForm(ValuesForm):
    name = LineField(
        help_text="The person or entity responsible for the devices", max_length=MAX_LENGTH["name"]
    )
    address = LineField(
        max_length=MAX_LENGTH["address"], widget=forms.TextInput({"autocomplete": "street-address"})
    )
    email = ParsedField(
        parse_email,
        help_text="NBC sends its notices here.",
        widget=forms.TextInput({"inputmode": "email", "autocomplete": "email"}),
    )
    phone = ParsedField(
        parse_phone,
        help_text="Mobile or landline, for example 0803 555 0100",
        widget=forms.TelInput({"autocomplete": "tel", "class": "short"}),
    )


def _short() -> forms.TextInput:
    return forms.TextInput({"class": "short"})


class DeviceForm(ValuesForm):
    brand = LineField(label="Brand or manufacturer", max_length=MAX_LENGTH["brand"])
    model = LineField(max_length=MAX_LENGTH["model"])
    state = forms.ChoiceField(choices=[("", "Choose a State"), *((state, state) for state in STATES)])
    latitude = ParsedField(coordinates.parse_latitude, help_text="Like 9.0765 or 9°04'35\"N", widget=_short())
    longitude = ParsedField(
        coordinates.parse_longitude, help_text="Like 7.3986 or 7°23'55\"E", widget=_short()
    )
    channels = ParsedField(values.parse_count, help_text="Each channel is 8 MHz wide.", widget=_short())
    eirp_dbm = ParsedField(parse_eirp_dbm, help_text="EIRP in W, mW, dBm or dBW, like 4 W", widget=_short())
    device_type = forms.ChoiceField(choices=[("", "Not stated"), *formatting.DEVICE_TYPES.items()])
    height_m = ParsedField(values.parse_height_m, help_text="Metres above ground", widget=_short())
    gain_dbi = ParsedField(values.parse_gain_dbi, help_text="In dBi", widget=_short())
    ncc_id = LineField(
        max_length=MAX_LENGTH["ncc_id"], help_text="From the device's type approval", widget=_short()
    )

    def __init__(self, data: Any, stated: Device, *, complete: bool) -> None:
        super().__init__(data and with_point_split(data), stated, complete=complete)


def with_point_split(data: Any) -> Any:
    """A copy of the form's data, with a pair of coordinates in the latitude box split between both boxes."""
    data = data.copy()
    if not data.get("longitude", "").strip():
        with suppress(ValueError):
            point = coordinates.parse_point(data.get("latitude", "")[:300])
            data["latitude"], data["longitude"] = (formatting.number(each, 6) for each in point)
    return data


class DeviceFileForm(forms.Form):
    file = forms.FileField(
        label="File of devices", help_text="Excel, OpenDocument, CSV, Word or PDF with text"
    )
    instead = forms.BooleanField(label="Replace the devices already listed", required=False)

    def clean_file(self) -> Particulars:
        file = self.cleaned_data["file"]
        if file.size > settings.MAIL_MAX_BYTES:
            raise forms.ValidationError(f"The file is larger than {settings.MAIL_MAX_BYTES // 2**20} MB.")
        try:
            return reading.read_devices(file.name, file.read())
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class PastDayField(DateField):
    """A date within the past year. Cleans to 23:59 on that day in Lagos, or to now if it is today."""

    LONGEST_AGO_DAYS = 365

    def clean(self, value: Any) -> datetime:
        day: date = super().clean(value)
        days_ago = (timezone.localdate() - day).days
        if not 0 <= days_ago <= self.LONGEST_AGO_DAYS:
            raise forms.ValidationError("This must be today, or a day within the past year.")
        return datetime.combine(day, time(23, 59), LAGOS) if days_ago else timezone.now()


class HandInForm(forms.Form):
    received_at = PastDayField(
        label="Date on which NBC received it", help_text="The deadline counts from this day."
    )
    lapsed = forms.BooleanField(
        label="The date is right: record the request as deemed rejected", required=False
    )
    text = TextField(required=False)

    def __init__(self, data: Any, draft: Draft) -> None:
        super().__init__(data)
        if draft.must_be_complete or draft.kind == Draft.Kind.CORRECTION:
            del self.fields["received_at"]
        if not self._is_past_the_deadline() or draft.kind == Draft.Kind.ANSWER:
            del self.fields["lapsed"]
        else:
            self.fields["lapsed"].required = True
            self.fields["lapsed"].error_messages["required"] = (
                "NBC's time to respond to a request of that date has ended."
            )
        if draft.kind == Draft.Kind.ANSWER:
            self.fields["text"].label = "Message to NBC" if draft.must_be_complete else "What the answer says"
        elif draft.kind == Draft.Kind.CORRECTION:
            self.fields["text"].label = "Reason, which the applicant will see"
        else:
            del self.fields["text"]

    def _is_past_the_deadline(self) -> bool:
        try:
            received_at = self.fields["received_at"].clean(self.data.get("received_at"))
        except (KeyError, forms.ValidationError):
            return False
        return (
            holidays.calendar().last_day(received_at, Policy.current().response_days) < timezone.localdate()
        )

    def clean(self) -> None:
        self.cleaned_data.pop("lapsed", None)
