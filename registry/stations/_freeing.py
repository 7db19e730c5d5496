"""Spot changes that may free channels. The preview lists them first, as a mistake can interfere with TV."""

from datetime import date

from django.utils import timezone

from portal.tables.importing import Values
from registry.stations._conflicts import HEIGHTS, SAME_SITE_KM, km_between

MOVED_KM = 0.1
_SHAPING = (
    "technology",
    "electrical_tilt_deg",
    "mechanical_tilt_deg",
    "tilt_azimuth_deg",
    "protected_dbuv_m",
)


def is_on_air(station: Values) -> bool:
    today = timezone.localdate()
    return (station.get("on_air_from") or today) <= today <= (station.get("on_air_until") or today)


def is_same_transmitter(one: Values, other: Values) -> bool:
    return one["channel"] == other["channel"] and km_between(one, other) <= SAME_SITE_KM


def of_station(old: Values, new: Values) -> str:
    """How a change to a station may free channels, such as "Ended" or "Moved", or "" if it cannot."""
    if _is_shortened(old, new, "on_air_from", "on_air_until"):
        return "Ended"
    if km_between(old, new) > MOVED_KM:
        return "Moved"
    stated = [name for name in HEIGHTS if None not in (old[name], new[name])]
    if new["erp_kw"] < old["erp_kw"] or any(new[name] < old[name] for name in stated):
        return "Weakened"
    is_reshaped = new["pattern_db"] and new["pattern_db"] != old["pattern_db"]
    others = [*_SHAPING, *(name for name in HEIGHTS if name not in stated)]
    if is_reshaped or any(old[name] != new[name] for name in others):
        return "May be weakened"
    return ""


def of_site(old: Values, new: Values) -> str:
    """How a change to a protected site may free channels, such as "Ended", or "" if it cannot."""
    if _is_shortened(old, new, "protected_from", "protected_until"):
        return "Ended"
    if any(old[name] != new[name] for name in ("latitude", "longitude", "area")):
        return "Moved"
    if set(old["channels"]) - set(new["channels"]) or (new["radius_km"] or 0) < (old["radius_km"] or 0):
        return "Weakened"
    return ""


def _is_shortened(old: Values, new: Values, first: str, last: str) -> bool:
    today = timezone.localdate()
    starts_later = max(new[first] or today, today) > max(old[first] or today, today)
    return starts_later or (new[last] or date.max) < (old[last] or date.max)
