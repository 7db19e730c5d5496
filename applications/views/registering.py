"""Registering a grant's devices in one step. The operator adds only their serial numbers."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse

from applications.models import Application, Device
from applications.views.case import get_case
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import Role
from portal.forms import LineField
from portal.pages import Page, form_page, posted
from portal.tables.importing import Values
from registry.devices import registration
from registry.devices.forms import PeopleForm

CARRIED_OVER = ("model", "ncc_id", "device_type", "latitude", "longitude", "gain_dbi")


class SerialsForm(PeopleForm):
    def __init__(self, data: Any, case: Application, devices: Page, contact: str) -> None:
        applicant = case.particulars.applicant
        known = {f"contact_{name}": getattr(applicant, name) for name in ("address", "email", "phone")}
        super().__init__(data, known | {"owner": applicant.name, "contact_name": contact})
        self.devices: dict[str, Device] = {f"serial{each.number}": each for each in devices}
        for name, device in self.devices.items():
            height_m = device.calculation.question["height_m"]
            where = (
                f"{device.brand} {device.model} at {device.latitude}, {device.longitude}, {height_m:g} m high"
            )
            label = f"Serial number of device {device.number}"
            self.fields[name] = LineField(label=label, help_text=where, max_length=64, required=False)
            self.fields[name].is_optional = False  # type: ignore[attr-defined]

    @property
    def serials(self) -> list[forms.BoundField]:
        return [self[name] for name in self.devices]

    def clean(self) -> None:
        if not (self.errors or self.rows()):
            raise forms.ValidationError("Give at least one serial number.")

    def rows(self) -> dict[str, Values]:
        people = {each.name: self.cleaned_data[each.name] for each in self.people}
        return {
            str(device): people
            | {each: getattr(device, each) for each in CARRIED_OVER}
            | {
                "serial": serial,
                "manufacturer": device.brand,
                "height_m": device.calculation.question["height_m"],
            }
            for name, device in self.devices.items()
            if (serial := self.cleaned_data[name])
        }


@only(Role.OPERATOR)
def from_grant(request: SignedInRequest, reference: str) -> HttpResponse:
    case = get_case(request, reference)
    user = request.user
    if not hasattr(case, "grant"):
        raise Http404
    page = Page.of(
        request, Device.objects.filter(calculation__grant=case.grant).select_related("calculation"), 100
    )
    form = SerialsForm(posted(request), case, page, user.name)

    def act(data: dict[str, Any]) -> None:
        count = registration.register_all(user.firm, form.rows(), by=f"{user.name}, from grant {case}")
        messages.success(request, f"Devices registered: {count}.")

    return form_page(
        request, form, act, then="radios", template="applications/register.html", application=case, page=page
    )
