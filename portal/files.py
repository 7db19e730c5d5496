"""Helpers for commands that read or write a file."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.management import CommandError

from portal.errors import Refused


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """Open a file to write, readable only by its owner. It replaces `path` only once it is complete."""
    with tempfile.TemporaryDirectory(dir=path.absolute().parent) as folder:
        draft = Path(folder, "draft")
        draft.touch(0o600)
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file)
        draft.replace(path)


@contextmanager
def naming_the_file(path: Path) -> Iterator[None]:
    """Turn an `OSError` or a refusal into a one-line command error that names the file."""
    try:
        yield
    except (OSError, Refused) as cause:
        raise CommandError(f"{path}: {getattr(cause, 'strerror', cause)}") from None
