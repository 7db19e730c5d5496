"""Template tags and filters that all pages share."""

import re
from typing import Any

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from portal import links

register = template.Library()

register.simple_tag(links.absolute, name="absolute_url")


@register.filter
def startswith(text: str, prefix: str) -> bool:
    return str(text).startswith(prefix)


@register.simple_tag
def map_tiles() -> dict[str, Any]:
    return {"url": settings.MAP_TILE_URL, "credit": settings.MAP_TILE_CREDIT}


@register.filter
def link_own_pages(text: str) -> SafeString:
    """Make links of the portal's own addresses, and of nothing that an outsider wrote."""
    own = re.escape(escape(settings.SITE_URL)) + r"/[\w/:%-]*"
    return mark_safe(re.sub(own, r'<a href="\g<0>">\g<0></a>', escape(text)))


@register.simple_tag(takes_context=True)
def tab(context: template.Context, route: str, label: str, *args: Any) -> str:
    url = reverse(route, args=args)
    current = mark_safe(' aria-current="page"' if context["request"].path == url else "")
    return format_html('<a href="{}"{}>{}</a>', url, current, label)
