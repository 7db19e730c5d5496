"""Pages for a person's own account, for invitations, and for managing other people's access."""

from typing import Any

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from portal.accounts import people, tokens
from portal.accounts.access import SignedInRequest, only
from portal.accounts.forms import (
    ColleagueForm,
    NameForm,
    NewcomerForm,
    OfficialForm,
    OrganisationForm,
    RoleForm,
    TokenForm,
)
from portal.accounts.models import Invitation, Role, digest
from portal.pages import attempt, form_page, posted


@only(Role.OPERATOR, Role.MANAGER)
def people_list(request: SignedInRequest) -> HttpResponse:
    user = request.user
    return form_page(
        request,
        (ColleagueForm if user.is_operator else OfficialForm)(posted(request)),
        lambda data: people.invite(data["email"], data.get("role", Role.OPERATOR), by=user),
        then="people",
        done="The invitation is on its way.",
        template="accounts/people.html",
        people=people.looked_after_by(user).order_by("-is_active", "name"),
        invitations=people.invitations_of(user),
    )


@only(Role.MANAGER)
def official(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(people.within_reach_of(request.user), pk=pk)
    if firm := person.organisation:
        return form_page(
            request,
            OrganisationForm(posted(request), initial={"name": firm.name}),
            lambda data: people.rename(firm, data["name"]),
            then=request.path,
            done="The organisation's name is saved.",
            template="accounts/official.html",
            person=person,
        )
    return form_page(
        request,
        RoleForm(posted(request), initial={"role": person.role}),
        lambda data: people.set_role(person, data["role"], by=request.user),
        then="people",
        done=f"The role of {person} is saved.",
        template="accounts/official.html",
        person=person,
    )


@only(Role.OPERATOR, Role.MANAGER)
@require_POST
def set_access(request: SignedInRequest, pk: int, active: bool) -> HttpResponse:
    person = get_object_or_404(people.within_reach_of(request.user), pk=pk)
    done = f"{person} can sign in again." if active else f"{person} can no longer sign in."
    return attempt(
        request, lambda: people.set_access(person, active=active, by=request.user), then="people", done=done
    )


@only(Role.MANAGER)
@require_POST
def reset_second_factor(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(people.within_reach_of(request.user), pk=pk)
    done = f"{person} can sign in with their password, and set up a new second factor."
    return attempt(
        request, lambda: people.reset_second_factor(person, by=request.user), then="people", done=done
    )


@only(Role.OPERATOR, Role.MANAGER)
@require_POST
def cancel_invitation(request: SignedInRequest, pk: int) -> HttpResponse:
    invitation = get_object_or_404(people.invitations_of(request.user), pk=pk)
    return attempt(
        request, lambda: people.cancel(invitation), then="people", done="The invitation is cancelled."
    )


@login_not_required
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = Invitation.objects.pending().filter(digest=digest(secret)).first()
    if invitation is None:
        return render(request, "accounts/invitation_closed.html", status=404)
    account = people.account_of(invitation.email)
    if account and request.user != account:
        if request.user.is_authenticated:
            return render(request, "accounts/invitation_closed.html", {"invitee": account.email}, status=403)
        return redirect_to_login(request.path)

    def accept(data: dict[str, Any]) -> None:
        if account:
            people.accept_as_member(invitation, account)
        else:
            login(request, people.accept_as_newcomer(invitation, **data))

    form = (forms.Form if account else NewcomerForm)(posted(request))
    page = "accounts/invitation.html"
    return form_page(
        request, form, accept, then="home", template=page, invitation=invitation, account=account
    )


@never_cache
def account(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(posted(request))
    secret = None
    if form.is_valid():
        secret = tokens.issue(request.user, form.cleaned_data["name"])
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.order_by("created_at")}
    return render(request, "accounts/account.html", context)


def own_name(request: SignedInRequest) -> HttpResponse:
    return form_page(
        request,
        NameForm(posted(request), initial={"name": request.user.name}),
        lambda data: people.rename(request.user, data["name"]),
        then="account",
        done="Your name is saved.",
        template="accounts/name.html",
    )


@require_POST
def revoke_token(request: SignedInRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    return attempt(request, token.delete, then="account", done="The token is revoked.")
