import logging
import tempfile
from contextlib import contextmanager
from pathlib import Path

from portal.local.environment import django_environment
from portal.local.home import Home
from tests.live import Site, eventually


@contextmanager
def running_demo():
    """A fresh demo that has drawn its map, with this process joined to its database."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Site("demo", Path(folder)) as site,
        django_environment(Home(site.home), demo=True, address=site.url),
    ):
        from registry.availability import national_map, planner

        logging.getLogger("portal.requests").disabled = True  # in this process, not in the site
        eventually(lambda: national_map.progress(planner.current()).is_complete, seconds=300)
        yield site
