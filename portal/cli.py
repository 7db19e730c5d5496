"""The `tvws` command: Django's management commands, with a database to run them on."""

import os
import signal
import sys
from importlib import metadata
from pathlib import Path

from portal.local.home import CannotStart, Home
from portal.operations import backup_file

USAGE = """\
usage: tvws COMMAND [OPTIONS]

  demo                  run the portal with invented data
  serve                 run the portal for real use on one machine
  create_manager EMAIL  invite an NBC manager, and print the link
  token EMAIL           print a new API token
  credential EMAIL      print a new credential for an operator's radios
  read_mail FILE...     print what the portal reads from each message
  due_date TIME DAYS    print the last day of a period of business days
  load KIND FILE        load a register, terrain, boundaries, curves or places
  channels LAT LON      print the channels at a place
  predict PATHS.csv     print a propagation model's field strengths
  examine URL           examine a PAWS database for certification
  sync                  pull NBC's feed and exchange sites with peers, now
  public_key            print the key that verifies what this database signs
  handover export FILE  write the archive for a successor; `import` takes one in
  backup FILE           write everything that is stored to one file
  restore FILE          put a backup into an empty database
  prepare               apply migrations
  check --deploy        check the settings for real use
  sweep                 do all timed work that is due, now
  --version             print the portal's version

`tvws COMMAND --help` explains a command; `tvws help` lists all of them, Django's too."""

WITHOUT_DATABASE = {"read_mail", "help"}
ON_THE_SCHEMA = {"prepare", "restore", "migrate", "makemigrations", "showmigrations", "sqlmigrate", "dbshell"}


def main() -> None:
    name, *arguments = sys.argv[1:] or ["--help"]
    try:
        if name in ("-h", "--help"):
            print(USAGE)
        elif name in ("--version", "version"):
            print(f"tvws-portal {metadata.version('tvws-portal')}")
        elif name in ("demo", "serve"):
            from portal.local import site

            site.run(name, arguments)
        else:
            _manage(name, arguments)
    except CannotStart as error:
        sys.exit(f"tvws: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def _manage(name: str, arguments: list[str]) -> None:
    from django.core.management import call_command, execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    has_its_curves = name == "predict" and any(
        each.endswith("itm") or "--curves" in each for each in arguments
    )
    checks_a_deployment = name == "check" and os.environ.get("DATABASE_URL")  # so no setting is filled in
    if name in WITHOUT_DATABASE or has_its_curves or checks_a_deployment or "--help" in arguments:
        execute_from_command_line(["tvws", name, *arguments])
        return

    from django.db import OperationalError

    from portal.local.environment import django_environment

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # unwind, so that the servers stop
    home = Home.from_environment()
    demo = _is_for_the_demo(name, arguments, home)
    print("Using the demo's data." if demo else "Using the real data.", file=sys.stderr)
    with django_environment(home, demo=demo, address=home.address_of("demo" if demo else "serve")) as private:
        try:
            if private and name not in ON_THE_SCHEMA:
                call_command("prepare")
            execute_from_command_line(["tvws", name, *arguments])
        except OperationalError as error:
            raise CannotStart(f"PostgreSQL failed: {str(error).strip()}") from None


def _is_for_the_demo(name: str, arguments: list[str], home: Home) -> bool:
    """Whether a command acts on the demo's data, as it does while the demo is running.

    `restore` goes by the backup instead, and nothing is for the demo if DATABASE_URL is set.
    """
    if os.environ.get("DATABASE_URL"):
        return False
    if name == "restore":
        return any(backup_file.is_of_the_demo(Path(each)) for each in arguments)
    return bool(home.address_of("demo"))
