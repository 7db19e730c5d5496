"""Stage 3: which statements belong to which device, and which are said once for all.

Headings and table rows give blocks. A block is split wherever a field comes round again. A group with a
position is a device; what stands apart from every device is shared.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from applications.particulars import APPLICANT_FIELDS
from applications.reading.reconciling import agree, settle
from applications.reading.statements import (
    POSITION,
    Break,
    Copy,
    Heading,
    Rank,
    Reach,
    Statement,
    Stream,
    Topic,
    has_position,
)

_IDENTITY = {"brand", "model"}
_WHERE = (*POSITION, "site")

_Kind = tuple[str, int]


@dataclass
class Group:
    """Statements that stand together."""

    statements: list[Statement]
    topic: Topic = Topic.ANYTHING
    key: str = ""

    @property
    def fields(self) -> set[str]:
        return {each.field for each in self.statements}

    @property
    def gap(self) -> Break:
        return self.statements[0].gap

    @property
    def is_headed(self) -> bool:
        return self.topic in (Topic.DEVICE, Topic.ROW)

    @property
    def names(self) -> list[str]:
        """What other parts of the request may call this device."""
        return list(
            filter(None, [*(each.value for each in self.statements if each.field == "site"), self.key])
        )


@dataclass
class Shared:
    """A statement that belongs to no one device, and how many devices came before it."""

    statement: Statement
    after: int


@dataclass
class Layout:
    applicant: list[Statement] = field(default_factory=list)
    devices: list[Group] = field(default_factory=list)
    shared: list[Shared] = field(default_factory=list)

    def share(self, statements: list[Statement]) -> None:
        self.shared += (Shared(each, len(self.devices)) for each in statements)


class _Habits:
    """How this applicant writes a device, judging by those that have a position."""

    def __init__(self, groups: list[Group]) -> None:
        self.placed = [group for group in groups if has_position(group.statements)]
        self.usual = Counter(kind for group in self.placed for kind in set(map(_kind, _own(group))))
        self.said = Counter(name for group in self.placed for name in group.fields)
        gaps = Counter(group.gap for group in self.placed[1:])
        self.between = max(gaps, key=gaps.__getitem__, default=Break.SECTION)


def lay_out(stream: Stream) -> Layout:
    layout = Layout()
    groups = [group for block in _blocks(stream, layout) for group in _mended(_split(block))]
    habits = _Habits(groups)
    named = _by_name(habits.placed)
    additions = []
    for group in groups:
        twin = next((named[name] for name in group.names if name in named), group)
        if twin is not group and _completes(group, twin):
            additions.append((twin, _own(group)))
            layout.share([each for each in group.statements if each.reach is Reach.ALL])
        elif has_position(group.statements) or _is_unplaced_device(group, habits.usual):
            before, after = _peel(group, habits, layout)
            layout.share(before)
            layout.devices.append(group)
            layout.share(after)
        else:
            layout.share(group.statements)
    for twin, statements in additions:
        twin.statements += statements
    _copy_values(layout.devices)
    return layout


def _own(group: Group) -> list[Statement]:
    return [each for each in group.statements if each.reach is not Reach.ALL or each.field in POSITION]


def _kind(statement: Statement) -> _Kind:
    """The key for detecting repeats: the field and the rank, so a label does not repeat a sentence."""
    definite = statement.field in POSITION and statement.rank is not Rank.HINT
    return statement.field, 0 if definite else statement.rank


def _blocks(stream: Stream, layout: Layout) -> list[Group]:
    """The device statements under each heading. The applicant's go to the layout."""
    blocks = [Group([])]
    gap = Break.NONE
    for before, event, after in _with_neighbours(stream):
        block = blocks[-1]
        if isinstance(event, Heading):
            if event != (block.topic, block.key) or event.topic is not Topic.DEVICE:
                blocks.append(Group([], *event))
        elif event.field in APPLICANT_FIELDS:
            gap = max(gap, event.gap)
            if not _describes_a_site(event, block, before, after):
                layout.applicant.append(event)
        elif _ends_an_address(event, block, before, after):
            event.field = "address"
            gap = max(gap, event.gap)  # so that a State after a City goes too
        else:
            event.gap = max(event.gap, gap)
            gap = Break.NONE
            if block.topic is Topic.ALL_DEVICES and _leaves_the_common_part(event, block):
                blocks.append(block := Group([]))
            if block.topic is Topic.ALL_DEVICES:
                event.reach = Reach.ALL
            block.statements.append(event)
    return [block for block in blocks if block.statements]


