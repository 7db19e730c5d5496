"""The form on which a reviewer sets each device's channels, power and last day."""

from typing import Any

from django import forms
from django.utils import timezone

from applications import formatting
from applications.forms.review import DecisionForm
from applications.grants import proposals, terms
from applications.grants.proposals import Proposal
from applications.grants.terms import Terms
from applications.models import Application, Source
from applications.workflow import Status
from portal.forms import DateField, ParsedField, TextField
from registry.spectrum import limits
from registry.spectrum.answer import Answer, Channel
from registry.spectrum.channels import parse_channels
from registry.spectrum.power import parse_eirp_dbm


class DeviceTermsForm(forms.Form):
    channels = ParsedField(parse_channels, required=False)
    eirp_dbm = ParsedField(parse_eirp_dbm, required=False)
    valid_until = DateField(required=False)
    rural = forms.BooleanField(required=False)

    def __init__(self, data: Any, proposal: Proposal) -> None:
        self.number = proposal.number
        self.device = proposal.device
        self.terms = Terms()
        self.answer = proposal.calculated.answer
        proposed = proposal.terms
        usual_dbm = min(self.device.eirp_dbm or 0, limits.max_eirp_dbm(iot=self.device.is_iot, rural=False))
        initial = {
            "channels": (formatting.runs(proposed.channels) or "none") if self.answer else "",
            "eirp_dbm": formatting.value("eirp_dbm", proposed.eirp_dbm if proposed.channels else usual_dbm),
        }
        super().__init__(data, prefix=f"d{self.number}", initial=initial)

    def read(self, common: dict[str, Any]) -> None:
        if not self.is_valid():
            return
        own = self.cleaned_data
        channels = common.get("channels") if own["channels"] is None else own["channels"]
        if channels is None:
            self.add_error("channels", "Enter the channels, or “none”.")
        elif channels and own["eirp_dbm"] is None:
            self.add_error("eirp_dbm", "Enter the maximum EIRP.")
        elif channels:
            last_day = own["valid_until"] or common["valid_until"]
            self.terms = Terms(channels, own["eirp_dbm"], last_day, own["rural"])

    def check(self, answer: Answer | None) -> None:
        self.answer = answer
        self.terms = terms.as_calculated(self.terms, answer)
        for field, reason in terms.faults(self.device, self.terms, timezone.localdate()):
            self.add_error(field, reason)

    @property
    def beyond(self) -> list[int]:
        return terms.beyond(self.terms, self.answer)

    @property
    def limits_passed(self) -> list[Channel]:
        beyond = self.beyond
        return (
            [each for each in self.answer.channels if each.channel in beyond]
            if self.answer and beyond
            else []
        )


class GrantForm(DecisionForm):
    channels = ParsedField(
        parse_channels,
        label="Channels for every device",
        help_text="Used wherever a device's own box is left empty.",
        required=False,
        widget=forms.TextInput({"class": "short"}),
    )
    valid_until = DateField(label="Last day of validity")
    supersede = forms.BooleanField(required=False)
    remarks = TextField(
        help_text="Printed on the grant. Say why if channels are fewer than asked.", required=False
    )
    override_reason = TextField(
        label="Reason for going beyond the calculation",
        help_text="Needed above a calculated limit, or with none. It is kept with the grant, for officials.",
        required=False,
        rows=3,
    )

    def __init__(self, data: Any, application: Application) -> None:
        seen = application.version and application.version.number
        super().__init__(
            data, initial={"seen": seen, "valid_until": proposals.usual_end(), "supersede": True}
        )
        devices = application.particulars.devices
        old = application.replaces
        self.outlook = proposals.outlook(devices, application, most=None)
        if len(devices) == 1 or self.outlook.is_calculated:
            del self.fields["channels"]
        if old and old.standing == Status.GRANTED:
            self.fields["supersede"].label = f"End the earlier grant, {old}, when this one is sent"
            if application.source == Source.EMAIL:  # the link to that grant was only inferred
                self.initial["supersede"] = bool(old.particulars.places() & application.particulars.places())
        else:
            del self.fields["supersede"]
        self.devices = [DeviceTermsForm(data, each) for each in self.outlook.proposals]

    def clean_valid_until(self) -> Any:
        if reason := terms.validity_fault(self.cleaned_data["valid_until"], timezone.localdate()):
            raise forms.ValidationError(reason)
        return self.cleaned_data["valid_until"]

    def clean(self) -> None:
        if self.errors:
            return
        for form in self.devices:
            form.read(self.cleaned_data)
        last_days = [max(each.valid_until, timezone.localdate()) for each in self.decisions]
        results = proposals.calculate(self.outlook.planner, [each.device for each in self.devices], last_days)
        for form, result in zip(self.devices, results, strict=True):
            form.check(result.answer)
        if faulty := [form.number for form in self.devices if form.errors]:
            raise forms.ValidationError(f"Correct the terms of {formatting.numbered('device', faulty)}.")
        beyond = [form.number for form in self.devices if form.beyond]
        if beyond and not self.cleaned_data["override_reason"]:
            which = formatting.numbered("device", beyond)
            self.add_error("override_reason", f"The calculation does not support the terms of {which}.")

    @property
    def decisions(self) -> list[Terms]:
        return [form.terms for form in self.devices]
