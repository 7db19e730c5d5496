"""Pages for blocks on equipment, and for certificates of type approval."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import OFFICIALS, Role
from portal.forms import LineField, TextField
from portal.mail.downloads import safe_name
from portal.pages import Page, attempt, checked_form_page, download, posted
from registry.equipment import blocks as blocking
from registry.equipment import certificates
from registry.equipment.models import Approval, Block, Certificate
from registry.equipment.register import APPROVALS
from registry.registers.views import page_of


class BlockForm(forms.Form):
    serial = LineField(
        label="Serial number", help_text="To block one device only.", required=False, max_length=100
    )
    reason = TextField(help_text="Grant holders are told this.", max_length=2000)

    def __init__(self, data: Any, approval: Approval) -> None:
        super().__init__(data)
        models = [("", "Every model"), *((each, each) for each in approval.models_covered)]
        self.fields["model"] = forms.ChoiceField(choices=models, required=False)
        self.order_fields(["model"])


@only(Role.NCC)
def block(request: SignedInRequest, pk: int) -> HttpResponse:
    approval = get_object_or_404(Approval.objects.current(), pk=pk)
    form = BlockForm(posted(request), approval)

    def preview() -> dict[str, Any]:
        wanted = Block(**form.cleaned_data)
        return {"wanted": wanted, "holders": blocking.holders(wanted, approval)}

    return checked_form_page(
        request,
        form,
        preview,
        lambda data: blocking.place(Block(placed_by=request.user, **data), approval),
        then=approval,
        done="The block is in force.",
        template="registry/approvals/block",
        approval=approval,
    )


@require_POST
@only(Role.NCC)
def lift(request: SignedInRequest, pk: int) -> HttpResponse:
    placed = get_object_or_404(Block, pk=pk)
    return attempt(
        request,
        lambda: blocking.lift(placed, by=request.user),
        then=placed.approval,
        done="The block is lifted.",
    )


@only(*OFFICIALS)
def blocks(request: SignedInRequest) -> HttpResponse:
    page = Page.of(request, Block.objects.select_related("placed_by", "lifted_by"))
    return page_of(request, APPROVALS, "registry/approvals/blocks.html", page=page)


@require_POST
@only(Role.NCC)
def issue_certificate(request: SignedInRequest, pk: int) -> HttpResponse:
    approval = get_object_or_404(Approval, pk=pk)
    done = "The certificate is issued."
    return attempt(request, lambda: certificates.issue(approval, by=request.user), then=approval, done=done)


@login_not_required
def certificate(request: HttpRequest, pk: int) -> HttpResponse:
    issued = get_object_or_404(Certificate, approval=pk)
    return download(issued.pdf, safe_name(f"{issued.approval}.pdf".replace("/", "-")), "application/pdf")


@login_not_required
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """The public page that a certificate's QR code opens. It says whether the certificate still holds."""
    issued = Certificate.objects.filter(token=token).defer("pdf").first()
    if issued is None:
        return render(request, "registry/approvals/verify.html", status=404)
    now = Approval.objects.current().filter(key=issued.approval.key).first()
    printed, today = (
        APPROVALS.facts(vars(each), certificates.PRINTED)
        for each in (issued.approval, now or issued.approval)
    )
    context = {
        "certificate": issued,
        "approval": now,
        "facts": today,
        "is_valid": now and now.is_in_force and printed == today,
        "blocks": issued.approval.blocks.filter(lifted_at=None, serial=""),
        "today": timezone.localdate(),
    }
    return render(request, "registry/approvals/verify.html", context)
