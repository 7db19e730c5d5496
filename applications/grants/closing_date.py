"""Saving the Rules page, and telling holders if the last day for section 11 requests has changed."""

from django.db import transaction

from applications.casework import authorisations, cases, notices
from applications.models import Policy
from portal.accounts.models import User


@transaction.atomic
def save_policy(policy: Policy, *, by: User) -> None:
    was = (Policy.objects.select_for_update().first() or Policy()).closing_date
    policy.save()
    if policy.closing_date == was:
        return
    summary = "Told how to move to a database" if policy.closing_date else "Told that section 11 stays open"
    for application in authorisations.live_grants().order_by("pk"):
        cases.lock(application)
        notices.send(
            cases.record(application, "closing", summary, actor=by, clause="11"), "closing", policy=policy
        )
