from dataclasses import replace

import pytest

from applications import formatting
from applications.intake import submission
from applications.models import Purpose
from applications.review import findings
from tests import given
from tests.given import DEVICE


def found(**changes):
    return [
        (each.serious, each.clause, str(each))
        for each in findings.of_particulars(given.particulars(**changes))
    ]


@pytest.mark.parametrize(
    "changes", [{}, {"eirp_dbm": 36.0206}, {"height_m": 100.0}, {"device_type": "iot", "eirp_dbm": 17.0}]
)
def test_a_sound_request_has_no_finding(changes):
    assert found(**changes) == []


@pytest.mark.parametrize(
    ("changes", "serious", "clause", "words"),
    [
        ({"model": None}, True, "11(A)", "Device 1: The model is missing."),
        ({"state": "Lagos"}, True, "11(A)", "lies in Plateau, about"),
        ({"latitude": 6.45, "longitude": 3.39, "state": "Lagos"}, False, "11(A)", "can be 20 km off"),
        ({"latitude": 12.0, "longitude": 2.5}, True, "11(A)", "not in Nigeria: it lies in Benin"),
        ({"latitude": -9.3, "longitude": 120.0}, True, "11(A)", "not in Nigeria"),
        (
            {"latitude": 8.84, "longitude": 11.81, "state": "Kano"},
            True,
            "11(A)",
            "latitude 11.81, longitude 8.84 lies in Kano",
        ),
        ({"eirp_dbm": 40.0}, False, "6(A)(i)", "rural areas only"),
        ({"eirp_dbm": 40.1}, True, "6(A)(i)", "above the limit for a fixed device, 40 dBm (10 W)"),
        ({"eirp_dbm": 20.0, "device_type": "iot"}, True, "6(B)(i)", "17 dBm (50 mW)"),
        ({"height_m": 100.5}, True, "5(A)(iii)", "100.5 m is above"),
    ],
)
def test_each_kind_of_finding(changes, serious, clause, words):
    [finding] = found(**changes)
    assert finding[:2] == (serious, clause)
    assert words in finding[2]


def test_a_swap_is_suggested_only_where_it_fits():
    assert "swapped" not in found(state="Lagos")[0][2]


def test_devices_with_the_same_fault_share_a_line():
    devices = [replace(DEVICE, latitude=9.3 + n / 100, model=None if n != 4 else "A") for n in range(1, 7)]
    assert [str(each) for each in findings.of_particulars(given.particulars(*devices))] == [
        "Devices 1–3, 5, 6: The model is missing."
    ]


def test_a_live_request_at_the_same_place_is_a_likely_duplicate(case, operator):
    near = given.web_case(operator, replace(DEVICE, latitude=9.3016))
    far = given.web_case(operator, replace(DEVICE, latitude=9.31))
    assert [each.case for each in duplicates(near)] == [case.reference]
    assert duplicates(far) == []
    submission.withdraw(case, actor=operator)
    assert duplicates(near) == []


def test_a_renewal_is_no_duplicate_of_its_grant(case, operator):
    assert duplicates(given.web_case(operator, replaces=case, purpose=Purpose.RENEWAL)) == []


def test_removing_a_device_is_one_change():
    devices = [replace(DEVICE, channels=n) for n in (1, 2, 3)]
    changes = formatting.changes(given.particulars(*devices), given.particulars(*devices[1:]))
    assert [change.what for change in changes] == ["Device 1 removed"]


def duplicates(case):
    return [each for each in findings.of_case(case) if each.case]
