"""The regulators' pages on devices, and the page on which a device's contact confirms their address."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import REGULATORS, Role
from portal.pages import Page, attempt, form_page, posted
from registry.devices import contacts, deletion, exporting, flags
from registry.devices.forms import DirectionForm, VouchForm
from registry.devices.models import Contact, Direction
from registry.devices.views import get_radio

for_regulators = only(*REGULATORS)
for_ncc = only(Role.NCC)


@login_not_required
def confirm(request: HttpRequest, secret: str) -> HttpResponse:
    """The page behind a contact's e-mailed link. Only its button confirms, since mail scanners open links."""
    template = "registry/devices/confirm.html"
    if not (contact := contacts.linked(secret)):
        return render(request, template, status=404)
    form = forms.Form(posted(request))
    return form_page(
        request,
        form,
        lambda _: contacts.confirm(contact),
        then=request.path,
        template=template,
        contact=contact,
    )


@for_ncc
def waiting(request: SignedInRequest) -> HttpResponse:
    page = Page.of(request, contacts.waiting().select_related("organisation").order_by("pk"))
    return render(request, "registry/devices/contacts.html", {"page": page})


@for_ncc
def vouch(request: SignedInRequest, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk)
    return form_page(
        request,
        VouchForm(posted(request)),
        lambda data: contacts.vouch(contact, by=request.user, **data),
        then="waiting_contacts",
        done=f"{contact} is authenticated.",
        template="registry/devices/vouch.html",
        contact=contact,
    )


@require_POST
@for_regulators
def clear_flags(request: SignedInRequest, pk: int) -> HttpResponse:
    radio = get_radio(request, pk)
    return attempt(
        request, lambda: flags.clear(radio, by=request.user), then=radio, done="The flags are cleared."
    )


@for_regulators
def directions(request: SignedInRequest) -> HttpResponse:
    def act(data: dict[str, Any]) -> None:
        given = deletion.direct(data["ncc_id"], data["serial"], by=request.user, reason=data["reason"])
        here = "The device is erased" if given.erased else "This database held no such device"
        messages.success(request, f"{given} is recorded. {here}. The other databases are directed too.")

    number = request.GET.get("device", "")
    radio = get_radio(request, int(number)) if number.isdecimal() and len(number) < 18 else None
    return form_page(
        request,
        DirectionForm(posted(request), initial=vars(radio) if radio else {}),
        act,
        then="directions",
        template="registry/devices/directions.html",
        page=Page.of(request, Direction.objects.select_related("by").order_by("-number")),
    )


@for_regulators
def everything(request: SignedInRequest) -> FileResponse:
    name = f"tvws-database-{timezone.localdate()}.zip"
    return FileResponse(
        exporting.everything(), as_attachment=True, filename=name, headers={"Cache-Control": "no-store"}
    )
