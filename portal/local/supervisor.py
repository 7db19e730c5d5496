"""Run the site's processes together, and leave none behind."""

import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from typing import NoReturn, Self

from portal.local import daemons
from portal.local.home import CannotStart, Home

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
GRACE_S = 15
PR_SET_PDEATHSIG = 1


def require_free_port(host: str, port: int, option: str) -> None:
    try:
        socket.create_server((host, port)).close()
    except (OSError, OverflowError) as error:
        cause = "it is already in use" if _accepts(host, port) else str(error)
        raise CannotStart(
            f"Cannot listen on port {port} of {host}: {cause}. Choose another with {option}."
        ) from None


class Supervisor:
    def __init__(self, home: Home, site: str) -> None:
        self.home = home
        self.site = site
        self.children: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stop_all()

    def _stop_all(self) -> None:
        for child in self.children.values():
            child.terminate()
        daemons.wait_until(lambda: all(child.poll() is not None for child in self.children.values()), GRACE_S)
        for child in self.children.values():
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
        self.children.clear()

    def start(self, name: str, module: str, *arguments: str) -> None:
        with self.home.log(f"{self.site}-{name}").open("ab") as log:
            self.children[name] = subprocess.Popen(
                [sys.executable, "-m", module, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=self.home.folder(self.site),
                start_new_session=True,
                preexec_fn=_end_with_parent,
            )

    def wait_for_port(self, host: str, port: int) -> None:
        def is_open() -> bool:
            self._check()
            return _accepts(host, port)

        if not daemons.wait_until(is_open):
            raise CannotStart(f"Nothing answers on port {port}. See the logs in {self.home.folder('logs')}.")

    def watch(self) -> NoReturn:
        while True:
            self._check()
            time.sleep(0.5)

    def _check(self) -> None:
        for name, child in self.children.items():
            if child.poll() is not None:
                raise daemons.failure(f"The {name} process stopped", self.home.log(f"{self.site}-{name}"))


def _accepts(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except (OSError, OverflowError):
        return False
    return True


def _end_with_parent() -> None:
    """Have Linux stop this child when its parent dies, so that even a killed supervisor frees its ports."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
