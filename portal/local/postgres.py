"""A PostgreSQL cluster that only this install can reach, through a socket in its own folder."""

import os
import pwd
import shutil
import signal
import subprocess
from contextlib import closing
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psycopg2
from psycopg2 import sql

from portal.local import daemons
from portal.local.home import CannotStart, Home

SUPERUSER = "tvws"
PORT = 5432  # names the socket; nothing listens on the network


class Postgres:
    def __init__(self, home: Home) -> None:
        self.folder = home.folder("postgres")
        self.data = self.folder / "data"
        self.log = home.log("postgres")
        self.sockets = daemons.socket_folder(self.folder)

    def url(self, database: str) -> str:
        return f"postgis://{SUPERUSER}@/{database}?host={quote(str(self.sockets))}&port={PORT}"

    def start(self) -> None:
        if not self.data.exists():
            self._create_cluster()
        if not self._is_listening():
            server = self._spawn(
                "postgres",
                *("-D", "{folder}/data", "-k", "{folder}", "-p", str(PORT)),
                *("-c", "listen_addresses=", "-c", "jit=off", "-c", "random_page_cost=1.1"),
            )
            daemons.wait_until(lambda: server.poll() is not None or self._is_listening())
        if not (self._is_listening() and daemons.wait_until(self._is_ready)):
            raise daemons.failure("PostgreSQL did not start", self.log)

    def stop(self) -> None:
        if self._is_listening():
            daemons.stop(self.data / "postmaster.pid", signal.SIGINT)

    def create_database(self, name: str) -> None:
        with closing(self._connect()) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name])
            if not cursor.fetchone():
                cursor.execute(sql.SQL("CREATE DATABASE {}").format(sql.Identifier(name)))

    def _create_cluster(self) -> None:
        # Made under another name, so that an interrupted first start leaves no half cluster.
        shutil.rmtree(self.folder / "new", ignore_errors=True)
        options = ("--username", SUPERUSER, "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8")
        if self._spawn("initdb", "-D", "{folder}/new", *options).wait():
            raise daemons.failure("PostgreSQL could not create its files", self.log)
        (self.folder / "new").rename(self.data)

    def _spawn(self, program: str, *arguments: str) -> subprocess.Popen[bytes]:
        handle = os.open(self.folder, os.O_RDONLY)
        folder = str(self.sockets)
        options: dict[str, Any] = {}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root, and its account may not be let through the folders
            # above ours (such as /root). An inherited handle leads straight to ours.
            account = _unprivileged_account()
            os.chown(self.folder, account.pw_uid, account.pw_gid)
            folder = f"/proc/self/fd/{handle}"
            options = {
                "user": account.pw_uid,
                "group": account.pw_gid,
                "extra_groups": [],
                "pass_fds": [handle],
            }
        command = [str(self._programs() / program), *(each.format(folder=folder) for each in arguments)]
        try:
            with self.log.open("ab") as log:
                return subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    cwd="/",
                    start_new_session=True,
                    **options,
                )
        finally:
            os.close(handle)

    def _programs(self) -> Path:
        """The folder of PostgreSQL's programs.

        Prefer the version that made our data (or, with no data yet, the newest with PostGIS), then the PATH.
        """
        version_file = self.data / "PG_VERSION"
        with_postgis = Path("/usr/share/postgresql").glob("*/extension/postgis.control")
        versions = sorted((path.parts[4] for path in with_postgis), key=float, reverse=True)
        for version in [version_file.read_text().strip()] if version_file.exists() else versions:
            if (folder := Path("/usr/lib/postgresql", version, "bin")).is_dir():
                return folder
        if initdb := shutil.which("initdb"):
            return Path(initdb).resolve().parent
        raise CannotStart("PostgreSQL with PostGIS is not installed. Install it, or set DATABASE_URL.")

    def _connect(self) -> Any:
        return psycopg2.connect(host=str(self.sockets), port=PORT, user=SUPERUSER, dbname="postgres")

    def _is_listening(self) -> bool:
        return daemons.is_listening(self.sockets / f".s.PGSQL.{PORT}")

    def _is_ready(self) -> bool:
        try:
            self._connect().close()
        except psycopg2.OperationalError:
            return False
        return True


def _unprivileged_account() -> pwd.struct_passwd:
    try:
        return pwd.getpwnam("postgres")
    except KeyError:
        return pwd.getpwnam("nobody")
