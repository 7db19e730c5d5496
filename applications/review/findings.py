"""What a reviewer should know about a request. A finding informs the decision; it never makes it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from django.db.models import OuterRef, Subquery

from applications import formatting as words
from applications import models
from applications.casework import authorisations
from applications.particulars import LABELS, Device, Particulars
from applications.workflow import LIVE
from registry.availability import planner as planners
from registry.equipment.matching import Match, id_key
from registry.geography import borders
from registry.geography.borders import Map
from registry.spectrum import limits

SAME_PLACE_DEGREES = 0.001  # about 100 m, the distance at which 5(A)(ii) counts a device as moved


@dataclass(frozen=True)
class Finding:
    message: str
    clause: str
    devices: tuple[int, ...] = ()
    serious: bool = True  # serious ones are ticked for a clarification
    case: str = ""  # the reference of another case

    def __str__(self) -> str:
        return f"{words.numbered('Device', self.devices)}: {self.message}" if self.devices else self.message


def of_case(application: models.Application) -> list[Finding]:
    return [
        *of_request(application.particulars),
        *_licence(application),
        *_about_the_sender(application),
        *_duplicates(application),
    ]


def of_particulars(particulars: Particulars) -> list[Finding]:
    """Findings from the particulars alone, using the built-in map and no register."""
    return _gathered(_each(particulars, borders.shipped()))


def of_request(particulars: Particulars) -> list[Finding]:
    """Findings from the particulars, using the map in force and the register of type approvals."""
    return _gathered(chain(_each(particulars, planners.current().map), _equipment(particulars)))


def _gathered(each: Iterable[tuple[int | None, Finding]]) -> list[Finding]:
    """Merge the same finding on several devices into one, and put the serious ones first."""
    found: dict[tuple[str, str, bool], list[int]] = defaultdict(list)
    for number, finding in each:
        found[finding.message, finding.clause, finding.serious] += [number] if number else []
    findings = [
        Finding(text, clause, tuple(numbers), serious) for (text, clause, serious), numbers in found.items()
    ]
    return sorted(findings, key=lambda finding: not finding.serious)


def _each(particulars: Particulars, land: Map) -> Iterator[tuple[int | None, Finding]]:
    missing = dict.fromkeys(particulars.missing())
    explained = {(problem.device, problem.field) for problem in particulars.problems}
    for problem in particulars.problems:
        serious = (problem.device, problem.field) in missing or problem.field not in LABELS
        yield problem.device, Finding(problem.message, "11(A)", serious=serious)
    for device_number, field in missing:
        if (device_number, field) not in explained:
            yield device_number, Finding(f"The {words.label_within(field)} is missing.", "11(A)")
    if not particulars.devices and (None, "devices") not in explained:
        yield None, Finding("The request names no device.", "11(A)")

    first_at: dict[Device, int] = {}
    for number, device in enumerate(particulars.devices, 1):
        for finding in (*of_place(device, land), *_power(device), *_height(device)):
            yield number, finding
        if device.is_placed and first_at.setdefault(device, number) != number:
            yield number, Finding(f"It repeats device {first_at[device]} exactly.", "11(A)", serious=False)


def of_place(device: Device, land: Map) -> Iterator[Finding]:
    latitude = device.latitude
    longitude = device.longitude
    state = device.state
    if latitude is None or longitude is None:
        return
    km = land.km_outside(state, latitude, longitude) if state else None
    if km == 0:
        return
    place = land.locate(latitude, longitude)
    if km is None and place.state:
        return
    km = place.km_from_nigeria if km is None else km
    lies = f"in {place.state or place.country}, " if place.country else ""
    is_abroad = state and place.km_from_nigeria > land.accuracy_km
    subject = "The point is not in Nigeria: it" if is_abroad else "The point"
    message = f"{subject} lies {lies}about {max(round(km), 1):,} km outside {state or 'Nigeria'}."
    if km <= land.accuracy_km:
        message += f" It may be right: the map ({land.source}) can be {land.accuracy_km} km off."
    if _fits_when_swapped(device, km, land):
        swapped = f"latitude {words.number(longitude, 6)}, longitude {words.number(latitude, 6)}"
        message += f" The two numbers may be swapped: {swapped} lies in {state or 'Nigeria'}."
    yield Finding(message, "11(A)", serious=km > land.accuracy_km)


def _fits_when_swapped(device: Device, km_as_stated: float, land: Map) -> bool:
    if device.latitude is None or device.longitude is None or abs(device.longitude) > 90:
        return False
    if device.state is None:
        return land.locate(device.longitude, device.latitude).state is not None
    km = land.km_outside(device.state, device.longitude, device.latitude)
    return km == 0 or km <= land.accuracy_km < km_as_stated / 2


def _power(device: Device) -> Iterator[Finding]:
    if device.eirp_dbm is None:
        return
    asked = words.power(device.eirp_dbm)
    limit = limits.max_eirp_dbm(iot=device.is_iot, rural=True)
    if limits.exceeds(device.eirp_dbm, limit):
        kind, clause = ("an IoT", "6(B)(i)") if device.is_iot else ("a fixed", "6(A)(i)")
        yield Finding(
            f"The power of {asked} is above the limit for {kind} device, {words.power(limit)}.", clause
        )
    elif limits.exceeds(device.eirp_dbm, limits.SUBURBAN_EIRP_DBM):
        elsewhere = words.power(limits.SUBURBAN_EIRP_DBM)
        message = f"The power of {asked} is allowed in rural areas only. Elsewhere the limit is {elsewhere}."
        yield Finding(message, "6(A)(i)", serious=False)


def _height(device: Device) -> Iterator[Finding]:
    if device.height_m is not None and device.height_m > limits.MAX_HEIGHT_M:
        height = words.value("height_m", device.height_m)
        message = f"The antenna height of {height} is above the limit of {limits.MAX_HEIGHT_M} m."
        yield Finding(message, "5(B)(iii)" if device.is_iot else "5(A)(iii)")


def _equipment(particulars: Particulars) -> Iterator[tuple[int, Finding]]:
    matches = authorisations.approvals_of(particulars.devices)
    for number, device in enumerate(particulars.devices, 1):
        for finding in _approval(device, matches[device]) if device.model else ():
            yield number, finding


def _approval(device: Device, match: Match) -> Iterator[Finding]:
    """Findings on a device's type approval. A missing one is not serious: the grant makes it a condition."""
    equipment = f"{device.brand or ''} {device.model}".strip()
    approval = match.approval
    near = match.suggestion
    if approval is None:
        hint = (
            f" It may be {near.manufacturer} {' or '.join(near.models_covered[:5])} ({near})." if near else ""
        )
        yield Finding(f"No type approval covers {equipment}.{hint}", "3(F)", serious=False)
        return
    if not approval.is_in_force:
        why = f" The NCC's reason: {approval.reason}" if approval.reason else ""
        yield Finding(f"Type approval {approval}, for {equipment}, is {approval.standing}.{why}", "3(F)")
    for block in match.blocks:
        yield Finding(
            f"The NCC has blocked {block} under type approval {approval}.", "9(J)", serious=not block.serial
        )
    if device.ncc_id and id_key(device.ncc_id) != approval.key:
        yield Finding(f"The NCC ID of {equipment} is {approval}, not {device.ncc_id}.", "3(F)", serious=False)
    if approval.device_type and approval.device_type != (device.device_type or "fixed"):
        kind = "an IoT" if approval.device_type == "iot" else "a fixed"
        yield Finding(f"{equipment} is approved as {kind} device. Confirm the device type.", "3(F)")


