"""A heading as a list of standard words, so that "Ant. Ht (m a.s.l.)" is "antenna height m amsl"."""

import re
import unicodedata
from functools import lru_cache

_SAME_WORDS = {
    "antenna": "ant aerial antenne",
    "assigned": "assgn",
    "attenuation": "attn atten att",
    "azimuth": "az azm azim azimut azimuths bearing",
    "call sign": "callsign",
    "centre": "center central",
    "channel": "ch chan chnl canal",
    "coordinates": "coord coords coordinate coordonnees",
    "deg": "degs degree degrees",
    "effective": "eff",
    "elevation": "elev alt altitude",
    "expiry": "exp expire expires expiring expiration",
    "facility id": "facid",
    "facility": "fac",
    "frequency": "freq frq frequence",
    "ft": "feet foot",
    "height": "ht hgt heights hauteur",
    "horizontal": "hor horiz hpol",
    "kw": "kilowatt kilowatts",
    "latitude": "lat latt lattitude latitudes",
    "latitude longitude": "latlon latlong latlng",
    "licence": "license lic",
    "longitude": "lon long lng longi longtitude longitudes",
    "longitude latitude": "lonlat longlat lnglat",
    "loss": "losses",
    "m": "metre metres meter meters mtr mtrs",
    "m agl": "magl",
    "m amsl": "masl mamsl",
    "max": "maximum peak",
    "min": "mins minute minutes",
    "multiplex": "mux",
    "number": "no nos num nr",
    "pct": "percent percentage",
    "polarisation": "pol polar polariz polarization polarity",
    "power": "pwr puissance",
    "rc agl": "rcagl",
    "rc amsl": "rcamsl",
    "reference": "ref",
    "relative": "rel",
    "sec": "secs second seconds",
    "station": "stn",
    "transmitter": "tx txr xmtr transmit transmitting transmission emetteur",
    "vertical": "ver vert vpol",
    "w": "watt watts",
}
_STANDARD = {other: word for word, others in _SAME_WORDS.items() for other in others.split()}

# Applied in order, to lower-case words with one space between them.
_PHRASES = tuple(
    (re.compile(rf"\b(?:{pattern})\b"), words)
    for pattern, words in (
        (r"^(?:s |sl |sr |item )?number$", "row"),
        (r"^s n$", "sn"),
        (r"number of", "count"),
        (r"co ordinates?", "coordinates"),
        (r"(?:e[a-z]+ )?isotropic(?:ally)? radiated power|e i r p", "eirp"),
        (r"e(?:ffective|quivalent) radiated power|e r p", "erp"),
        (r"(?:height )?above average terrain|h a a t", "haat"),
        (r"(?:above|over) (?:the )?(?:mean )?sea(?: level)?|(?:above )?(?:a ?)?m ?s ?l|a ?s ?l|aod", "amsl"),
        (r"(?:above|over) (?:the )?ground(?: level)?|a g l", "agl"),
        (r"radiation centre|centre of radiation", "rc"),
        (r"d ?b ?(?:re )?(?:1 )?k(?: ?w)?", "dbk"),
        (r"d ?b ?(?:re )?(?:1 )?w", "dbw"),
        (r"d ?b ?m(?: ?w)?", "dbm"),
        (r"d ?b ?[uμ](?: ?v)?(?: ?m)?", "dbuvm"),
        (r"d ?b(?: ?([id]))?", r"db\1"),
        (r"(k|m) (w|hz)", r"\1\2"),
        (r"wgs ?(?:84|1984)?|(?:epsg )?4326", "wgs"),
    )
)
_SIGNS = tuple(
    (re.compile(pattern), words)
    for pattern, words in (
        (r"(?<=[a-z])(?:\(s\)|['’]s\b)", ""),
        (r"[°º˚]", " deg "),
        (r"[\"″”]|''", " sec "),
        (r"['′’]", " min "),
        (r"#", " number "),
        (r"%", " pct "),
        (r"(?<=[a-z]{2})(?=[A-Z])", " "),  # camelCase, but not dBW or kW
        (r"(?i)\b(erp|eirp|power|haat|height|freq|frequency|gain)(k?w|db[a-z]?|m|mhz)\b", r"\1 \2"),
    )
)


@lru_cache(maxsize=20_000)
def words_of(heading: str) -> tuple[str, ...]:
    text = heading.replace("_", " ")
    for pattern, words in _SIGNS:
        text = pattern.sub(words, text)
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    if text.strip() == "number" == heading.strip().casefold():  # spelt out, it is more than a row's number
        return ("number",)
    text = " ".join(_STANDARD.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+", text))
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    return tuple(text.split())


def has_word(heading: str, words: str) -> bool:
    """Whether the heading has any of these standard words."""
    return not set(words.split()).isdisjoint(words_of(heading))
