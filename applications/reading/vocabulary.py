"""The one vocabulary of labels, for lines, table headers and questions alike.

A label is any arrangement of known words. Each word stands for an idea, and the ideas together name the
field. An unknown word makes it no label, so "Power supply" and "State of origin" mean nothing here.
"""

import difflib
import re
from functools import lru_cache
from typing import NamedTuple

from applications.reading.patterns import pattern, words
from applications.reading.statements import Rank

_IDEAS = {
    "name": "name names called",
    "entity": """company coy organisation organization org entity applicant operator business firm licensee
        institution isp requester requestor owner responsible corporate enterprise provider who""",
    "person": "person officer engineer representative rep manager director attention attn signatory",
    "contact": "contact contacts reach",
    "address": "address addr add addy street",
    "office": "office headquarters hq premises",
    "postal": "postal mailing correspondence",
    "email": "email emails mail electronic gmail",
    "phone": "phone phones telephone tel mobile mob gsm cell cellphone landline whatsapp ph call hotline",
    "fax": "fax",
    "brand": "brand brands make maker manufacturer manufacturers mfr mfg manuf vendor oem manufactured made",
    "model": "model models",
    "device": """device devices equipment equip radio radios unit units transmitter hardware product kit wsd
        gear station stations cpe cpes terminal""",
    "site": "site sites location locations loc place town village community city where located lga link node",
    "latitude": "latitude lat lati northing northings",
    "longitude": "longitude long lon lng longi easting eastings",
    "point": "coordinate coordinates coord coords gps position geolocation geocoordinates latlong latlon",
    "state": "state states",
    "channel": "channel channels ch chs chan chans chnls",
    "frequency": "frequency frequencies",
    "number": "number no nos num nr numbers #",
    "count": "many qty quantity count total",
    "power": "power powers pwr pmax wattage",
    "radiated": "radiated eirp erp radiation isotropic isotropically",
    "transmit": "transmit tx transmitting transmission output rf",
    "conducted": "conducted",
    "antenna": "antenna ant aerial mast tower pole",
    "height": "height ht agl",
    "gain": "gain",
    "type": "type category class kind",
    "ncc": "ncc approval",
    "id": "id identifier code ref reference certificate",
    "serial": "sn serial item",
    "second": "preferred preference alternative alternate alt other secondary",
    "aside": """remarks remark comments comment notes note website web rc date subject bandwidth azimuth
        elevation altitude designation purpose country signature""",
}
_FILLER = """a an the of for and or to be is are will would it its in on at by with which what how do does you
    your we our my us i please kindly each per all every both s required requested needed need require want
    wanted request requirement requirements requesting req reqd sought desired proposed planned intended
    deployed deployment deploy installed installation install used use operation operating operate details
    detail information info particulars full registered official physical head main primary max maximum peak
    level levels effective equivalent tv tvws uhf white space spaces whitespace geographical geographic geo
    datum wgs wgs84 84 decimal degrees degree deg dd dms dbm dbw w mw watt watts m metres meters ft dbi above
    ground base client customer legal trading 8mhz 8 mhz fct exact applied party technical spectrum n e can
    much correct corrected new part x y highest"""
_IDEA_OF = {word: idea for idea, known in _IDEAS.items() for word in known.split()}
_IDEA_OF |= dict.fromkeys(_FILLER.split(), "")
_LONG_WORDS = [word for word in _IDEA_OF if len(word) > 4]
_UNKNOWN = "?"

_WHOSE = "entity person contact office device "
_WHERE = "device site "
# The first rule that fits gives the field: (field, the ideas it needs, the others that it allows).
_RULES = (
    ("contact", "address phone", _WHOSE + "email number name"),
    ("contact", "email phone", _WHOSE + "number"),
    ("contact", "name address", "entity person office contact"),
    ("email", "email", _WHOSE + "address id second"),
    ("phone", "phone", _WHOSE + "number second fax"),
    ("phone", "contact number", "entity person office"),
    ("site", "site address", "device"),
    ("site", "device address", ""),
    ("address", "address", _WHOSE + "postal"),
    ("address", "office", "entity site"),
    ("address", "entity site", ""),
    ("point", "latitude longitude", _WHERE + "point antenna"),
    ("latitude", "latitude", _WHERE + "point antenna"),
    ("longitude", "longitude", _WHERE + "point antenna"),
    ("point", "point", _WHERE + "antenna"),
    ("state", "state", _WHERE + "name"),
    ("channels", "channel", _WHERE + "number count frequency"),
    ("conducted", "conducted", _WHERE + "power transmit"),
    ("eirp_dbm", "radiated", _WHERE + "power transmit channel count"),
    ("eirp_dbm", "power", _WHERE + "transmit channel"),
    ("height_m", "height", _WHERE + "antenna transmit"),
    ("gain_dbi", "gain", "antenna device transmit"),
    ("ncc_id", "ncc id", "device type number"),
    ("ncc_id", "ncc type", "device number"),
    ("equipment", "brand model", "device name number type"),
    ("equipment", "brand type", "device"),
    ("equipment", "device model type", ""),
    ("brand", "brand", "device name"),
    ("model", "model", "device name number type"),
    ("name", "entity", "name person device"),
    ("person", "person", "name contact"),
    ("person", "contact name", ""),
    ("contact", "contact", "entity person device"),
    ("device_type", "type", "device"),
    ("quantity", "count", _WHERE + "number"),
    ("site", "site", "name id device number"),
    ("equipment", "device", "name"),
    ("name", "name", ""),
    ("serial", "serial", "number"),
    ("serial", "number", "device"),
)
_MEANINGS = [(field, set(needs.split()), set(f"{needs} {allows}".split())) for field, needs, allows in _RULES]
_ASIDES = {"aside", "fax", "antenna", "frequency", "second", "id", "serial", "ncc"}

