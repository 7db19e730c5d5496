"""Deleting a device on the NCC's direction (9(H)(ii)).

Its history goes too, and only the direction remains (reading 22).
"""

from django.db import transaction
from django.db.models import Q

from portal.accounts.models import Role, User, digest
from portal.errors import NotAllowed
from portal.text import fold
from registry.devices import notices
from registry.devices.models import Contact, Direction, Exchange, Radio
from registry.equipment.matching import id_key, serial_key
from registry.registers import changes
from registry.signals import deletion_directed


@transaction.atomic
def direct(ncc_id: str, serial: str, *, by: User, reason: str) -> Direction:
    """Record the NCC's direction to delete a device, carry it out, and pass it to the other databases.

    The device need not be registered here.
    """
    if by.role != Role.NCC:
        raise NotAllowed("Only the NCC can direct a deletion.")
    number = changes.next_version("directions", "A direction to delete", by=by, added=1)
    direction = Direction(
        number=number, by=by, ncc_id=ncc_id, serial_digest=digest(serial_key(serial)), reason=reason
    )
    carry_out(direction)
    deletion_directed.send(Direction, direction=direction)
    return direction


def carry_out(direction: Direction) -> None:
    def is_meant(serial: str) -> bool:
        return digest(fold(serial)) == direction.serial_digest

    of_the_approval = Radio.objects.filter(approval_key=id_key(direction.ncc_id)).values_list("pk", "serial")
    radios = list(
        Radio.objects.filter(pk__in=[pk for pk, serial in of_the_approval.iterator() if is_meant(serial)])
    )
    elsewhere = Exchange.objects.filter(Q(radio=None) | Q(detail__has_key="client"))
    serials = [each for each in elsewhere.values_list("serial", flat=True).distinct() if is_meant(each)]
    elsewhere.filter(serial__in=serials).delete()
    for radio in radios:
        if not radio.removed_at:
            notices.tell(radio.organisation_id, "deleted", [radio], direction=direction)
        people = Contact.objects.filter(
            pk__in=[radio.contact_id or 0, radio.next_contact_id or 0], radios=None
        )
        radio.delete()
        people.exclude(pk__in=Radio.objects.exclude(next_contact=None).values("next_contact")).delete()
    direction.erased = len(radios)
    direction.save()
