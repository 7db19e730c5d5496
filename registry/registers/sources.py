"""Fetching a register's file from an HTTPS address or a folder. Every failure is an OSError."""

import time
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

import requests

from portal.tables.records import MAX_BYTES

SUFFIXES = {
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xls",
    ".ods",
    ".json",
    ".geojson",
    ".gpkg",
    ".kml",
    ".kmz",
    ".zip",
}
TIMEOUT_S = 60
LONGEST_S = 600


def fetch(source: dict[str, str]) -> tuple[str, bytes, bool]:
    """The file's name, its content up to just past the limit, and whether it came whole."""
    if not source:
        raise OSError("No source is set up for this register.")
    return _download(source) if "://" in source["where"] else _newest_in(Path(source["where"]))


def _newest_in(folder: Path) -> tuple[str, bytes, bool]:
    files = [
        each for each in folder.iterdir() if each.suffix.lower() in SUFFIXES and each.name[0] not in ".~"
    ]
    if not files:
        raise OSError(f"{folder} holds no table.")
    newest = max(files, key=lambda each: (each.stat().st_mtime, each.name))
    with newest.open("rb") as file:
        return newest.name, file.read(MAX_BYTES + 1), True


def _download(source: dict[str, str]) -> tuple[str, bytes, bool]:
    url = urlsplit(source["where"])
    name = unquote(PurePosixPath(url.path).name)[:200] or str(url.hostname)
    headers = {"Authorization": source["credential"]} if source["credential"] else {}
    content = bytearray()
    deadline = time.monotonic() + LONGEST_S
    try:
        with requests.get(
            url.geturl(), headers=headers, stream=True, timeout=TIMEOUT_S, verify=source["ca_file"] or True
        ) as response:
            if not all(each.url.startswith("https:") for each in (*response.history, response)):
                raise OSError(f"{url.hostname} redirected to an address that is not HTTPS.")
            if response.status_code != requests.codes.ok:
                raise OSError(f"{url.hostname} answered {response.status_code} {response.reason}.")
            for chunk in response.iter_content(4096):
                content += chunk
                if len(content) > MAX_BYTES:
                    break
                if time.monotonic() > deadline:
                    return name, bytes(content), False
    except requests.exceptions.ChunkedEncodingError:
        return name, bytes(content), False
    except requests.exceptions.SSLError:
        raise OSError(f"The certificate of {url.hostname} is not trusted.") from None
    except requests.RequestException as error:  # its own text would show the address, which may hold a secret
        raise OSError(f"{url.hostname} could not be reached ({type(error).__name__}).") from None
    return name, bytes(content), True
