"""From the brand and model in a request to a type approval. A near match is only ever a suggestion."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher

from django.contrib.postgres.search import TrigramWordSimilarity
from django.db.models import Q

from portal.errors import Refused
from portal.text import fold, quoted
from registry.equipment.models import Approval, Block
from registry.equipment.register import Approvals, model_key

LIKENESS = 0.7
MAX_SUGGESTED = 10  # each costs a query

Equipment = tuple[str, str, str]  # brand, model, NCC ID


class Unapproved(Refused):
    pass


@dataclass(frozen=True)
class Match:
    approval: Approval | None = None
    blocks: tuple[Block, ...] = ()
    suggestion: Approval | None = None

    @property
    def is_approved(self) -> bool:
        return self.approval is not None and self.approval.is_in_force

    @property
    def is_blocked(self) -> bool:
        return any(not block.serial for block in self.blocks)

    def blocks_unit(self, serial: str) -> bool:
        return any(fold(block.serial) in ("", fold(serial)) for block in self.blocks)

    @property
    def emission_class(self) -> int:
        """The class of the approval in force, else class 5, the worst (reading 8)."""
        return (self.approval and self.is_approved and self.approval.emission_class) or 5


def serial_key(serial: str) -> str:
    """A serial number folded for comparing. An empty one is refused, since it would match every unit."""
    if not fold(serial):
        raise Refused("A serial number needs a letter or a digit.")
    return fold(serial)


def id_key(ncc_id: str) -> str:
    return Approvals().key({"ncc_id": ncc_id})


def match(equipment: Iterable[Equipment], *, suggestions: int = MAX_SUGGESTED) -> dict[Equipment, Match]:
    wanted = list(dict.fromkeys(equipment))
    by_model = Q(model_keys__overlap=[model_key(brand, model) for brand, model, _ in wanted])
    found = list(
        Approval.objects.current().filter(by_model | Q(key__in=[id_key(each[2]) for each in wanted]))
    )
    blocks = list(Block.objects.filter(approval_key__in=[each.key for each in found], lifted_at=None))
    matches = {}
    suggested = 0
    for brand, model, ncc_id in wanted:
        named = [each for each in found if each.key == id_key(ncc_id)]
        covering = [each for each in named if fold(model) in map(fold, each.models_covered)]
        covering += [each for each in found if model_key(brand, model) in each.model_keys]
        if approval := max(covering, key=lambda each: each.is_in_force, default=None):
            keys = {each.key for each in covering}
            own = tuple(b for b in blocks if b.approval_key in keys and fold(b.model) in ("", fold(model)))
            matches[brand, model, ncc_id] = Match(approval, own)
        else:
            suggested += 1
            near = named[0] if named else _nearest(brand, model) if suggested <= suggestions else None
            matches[brand, model, ncc_id] = Match(suggestion=near)
    return matches


def approved(manufacturer: str, model: str, ncc_id: str) -> tuple[Match, str]:
    """The approval in force for a device, and its model as the approval spells it (9(K)(iii)).

    Raises `Unapproved` if there is none. An NCC ID, if given, must itself be valid, and the manufacturer's
    name is then ignored.
    """
    named = Approval.objects.current().filter(key=id_key(ncc_id)).first() if ncc_id else None
    if ncc_id and not named:
        raise Unapproved(f"No type approval has the NCC ID {quoted(ncc_id, 40)}.")
    if named and not model and len(named.models_covered) == 1:
        model = named.models_covered[0]
    equipment = (named.manufacturer if named else manufacturer, model, ncc_id)
    found = match([equipment], suggestions=0)[equipment]
    approval = named or found.approval
    if not approval:
        raise Unapproved(f"No type approval covers {quoted(f'{manufacturer} {model}', 60)}.")
    spelt = next((each for each in approval.models_covered if fold(each) == fold(model)), None)
    if named and not spelt:
        raise Unapproved(f"Give a model that {approval} covers: {', '.join(approval.models_covered[:10])}.")
    if not approval.is_in_force:
        raise Unapproved(f"Type approval {approval} is {approval.standing}.")
    return Match(approval, found.blocks), spelt or model


def _nearest(brand: str, model: str) -> Approval | None:
    similar = Q(search_text__trigram_word_similar=fold(model)) | Q(
        search_text__trigram_word_similar=fold(brand)
    )
    closeness = TrigramWordSimilarity(f"{fold(brand)} {fold(model)}", "search_text")
    candidates = Approval.objects.current().filter(similar).order_by(closeness.desc())[:20]

    def likeness(approval: Approval) -> float:
        if fold(model) in map(fold, approval.models_covered):
            return 1
        return max(SequenceMatcher(None, model_key(brand, model), key).ratio() for key in approval.model_keys)

    best = max(candidates, key=likeness, default=None)
    return best if best and likeness(best) >= LIKENESS else None
