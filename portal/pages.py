"""Helpers that most views share: forms, buttons, paging and downloads."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from portal.errors import Refused

PAGE_SIZE = 25


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to. Unlike `request.POST or None`, it binds an empty submission too."""
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    act: Callable[[dict[str, Any]], Any],
    *,
    then: Any = None,
    done: str = "",
    template: str,
    **context: Any,
) -> HttpResponse:
    """Show a form; act on it once valid, and go to `then` or to what `act` returns.

    A refusal is shown on the form, with everything that was typed.
    """
    if form.is_valid():
        try:
            result = act(form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, ValidationError(str(refusal).splitlines()))
        else:
            if done:
                messages.success(request, done)
            return redirect(then or result)
    return render(request, template, {"form": form, **context})


def checked_form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    preview: Callable[[], dict[str, Any]],
    act: Callable[[dict[str, Any]], Any],
    *,
    template: str,
    **options: Any,
) -> HttpResponse:
    """Like `form_page`, with a "check before you send" page before `act` is called."""
    if "send" in request.POST:
        return form_page(request, form, act, template=f"{template}.html", **options)
    if "change" in request.POST or not form.is_valid():
        return render(request, f"{template}.html", {"form": form, **options})
    typed = [
        (name, each)
        for name, values in request.POST.lists()
        if name != "csrfmiddlewaretoken"
        for each in values
    ]
    return render(request, f"{template}_check.html", {"form": form, "typed": typed, **options, **preview()})


def attempt(request: HttpRequest, act: Callable[[], Any], *, then: Any, done: str = "") -> HttpResponse:
    """Handle a button: call `act`, and redirect to `then` with a message of success or refusal."""
    try:
        act()
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        if done:
            messages.success(request, done)
    return redirect(then)


@dataclass(frozen=True)
class Page:
    """Part of a list. Unlike Django's paginator it never counts, so a page costs the same at any size."""

    rows: list[Any]
    number: int
    has_next: bool

    @classmethod
    def of(cls, request: HttpRequest, items: Any, size: int = PAGE_SIZE) -> Self:
        asked = request.GET.get("page", "")
        number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 7 else 1
        rows = list(items[(number - 1) * size : number * size + 1])
        return cls(rows[:size], number, len(rows) > size)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def capped_count(rows: QuerySet[Any], cap: int = 999) -> str:
    count = rows.order_by().values("pk")[: cap + 1].count()
    return f"{cap}+" if count > cap else str(count)


def download(
    content: bytes | memoryview, name: str, content_type: str = "application/octet-stream"
) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(True, name),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(content, content_type=content_type, headers=headers)
