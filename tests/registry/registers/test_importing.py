import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import DatabaseError, transaction

from portal.errors import NotAllowed
from registry.catalogue import APPROVALS, STATIONS
from registry.models import Import, Station
from registry.registers import changes, imports
from tests.registry.given import APPROVALS_CSV, STATIONS_CSV, checked, edited, loaded, stored

NEXT_WEEK = STATIONS_CSV.replace(",10,", ",20,").replace("INV-2,Riverside,31", "INV-3,Lakeside,9")


def test_a_preview_changes_nothing_and_every_version_can_be_read_again(reviewer):
    loaded(STATIONS, STATIONS_CSV)
    first, preview = stored(STATIONS), checked(STATIONS, NEXT_WEEK).report
    assert preview["changed"] == [["Hilltop, channel 27", ["ERP: 10 kW → 20 kW"]]]
    assert (preview["removed"], preview["counts"]["added"]) == (["Riverside, channel 31"], 1)
    assert stored(STATIONS) == first
    assert loaded(STATIONS, NEXT_WEEK).version.number == 2
    assert loaded(STATIONS, NEXT_WEEK).status == "unchanged"
    assert (stored(STATIONS, 1), STATIONS.latest_number()) == (first, 2)
    assert [each.standing for each in STATIONS.entries()] == ["on air", "out of band"]
    with pytest.raises(DatabaseError), transaction.atomic():
        Station.objects.update(erp_kw=0)


def test_a_partial_file_keeps_other_entries_and_other_columns(db):
    loaded(APPROVALS, APPROVALS_CSV)
    loaded(APPROVALS, "NCC ID,Make,Model\nta/ 2,Example Wireless,Span 3\n", keep_missing=True)
    assert [(row["models_covered"], row["emission_class"]) for row in stored(APPROVALS)] == [
        (("WS-100", "WS-200"), 1),
        (("Span 3",), 3),
    ]


def test_a_failure_half_way_applies_nothing(db, monkeypatch):
    loaded(STATIONS, STATIONS_CSV)
    before = stored(STATIONS)
    monkeypatch.setattr(changes, "_copy", lambda *_: 1 / 0)
    assert loaded(STATIONS, NEXT_WEEK).status == "failed"
    assert (stored(STATIONS), STATIONS.latest_number()) == (before, 1)


def test_a_preview_that_has_been_overtaken_is_made_again(reviewer):
    loaded(STATIONS, STATIONS_CSV)
    run = checked(STATIONS, NEXT_WEEK)
    edited(STATIONS, STATIONS.entries()[0], reviewer, erp_kw=15.0)
    imports.decide(run, Import.Status.APPLYING, by=reviewer)
    imports.run_waiting()
    run.refresh_from_db()
    assert (run.status, run.report["changed"][0][1]) == ("ready", ["ERP: 15 kW → 20 kW"])


def test_neither_regulator_can_change_the_others_register(manager, ncc):
    for register, content, outsider in ((STATIONS, STATIONS_CSV, ncc), (APPROVALS, APPROVALS_CSV, manager)):
        loaded(register, content)
        with pytest.raises(NotAllowed):
            checked(register, content, by=outsider)
        with pytest.raises(NotAllowed):
            edited(register, register.entries()[0], outsider, note="Mine now")


def test_the_pages_ask_for_columns_and_units_and_remember_them(client, reviewer):
    client.force_login(reviewer)

    def step(url, **data):
        landed = client.post(url, data).url
        imports.run_waiting()
        return landed, client.get(landed).text

    def upload(power):
        file = SimpleUploadedFile("a.csv", f"Site,Channel,Lat,Lon,Strength\n<b>A,27,9,8,{power}\n".encode())
        return step("/registers/stations/imports/", file=file)

    url, page = upload(500)
    assert "No column holds it" in page
    assert (
        "Which is it?" in step(f"{url}columns/", site_name=0, channel=1, latitude=2, longitude=3, erp_kw=4)[1]
    )
    assert "&lt;b&gt;A" in step(url, **{"erp_kw.unit": "W"})[1]
    assert "moved on" in step(url, apply="", seen="an older preview")[1]
    assert "version 1" in step(url, apply="")[1]
    page = upload(250)[1]
    assert "ERP: 0.5 kW → 0.25 kW" in page
    assert "ERP is in W." in page


def test_editing_by_hand_keeps_a_history(client, reviewer):
    client.force_login(reviewer)
    typed = {
        "site_name": "Hilltop",
        "channel": "27",
        "latitude": "9°30'N",
        "longitude": "8",
        "erp_kw": "500 W",
    }
    assert "not one TV channel" in client.post("/registers/stations/new/", typed | {"channel": "99"}).text
    first = client.post("/registers/stations/new/", typed | {"send": ""}).url
    assert "already in the register" in client.post("/registers/stations/new/", typed).text
    second = client.post(f"{first}edit/", typed | {"erp_kw": "2", "send": ""}).url
    assert "changed or removed meanwhile" in client.post(f"{first}edit/", typed | {"send": ""}).text
    client.post(f"{second}remove/")
    page = client.get(first)
    assert [what for *_, what in page.context["history"]] == [["Removed"], ["ERP: 0.5 kW → 2 kW"], ["Added"]]
    assert "ERP: 0.5 kW → 2 kW" in client.get("/registers/stations/versions/2/").text
    assert [
        len(client.get(f"/registers/stations/?{query}").context["page"]) for query in ("", "version=2&q=HILL")
    ] == [0, 1]


def test_a_list_costs_the_same_queries_at_any_size(client, db, django_assert_max_num_queries):
    loaded(APPROVALS, "NCC ID,Make,Model\n" + "".join(f"TA/{n},Acme,M{n}\n" for n in range(60)))
    with django_assert_max_num_queries(5):
        assert len(client.get("/registers/approvals/?q=acme&status=approved").context["page"]) == 25


def test_the_command(db, tmp_path, capsys):
    path = tmp_path / "stations.csv"
    path.write_text(STATIONS_CSV)
    call_command("load", "stations", path, "--dry-run", "--json")
    printed = json.loads(capsys.readouterr().out)
    assert (printed["rows"][1]["erp_kw"], printed["errors"], stored(STATIONS)) == (0.5, [], [])
    path.write_text(STATIONS_CSV.replace(" (kW)", ""))
    with pytest.raises(CommandError, match=r"--answer erp_kw\.unit=kW\|W"):
        call_command("load", "stations", path)
    call_command("load", "stations", path, "--answer", "erp_kw.unit=W")
    assert "Version 1: 2 added" in capsys.readouterr().out
    assert stored(STATIONS)[0]["erp_kw"] == 0.01


def test_a_history_that_is_cut_short_does_not_begin_with_added(stations, manager, client, monkeypatch):
    monkeypatch.setattr("registry.registers.views.HISTORY_SHOWN", 2)
    entry = STATIONS.entries()[0]
    for erp_kw in (1.0, 2.0):
        entry = edited(STATIONS, entry, manager, erp_kw=erp_kw)
    client.force_login(manager)
    history = client.get(entry.get_absolute_url()).context["history"]
    assert ["Added" in what for _, _, what in history] == [False, False]
