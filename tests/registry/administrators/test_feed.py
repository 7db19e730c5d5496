import io
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction
from django.utils import timezone

from portal.errors import Refused
from registry.administrators import feed as records
from registry.administrators import mirror, peers, signing
from registry.catalogue import APPROVALS, SITES, STATIONS
from registry.devices import deletion
from registry.equipment import blocks
from registry.models import Block, Mirror, Radio
from registry.registers import changes
from tests.registry import radios
from tests.registry.administrators.given import client_of, designated, pulled, server
from tests.registry.given import APPROVALS_CSV, SITE, approval, edited, loaded, station, stored


@pytest.fixture
def feed(manager, stations):
    return client_of(designated(manager))


def applied_to(held, stream):
    for each in stream:
        held[each["subject"], each["key"]] = each["values"]
    return {key: values for key, values in held.items() if values}


def test_changes_bring_any_version_up_to_the_snapshot(feed, manager, ncc):
    loaded(APPROVALS, APPROVALS_CSV)
    block, versions = Block(reason="Faulty", placed_by=ncc), {}
    for change in (
        lambda: blocks.place(block, approval()),
        lambda: edited(STATIONS, STATIONS.entries()[0], manager, erp_kw=2.0),
        lambda: changes.remove_entry(STATIONS, station(manager, 30, 9, 8), by=manager),
        lambda: changes.remove_entry(STATIONS, STATIONS.entries()[1], by=manager),
        lambda: changes.save_entry(SITES, SITE, by=manager),
        lambda: blocks.lift(block, by=ncc),
        lambda: deletion.direct("TA/1", "SN-1", by=ncc, reason="By order"),
    ):
        snapshot = pulled(feed)
        versions[snapshot.header["version"]] = applied_to({}, snapshot)
        change()
    latest = applied_to({}, snapshot := pulled(feed))
    assert [subject for subject, _ in latest] == ["stations", "sites", "approvals", "approvals", "directions"]
    assert all(applied_to(held, pulled(feed, version)) == latest for version, held in versions.items())
    assert list(pulled(feed, snapshot.header["version"])) == []


@pytest.mark.django_db(transaction=True)
def test_no_change_is_skipped_while_others_write(feed, manager):
    """The first writer starts first and commits last, which a feed by row ids or by times would miss."""
    written, polled = threading.Event(), threading.Event()

    def slow():
        with transaction.atomic():
            station(manager, 30, 9, 8)
            written.set()
            polled.wait(30)
        connection.close()

    def quick():
        station(manager, 31, 9, 8)
        connection.close()

    with ThreadPoolExecutor() as pool:
        writers = [pool.submit(slow), written.wait(30) and pool.submit(quick)]
        changes.save_entry(SITES, SITE, by=manager)
        held = applied_to({}, during := pulled(feed))
        polled.set()
    assert [each.result() for each in writers] == [None, None]
    assert len(held) == 3
    assert applied_to(held, pulled(feed, during.header["version"])) == applied_to({}, pulled(feed))


@pytest.mark.parametrize(
    "tamper",
    [
        lambda raw: raw.replace(b'"channel":27', b'"channel":28'),
        lambda raw: b"".join(line for line in raw.splitlines(True) if b"Hilltop" not in line),
        lambda raw: raw[:-200],
        lambda raw: raw + raw,
        lambda raw: b"",
    ],
)
def test_a_tampered_snapshot_is_refused(feed, settings, tamper):
    settings.FEED_KEY, raw = signing.public_key(), feed.get("/api/v1/feed/").getvalue()
    with pytest.raises(Refused, match=r"no seal|does not match"):
        mirror.take(io.BytesIO(tamper(raw)))
    assert not Mirror.objects.exists()


def test_another_key_and_an_old_snapshot_are_refused(feed, settings, clock):
    old = io.BytesIO(feed.get("/api/v1/feed/").getvalue())
    settings.FEED_KEY = "ab" * 32
    with pytest.raises(Refused, match="another key"):
        mirror.take(old)
    settings.FEED_KEY = signing.public_key()
    clock.to("2027-02-02 09:00")
    mirror.take(io.BytesIO(feed.get("/api/v1/feed/").getvalue()))
    with pytest.raises(Refused, match="does not follow"):
        mirror.take(old)


def test_a_mirror_carries_out_blocks_removals_and_directions(caller, radio, ncc, settings):
    settings.FEED_KEY, block = (
        signing.public_key(),
        {"approval_key": "ta/1", "model": "", "serial": "", "reason": "No"},
    )

    def take(*lines):
        header = {"at": timezone.now(), "since": Mirror.current().version or "0", "version": "0"}
        Mirror.objects.update_or_create(pk=1, defaults={"version": "0"})
        body = (dict(zip(("subject", "key", "values"), each, strict=True)) for each in lines)
        mirror.take(io.BytesIO(b"".join(signing.sealed("feed", header, body))))

    take(("blocks", "ta/1||", block), ("stations", STATIONS.entries()[0].key, None))
    assert (caller.channels(), len(stored(STATIONS))) == ({}, 1)
    take(("blocks", "ta/1||", None))
    assert 27 in caller.channels()
    with transaction.atomic():
        deletion.direct("TA/1", radios.ACME["serialNumber"], by=ncc, reason="By order")
        (direction,) = records.between(records.position() | {"directions": 0}, records.position())
        transaction.set_rollback(True)
    take(direction.values())
    assert not Radio.objects.exists()


def test_a_peers_sites_are_neither_echoed_nor_doubled(feed, manager):
    changes.save_entry(SITES, SITE, by=manager)
    theirs = [SITE, SITE | {"name": "Theatre"}]
    for origin in ("2", "3", "2"):
        peers.take(theirs, origin=origin, cause="Exchange")
    peers.take([SITE | {"latitude": 8.0}], origin="4", cause="The same name, elsewhere")
    loaded(SITES, "Name,Channels,Latitude,Longitude,Radius (km)\nDish,38,7,7.5,5\n")
    assert list(SITES.entries().values_list("name", "origin")) == [
        ("Dish", ""),
        ("Dish", "4"),
        ("Theatre", "2"),
    ]
    assert [each["key"] for each in pulled(feed) if each["subject"] == "sites"] == ["dish"]
    with pytest.raises(Refused, match="copy from another"):
        changes.remove_entry(SITES, SITES.entries().last(), by=manager)
    peers.take([], origin="2", cause="Exchange")
    assert [each.name for each in SITES.entries()] == ["Dish", "Dish"]


@pytest.mark.parametrize(
    "wrong", [{"latitude": 700}, {"channels": "all of them"}, {"name": None}, {"area": "{"}]
)
def test_a_peers_faulty_list_changes_nothing(caller, manager, settings, wrong):
    settings.CALLS_LOOPBACK = True
    raw = b"".join(
        signing.sealed("sites", {"at": timezone.now()}, [{"values": SITE}, {"values": SITE | wrong}])
    )
    with server(lambda handler: handler.reply(raw)) as url:
        designated(manager, url=url, key=signing.public_key())
        (fault,) = mirror.follow()
    assert "cannot be read" in fault
    assert not SITES.entries()


def test_a_copied_site_cannot_be_removed_here(client, manager):
    peers.take([SITE], origin="2", cause="Exchange")
    client.force_login(manager)
    page = client.get(f"/registers/sites/{SITES.entries().get().pk}/remove/", follow=True)
    assert "a copy from another database" in page.text
