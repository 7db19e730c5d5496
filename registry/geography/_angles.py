"""Columns of latitudes and longitudes: those split in parts, and those whose figures are not plain degrees.

Each is rewritten as text that `coordinates` reads. Registers, device files and mail all come through here.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from portal.tables._grid import without_exponent
from portal.tables._words import has_word, words_of
from portal.tables.kinds import PLAIN_SIGNS

DECIMAL = "decimal"
MINUTES_SECONDS = "dd.mmss"
MINUTES = "dd.mm"
PACKED = "ddmmss"
NOTATION_WORDS = (
    "deg min sec decimal dec d m s dd ddd dddd ddddd dddddd mm ss dms ms mmss ddmm ddmmss dddmmss dm"
)
RARELY_BY_CHANCE = 0.02

_AXES = {"latitude": {"n", "s", "north", "south"}, "longitude": {"e", "w", "east", "west"}}
_PARTS = {"deg": {"deg", "d", "dd", "ddd"}, "min": {"min", "m", "mm"}, "sec": {"sec", "s", "ss"}}
_SIDE_WORDS = {"hemisphere", "hem", "hemi", "dir", "direction", "reference", "ns", "ew", "n", "s", "e", "w"}
_FRACTION = re.compile(r"(?<![\d.°'′])(?<![°'′] )(\d{1,3})[.,](\d+)(?![\d.'′\"″])(?: ?[°º])?")
_RUN_TOGETHER = re.compile(r"(?<![\w.+-])(\d{1,3})(\d\d)(\d\d)(?:\.\d+)?(?![\w.])")
_DOTTED = re.compile(r"(?<![\d.])(\d{1,3})\.(\d\d)\.(\d\d(?:\.\d+)?)(?![\d.])")
_SIGNS = " °º˚'′’\"″”"


class SplitAngle(NamedTuple):
    axis: str
    places: dict[str, int]  # of "deg", and of any of "min", "sec" and "side"

    def heading(self, headings: Sequence[str]) -> str:
        """The heading for the joined column: that of the degrees column, without the word for degrees."""
        words = [word for word in words_of(headings[self.places["deg"]]) if word not in _PARTS["deg"]]
        return " ".join(words).capitalize()

    def join(self, cells: Sequence[str]) -> str:
        """Join the cells at `places`, given in that order, into one coordinate such as 9°4'35"N."""
        parts = {part: _bare(cell) for part, cell in zip(self.places, cells, strict=True)}
        written = [part for part in _PARTS if parts.get(part)]
        if not written:
            return ""
        # An empty part becomes "?", so that it is refused, unless it follows a part with a fraction.
        has_fraction = re.search("[.,]", parts[written[-1]])
        last = written[-1] if has_fraction else [part for part in _PARTS if part in parts][-1]
        text = ""
        for part, sign in zip(_PARTS, "°'\"", strict=True):
            text += f"{parts.get(part) or '?'}{sign}"
            if part == last:
                break
        return (parts["deg"] if last == "deg" else text) + parts.get("side", "")


def _bare(cell: str) -> str:
    """A part's figure, without its unit and without what a spreadsheet adds to a whole number."""
    text = re.sub(r"(?i)(?<=\d) ?(deg|min|sec)[a-z]*\.?$", "", cell.translate(PLAIN_SIGNS).strip(_SIGNS))
    return re.sub(r"(?<=\d)[.,]0+$", "", without_exponent(text))


def split_angles(headings: Sequence[str], cells_at: Callable[[int], list[str]]) -> list[SplitAngle]:
    """Each latitude or longitude that is spread over several columns."""
    found: list[SplitAngle] = []
    latest: dict[str, SplitAngle] = {}
    previous: SplitAngle | None = None
    strays = []
    for place, heading in enumerate(headings):
        words = set(words_of(heading))
        axes = words & _AXES.keys()
        angle = previous if not axes else latest.get(min(axes))
        part = _part(words - axes)
        if angle and _is_side(angle, words - axes, cells_at(place)):
            angle.places["side"] = place
        elif angle and part in ("min", "sec") and _continues(angle, part, words, headings):
            angle.places[part] = place
        elif angle and place in angle.places.values():
            pass  # taken along with its degrees
        elif len(axes) == 1 and part in ("deg", ""):
            angle = latest[min(axes)] = SplitAngle(min(axes), {"deg": place})
            found.append(angle)
            if _has_unheaded_parts(headings, place, cells_at):
                angle.places.update(min=place + 1, sec=place + 2)
        else:
            angle = None
            strays += [(axis, part, words, place) for axis in axes if part]
        previous = angle
    for axis, part, words, place in strays:  # minutes or seconds to the left of their degrees
        if axis in latest and _continues(latest[axis], part, words, headings):
            latest[axis].places[part] = place
    return [each for each in found if "min" in each.places or each.places.keys() == {"deg", "side"}]