def _with_neighbours(
    stream: Stream,
) -> Iterator[tuple[Statement | None, Statement | Heading, Statement | None]]:
    """Each event with the statements on the lines just above and below it."""
    for before, event, after in zip([None, *stream], stream, [*stream[1:], None], strict=False):
        follows = isinstance(event, Statement) and event.gap <= Break.LINE
        yield (
            before if follows and isinstance(before, Statement) else None,
            event,
            after if isinstance(after, Statement) and after.gap <= Break.LINE else None,
        )


def _leaves_the_common_part(statement: Statement, block: Group) -> bool:
    repeated = statement.gap >= Break.PARAGRAPH and statement.field in block.fields
    return statement.field in _WHERE or repeated


def _describes_a_site(
    statement: Statement, block: Group, before: Statement | None, after: Statement | None
) -> bool:
    """Whether a plain "Name" or "Address" stands among a device's details, and so is not the applicant's."""
    plain = (statement.field, statement.rank) in (("name", Rank.LOOSE_LABEL), ("address", Rank.LABEL))
    neighbour = after or before
    return (
        plain and block.topic is Topic.DEVICE and bool(neighbour and neighbour.field not in APPLICANT_FIELDS)
    )


def _ends_an_address(
    statement: Statement, block: Group, before: Statement | None, after: Statement | None
) -> bool:
    """Whether a "City" or "State" line belongs to the applicant's address above it, and not to a device."""
    if statement.field not in ("site", "state") or block.is_headed or statement.rank is Rank.PROSE:
        return False
    if not before or before.field != "address" or block.fields & {*POSITION, *_IDENTITY}:
        return False
    return not after or after.field in (*APPLICANT_FIELDS, "state")


def _split(block: Group) -> list[Group]:
    """Start a new group wherever a field comes round again."""
    if block.topic in (Topic.ROW, Topic.ALL_DEVICES):
        return [block]
    statements = block.statements
    first_position = next((index for index, each in enumerate(statements) if each.field in POSITION), 0)
    leading = {each.field for each in statements[:first_position]}
    cuts = [0]
    seen = dict[_Kind, int]()
    for index, statement in enumerate(statements):
        earlier = seen.get(_kind(statement), -1)
        if earlier >= cuts[-1] and not _restates(statements, earlier, index):
            cuts.append(_best_cut(statements, earlier, index, leading))
        seen[_kind(statement)] = index
    groups = [Group(statements[start:end]) for start, end in pairwise([*cuts, len(statements)])]
    groups[0].topic = block.topic
    groups[0].key = block.key
    return groups


def _restates(statements: list[Statement], earlier: int, index: int) -> bool:
    """Whether a repeated field is still about the same device.

    It may be the same position in another notation, or a site given by name and then by town.
    """
    first = statements[earlier]
    second = statements[index]
    between = statements[earlier + 1 : index]
    if first.field == "site":
        return len(between) < 3 and not has_position(between) and second.gap <= Break.LINE
    if first.field in POSITION:
        return agree(first, second) and all(each.field in POSITION for each in between)
    return first.field == "quantity"


def _best_cut(statements: list[Statement], earlier: int, index: int, leading: set[str]) -> int:
    """The index at which the next device starts, between two statements of the same field.

    It is at the widest gap. Among equal gaps, it is where the device starts the way the first one did.
    """
    start = index
    while start - 1 > earlier and statements[start - 1].field in leading:
        start -= 1
    return max(range(earlier + 1, index + 1), key=lambda at: (statements[at].gap, at == start, at))


def _mended(groups: list[Group]) -> list[Group]:
    """Rejoin to its neighbour each group too small to be a device, which a repeated field had split off."""
    mended: list[Group] = []
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        if has_position(group.statements) or _is_substantial(group):
            mended.append(group)
        elif mended and _is_close(group) and (not following or following.gap >= group.gap):
            mended[-1].statements += group.statements
        elif following and (_is_close(following) or group.is_headed):
            group.statements += following.statements
            following.statements = group.statements
            following.topic = group.topic
            following.key = group.key
        else:
            mended.append(group)
    return mended


def _is_close(group: Group) -> bool:
    first = group.statements[0]
    labelled = first.rank > Rank.PROSE and first.reach is not Reach.ALL
    return first.gap < Break.LINE or (first.gap is Break.LINE and labelled)


