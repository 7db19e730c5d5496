"""Queueing examinations, running them on a worker, and repeating them weekly."""

import json
import secrets
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from portal.celery import run_soon
from portal.errors import Refused
from registry.administrators import notices
from registry.administrators.examination import checks, replies
from registry.administrators.models import Administrator, Examination
from registry.devices import credentials
from registry.paws import caching, rpc
from registry.paws.errors import PawsError

EVERY = timedelta(days=7)
HOLDS_FOR = timedelta(days=30)
ABANDONED_AFTER = timedelta(seconds=2 * checks.LONGEST_S)


def is_recent(examination: Examination) -> bool:
    return timezone.now() - examination.asked_at < HOLDS_FOR


def new_seed() -> int:
    return secrets.randbelow(10**9)


def order(it: Administrator) -> Examination:
    """Queue an examination, or return the unfinished one. The caller must hold the administrator's lock."""
    run_soon("registry.tasks.examine")
    waiting = it.examinations.filter(finished_at=None).first()
    return waiting or it.examinations.create(url=it.approved_url, seed=new_seed())


@transaction.atomic
def order_those_due() -> None:
    for it in Administrator.objects.certified().select_for_update(skip_locked=True):
        if not it.examinations.filter(asked_at__gt=timezone.now() - EVERY).exists():
            order(it)


def in_process() -> replies.Transport:
    """A transport that calls the built-in database without the network, as its address may be private."""
    caller = caching.Caller(credentials.examiners().pk, "", is_examiner=True)

    def send(body: bytes) -> bytes:
        try:
            reply = rpc.answer(rpc.parse(body), caching.current(), caller)
        except PawsError as error:
            reply = rpc.failure(error)
        return json.dumps(reply).encode()

    return send


def transport_to(it: Administrator, url: str) -> replies.Transport:
    if url != it.approved_url:
        raise Refused("NBC has approved another address since.")
    return in_process() if it.is_built_in else replies.over_http(url, it.credential)


def sit_next() -> bool:
    """Run the oldest waiting examination, and return whether there was one.

    One that a dead worker left unfinished is run again.
    """
    with transaction.atomic():
        free = Q(started_at=None) | Q(started_at__lt=timezone.now() - ABANDONED_AFTER)
        examination = (
            Examination.objects.filter(free, finished_at=None).select_for_update(skip_locked=True).last()
        )
        if not examination:
            return False
        examination.started_at = timezone.now()
        examination.save()

    def progress(done: int, total: int) -> None:
        if done % 10 == 0:
            Examination.objects.filter(pk=examination.pk).update(report={"done": done, "total": total})

    try:
        send = transport_to(examination.administrator, examination.url)
        report = checks.Paper(send, examination.seed).sit(progress)
    except Refused as refusal:
        report = {"passed": None, "obstacle": str(refusal)}
    record(examination, report)
    return True


@transaction.atomic
def record(examination: Examination, report: dict[str, Any]) -> None:
    examination.report = report
    examination.passed = report["passed"]
    examination.finished_at = timezone.now()
    examination.save()
    it = examination.administrator
    verdict = {True: "passed", False: "failed", None: "not held"}[examination.passed]
    failed = [each for each in report.get("checks", ()) if each["outcome"] == "failed"]
    text = report.get("obstacle") or "\n".join(f"{each['title']}: no. {each['detail']}" for each in failed)
    notices.file(it, f"{examination}: {verdict}", text, by=None)
    if not (examination.passed and it.is_certified):
        notices.tell([*notices.people_of(it), *notices.managers()], it, f"{examination}: {verdict}", text)
