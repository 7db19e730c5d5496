import io
import re
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from portal.accounts import tokens
from portal.errors import NotAllowed, Refused
from portal.mail.models import Outgoing
from registry.devices import deletion, exporting, maintenance
from registry.equipment import blocks
from registry.models import Block, Contact, Direction, Exchange, Radio, RadioEvent
from tests import given
from tests.registry.given import approval, station
from tests.registry.radios import ACME, HUB, PEOPLE, PLACE, registered, using

TYPED = {
    "serial": "SN-1",
    "ncc_id": "ta/2",
    "latitude": "9°18'04\"N",
    "longitude": "8,9947",
    "height_m": "15 m",
}


def mails(words):
    return list(Outgoing.objects.filter(subject__contains=words).order_by("pk"))


def test_registering_on_the_web_and_confirming_by_the_link(caller, client):
    client.force_login(caller.operator)
    assert "also needs: owner" in client.post(reverse("new_radio"), TYPED).text
    assert "Not yet authenticated" in client.post(reverse("new_radio"), TYPED | PEOPLE, follow=True).text
    radio = Radio.objects.get()
    assert (radio.model, radio.emission_class, radio.standing) == ("Span 2", 5, "unconfirmed")
    (mail,) = mails("Confirm")
    link = re.search(r"/devices/confirm/\S+", mail.body)[0]
    client.logout()
    client.get(link)
    assert Radio.objects.get().standing == "unconfirmed"
    client.post(link)
    assert Radio.objects.get().standing == "registered"


def test_the_ncc_can_authenticate_a_telephone(caller, client, ncc):
    contact = registered(caller.operator, confirmed=False).contact
    client.force_login(ncc)
    assert contact.name in client.get(reverse("waiting_contacts")).text
    client.post(reverse("vouch", args=[contact.pk]), {"means": "phone", "note": "Called back"})
    assert caller.channels()


def test_a_working_device_keeps_its_contact_until_the_next_is_authenticated(caller, radio):
    changed = registered(caller.operator, contact_email="next@example.org")
    assert (changed.contact, changed.next_contact.email) == (radio.contact, "next@example.org")
    assert caller.channels()


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"model": "WS-900"}, "No type approval covers"),
        ({"ncc_id": "TA/5", "model": ""}, "is revoked"),
        ({"latitude": 13.5, "longitude": 7.1}, "in Niger"),
        ({"serial": "--"}, "needs a letter or a digit"),
    ],
)
def test_what_cannot_be_registered(caller, values, why):
    with pytest.raises(Refused, match=why):
        registered(caller.operator, **values)


def test_a_point_at_sea_is_flagged(caller):
    assert registered(caller.operator, latitude=6.0, longitude=3.5).flags == ["at_sea"]


def upload(client, text):
    file = SimpleUploadedFile("devices.csv", text.encode("utf-16"))
    return client.post(reverse("upload_radios"), PEOPLE | {"file": file}, follow=True).text


def test_a_file_is_taken_whole_or_not_at_all(caller, client):
    client.force_login(caller.operator)
    text = "S/N;Make;Model;Lat;Long;Mast height (m)\n007;Acme Radio;ws 100;9,3;8,9;12\n"
    assert "Row 3: No type approval" in upload(client, text + "008;Acme Radio;WS-9;9,3;8,9;12\n")
    assert "same device as row 2" in upload(client, text + "007;Acme Radio;WS-100;9,4;8,9;12\n")
    assert not Radio.objects.exists()
    assert "Devices registered: 2" in upload(client, text + "=8;Sample Sensors;Hub;9,3;8,9;\n")
    assert list(Radio.objects.order_by("pk").values_list("serial", "height_m")) == [("007", 12), ("=8", 1.5)]
    assert len(mails("Confirm")) == 1
    exported = client.get(reverse("export_radios", args=["csv"])).content.decode("utf-8-sig")
    assert "'=8" in exported
    assert "Devices registered: 2" in upload(client, exported)
    assert RadioEvent.objects.count() == 2


