"""Whether this portal's own database may answer radios, and who will take it over.

Like any other database, it must be certified first (reading 23).
"""

from datetime import date
from typing import Any

from django.conf import settings
from django.utils import timezone

from registry.administrators.models import Administrator, Mirror
from registry.devices._service_status import Service, Successor


def standing_of(administrator: Administrator) -> dict[str, Any]:
    """An administrator's address, certification and successor, as the feed's header gives them."""
    heir = administrator.successor
    return {
        "id": administrator.pk,
        "name": administrator.name,
        "url": administrator.approved_url,
        "certified_until": str(administrator.term_until) if administrator.is_certified else None,
        "successor": heir
        and {"name": heir.name, "url": heir.approved_url, "day": str(administrator.handover_on)},
    }


def own_standing() -> dict[str, Any]:
    if settings.FEED_URL:
        return Mirror.current().header.get("you", {})
    built_in = Administrator.objects.filter(is_built_in=True).first()
    return standing_of(built_in) if built_in else {}


def current() -> Service:
    standing = own_standing()
    heir = standing.get("successor")
    return Service(
        (standing.get("certified_until") or "") >= str(timezone.localdate()),
        Successor(heir["name"], heir["url"], date.fromisoformat(heir["day"])) if heir else None,
    )
