"""What the NCC's registers mean for cases."""

from dataclasses import replace

import pytest

from applications.review import findings
from registry.catalogue import APPROVALS, LICENCES
from registry.equipment import blocks
from registry.models import Block
from tests import given
from tests.registry.given import APPROVALS_CSV, approval, checked, edited, loaded

REVOKED = APPROVALS_CSV.replace("1,Approved,", "1,Revoked,It drifts.")


@pytest.fixture(autouse=True)
def _approvals(clock):
    loaded(APPROVALS, APPROVALS_CSV)


@pytest.fixture
def grants(operator, reviewer):
    """One with the model that will be barred, and one without."""
    other = replace(given.DEVICE, brand="Example Wireless", model="Span 2")
    spelt = replace(given.DEVICE, brand="ACME RADIO", model="ws100")
    return [
        given.granted(given.web_case(operator, *devices), reviewer) for devices in ((other, spelt), (other,))
    ]


def found(case, *clauses):
    return [each.message for each in findings.of_case(case) if each.clause in clauses]


def test_no_approval_is_a_finding_and_a_condition(operator, reviewer):
    case = given.web_case(operator, given.DEVICE, replace(given.DEVICE, model="WS-101"))
    assert found(case, "3(F)") == [
        "No type approval covers Acme Radio WS-101. It may be Acme Radio WS-100 or WS-200 (TA/1)."
    ]
    conditions = "\n".join(given.granted(case, reviewer).grant.conditions)
    assert "Device 1: out-of-block emissions must meet class 1" in conditions
    assert "Device 2: its model has no type approval in force" in conditions


def test_a_block_and_a_revocation_are_findings(case, ncc):
    blocks.place(Block(model="WS-200", reason="Invented", placed_by=ncc), approval())
    assert found(case, "3(F)", "9(J)") == []
    blocks.place(Block(model="WS-100", reason="Invented", placed_by=ncc), approval())
    loaded(APPROVALS, REVOKED)
    revoked, blocked = found(case, "3(F)", "9(J)")
    assert ("is revoked" in revoked, "blocked every unit of WS-100" in blocked) == (True, True)


def test_a_licence_counts_by_name_or_by_link_until_it_expires(client, case, operator, reviewer, ncc, clock):
    given.granted(case, reviewer)
    client.force_login(ncc)

    def is_listed():
        listed = case.reference in client.get("/grants/unlicensed/").text
        assert bool(found(case, "3(A)")) == listed
        return listed

    assert is_listed()
    loaded(LICENCES, "Licence no,Holder,Expiry\nL1,INVENTED LINKS LIMITED,2027-02-14\nL2,Parent Plc,\n")
    assert not is_listed()
    clock.to("2027-02-15 09:00")
    client.force_login(ncc)
    assert is_listed()
    client.post(
        f"{LICENCES.entries()[1].get_absolute_url()}link/", {"organisation": operator.organisation_id}
    )
    assert not is_listed()


@pytest.mark.parametrize(
    "content",
    [REVOKED, APPROVALS_CSV.replace("WS-100; ", ""), APPROVALS_CSV.replace("TA/1,Acme", "TA/7,Other")],
)
def test_an_import_that_bars_a_model_shows_the_grants_and_tells_only_their_holders(grants, content):
    hit, spared = grants
    assert checked(APPROVALS, content).report["holders"] == [[hit.reference, "Invented Links Ltd: device 2"]]
    assert given.kinds_sent(hit)[-1] == "granted"
    loaded(APPROVALS, content)
    assert [given.kinds_sent(each)[-1] for each in (hit, spared)] == ["equipment_barred", "granted"]


def test_a_model_that_stays_approved_under_another_id_is_not_barred(grants):
    assert loaded(APPROVALS, APPROVALS_CSV.replace("TA/1", "TA/7")).report["holders"] == []
    assert given.kinds_sent(grants[0])[-1] == "granted"


def test_holders_hear_of_a_suspension_and_of_its_end(grants, ncc):
    entry = edited(APPROVALS, approval(), ncc, status="suspended", reason="It drifts.")
    assert "It drifts." in given.notice(grants[0], "equipment_barred").body
    edited(APPROVALS, entry, ncc, status="approved")
    assert "reinstated" in given.notice(grants[0], "equipment_cleared").body


def test_blocking_shows_the_grants_first(client, grants, ncc):
    hit, spared = grants
    client.force_login(ncc)
    url, typed = (
        f"{approval().get_absolute_url()}block/",
        {"model": "WS-100", "serial": "77", "reason": "Stolen"},
    )
    page = client.post(url, typed).text
    assert (hit.reference in page, spared.reference in page, Block.objects.count()) == (True, False, 0)
    client.post(url, typed | {"send": ""})
    assert "Check the serial numbers" in given.notice(hit, "equipment_barred").body
    client.logout()
    assert "Stolen" not in client.get(approval().get_absolute_url()).text
