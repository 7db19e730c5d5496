"""Channels, power and antenna figures in running text. A number counts only with its unit or its noun."""

import re
from collections.abc import Iterator
from functools import partial

from applications.reading import values
from applications.reading.patterns import any_of, pattern, words
from applications.reading.statements import Rank, Span, Statement, parsed
from portal.text import NUMBER_WORD, quoted
from registry.spectrum.limits import CHANNELS
from registry.spectrum.power import UNIT, parse_eirp_dbm

_WORD = f"(?-x:{NUMBER_WORD})"
_UNIT = f"(?-x:{UNIT})"
_WHOLE = rf"(?: {_WORD}(?:\s?\(\d+\))? | \d{{1,3}}(?:\s?\([a-z]+\))? )"
_KIND_OF_CHANNEL = any_of(
    """8 ?-?mhz, uhf, tv, tvws, white ?spaces?, (?:non-?)?contiguous, adjacent, bonded, available, free,
    vacant, television, frequency, radio, separate, consecutive, clear"""
)
_CHANNELS = pattern(
    rf"""(?<![\w.-]) (?P<count>{_WHOLE}|a\ssingle|single|a\spair\sof) \)? (?:\snos?\.?|\s?[x×])?
        (?:[\s-]\(?{_KIND_OF_CHANNEL}\)?)* [\s-]?(?:chann?els?|chs?)\b
    | \b(?:chann?els|number\sof\schann?els?|channel\s(?:count|requirement))
        (?:\s{any_of("required, needed, requested, we (?:need|require), per [a-z]+, is, are, will be")})*
        (?:\s?[:=]\s?|\s-\s|\s) (?P<after>{_WHOLE})
        (?! \w | \.\d | \s?(?:mhz|{_UNIT}) | \s?(?:[,&–-]|and|or|to)\s?\d+\b(?!\.\d|\s?{_UNIT}) )"""
)
_REFERENCE = r"e\.?i?\.?r\.?p\b"
_POWER = pattern(
    rf"""(?<![\w.-])(?<!\d,) (?:-?\d+(?:[.,]\d+)?|{_WHOLE}) [\s-]?{_UNIT} (?:\s?{_REFERENCE})?
        (?: \s?[(/]\s?[\d.]+\s?{_UNIT} (?:\s{_REFERENCE})? \)? )?  # said twice: "4 W (36 dBm)"
        (?: ,?\s\(?(?:{_REFERENCE}|effective\s(?:isotropic\w*\s)?radiated) (?!\s?(?:of|is|[:=\d])) \)? )?
    | \b(?:power|{_REFERENCE}) (?:\sof|\sis|:)? \s (?P<bare>\d+(?:\.\d+)?)
        (?= [,;.]?(?:$|\s(?!db|[mk]?w|milli)[a-z]) )"""
)
_PHRASE_END = pattern(r"[;,]\s | \s(?:and|but|with|giving)\s")
_AFTER_POWER = pattern(r"[;,.(] | \s(?:and|but|with|which|as|at|in|is|to)\s")
_RADIATED = pattern(rf"\b{_REFERENCE} | radiat")
_AT_THE_RADIO = words("output, tx, transmitter power, transmit power")
_INTO_ANTENNA = pattern(r",?\s?(?:\+|plus|into|feeding|through)\s?(?:an?\s)?[\d.]+\s?db[id]\b")
_OTHER_POWER = words(
    r"""conducted, solar, panels?, batter\w+, inverter, supply, consum\w+, draws?, generator, sensitivity,
    noise, signal, density, khz, limit, allow\w*, permit\w*, capable, rated, into the antenna,
    can (?:do|reach|deliver)"""
)
_UNSURE_BEFORE = pattern(
    rf"""(?: (?:(?<![\w.-])\d+|\b{_WORD}) \s?(?:{_UNIT}|channels?)? (?:\s(?:or|to)\s|[-–/])
           | \bbetween\s(?:\w+\s(?:\w+\s)?and\s)?
           | \b{any_of("at least, minimum of, more than, not, maybe, perhaps, possibly")}\s
    )$"""
)
_CEILING = pattern(
    r"\b(?:not?|never|won['’]t)\s(?:(?:be|radiate|transmit|emit|use|run|at)\s){0,2}more\sthan\s$"
)
_UNSURE_AFTER = pattern(rf",?\s?or\s(?:more|less|higher|so|\d|{_WORD}) | \sto\s\d+\s?{_UNIT} | \s?\?")
_HISTORY = pattern(
    rf"""\b(?:{any_of("instead of, rather than, previously, formerly, currently, already, existing, granted")}
        | (?:guidelines?|rules?|regulations?)\s(?:allow|permit) )
    (?:(?!\b(?:now|but|need|request|require))[^,;]){{0,40}}$ | ,\snot\s$"""
)
_NOT_ASKED_FOR = pattern(
    r"""(?: \b(?:competitors?|neighbou?rs?|another\s(?:operator|isp))\s(?:was|were|has|have|got|uses?)
          | \b(?:database|scan|survey|analy[sz]er)\s(?:show|found|list|indicat)\w*
          | \b(?:radios?|devices?|it|equipment)\s(?:supports?|can\s(?:bond|handle|support))
          | \b(?:wi-?fi\s)?(?:hotspots|access\spoints)\s(?:run|use|transmit)
          | \b(?:next\syear|later|in\s(?:the\s)?future),?\s(?:we|i)\s(?:may|might)\s\w+ )
    (?:(?!\b(?:now|but|so|need|request|require|apply|want|ask|use))[^,;]){0,40}$"""
)
_LENGTH = r"\d{1,3}(?:\.\d+)? [\s-]? (?:m|met(?:re|er)s?|ft|feet)\b"
_HEIGHT = pattern(
    rf"""(?<![\w.])(?P<before>{_LENGTH}) \s(?:high\s|tall\s)? (?:mast|tower|pole|agl|above\sground)
    | height\s(?:of\s|is\s|will\sbe\s)? (?P<after>{_LENGTH})"""
)
_GAIN = pattern(r"(?<![\w.])\d\d?(?:\.\d+)?\s?dbi\b")


