"""1,000 messages arrive and reviewers decide, while each part of a real deployment is broken in turn."""

import os
import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import django
import time_machine
from redis import Redis

from portal.local.postgres import Postgres
from tests.deployment import Deployment
from tests.drills.people import Reviewer, deliver
from tests.live import eventually

MESSAGES, EACH_GROUP = 1000, 10
MIDNIGHT = datetime(2027, 2, 5, tzinfo=ZoneInfo("Africa/Lagos")).timestamp()  # the end of a Thursday
START_UP_S, MIDNIGHT_S, LAST_MESSAGE_S = 40, 170, 250  # the last two count from the first message
WEB, WORKERS = ("web 1", "web 2"), ("worker@quick 1", "worker@quick 2", "worker@slow 1")


def faults(site):
    """Seconds from the first message, what happens, and how."""

    def kill(*names):
        return lambda: [site.kill(name) for name in names]

    def start(*names):
        return lambda: [site.start(name) for name in names]

    def kill_in_mid_send():
        site.relay.before_answering.append(kill(*WORKERS))
        eventually(lambda: not site.processes.keys() & WORKERS)

    postgres = Postgres(site.servers)
    return [
        (15, "SIGKILL every worker, just as the mail server takes a notice", kill_in_mid_send),
        (18, "start them", start(*WORKERS)),
        (35, "SIGKILL both web servers", kill(*WEB)),
        (38, "start them", start(*WEB)),
        (50, "SIGKILL the receiver", kill("mail")),
        (52, "start it", start("mail")),
        (65, "wipe Redis", Redis.from_url(site.urls["REDIS_URL"]).flushall),
        (80, "stop PostgreSQL", postgres.stop),
        (88, "start it", postgres.start),
        (105, "take the outgoing mail server away", site.relay.stop),
        (135, "bring it back", site.relay.start),
        (155, "SIGKILL every worker again", kill(*WORKERS)),
        (156, "start them", start(*WORKERS)),
        (MIDNIGHT_S - 10, "SIGKILL the receiver, 10 s before a deadline", kill("mail")),
        (MIDNIGHT_S + 70, "start it, after both schedulers have swept", start("mail")),
    ]


def set_the_scene(site):
    """The cases whose time runs out, by group, and a signed-in reviewer for each verdict."""
    from allauth.mfa.models import Authenticator
    from django.test import Client

    from portal.accounts.models import Role
    from registry.catalogue import STATIONS
    from tests import given
    from tests.registry.given import STATIONS_CSV, loaded

    reviewers = []
    with time_machine.travel(MIDNIGHT - 3600):
        loaded(STATIONS, STATIONS_CSV)
        for verdict in ("grant", "reject", "ask"):
            user = given.person(Role.REVIEWER, f"{verdict}@example.org")
            Authenticator.objects.create(user=user, type=Authenticator.Type.TOTP, data={})
            (client := Client()).force_login(user)
            reviewers.append(Reviewer(site, {"sessionid": client.cookies["sessionid"].value}, verdict))

    def group(name, days_before, *, asked=True):
        with time_machine.travel(MIDNIGHT - (days_before + 0.5) * 86400):
            cases = [given.mail_case(sender=f"{name}{n}@example.org") for n in range(EACH_GROUP)]
            for case in cases * asked:
                given.asked(case, user)
        return cases

    return reviewers, {
        "lapsing": group("lapsing", 14, asked=False),
        "overdue": group("overdue", 6),  # their time ran out the night before, with nothing wrong
        "answering": group("answering", 3),
        "silent": group("silent", 3),
    }


def work(site, reviewer, lapsing, until):
    """All three take the newest acknowledged case, so they collide. At midnight they race the sweep."""
    seen = set()
    while time.time() < until:
        if lapsing and time.time() > MIDNIGHT - 3:
            reference, *lapsing = lapsing
        else:
            mails = (mail for mail in site.mails() if mail["To"].startswith("applicant"))
            received = next((mail for mail in mails if "Request received" in mail["Subject"]), None)
            reference = received and re.search(r"TVWS-[\d-]+", received["Subject"])[0]
        if reference and reference not in seen:
            seen.add(reference)
            reviewer.decide(reference)
        time.sleep(3 - time.time() % 3)


def run(site):
    os.environ.update(site.environment)
    django.setup()
    from django.db import connection

    from portal.mail.models import Incoming, Outgoing
    from tests import given
    from tests.drills.audit import audit

    site.start_nginx()
    reviewers, groups = set_the_scene(site)
    answers = [given.reply(given.notice(case, "clarification"), "It is 4 W.") for case in groups["answering"]]
    requests = [given.message(sender=f"applicant{n}@example.org") for n in range(MESSAGES)]
    connection.close()

    first = MIDNIGHT - MIDNIGHT_S
    shift = first - START_UP_S - time.time()
    site.environment |= {
        "DRILL_CLOCK_SHIFT": str(shift),
        "PYTHONPATH": str(Path(__file__).with_name("clock")),
    }
    time_machine.travel(time.time() + shift).start()
    for name in ("mail", *WEB, *WORKERS, "scheduler 1", "scheduler 2"):
        site.start(name)
    for name in WEB:
        site.wait_for_web(name)

    lapsing = [case.reference for case in groups["lapsing"]]
    with ThreadPoolExecutor(4) as servers, ThreadPoolExecutor(EACH_GROUP + 3) as others:
        due = [first + LAST_MESSAGE_S * n / MESSAGES for n in range(MESSAGES)]
        sent = [servers.submit(deliver, site, *each) for each in zip(requests, due, strict=True)]
        sent += [others.submit(deliver, site, mail, MIDNIGHT - 5) for mail in answers]
        working = [others.submit(work, site, each, lapsing, first + LAST_MESSAGE_S) for each in reviewers]
        for second, what, act in faults(site):
            time.sleep(max(0, first + second - time.time()))
            print(f"{time.time() - first:4.0f} s {len(site.relay.mails):6} mails out  {what}", flush=True)
            act()
        retried = sum(each.result() > 1 for each in sent)
        for each in working:
            each.result()

    unread, queued = Incoming.objects.filter(status="unread"), Outgoing.objects.filter(status="queued")
    eventually(lambda: not (unread.exists() or queued.exists()), seconds=600)
    print(f"{time.time() - first:4.0f} s  all is read and sent; {retried} messages needed another try\n")
    confirmed = [decision for each in reviewers for decision in each.confirmed]
    return audit(requests + answers, confirmed, groups, site.relay.mails)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Deployment(Path(folder)) as deployment:
        sys.exit(not run(deployment))
