import gzip
import io

import pytest
from django.db import transaction

from portal.accounts.models import Role, User
from portal.errors import Refused
from registry.administrators import handover, signing
from registry.catalogue import APPROVALS, SITES, STATIONS
from registry.models import Contact, Exchange, Radio, RadioEvent, SigningKey
from registry.registers import changes
from tests import given
from tests.registry import radios
from tests.registry.given import SITE, STATIONS_CSV, loaded, stored


def everything():
    def rows(model, *left_out):
        fields = [each.name for each in model._meta.fields if not (each.is_relation or each.primary_key)]
        return list(model.objects.order_by("pk").values(*set(fields) - set(left_out)))

    links = list(
        Exchange.objects.order_by("pk").values_list(
            "radio__serial", "radio__contact__email", "organisation__name"
        )
    )
    tables = [rows(Radio, "answer"), *map(rows, (Contact, RadioEvent, Exchange))]
    return [links, *tables, *map(stored, (STATIONS, SITES, APPROVALS))]


@pytest.fixture
def left(manager):
    """What a database held and the archive that it wrote, after which the database is empty again."""
    file = io.BytesIO()
    with transaction.atomic():
        loaded(STATIONS, STATIONS_CSV)
        radios.open_for_service()
        changes.save_entry(SITES, SITE, by=manager)
        caller = radios.Caller(given.person(Role.OPERATOR))
        radios.registered(caller.operator)
        radios.registered(caller.operator, radios.HUB)
        caller.channels()
        caller.call(described=radios.NODE)
        handover.export(file)
        found = caller, everything(), file.getvalue(), [signing.public_key()]
        transaction.set_rollback(True)
    assert (Radio.objects.count(), SigningKey.objects.count()) == (0, 0)
    return found


def test_a_handover_loses_no_record_and_radios_keep_their_credential(left):
    caller, before, archive, keys = left
    taken = handover.take_over(io.BytesIO(archive), keys)
    assert everything() == before
    assert taken.header["from"]["addresses"] == ["http://127.0.0.1:8000/paws", "127.0.0.1"]
    assert User.objects.verified().get(role=Role.OPERATOR).firm.radios.count() == 2
    radios.open_for_service()
    assert caller.channels()
    with pytest.raises(Refused, match="already been taken in"):
        handover.take_over(io.BytesIO(archive), keys)


def test_a_device_that_has_already_moved_keeps_its_place(left):
    _, _, archive, keys = left
    radios.open_for_service()
    here = radios.registered(given.person(Role.OPERATOR))
    handover.take_over(io.BytesIO(archive), keys)
    assert Radio.objects.registered().get(serial="SN-1") == here
    assert Radio.objects.count() == 3


def test_a_tampered_archive_is_refused(left):
    _, _, archive, keys = left
    altered = gzip.compress(gzip.decompress(archive).replace(b"SN-1", b"SN-2"))
    for content, given_keys, why in (
        (altered, keys, "does not match"),
        (archive[:-30], keys, "damaged"),
        (archive, ["ab" * 32], "another key"),
        (archive, [], "no predecessor"),
    ):
        with pytest.raises(Refused, match=why):
            handover.take_over(io.BytesIO(content), given_keys)
    assert not Radio.objects.exists()
