"""Section 11 as one table. `cases.advance` is the only code that applies it."""

from dataclasses import dataclass
from enum import Enum

from django.db import models


class Status(models.TextChoices):
    RECEIVED = "received", "Received"
    AWAITING_ANSWER = "awaiting_answer", "Awaiting answer"
    ANSWERED = "answered", "Answered"
    VALID = "valid", "Valid"
    GRANTED = "granted", "Granted"
    NO_CHANNELS = "no_channels", "No channels"
    REJECTED = "rejected", "Rejected"
    DEEMED_REJECTED = "deemed_rejected", "Deemed rejected"
    ABANDONED = "abandoned", "Abandoned"
    WITHDRAWN = "withdrawn", "Withdrawn"
    MERGED = "merged", "Merged"
    REFERRED = "referred", "Referred"
    EXPIRED = "expired", "Expired"
    SUPERSEDED = "superseded", "Superseded"
    SURRENDERED = "surrendered", "Surrendered"
    REVOKED = "revoked", "Revoked"


S = Status
OPEN = (S.RECEIVED, S.AWAITING_ANSWER, S.ANSWERED, S.VALID)
LIVE = (*OPEN, S.GRANTED)
ENDED_EARLY = (S.SUPERSEDED, S.SURRENDERED, S.REVOKED)

# What the applicant is shown, where the staff's word would puzzle them.
PUBLIC_LABELS = {
    S.RECEIVED: "With NBC",
    S.AWAITING_ANSWER: "Your answer needed",
    S.ANSWERED: "Answer with NBC",
    S.VALID: "Valid, channels to follow",
    S.NO_CHANNELS: "No channels available",
    S.REFERRED: "Ask a database",
}


class Party(Enum):
    APPLICANT = "the applicant"  # on the web, by e-mail, or through a reviewer who enters their letter
    NBC = "NBC"
    MANAGER = "an NBC manager"
    LAW = "the Guidelines"  # nobody decides it: it follows from a date or from another case


@dataclass(frozen=True)
class Transition:
    action: str
    sources: tuple[Status, ...]
    target: Status
    by: Party
    clause: str
    summary: str


T = Transition
APPLICANT = Party.APPLICANT
NBC = Party.NBC
MANAGER = Party.MANAGER
LAW = Party.LAW

# fmt: off
TRANSITIONS = (
    T("find_valid", (S.RECEIVED,), S.VALID, NBC, "11(A)", "Found valid"),
    T("reject", (S.RECEIVED,), S.REJECTED, NBC, "11(A)", "Rejected"),
    T("lapse", (S.RECEIVED,), S.DEEMED_REJECTED, LAW, "11(A)", "Deemed rejected: NBC did not respond"),
    T("refer", (S.RECEIVED,), S.REFERRED, LAW, "11", "Referred to the certified databases"),
    T("merge", (S.RECEIVED,), S.MERGED, NBC, "11(A)", "Merged into another request"),

    T("ask", (S.RECEIVED,), S.AWAITING_ANSWER, NBC, "11(B)(i)", "Clarification requested"),
    T("answer", (S.AWAITING_ANSWER,), S.ANSWERED, APPLICANT, "11(B)(ii)", "Answer received"),
    T("answer", (S.ANSWERED,), S.ANSWERED, APPLICANT, "11(B)(ii)", "Further answer received"),
    T("abandon", (S.AWAITING_ANSWER,), S.ABANDONED, LAW, "11(B)(ii)", "Abandoned: no answer came in time"),
    T("answer", (S.ABANDONED,), S.ANSWERED, APPLICANT, "11(B)(ii)", "Reopened: an answer had come in time"),
    T("find_valid", (S.ANSWERED,), S.VALID, NBC, "11(B)(iii)", "Found valid"),
    T("reject", (S.ANSWERED,), S.REJECTED, NBC, "11(B)(iii)", "Rejected"),

    T("grant", (S.VALID,), S.GRANTED, NBC, "11(C)(i)", "Channels granted"),
    T("find_no_channels", (S.VALID,), S.NO_CHANNELS, NBC, "11(C)(i)", "No channels are available"),
    T("expire", (S.GRANTED,), S.EXPIRED, LAW, "11(C)(ii)", "Grant expired"),
    T("supersede", (S.GRANTED,), S.SUPERSEDED, LAW, "11(C)(ii), (iv)", "Superseded by a new grant"),
    T("surrender", (S.GRANTED,), S.SURRENDERED, APPLICANT, "11(C)", "Grant surrendered"),
    T("revoke", (S.GRANTED,), S.REVOKED, MANAGER, "11(C)", "Grant revoked"),

    T("withdraw", OPEN, S.WITHDRAWN, APPLICANT, "11", "Withdrawn by the applicant"),

    # A manager may reopen a case that closed only because a holiday or a bounce was not yet known.
    T("reopen", (S.DEEMED_REJECTED,), S.RECEIVED, MANAGER, "11(A)", "Reopened"),
    T("reopen", (S.ABANDONED,), S.AWAITING_ANSWER, MANAGER, "11(B)(ii)", "Reopened"),
)
# fmt: on

# The action taken once `due_on` has passed. In any other status that date is a target that closes nothing.
WHEN_TIME_IS_UP = {S.RECEIVED: "lapse", S.AWAITING_ANSWER: "abandon", S.GRANTED: "expire"}


def find(action: str, status: str) -> Transition | None:
    return next((each for each in TRANSITIONS if each.action == action and status in each.sources), None)
