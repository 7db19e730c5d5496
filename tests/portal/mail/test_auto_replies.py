import pytest

from portal.mail.auto_replies import Origin, origin
from portal.mail.mime import parse

DAEMON = "From: MAILER-DAEMON@example.org\n"
PERSON = "From: ada@example.org\n"


def report(action):
    return (
        f"{DAEMON}Content-Type: multipart/report; report-type=delivery-status; boundary=b\n\n"
        f"--b\n\nSee below.\n--b\nContent-Type: message/delivery-status\n\nAction: {action}\n--b--\n"
    )


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        (report("failed"), Origin.BOUNCE),
        (report("delayed"), Origin.DELAY),
        (report("delivered"), Origin.AUTOMATIC),
        (f"{DAEMON}Subject: failure notice\n\nNo such user.", Origin.BOUNCE),
        (f"{DAEMON}Subject: Delivery Status Notification (Delay)\n\n", Origin.DELAY),
        ("From: postmaster@example.org\nSubject: Undeliverable: Request\n\n", Origin.BOUNCE),
        (f"{PERSON}Auto-Submitted: auto-replied\n\n", Origin.AUTOMATIC),
        (f"{PERSON}Return-Path: <>\n\n", Origin.AUTOMATIC),
        (f"{PERSON}Subject: Automatic reply: Request\n\n", Origin.AUTOMATIC),
        (f"{PERSON}Auto-Submitted: no\nPrecedence: list\nX-Auto-Response-Suppress: All\n\n", Origin.PERSON),
        (f"{PERSON}Subject: Re: Automatic reply: Request\n\n", Origin.PERSON),
        (f"{PERSON}Subject: Delivery failed, so here it is again\n\n", Origin.PERSON),
        ("From: postmaster@example.org\nSubject: Request for channels\n\n", Origin.PERSON),
        (f"{PERSON}Content-Type: message/rfc822\n\n{report('failed')}", Origin.PERSON),
    ],
)
def test_origin(raw, expected):
    assert origin(parse(raw.encode())) is expected
