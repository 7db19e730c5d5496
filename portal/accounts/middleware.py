"""Requires a second factor of everyone but operators."""

from collections.abc import Callable
from typing import Any

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

OPEN_WITHOUT_IT = {"mfa_activate_totp", "account_reauthenticate", "account_logout", "healthz"}


class SecondFactorMiddleware(MiddlewareMixin):
    """Everyone but operators must set up an authenticator app before they can do anything else."""

    def process_view(self, request: HttpRequest, view: Callable, *_: Any) -> HttpResponse | None:
        user = request.user
        match = request.resolver_match
        if not (settings.SECOND_FACTOR_REQUIRED and user.is_authenticated) or user.is_operator:
            return None
        if (match and match.url_name in OPEN_WITHOUT_IT) or is_mfa_enabled(user, [Authenticator.Type.TOTP]):
            return None
        if not messages.get_messages(request):
            messages.info(request, "Your role needs a second factor. Set one up to go on.")
        return redirect("mfa_activate_totp")
