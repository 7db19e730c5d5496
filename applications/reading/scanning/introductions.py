"""What a sentence says about who is writing: "Acme Ltd, of 3 Saki Road, hereby applies"."""

import re

from applications.reading.patterns import any_of, pattern
from applications.reading.scanning import letterheads
from applications.reading.scanning.letterheads import written
from applications.reading.statements import Rank, Span, Statement

_CAPITALISED = r"[^\W_a-z] [\w\u0300-\u036f'’&/-]* (?:(?<=Nig)\.|(?<=Co)\.|(?<=St)\.|(?<=\b[A-Z])\.)?"
_NAME = rf"""(?P<name> (?!(?:We|I|Our|Dear|Sir|Please|Kindly|Messrs)\b) (?:(?:Mrs?|Dr|Engr)\.\s)?
    {_CAPITALISED} (?:\s+(?:(?:&|and|of|for)\s+)? (?!I\b) \(?{_CAPITALISED}\)?){{0,7}} )"""
_LEAD = any_of(
    """on behalf of(?: our client,?)?, we are, we['’]re, we(?=,)., we at, this is, my name is,
    I(?=,)., I am, I['’]m,
    (?:writ(?:e|ing)|request|application) (?:from|for|by), (?:submitted|made) by,
    I (?:represent|run|own|work (?:for|at)),
    (?:director|manager|ceo|cto|owner|founder|engineer|officer|head) (?:of|at|with),
    (?:company|organi[sz]ation|firm|applicant|entity|client|business)(?: name| responsible)?(?:,| is),
    (?:our|my) (?:school|institution|university|college|hospital|ngo|cooperative)(?:,| is called),
    act(?:ing)? for, na, responsible (?:for the \\w+ )?is, is called"""
)
_INTRODUCED = pattern(rf"\b(?i:{_LEAD}) \s+(?:the\s|Messrs\.?\s)? {_NAME}", cased=True)
_ACTING = any_of(
    """hereby, wish(?:es)?, applies, requests?, is (?:applying|requesting|an?), would like, intends, seeks,
    plans, proposes, needs, requires, wants, will, writes"""
)
_SUBJECT = pattern(
    rf"""(?:(?i:dear\s\w+|good\s\w+(?:\ssir)?|sir),\s)? {_NAME} (?:\s\([^()]*\))?
    (?:,?\s(?:of|an?|with|whose|located|based|\d+)\s.{{5,160}}?)? ,?\s+(?:now\s)?{_ACTING}\b""",
    cased=True,
)
_MENTIONED = pattern(rf"(?<!\S)(?<!by\s)(?<!to\s)(?<!from\s)(?<!with\s) {_NAME}", cased=True)
_UNCAPITALISED = pattern(
    r"""\b(?:we\sare|this\sis|(?:name|company|business)\sis)\s (?!an?\s|the\s|at\s|in\s|\w+ing\s)
    (?P<name>[\w\s&-]{5,50}?) (?=[,.]|$|(?<=ltd)\s|(?<=limited)\s)"""
)

_UNCAPITALISED_PERSON = pattern(
    r"""\b(?:my\sname\sis|i\sam(?=(?:\s[a-z]+){2,3}\s(?:from|of)\s(?:no\W{1,2})?\d)) \s
    (?!an?\s|the\s|\w+ing\s) (?P<name>[a-z]+(?:\s[a-z]+){1,2}?) (?=[,.]|$|\s(?:from|of|and|i)\s)"""
)

