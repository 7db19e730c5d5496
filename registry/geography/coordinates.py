"""WGS-84 coordinates as people type them. What could mean two places is refused."""

import re
import unicodedata
from typing import NamedTuple

from portal.text import one_line, quoted

_MAX_CHARACTERS = 160
_SIGNS = str.maketrans(
    dict.fromkeys("º˚⁰ᵒ∘◦*^", "°")
    | dict.fromkeys("′’‘`´ʹʼ", "'")
    | dict.fromkeys("″”“ʺ˝", '"')
    | dict.fromkeys("−–—", "-")
    | dict.fromkeys("()[]{}", " ")
)
_WORDS = tuple(
    (re.compile(pattern), sign)
    for pattern, sign in (
        (r"(?:datum )?\bwgs[ -]?(?:19)?84\b(?: datum)?|\b(?:approx(?:imately)?|about)\b\.?|~", " "),
        (r"(?<![a-z])(n)orth\b|(?<![a-z])(s)outh\b|(?<![a-z])(e)ast\b|(?<![a-z])(w)est\b", r"\1\2\3\4"),
        (r"(?<=\d) ?m ?(\d[\d.,]{0,12}) ?s(?![a-z])", "'\\1\""),  # a lone "s" elsewhere is south
        (r"(?<=\d) ?(?:deg(?:ree)?s?\.?|[do](?![a-df-mo-z]))", "°"),
        (r"(?<=\d) ?(?:min(?:ute)?s?\.?|m(?![a-z]))", "'"),
        (r"(?<=\d) ?sec(?:ond)?s?\.?|' ?'", '"'),
    )
)
_NUMBER = r"\d{1,3}(?:[.,]\d{1,20})?"
_ANGLE = re.compile(
    rf"""(?:(?P<label>lat(?:itude)?|lon(?:g|gitude)?|lng)\.?\ ?[:=]?\ ?)?
    (?:(?P<before>[nsew])[.:]?\ ?)? (?P<sign>[-+])?
    (?P<degrees>{_NUMBER})
    (?:(?:\ ?°\ ?|[ :-]) (?P<minutes>{_NUMBER})
        (?:(?:\ ?'\ ?|[ :-]) (?P<seconds>{_NUMBER}) (?:\ ?["'])? | \ ?')?
    | \ ?°)?
    (?:\ ?(?P<after>[nsew]))?""",
    re.VERBOSE | re.ASCII,
)
# Degrees, minutes and seconds run together, as ITU writes them: +0072900, 072900N or 007E2900.
_SECONDS = r"(?P<seconds>\d\d(?:[.,]\d{1,20})?)"
_PACKED = (
    re.compile(rf"(?P<side>[-+nsew]) ?(?P<degrees>[1-9]|\d{{2,3}})(?P<minutes>\d\d){_SECONDS}", re.ASCII),
    re.compile(rf"(?P<degrees>[1-9]|\d{{2,3}})(?P<minutes>\d\d){_SECONDS} ?(?P<side>[nsew])", re.ASCII),
    re.compile(rf"(?P<degrees>\d{{1,3}})°?(?P<side>[nsew])(?P<minutes>\d\d)[' ]?{_SECONDS}\"?", re.ASCII),
)
_BREAKS = re.compile(r" ?[,;/|&] ?| and | |(?<=[ns])(?=\d)|(?<=[\d°'\"])(?=[ew] ?\d)|(?<=\d{6})(?=[-+]\d{7})")
_EXAMPLE = {"latitude": "9.0765 or 9°04'35\"N", "longitude": "7.3986 or 7°23'55\"E"}
_PARTS = ("degrees", "minutes", "seconds")
_AXIS_OF_SIDE = {"n": "latitude", "s": "latitude", "e": "longitude", "w": "longitude"}
_LIMIT_DEGREES = {"latitude": 90, "longitude": 180}


class _Angle(NamedTuple):
    degrees: float
    axis: str | None  # what a label or a hemisphere letter says that it is


def parse_latitude(text: str) -> float:
    return _parse(text, "latitude")


def parse_longitude(text: str) -> float:
    return _parse(text, "longitude")


def parse_point(text: str, *, longitude_first: bool = False) -> tuple[float, float]:
    """Latitude and longitude. They are taken in that order unless labels or letters say otherwise."""
    plain = _normalise(text)
    pairs = set() if re.fullmatch(r"-?\d+,\d+", plain) else _pairs(plain, longitude_first)
    if len(pairs) != 1:
        cause = "could be read in more than one way" if pairs else "is not a latitude and a longitude"
        raise ValueError(f"{quoted(text)} {cause}. Write the latitude and longitude like 9.0765, 7.3986.")
    latitude, longitude = pairs.pop()
    return _in_range(latitude, "latitude", text), _in_range(longitude, "longitude", text)


