"""Choosing one value from all the statements about a field. Where they disagree, the result is a doubt."""

import re
from dataclasses import replace

from applications.reading.statements import Copy, Rank, Statement
from portal.text import quoted

_TOLERANCE = {"latitude": 0.0003, "longitude": 0.0003, "eirp_dbm": 0.25}  # a second of arc; rounding
_NO_VALUE = (None, *Copy)
_WORDY = ("name", "address", "brand", "model")
_FIGURES = ("latitude", "longitude", "channels", "eirp_dbm")
_ANY_WILL_DO = ("phone", "email")  # people have several
_ABBREVIATIONS = {
    "limited": "ltd",
    "nigeria": "nig",
    "road": "rd",
    "street": "st",
    "and": "",
    "no": "",
    "state": "",
}


def settle(statements: list[Statement]) -> Statement | None:
    """The best-ranked statement about a field, or a doubt if they conflict. None if nothing was said."""
    statements = [each for each in statements if each.doubt or each.value not in _NO_VALUE]
    if len(statements) < 2:
        return next(iter(statements), None)
    field = statements[0].field
    plainest = max(each.rank for each in statements)
    rivals = [each for each in statements if each.rank is plainest]
    if field in _FIGURES and plainest > Rank.PROSE:  # a sentence may be correcting the form
        rivals += (each for each in statements if each.rank is Rank.PROSE and not each.doubt)
    if field == "state" and plainest is Rank.LABEL:
        rivals += (each for each in statements if each.rank is Rank.LOOSE_LABEL)
    if field in _ANY_WILL_DO:
        return next((each for each in rivals if not each.doubt), rivals[0])
    if doubted := next((each for each in rivals if each.doubt), None):
        return doubted
    first = rivals[0]
    if other := next((each for each in rivals[1:] if not agree(first, each)), None):
        return conflict(first, other)
    return first


def conflict(first: Statement, second: Statement) -> Statement:
    doubt = f"Both {quoted(first.span.text)} and {quoted(second.span.text)} are given. Say which is right."
    return replace(first, value=None, doubt=doubt)


def agree(first: Statement, second: Statement) -> bool:
    if first.value in _NO_VALUE or second.value in _NO_VALUE:
        return False
    if first.field in _TOLERANCE:
        return abs(first.value - second.value) <= _TOLERANCE[first.field]
    if first.field == "model":
        return "".join(_words(first.value)) == "".join(_words(second.value))
    if first.field in _WORDY:
        one = set(_words(first.value))
        other = set(_words(second.value))
        return one <= other or other <= one
    return first.value == second.value


def _words(text: str) -> list[str]:
    return [
        short for word in re.findall(r"[^\W_]+", text.casefold()) if (short := _ABBREVIATIONS.get(word, word))
    ]
