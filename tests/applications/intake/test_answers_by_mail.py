"""Answers to the real clarification notice, quoted as mail programs quote it."""

import html
import textwrap

import pytest

from applications.casework import notices
from applications.reading import read_answer
from applications.review import decisions, findings
from portal.mail import outbox
from portal.mail.mime import parse
from tests import given

REQUEST = """\
Name: Invented Mail Ltd
Address: 2 Example Road, Kano

Device 1
Brand: Acme Radio
Model: WS-200
Coordinates: 11.8105, 8.8412
State: Kano
Channels: 3
Power: 4

Device 2
Brand: Acme Radio
Coordinates: 11.5568, 8.5806
State: Kano
Channels: 2 or 3
Power: 30 dBm
"""
PHONE, POWER, MODEL, CHANNELS = (None, "phone"), (1, "eirp_dbm"), (2, "model"), (2, "channels")
ANSWERED = {PHONE: "+2348035550111", POWER: 36.02, MODEL: "WS-100", CHANNELS: 2}
VALUES = ("0803 555 0111", "4 W", "WS-100", "2")
FORM = (
    "Telephone:",
    "Device 1 - Maximum radiated power:",
    "Device 2 - Model:",
    "Device 2 - Number of channels:",
)
WROTE = "On Mon, 1 Feb 2027 at 10:00, TV white spaces desk <tvws@example.org> wrote:"
HEADERS = "From: NBC <tvws@example.org>\nSent: Monday, February 1, 2027 10:00 AM\nTo: Applicant\nSubject: Hi"


def wrapped(text, width):
    return [part for line in text.splitlines() for part in textwrap.wrap(line, width) or [""]]


def paragraphs(text, tag):
    return "".join(f"<{tag}>{html.escape(line) or '&nbsp;'}</{tag}>" for line in text.splitlines())


def gmail(top, quotation):
    return "\n".join([top, "", WROTE, "", *(f"> {line}" for line in wrapped(quotation, 72))])


def gmail_html(top, quotation):
    quotation = html.escape(quotation).replace("\n", "<br>\n")
    return f"{paragraphs(top, 'div')}<br><div>{html.escape(WROTE)}</div><blockquote>{quotation}</blockquote>"


def outlook(top, quotation):
    return "\n".join([top, "", "-----Original Message-----", HEADERS, "", *wrapped(quotation, 76)])


def outlook_html(top, quotation):
    quotation = html.escape(quotation).replace("\n", "<br>")
    headers = html.escape(HEADERS).replace("\n", "<br>")
    return f"{paragraphs(top, 'p')}<hr><div>{headers}</div><div>{quotation}</div>"


def iphone(top, quotation):
    lines = ["On 1 Feb 2027, at 10:00, NBC <tvws@example.org> wrote:", "", *quotation.splitlines()]
    return "\n".join([top, "", "Sent from my iPhone", "", *(f"> {line}" for line in lines)])


def samsung(top, quotation):
    header = "From: NBC <tvws@example.org> Date: 01/02/2027 10:00 (GMT+01:00) To: Applicant Subject: Hi"
    one_line = " ".join(f"-------- Original message --------{header} {quotation}".split())
    return f"{top}\nSent from my Galaxy\n{one_line}"


def yahoo(top, quotation):
    opening = "  On Mon, 1 Feb 2027 at 10:00, NBC<tvws@example.org> wrote:   "
    return f"{top}\n\nSent from Yahoo Mail on Android\n\n{opening}{quotation}"


PROGRAMS = (gmail, gmail_html, outlook, outlook_html, iphone, samsung, yahoo)

