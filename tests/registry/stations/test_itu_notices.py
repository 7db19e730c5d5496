"""ITU's notices, all invented, as lists of changes."""

import pytest

from registry.catalogue import STATIONS
from registry.registers.planning import plan
from tests.registry.given import STATIONS_CSV, loaded, stored
from tests.registry.registers.reading import column, read, refusal

pytestmark = pytest.mark.django_db

MARADI = {
    "t_notice_type": "GT1",
    "t_action": "ADD",
    "t_adm_ref_id": "7",
    "t_freq_assgn": "498",
    "t_site_name": "Maradi",
    "t_ctry": "NGR",
    "t_lat": "+133000",
    "t_long": "+0070600",
    "t_erp_h_dbw": "40",
    "t_polar": "H",
    "t_hgt_agl": "100",
    "t_eff_hgtmax": "400",
    "t_d_expiry": "2020-01-01",
}


def notice(sections="", **keys):
    lines = "".join(f"{key} = {value}\n" for key, value in (MARADI | keys).items())
    return f"<NOTICE>\n{lines}{sections}</NOTICE>\n"


def round_the_compass(tag, key, figures):
    lines = "".join(f"{key}@azm{10 * n:03} = {figure}\n" for n, figure in enumerate(figures))
    return f"<{tag}>\n{lines}</{tag}>\n"


def notices(*listed, country="NGR"):
    tail = f"<TAIL>\nt_num_notices = {len(listed)}\n</TAIL>\n"
    return f"Invented.\n<HEAD>\nt_adm = {country}\n</HEAD>\n{''.join(listed)}{tail}"


def test_a_notice_gives_a_station():
    sections = round_the_compass("ANT_HGT", "t_eff_hgt", [100, 200] * 18)
    sections += round_the_compass("ANT_DIAGR_H", "t_attn", [0, 10] * 18)
    sections += round_the_compass("ANT_DIAGR_V", "t_attn", [0, 4] * 18)
    radio = notice(t_notice_type="GS1", t_adm_ref_id="8")
    [row] = read(notices(radio, notice(sections, t_erp_v_dbw="40", t_polar="M")))
    wanted = {"channel": 24, "latitude": 13.5, "longitude": 7.1, "country": "NGR", "technology": "digital"}
    wanted |= {"erp_kw": 20, "haat_m": 150, "pattern_db": (0, 4) * 18, "on_air_until": None}
    assert {name: row[name] for name in wanted} == wanted


def test_the_greatest_effective_height_is_no_haat():
    assert column(read(notices(notice())), "haat_m") == [None]


def test_notices_add_modify_and_suppress_and_leave_the_rest():
    def foreign():
        return [(row["site_id"], row["channel"]) for row in stored(STATIONS) if row["country"]]

    loaded(STATIONS, STATIONS_CSV)
    loaded(STATIONS, notices(notice()))
    loaded(STATIONS, notices(notice(t_ctry="BEN", t_lat="+062200", t_long="+0022400"), country="BEN"))
    assert foreign() == [("BEN 7", 24), ("NGR 7", 24)]
    loaded(STATIONS, notices(notice(t_action="MODIFY", t_trg_adm_ref_id="7", t_freq_assgn="506")))
    assert foreign() == [("BEN 7", 24), ("NGR 7", 25)]
    suppress = "<NOTICE>\nt_notice_type=GT1\nt_action=SUPPRESS\nt_trg_adm_ref_id=7\n</NOTICE>\n"
    run = loaded(STATIONS, notices(suppress))
    assert (foreign(), len(stored(STATIONS)), run.report["freeing"][0][1]) == ([("BEN 7", 24)], 3, "Gone")
    assert "is not in the register" in str(loaded(STATIONS, notices(suppress)).report["flags"])


def test_a_sync_of_nbcs_own_list_keeps_the_neighbours():
    loaded(STATIONS, notices(notice()))
    assert plan(STATIONS, STATIONS_CSV.encode(), {}, keep_by_hand=True).difference.removed == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (notices(notice())[:-60], "cut off"),
        (notices(notice()).replace("notices = 1", "notices = 2"), "should have 2 notices"),
        (notices(notice(t_action="")), "not ADD, MODIFY or SUPPRESS"),
        (notices(notice(t_notice_type="GTl")), "notices are not read"),
        (notices(notice(t_lat="+139900")), "Row 5, Latitude"),
        (notices(notice(round_the_compass("ANT_DIAGR_H", "t_attn", [0] * 35))), "every 10 degrees"),
    ],
    ids=range(6),
)
def test_faulty_notices_are_refused_with_the_cause(content, cause):
    assert cause in refusal(content)
