"""Brands and models: telling them apart where they are written together, and finding them in a sentence."""

import re
from collections.abc import Iterator

from applications.reading.patterns import any_of, pattern
from applications.reading.statements import Span

# Makers of white space radios. Others are read too, from a label or from the shape of the words.
_MAKER = any_of(
    """6 ?Harmonics, Adaptrum, Airspan, Aviacomm, Aviat, Cambium, Carlson, Doodle Labs, Hitachi Kokusai,
    Huawei, HuWoMobility, Innonet, KTS, MELD, Metric Systems, MikroTik, Neul, RADWIN, Redline, Runcom,
    Saankhya, Ubiquiti, Whizpace, WiFrost, ZTE"""
)
_PRODUCT_LINE = pattern(
    any_of("ACRS, Dhaval, GWS, Meghdoot, RDL, RNU, Rural ?Connect, WhizMesh, WhizRange") + "(?![a-z])"
)
_TRADE = any_of(
    """wireless, labs?, networks?, systems?, technolog(?:y|ies), tech, communications?, comms, electronics,
    telecoms?, inc, ltd, limited, corp(?:oration)?, llc, gmbh, pte, pvt, co"""
)
_KIND = any_of(
    "base-? ?stations?, radios?, devices?, units?, equipment, transmitters?, terminals?, clients?, routers?"
)
_KNOWN = pattern(rf"(?<![\w@./]) (?P<maker>{_MAKER}) (?![\w@]|\.\w) (?:,?\s{_TRADE}\b\.?)*")

_CORPORATE = pattern(rf"(?:,?\s(?!wireless|labs?\b){_TRADE}\b\.?)+$")

_QUANTITY = pattern(r"\d{1,3}\s?(?:[x×]\s|nos?\b\.?\s|units?\sof\s) | (?:one|an?|the)\s(?:\(1\)\s)?")
_BY = pattern(r"(?P<model>.+?),?\s\(? (?:made\s|manufactured\s)? (?:by|from)\s (?P<brand>[^()]+)\)?")
_APART = pattern(
    r"""\s?[,;(]?\s?\bmodel\b (?:\sno\b\.?|\snumber)? \s?[:-]?\s?
    | \s+[/–—¦-]\s+ | \s?[,;]\s*(?!\s|inc|ltd) | \s\( | /\s*(?=[a-z])"""
)
_MODEL_LIKE = pattern(
    rf"""\d | ^{any_of("acrs, dhaval, gen, gws, hbs, meghdoot, rdl, ruralconnect, tvws")}$"""
)
_TRADING_NAME = pattern(rf"\S+ (?:\s\S+)?? (?:\s(?:{_TRADE}|radios?)\b\.?)+ (?=\s\S)")
_ONE_WORD_BRAND = pattern(
    r"[^\W\d]\S* (?=\s(?: \S+ | \S*\d\S*\s.+ | \S+\s(?i:v|gen\s?|mk\s?)?[\d.]+ | [A-Z]{2,}\s\S+ )$)",
    cased=True,
)
_DESCRIPTION = pattern(
    rf"""(?:\s(?:tvws|(?:tv\s)?white\s?space|fixed|iot))* (?:\s{_KIND}){{1,2}}$
    | \s\((?i:[x×]\s?\d\d?|cpe|{_KIND})\)$""",
    cased=True,
)

_REMARK = pattern(
    rf"""(?<=\S) (?: [\s,;(–-]{{1,4}} (?:fcc|ncc|etsi|type[\s-]approv\w+|serial|s/n|firmware)\b
                  | (?:\s{_KIND}){{0,2}} ,?\s\(?(?:with|including|c/w|fitted|mounted|supplied)\s )"""
)
# Plain words after a model that is already complete: "ACRS2 (datasheet attached)", "ACRS2, 2 units".
_COMMENT = pattern(
    rf"""(?:\s?[,;(+]|\s[-–]\s|\.\s) (?=[^()]*\w,?\s[a-z]{{4}})
    | \s(?:and\san?|[a-z]+ing\s(?:in|at|on))\s | \s{_KIND}$""",
    cased=True,
)
_COUNTRY = pattern(
    any_of(r"U\.?S\.?A?, UK, United States, Canada, China, India, Israel, Japan, Korea, Singapore") + r"[.)]?"
)
_REPLACED = pattern(
    r"\b(?:previously|formerly|instead\sof|rather\sthan|(?:to\sreplace|replacing)\s(?!it))[\w\s]{0,20}$"
)

