"""Prometheus metrics for the whole service. They come from the database, so all machines agree."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Count
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from applications.models import Application
from applications.oversight import health_checks
from applications.workflow import LIVE, Status
from portal.mail.models import Incoming, Outgoing
from portal.models import Heartbeat


def _gauge(name: str, about: str, labels: Sequence[str], values: Mapping[Any, float]) -> GaugeMetricFamily:
    gauge = GaugeMetricFamily(f"tvws_{name}", about, labels=labels)
    for key, value in values.items():
        gauge.add_metric([*map(str, key if isinstance(key, tuple) else [key])], value)
    return gauge


def _by_status(model: Any, statuses: Sequence[str]) -> dict[str, int]:
    found = model.objects.filter(status__in=statuses).values_list("status").annotate(Count("pk"))
    return dict.fromkeys(statuses, 0) | dict(found)


class Service(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = timezone.now()
        due = Application.objects.filter(status=Status.RECEIVED, due_on=timezone.localdate())
        ages = {each.name: (now - each.at).total_seconds() for each in Heartbeat.objects.all() if each.at}
        found = Counter((each.topic, each.level) for each in health_checks.current())
        yield _gauge("cases", "Cases that are open or granted.", ["status"], _by_status(Application, LIVE))
        yield _gauge("cases_lapsing_today", "Requests that NBC must respond to today.", [], {(): due.count()})
        yield _gauge("inbox", "Mail that waits.", ["status"], _by_status(Incoming, ["unread", "held"]))
        yield _gauge(
            "outbox", "Mail that has not gone.", ["status"], _by_status(Outgoing, ["queued", "failed"])
        )
        yield _gauge("heartbeat_age_seconds", "Since each part last worked.", ["part"], ages)
        yield _gauge("concerns", "What the status page warns of.", ["topic", "level"], found)
