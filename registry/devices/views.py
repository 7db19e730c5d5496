"""The register of devices, as operators and regulators use it."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.formats import date_format
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.forms import TokenForm
from portal.accounts.models import REGULATORS, Role
from portal.pages import Page, attempt, download, form_page, posted
from portal.tables.exporting import FORMATS
from registry.devices import _service_status, contacts, credentials, exporting, registration
from registry.devices.columns import COLUMNS, DEVICE, PEOPLE
from registry.devices.forms import FileForm, FilterForm, RadioForm
from registry.devices.models import Exchange, Radio
from registry.devices.permits import Permit
from registry.stations.geojson import points

for_operators = only(Role.OPERATOR)
for_all = only(Role.OPERATOR, *REGULATORS)

MAPPED = 5000
RECENT = 10


def get_radio(request: SignedInRequest, pk: int) -> Radio:
    return get_object_or_404(Radio.objects.visible_to(request.user), pk=pk)


def _filtered(request: SignedInRequest) -> QuerySet[Radio]:
    return FilterForm(request.GET).narrow(Radio.objects.visible_to(request.user))


def usual_people(request: SignedInRequest) -> dict[str, Any]:
    user = request.user
    if last := Radio.objects.visible_to(user).exclude(contact=None).last():
        return {each.name: registration.particulars(last)[each.name] for each in PEOPLE}
    return {"owner": str(user.organisation), "contact_name": user.name, "contact_email": user.email}


def _marker(radio: Radio) -> tuple[float, float, str, str, str]:
    heard = (
        f"last answered {date_format(timezone.localtime(radio.answered_at), 'DATETIME_FORMAT')}"
        if radio.answered_at
        else "never answered"
    )
    using = radio.channels_in_use and f"on channel {', '.join(map(str, radio.channels_in_use))}"
    label = ", ".join(filter(None, (radio.serial, heard, using or "", radio.refusal)))
    return *radio.last_place, "trouble" if radio.refusal else "station", label, radio.get_absolute_url()


@for_all
def listed(request: SignedInRequest) -> HttpResponse:
    context: dict[str, Any] = {
        "filters": FilterForm(request.GET),
        "page": Page.of(request, _filtered(request).select_related("organisation", "contact")),
        "formats": FORMATS,
        "service": _service_status.current(),
    }
    if organisation := request.user.organisation_id:
        strangers = Exchange.objects.filter(organisation=organisation, radio=None).exclude(code=0)
        latest = {each.serial: each for each in reversed(strangers.order_by("-at")[:100])}
        known = Radio.objects.registered().filter(organisation=organisation, serial__in=latest)
        for serial in known.values_list("serial", flat=True):
            latest.pop(serial, None)
        context["strangers"] = list(latest.values())[-RECENT:]
        context["unlicensed"] = credentials.why_unlicensed(organisation)
    return render(request, "registry/devices/list.html", context)


@for_all
def features(request: SignedInRequest) -> HttpResponse:
    return JsonResponse(points(map(_marker, _filtered(request)[:MAPPED])))


@for_all
def export(request: SignedInRequest, suffix: str) -> HttpResponse:
    if suffix not in FORMATS:
        raise Http404
    if "blank" in request.GET:
        return download(FORMATS[suffix](COLUMNS, []), f"devices.{suffix}")
    return download(
        FORMATS[suffix](exporting.EXPORTED, exporting.rows(_filtered(request))), f"devices.{suffix}"
    )


@for_all
def one(request: SignedInRequest, pk: int) -> HttpResponse:
    radio = get_radio(request, pk)
    values = registration.particulars(radio)
    context = {
        "radio": radio,
        "facts": [(c.label, text) for c in (*DEVICE, PEOPLE[0]) if (text := c.show(values[c.name]))],
        "contacts": list(filter(None, (radio.contact, radio.next_contact))),
        "features": points([_marker(radio)]),
        "answer": radio.answer and Permit.from_dict(radio.answer).as_answer(),
        "exchanges": radio.exchanges.order_by("-pk")[:RECENT],
        "events": radio.events.all()[:50],
    }
    return render(request, "registry/devices/radio.html", context)


@for_operators
def edit(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    radio = get_radio(request, pk) if pk else None
    user = request.user
    form = RadioForm(posted(request), registration.particulars(radio) if radio else usual_people(request))
    return form_page(
        request,
        form,
        lambda data: registration.register(user.firm, data, by=user.name),
        done="The device is registered.",
        template="registry/devices/edit.html",
        radio=radio,
    )


@for_operators
def upload(request: SignedInRequest) -> HttpResponse:
    form = FileForm(posted(request), usual_people(request), request.FILES or None)
    user = request.user

    def act(data: dict[str, Any]) -> None:
        count = registration.register_all(user.firm, form.rows(), by=user.name)
        messages.success(request, f"Devices registered: {count:,}.")

    return form_page(request, form, act, then="radios", template="registry/devices/upload.html")


@require_POST
@for_operators
def remove(request: SignedInRequest, pk: int) -> HttpResponse:
    radio = get_radio(request, pk)
    done = "The device is removed. You can register it again at any time."
    return attempt(
        request,
        lambda: registration.remove(radio, by=request.user.name, why="Removed"),
        then=radio,
        done=done,
    )


@require_POST
@for_operators
def resend(request: SignedInRequest, pk: int) -> HttpResponse:
    radio = get_radio(request, pk)
    if not (contact := radio.next_contact or radio.contact):
        raise Http404
    return attempt(
        request,
        lambda: contacts.resend_link(contact),
        then=radio,
        done=f"The link has been sent to {contact.email}.",
    )


@never_cache
@for_operators
def credential_list(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(posted(request))
    secret = None
    organisation = request.user.firm
    if form.is_valid():
        secret = credentials.issue(organisation, form.cleaned_data["name"])
        form = TokenForm()
    form.fields["name"].help_text = "For example: the radios in Plateau"
    context = {
        "form": form,
        "secret": secret,
        "credentials": organisation.credentials.filter(revoked_at=None),
    }
    return render(request, "registry/devices/credentials.html", context)


@require_POST
@for_operators
def revoke(request: SignedInRequest, pk: int) -> HttpResponse:
    credential = get_object_or_404(request.user.firm.credentials, pk=pk)
    return attempt(request, lambda: credentials.revoke(credential), then="credentials", done="It is revoked.")
