"""Absolute links to the portal's own pages."""

from typing import Any

from django.conf import settings
from django.urls import reverse


def absolute(route: str, *args: Any) -> str:
    """The full URL of a route, built on `SITE_URL`. Mail and letters have no request to give the host."""
    return settings.SITE_URL + reverse(route, args=args)
