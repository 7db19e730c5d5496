"""Invented cases in every state, for the demo.

Each is a story that yields how many business days ago its next step happened. The stories are played in
order of time through the portal's own functions, so the samples are exactly what real use would leave.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta

import time_machine
from django.utils import timezone

from applications import sweep
from applications.business_days import DAY, LAGOS
from applications.casework import holidays
from applications.grants import granting, proposals
from applications.grants.terms import Terms
from applications.intake import mailroom, submission
from applications.models import AdvanceNotice, Application, Policy, Purpose, Source
from applications.particulars import Applicant, Device, Particulars
from applications.review import decisions
from portal.accounts.models import Role
from portal.demo import post
from portal.demo.people import account
from portal.mail import inbox, outbox
from portal.mail.models import Outgoing
from portal.models import Heartbeat, Outage
from registry.catalogue import STATIONS
from registry.interference import reports
from registry.registers import changes

Story = Iterator[int]

HARMATTAN = Applicant("Harmattan Links Ltd", "12 Example Road, Jos", "operator@example.org", "+2348035550101")
PLACES = {
    "Plateau": (9.3301, 9.4402),
    "Kaduna": (10.5231, 7.4403),
    "Kano": (11.8105, 8.8412),
    "Oyo": (7.9712, 3.5964),
    "Enugu": (6.8567, 7.3958),
    "Niger": (9.0804, 6.0099),
    "Benue": (7.3228, 9.0011),
    "Bauchi": (10.3142, 9.8463),
    "Kwara": (8.1491, 4.7207),
    "Sokoto": (12.4059, 4.6461),
    "Edo": (6.7421, 6.1391),
    "Ondo": (7.1962, 5.5868),
    "Kogi": (7.8273, 6.0751),
    "Taraba": (7.8714, 9.7779),
    "Gombe": (9.8655, 11.2262),
    "Katsina": (11.5235, 7.3117),
}


def radio(state: str, offset: float = 0) -> Device:
    latitude, longitude = PLACES[state]
    return Device(
        "Acme Radio", "WS-100", round(latitude + offset, 4), round(longitude + offset, 4), state, 2, 36.0
    )


def on_the_web(*devices: Device, replaces: Application | None = None) -> Application:
    purpose = Purpose.RENEWAL if replaces else Purpose.NEW
    operator = account(Role.OPERATOR)
    particulars = Particulars(HARMATTAN, devices)
    return submission.submit(particulars, Source.WEB, actor=operator, replaces=replaces, purpose=purpose)


def by_mail(name: str, state: str, *, leave_out: tuple[str, ...] = (), swap: bool = False) -> Application:
    point = PLACES[state][:: -1 if swap else 1]
    lines = {
        "Company name": name,
        "Address": f"4 Sample Street, {state} State",
        "Phone": "0803 555 0102",
        "Manufacturer": "Example Wireless",
        "Model": "Span 2",
        "Latitude": point[0],
        "Longitude": point[1],
        "State": state,
        "Number of channels": 3,
        "Maximum EIRP": "4 W",
    }
    details = "\n".join(f"{label}: {value}" for label, value in lines.items() if label not in leave_out)
    text = f"Dear Sir,\n\nWe request TV white space channels for one device.\n\n{details}\n\nYours faithfully"
    incoming = post.send(f"{name.split()[0].lower()}@example.org", "Request for TVWS channels", text)
    inbox.read_waiting()
    return Application.objects.get(correspondence__incoming=incoming)


def find_valid(case: Application) -> None:
    decisions.assign(case, account(Role.REVIEWER), by=account(Role.REVIEWER))
    decisions.find_valid(case, reviewer=account(Role.REVIEWER))


def grant(case: Application, *, days: int = 180) -> None:
    find_valid(case)
    outlook = proposals.outlook(case.particulars.devices, case)
    last_day = timezone.localdate() + DAY * days
    terms = [replace(each.terms, valid_until=last_day) for each in outlook.proposals]
    granting.decide_channels(case, terms, reviewer=account(Role.REVIEWER), remarks=outlook.remarks)


def channels_of(case: Application) -> list[int]:
    return sorted(set(case.grant.allocations.values_list("channel", flat=True)))


def ask(case: Application, *points: str) -> Outgoing:
    decisions.ask_for_clarification(case, reviewer=account(Role.REVIEWER), points=points)
    return Outgoing.objects.latest("pk")


def renewed() -> Story:
    yield 130
    first = on_the_web(
        radio("Plateau"), radio("Plateau", 0.08), replace(radio("Plateau", -0.1), height_m=24.0)
    )
    yield 126
    grant(first)
    yield 16
    second = on_the_web(*first.particulars.devices, replaces=first)
    yield 12
    grant(second)
    yield 5
    notice = AdvanceNotice(
        channels=channels_of(second)[-1:], states=["Plateau"], issued_by=account(Role.MANAGER)
    )
    notice.effective_on = timezone.localdate() + DAY * 60
    notice.description = "An invented digital TV multiplex will start on this channel."
    granting.give_advance_notice(notice)


def displaced() -> Story:
    yield 60
    case = by_mail("Middle Belt Schools Trust", "Taraba")
    yield 57
    grant(case)
    yield 8
    (north, east) = PLACES["Taraba"]
    channel = channels_of(case)[0]
    station = {
        "site_name": "Wukari relay (invented)",
        "channel": channel,
        "latitude": north + 0.1,
        "longitude": east,
        "erp_kw": 0.1,
        "antenna_height_m": 60.0,
        "on_air_from": timezone.localdate() + DAY * 70,
    }
    changes.save_entry(STATIONS, STATIONS.blank() | station, by=account(Role.REVIEWER))
    yield 2
    reports.receive(
        place="Near Wukari",
        latitude=north + 0.02,
        longitude=east,
        channel=channel,
        description="An invented report: the picture freezes every evening.",
    )


def expired_then_in_breach() -> Story:
    yield 110
    case = by_mail("Savannah Mesh Ltd", "Sokoto")
    yield 105
    grant(case, days=90)
    yield 20
    found = "An invented survey found the device still transmitting after its grant had expired."
    granting.record_breach(
        case,
        by=account(Role.REVIEWER),
        observed_on=timezone.localdate(),
        channels=channels_of(case)[:1],
        place="Tambuwal",
        description=found,
    )


def ended_early() -> Story:
    yield 80
    given_up = on_the_web(radio("Kwara"))
    revoked = by_mail("Baobab Broadband Ltd", "Edo")
    yield 76
    grant(given_up)
    grant(revoked)
    yield 30
    granting.surrender(given_up, actor=account(Role.OPERATOR), reason="Fibre has reached the site.")
    granting.revoke(
        revoked, manager=account(Role.MANAGER), reasons="The device was moved without a new request."
    )


def closed_without_a_grant() -> Story:
    yield 45
    by_mail("Confluence Schools Network", "Kogi")  # nobody responds
    silent = by_mail("Kolanut Connect Ltd", "Ondo", leave_out=("Model",))
    too_strong = on_the_web(replace(radio("Bauchi"), eirp_dbm=47.0, height_m=120.0))
    crowded = by_mail("Groundnut Telemetry Ltd", "Kano")
    needless = on_the_web(radio("Gombe"))
    yield 42
    ask(silent, "The model is missing.")
    decisions.reject(
        too_strong, reviewer=account(Role.REVIEWER), reasons="50 W at 120 m is beyond sections 5 and 6."
    )
    find_valid(crowded)
    remarks = "An invented survey found every free channel here already in use."
    granting.decide_channels(crowded, [Terms()], reviewer=account(Role.REVIEWER), remarks=remarks)
    submission.withdraw(needless, actor=account(Role.OPERATOR), reason="Sent by mistake.")


def referred() -> Story:
    yield 40
    closing = Policy(pk=1, closing_date=timezone.localdate() - DAY)
    closing.save()
    by_mail("Latecomer Wireless Ltd", "Katsina")
    closing.delete()


def in_the_queue() -> Story:
    yield 9
    by_mail("Riverbend Clinics Trust", "Benue")
    yield 7
    answered = by_mail("Terrace Farms Cooperative", "Enugu", leave_out=("Phone", "Maximum EIRP"))
    valid = on_the_web(radio("Niger"), replace(radio("Niger", 0.1), eirp_dbm=40.0))
    yield 4
    notice = ask(answered, "The telephone is missing.", "Device 1: The maximum radiated power is missing.")
    swapped = by_mail("Oke Valley Internet Ltd", "Oyo", leave_out=("Phone",), swap=True)
    unclear = on_the_web(replace(radio("Kaduna"), eirp_dbm=43.0))
    yield 3
    mailroom.merge(
        by_mail("Oke Valley Internet Ltd", "Oyo", leave_out=("Phone",)), swapped, by=account(Role.REVIEWER)
    )
    post.send(
        answered.sender, f"Re: {notice}", "Phone: 0803 555 0103\nMaximum power: 2 W", replying_to=notice
    )
    find_valid(valid)
    yield 1
    ask(unclear, "Device 1: 43 dBm is above the limit of section 6. Did you mean 34 dBm?")
    decisions.add_note(swapped, "The coordinates look swapped.", by=account(Role.REVIEWER))
    on_the_web(radio("Taraba"))
    post.send("curious@example.org", "Enquiry", "Good day. Is there a fee for using TV white spaces?")


def load() -> None:
    today = timezone.localdate()
    calendar = holidays.calendar()
    stories = [
        renewed(),
        displaced(),
        expired_then_in_breach(),
        ended_early(),
        closed_without_a_grant(),
        referred(),
        in_the_queue(),
    ]
    waiting = [(calendar.add(today, -next(story)), number, story) for number, story in enumerate(stories)]
    heapq.heapify(waiting)
    day = waiting[0][0]
    while day < today:
        with time_machine.travel(datetime.combine(day, time(0, 1), LAGOS).timestamp()) as clock:
            sweep.run()
            outbox.send_waiting()
            clock.shift(timedelta(hours=9))
            while waiting and waiting[0][0] == day:
                _, number, story = heapq.heappop(waiting)
                clock.shift(timedelta(minutes=37))
                if days_ago := next(story, None):
                    heapq.heappush(waiting, (calendar.add(today, -days_ago), number, story))
                inbox.read_waiting()
                outbox.send_waiting()
        day += DAY
    Heartbeat.objects.all().delete()  # the jumps between steps were no outages
    Outage.objects.all().delete()
