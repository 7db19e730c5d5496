"""The morning mail that tells NBC's staff what is about to lapse."""

from datetime import time

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.formats import date_format

from applications.casework import holidays
from applications.models import Application
from applications.workflow import Status
from portal.accounts.models import User
from portal.mail import outbox
from portal.mail.models import Incoming, Outgoing
from registry.models import InterferenceReport

SENT_FROM = time(7)
HORIZON_DAYS = 3  # business days
MAX_LINES = 100


def send_daily() -> int:
    """Queue the digest for each reviewer and manager, once a business day, and return how many were queued.

    Nothing is sent if there is nothing to report.
    """
    now = timezone.localtime()
    calendar = holidays.calendar()
    today = now.date()
    if now.time() < SENT_FROM or not calendar.is_business_day(today):
        return 0
    keys = {f"digest:{today}:{person.pk}": person for person in User.objects.at_nbc()}
    for sent in Outgoing.objects.filter(key__in=keys).exclude(key="").values_list("key", flat=True):
        del keys[sent]
    if not keys:
        return 0

    horizon = calendar.add(today, HORIZON_DAYS)
    lapsing = Application.objects.filter(status=Status.RECEIVED, due_on__range=(today, horizon))
    counts = {
        "lapsing": lapsing.count(),
        "late": Application.objects.filter(
            status__in=[Status.ANSWERED, Status.VALID], due_on__lt=today
        ).count(),
        "alerts": Application.objects.exclude(alerts=[]).count(),
        "held": Incoming.objects.filter(status=Incoming.Status.HELD).count(),
        "reports": InterferenceReport.objects.filter(is_open=True).count(),
    }
    if not any(counts.values()):
        return 0
    first = lapsing.select_related("assignee").order_by("due_on", "pk")[:MAX_LINES]
    body = outbox.render("applications/staff/digest.txt", counts=counts, first=first, horizon=horizon)
    subject = f"TVWS queue, {date_format(today)}: {counts['lapsing']} about to lapse"
    try:
        with transaction.atomic():
            for key, person in keys.items():
                outbox.queue([person.email], subject, body, key=key)
    except IntegrityError:  # another sweep has just sent it
        return 0
    return len(keys)
