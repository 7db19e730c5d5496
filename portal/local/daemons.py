"""What the private PostgreSQL and Redis have in common: finding, reaching and stopping them."""

import hashlib
import os
import socket
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from portal.local.home import CannotStart

MAX_SOCKET_FOLDER_BYTES = 85  # a socket's whole path may have about 100


def socket_folder(folder: Path) -> Path:
    """The folder, or a short link to it where its path is too long for a Unix socket."""
    if len(bytes(folder)) <= MAX_SOCKET_FOLDER_BYTES and "," not in str(folder):  # libpq splits at commas
        return folder
    link = Path(tempfile.gettempdir()) / f"tvws-{hashlib.sha256(bytes(folder)).hexdigest()[:16]}"
    with suppress(FileExistsError):
        link.symlink_to(folder)
    if link.lstat().st_uid != os.geteuid() or link.readlink() != folder:
        raise CannotStart(f"{link} belongs to someone else. Remove it, or choose a shorter TVWS_HOME.")
    return link


def is_listening(path: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as client:
        return client.connect_ex(str(path)) == 0


def wait_until(condition: Callable[[], bool], seconds: float = 60) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.05)
    return True


def stop(pid_file: Path, signal_number: int) -> None:
    """Signal a server, and wait for it to remove its pid file, which it does just before it exits."""
    with suppress(FileNotFoundError, ProcessLookupError):
        pid = int(pid_file.read_text().split()[0])
        os.kill(pid, signal_number)
        wait_until(lambda: not pid_file.exists())
        with suppress(ChildProcessError):
            os.waitpid(pid, 0)


def failure(what: str, log: Path) -> CannotStart:
    last_lines = log.read_text(errors="replace").splitlines()[-15:]
    return CannotStart("\n".join([f"{what}. The end of {log} says:", *last_lines]))
