import io

import pdfplumber
import pytest

from portal.errors import Refused
from registry.catalogue import APPROVALS
from registry.equipment import blocks, certificates, matching
from registry.equipment.columns import DECLARATIONS
from registry.equipment.register import checks
from registry.models import Block
from registry.registers import changes
from tests.registry.given import APPROVALS_CSV, approval, edited, loaded

WHOLE = APPROVALS.blank() | {f"declares_{name}": True for name in DECLARATIONS}
WHOLE |= {"ncc_id": "TA/9", "manufacturer": "<i>Acme</i>", "models_covered": ("WS-9",), "emission_class": 3}
WHOLE |= {
    "device_type": "fixed",
    "role": "master",
    "conducted_power_dbm": 30.0,
    "conducted_density_dbm": 11.0,
    "antenna_gain_dbi": 6.0,
}


@pytest.mark.parametrize(
    ("figures", "failed"),
    [
        ({}, []),
        ({"antenna_gain_dbi": 10.0}, []),
        ({"antenna_gain_dbi": 12.0, "conducted_density_dbm": 8.0}, ["6(A)(iii)"]),
        ({"antenna_gain_dbi": 12.0, "conducted_density_dbm": 8.0, "conducted_power_dbm": 28.0}, []),
        ({"measured_power_dbm": 31.0}, ["4(A)(i)", "6(A)(iii)"]),
        ({"conducted_density_dbm": 12.0}, ["6(A)(ii)"]),
        ({"leakage_1_dbm": -28.0, "leakage_2_dbm": -38.0, "leakage_3_dbm": -48.0}, []),
        ({"leakage_2_dbm": -37.0}, ["7(b)"]),
        ({"conducted_power_dbm": -20.0, "conducted_density_dbm": -39.0, "leakage_3_dbm": -84.0}, []),
        ({"device_type": "iot", "conducted_power_dbm": 11.0}, []),
        ({"device_type": "iot", "conducted_power_dbm": 12.0}, ["6(B)"]),
    ],
)
def test_figures_against_sections_4_to_7(figures, failed):
    assert [each.clause for each in checks(WHOLE | figures) if not each.passes] == failed


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"conducted_power_dbm": 33.0}, "section 4"),
        ({"declares_label": False}, "without this"),
        ({"status": "revoked"}, "reason"),
    ],
)
def test_what_cannot_be_entered(ncc, fault, words):
    with pytest.raises(Refused, match=words):
        changes.save_entry(APPROVALS, WHOLE | fault, by=ncc)


def test_a_certificate_has_the_statements_and_its_page_follows_the_approval(client, ncc):
    entry = changes.save_entry(APPROVALS, WHOLE, by=ncc)
    issued = certificates.issue(entry, by=ncc)
    with pdfplumber.open(io.BytesIO(client.get(f"{entry.get_absolute_url()}certificate.pdf").content)) as pdf:
        text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    for words in (
        "<i>Acme</i>",
        "may not cause harmful interference",
        "Reorient the receiving antenna",
        issued.token,
    ):
        assert words in text

    assert "Valid today" in client.get(issued.verify_url).text
    blocks.place(block := Block(reason="Invented", placed_by=ncc), entry)
    assert "Valid, but blocked" in client.get(issued.verify_url).text
    blocks.lift(block, by=ncc)
    entry = edited(APPROVALS, entry, ncc, emission_class=4)
    assert "has changed since" in client.get(issued.verify_url).text
    edited(APPROVALS, entry, ncc, status="revoked", reason="Invented")
    assert "this approval is revoked" in client.get(issued.verify_url).text
    assert client.get("/verify/approval/unknown/").status_code == 404


def test_a_bare_entry_gets_no_certificate(ncc):
    loaded(APPROVALS, APPROVALS_CSV)
    with pytest.raises(Refused, match="Not stated: Device type"):
        certificates.issue(approval(), by=ncc)


@pytest.mark.parametrize(
    ("equipment", "matched", "suggested"),
    [
        (("ACME-radio", "ws 100", ""), "TA/1", None),
        (("Acme", "WS100", " ta/ 1"), "TA/1", None),
        (("Acme", "WS-100", ""), None, "TA/1"),
        (("Acme Radio", "WS-1000", ""), None, "TA/1"),
        (("Acme Radio", "WS-100+", ""), None, "TA/1"),
        (("Other", "Z9", "TA/2"), None, "TA/2"),
        (("Other", "Z9", ""), None, None),
    ],
)
def test_a_near_match_is_only_a_suggestion(db, equipment, matched, suggested):
    loaded(APPROVALS, APPROVALS_CSV)
    found = matching.match([equipment])[equipment]
    assert [each and each.ncc_id for each in (found.approval, found.suggestion)] == [matched, suggested]
