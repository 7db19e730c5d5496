"""Signal receivers: how cases respond to mail, and to changes in accounts and registers."""

from datetime import date
from typing import Any

from django.contrib.gis.geos import Point
from django.dispatch import receiver

from applications.casework import authorisations, ownership
from applications.grants import displacement, interference
from applications.intake import mailroom
from applications.review import delivery
from portal.accounts.models import Organisation, User
from portal.accounts.signals import address_verified, member_left, organisations_merged
from portal.mail.auto_replies import Origin
from portal.mail.models import Incoming, Outgoing
from portal.mail.signals import arrived, delivery_changed
from registry.availability.impact import Impact, Use
from registry.catalogue import REGISTERS
from registry.equipment import blocks
from registry.equipment.register import Approvals
from registry.interference.ranking import Holder
from registry.models import Block, Version
from registry.registers.changes import Difference
from registry.registers.register import Register
from registry.signals import block_changed, holders_wanted, register_changed, users_wanted
from registry.stations.register import Sites, Stations


@receiver(arrived)
def sort_mail(incoming: Incoming, origin: Origin, trusted: bool, **_: Any) -> None:
    mailroom.sort(incoming, origin, trusted)


@receiver(delivery_changed)
def follow_delivery(outgoing: Outgoing, **_: Any) -> None:
    delivery.follow(outgoing)


@receiver(address_verified)
def claim_cases(user: User, address: str, **_: Any) -> None:
    ownership.claim_cases(user, address)


@receiver(organisations_merged)
def hand_over_cases(source: Organisation, target: Organisation, **_: Any) -> None:
    ownership.hand_over_cases(source, target)


@receiver(member_left)
def pass_on_cases(user: User, organisation: Organisation | None, **_: Any) -> None:
    if organisation:
        ownership.pass_on_cases(user, organisation)


@receiver(holders_wanted, sender=Approvals)
def holders_of_approvals(difference: Difference, **_: Any) -> list[tuple[str, str]]:
    return authorisations.holders(blocks.arising_from(difference))


@receiver(register_changed, sender=Approvals)
def announce_approvals(version: Version, difference: Difference, **_: Any) -> None:
    authorisations.notify_holders(blocks.arising_from(difference), version.author)


@receiver(holders_wanted, sender=Block)
def holders_of_blocked(bar: blocks.Bar, **_: Any) -> list[tuple[str, str]]:
    return authorisations.holders([bar])


@receiver(block_changed)
def announce_block(bar: blocks.Bar, **_: Any) -> None:
    authorisations.notify_holders([bar])


@receiver(holders_wanted, sender=Stations)
@receiver(holders_wanted, sender=Sites)
def holders_displaced(sender: type[Register], difference: Difference, **_: Any) -> list[tuple[str, str]]:
    return displacement.holders(Impact(REGISTERS[sender.name], difference))


@receiver(register_changed, sender=Stations)
@receiver(register_changed, sender=Sites)
def give_advance_notice(version: Version, difference: Difference, **_: Any) -> None:
    displacement.give_notice(Impact(REGISTERS[version.register], difference, version), version)


@receiver(users_wanted)
def grants_around(around: Point, degrees: float, since: date, **_: Any) -> list[Use[Holder]]:
    return interference.granted_around(around, degrees, since)
