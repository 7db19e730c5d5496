"""A backup as a file: a ZIP with a manifest, PostgreSQL's own dump, and the few files kept beside it."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from portal.errors import Refused

FORMAT = 1
MANIFEST = "manifest.json"
DUMP = "database.dump"
KEY = "secret_key"
FILES = "files/"


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """Yield a backup's archive and manifest. It needs no database, so it can run before one is started."""
    damaged = Refused("It is damaged or cut short, or is not a backup of this portal.")
    try:
        with zipfile.ZipFile(path) as archive:
            try:
                manifest = json.loads(archive.read(MANIFEST))
                is_known = manifest["format"] == FORMAT and archive.getinfo(DUMP)
            except (KeyError, TypeError, ValueError):
                raise damaged from None
            if not is_known:
                raise Refused("It was made by a newer release. Upgrade first.")
            yield archive, manifest
    except (EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        raise damaged from None


def is_of_the_demo(path: Path) -> bool:
    try:
        with opened(path) as (_, manifest):
            return bool(manifest.get("demo"))
    except (OSError, Refused):
        return False
