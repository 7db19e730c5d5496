"""The NCC's pages for linking an operating licence to an organisation."""

from django import forms
from django.db.models.functions import Lower
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import Organisation, Role
from portal.pages import attempt, form_page, posted
from registry.licensees.models import Licence, LicenceLink


class OrganisationField(forms.ModelChoiceField):
    def label_from_instance(self, organisation: Organisation) -> str:
        """Anyone can sign up under any name, so show a member's confirmed address too."""
        return f"{organisation} ({next((each.email for each in organisation.members.all()), 'no member')})"


class LinkForm(forms.Form):
    organisation = OrganisationField(
        Organisation.objects.prefetch_related("members").order_by(Lower("name")), empty_label="Choose"
    )


@only(Role.NCC)
def link(request: SignedInRequest, pk: int) -> HttpResponse:
    licence = get_object_or_404(Licence.objects.current(), pk=pk)
    return form_page(
        request,
        LinkForm(posted(request)),
        lambda data: LicenceLink.objects.get_or_create(licence_key=licence.key, **data),
        then=licence,
        done="The licence is linked.",
        template="registry/licences/link.html",
        licence=licence,
    )


@require_POST
@only(Role.NCC)
def unlink(request: SignedInRequest, pk: int, link: int) -> HttpResponse:
    licence = get_object_or_404(Licence, pk=pk)
    linked = get_object_or_404(LicenceLink, pk=link, licence_key=licence.key)
    return attempt(request, linked.delete, then=licence, done="The link is removed.")
