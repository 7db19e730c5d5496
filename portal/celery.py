"""The Celery app, its start-up hooks, and `run_soon` to wake a worker."""

import logging
import os
from contextlib import suppress

from celery import Celery, Task
from celery.signals import beat_init, setup_logging, task_prerun, worker_init
from django.core.cache import cache
from django.db import transaction
from kombu.exceptions import OperationalError
from redis import RedisError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

logger = logging.getLogger(__name__)

WOKEN_S = 20

app = Celery("tvws")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@setup_logging.connect
def keep_our_logging(**_: object) -> None:
    """Stop Celery from replacing `settings.LOGGING`, which it does unless this signal has a receiver."""
    logging.captureWarnings(True)


@worker_init.connect
@beat_init.connect
def require_fitness(**_: object) -> None:
    from portal.operations import preflight

    preflight.require()


@beat_init.connect
def catch_up(**_: object) -> None:
    """Run every scheduled job once at start-up, instead of waiting for its interval to pass."""
    for task in app.conf.beat_schedule:
        app.send_task(task)


@task_prerun.connect
def allow_waking(task: Task, **_: object) -> None:
    with suppress(RedisError):
        cache.delete(f"woken:{task.name}")


def run_soon(task: str) -> None:
    """Queue a task once the current transaction commits.

    The work itself is stored in the database, so if Redis is down the next scheduled run does it.
    """

    def wake() -> None:
        try:
            if cache.add(f"woken:{task}", True, timeout=WOKEN_S):  # one call serves every row that waits
                app.send_task(task)
        except (OperationalError, RedisError) as error:
            logger.warning("Could not wake a worker for %s: %s", task, error)

    transaction.on_commit(wake)
