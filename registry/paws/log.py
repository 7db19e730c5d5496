"""The log of every call, in plain SQL so that one round trip also updates the device's row."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import connection

from registry.devices.models import Radio
from registry.devices.permits import Permit

INSERT = """
    INSERT INTO registry_exchange
        (at, organisation_id, radio_id, serial, method, code, message, detail, versions)
    VALUES (%(at)s, %(organisation)s, %(radio)s, %(serial)s, %(method)s, %(code)s, %(message)s, %(detail)s,
            %(versions)s)"""
ANSWERED = """
    WITH _ AS (
        UPDATE registry_radio
        SET heard_at = %(at)s, answered_at = %(at)s, warned_at = NULL,
            answer = %(permit)s, refusal = %(why_none)s
        WHERE id = %(radio)s
    )"""
REFUSED = "WITH _ AS (UPDATE registry_radio SET refusal = %(message)s WHERE id = %(radio)s)"


@dataclass
class Entry:
    """The log entry for one call, filled in as the call is handled."""

    at: datetime
    method: str
    serial: str = ""
    radio: Radio | None = None
    permit: Permit | None = None  # the radio's own, if it was answered
    is_for_client: bool = False  # then `radio` is its master
    message: str = ""
    detail: dict[str, Any] | None = None

    def write(self, organisation_id: int, versions_json: str, code: int) -> None:
        detail = (self.detail or {}) | ({"client": True} if self.is_for_client else {})
        values: dict[str, Any] = vars(self) | {
            "organisation": organisation_id,
            "radio": self.radio and self.radio.pk,
            "code": code,
            "detail": json.dumps(detail) if detail else None,
            "versions": versions_json,
        }
        before = REFUSED if code and not self.is_for_client else ""
        if self.permit and not code:
            before = ANSWERED
            values |= {"permit": json.dumps(self.permit.as_dict()), "why_none": self.permit.why_none}
        with connection.cursor() as cursor:
            cursor.execute(before + INSERT, values)