ON_TOP = {
    "nothing yet": ("Noted with thanks. We will revert by Thursday.", {}),
    "our lines, filled in": ("\n".join(map(" ".join, zip(FORM, VALUES, strict=True))), ANSWERED),
    "bare values by number": ("1. 0803 555 0111\n2. 4 W\n3. WS-100\n4. 2\n\nRegards,\nAda", ANSWERED),
    "sentences by number": (
        "Dear Sir,\n\n1) Our number is 08035550111.\n2) We meant 4 watts.\n3) The model is WS-100.\n"
        "4) Two channels, please.",
        ANSWERED,
    ),
    "points by name": ("Point 2: 4 watts\nRe point 4 - two", {POWER: 36.02, CHANNELS: 2}),
    "numbers of their own": (
        "1. Power for device 1: 4 W\n2. Phone: 0803 555 0111",
        {POWER: 36.02, PHONE: ANSWERED[PHONE]},
    ),
    "prose": (
        "Sorry for the omissions. The power for device 1 is 4 W. Device 2 is model WS-100 and needs two "
        "channels. You can call us on 0803 555 0111.",
        ANSWERED,
    ),
    "one sentence for two devices": (
        "Device 1 should be 4 watts and device 2 needs 2 channels.",
        {POWER: 36.02, CHANNELS: 2},
    ),
    "typed on a phone": ("phone 08035550111\npower 4w\nmodel WS-100\nchannels 2", ANSWERED),
    "blocks": (
        "Tel: 0803 555 0111\n\nDevice 1\nPower: 4 W\n\nDevice 2\nModel: WS-100\nChannels: 2",
        ANSWERED,
    ),
    "a correction": ("Device 2\nLatitude: 11.6568", {(2, "latitude"): 11.6568}),
    "a correction in prose": ("For device 1, please make it 2 channels instead of 3.", {(1, "channels"): 2}),
    "a question": ("Would 10 W be allowed for device 1?", {}),
}


@pytest.fixture
def case(reviewer):
    case = given.mail_case(REQUEST)
    points = [str(each) for each in findings.of_particulars(case.particulars) if each.serious]
    decisions.ask_for_clarification(case, reviewer=reviewer, points=points)
    outbox.send_waiting()
    case.refresh_from_db()
    return case


@pytest.fixture
def notice(case):
    return given.notice(case, "clarification").body


def reply(case, text):
    mail = given.reply(given.notice(case, "clarification"), "")
    mail.set_content(text, subtype="html" if text.startswith("<") else "plain")
    return mail


def differences(before, after):
    return {(number, name): value for number, name, value in set(after.values()) - set(before.values())}


def changes(case, text):
    reading = read_answer(parse(reply(case, text).as_bytes()), case.particulars, notices.texts_sent(case))
    return differences(case.particulars, reading.particulars)


def typed_in(text, marks, separator):
    """With each value typed at the end of the last line that starts with its mark."""
    lines = text.splitlines()
    for mark, value in zip(marks, VALUES, strict=True):
        at = max(at for at, line in enumerate(lines) if line.removeprefix("> ").startswith(mark))
        lines[at] += separator + value
    return "\n".join(lines)


@pytest.mark.parametrize("program", PROGRAMS)
def test_an_answer_above_the_quotation(case, notice, program):
    read = {title: changes(case, program(top, notice)) for title, (top, _) in ON_TOP.items()}
    assert read == {title: expected for title, (_, expected) in ON_TOP.items()}


@pytest.mark.parametrize("program", PROGRAMS)
def test_our_lines_filled_in_where_they_stand(case, notice, program):
    assert changes(case, program("See below.", typed_in(notice, FORM, " "))) == ANSWERED


@pytest.mark.parametrize("program", [gmail, outlook, iphone])
def test_answers_under_our_lines(case, notice, program):
    assert changes(case, typed_in(program("See below.", notice), FORM, "\n")) == ANSWERED


@pytest.mark.parametrize("program", [outlook, outlook_html, gmail_html])
@pytest.mark.parametrize("separator", ["\n", " - ", "\nAnswer: "])
def test_answers_at_our_numbered_points(case, notice, program, separator):
    quotation = typed_in(notice, ("1. ", "2. ", "3. ", "4. "), separator)
    assert changes(case, program("My answers are below.", quotation)) == ANSWERED


@pytest.mark.parametrize("program", [gmail, outlook, outlook_html])
def test_a_value_typed_over_ours(case, notice, program):
    quotation = notice.replace("Model: (not stated)", "Model: WS-100").replace("11.5568", "11.6568")
    assert changes(case, program("Corrected below.", quotation)) == {
        MODEL: "WS-100",
        (2, "latitude"): 11.6568,
    }


def test_a_numbered_answer_reaches_the_case(case, notice):
    before = case.particulars
    given.received(reply(case, outlook_html(ON_TOP["bare values by number"][0], notice)))
    case.refresh_from_db()
    assert differences(before, case.particulars) == ANSWERED
