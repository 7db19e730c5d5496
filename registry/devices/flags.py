"""What looks implausible about a device. A flag informs the regulators, and refuses nothing."""

from django.db.models import F, Func, Value
from django.utils import timezone

from portal.accounts.models import User
from registry.devices.models import Flag, Radio, RadioEvent
from registry.spectrum import geodesy

FASTEST_KM_AN_HOUR = 120
GPS_SLIP_KM = 1


def add(radio: Radio, flag: Flag, why: str) -> None:
    unflagged = Radio.objects.filter(pk=radio.pk, is_test=False).exclude(flags__contains=[flag])
    if unflagged.update(flags=Func(F("flags"), Value(flag.value), function="array_append")):
        radio.flags = [*radio.flags, flag.value]
        RadioEvent.objects.create(radio=radio, by="The portal", text=f"Flagged. {why}")


def clear(radio: Radio, *, by: User) -> None:
    if Radio.objects.filter(pk=radio.pk).exclude(flags=[]).update(flags=[]):
        RadioEvent.objects.create(radio=radio, by=by.name, text="Flags cleared")


def check_journey(radio: Radio, place: tuple[float, float]) -> None:
    if (
        radio.answered_at
        and radio.answer
        and (km := geodesy.km_between(radio.last_place, place)) > GPS_SLIP_KM
    ):
        hours = (timezone.now() - radio.answered_at).total_seconds() / 3600
        if km > FASTEST_KM_AN_HOUR * hours:
            add(radio, Flag.TWO_PLACES, f"It turned up {km:,.0f} km away within {60 * hours:.0f} minutes.")


def check_twins(radio: Radio) -> None:
    """Flag both devices if the same maker's serial number is registered elsewhere under another approval."""
    same = Radio.objects.registered().filter(
        serial_key=radio.serial_key, is_test=radio.is_test, manufacturer__iexact=radio.manufacturer
    )
    for twin in same.exclude(pk=radio.pk):
        if geodesy.km_between(radio.place, twin.place) > GPS_SLIP_KM:
            for each in (radio, twin):
                add(each, Flag.TWO_PLACES, "Its serial number is also registered somewhere else.")
