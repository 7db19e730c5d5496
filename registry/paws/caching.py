"""A cache of what PAWS answers need besides the device itself. It lasts until the data or the day changes."""

import json
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from django.db import connection
from django.utils import timezone

from portal.accounts.models import ApiToken, Role, digest
from registry.availability import planner as planners
from registry.devices import _service_status, credentials
from registry.devices.models import Credential
from registry.equipment import matching
from registry.registers.models import Stamp

KEPT = 4096


@dataclass(frozen=True)
class Caller:
    organisation_id: int
    credential: str  # its digest
    is_examiner: bool = False


class State:
    def __init__(self, today: date) -> None:
        self.today = today
        self.service = _service_status.current()
        self.approved = lru_cache(KEPT)(matching.approved)
        self.why_unlicensed = lru_cache(KEPT)(credentials.why_unlicensed)
        self._holder = lru_cache(KEPT)(_holder)

    @cached_property
    def planner(self) -> planners.Planner:
        return planners.current()

    @cached_property
    def versions_json(self) -> str:
        numbers = dict(Stamp.objects.exclude(number=0).values_list("subject", "number"))
        return json.dumps(numbers | self.planner.basis.numbers)

    def caller(self, secrets: list[str]) -> Caller | None:
        """Whose credential or operator's API token is among `secrets`, or None.

        All are tried, since a radio may send a placeholder in one place and its credential in another.
        """
        digests = [digest(each) for each in secrets]
        if found := next(filter(None, map(self._holder, digests)), None):
            return found
        personal = ApiToken.objects.filter(digest__in=digests, user__is_active=True, user__role=Role.OPERATOR)
        return next((Caller(*each) for each in personal.values_list("user__organisation", "digest")), None)


def _holder(hashed: str) -> Caller | None:
    found = Credential.objects.filter(digest=hashed, revoked_at=None).first()
    return Caller(found.organisation_id, hashed, found.organisation.is_examiners) if found else None


@lru_cache(maxsize=2)
def _state(stamps: str, today: date) -> State:
    return State(today)


def current() -> State:
    """The cached state for the present data. Change stamps are read on every call, so it is never stale."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT string_agg(token::text, '' ORDER BY subject) FROM registry_stamp")
        return _state(cursor.fetchone()[0], timezone.localdate())
