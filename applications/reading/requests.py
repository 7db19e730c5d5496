"""A request from a bundle of documents: whose words count, and whether they ask for channels at all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from applications.particulars import APPLICANT_FIELDS, MAX_LENGTH, OPTIONAL_FIELDS, Particulars
from applications.reading.checks import miscount, particulars_of
from applications.reading.devices import Settled, settle_devices
from applications.reading.documents import Bundle
from applications.reading.grouping import lay_out
from applications.reading.passages import Passage, lines_of, passages
from applications.reading.patterns import any_of, pattern, words
from applications.reading.quoting import Notices, pieces
from applications.reading.reconciling import settle
from applications.reading.results import Source
from applications.reading.scanning.letterheads import LEGAL_FORM, could_be_applicant
from applications.reading.scanning.scanner import scan
from applications.reading.statements import POSITION, Heading, Rank, Span, Statement, Stream, Topic
from portal.contacts import EMAIL

_ASKING = pattern(
    rf"""\b(?: {any_of("hereby, wish(?:es)? to, like to, want to, writ(?:e|ing) to, we, i, am, are, is")}
             | kindly | please | attached(?:\sis)?\s(?:our|my) ) \s+ (?:(?:formally|humbly|hereby)\s+)?
    (?:appl(?:y|ies|ying|ication)|request(?:s|ing)?|need|require|allocate|assign|grant)\b
    (?:(?!{any_of("information, guideline, form, procedure, meeting, know, clarif, status, update, copy")})
       [^.?]){{0,60}}?
    \b(?:channels?|tvws|white\s?spaces?)\b (?![^.]{{0,80}}\?)"""
)
_QUESTION = pattern(r"\b(?:how|can|could|do|does|should|must|may|if|whether|before|when|where)\s+$")
_TITLE = words("request, application, apply, renewal")
_TOPIC = words("chann?els?, tvws, white ?spaces?, section 11")
_OTHER_PAPER = words(
    "data ?sheet, specifications?, brochure, certificate, manual, invoice, receipt, licen[cs]e"
)
_OTHER_BUSINESS = words(
    """unsubscribe, (?:order|buy|shop) now, discount, in stock, special offer, price(?= *[:|]), rsvp,
    invitation, employment, vacancy, internship, a job, status of, on the status, heard back,
    follow(?:ing)?[ -]up on, we (?:applied|submitted), withdraw\\w*, interference from, complain\\w*,
    our viewers, broadcasts on channel, protection of our, what are the requirements,
    how (?:to|do we|can we|do i|can i) apply"""
)
_DESCRIBING = {"brand", "model", "latitude", "state", "channels", "eirp_dbm"}


@dataclass
class Voice:
    """What one author states in one place: a passage of a message, or an attached file."""

    passage: Passage
    deadline: float
    is_file: bool = False
    is_quoted: bool = False

    @cached_property
    def stream(self) -> Stream:
        return scan(self.passage.lines, self.deadline)

    def fields(self, plainer_than: Rank = Rank.HINT) -> set[str]:
        return {
            each.field for each in self.stream if isinstance(each, Statement) and each.rank > plainer_than
        }

    @cached_property
    def lists_devices(self) -> bool:
        return bool(self.fields() & set(POSITION))

    @cached_property
    def opening(self) -> str:
        return " ".join(line.text[:5000] for line in self.passage.lines[:400])[:20_000]

    @cached_property
    def asks(self) -> bool:
        text = Span(self.opening)
        return any(not _QUESTION.search(text.before(found, 12)) for found in _ASKING.finditer(text.text))


def voices(bundle: Bundle, notices: Sequence[str] = ()) -> list[Voice]:
    found: list[Voice] = []
    known = Notices(notices)
    for index, (document, sender) in enumerate(zip(bundle.documents, bundle.senders, strict=True)):
        if index in bundle.letters:
            for order, passage in enumerate(passages(lines_of(document.text, index), *sender)):
                if notices:
                    passage.lines = _without_notices(passage.lines, known, quoted=order > 0)
                found.append(Voice(passage, bundle.deadline, is_quoted=order > 0))
        elif voice := attached_voice(bundle, index):
            found.append(voice)
    return found


def attached_voice(bundle: Bundle, index: int) -> Voice | None:
    """What an attached file states, or None if it is no part of the request.

    A datasheet or certificate is left out, since it gives a maker's address and a radio's limits.
    """
    document = bundle.documents[index]
    passage = Passage(*bundle.senders[index], lines_of(document.text, index))
    voice = Voice(passage, bundle.deadline, is_file=True)
    if voice.lists_devices or voice.asks:
        return voice
    if _OTHER_PAPER.search(f"{document.name} {document.text[:150]}".replace("_", " ")):
        return None
    return voice if _TITLE.search(voice.opening) or voice.fields() & {"name", "state", "channels"} else None


def _without_notices(lines: list[Span], notices: Notices, *, quoted: bool) -> list[Span]:
    """A passage's lines without the text of our notices. A quoted passage that has any is dropped whole."""
    found = list(pieces(lines, notices))
    if all(piece.notice_line is None for piece in found):
        return lines
    own = [piece.span for piece in found if piece.notice_line is None and not piece.same_line]
    return [] if quoted else own


