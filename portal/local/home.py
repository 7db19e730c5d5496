"""The folder that holds everything a one-machine install stores."""

import fcntl
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self


class CannotStart(Exception):
    """The portal cannot start with this machine or these settings. The message tells the user why."""


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def from_environment(cls) -> Self:
        return cls(Path(os.environ.get("TVWS_HOME") or "~/.local/share/tvws").expanduser().absolute())

    def folder(self, name: str) -> Path:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self.path / name).mkdir(mode=0o700, exist_ok=True)
        return self.path / name

    def log(self, name: str) -> Path:
        return self.folder("logs") / f"{name}.log"

    def lock_file(self, name: str) -> IO[str]:
        return (self.folder("locks") / name).open("a+")

    @contextmanager
    def exclusively(self, name: str) -> Iterator[None]:
        with self.lock_file(name) as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield

    @property
    def key_file(self) -> Path:
        return self.path / "keys" / "secret_key"

    def secret_key(self) -> str:
        self.folder("keys")
        with self.exclusively("keys"):
            if not self.key_file.exists():
                self.key_file.write_text(secrets.token_urlsafe(50))
            return self.key_file.read_text()

    @contextmanager
    def running(self, name: str, address: str) -> Iterator[None]:
        """Record that `tvws demo` or `tvws serve` is running at this address, and refuse a second copy.

        The record is a file lock, so it is released even if the process is killed.
        """
        with self.lock_file(name) as file:
            with self.exclusively("sites"):
                if not try_lock(file):
                    raise CannotStart(f"`tvws {name}` is already running, at {_content(file)}.")
                file.truncate(0)
                file.write(address)
                file.flush()
            yield

    def address_of(self, name: str) -> str | None:
        """Where `tvws demo` or `tvws serve` is listening, if it runs."""
        if not (self.path / "locks" / name).exists():
            return None
        with self.exclusively("sites"), self.lock_file(name) as file:
            return None if try_lock(file) else _content(file)


def try_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _content(file: IO[str]) -> str:
    file.seek(0)
    return file.read()
