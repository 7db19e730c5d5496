"""What a release stored opens whole under today's code, in place and from a backup."""

import io
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.live import NOT_INHERITED, Site

ROOT = Path(__file__).parents[2]
RELEASES = {"0.1.0": "826fd5159b3adfd46b99c2d4552f5bf9fb2a988a"}
KINDS_SEEN = {"case", "letter", "message", "stations", "sites", "approvals", "licences", "device"}

pytestmark = pytest.mark.xdist_group("upgrade")


def git(*arguments):
    return subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True)


def run_step(step, code, home, folder):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
    environment |= {"TVWS_HOME": str(home), "PYTHONPATH": str(code)}
    script = Path(__file__).with_name("upgrade_steps.py")
    done = subprocess.run(
        [sys.executable, script, step, folder], env=environment, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-2000:]
    result = json.loads((folder / f"{step}.json").read_text())
    assert Path(result["code"]).is_relative_to(code)
    return result


@pytest.fixture(scope="module", params=RELEASES)
def commit(request):
    if git("cat-file", "-e", RELEASES[request.param]).returncode:
        pytest.skip("This copy of the project lacks the history of its releases.")
    return RELEASES[request.param]


@pytest.fixture(scope="module")
def released(commit, tmp_path_factory):
    """A folder with the release's code, its data and its backup, and what the release saw in them."""
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(git("archive", commit).stdout)) as archive:
        archive.extractall(folder / "code")
    return folder, run_step("write", folder / "code", folder / "home", folder)


def assert_whole(found, written):
    assert {name.split()[0] for name in written["seen"]} == KINDS_SEEN
    assert found["contents"] == written["contents"]
    assert found["seen"] == written["seen"]
    assert len(found["recomputed"]) == len(written["recomputed"]) > 5
    assert all(found["recomputed"])


def test_a_releases_database_opens_whole(released):
    folder, written = released
    assert_whole(run_step("read", ROOT, folder / "home", folder), written)


def test_a_releases_backup_opens_whole(released, tmp_path):
    folder, written = released
    done = Site("demo", tmp_path).tvws("restore", str(folder / "backup.zip"))
    assert done.returncode == 0, done.stderr[-2000:]
    assert_whole(run_step("read", ROOT, tmp_path, folder), written)


def test_no_released_migration_is_edited(commit):
    edited = git("diff", "--name-only", "--diff-filter=MDR", commit, "--", "*/migrations/*.py")
    assert (edited.returncode, edited.stdout) == (0, b"")