_WORD = re.compile(r" +([A-Za-z0-9](?:[\w+/-]|\.(?=\w))*)")
_BEFORE_MODEL = pattern(
    r"(?:['’]s)? (?: (?:\s\w+){0,3}?,?\s\(?model(?:\sno\.?|\snumber)?(?:\sis)?:? | \s/ )?"
)
_NOT_A_MODEL = pattern(
    rf"""{_KIND} | [\d.]+(?:w|mw|dbm|ch) | [ne]?\d+\.\d{{3,}}\w? | """
    + any_of(
        """base, at, in, on, for, with, and, or, to, is, are, will, which, that, as, from, of, by, using, we,
        it, the, each, lat, long, latitude, longitude, located, installed, has, have, gear, kit, products?,
        white, tv, fixed, site, gps, near, here, but, so"""
    )
)
_NAME_WORD = r"[A-Z0-9][\w&+-]{0,30}(?:\.\d+)?"
_NAME = rf"\b{_NAME_WORD} (?:\s{_NAME_WORD}){{0,3}}"
_PRODUCT_OF = pattern(
    rf"""\b(?i:the|an?|one|is|are)\s (?!TVWS\s[a-z]) (?P<model>{_NAME}) (?:\s{_KIND})? \s(?:from|by)\s$""",
    cased=True,
)
_SHAPED = r"(?!TV|NCC|NBC|UHF|WGS|Site|Plot|Block|Zone|Section) [A-Z][A-Za-z]+ (?:\s[A-Z][\w-]*){0,2}"
_PHRASES = pattern(
    rf"""(?: (?P<product>{_NAME}) ,?(?:\s{_KIND})?,?\s )?
        (?:made|manufactured|produced)\sby\s (?P<maker>{_NAME})
    | \b(?i:brand|make|manufacturer) (?:\sname)? (?:\sis|:)? \s (?P<brand>{_NAME})
    | (?: \b(?:an?|one|the|is)\s (?P<owner>{_NAME}) (?:\s{_KIND})?,?\s\(? )?
        \b(?i:model) (?:\sno\.?|\snumber)? (?:\sis|:)? (?P<model>)\s(?=[A-Z0-9])
    | (?: \b(?:deploy|install|use|using|operate|an?|one|two|three|four|five|is|are|of|the) | \d\) )\s
        (?P<both>{_SHAPED} \s[A-Z]*-?\d[\w.-]*) (?=\s(?:TVWS\s|white\sspace\s)?{_KIND})
    | (?: ^ | [,;|:–-]\s | \b(?:deploy|install|use|using|operate|mount)\s(?:an?\s|one\s|the\s)? )
        (?P<coded>{_SHAPED} \s(?!WGS)[A-Z]{{1,5}}-?\d{{2,}}[\w-]*) (?=\s?[,;|(]|\s(?:at|in|-)\s|\.?$)""",
    cased=True,
)
_PHRASE_FIELDS = {"product": "model", "owner": "brand", "maker": "brand", "brand": "brand"}


def known_brand(text: str) -> bool:
    return bool(_KNOWN.match(text))


def known_model(text: str) -> bool:
    """Whether these words are a model with no brand beside it."""
    return bool(_PRODUCT_LINE.match(text)) and not _KNOWN.search(text) and not _BY.fullmatch(text)


def _brand(span: Span, known: re.Match[str]) -> Span:
    """A known maker's brand, without the "Technologies Inc." of its company's name."""
    name = span.part(known)
    corporate = _CORPORATE.search(name.text, len(known["maker"]))
    return name.cut(0, corporate.start()) if corporate else name


