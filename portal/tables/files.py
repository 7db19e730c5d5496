"""Opening untrusted files within limits on size, memory and time.

A few bytes of workbook or PDF can make a library run for hours or abort the interpreter, and no check made
beforehand finds them all. So such files are opened in a child process, which can safely crash.
"""

import importlib
import io
import json
import os
import resource
import subprocess
import sys
import zipfile
from collections.abc import Callable
from typing import Any

MAX_UNPACKED_BYTES = 100_000_000
MAX_MEMORY_BYTES = 600_000_000
MAX_SECONDS = 30.0

ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
DAMAGED = "The file is damaged, protected by a password, or too complex to read."


class Unreadable(ValueError):
    """A file cannot be read. The message is a plain sentence for the person who sent it."""


def open_archive(content: bytes) -> zipfile.ZipFile:
    """Open a zip file, such as xlsx or docx. Raise `Unreadable` if it is damaged or too large unpacked."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise Unreadable(DAMAGED) from None
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise Unreadable(f"The file unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB.")
    return archive


def in_child_process(
    reader: Callable[..., Any], content: bytes, seconds: float = MAX_SECONDS, *limits: int
) -> Any:
    """Run `reader(content, *limits)` in a child process with limited time and memory, and return its result.

    The reader must be a module-level function, and its result must convert to JSON.
    """
    program = (
        f"import {__name__} as files; files._serve({reader.__module__!r}, {reader.__name__!r}, {limits})"
    )
    # The child needs none of the site's secrets. NumPy, if imported, would reserve memory for every core.
    environment = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OMP_NUM_THREADS": "1"}
    environment |= {name: os.environ[name] for name in ("LD_LIBRARY_PATH",) if name in os.environ}
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", program],
            input=content,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            timeout=seconds,
            check=True,
        )
    except subprocess.TimeoutExpired:
        raise Unreadable("The file takes too long to read.") from None
    except subprocess.CalledProcessError:
        raise Unreadable(DAMAGED) from None
    outcome = json.loads(child.stdout)
    if "refusal" in outcome:
        raise Unreadable(outcome["refusal"])
    return outcome["result"]


def _serve(module: str, function: str, limits: tuple[int, ...]) -> None:
    reader = getattr(importlib.import_module(module), function)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":  # macOS refuses this limit
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    try:
        outcome = {"result": reader(sys.stdin.buffer.read(), *limits)}
    except Unreadable as refusal:
        outcome = {"refusal": str(refusal)}
    sys.stdout.write(json.dumps(outcome))
