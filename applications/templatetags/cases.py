"""Template tags and filters that show a case's values, status and deadline."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django import template
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.utils.html import format_html

from applications import drafting, formatting
from applications.business_days import Calendar
from applications.models import Application
from applications.particulars import (
    APPLICANT_FIELDS,
    DEVICE_FIELDS,
    LABELS,
    OPTIONAL_FIELDS,
    Applicant,
    Device,
)
from applications.workflow import Status
from portal.mail import downloads
from portal.text import series
from registry.spectrum import limits

register = template.Library()

register.filter("power", formatting.power)
register.filter("mark", drafting.mark_of)
register.filter("runs", formatting.runs)
register.filter("series", series)
register.filter("scan_pages", downloads.scan_pages)

URGENT_DAYS = 2
TONES = {
    Status.RECEIVED: "blue",
    Status.ANSWERED: "blue",
    Status.VALID: "blue",
    Status.AWAITING_ANSWER: "amber",
    Status.GRANTED: "green",
    Status.REJECTED: "red",
    Status.DEEMED_REJECTED: "red",
    Status.ABANDONED: "red",
    Status.REVOKED: "red",
}


@register.filter
def numbered(numbers: Iterable[int], noun: str) -> str:
    return formatting.numbered(noun, numbers)


@register.filter
def value(values: Any, field: str) -> str:
    return formatting.value(field, None if getattr(values, field) == "" else getattr(values, field))


@register.filter
def stated(values: Applicant | Device) -> list[tuple[str, str, str]]:
    """The (field, label, value) of everything required, and of whatever else is stated."""
    fields = APPLICANT_FIELDS if isinstance(values, Applicant) else DEVICE_FIELDS
    rows = ((field, LABELS[field], value(values, field)) for field in fields)
    return [row for row in rows if row[2] or row[0] not in OPTIONAL_FIELDS]


@register.filter
def bands(channels: Iterable[int]) -> str:
    return ", ".join("{}–{}".format(*limits.band_mhz(channel)) for channel in channels) + " MHz"


@register.simple_tag(takes_context=True)
def sourced(context: template.Context, values: Applicant | Device, field: str, number: int = 0) -> str:
    """A value, linked to the place in the original that it was read from."""
    text = value(values, field)
    if not text:
        return "" if field in OPTIONAL_FIELDS else format_html('<span class="missing">{}</span>', "Missing")
    if isinstance(values, Device) and field == "eirp_dbm" and values.eirp_dbm is not None:
        text = formatting.power(values.eirp_dbm)
    anchor = (context.get("sources") or {}).get((str(number), field))
    return (
        format_html('<a class="sourced" href="#{}">{}</a>', anchor, text)
        if anchor
        else format_html("{}", text)
    )


@register.simple_tag(takes_context=True)
def status_tag(context: template.Context, application: Application) -> str:
    standing = application.standing
    label = application.public_label if getattr(context["user"], "is_operator", False) else standing.label
    return format_html('<span class="tag {}">{}</span>', TONES.get(standing, "grey"), label)


@register.simple_tag
def days_left(last_day: date, calendar: Calendar) -> str:
    today = timezone.localdate()
    days = calendar.between(today, last_day)
    if last_day < today:
        text = f"{-days} business day{pluralize(-days)} over" if days else "Overdue"
    else:
        text = f"{days} business day{pluralize(days)} left" if days else "Last day"
    return format_html('<span class="urgent">{}</span>', text) if days <= URGENT_DAYS else text
