"""The applicant's details where nobody labelled them: letterheads and signatures."""

import re
from collections.abc import Iterator
from functools import partial

from applications.reading import values
from applications.reading.patterns import any_of, pattern, words
from applications.reading.scanning.equipment import known_brand
from applications.reading.statements import Rank, Span, Statement, join, parsed
from portal.contacts import EMAIL, parse_email, parse_phone
from registry.geography.states import state_named

REGULATOR = pattern(
    r"""national\sbroadcasting | \bnbc\b | director[-\s]general | communications\scommission | executive\svice
    | ^the\s(?:\w+\s)?(?:director|secretary|head|manager|chairman|commission|officer)\b"""
)
LEGAL_FORM = pattern(r"\s (?:ltd|limited|plc|llc|llp|inc|gte)\b\.? (?:\s?/\s?gte\b)?")
STREET = words(
    r"""road, rd, street, str, (?<=\w )st(?!\.? \w+['’]s), avenue, ave, way, close, crescent, cres, drive,
    lane, boulevard, estate,
    layout, plaza, complex, expressway, highway, bye?-?pass, junction, quarters, gra, plot, suite, floor,
    house, building, secretariat, p\.? ?o\.? box, p\.?m\.?b, km ?\d+, behind, opposite, opp, beside,
    roundabout, square, (?:shop|block|flat) \w{1,3}"""
)

_COMPANY = words(
    """ventures?, enterprises?, networks?, \\w*net, wireless, broadband, internet, wi-?fi, telecoms?,
    telecommunications?, communications, technolog(?:y|ies), tech, services, solutions, systems, \\w*connect,
    connectivity, \\w*links?, fib(?:re|er), university, polytechnic, college, academy, foundation, initiative,
    co-?operative, society, association, trust, company, hospital, institute, ministry, agency, council,
    resources, concepts?, global, digital, hub, mesh, group, farms, isp, online, consult(?:ing|s)?, union,
    schools?, cent(?:re|er), clinic, board, authority, mission, diocese, caf[eé]"""
)
_ONLY_A_KIND = pattern(  # "the University", once its letterhead has named it
    rf"""(?:the|this|our|my)\s{any_of("applicant, company, firm, operator, organi[sz]ation, project")}
    | (?:the|this|our|my)\s(?=[a-z]+$)(?!\w+(?:net|link|connect)$) {_COMPANY.pattern}"""
)
JOB = words(
    r"""manager, director, engineer, officer, head, desk, department, dept, unit, team, lead, ceo, cto, coo,
    md, admin\w*, founder, secretary, coordinator, chairman, president, proprietor"""
)
_NOT_A_NAME = words("tvws, white space, channels?, sites?, devices?, sheet, list, proposed, connecting, www")
_SENTENCE = pattern(
    r"\b"
    + any_of(
        """we, i, is, are, am, will, shall, would, can, has, have, please, kindly, our, my, us, me, you,
        hereby, wish(?:es)?, applies, requests, intends, needs?, requires?, seeks, plans, proposes,
        behalf, may, should, must, wants?, was, were"""
    )
    + r"\b(?![.@]\w)"
)
_CHATTER = words("this, find, sent, request, application, dear, thanks?, sir, madam, attached, good")
_REGISTRATION = pattern(r"[\s,–-]{0,3}\(? \b(?:RC|BN) (?:\s?no)? [\s.:\#-]*\d{4,8}")
_PHONE = pattern(
    r"""(?<![\w.+/]) (?<!\w-) (?:\(?\+\s?\d|\(?0[1-9]|0?0?234) [\d ()-]{6,28}\d (?![\w@]|\.\d)
    | \b0\d{3}\.\d{3}\.\d{4}\b"""
)
_NOT_A_PHONE = pattern(
    rf"""\b{any_of("fax, f, rc, tin, account, acct, ref, rrr, serial, licen[cs]e, invoice")}\b
    \W{{0,3}}(?:no|number)?\W{{0,3}}$"""
)
_NUMBERED_HOUSE = pattern(r"(?:no\.?\s?)? \d{1,4}[a-z]?,?\s [a-z][^\d,]{3,40},\s[a-z]")
_ADDRESS_TAG = pattern(r"(?: (?:head\s|registered\s|corporate\s)?office | address | addr? | a ) \s?[:.]\s+")
_TRAILING_TAG = pattern(r"[\s,.;(|-]{0,5} (?:\b(?:tel|telephone|phone|e-?mail|mobile|gsm)\W{0,5})? $")
_ON_BEHALF = pattern(r"(?:(?:for\sand\s)?on\sbehalf\sof|signed\sfor|for|from|messrs\.?)\b:?\s*")
_PIECES = re.compile(r"[\n|¦•·\t]| {3,}|; |(?<=\D) / | / (?=\D)")
_PARTS = pattern(r",\s(?!ltd|limited|inc) | \s[–-]\s | \sat\s")


