"""The pages for received mail, including the list of messages held for staff."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.views.decorators.http import require_POST

from applications.casework import holidays
from applications.filters import MailFilter
from applications.forms.mail import AttachForm, UploadForm
from applications.intake import highlighting, mailroom, suggestions
from applications.models import Application, Correspondence, Policy
from applications.views.case import for_parties, get_case
from portal.accounts.access import SignedInRequest, only
from portal.accounts.models import NBC
from portal.errors import Refused
from portal.mail import downloads, inbox
from portal.mail.models import Incoming
from portal.pages import Page, attempt, download, form_page, posted

for_nbc = only(*NBC)

TEXT_SHOWN = 200_000


def _filings(request: SignedInRequest) -> Any:
    filings = Correspondence.objects.filter(application__in=Application.objects.visible_to(request.user))
    return filings.visible_to(request.user)


def _incoming(request: SignedInRequest, pk: int) -> Incoming:
    mail = Incoming.objects.all()
    if not request.user.is_nbc:
        mail = mail.filter(pk__in=_filings(request).values("incoming"))
    return get_object_or_404(mail, pk=pk)


@for_nbc
def pen(request: SignedInRequest) -> HttpResponse:
    filters = MailFilter(request.GET, Incoming.objects.all())
    page = Page.of(request, filters.qs)
    calendar = holidays.calendar()
    days = Policy.current().response_days
    rows = [(each, calendar.last_day(each.received_at, days)) for each in page]
    context = {"filters": filters.form, "page": page, "rows": rows, "calendar": calendar}
    return render(
        request, "applications/mail/pen.html", context | {"held_only": not request.GET.get("status")}
    )


@for_parties
def incoming(request: SignedInRequest, pk: int) -> HttpResponse:
    mail = _incoming(request, pk)
    filings = list(_filings(request).filter(incoming=mail).select_related("application", "event"))
    context: dict[str, Any] = {"mail": mail, "filings": filings}
    if mail.attempts <= inbox.MAX_ATTEMPTS:  # what stopped the worker must not stop the site
        message = mail.message
        context |= {"message": message, "text": message.text[:TEXT_SHOWN]}
        context["html"] = downloads.clean_html(message.html[: TEXT_SHOWN * 5])
    if filings and filings[-1].documents:
        context["documents"], _ = highlighting.marked_documents(filings[-1], TEXT_SHOWN)
    if request.user.is_nbc:
        calendar = holidays.calendar()
        context |= {
            "calendar": calendar,
            "due_on": (due_on := calendar.last_day(mail.received_at, Policy.current().response_days)),
            "is_lapsed": due_on < timezone.localdate(),
            "suggestions": suggestions.suggestions(mail) if "message" in context and not filings else [],
            "has_opened": any(each.event.action == "submit" for each in filings),
        }
    return render(request, "applications/mail/incoming.html", context)


@for_parties
def original(request: SignedInRequest, pk: int) -> HttpResponse:
    return download(_incoming(request, pk).raw, f"message-{pk}.eml")


@for_parties
def attachment(request: SignedInRequest, pk: int, number: int) -> HttpResponse:
    return downloads.attachment_response(_incoming(request, pk), number)


@for_parties
def scan(request: SignedInRequest, pk: int, number: int, page: int) -> HttpResponse:
    return downloads.page_response(_incoming(request, pk), number, page)


@for_nbc
def attach(request: SignedInRequest, pk: int) -> HttpResponse:
    mail = _incoming(request, pk)

    def act(data: dict[str, Any]) -> Application:
        (mailroom.attach_as_bounce if data.get("bounce") else mailroom.attach)(
            mail, data["case"], by=request.user
        )
        return data["case"]

    form = AttachForm(posted(request), is_automatic=mail.is_automatic)
    form.initial["case"] = request.GET.get("case")
    return form_page(
        request,
        form,
        act,
        done="The message is attached.",
        template="applications/mail/attach.html",
        mail=mail,
    )


@for_nbc
@require_POST
def open_case(request: SignedInRequest, pk: int) -> HttpResponse:
    mail = _incoming(request, pk)
    try:
        application = mailroom.open_case(mail, by=request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(mail)
    messages.success(request, f"{application} is open. Its clock runs from the message's arrival.")
    return redirect(application)


@for_nbc
@require_POST
def count_as_answer(request: SignedInRequest, pk: int, reference: str) -> HttpResponse:
    mail = _incoming(request, pk)
    case = get_case(request, reference)
    done = "The message counts as the answer."
    return attempt(
        request, lambda: mailroom.count_as_answer(mail, case, by=request.user), then=case, done=done
    )


@for_nbc
@require_POST
def dismiss(request: SignedInRequest) -> HttpResponse:
    chosen = [int(each) for each in request.POST.getlist("mail") if each.isdecimal() and len(each) < 18]
    if count := inbox.dismiss(Incoming.objects.filter(pk__in=chosen), by=request.user):
        messages.success(request, f"{count} message{pluralize(count)} dismissed. Dismissed mail is kept.")
    else:
        messages.error(request, "Tick the waiting messages that you want to dismiss.")
    return redirect("held_mail")


@for_nbc
def upload(request: SignedInRequest) -> HttpResponse:
    def act(data: dict[str, Any]) -> Incoming:
        mail, is_new = inbox.store(
            data["file"], Incoming.Way.UPLOAD, received_at=data["received_at"], by=request.user
        )
        messages.success(
            request, "The message is stored." if is_new else "The portal already had this message."
        )
        return mail

    form = UploadForm(posted(request), request.FILES or None)
    return form_page(request, form, act, template="applications/mail/upload.html")
