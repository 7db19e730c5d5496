"""Real threads on real connections."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest
from django.db import connection, transaction
from rest_framework.test import APIClient

from applications import sweep
from applications.models import Application
from applications.review import decisions
from applications.workflow import Status
from portal.errors import Refused
from portal.mail import inbox, outbox
from tests import given
from tests.live import eventually

pytestmark = pytest.mark.usefixtures("transactional_db")


def at_once(*jobs):
    start = Barrier(len(jobs))

    def run(job):
        try:
            start.wait()
            return job()
        except Refused:
            return "refused"
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def test_two_reviewers_give_one_outcome(operator, reviewer, manager):
    for _ in range(5):
        case = given.web_case(operator)
        mine, theirs = (Application.objects.get(pk=case.pk) for _ in range(2))
        results = at_once(
            lambda mine=mine: decisions.find_valid(mine, reviewer=reviewer),
            lambda theirs=theirs: decisions.reject(theirs, reviewer=manager, reasons="No."),
        )
        assert results.count("refused") == 1
        assert given.kinds_sent(case) == ["received", given.status(case)]


def test_a_decision_in_the_last_second_beats_the_sweep_that_waits_for_it(case, reviewer, clock):
    clock.to("2027-02-15 23:59:00")
    decided = Event()

    def someone_waits():
        with connection.cursor() as cursor:
            cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()[0]

    def decide():
        with transaction.atomic():
            decisions.find_valid(case, reviewer=reviewer)
            clock.to("2027-02-16 00:00:01")
            decided.set()
            eventually(someone_waits)

    at_once(decide, lambda: decided.wait(60) and sweep.run())
    assert (given.status(case), given.kinds_sent(case)) == (Status.VALID, ["received", "valid"])


def test_two_sweeps_and_a_late_reviewer_give_one_lapse(case, reviewer, clock):
    clock.to("2027-02-16 08:00")
    results = at_once(sweep.run, sweep.run, lambda: decisions.find_valid(case, reviewer=reviewer))
    assert results[2] == "refused"
    assert given.kinds_sent(case) == ["received", "deemed_rejected"]


def test_one_message_by_three_ways_at_once_is_one_case_acknowledged_once(clock, mailoutbox):
    raw = given.message().as_bytes()
    at_once(*[lambda: given.stored(raw)] * 3)
    at_once(*[inbox.read_waiting] * 3)
    at_once(*[outbox.send_waiting] * 3)
    assert (Application.objects.count(), len(mailoutbox)) == (1, 1)


def test_a_submission_and_its_retry_at_once_make_one_case(operator):
    def post():
        client = APIClient(headers={"Idempotency-Key": "k"})
        client.force_authenticate(operator)
        body = {"applicant": {"name": "Invented Ltd"}, "devices": [{"brand": "Acme"}]}
        return client.post("/api/v1/applications/", body, format="json").status_code

    assert sorted(at_once(post, post, post)) == [200, 200, 201]
    assert Application.objects.count() == 1
