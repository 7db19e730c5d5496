"""The registry's Celery tasks: imports, the national map, timed checks, examinations and the feed."""

from portal.celery import app
from portal.models import Heartbeat
from registry.administrators import compliance, designation, mirror
from registry.administrators.examination import scheduling
from registry.availability import national_map
from registry.devices import maintenance
from registry.registers import imports, sync


@app.task
def run_imports() -> None:
    sync.start_due()
    imports.run_waiting()


@app.task
def build_map(others: int = 1) -> None:
    """Build part of the national map, and queue the next part.

    The first call queues `others` more tasks, so that several workers share the job.
    """
    if national_map.build_some():
        for _ in range(1 + others):
            build_map.delay(others=0)


@app.task
def check_devices() -> None:
    while maintenance.check_next_change():
        pass


@app.task
def sweep() -> None:
    maintenance.run()
    designation.record_expiries()
    compliance.chase()
    scheduling.order_those_due()
    Heartbeat.beat("upkeep")


@app.task
def examine() -> None:
    while scheduling.sit_next():
        pass


@app.task
def follow_feed() -> None:
    mirror.follow()
