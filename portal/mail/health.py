"""Whether mail can reach us, and when each part last worked."""

from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.db.models import Max, QuerySet

from portal.heartbeat import WEB
from portal.mail.models import Incoming, Outgoing
from portal.models import Heartbeat, Outage

JOBS = {
    "reader": "Reading stored mail",
    "sender": "Sending the outbox",
    "sweep": "Deadlines and reminders",
    "upkeep": "Registers, devices and databases",
}


@dataclass(frozen=True)
class Part:
    name: str
    heartbeat: Heartbeat | None
    last_message_at: datetime | None = None
    is_a_way_in: bool = False

    @property
    def is_working(self) -> bool:
        return self.heartbeat is not None and self.heartbeat.is_working


def _ways_in() -> list[str]:
    return [*settings.MAIL_WAYS_IN, WEB]


def has_all_answers_until(moment: datetime) -> bool:
    """Whether all mail sent up to `moment` has reached us.

    That needs the site and every source of mail to be working, each with a heartbeat after `moment`.
    """
    beats = Heartbeat.objects.in_bulk(_ways_in())
    if Incoming.Way.IMAP in settings.MAIL_WAYS_IN and Incoming.Way.IMAP not in beats:
        return False
    return all(each.is_working and each.at and each.at > moment for each in beats.values())


def intake_outages() -> QuerySet[Outage]:
    """Outages that may have made an answer late. IMAP has none: the mailbox keeps the times of arrival."""
    return Outage.objects.filter(name__in=set(_ways_in()) - {Incoming.Way.IMAP})


def parts() -> list[Part]:
    beats = Heartbeat.objects.in_bulk()
    last_in = dict(Incoming.objects.values_list("way").annotate(Max("received_at")))
    ways = [
        Part(way.label, beats.get(way), last_in.get(way), is_a_way_in=True)
        for way in Incoming.Way
        if way in settings.MAIL_WAYS_IN
    ]
    last_sent = (
        Outgoing.objects.exclude(sent_at=None).order_by("-pk").values_list("sent_at", flat=True).first()
    )
    return ways + [
        Part(name, beats.get(job), last_sent if job == "sender" else None) for job, name in JOBS.items()
    ]
