from dataclasses import replace
from datetime import date

import pytest

from applications.grants import granting
from applications.grants.terms import Terms
from applications.models import Application, Draft
from applications.review import decisions
from registry.catalogue import SITES, STATIONS
from registry.registers import changes
from tests import given
from tests.registry.given import STATIONS_CSV, checked, edited, loaded, station

pytestmark = pytest.mark.usefixtures("stations")
WITH_A_RELAY = STATIONS_CSV + "INV-3,Newcomer,40,9.35,9.0,0.1,60,Digital\n"


@pytest.fixture
def holder(case, reviewer):
    return given.granted(case, reviewer, channels=(40, 48))


def ends(case):
    return dict(case.grant.allocations.values_list("channel", "ends_on"))


def test_the_preview_lists_the_holders_and_applying_tells_only_them(holder, operator, reviewer):
    other_channel = given.granted(given.web_case(operator), reviewer, channels=(21,))
    far_away = given.granted(given.web_case(operator, replace(given.DEVICE, latitude=11.5)), reviewer, (40,))
    [(reference, what)] = checked(STATIONS, WITH_A_RELAY).report["holders"]
    assert reference == holder.reference
    assert "channel 40 at device 1 must be off by 3 March 2027, for the TV station Newcomer" in what
    assert "displaced" not in given.kinds_sent(holder)

    loaded(STATIONS, WITH_A_RELAY)
    assert [given.kinds_sent(each).count("displaced") for each in (holder, other_channel, far_away)] == [
        1,
        0,
        0,
    ]
    assert ends(holder) == {40: date(2027, 3, 2), 48: date(2027, 7, 31)}
    assert "Before Wednesday 3 March 2027" in given.notice(holder, "displaced").body
    assert Draft.objects.get(kind="renewal").particulars == holder.particulars


@pytest.mark.parametrize("as_a_reply", [False, True])
def test_the_renewal_in_the_notice_can_be_sent_back_as_it_is(holder, as_a_reply):
    loaded(STATIONS, WITH_A_RELAY)
    notice = given.notice(holder, "displaced")
    mail = (
        given.reply(notice, "Attached.")
        if as_a_reply
        else given.message("Attached.", notice.to[0], "Renewal")
    )
    mail.add_attachment(bytes(notice.attachment).decode(), filename=notice.attachment_name)
    given.received(mail)
    assert Application.objects.get(replaces=holder).particulars == holder.particulars


@pytest.mark.parametrize(
    ("on_air", "last_day"), [(date(2027, 6, 1), date(2027, 5, 31)), (date(2027, 8, 1), None)]
)
def test_a_later_station_takes_its_channel_only_when_it_starts(holder, reviewer, on_air, last_day):
    station(reviewer, 40, 9.35, 9.0, on_air_from=on_air)
    assert ends(holder)[40] == (last_day or date(2027, 7, 31))
    assert ("displaced" in given.kinds_sent(holder)) == bool(last_day)


def test_a_change_that_makes_nothing_worse_tells_no_one(case, reviewer):
    given.granted(case, reviewer, channels=(27,))
    edited(STATIONS, STATIONS.entries().get(channel=27), reviewer, site_name="Renamed")
    changes.remove_entry(STATIONS, STATIONS.entries().get(channel=31), by=reviewer)
    assert "displaced" not in given.kinds_sent(case)


def test_a_protected_site_displaces_too(holder):
    loaded(SITES, "Name,Channels,Latitude,Longitude,Radius (km)\nDish,48,9.3,9.0,5\n")
    assert "for the protected site Dish" in given.notice(holder, "displaced").body


def test_rural_power_ends_when_too_few_channels_stay_free(case, reviewer):
    decisions.find_valid(case, reviewer=reviewer)
    granting.decide_channels(case, [Terms((21,), 40.0, date(2027, 7, 31))], reviewer=reviewer)
    loaded(
        STATIONS, STATIONS_CSV + "".join(f"N{n},New {n},{n},9.4,9.0,0.1,60,Digital\n" for n in (34, 40, 46))
    )
    assert "outside rural areas" in given.notice(case, "displaced").body


def test_such_a_notice_does_not_bind_grants_elsewhere(holder, operator, reviewer):
    loaded(STATIONS, WITH_A_RELAY)
    later = given.granted(given.web_case(operator, replace(given.DEVICE, latitude=11.5)), reviewer, (40,))
    assert ends(later) == {40: date(2027, 7, 31)}
