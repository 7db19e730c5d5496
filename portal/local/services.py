"""Start the private servers or join them; the last process to leave stops them."""

import fcntl
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from portal.local.home import Home, try_lock
from portal.local.postgres import Postgres
from portal.local.redis import Redis


@contextmanager
def private_services(
    home: Home, *, demo: bool = False, given: Mapping[str, str] = os.environ
) -> Iterator[dict[str, str]]:
    """Yield a `DATABASE_URL` and a `REDIS_URL`, for whichever of the two is not given."""
    urls: dict[str, str] = {}
    if given.get("DATABASE_URL") and given.get("REDIS_URL"):
        yield urls
        return
    postgres = Postgres(home)
    redis = Redis(home)
    with home.lock_file("service-users") as membership:
        try:
            with home.exclusively("services"):
                fcntl.flock(membership, fcntl.LOCK_SH)
                if not given.get("DATABASE_URL"):
                    database = "tvws_demo" if demo else "tvws"
                    postgres.start()
                    postgres.create_database(database)
                    urls["DATABASE_URL"] = postgres.url(database)
                if not given.get("REDIS_URL"):
                    redis.start()
                    urls["REDIS_URL"] = redis.url(1 if demo else 0)
            yield urls
        finally:
            with home.exclusively("services"):
                if try_lock(membership):
                    redis.stop()
                    postgres.stop()
                fcntl.flock(membership, fcntl.LOCK_UN)
