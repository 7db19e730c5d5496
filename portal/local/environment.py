"""Decide which data a command acts on, and hand that to Django through the environment."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django

from portal.local.home import Home
from portal.local.services import private_services


@contextmanager
def django_environment(home: Home, *, demo: bool, address: str | None) -> Iterator[bool]:
    """Start any private servers needed, set up Django, and yield whether the database is the private one.

    The settings go into the environment, so child processes inherit them.
    """
    # The demo has sign-in without a password, so it never uses a database that it was pointed at.
    with private_services(home, demo=demo, given={} if demo else os.environ) as urls:
        os.environ.update(urls, TVWS_HOME=str(home.path), TVWS_DEMO=str(demo))
        if address and (demo or not os.environ.get("TVWS_SITE_URL")):
            os.environ["TVWS_SITE_URL"] = address
        if demo or not os.environ.get("SECRET_KEY"):
            os.environ["SECRET_KEY"] = home.secret_key() + ("-demo" if demo else "")
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
        django.setup()
        yield "DATABASE_URL" in urls
