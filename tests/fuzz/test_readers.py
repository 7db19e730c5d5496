"""Each of our own readers must answer, or refuse in its stated way."""

import json
import math
import re
from contextlib import suppress

import pytest
from django.db import transaction
from hypothesis import given as for_all
from hypothesis import strategies as st

from applications import reading
from portal.contacts import parse_email, parse_phone
from portal.mail import inbox, mime, outbox
from portal.mail.models import Incoming
from registry.catalogue import APPROVALS, STATIONS
from registry.geography.coordinates import parse_latitude, parse_longitude, parse_point
from registry.spectrum.channels import parse_channels
from registry.spectrum.power import parse_eirp_dbm
from tests import given
from tests.applications.reading.letters import letters
from tests.applications.reading.mails import APPLICANT, FIRST, HEADER, SECOND, html_table, raw_mail
from tests.fuzz.mangling import mangled, tries
from tests.registry.given import APPROVALS_CSV, STATIONS_CSV, checked


@tries(150)
@for_all(mangled(["9.0765, 7.3986", "9°04'35.4\"N 7°23'55\"E", "Lat: N 9 deg 4.5 min", "7,3986 E", "-9.5"]))
def test_coordinates(text):
    for parse, limit in ((parse_latitude, 90), (parse_longitude, 180), (lambda t: parse_point(t)[0], 90)):
        try:
            assert abs(parse(text)) <= limit
        except ValueError as error:
            assert "“" in str(error), "the refusal must quote what was written"  # noqa: PT017


@tries(150)
@for_all(mangled(["36 dBm", "4,000 mW EIRP", "21, 23-25", "+234 (0)803 555 0100", "A <a@example.org>"]))
def test_other_values(text):
    with suppress(ValueError):
        assert math.isfinite(parse_eirp_dbm(text))
    with suppress(ValueError):
        assert all(21 <= each <= 69 for each in parse_channels(text))
    with suppress(ValueError):
        assert re.fullmatch(r"\+[0-9]{7,15}", parse_phone(text))
    with suppress(ValueError):
        assert re.fullmatch(r"[^\s<>]+@[^\s<>]+", parse_email(text))


TABLE = [HEADER, FIRST, SECOND]
CSV = "\n".join(",".join(map(str, row)) for row in TABLE)
BODIES = [each.body for each in letters()]
WHOLE_MESSAGES = [
    raw_mail(
        given.REQUEST, Cc="Ìbàdàn <cc@example.org>", Reply_To="re@example.org", References="<a@b> <c@d>"
    ),
    raw_mail(f"<p>{APPLICANT}</p>{html_table(TABLE)}", Date="Mon, 1 Feb 2027 08:00:00 +0100"),
    raw_mail(APPLICANT, {"sités.csv": CSV.encode(), "a.eml": raw_mail(given.REQUEST)}),
]
# The mail library draws its boundaries at random.
WHOLE_MESSAGES = [re.sub(r"(?<====)\d{19}", "1", each.decode()) for each in WHOLE_MESSAGES]
WITH_A_FILE = (
    "From: a@example.org\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\n{}\n--b\n"
    "Content-Disposition: attachment; filename=sites.csv\n\n{}\n--b--\n"
)
MESSAGES = st.one_of(
    mangled(WHOLE_MESSAGES).map(str.encode),
    mangled(BODIES).map(raw_mail),
    mangled([CSV]).map(lambda text: WITH_A_FILE.format(APPLICANT, text).encode()),
)


def faults(caplog):
    return [each.exc_text or each.message for each in caplog.records if each.levelname == "ERROR"]


@tries(300)
@for_all(raw=MESSAGES)
def test_the_mail_reader(caplog, raw):
    caplog.clear()
    json.dumps(reading.read(mime.parse(raw)).as_json(), allow_nan=False)
    assert not faults(caplog)


@tries(20)
@for_all(raw=MESSAGES)
def test_mail_from_its_bytes_to_the_reviewers_page(reviewer, client, caplog, raw):
    caplog.clear()
    with transaction.atomic():
        client.force_login(reviewer)
        incoming = given.stored(raw)
        inbox.read_waiting()
        outbox.send_waiting()
        incoming.refresh_from_db()
        assert incoming.status != Incoming.Status.UNREAD
        for page in (incoming, *(each.application for each in incoming.filings.all())):
            assert client.get(page.get_absolute_url()).status_code == 200
        transaction.set_rollback(True)
    assert not faults(caplog)


@pytest.mark.parametrize(
    ("register", "text"),
    [(STATIONS, STATIONS_CSV), (APPROVALS, APPROVALS_CSV)],
    ids=["stations", "approvals"],
)
@tries(30)
@for_all(data=st.data())
def test_register_tables(clock, caplog, register, text, data):
    caplog.clear()
    content = data.draw(mangled([text])).encode(
        data.draw(st.sampled_from(["utf-8", "utf-16", "cp1252"])), "replace"
    )
    with transaction.atomic():
        run = checked(register, content)
        assert not faults(caplog)
        assert run.status == "ready" or run.reasons or run.report.get("errors") or run.report.get("questions")
        transaction.set_rollback(True)
