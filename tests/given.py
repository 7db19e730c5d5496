"""Invented people, requests and mail, made through the portal's own functions."""

from dataclasses import replace
from datetime import date
from email.message import EmailMessage
from email.utils import make_msgid
from pathlib import Path

import pytest
from allauth.account.models import EmailAddress

from applications.grants import granting
from applications.grants.terms import Terms
from applications.intake import submission
from applications.models import Application, Source
from applications.particulars import Applicant, Device, Particulars
from applications.review import decisions
from portal.accounts.models import Organisation, Role, User
from portal.mail import inbox, outbox
from portal.mail.models import Incoming, Outgoing

SHARED = Path(__file__).parents[2] / "shared/data"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/data is absent")

PASSWORD = "correct horse battery"
APPLICANT = Applicant("Invented Links Ltd", "1 Example Close, Jos", "operator@example.org", "+2348035550100")
DEVICE = Device("Acme Radio", "WS-100", 9.3012, 8.9947, "Plateau", 2, 36.0)

REQUEST = """\
Dear Sir,

We request TV white space channels for this device.

Name: Invented Mail Ltd
Address: 2 Example Road, Kano
Telephone: 0803 555 0111
Brand: Acme Radio
Model: WS-200
Latitude: 11.8105
Longitude: 8.8412
State: Kano
Number of channels: 3
Maximum power: 4 W
"""
WITHOUT_POWER = REQUEST.replace("Maximum power: 4 W\n", "")


def person(role, email=None, organisation=None):
    email = email or f"{role}@example.org"
    if role == Role.OPERATOR:
        organisation = organisation or Organisation.objects.create(name=f"Organisation of {email}")
    user = User(email=email, name=f"Test {role}", role=role, organisation=organisation)
    user.set_password(PASSWORD)
    user.save()
    EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)
    return user


def particulars(*devices, **changes):
    return Particulars(APPLICANT, devices or (replace(DEVICE, **changes),))


def web_case(operator, *devices, **options):
    return submission.submit(particulars(*devices), Source.WEB, actor=operator, **options)


def granted(case, reviewer, channels=(27, 28), until=date(2027, 7, 31), **options):
    decisions.find_valid(case, reviewer=reviewer)
    terms = [Terms(channels, 36.0, until)] * case.device_count
    options.setdefault("override_reason", "Checked by hand.")
    granting.decide_channels(case, terms, reviewer=reviewer, **options)
    return case


def asked(case, reviewer):
    """Ask for clarification, send the notice, and return it."""
    decisions.ask_for_clarification(case, reviewer=reviewer, points=["Please state the power."])
    outbox.send_waiting()
    case.refresh_from_db()
    return notice(case, "clarification")


def notice(case, kind):
    return Outgoing.objects.filter(filing__application=case, filing__kind=kind).latest("pk")


def kinds_sent(case):
    return list(case.correspondence.exclude(outgoing=None).values_list("kind", flat=True))


def message(text=REQUEST, sender="applicant@example.org", subject="Request for channels", **headers):
    mail = EmailMessage()
    defaults = {"From": sender, "To": "tvws@example.org", "Subject": subject}
    defaults["Message-ID"] = make_msgid(domain="example.org")
    for name, value in (defaults | {name.replace("_", "-"): each for name, each in headers.items()}).items():
        if value is not None:
            mail[name] = value
    mail.set_content(text)
    return mail


def reply(to, text, sender=None, **headers):
    headers = {"To": to.reply_address, "In_Reply_To": to.message_id, **headers}
    return message(text, sender or to.to[0], f"Re: {to.subject}", **headers)


def bounce(of, action="failed", status="5.1.1", subject="Undelivered Mail Returned to Sender"):
    """As Postfix lays one out, sent to the plain address."""
    return (
        f"Return-Path: <>\nFrom: MAILER-DAEMON@mx.example.org\nTo: tvws@example.org\nSubject: {subject}\n"
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\n\n'
        "--b\nContent-Type: text/plain\n\nThis is the mail system.\n"
        "--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; mx.example.org\n\n"
        f"Final-Recipient: rfc822; {of.to[0]}\nAction: {action}\nStatus: {status}\n"
        f"--b\nContent-Type: message/rfc822\n\n{outbox.compose(of).message().as_string()}\n--b--\n"
    ).encode()


def stored(mail, **options):
    return inbox.store(mail if isinstance(mail, bytes) else mail.as_bytes(), Incoming.Way.SMTP, **options)[0]


def received(mail, **options):
    """Store a message, and let the worker read it and send what follows."""
    incoming = stored(mail, **options)
    inbox.read_waiting()
    outbox.send_waiting()
    return Incoming.objects.get(pk=incoming.pk)


def mail_case(text=REQUEST, **options):
    return Application.objects.get(correspondence__incoming=received(message(text, **options)))


def status(case):
    case.refresh_from_db()
    return case.status
