"""What anyone may see and do: the list of certified databases, licences, claims, and applying."""

from django.contrib.auth.decorators import login_not_required
from django.db.models import Max
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from portal.accounts.forms import ColleagueForm
from portal.pages import form_page, posted
from portal.throttling import HeavyThrottle, throttled
from registry.administrators import duties, members
from registry.administrators.forms import ClaimForm
from registry.administrators.models import Administrator, Designation, Duty, Step
from registry.paws.responses import timestamp

REFRESH_MINUTES = 1440


@login_not_required
def databases(request: HttpRequest) -> HttpResponse:
    return render(
        request, "registry/administrators/databases.html", {"listed": Administrator.objects.certified()}
    )


@login_not_required
def listing(request: HttpRequest) -> JsonResponse:
    """The certified databases as JSON, in the form of RFC 7545, appendix A."""
    changed_at = Step.objects.aggregate(at=Max("at"))["at"] or timezone.now()
    dbs = [
        {"name": each.name, "uris": [{"uri": each.approved_url, "protocol": "paws"}]}
        for each in Administrator.objects.certified()
    ]
    return JsonResponse(
        {"lastUpdateTime": timestamp(changed_at), "maxRefreshMinutes": REFRESH_MINUTES, "dbs": dbs}
    )


@login_not_required
def weblist(request: HttpRequest, suffix: str) -> HttpResponse:
    """The certified databases as XML or JSON, in the form that radios built for ETSI's rules read."""
    dbs = [
        {"url": each.approved_url, "db_provider_name": each.name, "MCWSD_support": True}
        for each in Administrator.objects.certified()
    ]
    content = {"refresh_rate": str(REFRESH_MINUTES), "db": dbs}
    if suffix == "xml":
        return render(request, "registry/administrators/weblist.xml", content, "application/xml")
    return JsonResponse({"ws_databases": content})


@login_not_required
def verify(request: HttpRequest, token: str) -> HttpResponse:
    licence = Designation.objects.filter(token=token).first()
    return render(
        request, "registry/administrators/verify.html", {"licence": licence}, status=200 if licence else 404
    )


@login_not_required
@throttled(HeavyThrottle, only="POST")
def become(request: HttpRequest) -> HttpResponse:
    return form_page(
        request,
        ColleagueForm(posted(request)),
        lambda data: members.invite_candidate(data["email"]),
        then="databases",
        done="We have e-mailed you. Open the link in it to go on.",
        template="registry/administrators/become.html",
    )


@login_not_required
@throttled(HeavyThrottle, only="POST")
def new_claim(request: HttpRequest) -> HttpResponse:
    return form_page(
        request,
        ClaimForm(posted(request)),
        lambda data: reverse("claim", args=[duties.claim(**data).token]),
        done="The administrator has your claim. Keep the address of this page to follow it.",
        template="registry/administrators/new_claim.html",
    )


@login_not_required
def claim(request: HttpRequest, token: str) -> HttpResponse:
    duty = get_object_or_404(Duty, token=token, kind=Duty.Kind.CLAIM)
    return render(request, "registry/administrators/claim.html", {"duty": duty})
