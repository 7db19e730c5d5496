"""What must hold before a process serves anyone."""

import sys

from django.conf import settings
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from portal import signing
from portal.errors import Refused
from portal.local.home import CannotStart
from portal.text import one_line

DEMO_MARK = "tvws demo"


def holds_the_demo() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT obj_description('public'::regnamespace, 'pg_namespace')")
        return cursor.fetchone() == (DEMO_MARK,)


def keep_demo_apart() -> None:
    """Refuse to run the demo on a real database, or the real portal on the demo's.

    The demo signs anyone in, so it uses only a database that it marked as its own while that was empty.
    """
    if settings.DEMO and "django_migrations" not in connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute("COMMENT ON SCHEMA public IS %s", [DEMO_MARK])
    if holds_the_demo() != settings.DEMO:
        raise CannotStart(
            "TVWS_DEMO is set, but this database holds real data."
            if settings.DEMO
            else "DATABASE_URL names a database with the demo's data. Real data needs one of its own."
        )


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def require() -> None:
    """Run the start-up checks, and exit if one fails.

    It exits instead of raising, because Celery carries on past an exception in a start-up hook.
    """
    try:
        if settings.MISSING_FOR_SERVICE:
            raise CannotStart(f"{' and '.join(settings.MISSING_FOR_SERVICE)} must be set.")
        signing.signer()
        keep_demo_apart()
        if not is_migrated():
            raise CannotStart("The database is not up to date. Run `tvws prepare`.")
    except (CannotStart, Refused, OperationalError) as cause:
        sys.exit(f"tvws: {one_line(str(cause))}")
    finally:
        connection.close()  # the caller is about to fork
