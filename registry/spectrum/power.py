"""Radiated power as people write it, read as dBm EIRP. A power is EIRP unless it says ERP."""

import math
import re

from portal.text import numerals, one_line, quoted

ERP_TO_EIRP_DB = 2.15
# Far wider than section 6, so that too much power is reported as a breach and not as a typing error.
LOWEST_DBM = -30
HIGHEST_DBM = 90
_AGREEMENT_DB = 0.25  # "3 W (35 dBm)" is one figure, rounded

UNIT = r"(?:db ?m|db ?w|milli-? ?watts?|kilo-? ?watts?|[mk]?watts?|[mk]?w)(?![a-z])"
_UNIT = re.compile(rf"(?<![a-z]){UNIT}")
_FIGURE = re.compile(rf"(?P<number>-?(?:\d[\d.,]*|\.\d+))[ -]?\(?(?P<unit>{UNIT})?")
_PER_CHANNEL = re.compile(r"(?:/|per|in|over) ?(?:an? |each )?8 ?mhz")
_FILLER = re.compile(r"\b(?:e\.?i?\.?r\.?p|max(?:imum)?|up to|each|per channel|only)\b|[\s.,()+]")
_NOT_A_MAXIMUM = re.compile(r"\b(?:conducted|or|between|least|above|half|point|hundred|thousand|[km]hz)\b|\?")
_ERP = re.compile(r"(?<![a-z])e\.?r\.?p(?![a-z])|effective radiated")
_EIRP = re.compile(r"(?<![a-z])e\.?i\.?r\.?p(?![a-z])|isotropic")


def watts(dbm: float) -> float:
    return 10 ** ((dbm - 30) / 10)


def parse_eirp_dbm(text: str, unit: str | None = None) -> float:
    """`unit` is what a column header or a drop-down says ("W", "Max. ERP (dBm)"); the text's own wins."""
    plain = _PER_CHANNEL.sub(" ", numerals(one_line(text[:300]).lower().replace("−", "-")))
    heading = (unit or "").lower().replace("_", " ")
    try:
        if len(text) > 300 or _NOT_A_MAXIMUM.search(plain):
            raise ValueError("is not one maximum radiated power")
        dbm = _stated_dbm(plain, heading) + _reference_db(plain, heading)
    except ValueError as cause:
        raise ValueError(f"{quoted(text)} {cause}. Write it like 4 W or 36 dBm.") from None
    if not LOWEST_DBM <= dbm <= HIGHEST_DBM:
        raise ValueError(f"{quoted(text)} is not a possible power for a white space device.")
    return round(dbm, 2) + 0.0  # adding zero turns -0.0 into 0.0


def _stated_dbm(plain: str, heading: str) -> float:
    figures = _FIGURE.findall(plain)
    if not figures:
        raise ValueError("is not a power")
    if len(figures) == 1 and not figures[0][1]:
        if _FILLER.sub("", _FIGURE.sub("", plain)):
            raise ValueError("has no unit of power")
        units = set(_UNIT.findall(heading))
        return _dbm(figures[0][0], units.pop() if len(units) == 1 else None)
    if all(unit for _, unit in figures):
        levels = [_dbm(number, unit) for number, unit in figures]
        if max(levels) - min(levels) <= _AGREEMENT_DB:
            return levels[0]
    raise ValueError("gives more than one figure")


def _reference_db(plain: str, heading: str) -> float:
    if _ERP.search(plain) and _EIRP.search(plain):
        raise ValueError("says both ERP and EIRP")
    for words in (plain, heading):
        if _EIRP.search(words):
            return 0
        if _ERP.search(words):
            return ERP_TO_EIRP_DB
    return 0


def _dbm(figure: str, unit: str | None) -> float:
    number = _number(figure.rstrip(".,"), milliwatts=bool(unit and unit.startswith("m")))
    if unit is None:
        if 10 < number <= 40:  # as watts this would be over every limit
            return number
        raise ValueError("has no unit, so it could be watts or dBm")
    if unit.startswith("db"):
        return number + (30 if unit.endswith("w") else 0)
    if number <= 0:
        raise ValueError("is not above zero")
    return 10 * math.log10(number) + {"m": 0, "w": 30, "k": 60}[unit[0]]


def _number(figure: str, *, milliwatts: bool) -> float:
    if re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", figure):
        if not milliwatts:
            raise ValueError("has a comma that could mark thousands or decimals")
        figure = figure.replace(",", "")
    try:
        return float(figure.replace(",", "."))
    except ValueError:
        raise ValueError("is not a number") from None