def _is_substantial(group: Group) -> bool:
    labelled = {each.field for each in _own(group) if each.rank > Rank.PROSE}
    return len(labelled) > 2 and bool(labelled & _IDENTITY)


def _by_name(placed: list[Group]) -> dict[str, Group]:
    """The devices by their names. If none has a number, "the second site" means the second."""
    counts = Counter(name for group in placed for name in set(group.names))
    named = {name: group for group in placed for name in group.names if counts[name] == 1}
    if not any(group.key for group in placed):
        named = {str(order): group for order, group in enumerate(placed, 1)} | named
    return named


def _completes(group: Group, twin: Group) -> bool:
    """Whether this is more about a device that was placed elsewhere under the same name."""
    if has_position(group.statements):
        return False
    if group.topic is Topic.MENTION:
        return True
    return group.is_headed and len(group.fields & twin.fields - {"site"}) < 3


def _is_unplaced_device(group: Group, usual: Counter[_Kind]) -> bool:
    """Whether a group is a device without coordinates, rather than values meant for every device."""
    stated = {each.field for each in _own(group)}
    if not usual:
        return bool(stated) if group.key or group.is_headed else _is_substantial(group)
    overlap = stated & {name for name, _ in usual}
    if group.topic is Topic.DEVICE:
        return bool(overlap) or not stated & _IDENTITY
    return len(overlap) > 2 and _is_substantial(group)


def _peel(group: Group, habits: _Habits, layout: Layout) -> tuple[list[Statement], list[Statement]]:
    """Remove from a device's group the statements that are meant for other devices too.

    Returns them as those to share before the device and those to share after it.
    """
    statements = group.statements
    if len(habits.placed) < 2 or group.topic is Topic.ROW or not has_position(statements):
        return [], []
    start, end = _core(statements, habits.usual)
    inner = max((each.gap for each in statements[start + 1 : end]), default=Break.NONE)
    clear = max(inner + 1, Break.PARAGRAPH)
    # At either end of a list, a gap like the one between its entries is enough.
    at_an_end = min(clear, habits.between)
    lead = at_an_end if group is habits.placed[0] or inner < Break.LINE else clear
    is_form = inner >= Break.LINE and any(
        each.rank > Rank.PROSE and each.field not in _WHERE for each in statements[start:end]
    )
    trail = at_an_end if group is habits.placed[-1] and not is_form else clear
    while start > 0 and (statements[start].gap < lead or group.is_headed):
        start -= 1
    while end < len(statements) and (statements[end].gap < trail or _overrides(statements[end], layout)):
        end += 1
    kept: list[Statement] = []
    for_all: list[Statement] = []
    for each in statements[start:end]:
        general = each.reach is Reach.ALL and each.field not in POSITION
        (for_all if general and (each.rank <= Rank.PROSE or habits.said[each.field] == 1) else kept).append(
            each
        )
    group.statements = kept
    return statements[:start] + for_all, statements[end:]


def _overrides(statement: Statement, layout: Layout) -> bool:
    """Whether a statement is a device's own labelled value for a field that already has a shared default."""
    labelled = statement.gap <= Break.LINE and statement.rank > Rank.PROSE
    return labelled and any(each.statement.field == statement.field for each in layout.shared[:50])


def _core(statements: list[Statement], usual: Counter[_Kind]) -> tuple[int, int]:
    """The range of statements that are surely this device's: its position, and fields others state too."""
    anchors = [index for index, each in enumerate(statements) if each.field in _WHERE]
    core = list(anchors)
    for index, each in enumerate(statements):
        # A State over each batch of sites comes round again, but less often than a position.
        batch = each.field == "state" and index < anchors[0] and usual[_kind(each)] < usual["latitude", 0]
        afterthought = each.rank is Rank.PROSE and index > anchors[-1] and each.gap >= Break.PARAGRAPH
        if afterthought and usual[_kind(each)] < usual["latitude", 0]:
            break
        if usual[_kind(each)] > 1 and each.reach is not Reach.ALL and not batch:
            core.append(index)
    return min(core), max(core) + 1


def _copy_values(devices: list[Group]) -> None:
    """Fill in "ditto" and "same as device 1". Two devices are not taken to share a position."""
    for above, below in pairwise(devices):
        for each in below.statements:
            if isinstance(each.value, Copy) and each.field not in POSITION:
                model = above if each.value is Copy.ABOVE else devices[0]
                original = settle([other for other in model.statements if other.field == each.field])
                each.value = original and original.value