_ADDRESS_LEAD = pattern(
    r"""\b(?: (?:address|offices?|headquarters|premises) (?:\s(?:is|are))? (?:\s(?:located|situated))?
                (?:\s(?:at|in|on))? :?
            | (?:our|my)\s(?:shop|store|business)\sis\s(?:located\s)?(?:at|on)
            | (?:based|headquartered|registered|reside|residing|live)\s(?:at|on)
            | (?:we\sare|company\sis)\s(?:located\s|situated\s)?at:?
            | (?:write\sto|visit|find|reach|contact)\sus\sat | be\s(?:reached|contacted)\sat
            | be\s(?:sent|addressed|directed)\sto )\s+"""
)
_NOT_OURS = pattern(r"\b(?:site|mail|your|deploy\w*|install\w*|mount\w*)\b (?:(?!our\s)[^,;])*$")
_AFTER_NAME = pattern(
    r"(?:\s\([^()]*\))? (?: ,?\s(?:of|from|(?:is\s)?(?:located\s|situated\s)?at)\b | , | \s\( ) \s*"
)
_ADDRESS_END = pattern(
    rf""",?\s+(?:{_ACTING}|apply|write|is|are|we|which|where|with|our|my|you|tel|(?:tele)?phone|mobile|gsm|e-?mail
        | call | (?:and|or)\s(?:our|my|we|i|can|the|you|on|by|at|to|phone|tel\w*|e-?mail) )\b
    | [;()] | ,?\s+(?:on\s)?\+?\d{{3}}[\d\s]{{7}} | ,?\s+\S+@ | \.?$"""
)
_POST = pattern(rf".*?{letterheads.JOB.pattern} \s(?:of|for)\s")
_INTO_ADDRESS = re.compile(
    r" (?:of |OF )?(?:\d|No\b|Plot\b|Suite\b|Km\b|Block\b|Shop\b|AND$|WISHES|HEREBY|REQUESTS)"
)


def applicant_statements(sentence: Span) -> list[Statement]:
    found = list(letterheads.ways_to_reach(sentence, Rank.PROSE))
    leads = _ADDRESS_LEAD.finditer(sentence.text)
    starts = [lead.end() for lead in leads if not _NOT_OURS.search(sentence.before(lead, 40))]
    if name := _name(sentence):
        found.append(name)
        if after := _AFTER_NAME.match(sentence.text, name.span.end - sentence.start):
            starts.append(after.end())
    for start in starts:
        end = _ADDRESS_END.search(sentence.text, start)
        address = sentence.cut(start, end.start() if end else None).strip(",")
        if letterheads.is_address(address.text) and not re.match(
            r"an? |.*(?:office|address).* at ", address.text
        ):
            return [*found, written("address", address, Rank.PROSE)]
    return found


def _name(sentence: Span) -> Statement | None:
    """The applicant's name in a sentence: a company's if one is introduced, else a person's."""
    text = sentence.text
    matches = filter(None, [*_INTRODUCED.finditer(text), _SUBJECT.match(text)])
    names = [_trimmed(sentence.part(found, "name")) for found in matches]
    names = [name for name in names if " " in name.text and letterheads.could_be_applicant(name.text)]
    if (
        text.islower() and (found := _UNCAPITALISED.search(text)) and letterheads.is_company(found["name"])
    ) or (text.islower() and (found := _UNCAPITALISED_PERSON.search(text))):
        names.append(sentence.part(found, "name"))
    if company := next((name for name in names if letterheads.is_company(name.text)), None):
        return written("name", company, Rank.PROSE)
    # Any other company may be the applicant or not, so it only casts doubt on a different signature.
    for found in _MENTIONED.finditer(text) if letterheads.LEGAL_FORM.search(text) else ():
        name = _trimmed(sentence.part(found, "name"))
        starts_phrase = not re.search(r"[A-Z]\S* $", sentence.before(found, 30))
        if (
            starts_phrase
            and letterheads.LEGAL_FORM.search(name.text)
            and letterheads.could_be_applicant(name.text)
        ):
            return written("name", name, Rank.STATIONERY)
    return written("name", names[0], Rank.SENDER) if names else None


def _trimmed(name: Span) -> Span:
    """A name without a job title before it or an address after it, as in "Acme Ltd of 3 Saki Road"."""
    if post := _POST.match(name.text):
        name = name.cut(post.end())
    if legal := letterheads.LEGAL_FORM.search(name.text):
        return name.cut(0, legal.end()).strip(".")
    if address := _INTO_ADDRESS.search(name.text):
        name = name.cut(0, address.start())
    name = letterheads.without_registration(name)
    return name.strip(")") if name.text.count(")") > name.text.count("(") else name
