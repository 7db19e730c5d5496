"""Backing up and restoring. Everything of record is in PostgreSQL: mail, PDFs, uploads and terrain too."""

import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.cache import cache
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from redis import RedisError

from portal.errors import Refused
from portal.files import written_whole
from portal.local.home import Home
from portal.models import Heartbeat
from portal.operations import backup_file, preflight

KEPT_FOLDERS = ("mailbox", "sources")
SIGNS_OF_USE = ("accounts_user", "mail_original", "registry_version")
# Whatever release made the tables that are here, they go; what belongs to an extension stays.
CLEAR = b"""
BEGIN;
CREATE EXTENSION IF NOT EXISTS postgis;
CREATE EXTENSION IF NOT EXISTS pg_trgm;
DO $$ DECLARE doomed text; BEGIN
    FOR doomed IN
        SELECT name FROM (
            SELECT oid, 'TABLE IF EXISTS ' || oid::regclass AS name FROM pg_class
            WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace
            UNION ALL
            SELECT oid, 'FUNCTION IF EXISTS ' || oid::regprocedure FROM pg_proc
            WHERE pronamespace = 'public'::regnamespace
        ) AS found
        WHERE oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')
    LOOP EXECUTE 'DROP ' || doomed || ' CASCADE'; END LOOP;
END $$;
"""


@contextmanager
def _running(name: str, *arguments: str, **streams: Any) -> Iterator[Any]:
    """Run one of PostgreSQL's programs and yield its process. It prefers the server's own release."""
    release = connection.pg_version // 10_000  # type: ignore[attr-defined]
    if not (program := shutil.which(name, path=f"/usr/lib/postgresql/{release}/bin") or shutil.which(name)):
        raise Refused(f"{name} is not installed. It comes with postgresql-client-{release}.")
    given = connection.get_connection_params()
    names = {"dbname": "PGDATABASE"}  # in the environment, where no other user can read the password
    environment = {
        names.get(k, f"PG{k.upper()}"): str(v) for k, v in given.items() if isinstance(v, str | int)
    }
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            [program, *arguments], env=os.environ | environment, stderr=errors, **streams
        )
        with suppress(BrokenPipeError), process:
            yield process
        if process.wait():
            errors.seek(0)
            raise Refused(f"{name} failed: {errors.read()[-600:].decode(errors='replace').strip()}")


def write(path: Path) -> None:
    """Write a backup to `path`. It is one consistent snapshot, so the portal can keep running."""
    if not (applied := sorted(MigrationLoader(connection).applied_migrations)):
        raise Refused("The database is empty, so there is nothing to back up.")
    at = timezone.now()
    demo = preflight.holds_the_demo()
    manifest = {"format": backup_file.FORMAT, "at": at.isoformat(), "demo": demo, "migrations": applied}
    with written_whole(path) as file, zipfile.ZipFile(file, "w") as packed:
        packed.writestr(backup_file.MANIFEST, json.dumps(manifest))
        options = ("--format=custom", "--schema=public", "--exclude-table=spatial_ref_sys")
        with (
            _running("pg_dump", *options, stdout=subprocess.PIPE) as dump,
            packed.open(backup_file.DUMP, "w", force_zip64=True) as member,
        ):
            shutil.copyfileobj(dump.stdout, member)
        if _uses_the_homes_key():
            packed.writestr(backup_file.KEY, settings.SECRET_KEY)
        for folder in KEPT_FOLDERS:
            for each in sorted((settings.DATA_FOLDER / folder).rglob("*")):
                packed.write(each, f"{backup_file.FILES}{each.relative_to(settings.DATA_FOLDER)}")
    Heartbeat.objects.update_or_create(name="backup", defaults={"at": at})


def _uses_the_homes_key() -> bool:
    key_file = Home.from_environment().key_file
    return key_file.exists() and key_file.read_text() == settings.SECRET_KEY


def restore(path: Path, *, replace: bool = False) -> dict[str, Any]:
    """Load a backup and return its manifest.

    The database is replaced wholly or not at all. A backup from an earlier release is then migrated.
    """
    with backup_file.opened(path) as (packed, manifest):
        if packed.testzip():
            raise zipfile.BadZipFile
        _require_room(manifest, replace)
        with packed.open(backup_file.DUMP) as dump:
            _load(dump)
        for member in packed.infolist():
            if member.filename.startswith(backup_file.FILES):
                member.filename = member.filename.removeprefix(backup_file.FILES)
                packed.extract(member, settings.DATA_FOLDER)
        if backup_file.KEY in packed.NameToInfo and _uses_the_homes_key():
            Home.from_environment().key_file.write_bytes(packed.read(backup_file.KEY))
    call_command("prepare")
    with suppress(RedisError):
        cache.clear()
    return manifest


def _require_room(manifest: dict[str, Any], replace: bool) -> None:
    if manifest["demo"] != settings.DEMO:
        raise Refused("It holds the demo's data, which never goes into a real database. Unset DATABASE_URL.")
    preflight.keep_demo_apart()
    if {tuple(each) for each in manifest["migrations"]} - set(MigrationLoader(None).disk_migrations):
        raise Refused("It was made by a newer release. Upgrade first.")
    with connection.cursor() as cursor:
        for table in set(SIGNS_OF_USE) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT FROM {table} LIMIT 1")
            if cursor.rowcount and not replace:
                raise Refused("This database already holds data. To lose that data, add --replace.")
        cursor.execute(
            "SELECT FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user"
            " AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
        if cursor.rowcount or Home.from_environment().address_of("demo" if settings.DEMO else "serve"):
            raise Refused("The portal is using this database. Stop it on every machine first.")


def _load(dump: IO[bytes]) -> None:
    """Replace the database's contents with the dump, in one transaction, so a failure changes nothing."""
    pipe = subprocess.PIPE
    options = ("--file=-", "--schema=public", "--no-owner", "--no-privileges")
    with _running("psql", "-qX", "--set=ON_ERROR_STOP=1", stdin=pipe, stdout=subprocess.DEVNULL) as psql:
        psql.stdin.write(CLEAR)
        psql.stdin.flush()
        try:
            with _running("pg_restore", *options, stdin=pipe, stdout=psql.stdin) as reader:
                shutil.copyfileobj(dump, reader.stdin)
        except Refused:
            if not psql.poll():  # else psql stopped first, and its reason is the one to give
                raise
        else:
            psql.stdin.write(b"COMMIT;\n")
