"""Choosing each device's values, from its own statements and from those made once for all devices."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace

from applications.particulars import DEVICE_FIELDS
from applications.reading.grouping import Group, Layout, Shared
from applications.reading.reconciling import agree, conflict, settle
from applications.reading.statements import POSITION, Rank, Reach, Statement
from portal.text import quoted

Settled = dict[str, Statement]


def settle_devices(layout: Layout) -> list[Settled]:
    groups = _without_copies(layout.devices)
    if len(groups) < 2:
        statements = [each for group in groups for each in group.statements]
        statements += (each.statement for each in layout.shared)
        return [_settled(statements)] if statements else []
    devices = [_settled(group.statements) for group in groups]
    for name in DEVICE_FIELDS:
        shared = [each for each in layout.shared if each.statement.field == name]
        if shared and name not in POSITION:
            _share(name, shared, devices, in_order=len(groups) == len(layout.devices))
    return devices


def _settled(statements: list[Statement]) -> Settled:
    by_field = defaultdict(list)
    for each in statements:
        by_field[each.field].append(each)
    return {name: found for name in DEVICE_FIELDS if name in by_field and (found := settle(by_field[name]))}


def _without_copies(groups: list[Group]) -> list[Group]:
    """Merge devices at the same position in different documents, such as a message and its attachment."""
    if len({group.statements[0].span.document for group in groups}) < 2:
        return groups
    kept: list[Group] = []
    unmatched: dict[tuple[object, ...], list[Group]] = defaultdict(list)  # by place, for a later document
    for document in dict.fromkeys(group.statements[0].span.document for group in groups):
        candidates = {place: earlier[::-1] for place, earlier in unmatched.items()}
        for group in [each for each in groups if each.statements[0].span.document == document]:
            place = _place(group)
            if place and candidates.get(place):
                candidates[place].pop().statements += group.statements
            else:
                kept.append(group)
                unmatched[place].append(group)
    return kept


def _place(group: Group) -> tuple[object, ...]:
    position = _settled([each for each in group.statements if each.field in POSITION])
    place = tuple(round(each.value, 3) for each in position.values() if each.value is not None)
    return place if len(place) == 2 else ()


def _share(name: str, shared: list[Shared], devices: list[Settled], *, in_order: bool) -> None:
    """Give a field to the devices that lack it, where it is plain that it was meant for them."""
    stating = [device[name] for device in devices if name in device and device[name].rank > Rank.HINT]
    general = [each for each in shared if _is_general(each, len(stating), len(devices))]
    if not general:
        if unplaced := next((each.statement for each in shared if each.statement.rank > Rank.HINT), None):
            for device in devices:
                device.setdefault(name, _unplaced(unplaced))
        return
    batches = _batches(general, len(devices)) if in_order else {}
    if not batches:
        # "All need 2 channels. The base station needs 3" leaves every device's number open.
        rank = max(each.statement.rank for each in general)
        exceptions = [
            replace(each.statement, rank=rank) for each in shared if each.statement.reach is Reach.ONE
        ]
        batches = {0: settle([each.statement for each in general] + exceptions)}
    starts = sorted(batches)
    for index, device in enumerate(devices):
        if default := batches[starts[bisect_right(starts, index) - 1]]:
            device[name] = _with_default(device.get(name), default)
    default = batches[0]
    if default and len(batches) == 1 and len(stating) == len(devices) and _contradicts(default, stating):
        for device in devices:
            device[name] = conflict(device[name], default)


def _with_default(own: Statement | None, default: Statement) -> Statement:
    """The device's own statement, else the default.

    A labelled default also beats a device's own power if that is only a hint, such as a transmitter's output.
    """
    outranked = own and own.field == "eirp_dbm" and own.rank < Rank.PROSE < default.rank
    return default if own is None or outranked else own


def _is_general(shared: Shared, stating: int, devices: int) -> bool:
    statement = shared.statement
    if statement.reach is not Reach.UNSAID:
        return statement.reach is Reach.ALL
    # A labelled value above the list is a default. Any other may be about one device only.
    above = shared.after == 0 or (shared.after < devices and stating < devices)
    return not stating or (statement.rank > Rank.PROSE and above)


def _batches(general: list[Shared], devices: int) -> dict[int, Statement | None]:
    """Values that each head a batch of devices, by the index of the batch's first device."""
    batches = defaultdict(list)
    for each in general:
        batches[each.after].append(each.statement)
    if len(batches) < 2 or 0 not in batches or devices in batches:
        return {}
    return {start: settle(statements) for start, statements in batches.items()}


def _contradicts(default: Statement, stating: list[Statement]) -> bool:
    """Whether a value given for all devices disagrees with every device's own value."""
    if default.value is None or (default.rank <= Rank.PROSE and default.reach is not Reach.ALL):
        return False
    outranked = default.rank is not Rank.PROSE and any(each.rank > default.rank for each in stating)
    return not outranked and not any(each.value is None or agree(default, each) for each in stating)


def _unplaced(statement: Statement) -> Statement:
    doubt = f"{quoted(statement.span.text)} is stated, but not for which device."
    if statement.reach is Reach.TOTAL:
        doubt = f"{quoted(statement.span.text)} is stated as a total. Give the number for each device."
    return replace(statement, value=None, doubt=statement.doubt or doubt)