def figures(sentence: Span) -> list[Statement]:
    return [*_channels(sentence), *_powers(sentence), *_antenna(sentence)]


def _channels(sentence: Span) -> Iterator[Statement]:
    for found in _CHANNELS.finditer(sentence.text):
        count = sentence.part(found, "count" if found["count"] else "after")
        statement = parsed("channels", count, values.parse_count, Rank.PROSE)
        numbering = re.search(r"(?:section|site|device|clause) $", sentence.before(found, 10), re.IGNORECASE)
        names_a_channel = found["after"] and (statement.doubt or statement.value in CHANNELS)
        if not numbering and not names_a_channel:
            yield from _if_meant(statement, sentence, found)


def _powers(sentence: Span) -> Iterator[Statement]:
    previous = 0
    for found in _POWER.finditer(sentence.text):
        figure = sentence.part(found, "bare" if found["bare"] else 0)
        start = figure.start - sentence.start
        before = _PHRASE_END.split(sentence.text[max(previous, start - 70) : start])[-1]
        after = _AFTER_POWER.split(sentence.text[found.end() : found.end() + 20])[0]
        previous = found.end()
        if figure.text.startswith("-") or _OTHER_POWER.search(f"{before} {after}"):
            continue
        at_the_radio = _AT_THE_RADIO.search(f"{before} {after}") and not _RADIATED.search(before + found[0])
        rank = Rank.HINT if at_the_radio or _INTO_ANTENNA.match(sentence.text, found.end()) else Rank.PROSE
        statement = parsed("eirp_dbm", figure, partial(parse_eirp_dbm, unit=before), rank)
        yield from _if_meant(statement, sentence, found)


def _if_meant(statement: Statement, sentence: Span, found: re.Match[str]) -> Iterator[Statement]:
    """Drop a figure that is not what is asked for, and doubt one that is only an end of a range."""
    before = sentence.before(found, 60)
    if _HISTORY.search(before) or _NOT_ASKED_FOR.search(before):
        return
    unsure = _UNSURE_BEFORE.search(before) and not _CEILING.search(before)
    if unsure or _UNSURE_AFTER.match(sentence.text, found.end()):
        context = sentence.before(found, 20) + sentence.text[found.start() : found.end() + 15]
        statement.value = None
        statement.doubt = f"{quoted(context)} does not give one definite figure."
    yield statement


def _antenna(sentence: Span) -> Iterator[Statement]:
    for found in _HEIGHT.finditer(sentence.text):
        height = sentence.part(found, "before" if found["before"] else "after")
        yield parsed(
            "height_m", height, lambda text: values.parse_height_m(text.replace("-", " ")), Rank.PROSE
        )
    for found in _GAIN.finditer(sentence.text):
        yield parsed("gain_dbi", sentence.part(found), values.parse_gain_dbi, Rank.PROSE)