def written(field: str, span: Span, rank: Rank = Rank.LABEL) -> Statement:
    """A statement whose value is the text as it was written, tidied onto one line."""
    return parsed(field, span, partial(values.parse_words, field), rank)


def is_sentence(text: str) -> bool:
    return bool(_SENTENCE.search(text))


def is_company(name: str) -> bool:
    return bool(LEGAL_FORM.search(name) or _COMPANY.search(name))


def could_be_applicant(name: str) -> bool:
    if _ONLY_A_KIND.fullmatch(name):
        return False
    radio = known_brand(name.removeprefix("The "))
    if REGULATOR.search(name) or radio or re.search("[@:]", name) or state_named(name):
        return False
    return bool(LEGAL_FORM.search(name)) or not (JOB.search(name) or _NOT_A_NAME.search(name))


def is_address(text: str) -> bool:
    shaped = len(text) < 200 and " " in text and (STREET.search(text) or _NUMBERED_HOUSE.match(text))
    return bool(shaped) and ":" not in text and not _is_talk(text)


def continues_address(text: str) -> bool:
    """Whether a line could be the next line of an address, such as a town or a State."""
    if state_named(text):
        return True
    if not (0 < len(text.split()) <= 6 and text[0].isalpha()) or re.search(r"\b\d{3,4}\b|\.\w\w|[:@]", text):
        return False
    return not (_is_talk(text) or JOB.search(text) or _NOT_A_NAME.search(text) or is_company(text))


def _is_talk(text: str) -> bool:
    return bool(_CHATTER.search(text)) or is_sentence(re.sub(r"\b(?:I|Our Lady)\b", "", text))


def without_registration(name: Span) -> Span:
    """A company's name without the "RC 123456" that often follows it."""
    found = _REGISTRATION.search(name.text[:300])
    return name.cut(0, found.start()) if found and found.start() else name


def without_tag(span: Span) -> Span:
    """The span without a trailing "Tel:" or "E-mail:", left behind when its value was cut off."""
    tag = _TRAILING_TAG.search(span.text, max(0, len(span.text) - 25))
    return span.cut(0, tag.start()) if tag else span


def ways_to_reach(span: Span, rank: Rank) -> Iterator[Statement]:
    for found in _PHONE.finditer(span.text):
        phone = parsed("phone", span.part(found), parse_phone, rank)
        if phone.value and not _NOT_A_PHONE.search(span.before(found, 20)):
            yield phone
    for found in EMAIL.finditer(span.text) if "@" in span.text else ():
        if not found[0].lower().endswith(("nbc.gov.ng", "ncc.gov.ng")):
            yield parsed("email", span.part(found), parse_email, rank)


def contact_details(block: Span) -> list[Statement]:
    """The name, address, telephone and e-mail in a letterhead, a signature or a "Contact:" value."""
    found = list(ways_to_reach(block, Rank.STATIONERY))
    address: list[Span] = []
    above: list[Span] = []  # the other lines over the address
    closed = False
    for piece in block.without(*(each.span for each in found), filler="|").split(_PIECES):
        name, piece = _leading_name(piece.strip(",;*_"))
        if name:
            found.append(
                written("name", name, Rank.STATIONERY if LEGAL_FORM.search(name.text) else Rank.HINT)
            )
        tag = _ADDRESS_TAG.match(piece.text)
        piece = without_tag(piece.cut(tag.end() if tag else 0))
        if not closed and (is_address(piece.text) or (address and continues_address(piece.text))):
            address.append(piece)
        elif piece.text:
            closed = bool(address)
            above += [] if address else [piece]
    if address:
        found.append(written("address", join(address, ","), Rank.STATIONERY))
        if above and _is_plain_name(above[-1].text) and (len(above) == 1 or JOB.search(above[-2].text)):
            found.append(written("name", above[-1], Rank.LAST_RESORT))
    return found


def _is_plain_name(text: str) -> bool:
    shaped = 1 < len(text.split()) < 9 and (not text[0].islower() or bool(LEGAL_FORM.search(text)))
    return shaped and not _is_talk(text) and could_be_applicant(text)


def _leading_name(piece: Span) -> tuple[Span | None, Span]:
    """A company's name at the start of a line, or after a job title, and the rest of the line."""
    lead = _ON_BEHALF.match(piece.text)
    for part in piece.cut(lead.end() if lead else 0).split(_PARTS)[:3]:
        name = without_registration(part)
        if is_address(name.text) and not LEGAL_FORM.search(name.text):
            break
        if is_company(name.text) and _is_plain_name(name.text):
            return name, piece.cut(part.end - piece.start).strip(",–-")
    return None, piece
