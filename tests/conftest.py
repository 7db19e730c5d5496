import shutil
from datetime import datetime

import pytest
import time_machine
from django.core.cache import cache
from hypothesis import settings as hypothesis_settings

from applications.business_days import LAGOS
from portal.accounts.models import Role
from portal.local.services import private_services
from registry.catalogue import STATIONS
from tests import given
from tests.live import Site
from tests.registry import radios
from tests.registry.given import STATIONS_CSV, loaded
from tests.settings import HOME
from tests.world import build

SERVER_FOLDERS = {"browser", "running"}
SERVER_FIXTURES = {"db", "transactional_db", "live_server", "demo"}

hypothesis_settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
hypothesis_settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        uses_a_server = SERVER_FIXTURES & set(item.fixturenames) or item.get_closest_marker("django_db")
        if uses_a_server or item.path.parent.name in SERVER_FOLDERS:
            item.add_marker(pytest.mark.needs_server)
        if "demo" in item.fixturenames:  # it is slow to start, so the tests that use it share one process
            item.add_marker(pytest.mark.xdist_group("demo"))


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """pytest-django asks for this before it makes the database: the moment to start our own servers."""
    with private_services(HOME, given={}):
        yield
    shutil.rmtree(HOME.path)


@pytest.fixture(autouse=True)
def _empty_cache(request):
    if "db" in request.fixturenames:
        request.getfixturevalue("db")
        cache.clear()


class Clock:
    def __init__(self, traveller):
        self.traveller = traveller

    def to(self, lagos_time):
        self.traveller.move_to(datetime.fromisoformat(lagos_time).replace(tzinfo=LAGOS).timestamp())


@pytest.fixture
def clock(db):
    """Starts on Monday 1 February 2027, a month with no public holiday."""
    with time_machine.travel(datetime(2027, 2, 1, 9, tzinfo=LAGOS).timestamp()) as traveller:
        yield Clock(traveller)


@pytest.fixture
def operator(clock):
    return given.person(Role.OPERATOR)


@pytest.fixture
def reviewer(clock):
    return given.person(Role.REVIEWER)


@pytest.fixture
def manager(clock):
    return given.person(Role.MANAGER)


@pytest.fixture
def ncc(clock):
    return given.person(Role.NCC)


@pytest.fixture
def stations(clock):
    """Channel 27 at Jos, which reaches the usual device, and 31 at Makurdi."""
    loaded(STATIONS, STATIONS_CSV)


@pytest.fixture
def case(operator):
    """A complete request from the web, due on Monday 15 February."""
    return given.web_case(operator)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The real thing: `tvws demo` with its site, worker, scheduler and SMTP receiver."""
    with Site("demo", tmp_path_factory.mktemp("demo")) as site:
        site.shrink_the_map()
        yield site


@pytest.fixture
def caller(operator, stations):
    """A licensed operator's radios, and a certified database for them to call."""
    radios.open_for_service()
    return radios.Caller(operator)


@pytest.fixture
def radio(caller):
    return radios.registered(caller.operator)


@pytest.fixture
def world(operator, reviewer, manager):
    return build(operator, reviewer, manager)
