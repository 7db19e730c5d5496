"""Whether a sentence is about the devices applied for, and whether about all of them."""

import re

from applications.reading.patterns import pattern, words
from applications.reading.scanning.headings import DEVICE_NOUN
from applications.reading.statements import POSITION, Span, Statement
from applications.reading.vocabulary import label_of

_NOT_A_DEVICE = pattern(
    r"""^\W*(?:example|sample|e\.g|for\sexample)\b
    | ^the\s(?:nearest|closest)\s(?:\w+\s){0,2}(?:transmitter|station|broadcaster)\b
    | ^the\s(?:nta|tv|television|broadcast\w*)\s(?:transmitter|station|mast)\b
    | ^(?:the|our)\sbackhaul\s(?:\w+\s)?(?:is|uses)\b"""
)
_THE_PAST = pattern(
    r"""^(?:last\s(?:year|month)|in\s(?:\w+\s)?20\d\d|previously|earlier|in\sthe\spast|\w+\s\w+\sago),?\s
        (?:we|i|you)\s(?:ran|had|were|used|operated|tested|trialled|piloted|granted)\b
    | ^(?:our|the)\s(?:earlier|previous|last|20\d\d)\s(?:trial|pilot|grant)\s
        (?:\w+\s){0,4}?(?:was|used|ran|had)\b"""
)
_THE_PRESENT = words(r"now, but, same, again, renew\w*, continue, wish, request, need")
_NOT_REQUESTED = pattern(
    rf"""^(?:our\s|the\s)? (?:
        (?:old|previous|former|wrong)\s(?:{DEVICE_NOUN}s?|co-?ordinates|position) \s?(?:[:(]|was\b|were\b|$)
      | (?:existing|current)\s{DEVICE_NOUN}s?\b .{{0,80}}
        (?:(?:information|reference)\sonly | for\s(?:information|reference) | already\s(?:licen|grant)) )"""
)
_LEFT_OUT = words("not (?:part of|included in|covered by) this")
_THE_OFFICE = pattern(
    r"""^(?:our\s|the\s)? (?:head\s)? (?:office|headquarters|hq) (?:['’]s)?
    \s(?:co-?ordinates|gps|position)\b"""
)
_ANOTHER_PLACE = pattern(
    r"""\b(?: already\s(?:operate|run) | considered | ignore | disregard | (?:fed|backhauled)\s.*from )\b
    | ^our\s(?:earlier|previous|last)\s(?:e?-?mail|letter) | ^our\s(?:head\s)?office\sis\b"""
)
_A_SITE_AFTER_ALL = words(r"install\w*, deploy\w*, mount\w*, second, also, too, correct\w*, instead, use")
_PLACE_NAME = re.compile(
    r"\b([A-Z][a-z][\w'’-]+)(?:(?:,| in) [A-Z][\w ]+ State)?(?: \(| at |[,:] )(?:[Ll]at\w*\W{1,2})?$"
)
_ONLY_SOME = pattern(
    rf"""\b(?:first|last)\s(?:two|three|four)\b | \b(?:two|three|some)\sof\s(?:them|the\s{DEVICE_NOUN}s)\b
    | \bfor\sthe\s(?:rest|others)\b"""
)


def is_beside_the_point(sentence: Span, found: list[Statement], *, after_a_site: bool) -> bool:
    """Whether these are the figures of an example, an old trial, a broadcaster or some other place."""
    if not found:
        return False
    text = sentence.text
    opening = text[: found[0].span.start - sentence.start]
    if _NOT_A_DEVICE.search(opening) or (_THE_PAST.match(text) and not _THE_PRESENT.search(text)):
        return True
    if sum(each.field == "latitude" for each in found) > 1:  # one of the two may be the site
        return False
    if is_not_requested(text):
        return True
    if any(each.field not in (*POSITION, "state") for each in found):
        return False
    elsewhere = _LEFT_OUT.search(text) or (
        _ANOTHER_PLACE.search(opening) and not _A_SITE_AFTER_ALL.search(text)
    )
    return bool(_THE_OFFICE.search(opening) or (after_a_site and elsewhere))


def is_not_requested(text: str) -> bool:
    """Whether the words open with a site that is only mentioned: "Existing site (for information)"."""
    return bool(_NOT_REQUESTED.match(text)) and not _THE_PRESENT.search(text)


def place_names(sentence: Span, found: list[Statement]) -> set[str]:
    """What a sentence calls its positions: "at Jebba (9.12, 4.82)"."""
    ends = (each.span.start - sentence.start for each in found if each.field == "latitude")
    names = (_PLACE_NAME.search(sentence.text, max(0, end - 70), end) for end in ends)
    return {name[1].casefold() for name in names if name and not label_of(name[1])}


def names_in(text: str, names: set[str]) -> set[str]:
    """Those of `names` that occur in the text, other than as the name of a State."""
    plain = re.findall(r"[^\W\d]+(?:-[^\W\d]+)*", re.sub(r"\w+ state\b", "", text.casefold()))
    return {" ".join(plain[at : at + length]) for at in range(len(plain)) for length in (1, 2, 3)} & names


def is_about_some(text: str, places: set[str], devices: int) -> bool:
    """Whether a sentence is about only some devices: "Jebba and Patigi need two channels each", of three."""
    named = len(names_in(text, places))
    contrasted = re.search(r"\b(?:while|whereas|but|only)\b", text)
    return bool(_ONLY_SOME.search(text) or (named and devices > 1 and (named < devices or contrasted)))
