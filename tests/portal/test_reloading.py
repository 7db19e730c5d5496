"""`./run dev` restarts after a change, and outlives a mistake."""

import threading

import pytest

from portal.local import _reloading
from portal.local.home import CannotStart, Home
from portal.local.supervisor import Supervisor


def test_a_change_restarts_the_processes_even_after_they_failed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_reloading, "ROOT", tmp_path)
    (tmp_path / "templates").mkdir()
    outcomes = iter([CannotStart("The web process stopped."), None, KeyboardInterrupt()])
    done = threading.Event()

    def keep_editing():
        while not done.wait(0.3):
            (tmp_path / "templates/page.html").write_text("Edited")

    def start():
        if outcome := next(outcomes):
            raise outcome

    threading.Thread(target=keep_editing, daemon=True).start()
    with Supervisor(Home(tmp_path / "home"), "demo") as supervisor:
        supervisor.start("waiting", "timeit", "import time; time.sleep(600)")
        first = supervisor.children["waiting"]
        with pytest.raises(KeyboardInterrupt):
            _reloading.restart_on_changes(supervisor, start)
        done.set()
        assert first.poll() is not None
    said = capsys.readouterr().err
    assert (
        said.index("templates/page.html changed")
        < said.index("Waiting for the")
        < said.index("Running again")
    )
