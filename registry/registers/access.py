"""Turning the name in a URL into a register that this visitor may read, or change."""

from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase

from portal.accounts.access import View
from registry.registers.register import REGISTERS


def _guarded(view: View, *, changing: bool) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, kind: str, **kwargs: Any) -> HttpResponseBase:
        if not (register := REGISTERS.get(kind)):
            raise Http404
        if (register.may_change if changing else register.may_read)(request.user):
            return view(request, register, **kwargs)
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        whose = register.owner if changing else "officials"
        raise PermissionDenied(f"This page is for {whose}.")

    return login_not_required(guarded)


def for_readers(view: View) -> View:
    return _guarded(view, changing=False)


def for_owners(view: View) -> View:
    return _guarded(view, changing=True)
