"""Whether a person wrote a message. Only the outer message counts: people forward bounces too."""

import re
from enum import Enum

from portal.mail.mime import Message
from portal.text import decode


class Origin(Enum):
    PERSON = "person"
    BOUNCE = "bounce"
    DELAY = "delay"  # a warning only: the server is still trying
    AUTOMATIC = "automatic"


_DAEMON = re.compile(r"mail(?:er)?[-_. ]?daemon|mail delivery (?:sub)?system", re.IGNORECASE)
_POSTMASTER = re.compile(r"post[-_.]?master|microsoftexchange[0-9a-f]{8}", re.IGNORECASE)
_REPORT_SUBJECT = re.compile(
    r"""(?:\[[^]]{0,30}\]\ ?)?
    (?:undeliver(?:able|ed)(?::|\ mail|\ message) | returned\ mail | failure\ notice
      | non[- ]?delivery\ report
      | (?:e?-?mail\ |message\ )?delivery\ (?:status\ notification|fail(?:ed|ure)|has\ failed|delayed)
      | message\ not\ delivered | warning:\ (?:could\ not\ send|message\ .{0,40}delayed) | delayed\ mail)""",
    re.IGNORECASE | re.VERBOSE,
)
_DELAYED = re.compile(
    r"""\(delay(?:ed)?\) | delivery\ (?:is\ |has\ been\ )?delayed | ^delayed\ mail | ^warning:
    | warning\ (?:message\ )?only | (?:do\ not|don't)\ need\ to\ resend | still\ being\ retried""",
    re.IGNORECASE | re.VERBOSE,
)
_ACTION = re.compile(r"^action: *(failed|delayed|delivered|relayed|expanded)\b", re.IGNORECASE | re.MULTILINE)
_AUTOMATIC_SUBJECT = re.compile(
    r"""\[?(?:auto(?:matic|mated)?[- ]?(?:reply|respons[e]?)\b | auto: | réponse\ automatique
      | out\ of\ (?:the\ )?office(?:\ auto-?reply|\ reply)?\ ?(?:[]:(-]|re:|$) | (?:not\ )?read:)""",
    re.IGNORECASE | re.VERBOSE,
)
_AUTOMATIC_HEADERS = ("x-autoreply", "x-autorespond", "x-autoresponder", "x-auto-reply", "x-autoreply-from")


def origin(message: Message) -> Origin:
    if _is_delivery_report(message):
        return _outcome(message)
    return Origin.AUTOMATIC if _is_automatic(message) else Origin.PERSON


def _is_delivery_report(message: Message) -> bool:
    content_type = message.header("content-type").lower()
    if content_type.startswith("multipart/report") and "delivery-status" in content_type:
        return True
    if message.header("x-failed-recipients") or _DAEMON.match(
        message.sender or message.header("from").strip('"<')
    ):
        return True
    # A postmaster may be a person, and a person may choose such a subject; both together are a report.
    postmaster = bool(_POSTMASTER.match(message.sender) or _DAEMON.match(message.sender_name))
    signs = (postmaster, bool(_REPORT_SUBJECT.match(message.subject)), _is_automatic(message))
    return sum(signs) >= 2


def _outcome(message: Message) -> Origin:
    reports = [
        decode(each.content[:100_000]) for each in message.attachments if "-status" in each.content_type
    ]
    actions = {action.lower() for action in _ACTION.findall("\n".join(reports) or message.text[:5000])}
    if "failed" in actions:
        return Origin.BOUNCE
    if actions:
        return Origin.DELAY if "delayed" in actions else Origin.AUTOMATIC
    delayed = _DELAYED.search(message.subject) or _DELAYED.search(message.text[:600])
    return Origin.DELAY if delayed else Origin.BOUNCE


def _is_automatic(message: Message) -> bool:
    # X-Auto-Response-Suppress and "Precedence: list" are no evidence: help desks and groups add them to
    # what people write.
    submitted = message.header("auto-submitted").lower()
    precedence = (message.header("precedence") or message.header("x-precedence")).lower()
    return bool(
        (submitted and not submitted.startswith(("no", "auto-forwarded")))
        or precedence in ("auto_reply", "auto-reply", "bulk", "junk")
        or message.header("return-path").replace(" ", "") == "<>"
        or message.header("content-type").lower().startswith("multipart/report")
        or any(message.header(name).lower() not in ("", "no", "false") for name in _AUTOMATIC_HEADERS)
        or _AUTOMATIC_SUBJECT.match(message.subject)
    )
