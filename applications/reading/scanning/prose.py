"""What a sentence, or an entry in a list, says about devices."""

import re
from collections.abc import Iterator
from itertools import pairwise

from applications.reading.patterns import any_of, pattern, words
from applications.reading.scanning import equipment
from applications.reading.scanning.figures import figures
from applications.reading.scanning.headings import DEVICE_NOUN, numbered_device
from applications.reading.scanning.letterheads import STREET, written
from applications.reading.scanning.positions import positions
from applications.reading.statements import (
    POSITION,
    WIPED,
    Break,
    Copy,
    Rank,
    Reach,
    Span,
    Statement,
    has_position,
)
from portal.text import quoted
from registry.geography.states import state_named

_ABBREVIATIONS = ("[A-Z]", "No", "Mr", "Dr", "St", "Mrs", "Nig", "Opp", "Tel", "Lat", "Max", "Long", "Engr")
_NOT_SHORTENED = "".join(rf"(?<!\b{each}\.)" for each in _ABBREVIATIONS)
_SENTENCE_END = pattern(
    rf"""(?<=[.!?]) {_NOT_SHORTENED} \s+(?=[A-Z])
    | (?<=[\d°"'’”\s][NEW]\.) \s+(?=[A-Z][a-z])  # after a coordinate or watts
    | (?<=[a-z0-9]\.) \s+(?=(?:we|our|my|the|it|i)\s)""",
    cased=True,
)
_NEXT_DEVICE = pattern(
    rf"""(?:[,;]|[,;]?\s(?:and|while|but|whereas)) \s
    (?=(?:for\s|at\s)?{DEVICE_NOUN}s?\s(?:\d+|(?-i:[A-Z]))\b(?!\.\d))"""
)
_CLAUSE = pattern(
    r"; | \b(?:while|whereas)\b | \band\s(?:an?|one|another|the|at|\d\s[a-z])\b | \([a-z1-9]+\)\s"
)

_STATE_NAME = r"(?:(?:akwa|cross)[\s-]?)? [a-z/]{3,12}"
_STATE = pattern(
    rf"""(?<![\w-]) (?!the\s|our\s|its\s) (?P<before>{_STATE_NAME}\sstate)\b
        (?!\s(?:border|boundary|univ|poly|gov|ministry|college|road|broadcast|televis|secretariat))
    | \bstate (?:\sof\sdeployment)? (?:\sis|\sof|\swill\sbe|:)\s (?P<after>{_STATE_NAME})
    | \bstate\sshould\s(?:be|read)\s (?P<corrected>{_STATE_NAME})
    | (?<=[a-z]\s\() (?P<bracketed>{_STATE_NAME}) (?=\))
    | \b(?P<capital> f\.?c\.?t\b | federal\scapital\sterritory | abuja\b(?![\s-](?:road|rd|express)) )"""
)
_ITEM = re.compile(rf"[^,;()|¦/:–—{WIPED}-]+")
_DEPLOYING = pattern(
    rf"""deploy | install | locat | situat | operate | mount | sited | \b{DEVICE_NOUN}s?\b | channels?\b
    | \b(?:both|all|it|they|this)(?:\s\w+){{0,2}}\s(?:is|are|in)\b | \bstate\s(?:is|should)"""
)
_SITE_TITLE = pattern(r"[^\W\d][^\d,()]{2,30} \s\([a-z\s-]+\sstate\):?")  # "Pankshin (Plateau State)"
_AT_HOME = pattern(
    rf"""\b{any_of("based, office, headquarter, registered, incorporated, address, resid, commission, isp")}
    (?:(?!deploy|install|site|channel)[^.]){{0,45}}$"""
)
_FOR_ALL = words(f"each, all, both, every, apiece, throughout, per {DEVICE_NOUN}")
_FOR_ONE = pattern(
    rf"""\b(?:first|second|third|last|former|latter|others?|another|except|remaining|one\sof)\b
    | \b(?:the|this|that|our)\s(?!proposed|tvws|same|radio)\w+\s{DEVICE_NOUN}\b
    | \b(?:site|device)\s(?:\d|[a-z]\b) | \b(?:clients?|cpes?)\b"""
)
_EXCEPTION = words("except, others?, remaining, rest, apart from, but")
_EXCEPTED = pattern(
    rf"""\b(?i:except(?:\sfor|\sat|\sthat)?|apart\sfrom|but|other\sthan|save\sfor|with\sthe\sexception\sof)
    \s(?:the\s)? (?:(?:one|{DEVICE_NOUN})\s(?:at|in)\s)?
    (?P<site> (?i:{DEVICE_NOUN})\s(?:\d+|[A-Z])\b | [A-Z][\w'’-]+(?:\s[A-Z][a-z][\w'’-]*)? )
    (?:\s{DEVICE_NOUN})? ,?\s\(?(?:which|that|where|needs|requires|will|is|uses|with)\b""",
    cased=True,
)
_SAME_EQUIPMENT = words("(?:same|identical) (?:equipment|radio|device|unit|(?:make and )?model)")
_SAME_DEVICE = pattern(
    rf"""(?: ^ | (?:everything\selse|all\sother\s\w+|other\sdetails|otherwise)\s(?:is\s|are\s)? )
    (?:(?:the\s)?same\sas|identical\sto|as) \s(?:for\s)? (?: above | (?P<first>{DEVICE_NOUN}\s?(?:1|a|one)) )
    (?= [.:]?$ | ,?\s(?:but|except|apart|at)\b )"""
)
_TOTAL = words("total, altogether, in all(?! [a-z]), (?:between|among) them")