def _pairs(plain: str, longitude_first: bool) -> set[tuple[float, float]]:
    """Every way to split the text into a latitude and a longitude.

    Splits at spaces count only if no split at punctuation works.
    """
    punctuated: set[tuple[float, float]] = set()
    spaced: set[tuple[float, float]] = set()
    for cut in _BREAKS.finditer(plain):
        try:
            first = _angle(plain[: cut.start()])
            second = _angle(plain[cut.end() :])
        except ValueError:
            continue
        unmarked = first.axis is None and second.axis is None
        if first.axis == "longitude" or second.axis == "latitude" or (unmarked and longitude_first):
            first, second = second, first
        if first.axis != "longitude" and second.axis != "latitude":
            (punctuated if cut[0].strip() else spaced).add((first.degrees, second.degrees))
    return punctuated or spaced


def _parse(text: str, axis: str) -> float:
    try:
        angle = _angle(_normalise(text))
    except ValueError as cause:
        raise ValueError(f"{quoted(text)} {cause}. Write the {axis} like {_EXAMPLE[axis]}.") from None
    if angle.axis not in (None, axis):
        raise ValueError(f"{quoted(text)} is marked as a {angle.axis}, not a {axis}.")
    return _in_range(angle.degrees, axis, text)


def _in_range(degrees: float, axis: str, text: str) -> float:
    if abs(degrees) > _LIMIT_DEGREES[axis]:
        raise ValueError(f"{quoted(text)} is out of range: a {axis} is at most {_LIMIT_DEGREES[axis]}°.")
    return round(degrees, 6) + 0.0  # adding zero turns -0.0 into 0.0


def _normalise(text: str) -> str:
    if len(text) > _MAX_CHARACTERS:
        return ""
    if re.fullmatch(r"-?\d\.\d+E\+0[0-2]", text):  # a spreadsheet's scientific format
        return f"{float(text):.8f}"
    # The signs go first, because NFKC would turn a raised zero into a digit.
    plain = unicodedata.normalize("NFKC", one_line(text).translate(_SIGNS)).lower()
    for pattern, sign in _WORDS:
        plain = pattern.sub(sign, plain)
    return " ".join(plain.split()).rstrip(" .,;")


def _angle(plain: str) -> _Angle:
    found = _ANGLE.fullmatch(plain.strip(" ,"))
    if not found and (packed := _packed(plain.strip(" ,"))):
        return packed
    if not found:
        raise ValueError("is not a coordinate")
    letter = found["before"] or found["after"]
    if (found["before"] and found["after"]) or (found["sign"] == "-" and letter in ("n", "e")):
        raise ValueError("gives two directions")
    axes = set()
    if letter:
        axes.add("latitude" if letter in "ns" else "longitude")
    if found["label"]:
        axes.add("latitude" if found["label"].startswith("lat") else "longitude")
    if len(axes) > 1:
        raise ValueError("is marked as both a latitude and a longitude")
    if found["minutes"] and not (found["seconds"] or letter or "°" in plain or "'" in plain):
        raise ValueError("could be degrees and minutes, or two separate numbers")
    size = _degrees([part for part in found.group("degrees", "minutes", "seconds") if part])
    return _Angle(-size if found["sign"] == "-" or letter in ("s", "w") else size, next(iter(axes), None))


def _packed(plain: str) -> _Angle | None:
    found = next(filter(None, (each.fullmatch(plain) for each in _PACKED)), None)
    if not found:
        return None
    degrees, minutes, seconds = (float(each.replace(",", ".")) for each in found.group(*_PARTS))
    if minutes > 60 or seconds > 60:  # programs that write this form round 59.6 up to 60
        raise ValueError("has more than 60 minutes or seconds")
    size = degrees + minutes / 60 + seconds / 3600
    return _Angle(-size if found["side"] in "-sw" else size, _AXIS_OF_SIDE.get(found["side"]))


def _degrees(parts: list[str]) -> float:
    if not all(part.isdigit() for part in parts[:-1]):
        raise ValueError("has a fraction before its last part")
    numbers = [float(part.replace(",", ".")) for part in parts]
    if any(number >= 60 for number in numbers[1:]):
        raise ValueError("has 60 or more minutes or seconds")
    return sum(number / 60**place for place, number in enumerate(numbers))
