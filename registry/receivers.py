"""Signal receivers for the register of devices and for the administrators."""

from datetime import date
from typing import Any

from django.contrib.gis.geos import Point
from django.dispatch import receiver

from portal.accounts.models import Organisation, User
from portal.accounts.signals import address_verified, organisations_merged
from portal.celery import run_soon
from registry.administrators import duties, members, service
from registry.availability.impact import Use
from registry.devices import maintenance
from registry.interference.ranking import Holder
from registry.models import Contact, Credential, Direction, Exchange, PendingCheck, Radio, Version
from registry.signals import deletion_directed, register_changed, service_status_wanted, users_wanted
from registry.stations.register import Sites, Stations


@receiver(register_changed, sender=Stations)
@receiver(register_changed, sender=Sites)
def check_devices(version: Version, **_: Any) -> None:
    if Radio.objects.exists():
        PendingCheck.objects.create(version=version)
        run_soon("registry.tasks.check_devices")


@receiver(users_wanted)
def devices_around(around: Point, degrees: float, since: date, **_: Any) -> list[Use[Holder]]:
    near = Radio.objects.select_related("organisation").filter(
        answer__question__latitude__range=(around.y - degrees, around.y + degrees),
        answer__question__longitude__range=(around.x - degrees, around.x + degrees),
        answered_at__date__gte=since,
        is_test=False,
    )
    found = []
    for use in maintenance.uses(near):
        radio = use.of
        standing = "Has reported no channel" if radio.in_use is None else "Reported this channel"
        holder = Holder(str(radio), str(radio.organisation), radio.get_absolute_url(), standing)
        found.append(Use(use.question, use.channel, use.eirp_dbm, holder))
    return found


@receiver(organisations_merged)
def hand_over_devices(source: Organisation, target: Organisation, **_: Any) -> None:
    """Move devices and their records to the organisation that absorbed their owner.

    The link to an operating licence does not move: only the NCC says whose that is.
    """
    for model in (Radio, Contact, Credential, Exchange):
        model._default_manager.filter(organisation=source).update(organisation=target)


@receiver(deletion_directed)
def direct_the_other_databases(direction: Direction, **_: Any) -> None:
    duties.pass_on(direction)


@receiver(service_status_wanted)
def tell_service_status(**_: Any) -> service.Service:
    return service.current()


@receiver(address_verified)
def admit_member(user: User, **_: Any) -> None:
    members.admit(user)
