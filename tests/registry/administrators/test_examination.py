import io
import json
import socket
import threading
from contextlib import suppress

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from registry.administrators import designation, http_client
from registry.administrators.examination import checks, replies, scheduling
from registry.catalogue import APPROVALS
from registry.equipment import blocks
from registry.equipment.matching import Match
from registry.models import Block, Examination, Radio
from registry.paws.serving import Serving
from registry.spectrum import engine
from tests.registry.administrators.given import certified, mails, server
from tests.registry.given import APPROVALS_CSV, approval, loaded


@pytest.fixture
def honest(caller, ncc):
    blocks.place(Block(model="WS-200", reason="Faulty", placed_by=ncc), approval())
    return scheduling.in_process()


@pytest.fixture
def _on_loopback(settings):
    settings.CALLS_LOOPBACK = True


def failures(send, places=14):
    report = checks.Paper(send, seed=7, places=places).sit()
    return {each["title"]: each["detail"] for each in report["checks"] if each["outcome"] != "passed"}, report


def shifted(honest, db):
    def shift(point):
        return point | {"dbm": point["dbm"] + db} if "hz" in point else point

    return lambda body: json.dumps(json.loads(honest(body), object_hook=shift)).encode()


def test_our_own_database_passes_and_leaves_no_visible_device(honest, reviewer):
    failed, report = failures(honest, places=40)
    assert (failed, report["passed"], report["places"], report["too_cautious"]) == ({}, True, 40, 0)
    assert not Radio.objects.visible_to(reviewer).exists()


def test_three_decibels_too_many_fail_and_caution_is_only_reported(honest):
    failed, report = failures(shifted(honest, 3))
    assert list(failed) == ["No power is above NBC's calculation"]
    assert report["excesses"][0]["theirs"] == pytest.approx(report["excesses"][0]["ours"] + 3, abs=0.15)
    failed, report = failures(shifted(honest, -6))
    assert (failed, len(report["cautions"])) == ({}, checks.LISTED)


@pytest.mark.parametrize(
    ("target", "name", "wrong", "caught"),
    [
        (engine.Engine, "_at_the_border", lambda *_: (np.full(28, np.inf), np.inf), "No power is above"),
        (Match, "blocks_unit", lambda *_: False, "A blocked device"),
        (engine, "_gate", lambda *_: "", "An antenna above 100 m"),
        (
            Serving,
            "why_not_served",
            lambda _, device, where: "" if device.radio else "No.",
            "An unregistered",
        ),
    ],
)
def test_a_database_with_one_rule_missing_is_caught(honest, target, name, wrong, caught):
    def send(body):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(target, name, wrong)
            return honest(body)

    (title,) = failures(send)[0]
    assert title.startswith(caught)


def test_one_that_serves_any_device_is_caught(honest):
    last = []

    def send(body):
        reply = json.loads(honest(body))
        last.extend([reply["result"]] if "spectrumSpecs" in reply.get("result", ()) else [])
        if reply.get("error", {}).get("code") in (-301, -302) and b"getSpectrum" in body:
            reply = {"jsonrpc": "2.0", "id": reply["id"], "result": last[0]}
        return json.dumps(reply).encode()

    assert [title.split()[1] for title in failures(send)[0]] == ["unapproved", "unregistered"]


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        (b"{", b"<", "not JSON"),
        (b'"id": "', b'"id": "x', "request's id"),
        (b'"maxPollingSecs": 86400', b'"maxPollingSecs": 604800', "more than a day"),
        (b'"spectrumSchedules"', b'"schedules"', "spectrumSchedules is missing"),
        (b'"dbm": 36.0', b'"dbm": NaN', "dbm is missing"),
        (b'"stopTime": "2027-02-03', b'"stopTime": "2027-03-03', "8(F)"),
        (b'"hz": 694000000.0', b'"hz": 702000000.0', "outside 470"),
    ],
)
def test_malformed_answers_fail(honest, old, new, why):
    failed, report = failures(lambda body: honest(body).replace(old, new), places=8)
    assert why in " ".join(failed.values())
    assert not report["passed"]


def hangs(handler):
    threading.Event().wait(2)


def drips(handler):
    with suppress(OSError):
        for _ in range(40):
            handler.wfile.write(b"H")
            threading.Event().wait(0.05)


def floods(handler):
    with suppress(OSError):
        handler.reply(b" " * 2**21)


def redirects(handler):
    handler.reply(b"", 307, Location="/elsewhere")


@pytest.mark.usefixtures("_on_loopback")
@pytest.mark.parametrize(
    ("answer", "seconds", "why"),
    [
        (hangs, 0.3, "did not answer"),
        (drips, 0.3, "did not answer"),
        (floods, 10, "too large"),
        (redirects, 10, "redirected"),
    ],
)
def test_a_server_that_misbehaves_ends_the_examination(honest, monkeypatch, answer, seconds, why):
    def read_then_answer(handler):
        handler.rfile.read(int(handler.headers["Content-Length"]))
        answer(handler)

    monkeypatch.setattr(replies, "SECONDS", seconds)
    with server(read_then_answer) as url:
        failed, report = failures(replies.over_http(url, "secret"), places=2)
    assert why in " ".join(failed.values())
    assert len(report["checks"]) == 1


@pytest.mark.parametrize(
    "address", ["127.0.0.1", "10.1.2.3", "169.254.0.9", "100.64.0.1", "::1", "::ffff:10.1.2.3", "fd00::1"]
)
def test_a_name_that_leads_to_a_private_address_is_not_called(monkeypatch, address):
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: [(0, 0, 0, "", (address, 443))])
    monkeypatch.setattr(socket, "create_connection", lambda *_: pytest.fail("It connected"))
    with pytest.raises(http_client.Unreachable, match="private address"):
        http_client.fetch("https://db.example.org/", io.BytesIO(), seconds=1, most_bytes=1, headers={})


@pytest.mark.parametrize(
    "url", ["http://db.example.org/", "http://127.0.0.1/", "file:///a", "https://a:b@c/", "https://a:x/"]
)
def test_an_address_must_be_https(url):
    with pytest.raises(http_client.Unreachable):
        http_client.require_callable(url)


def test_the_command_calls_only_an_approved_address(honest):
    with pytest.raises(CommandError, match="not approved"):
        call_command("examine", "https://db.example.org/other")


@pytest.mark.usefixtures("_on_loopback")
def test_a_certified_database_is_examined_weekly_and_a_failure_alerts(stations, manager, clock):
    loaded(APPROVALS, APPROVALS_CSV)
    with server(redirects) as url:
        it = certified(manager, url=url)
        scheduling.order_those_due()
        assert not scheduling.sit_next()
        clock.to("2027-02-08 10:00")
        scheduling.order_those_due()
        assert designation.perform("examine", it, by=manager) == Examination.objects.first()
        assert [scheduling.sit_next(), scheduling.sit_next()] == [True, False]
    assert mails(": failed")[0].to == ["invented@example.org", manager.email]
