"""All timed work. It may run twice, or a week late: outcomes carry the date on which they fell due."""

import logging
from collections import Counter
from collections.abc import Callable

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from applications import digest
from applications.business_days import end_of
from applications.casework import cases, deadlines, holidays, notices
from applications.grants import granting, letters
from applications.intake import suggestions
from applications.models import Application
from applications.workflow import OPEN, WHEN_TIME_IS_UP, Status
from portal.mail import health
from portal.models import Heartbeat

logger = logging.getLogger(__name__)

NOTICES = {"lapse": "deemed_rejected", "abandon": "abandoned", "expire": "ended"}


def run() -> Counter[str]:
    """Close overdue cases, and send reminders and the digest. Return how often each thing was done."""
    today = timezone.localdate()
    holidays.seed_ahead(today)
    done = _for_each(Application.objects.filter(status__in=WHEN_TIME_IS_UP, due_on__lt=today), _close)
    done += _for_each(Application.objects.filter(remind_on__lte=today), _remind)
    done += Counter(digest=digest.send_daily())
    if not done["failed"]:
        Heartbeat.beat("sweep")
    return done


def _for_each(applications: QuerySet[Application], step: Callable[[Application], str | None]) -> Counter[str]:
    done: Counter[str] = Counter()
    for application in applications.order_by("due_on", "pk").only("pk"):
        try:
            with transaction.atomic():
                locked = Application.objects.select_for_update(no_key=True).get(pk=application.pk)
                if outcome := step(locked):
                    done[outcome] += 1
        except (InterfaceError, OperationalError):
            raise
        except Exception:  # one broken case must not hold up the others
            logger.exception("The sweep failed on case %s", application.pk)
            done["failed"] += 1
    return done


def _close(application: Application) -> str | None:
    action = WHEN_TIME_IS_UP.get(Status(application.status))
    # Check this before allowing for outages. An outage is saved with the heartbeat that ends the wait, so
    # in the other order a case could be abandoned just before its deadline is extended.
    must_wait = action == "abandon" and why_not_abandon(application)
    deadlines.allow_for_outages(application)
    if must_wait or not (action and application.due_on and application.is_overdue()):
        return None
    event = cases.advance(application, action, actor=None, at=end_of(application.due_on))
    notices.send(event, NOTICES[action])
    return action


def why_not_abandon(application: Application) -> str:
    """Why an overdue case must not be abandoned yet, or "" if it may be.

    The answer may be in mail that still waits, or an outage may have kept it from arriving.
    """
    if application.due_on and not health.has_all_answers_until(end_of(application.due_on)):
        return "the portal has not yet confirmed that it could receive an answer"
    if suggestions.may_hold_answer_to(application):
        return "mail that came in time is unread or waiting for staff, and may be the answer"
    return ""


def _remind(application: Application) -> str | None:
    today = timezone.localdate()
    if application.remind_on is None or application.remind_on > today:
        return None
    application.remind_on = None
    application.save()
    if application.is_overdue():
        return None
    if application.status == Status.AWAITING_ANSWER:
        event = cases.record(application, "remind", "Reminded to answer", clause="11(B)(ii)")
        notices.send(event, "answer_reminder")
    else:
        granting.set_validity(application)
        event = cases.record(application, "remind", "Reminded that channels expire", clause="11(C)(ii)")
        schedule = [line for line in letters.schedule(application.grant) if line.is_valid_today]
        ends_on = min(line.ends_on for line in schedule if line.ends_on)
        pending = application.successors.filter(status__in=OPEN).first()
        notices.send(event, "expiry_reminder", schedule=schedule, ends_on=ends_on, pending=pending)
    return "remind"
