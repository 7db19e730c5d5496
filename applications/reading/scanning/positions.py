"""Finding coordinates among other words. What they mean is left to `registry.geography.coordinates`."""

import re
from collections.abc import Iterator

from applications.reading.patterns import pattern
from applications.reading.statements import POSITION, Rank, Span, Statement, parsed
from portal.text import quoted
from registry.geography import _angles, _projections
from registry.geography.coordinates import parse_latitude, parse_longitude, parse_point

_FIGURE = r"\d{1,3} (?: \.\d+ | ,\d{3,}(?![.\d]) )?"
_DEGREES = r"(?: \s?(?:[°º˚⁰ᵒ*]|deg(?:ree)?s?\b\.?) | [od](?=\s?\d) )"
_MINUTES = r"(?: \s?(?:['′’‘`´]|min(?:ute)?s?\b\.?) | m(?=\s?\d) )"
_SECONDS = r"""(?: \s?(?:["″”“]|['′’]{1,2}|sec(?:ond)?s?\b\.?) | s(?=\s?[ne]) )"""
_SIDE = r"(?:north|south|east|west|[nsew])(?![a-z])"
_SIZE = rf"""(?:
    {_FIGURE}{_DEGREES} (?: \s*{_FIGURE}{_MINUTES} (?:\s*{_FIGURE}{_SECONDS}?)?
                          | \s*{_FIGURE}(?:\s{_FIGURE})?(?=\s?{_SIDE}) )?
    | \d{{1,3}} [\s:-] \d\d? [\s:-] {_FIGURE}(?![.\d])
    | \d{{1,3}} \s {_FIGURE}(?=\s?{_SIDE})
    | {_FIGURE} )"""
_ANGLE = rf"(?: [nsew]\s?(?:\d{{1,3}}\s\d\d?\.\d+|{_SIZE}) | [-+−]?{_SIZE}(?:\s?{_SIDE})? )"

_NAMED = pattern(
    rf"""\b(?: (?P<latitude>lat(?:itude)?) | lon(?:g|gitude)? | lng )(?![a-z])\.? (?:\s(?:of|is))?
    \s*[:=]?\s*(?:[-–]\s)? (?P<angle>{_ANGLE})
    (?! [.,]?\d | [°'’] | \s\d\d?(?:\.\d+)?(?:[,;)]|\slon|\sand|\.?$) )  # not just the start of one"""
)
_PAIR = pattern(
    rf"""(?<![\w.]) (?P<first>{_ANGLE}) (?: \s*[,;/&|]\s* | \s+(?:and\s+|by\s+|-\s+)? | (?<=n) )
    (?P<second>{_ANGLE}) (?!\.?\d|\w)"""
)
_UNMISTAKABLE = pattern(rf"[.,]\d{{3}} | {_DEGREES} | ^[nsew] | [nse]$ | north | east | ^1?\d\.\d\d$")
_BOTH_AXES = pattern(r"\b(?P<first>lat|lon|lng)[a-z]*\.? \s*(?:[/,&-]|and|then)?\s* (?:lat|lon|lng)[a-z]*")
_DISOWNED = pattern(
    r"""(?:\b(?:not|instead\sof|rather\sthan|formerly|previously)|\(was) \s(?:at\s)?\(?
    (?:lat[a-z]*:?\s[\d.]+[\sN°]*,?\s)? $"""
)
_OTHER_DATUM = pattern(r"minna\sdatum | datum\W{1,20}(?:is\s)?minna\b | clarke\s1880")
_CONVERTED = pattern(r"convert | transform | \bnot\s(?:the\s|in\s)?minna")


def other_datum(lines: list[Span]) -> str | None:
    """The words that put the coordinates on Nigeria's own datum, which is about 100 m from WGS-84."""
    for line in lines:
        if (found := _OTHER_DATUM.search(line.text)) and not _CONVERTED.search(line.text):
            return found[0]
    return None


def first_axis(text: str) -> str | None:
    """Which axis comes first, in words that name both: "(long, lat)"."""
    if found := _BOTH_AXES.search(text):
        return "latitude" if found["first"].lower() == "lat" else "longitude"
    return None


def point(
    span: Span, rank: Rank = Rank.LABEL, first: str | None = None, heading: str = ""
) -> list[Statement]:
    """A latitude and a longitude from words that should be just those."""
    try:
        pair = _pair_in(span.text, heading, longitude_first=first == "longitude")
    except ValueError as doubt:
        return [Statement(field, span, doubt=str(doubt), rank=rank) for field in POSITION]
    return [Statement(field, span, value, rank=rank) for field, value in zip(POSITION, pair, strict=True)]


def _pair_in(text: str, heading: str, *, longitude_first: bool) -> tuple[float, float]:
    try:
        zone, easting, northing = _projections.utm_in(text)
    except ValueError:
        spelt_out = _angles.spelt_out(text, _angles.notation_named(heading))
        return parse_point(spelt_out, longitude_first=longitude_first)
    datum = _projections.datum_named(f"{heading} {text}")
    if not datum:
        raise ValueError(f"{quoted(text)} is UTM, but does not say whether the datum is WGS-84 or Minna.")
    return _projections.from_grid(easting, northing, zone, datum)


def positions(sentence: Span, first: str | None = None) -> list[Statement]:
    if not re.search(r"\d", sentence.text):
        return []
    if both := _BOTH_AXES.search(sentence.text):
        first = first_axis(both[0])
        sentence = sentence.without(sentence.part(both))
    named = []
    taken = []
    for found in _NAMED.finditer(sentence.text):
        field, parser = ("latitude", parse_latitude) if found["latitude"] else ("longitude", parse_longitude)
        if not _DISOWNED.search(sentence.before(found, 40)):
            named.append(parsed(field, sentence.part(found, "angle"), parser, Rank.PROSE))
        taken.append(sentence.part(found))
    return [*named, *_pairs(sentence.without(*taken), first)]


def _pairs(sentence: Span, first: str | None) -> Iterator[Statement]:
    start = 0
    while found := _PAIR.search(sentence.text, start):
        if _UNMISTAKABLE.search(found["first"]) and _UNMISTAKABLE.search(found["second"]):
            if not _DISOWNED.search(sentence.before(found, 30)):
                yield from point(sentence.part(found), Rank.PROSE, first)
            start = found.end()
        else:
            start = found.start() + 1
