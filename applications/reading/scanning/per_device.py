"""One label with a value for each device: "Channels: 3 for site 1, 1 for site 2"."""

from applications.reading.patterns import pattern
from applications.reading.scanning.fields import interpret
from applications.reading.scanning.headings import DEVICE_NOUN, numbered_device
from applications.reading.statements import Event, Heading, Reach, Span, Topic
from applications.reading.vocabulary import Label

_BETWEEN = pattern(r"[,;]\s(?:and\s)? | \sand\s")
_DEVICE = rf"(?P<device> {DEVICE_NOUN}\s?\w{{1,4}} | (?-i:[A-Z][a-z][\w’'-]*(?:\s[A-Z][a-z]+)?) )"
_FORMS = (
    pattern(rf"(?P<value>.+?) (?:\s(?:for|at)\s|\s?\() {_DEVICE} \)?\.?"),
    pattern(rf"{_DEVICE} (?:\s?[:=]\s?|\s[-–]\s) (?P<value>.+)"),
)


def apportion(label: Label, value: Span) -> list[Event]:
    """Split a value between the devices it names. Empty unless each part has a device and a valid value."""
    parts = value.cut(0, 1000).split(_BETWEEN)
    if label.field not in ("channels", "eirp_dbm", "state") or len(parts) < 2:
        return []
    events: list[Event] = []
    for part in parts:
        found = next(filter(None, (form.fullmatch(part.text) for form in _FORMS)), None)
        statements = interpret(label, part.part(found, "value")) if found else []
        if not found or not statements or any(each.doubt for each in statements):
            return []
        for each in statements:
            each.reach = Reach.ONE
        numbered = numbered_device(found["device"])
        key = numbered[0].key if numbered else found["device"].casefold()
        events += Heading(Topic.MENTION, key), *statements
    return [*events, Heading(Topic.ANYTHING)]