def _part(words: set[str]) -> str:
    named = [part for part, names in _PARTS.items() if words & names]
    return named[0] if len(named) == 1 else ""


def _continues(angle: SplitAngle, part: str, words: set[str], headings: Sequence[str]) -> bool:
    """Whether a heading with these words is the minutes or seconds of `angle`.

    "Min" continues "Lat Deg". "Height (m)" does not, and a bare "(m)" does not continue plain "Latitude".
    """
    first = set(words_of(headings[angle.places["deg"]]))
    is_abbreviated = part not in words and not words & _AXES.keys()
    if part in angle.places or (is_abbreviated and _part(first) != "deg"):
        return False
    return words <= {*first, *_PARTS[part], "decimal"}


def _is_side(angle: SplitAngle, words: set[str], cells: list[str]) -> bool:
    sides = {cell.lower() for cell in cells}
    return bool(sides) and sides <= _AXES[angle.axis] and words <= _SIDE_WORDS and "side" not in angle.places


def _has_unheaded_parts(headings: Sequence[str], place: int, cells_at: Callable[[int], list[str]]) -> bool:
    """Whether one heading covers three columns, which hold whole degrees, whole minutes and seconds."""
    following = headings[place + 1 : place + 3]
    if len(following) < 2 or any(each not in ("", headings[place]) for each in following):
        return False
    patterns = (r"[+-]?\d{1,3}", r"[0-5]?\d", r"[0-5]?\d([.,]\d+)?")
    columns = [[_bare(cell) for cell in cells_at(place + step)] for step in range(3)]
    return all(
        cells and all(re.fullmatch(pattern, cell) for cell in cells)
        for pattern, cells in zip(patterns, columns, strict=True)
    )


def notation_named(heading: str) -> str:
    """The notation that a heading names (DD.MMSS, DDMMSS or decimal), or "" if it names none."""
    if re.search(r"d[.,]m+ ?s", heading, re.IGNORECASE):
        return MINUTES_SECONDS
    if has_word(heading, "ddmmss dddmmss"):
        return PACKED
    if has_word(heading, "decimal dec dddd ddddd dddddd") and not mentions_minutes(heading):
        return DECIMAL
    return ""


def mentions_minutes(heading: str) -> bool:
    return has_word(heading, "min mm dms dm ms mmss ddmm ddmmss dddmmss")


def chance_of_minutes(cells: Iterable[str]) -> float | None:
    """The chance that true decimal degrees would all look like DD.MMSS, as these cells do.

    None if the cells have no fractions, or one cannot be minutes and seconds.
    """
    chance = 1.0
    is_any = False
    for _, fraction in {found for cell in cells for found in _FRACTION.findall(cell.translate(PLAIN_SIGNS))}:
        if fraction[0] > "5" or fraction[2:3] > "5":
            return None
        is_any = True
        if len(fraction) > 1:
            chance *= 0.6
        if len(fraction.rstrip("0")) > 2:
            chance *= 0.6
    return chance if is_any else None


def chance_of_packed(cells: Iterable[str]) -> float | None:
    """The chance that arbitrary runs of digits would all look like DDMMSS, or None if these do not."""
    runs = {found for cell in cells for found in _RUN_TOGETHER.findall(cell.translate(PLAIN_SIGNS))}
    if not runs or any(int(minutes) > 60 or int(seconds) > 60 for _, minutes, seconds in runs):
        return None
    return 0.36 ** len(runs)


def spelt_out(text: str, notation: str) -> str:
    """Rewrite a coordinate so that its notation is explicit: in DD.MMSS, 9.5340 becomes 9°53'40.0"."""
    text = text.translate(PLAIN_SIGNS) if notation else text
    text = _DOTTED.sub("\\1°\\2'\\3\"", text) if notation != DECIMAL else text
    if notation == PACKED:
        return _RUN_TOGETHER.sub(r"+\g<0>", text)
    if notation == MINUTES_SECONDS:
        return _FRACTION.sub(_as_minutes_and_seconds, text)
    if notation == MINUTES:
        return _FRACTION.sub(_as_minutes, text)
    return text


def _as_minutes_and_seconds(found: re.Match[str]) -> str:
    digits = found[2].ljust(5, "0")  # a spreadsheet drops the last noughts
    return f"{found[1]}°{digits[:2]}'{digits[2:4]}.{digits[4:]}\""


def _as_minutes(found: re.Match[str]) -> str:
    digits = found[2].ljust(3, "0")
    return f"{found[1]}°{digits[:2]}.{digits[2:]}'"