# Labels whose words also turn up as values and headings: "Base station", "Site A".
VAGUE = frozenset({"site", "equipment", "aside", "serial", "device_type"})

_LONGEST_LABEL = 170
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
_JOINED = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]+\b)(?!App\b)|_")  # "MaxPower", "max_power"
_BROKEN = pattern(r"\b(?: e[-\s]mail | co[-\s]ord | e\.i\.r\.p | e\.r\.p | g\.p\.s | g\.s\.m | l\.g\.a )")
_SERIAL = pattern(r"\bs\s?/\s?no?\b")
_TWO_SENSES = pattern(r"\brequest\b | ^position$")  # a letter's title; a job
_CLIENT = pattern(r"(?:our\s|the\s)?(?:client|customer)")
_SOMETHING_ELSE = words(
    """origin, birth, kin, supply, source, solar, battery, backup, consumption, input, previous, current, old,
    existing, former, last, adjacent, avoid, excluded, occupied, available, min, minimum, receiver?, rx, bank,
    ip, mac, limit, allowed, rated, supported, capacity, density, not, installer, supplier, dealer, residence,
    consultant, agent, referee, nbc, commission, nearest, width, spacing, size, range, plan, list"""
)


class Label(NamedTuple):
    field: str  # of the particulars; or one that holds several, such as "point"; or "aside"
    text: str  # as written, for its units
    rank: Rank
    tentative: bool = False  # it counts only if the value bears it out


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label | None:
    ideas = _ideas(text)
    if _UNKNOWN in ideas:
        return None
    if field := _field(ideas):
        return Label(field, text, _rank(field, ideas), tentative=bool(_TWO_SENSES.search(text)))
    return Label("aside", text, Rank.HINT) if ideas & _ASIDES else None


def label_in_place(text: str) -> Label | None:
    """Like `label_of`, but tolerates unknown words. For text before a colon or in a table's header."""
    if label := label_of(text):
        return label
    if _CLIENT.fullmatch(text):  # a consultant's client, or else a client radio
        return Label("name", text, Rank.LABEL, tentative=True)
    ideas = _ideas(text) - {_UNKNOWN}
    field = _field(ideas)
    if not field or field in VAGUE or len(text.split()) > 9 or _SOMETHING_ELSE.search(text):
        return None
    return Label(field, text, min(_rank(field, ideas), Rank.LOOSE_LABEL), tentative=True)


def _ideas(text: str) -> set[str]:
    if len(text) > _LONGEST_LABEL:
        return {_UNKNOWN}
    plain = _SERIAL.sub("sn", _JOINED.sub(" ", text).lower())
    plain = _BROKEN.sub(lambda found: re.sub(r"\W", "", found[0]), plain)
    ideas = set(map(_idea, re.findall(r"[^\W_]+|#", _BRACKETS.sub(" ", plain)))) - {""}
    if ideas <= {"site", "device", "point"} or ideas & {"power", "transmit"}:  # "Location (lat, long)"
        bracketed = set(map(_idea, re.findall("[a-z]+", " ".join(_BRACKETS.findall(plain)))))
        ideas |= bracketed & {"latitude", "longitude", "point", "state", "radiated", "conducted"}
    if re.match(r"(?:we|i) a(?:re|m) located", plain):
        ideas.add("entity")
    if re.search(r"\b(?:number|no\.?) of\b", plain) and "phone" not in ideas:
        ideas.add("count")
    return ideas


@lru_cache(maxsize=8192)
def _idea(word: str) -> str:
    if word in _IDEA_OF:
        return _IDEA_OF[word]
    if not (5 < len(word) < 16 and word.isalpha()):
        return _UNKNOWN
    alike = [known for known in _LONG_WORDS if known[0] == word[0] and abs(len(known) - len(word)) < 2]
    misspelt = difflib.get_close_matches(word, alike, n=1, cutoff=0.87)
    return _IDEA_OF[misspelt[0]] if misspelt else _UNKNOWN


def _field(ideas: set[str]) -> str | None:
    return next((field for field, needed, allowed in _MEANINGS if needed <= ideas <= allowed), None)


def _rank(field: str, ideas: set[str]) -> Rank:
    if field == "person":
        return Rank.LAST_RESORT
    if ideas & {"second", "postal"}:
        return Rank.STATIONERY
    if field == "eirp_dbm" and "radiated" not in ideas:
        return Rank.HINT if "transmit" in ideas else Rank.LOOSE_LABEL
    if field == "name" and ("entity" not in ideas or "person" in ideas):
        return Rank.LOOSE_LABEL
    return Rank.LABEL
