"""The reader's entry points."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from applications.particulars import MAX_DEVICES, Particulars, Problem
from applications.reading import answers, requests
from applications.reading.checks import TOO_MANY
from applications.reading.documents import BODY, Bundle
from applications.reading.results import Document, Kind, Reading
from portal.mail.auto_replies import Origin, origin
from portal.mail.mime import Attachment, Message

logger = logging.getLogger(__name__)

_KINDS: dict[Origin, Kind] = {Origin.BOUNCE: "bounce", Origin.DELAY: "bounce", Origin.AUTOMATIC: "automatic"}


def read(message: Message, notices: Sequence[str] = ()) -> Reading:
    """What a message asks for. `notices` are texts of ours that it may quote."""

    def as_request(bundle: Bundle) -> Reading:
        chosen = requests.relevant(requests.voices(bundle, notices))
        if not requests.is_request(chosen, message.subject, has_unread=bool(bundle.unread)):
            return Reading("other")
        particulars, sources = requests.request_in(chosen)
        return Reading("request", particulars, sources=sources)

    return _read(message, as_request, Particulars())


def read_as_request(message: Message, notices: Sequence[str] = ()) -> Reading:
    """Read a message that a person has judged a request, even if it looks automatic or unrelated."""

    def as_request(bundle: Bundle) -> Reading:
        particulars, sources = requests.request_in(requests.relevant(requests.voices(bundle, notices)))
        return Reading("request", particulars, sources=sources)

    return _read(message, as_request, Particulars(), from_a_person=True)


def read_answer(message: Message, current: Particulars, notices: Sequence[str]) -> Reading:
    """The request as it would stand after this answer. Only the answered values have sources."""

    def as_answer(bundle: Bundle) -> Reading:
        particulars, sources = answers.merged(bundle, current, notices)
        return Reading("request", particulars, sources=sources)

    return _read(message, as_answer, current)


def is_new_request(message: Message, notices: Sequence[str]) -> bool:
    """Whether the writer's own words and files describe the applicant and a whole device afresh."""

    def from_own_words(bundle: Bundle) -> Reading:
        own = [
            voice
            for voice in requests.voices(bundle, notices)
            if not voice.is_quoted or voice.passage.forwarded
        ]
        return Reading("request", requests.request_in(requests.relevant(own))[0])

    particulars = _read(message, from_own_words, Particulars()).particulars
    stated = {name for _, name, value in particulars.values() if value is not None}
    return {"name", "latitude", "longitude"} <= stated and len(
        stated & {"brand", "model", "state", "channels", "eirp_dbm"}
    ) > 3


def read_devices(name: str, content: bytes) -> Particulars:
    """Read the devices in a file uploaded on the web form. Raises ValueError with a message for the user."""
    bundle = Bundle()
    bundle.add_file(Attachment(name, "", content))
    if bundle.unread:
        raise ValueError(f"{name} cannot be read. {next(iter(bundle.unread.values()))}")
    try:
        particulars = requests.request_in(requests.voices(bundle))[0]
    except TimeoutError:
        raise ValueError(f"{name} takes too long to read.") from None
    if not particulars.devices:
        raise ValueError(
            f"No devices were found in {name}. Give each device a row, under headings such as Latitude."
        )
    if TOO_MANY in particulars.problems:
        raise ValueError(
            f"{name} has more than {MAX_DEVICES:,} devices. Divide them between several requests."
        )
    return replace(
        particulars,
        problems=tuple(each for each in particulars.problems if each.device or each.field == "devices"),
    )


def _read(
    message: Message,
    interpret: Callable[[Bundle], Reading],
    unchanged: Particulars,
    *,
    from_a_person: bool = False,
) -> Reading:
    kind = None if from_a_person else _KINDS.get(origin(message))
    bundle = Bundle()
    try:
        bundle.add_message(replace(message, attachments=()) if kind else message)
        reading = Reading(kind, unchanged) if kind else interpret(bundle)
    except TimeoutError:
        bundle.unread[BODY] = "It takes too long to read."
        reading = Reading("other", unchanged)
    except Exception:  # a fault of ours must send the message to a person, not lose it
        logger.exception("Could not read message %s", message.message_id)
        bundle.documents = bundle.documents or [Document(BODY, message.text)]
        bundle.unread[BODY] = "It could not be read automatically."
        reading = Reading(kind or "other", unchanged)
    unread = tuple(
        Problem("attachment", f"{name} was not read. {reason}") for name, reason in bundle.unread.items()
    )
    particulars = replace(reading.particulars, problems=reading.particulars.problems + unread)
    return replace(
        reading, particulars=particulars, documents=tuple(bundle.documents), unread=tuple(bundle.unread)
    )
