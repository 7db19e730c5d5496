"""Starting and stopping `tvws`."""

import json
import re
import signal
import socket
import tomllib
from contextlib import suppress
from pathlib import Path

from tests import given
from tests.live import Site, Visitor


def processes_of(home):
    found = []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        with suppress(OSError):
            folder = (environment.parent / "cwd").readlink()
            if folder.is_relative_to(home) or f"TVWS_HOME={home}".encode() in environment.read_bytes():
                found.append((environment.parent / "cmdline").read_text())
    return found


def test_serve_starts_empty_keeps_its_data_and_leaves_nothing_running(tmp_path):
    site = Site("serve", tmp_path / ("a long name, with a comma " * 3))
    with site:
        assert site.url in site.greeting
        assert "create_manager" in site.greeting
        assert Visitor(site).open("/demo/").status_code == 404
        assert Visitor(site).open("/healthz").json() == {"database": "ok", "redis": "ok"}
        invited = site.tvws("create_manager", "first@example.org")
        assert "real data" in invited.stderr
        assert invited.stdout.strip() in site.sent("first@example.org").get_content()
        assert (
            "already running"
            in site.tvws("serve", "--port", "0", "--smtp-port", str(Site("", "").port)).stderr
        )
        assert len(processes_of(site.home)) > 5
        assert site.stop(signal.SIGINT) == 0
    assert processes_of(site.home) == []

    with site:
        page = Visitor(site).submit(invited.stdout.strip(), name="Test manager", password=given.PASSWORD)
        assert "second factor" in page.text
    assert processes_of(site.home) == []


def test_a_port_in_use_gets_a_clear_message(tmp_path):
    site = Site("demo", tmp_path)
    with socket.create_server(("127.0.0.1", site.port)):
        result = site.tvws("demo", "--port", str(site.port), "--smtp-port", str(site.smtp_port))
    assert result.returncode == 1
    assert re.fullmatch(
        rf"tvws: .* port {site.port} .* already in use\. Choose another with --port\.\n", result.stderr
    )


def test_commands_act_on_the_demo_while_it_runs(demo):
    result = demo.tvws("due_date", "2027-02-01T09:00+01:00", "3")
    assert (result.stdout, result.stderr) == ("2027-02-04\n", "Using the demo's data.\n")


def test_read_mail_needs_no_database_and_goes_on_past_a_missing_file(tmp_path):
    (tmp_path / "a.eml").write_bytes(given.message().as_bytes())
    result = Site("demo", tmp_path / "home").tvws("read_mail", "missing.eml", str(tmp_path / "a.eml"))
    assert json.loads(result.stdout)["devices"][0]["state"] == "Kano"
    assert (result.returncode, "missing.eml: No such file" in result.stderr) == (1, True)
    assert not (tmp_path / "home").exists()


def test_the_version_is_the_portals(tmp_path):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert Site("demo", tmp_path).tvws("--version").stdout == f"tvws-portal {project['version']}\n"