def _licence(application: models.Application) -> Iterator[Finding]:
    licence = authorisations.licences_of(models.Application.objects.filter(pk=application.pk))[application.pk]
    if not (licence and licence.is_in_force):
        fact = (
            f"Operating licence {licence} is {licence.standing}."
            if licence
            else "The applicant has no operating licence."
        )
        yield Finding(
            f"{fact} One is needed before transmitting, not before the grant.", "3(A)", serious=False
        )


def _about_the_sender(application: models.Application) -> Iterator[Finding]:
    if application.source == models.Source.EMAIL and application.contact not in ("", application.sender):
        came = f"came from {application.sender}" if application.sender else "was passed on within NBC"
        message = f"The request {came}, but names {application.contact}. Check who the applicant is."
        yield Finding(message, "11(A)", serious=False)


def _duplicates(application: models.Application) -> Iterator[Finding]:
    related = [
        application.pk,
        application.replaces_id or 0,
        *application.successors.values_list("pk", flat=True),
    ]
    nearby = models.Device.objects.filter(
        location__dwithin=(OuterRef("location"), SAME_PLACE_DEGREES), version__current_of__status__in=LIVE
    ).exclude(version__application__in=related)
    twins = (
        models.Device.objects.filter(version=application.version_id or 0, location__isnull=False)
        .annotate(twin=Subquery(nearby.order_by().values("version__current_of__reference")[:1]))
        .values_list("number", "twin")
    )
    by_case: dict[str, list[int]] = defaultdict(list)
    for number, reference in twins:
        if reference:
            by_case[reference].append(number)
    for reference, numbers in by_case.items():
        message = "Likely duplicate. A device within about 100 m is already in"
        yield Finding(message, "11(A)", tuple(numbers), serious=False, case=reference)
