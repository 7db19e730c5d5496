"""Template tags and filters that show channels."""

from collections.abc import Collection
from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode

from registry.availability.forms import query_for
from registry.spectrum import limits
from registry.spectrum.answer import Answer
from registry.spectrum.question import Question

register = template.Library()


@register.inclusion_tag("registry/channels/band.html")
def band(answer: Answer, chosen: Collection[int] = (), crowded: Collection[int] = ()) -> dict[str, Any]:
    """The 28 channels as a bar chart."""
    bars = [
        {
            "channel": channel,
            "dbm": "" if dbm is None else f"{dbm // 1:.0f}",
            "height": 0 if dbm is None else round(max(dbm, 1)),
            "kind": "barred" if dbm is None else "reduced" if dbm < answer.full_dbm else "free",
            "is_chosen": channel in chosen,
            "is_crowded": channel in crowded,
        }
        for channel, dbm in zip(limits.CHANNELS, answer.eirp_dbm, strict=True)
    ]
    return {"bars": bars, "answer": answer}


@register.filter
def finder_url(question: Question) -> str:
    return f"{reverse('finder')}?{urlencode(query_for(question))}"


@register.filter
def mhz(channel: int) -> str:
    return "{}–{}".format(*limits.band_mhz(channel))
