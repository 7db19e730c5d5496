"""`./run dev`: restart the demo's processes whenever code, a template or a static file changes."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from portal.local.home import CannotStart
from portal.local.supervisor import Supervisor

ROOT = Path(__file__).parents[2]
WATCHED = ("portal", "registry", "applications", "templates", "static")


def restart_on_changes(supervisor: Supervisor, start: Callable[[], None]) -> None:
    """Restart the site's processes after each change to a file, until interrupted.

    PostgreSQL and Redis stay up. If a restart fails, print why and wait for the next change.
    """
    try:
        from watchfiles import watch
    except ImportError:
        raise CannotStart("--reload needs the development tools. Start it with `./run dev`.") from None

    for changes in watch(*(ROOT / name for name in WATCHED if (ROOT / name).is_dir())):
        paths = sorted(Path(path).relative_to(ROOT) for _, path in changes)
        print(f"{paths[0]} changed. Restarting…", file=sys.stderr)
        supervisor._stop_all()
        if any("migrations" in path.parts for path in paths):
            subprocess.run([sys.executable, "-m", "django", "prepare"], check=False)
        try:
            start()
        except CannotStart as failure:
            print(f"{failure}\nWaiting for the next change.", file=sys.stderr)
        else:
            print("Running again.", file=sys.stderr)
