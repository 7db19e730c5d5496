"""The steps of an import. A worker does the slow ones, and `Import.status` says which is next."""

import logging
from functools import partial
from typing import Any

from django.core.cache import cache
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from portal.accounts.models import User
from portal.celery import run_soon
from portal.errors import Refused
from portal.mail import outbox
from portal.text import one_line
from registry.registers import changes, planning, sources
from registry.registers.models import Import
from registry.registers.register import REGISTERS, Register

logger = logging.getLogger(__name__)

Status = Import.Status


@transaction.atomic
def begin(register: Register, origin: str, *, by: User | None, name: str = "", **fields: Any) -> Import:
    register.require_owner(by)
    run_soon("registry.tasks.run_imports")
    return Import.objects.create(
        register=register.name, origin=origin, author=by, name=one_line(name)[:200], **fields
    )


@transaction.atomic
def decide(run: Import, status: str, *, by: User, seen: str = "", **fields: Any) -> None:
    """Move a waiting import on: check it again with other choices, apply it, or discard it.

    `seen` identifies the preview that the person read. Applying is refused if it has been remade since.
    """
    REGISTERS[run.register].require_owner(by)
    waiting = Import.objects.filter(pk=run.pk, status__in=Import.WAITING)
    if status == Status.APPLYING:
        waiting = waiting.filter(report__is_sound=True, report__mark=seen or run.report.get("mark"))
    if not waiting.update(status=status, author=by, **fields):
        raise Refused("This import has moved on. Look at it again.")
    run_soon("registry.tasks.run_imports")


def progress_of(run: Import) -> tuple[str, int, int] | None:
    return cache.get(f"import:{run.pk}")


def _note_progress(run: Import, doing: str, done: int, total: int) -> None:
    cache.set(f"import:{run.pk}", (doing, done, total), 600)  # not in the row: its transaction is still open


def run_waiting() -> None:
    while _run_next():
        pass


@transaction.atomic
def _run_next() -> bool:
    run = (
        Import.objects.select_for_update(skip_locked=True)
        .filter(status__in=Import.WORKING)
        .order_by("pk")
        .first()
    )
    if run is None:
        return False
    try:
        with transaction.atomic():
            _step(run)
    except (InterfaceError, OperationalError):
        raise
    except Exception as error:
        if not isinstance(error, OSError):
            logger.exception("Import %s failed", run.pk)
        run.status = Status.FAILED
        run.reasons = [one_line(str(error))[:500] or type(error).__name__]
    run.save()
    cache.delete(f"import:{run.pk}")
    if run.origin == Import.Origin.SYNC and run.status in (Status.HELD, Status.FAILED):
        _alert(run)
    return True


def _step(run: Import) -> None:
    register = REGISTERS[run.register]
    if run.status != Status.FETCHING:
        work_through(run, partial(_note_progress, run))
        return
    run.name, run.content, is_whole = sources.fetch(register.source or {})
    superseded = Import.objects.filter(register=run.register, origin=run.origin, status=Status.HELD)
    superseded.update(status=Status.DISCARDED)
    run.status = Status.CHECKING if is_whole else Status.HELD
    run.reasons = [] if is_whole else ["The download was cut off."]


def work_through(run: Import, progress: changes.Progress, *, unattended: bool = False) -> planning.Plan:
    """Check the file, update the run's report and status, and return the plan. Call it in a transaction.

    A file with no errors or questions is applied if a person approved this preview, if `unattended` is set,
    or if it is a sync that needs no person.
    """
    register = REGISTERS[run.register]
    is_sync = run.origin == Import.Origin.SYNC
    changes.lock(register)
    plan = planning.plan(
        register,
        bytes(run.content),
        run.choices,
        keep_missing=run.keep_missing,
        keep_by_hand=is_sync,
        progress=progress,
    )
    if plan.is_list_of_changes:
        run.keep_missing = True
    approved = run.status == Status.APPLYING and run.report.get("based_on") == plan.based_on
    if plan.is_sound:
        run.reasons = plan.alarms()
    elif is_sync:
        run.reasons = ["The file has errors, or raises questions."]
    else:
        run.reasons = []
    if run.status == Status.APPLYING and not approved:
        run.reasons.insert(0, "The register changed after this preview was made, so it has been made again.")
    by_itself = is_sync and not run.choices and not run.reasons
    run.report = plan.report() | {"is_sound": plan.is_sound, "mark": f"at {timezone.now():%c %f}"}
    run.report["holders"] = changes.holders(register, plan.difference)

    if not plan.is_sound:
        run.status = Status.HELD if is_sync else Status.FAULTY
    elif approved or by_itself or unattended or not plan.difference:
        cause = f"{run.get_origin_display()}: {run.name}"
        run.version = changes.apply(
            register,
            plan.difference,
            author=run.author,
            cause=cause,
            unlisted=plan.is_list_of_changes,  # NBC's own list lacks the neighbours, and must not remove them
            progress=progress,
        )
        run.status = Status.APPLIED if run.version else Status.UNCHANGED
        plan.remember()
    else:
        run.status = Status.HELD if is_sync else Status.READY
    return plan


def _alert(run: Import) -> None:
    """Email the register's owners that a sync is held or has failed, at most once a day for each status."""
    register = REGISTERS[run.register]
    body = outbox.render("registry/alert.txt", run=run, register=register, age=register.age())
    subject = f"{register.title}: the sync {'is held' if run.status == Status.HELD else 'failed'}"
    for person in User.objects.filter(role__in=register.owners, is_active=True):
        key = f"sync:{run.register}:{run.status}:{run.created_at:%F}:{person.pk}"
        if not outbox.has_sent(key):
            outbox.queue([person.email], subject, body, key=key)
