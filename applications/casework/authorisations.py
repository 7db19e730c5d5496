"""The NCC's registers as they bear on cases: type approvals, blocks and operating licences (section 3)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.db.models import QuerySet
from django.utils import timezone

from applications import formatting as words
from applications import models
from applications.casework import cases, notices
from applications.models import Application
from applications.particulars import Device
from applications.workflow import Status
from portal.accounts.models import User
from portal.text import fold
from registry.equipment import matching
from registry.equipment.blocks import Bar
from registry.equipment.matching import Match
from registry.equipment.register import model_key
from registry.licensees.models import Licence
from registry.licensees.register import Licensees


def approvals_of(devices: Iterable[Device]) -> dict[Device, Match]:
    named = {each: (each.brand or "", each.model or "", each.ncc_id or "") for each in devices}
    matches = matching.match(each for each in named.values() if each[1])
    return {device: matches.get(equipment, Match()) for device, equipment in named.items()}


def licences_of(applications: QuerySet[Application]) -> dict[int, Licence | None]:
    """Each applicant's best operating licence, in force or not, by the case's primary key."""
    names: dict[int, str] = {}
    organisations: dict[int, list[int]] = defaultdict(list)
    for pk, name, organisation in applications.values_list("pk", "applicant_name", "organisations"):
        names[pk] = name
        organisations[pk] += [organisation] if organisation else []
    licensees = Licensees(names.values(), {each for found in organisations.values() for each in found})
    return {pk: licensees.best(name, organisations[pk]) for pk, name in names.items()}


def live_grants() -> QuerySet[Application]:
    return Application.objects.filter(status=Status.GRANTED, due_on__gte=timezone.localdate())


def unlicensed_holders() -> dict[int, Licence | None]:
    found = licences_of(live_grants())
    return {pk: licence for pk, licence in found.items() if not (licence and licence.is_in_force)}


def _barred(bars: list[Bar]) -> Iterator[tuple[Application, Bar, list[int]]]:
    """Each live grant with a device that the NCC's bar covers, the bar, and those devices' numbers."""
    if not bars:
        return
    by_model = defaultdict(list)
    by_id = {bar.approval_key: bar for bar in bars}
    for bar in bars:
        for key in bar.model_keys:
            by_model[key].append(bar)
    granted = models.Device.objects.filter(
        version__current_of__in=live_grants(), allocations__ends_on__gte=timezone.localdate()
    )
    found: dict[tuple[int, Bar], list[int]] = defaultdict(list)
    rows = granted.values_list("version__application", "number", "brand", "model", "ncc_id").distinct()
    for pk, number, brand, model, ncc_id in rows:
        covering = set(by_model.get(model_key(brand, model), ()))
        named = by_id.get(matching.id_key(ncc_id))
        if named and any(key.endswith(fold(model)) for key in named.model_keys):
            covering.add(named)
        for bar in covering:
            found[pk, bar].append(number)
    applications = Application.objects.in_bulk({pk for pk, _ in found})
    for (pk, bar), numbers in sorted(found.items(), key=lambda item: item[0][0]):
        yield applications[pk], bar, numbers


def holders(bars: list[Bar]) -> list[tuple[str, str]]:
    return [
        (application.reference, f"{application.applicant_name}: {words.numbered('device', numbers)}")
        for application, _, numbers in _barred(bars)
    ]


def notify_holders(bars: list[Bar], by: User | None = None) -> None:
    """Tell each grant's holder that the NCC has barred their equipment, or lifted the bar.

    The grant stays in force: the holder may ask to change to approved equipment.
    """
    for application, bar, numbers in _barred(bars):
        cases.lock(application)
        event = cases.record(application, "equipment", bar.what, actor=by, text=bar.reason, clause=bar.clause)
        notices.send(
            event, "equipment_cleared" if bar.is_lifted else "equipment_barred", bar=bar, devices=numbers
        )
