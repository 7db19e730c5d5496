"""Single values as applicants write them. Each parser returns the value or says why it cannot."""

import re

from applications.particulars import LABELS, MAX_LENGTH
from portal.text import numerals, one_line, quoted
from registry.spectrum.limits import CHANNELS
from registry.spectrum.power import ERP_TO_EIRP_DB

METRES_PER_FOOT = 0.3048

_COUNT = re.compile(
    r"""(?:(?:a\ )?total\ (?:of\ )?|only\ |just\ |we\ (?:need|require|want)\ )?
    (?P<count>\d{1,4})(?:[.,]0+)?
    (?:\ ?(?:[x×]\ ?)?\(?8\ ?-?mhz\)?
      |\ ?(?:nos?|chs?|chann?els?|uhf|tv|tvws|white\ ?space|(?:non-?)?contiguous|adjacent|bonded|available
           |only|each|in\ total|total|please|required|of|(?:per|for\ each|at\ each)\ [a-z]+)\b\.?)*
    (?:\ ?\((?![\d ]*\)|or\b|to\b)[^()]*\)|\ ?[,;]\ (?:preferably|contiguous|bonded|adjacent)\b.*)?\.?""",
    re.VERBOSE | re.ASCII,
)
_MEASURE = re.compile(
    r"(?:about |approx\.? |~ ?)?(?P<number>[-+]?\d{1,5}(?:[.,]\d{1,15})?) ?(?P<unit>.*?)\.?"
)
_ABOVE_GROUND = re.compile(r" ?\(?\b(?:agl|a\.g\.l|above (?:the )?ground(?: level)?|high|mast|tower|pole)\)?")


def parse_words(field: str, text: str) -> str:
    """A name, address or model as it was written, on one line."""
    words = one_line(text).replace(" ,", ",").replace(",,", ",").strip(" ,;")
    words = re.sub(r",(?=[^\s\d]|\d+ )", ", ", words)
    if not re.search(r"\b(?:ltd|inc|co|st|rd)\.$", words, re.IGNORECASE):
        words = words.rstrip(".")
    if not words:
        raise ValueError(f"{LABELS[field]} is not stated.")
    if len(words) > MAX_LENGTH[field]:
        raise ValueError(f"{quoted(text)} is longer than {MAX_LENGTH[field]} characters.")
    if "\ufffd" in words or "(cid:" in words:
        raise ValueError(f"{quoted(text)} has characters that were damaged on the way.")
    return words


def parse_quantity(text: str) -> int:
    """How many devices."""
    if found := re.match(r"[0-9]{1,5}\b", numerals(text[:50])):
        return int(found[0])
    raise ValueError(f"{quoted(text)} is not a number of devices.")


def parse_count(text: str) -> int:
    """How many channels. A range, a wish or a list of channel numbers is not a count."""
    words = numerals(one_line(text[:200]).lower().replace("a pair of", "2"))
    plain = re.sub(r"^(?:a single|single|a)\b(?! total)", "1", words)
    found = _COUNT.fullmatch(plain)
    if not found:
        raise ValueError(f"{quoted(text)} does not say how many channels. Give one number, such as 2.")
    if not 1 <= int(found["count"]) <= len(CHANNELS):
        raise ValueError(f"{quoted(text)} is not a number of channels from 1 to {len(CHANNELS)}.")
    return int(found["count"])


def parse_height_m(text: str) -> float:
    number, unit = _measure(text)
    unit = _ABOVE_GROUND.sub("", unit)
    if number is None or not re.fullmatch(r"m|mtrs?|met(?:re|er)s?|ft|feet|foot|['’]|", unit):
        raise ValueError(f"{quoted(text)} is not a height above the ground. Write it like 30 m.")
    height_m = round(number * METRES_PER_FOOT if unit[:1] in ("f", "'", "’") else number, 2)
    if not 0 < height_m <= 1000:
        raise ValueError(f"{quoted(text)} is not a possible antenna height.")
    return height_m


def parse_gain_dbi(text: str) -> float:
    number, unit = _measure(text)
    if number is None or unit not in ("dbi", "dbd", "db", ""):
        raise ValueError(f"{quoted(text)} is not an antenna gain. Write it like 9 dBi.")
    if not -20 <= number <= 40:
        raise ValueError(f"{quoted(text)} is not a possible antenna gain.")
    return round(number + (ERP_TO_EIRP_DB if unit == "dbd" else 0), 2)


def _measure(text: str) -> tuple[float | None, str]:
    found = _MEASURE.fullmatch(numerals(one_line(text[:200]).lower()))
    return (float(found["number"].replace(",", ".")), found["unit"]) if found else (None, "")


def parse_device_type(text: str) -> str:
    """Section 4's two kinds of device: "fixed" or "iot"."""
    fixed = re.search(r"\bfixed\b", text, re.IGNORECASE)
    iot = re.search(r"\biot\b|internet of things", text, re.IGNORECASE)
    if not (fixed or iot) or (fixed and iot):
        raise ValueError(f"{quoted(text)} is not a device type. Write fixed or IoT.")
    return "iot" if iot else "fixed"
