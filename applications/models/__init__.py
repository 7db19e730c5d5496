"""The database models of cases, grants, drafts and rules."""

from applications.models.application import Alert, Application, Clarification, Purpose, Source
from applications.models.drafts import Draft
from applications.models.grants import AdvanceNotice, Allocation, Breach, Calculation, Grant
from applications.models.history import Correspondence, Event
from applications.models.rules import Holiday, Policy, SeededYear
from applications.models.versions import Device, Version

__all__ = [
    "AdvanceNotice",
    "Alert",
    "Allocation",
    "Application",
    "Breach",
    "Calculation",
    "Clarification",
    "Correspondence",
    "Device",
    "Draft",
    "Event",
    "Grant",
    "Holiday",
    "Policy",
    "Purpose",
    "SeededYear",
    "Source",
    "Version",
]
