import pytest

from portal.mail.models import Outgoing
from registry import tasks
from registry.catalogue import STATIONS
from registry.models import Import
from registry.registers import changes, imports
from tests.registry.given import STATIONS_CSV, edited, stored


@pytest.fixture
def source(settings, tmp_path, reviewer):
    """A folder whose first file has been synced on Monday 1 February."""
    settings.REGISTER_SOURCES = {"stations": {"where": str(tmp_path)}}
    (file := tmp_path / "stations.csv").write_text(STATIONS_CSV)
    assert tick().status == "applied"
    return file


def tick():
    tasks.run_imports()
    return Import.objects.latest("pk")


def test_it_runs_weekly_and_catches_up_a_missed_week_once(source, clock):
    source.write_text(STATIONS_CSV.replace(",10,", ",20,"))
    clock.to("2027-02-08 08:00")
    assert tick().version.number == 1
    clock.to("2027-03-01 09:00")
    assert STATIONS.age().is_stale
    assert (tick().version.number, tick().version.number, Import.objects.count()) == (2, 2, 2)
    assert (bytes(tick().content), STATIONS.age().is_stale) == (source.read_bytes(), False)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("", "has errors"),
        (STATIONS_CSV[:-25], "has errors"),
        (STATIONS_CSV[:-11], "cut off"),
        (STATIONS_CSV.rpartition("INV-2")[0], "remove 1 of 2"),
        (STATIONS_CSV.replace("9.9,8.9", "8.9,9.9"), "would move 156 km"),
    ],
)
def test_a_doubtful_file_is_held_and_the_owners_are_told(source, clock, ncc, content, reason):
    before = stored(STATIONS)
    source.write_text(content)
    clock.to("2027-02-08 10:00")
    run = tick()
    assert (run.status, stored(STATIONS)) == ("held", before)
    [alert] = Outgoing.objects.all()
    assert (alert.to, reason in alert.body, run.get_absolute_url() in alert.body) == (
        ["reviewer@example.org"],
        True,
        True,
    )


def test_a_person_can_apply_what_was_held(source, clock, reviewer):
    source.write_text(STATIONS_CSV.rpartition("INV-2")[0])
    clock.to("2027-02-08 10:00")
    imports.decide(tick(), Import.Status.APPLYING, by=reviewer)
    assert (tick().version.author, len(stored(STATIONS))) == (reviewer, 1)


def test_a_failure_is_retried_and_alerts_once_a_day(source, clock):
    source.unlink()
    for time in ("10:00", "10:01", "10:06"):
        clock.to(f"2027-02-08 {time}")
        assert tick().status == "failed"
    assert (Import.objects.filter(status="failed").count(), Outgoing.objects.count()) == (2, 1)
    source.write_text(STATIONS_CSV)
    clock.to("2027-02-08 10:20")
    assert tick().status == "unchanged"


def test_work_done_by_hand_is_never_undone_unseen(source, clock, reviewer):
    changes.save_entry(STATIONS, stored(STATIONS)[0] | {"channel": 40}, by=reviewer)
    clock.to("2027-02-08 10:00")
    assert (tick().status, len(stored(STATIONS))) == ("unchanged", 3)
    edited(STATIONS, STATIONS.entries()[0], reviewer, erp_kw=50.0)
    clock.to("2027-02-16 10:00")
    assert tick().reasons == ["It would undo a change made by hand to Hilltop, channel 27."]