def test_the_api_registers_lists_and_removes(caller, client):
    headers = {"Authorization": f"Bearer {tokens.issue(caller.operator, 'test')}"}
    made = client.post("/api/v1/devices/", TYPED | PEOPLE, "application/json", headers=headers)
    assert (made.status_code, made.json()["standing"]) == (201, "unconfirmed")
    assert client.get("/api/v1/devices/?q=sn1", headers=headers).json()["results"] == [made.json()]
    assert client.delete(f"/api/v1/devices/{made.json()['id']}/", headers=headers).status_code == 204
    assert client.get("/api/v1/devices/", headers=headers).json()["results"] == []


def test_a_grants_devices_need_only_their_serial_numbers(caller, client, case, reviewer):
    given.granted(case, reviewer)
    client.force_login(caller.operator)
    url = reverse("register_from_grant", args=[case.reference])
    client.post(url, client.get(url).context["form"].initial | {"serial1": "SN-1"})
    radio = Radio.objects.get()
    assert (radio.place, radio.height_m, radio.owner) == (PLACE, 30, "Invented Links Ltd")


def test_a_silent_device_is_warned_then_removed_and_its_history_kept(caller, radio, clock):
    registered(caller.operator, HUB)
    for day, warnings in (("04-16", 0), ("04-18", 1), ("04-30", 1)):
        clock.to(f"2027-{day} 09:00")
        maintenance.run()
        assert len(mails("will be removed")) == warnings
    clock.to("2027-05-01 09:01")
    assert caller.code() == -302
    maintenance.run()
    assert [each.serial for each in Radio.objects.registered()] == ["HUB-1"]
    assert (len(mails("have been removed")), radio.events.count()) == (1, 2)
    assert registered(caller.operator) == radio
    assert caller.channels()


def test_nothing_is_removed_unwarned_after_an_outage(caller, radio, clock):
    clock.to("2027-08-01 09:00")
    maintenance.run()
    maintenance.run()
    assert Radio.objects.get().standing == "lapsed"


def test_a_call_keeps_a_device_and_the_log_is_kept_for_a_year(caller, radio, clock):
    clock.to("2027-04-30 09:00")
    maintenance.run()
    caller.call()
    clock.to("2027-05-10 09:00")
    maintenance.run()
    assert (Radio.objects.get().standing, Exchange.objects.count()) == ("registered", 1)
    clock.to("2028-05-01 09:00")
    maintenance.run()
    assert not Exchange.objects.exists()


def test_an_operator_hears_of_a_station_that_affects_a_live_device(caller, radio, reviewer):
    caller.call()
    caller.call("notifySpectrumUse", spectra=using(40, 30))
    station(reviewer, 45, 6.5, 3.4)
    station(reviewer, 40, *PLACE)
    while maintenance.check_next_change():
        pass
    (mail,) = mails("affects your devices")
    assert mail.to == [caller.operator.email]
    assert "channel 40" in mail.body
    assert "Relay 40" in mail.body


def everything():
    with zipfile.ZipFile(io.BytesIO(exporting.everything().read())) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist())


def test_a_directed_deletion_erases_the_history_too(caller, ncc, reviewer):
    caller.call()
    registered(caller.operator)
    caller.call()
    registered(caller.operator, HUB)
    assert ACME["serialNumber"] in everything()
    with pytest.raises(NotAllowed):
        deletion.direct("TA/1", "sn1", by=reviewer, reason="By order")
    deletion.direct("ta/1", "sn1", by=ncc, reason="By order")
    left = everything() + "".join(Outgoing.objects.values_list("body", flat=True))
    assert ACME["serialNumber"] not in left
    assert (Contact.objects.count(), Radio.objects.count(), Direction.objects.get().erased) == (0, 1, 1)
    assert len(mails("deleted")) == 1


def test_a_serial_number_of_signs_alone_never_stands_for_every_unit(radio, ncc):
    with pytest.raises(Refused, match="letter or a digit"):
        blocks.place(Block(serial="-", placed_by=ncc), approval())
    with pytest.raises(Refused, match="letter or a digit"):
        deletion.direct("TA/1", "-", by=ncc, reason="Test")
    blocks.place(Block(serial="AB-1", placed_by=ncc), approval())
    with pytest.raises(Refused, match="already blocked"):
        blocks.place(Block(serial="ab1", placed_by=ncc), approval())


def test_a_link_that_was_not_sent_again_is_not_said_to_be(caller, client):
    radio = registered(caller.operator, confirmed=False)
    client.force_login(caller.operator)
    assert "a few minutes ago" in client.post(f"/devices/{radio.pk}/resend/", follow=True).text
