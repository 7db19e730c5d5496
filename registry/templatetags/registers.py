"""The template tag that shows a status as a coloured label."""

from django import template
from django.utils.html import format_html

register = template.Library()

TONES = {
    **dict.fromkeys(
        ("approved", "active", "on air", "protected", "applied", "unchanged", "registered"), "green"
    ),
    **dict.fromkeys(("certified", "passed", "up to date"), "green"),
    **dict.fromkeys(("behind", "answer awaited", "not examined", "warning"), "amber"),
    **dict.fromkeys(("suspended", "held", "ready", "unconfirmed"), "amber"),
    **dict.fromkeys(("revoked", "faulty", "failed", "refused", "lapsed", "late", "fault"), "red"),
    **dict.fromkeys(("fetching", "checking", "applying", "designated", "new application"), "blue"),
}


@register.simple_tag
def standing_tag(standing: str, label: str = "") -> str:
    tone = "blue" if standing.startswith("not yet") else TONES.get(standing, "")
    return format_html('<span class="tag {}">{}</span>', tone, label or standing.capitalize())
