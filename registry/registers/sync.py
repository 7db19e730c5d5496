"""When each register is due to be fetched (9(K)(iii), 10(c)(ii)). A missed sync runs at the next chance."""

from datetime import datetime, timedelta
from itertools import takewhile

from django.db import transaction
from django.utils import timezone

from portal.accounts.models import User
from portal.errors import Refused
from registry.registers import changes, imports
from registry.registers.models import Import
from registry.registers.register import REGISTERS, SYNC_EVERY, Register

FIRST_RETRY = timedelta(minutes=5)
LONGEST_RETRY = timedelta(hours=6)
AFTER_A_BAD_FILE = timedelta(days=1)


def next_due(register: Register) -> datetime:
    runs = Import.objects.filter(register=register.name, origin=Import.Origin.SYNC).order_by("-pk")
    recent = list(runs.values_list("status", "created_at")[:10])
    if not recent:
        return timezone.now()
    status, at = recent[0]
    if failures := len(list(takewhile(lambda run: run[0] == Import.Status.FAILED, recent))):
        return at + min(FIRST_RETRY * 2 ** (failures - 1), LONGEST_RETRY)
    return at + (SYNC_EVERY if status in Import.ACCEPTED else AFTER_A_BAD_FILE)


@transaction.atomic
def start(register: Register, *, by: User | None = None) -> Import:
    if not register.source:
        raise Refused("No source is set up for this register.")
    register.require_owner(by)
    changes.lock(register)
    running = Import.objects.filter(
        register=register.name, origin=Import.Origin.SYNC, status__in=Import.WORKING
    )
    return running.first() or imports.begin(
        register, Import.Origin.SYNC, by=by, status=Import.Status.FETCHING
    )


def start_due() -> None:
    for register in REGISTERS.values():
        if register.source and next_due(register) <= timezone.now():
            start(register)