def relevant(found: list[Voice]) -> list[Voice]:
    """The voices that make up the request, its author's first."""
    fresh = [voice for voice in found if not voice.is_quoted]
    older = [voice for voice in found if voice.is_quoted]
    listing = [voice for voice in fresh if voice.lists_devices]
    if listing:  # then older mail matters only as the covering note of a forwarded file
        older = [voice for voice in older if listing[0].is_file and voice.passage.forwarded]
    candidates = (
        *(voice for voice in older if voice.lists_devices),
        *(voice for voice in reversed(older) if voice.fields() & _DESCRIBING or voice.asks or listing),
        *listing,
    )
    if not candidates:
        return fresh
    return [candidates[0], *(voice for voice in fresh if voice is not candidates[0])]


def is_request(chosen: list[Voice], subject: str, *, has_unread: bool) -> bool:
    described = {name for voice in chosen for name in voice.fields()} & _DESCRIBING
    labelled = {name for voice in chosen for name in voice.fields(Rank.PROSE)}
    if "latitude" in described and described & {"brand", "model", "channels"}:
        return True
    if not {"state", "channels"} <= labelled and any(_OTHER_BUSINESS.search(each.opening) for each in chosen):
        return False
    if {"latitude", "eirp_dbm"} <= described or {"latitude", "name"} <= labelled:
        return True
    if len(labelled & _DESCRIBING) > 2 and labelled & {"state", "channels"}:  # not a mere datasheet
        return True
    titled = bool(_TITLE.search(subject) and _TOPIC.search(subject))
    asks = any(voice.asks for voice in chosen)
    if has_unread:  # the request itself is probably in the scan
        return (asks or titled) and len(described) > 1
    return asks or (titled and bool(described - {"state"} or {"name", "address"} <= labelled))


def request_in(chosen: list[Voice]) -> tuple[Particulars, tuple[Source, ...]]:
    author = chosen[0].passage if chosen else Passage()
    stream: Stream = []
    for voice in sorted(chosen, key=lambda each: each.passage.lines[0][1:] if each.passage.lines else (0, 0)):
        # Whoever forwards a request signs their own note.
        messenger = not voice.is_file and voice.passage.sender != author.sender
        stream.append(Heading(Topic.ANYTHING))
        stream += (each for each in voice.stream if not (messenger and _is_about_applicant(each)))
    layout = lay_out(stream)
    devices = [each for each in settle_devices(layout) if layout.devices or set(each) - set(OPTIONAL_FIELDS)]
    particulars, sources = particulars_of(_applicant(layout.applicant, author), devices)
    quantities = [each for each in stream if isinstance(each, Statement) and each.field == "quantity"]
    return replace(
        particulars, problems=(*particulars.problems, *miscount(quantities, len(devices)))
    ), sources


def _is_about_applicant(event: Statement | Heading) -> bool:
    return isinstance(event, Statement) and event.field in APPLICANT_FIELDS


def _applicant(stated: list[Statement], author: Passage) -> Settled:
    statements = list(stated)
    name = author.sender_name
    if author.sender and EMAIL.fullmatch(author.sender) and len(author.sender) <= MAX_LENGTH["email"]:
        statements.append(Statement("email", Span(""), author.sender, rank=Rank.SENDER))
    if LEGAL_FORM.search(name) and could_be_applicant(name) and len(name) <= MAX_LENGTH["name"]:
        statements.append(Statement("name", Span(""), name, rank=Rank.SENDER))
    settled = {
        field: settle([each for each in statements if each.field == field]) for field in APPLICANT_FIELDS
    }
    return {field: statement for field, statement in settled.items() if statement}