def sentences(paragraph: Span) -> list[Span]:
    """Split a paragraph into sentences, and again where one moves from one numbered device to the next."""
    return [part for sentence in paragraph.split(_SENTENCE_END) for part in _by_device(sentence)]


def _by_device(sentence: Span) -> list[Span]:
    parts = sentence.split(_NEXT_DEVICE)
    # "Site 1 and site 2 need…" has nothing to say of the first alone.
    return parts if len(parts) > 1 and all(map(device_statements, parts)) else [sentence]


def device_statements(
    sentence: Span, *, listed: bool = False, first_axis: str | None = None
) -> list[Statement]:
    """What a sentence states about devices, in order. `listed` means it is known to describe a site."""
    found = positions(sentence, first_axis)
    found += figures(_rest(sentence, found))
    found += [written(*mention, Rank.PROSE) for mention in equipment.mentions(_rest(sentence, found))]
    if listed or found or _DEPLOYING.search(sentence.text) or _SITE_TITLE.fullmatch(sentence.text):
        found += states(_rest(sentence, found), at_a_site=listed or has_position(found))
    found.sort(key=lambda each: each.span.start)
    _note_reach(found, sentence)
    for before, statement in pairwise(found):
        if _CLAUSE.search(
            sentence.text, before.span.end - sentence.start, statement.span.start - sentence.start + 2
        ):
            statement.gap = Break.CLAUSE
    return found


def copies(sentence: Span, found: list[Statement]) -> list[Statement]:
    """What a device takes from an earlier one: "the same radio", "as site 1, but at…"."""
    if same := _SAME_DEVICE.search(sentence.text):
        source = Copy.FIRST if same["first"] else Copy.ABOVE
        rank = Rank.HINT
        fields = ["brand", "model", "state", "channels", "eirp_dbm"]
    elif has_position(found) and (same := _SAME_EQUIPMENT.search(sentence.text)):
        source = Copy.ABOVE
        rank = Rank.PROSE
        fields = ["brand", "model"]
    else:
        return []
    stated = {each.field for each in found}
    if "brand" in stated:  # another maker's radio is not the same model
        stated.add("model")
    return [
        Statement(field, sentence.part(same), source, rank=rank) for field in fields if field not in stated
    ]


def exception(sentence: Span, found: list[Statement]) -> tuple[str, list[Statement]] | None:
    """The site and its own values in "each needs 1 channel, except Bida, which needs 3"."""
    excepted = _EXCEPTED.search(sentence.text)
    if not excepted or not _FOR_ALL.search(sentence.text, 0, excepted.start()):
        return None
    own = [each for each in found if each.span.start > sentence.part(excepted).end]
    if not 0 < len(own) < len(found) or len({each.field for each in own}) < len(own):
        return None
    numbered = numbered_device(excepted["site"])
    for each in own:
        each.reach = Reach.ONE
    return numbered[0].key if numbered else excepted["site"].casefold(), own


def _rest(sentence: Span, found: list[Statement]) -> Span:
    return sentence.without(*(each.span for each in found))


def _note_reach(found: list[Statement], sentence: Span) -> None:
    """Set each statement's `reach`: which devices it is about, as far as the sentence says."""
    text = sentence.text
    placed = has_position(found)
    for each in found:
        if each.field in POSITION:
            continue
        start, end = each.span.start - sentence.start, each.span.end - sentence.start
        # In "one at A with 2 channels and one at B, both in Kano", only the State is said of both.
        nearby = _FOR_ALL.search(text, max(0, start - 60), end + 25)
        if "respectively" in text.lower():
            each.value = None
            each.doubt = f"{quoted(text, 160)} has to be matched to the devices by a person."
            each.reach = Reach.ALL
        elif (
            each.field == "channels" and _TOTAL.search(text) and not re.search(r"(?i)\b(?:each|per)\b", text)
        ):
            each.reach = Reach.TOTAL
        elif (nearby if placed else _FOR_ALL.search(text)) and not _EXCEPTION.search(text):
            each.reach = Reach.ALL
        elif not placed and _FOR_ONE.search(text):
            each.reach = Reach.ONE


def states(sentence: Span, *, at_a_site: bool) -> list[Statement]:
    """The States that a sentence names, as in "Kano State". With `at_a_site`, "Kano" by itself counts too."""
    named = list(_named_states(sentence, at_a_site))
    if named or not at_a_site:
        return named
    items = [
        item for found in _ITEM.finditer(sentence.text) if (item := sentence.part(found).strip(".")).text
    ]
    if not sentence.text.startswith(WIPED):
        items = items[1:]  # the site's own name, and many towns share theirs with a State
    items = [item.cut(3) if item.text.startswith("in ") else item for item in items]
    return [
        Statement("state", item, state, rank=Rank.HINT) for item in items if (state := state_named(item.text))
    ]


def _named_states(sentence: Span, at_a_site: bool) -> Iterator[Statement]:
    for found in _STATE.finditer(sentence.text):
        name = sentence.part(found, found.lastgroup or 0)
        before = sentence.before(found, 80)
        state = state_named(name.text)
        if not state or (not at_a_site and STREET.search(before[-50:])):
            continue
        if _AT_HOME.search(before) and WIPED not in before[-45:]:
            continue
        other = re.search(r"(\w+)(?: and| or| ?/| &) ?$", before)
        if other and state_named(other[1]) not in (None, state):
            doubt = f"{quoted(other[0] + name.text)} names more than one State."
            yield Statement("state", name, doubt=doubt, rank=Rank.PROSE)
        else:
            rank = Rank.LOOSE_LABEL if found["corrected"] else Rank.HINT if found["bracketed"] else Rank.PROSE
            yield Statement("state", name, state, rank=rank)