def brand_and_model(span: Span) -> tuple[Span, Span] | None:
    """The two parts of "Adaptrum ACRS 2.0" or "Acme / X1", if the cut is certain. The model may be empty."""
    if quantity := _QUANTITY.match(span.text):
        span = span.cut(quantity.end())
    if (found := _BY.fullmatch(span.text)) and (known_brand(found["brand"]) or not known_brand(span.text)):
        return span.part(found, "brand"), _model(span.part(found, "model"))
    if known := _KNOWN.match(span.text):
        apart = _APART.match(span.text, known.end())
        return _brand(span, known), _model(span.cut(apart.end() if apart else known.end()))
    if apart := _APART.search(span.text):
        first = span.cut(0, apart.start())
        second = _model(span.cut(apart.end()))
        if known_brand(second.text):
            return second, first
        if not re.search(r"\s.*\d", first.text):
            return first, second
        span = first  # "Acme X1 (outdoor)"
    span = _model(span)
    if found := _TRADING_NAME.match(span.text) or _ONE_WORD_BRAND.match(span.text):
        return span.part(found), span.cut(found.end()).strip()
    return None


def without_remark(model: Span) -> Span:
    """A model without the approval, serial number or accessories that follow it."""
    remark = _REMARK.search(model.text)
    model = model.cut(0, remark.start()) if remark else model
    comment = _COMMENT.search(model.text)
    if comment and (re.search(r"\d", head := model.text[: comment.start()]) or known_model(head)):
        return model.cut(0, comment.start()).strip()
    return model


def _model(span: Span) -> Span:
    span = without_remark(span).strip(",;:/–—-")
    if _COUNTRY.fullmatch(span.text):  # the maker's
        return span.cut(0, 0)
    if span.text.count(")") > span.text.count("("):
        span = span.strip(")")
    description = _DESCRIPTION.search(span.text)
    return span.cut(0, description.start()) if description else span


def mentions(sentence: Span) -> Iterator[tuple[str, Span]]:
    """Each brand and model that a sentence names, as (field, words)."""
    for found in _KNOWN.finditer(sentence.text):
        if _REPLACED.search(sentence.before(found, 40)):
            continue
        yield "brand", _brand(sentence, found)
        lead = _BEFORE_MODEL.match(sentence.text, found.end())
        if model := _model_at(sentence, lead.end() if lead else found.end()):
            yield "model", model
            sentence = sentence.without(sentence.cut(found.start(), model.end - sentence.start))
        elif product := _PRODUCT_OF.search(sentence.text, max(0, found.start() - 80), found.start()):
            yield "model", sentence.part(product, "model")
    for found in _PHRASES.finditer(sentence.text):
        yield from _in_phrase(sentence, found)


def _in_phrase(sentence: Span, found: re.Match[str]) -> Iterator[tuple[str, Span]]:
    for group in ("both", "coded"):
        if found[group] and (parts := brand_and_model(sentence.part(found, group))) and parts[0].text:
            yield from zip(("brand", "model"), parts, strict=True)
    for group, field in _PHRASE_FIELDS.items():
        if found[group] and not (
            _KNOWN.search(found[group]) or re.match(r"The|Our|It\b|TVWS$", found[group])
        ):
            yield field, sentence.part(found, group)
    if found["model"] is not None and (model := _model_at(sentence, found.start("model"))):
        yield "model", model


def _model_at(sentence: Span, position: int) -> Span | None:
    """The run of model-like words here: capitalised, or with a figure, or followed by one."""
    run: list[re.Match[str]] = []
    while len(run) < 4 and (word := _WORD.match(sentence.text, position)):
        if _NOT_A_MODEL.fullmatch(word[1]):
            break
        run.append(word)
        position = word.end()
    shaped = [word[1][0].isupper() or bool(_MODEL_LIKE.search(word[1])) for word in run]
    if shaped[:2] == [False, True]:  # "acrs 2.0"
        shaped[0] = True
    run = run[: [*shaped, False].index(False)]
    if run and run[-1][1].upper() == "TVWS":
        run.pop()
    return sentence.cut(run[0].start(1), run[-1].end()) if run else None
