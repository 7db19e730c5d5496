import io
import re
from dataclasses import replace
from datetime import date

import pdfplumber
import pytest

from applications import drafting
from applications.grants import granting, letters, proposals, recomputing
from applications.grants.terms import Terms
from applications.models import AdvanceNotice
from applications.review import decisions
from applications.workflow import Status
from portal.errors import Refused
from registry.availability import datasets
from registry.availability.planner import planner_for
from registry.catalogue import APPROVALS
from registry.models import StoredContour
from registry.spectrum.rules import Rules
from tests import given
from tests.registry.given import APPROVALS_CSV, loaded, station

pytestmark = pytest.mark.usefixtures("stations")
JULY = date(2027, 7, 31)
IN_JOS = replace(given.DEVICE, latitude=9.92, longitude=8.89)


def proposed(*devices, related=None):
    return [each.terms for each in proposals.outlook(devices, related).proposals]


@pytest.fixture
def valid(case, reviewer):
    decisions.find_valid(case, reviewer=reviewer)
    return case


def accept(client, case, page):
    mark = re.search(r'name="mark" value="(.+?)"', page)[1]
    return client.post(f"/requests/{case}/channels/accept/", {"mark": mark}, follow=True).text


def test_one_click_grants_the_proposal(client, valid, reviewer):
    client.force_login(reviewer)
    page = client.get(f"/requests/{valid}/channels/").text
    assert "channels 21, 22 at 36 dBm" in page
    assert "The decision is recorded" in accept(client, valid, page)
    assert list(valid.grant.allocations.order_by("channel").values_list("channel", "eirp_dbm")) == [
        (21, 36),
        (22, 36),
    ]
    text = pdfplumber.open(io.BytesIO(letters.as_sent(valid))).pages[0].extract_text()
    assert "Longley-Rice, on stations version 1" in text


def test_a_proposal_that_has_changed_is_not_accepted(client, valid, reviewer):
    client.force_login(reviewer)
    page = client.get(f"/requests/{valid}/channels/").text
    station(reviewer, 21, 9.3, 9.0)
    assert "The proposal has changed" in accept(client, valid, page)
    assert given.status(valid) == Status.VALID


def test_a_proposal_avoids_neighbours_but_a_renewal_keeps_its_channels(case, reviewer):
    given.granted(case, reviewer, channels=(21, 22))
    assert not {21, 22} & set(proposed(given.DEVICE)[0].channels)
    assert proposed(given.DEVICE, related=case)[0].channels == (21, 22)
    assert proposed(replace(given.DEVICE, latitude=8.8))[0].channels == (21, 22)


def test_the_ends_of_a_link_share_channels(reviewer):
    station(reviewer, 21, 9.45, 8.9947, erp_kw=0.001, antenna_height_m=10.0)
    first, second = proposed(given.DEVICE, replace(given.DEVICE, latitude=9.43))
    assert first.channels == second.channels


def test_a_proposal_respects_an_advance_notice(reviewer):
    notice = AdvanceNotice(channels=[21], states=["Plateau"], effective_on=JULY, issued_by=reviewer)
    granting.give_advance_notice(notice)
    assert 21 not in proposed(given.DEVICE)[0].channels


def test_the_approvals_emission_class_is_used():
    def emission_class():
        return proposals.outlook([given.DEVICE]).proposals[0].calculated.question.emission_class

    assert emission_class() == 5
    loaded(APPROVALS, APPROVALS_CSV)
    assert emission_class() == 1


def test_going_above_the_calculation_needs_a_reason_that_the_applicant_does_not_see(
    client, valid, reviewer, operator
):
    terms = [Terms((27,), 36.0, JULY)]
    with pytest.raises(Refused, match="Give your reason"):
        granting.decide_channels(valid, terms, reviewer=reviewer, override_reason=" ")
    granting.decide_channels(valid, terms, reviewer=reviewer, override_reason="A hill shields it.")
    for user, sees in ((reviewer, True), (operator, False)):
        client.force_login(user)
        pages = client.get(f"/requests/{valid}/"), client.get(f"/grants/{valid}/calculation/")
        assert ["A hill shields it." in each.text for each in pages] == [sees, sees]


def test_no_reason_allows_rural_power_in_a_city(operator, reviewer):
    decisions.find_valid(case := given.web_case(operator, IN_JOS), reviewer=reviewer)
    with pytest.raises(Refused, match="outside rural areas"):
        granting.decide_channels(
            case, [Terms((48,), 40.0, JULY, rural=True)], reviewer=reviewer, override_reason="Yes"
        )


def test_a_grant_is_recomputed_to_the_same_figures_after_everything_has_changed(case, reviewer, manager):
    grant = given.granted(case, reviewer, channels=(21, 22)).grant
    station(reviewer, 21, 9.3, 9.0)
    datasets.set_rules(Rules(rural_dbm=37), by=manager, reason="A trial")
    planner_for.cache_clear()
    StoredContour.objects.all().delete()
    again = recomputing.recompute(grant, grant.calculations.get())
    assert (again.agrees, again.answer.limit(21), grant.override_reason) == (True, 40, "")


def test_the_applicant_sees_the_likely_result_before_submitting(client, operator):
    draft = drafting.start("new", operator)
    drafting.set_device(draft, None, replace(IN_JOS, eirp_dbm=40.0))
    client.force_login(operator)
    page = client.get(draft.get_absolute_url()).text
    assert "The likely result" in page
    assert 'at 36 dBm (4 W) <span class="tag amber">Less than asked' in page
