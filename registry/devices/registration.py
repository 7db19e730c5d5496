"""Registering a device and removing it (9(E), 9(F)). Pages, files, the API and PAWS all call this."""

from collections.abc import Mapping
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from portal.accounts.models import Organisation
from portal.errors import NotAllowed, Refused
from portal.tables.importing import Values
from portal.tables.small_tables import FAULTS_SHOWN
from registry.availability import planner as planners
from registry.availability.planner import REGION_KM
from registry.devices import contacts, flags
from registry.devices.columns import COLUMNS, CONTACT_FIELDS, DEVICE, PEOPLE
from registry.devices.models import Flag, Radio, RadioEvent
from registry.equipment import matching
from registry.spectrum import geodesy, limits

LABELS = {each.name: each.label for each in COLUMNS}
OFF_THE_COAST_KM = 3  # the built-in coast cuts off parts of Lagos


class Incomplete(Refused):
    def __init__(self, names: list[str]) -> None:
        super().__init__(f"A fixed device also needs: {', '.join(LABELS[each].lower() for each in names)}.")
        self.names = names


class Taken(NotAllowed):
    def __init__(self) -> None:
        super().__init__(
            "Another organisation has registered this device. It must remove it first, or ask the NCC."
        )


def particulars(radio: Radio) -> Values:
    contact = radio.next_contact or radio.contact
    values = {each.name: getattr(radio, each.name) for each in (*DEVICE, PEOPLE[0])}
    return values | {f"contact_{name}": getattr(contact, name, "") for name in CONTACT_FIELDS}


def has_moved(radio: Radio, place: tuple[float, float], slack_m: float = 0) -> bool:
    """Whether `place` is too far from the registered place. Measuring from there makes small moves add up."""
    return 1000 * geodesy.km_between(radio.place, place) > limits.MAX_MOVE_M + slack_m


def register(organisation: Organisation, given: Values, *, by: str, is_test: bool = False) -> Radio:
    """Register a device, or register it again. What is not given stays as it was."""
    stated = {name: value for name, value in given.items() if value not in (None, "")}
    found, model = matching.approved(*(stated.get(name, "") for name in ("manufacturer", "model", "ncc_id")))
    assert found.approval
    key = {"approval_key": found.approval.key, "serial_key": matching.serial_key(stated["serial"])}
    if (
        theirs := Radio.objects.registered()
        .filter(is_test=is_test, **key)
        .exclude(organisation=organisation)
        .first()
    ):
        flags.add(theirs, Flag.CLAIMED, "Another organisation tried to register it.")
        raise Taken
    approved = {"ncc_id": found.approval.ncc_id, "manufacturer": found.approval.manufacturer, "model": model}
    approved |= {"device_type": found.approval.device_type} if found.approval.device_type else {}
    try:
        with transaction.atomic():
            own = Radio.objects.select_for_update().filter(organisation=organisation, **key)
            radio = own.order_by("-removed_at").first() or Radio(
                organisation=organisation, is_test=is_test, **key
            )
            _save(radio, stated | approved | {"emission_class": found.emission_class}, by)
    except IntegrityError:
        raise Refused("This device was being registered twice at once. Try again.") from None
    return radio


def _save(radio: Radio, stated: Values, by: str) -> None:
    before = particulars(radio) if radio.pk else {}
    values: dict[str, Any] = {"device_type": "fixed", "gain_dbi": None, "owner": ""} | before | stated
    if values["device_type"] == "iot":
        values.setdefault("height_m", limits.IOT_HEIGHT_M)
        values |= {
            name: value for name, value in before.items() if name.startswith("contact_")
        }  # 9(F) has none
    elif missing := [n for n in ("height_m", *(each.name for each in PEOPLE)) if values.get(n) in (None, "")]:
        raise Incomplete(missing)
    place = values["latitude"], values["longitude"]
    km_at_sea = _km_at_sea(place)
    is_news = values != before or radio.removed_at or radio.has_lapsed
    if radio.pk and has_moved(radio, place):
        flags.check_journey(radio, place)
        radio.answer = radio.in_use = None
    for column in (*DEVICE, PEOPLE[0]):
        setattr(radio, column.name, values[column.name])
    if not radio.is_iot:
        contacts.appoint(radio, {name: values[f"contact_{name}"] for name in CONTACT_FIELDS})
    radio.heard_at = timezone.now()
    radio.warned_at = None
    radio.removed_at = None
    radio.refusal = ""
    radio.save()
    if is_news:
        text = "Registered again" if before else "Registered"
        RadioEvent.objects.create(radio=radio, by=by, text=text, particulars=particulars(radio))
        flags.check_twins(radio)
        if km_at_sea > OFF_THE_COAST_KM:
            flags.add(radio, Flag.AT_SEA, f"Its place is {km_at_sea:.0f} km off the coast.")


def _km_at_sea(place: tuple[float, float]) -> float:
    where = planners.current().map.locate(*place)
    if where.country not in (None, "Nigeria") or where.km_from_nigeria > REGION_KM:
        raise Refused(
            f"That place is in {where.country or 'another part of the world'}. Give the latitude first."
        )
    return where.km_from_nigeria


@transaction.atomic
def register_all(organisation: Organisation, rows: Mapping[str, Values], *, by: str) -> int:
    """Register every row or none, and return how many. The keys of `rows` name them in error messages."""
    faults: list[str] = []
    first_named: dict[int, str] = {}
    for name, row in rows.items():
        try:
            earlier = first_named.setdefault(register(organisation, row, by=by).pk, name)
            if earlier != name:
                faults.append(f"{name}: it is the same device as {earlier.lower()}.")
        except Refused as refusal:
            faults.append(f"{name}: {refusal}")
        if len(faults) == FAULTS_SHOWN:
            break
    if faults:
        raise Refused("\n".join(["Nothing was registered.", *faults]))
    return len(rows)


@transaction.atomic
def remove(radio: Radio, *, by: str, why: str) -> None:
    """End a device's registration. Its history stays, and anyone may register it again."""
    if not Radio.objects.registered().filter(pk=radio.pk).update(removed_at=timezone.now()):
        raise Refused("This device has already been removed.")
    RadioEvent.objects.create(radio=radio, by=by, text=why)
