"""The kinds of value that a column can hold: how each is read from text, and written back exactly."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, ClassVar

from portal.text import fold, one_line, quoted

if TYPE_CHECKING:
    from portal.tables._notations import Notation

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
NUMERIC_DATE = re.compile(r"(\d{1,2})[/. -](\d{1,2})[/. -](\d{4}|\d\d)(?: \d{1,2}:\d\d.*)?")
ISO_DATE = re.compile(r"(\d{4})[/.-](\d{1,2})[/.-](\d{1,2})(?:[T ]\d{1,2}:\d\d.*)?")
FIGURE = re.compile(r"([+-]?(?:\d[\d.,' ]*?|[.,]\d+)(?:e[+-]?\d{1,3})?) ?([a-z°][a-z /]*)?", re.ASCII)
# With the full-width forms. Unicode's own folding would also turn 10² into 102.
PLAIN_SIGNS = str.maketrans("−’", "-'") | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_NO_DECIMALS_SEEN = "none"  # as `Convention.decimal`, for a file in which no figure shows the mark
_UNITS_IN_FULL = {"watt": "w", "watts": "w", "kilowatt": "kw", "kilowatts": "kw", "dbkw": "dbk"}


class Ambiguous(ValueError):
    """The text has two meanings. `about` names the part of the `Convention` that would settle it."""

    def __init__(self, about: str, message: str, options: Mapping[str, str]) -> None:
        super().__init__(message)
        self.about = about
        self.options = dict(options)


@dataclass(frozen=True)
class Convention:
    """How one column of one file is written, so far as that is known."""

    unit: str = ""
    decimal: str = ""  # "point" or "comma"
    order: str = ""  # "day" or "month" first


class Kind:
    empty: Any = None
    unit = ""
    schema: ClassVar[dict[str, Any]] = {"type": "string"}  # as JSON

    def read(self, text: str, convention: Convention) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        return str(value)

    def show(self, value: Any) -> str:
        return self.write(value)

    def recognises(self, text: str) -> bool:
        """Whether a cell is of this kind at all."""
        try:
            self.read(text, Convention())
        except ValueError as error:
            return isinstance(error, Ambiguous)
        return True

    def agrees(self, one: Any, other: Any) -> bool:
        """Whether two columns of one row say the same."""
        return one == other


@dataclass(frozen=True)
class Text(Kind):
    max_length: int = 200
    empty = ""

    def read(self, text: str, convention: Convention) -> str:
        if len(text) > self.max_length:
            raise ValueError(f"{quoted(text)} is longer than {self.max_length} characters.")
        if "\ufffd" in text:
            raise ValueError(f"{quoted(text)} has a damaged character. Save the file as UTF-8.")
        return one_line(text)


class Names(Kind):
    """Several names in one cell. Commas separate them only if the cell has no semicolon, bar or newline."""

    empty: Any = ()
    schema = {"type": "array", "items": {"type": "string"}}

    def read(self, text: str, convention: Convention) -> tuple[str, ...]:
        if _LIST_IN_BRACKETS.search(text) and not text.endswith(";"):
            raise ValueError(
                f"{quoted(text)} has a list within brackets. Give only the names, with semicolons."
            )
        parts = re.split("[;|\n]" if re.search("[;|\n]", text) else ",", text)
        if not text.endswith(";"):  # as this portal writes a name that must stay whole
            parts = [name for part in parts for name in _joined_names(part, is_in_a_list=len(parts) > 1)]
        return tuple(
            dict.fromkeys(Text(100).read(each.strip(), convention) for each in parts if each.strip())
        )

    def write(self, value: Any) -> str:
        text = "; ".join(value)
        would_be_parted = (
            (len(value) == 1 and "," in text) or _JOINER.search(text) or _LIST_IN_BRACKETS.search(text)
        )
        return f"{text};" if would_be_parted else text


_LIST_IN_BRACKETS = re.compile(r"\([^)]*[,;|\n]")
_JOINER = re.compile(r"\s(?:and|or|&)\s|/|&", re.IGNORECASE)


def _joined_names(text: str, *, is_in_a_list: bool) -> list[str]:
    """Split names joined by "and", "or", "&" or "/".

    "KR-210 and KR-220" is two names. "Point & Shoot 2" is one, and so is "KR-200 b/g/n".
    """
    if is_in_a_list:
        text = re.sub(r"^\s*(?:and|or|&)\s", "", text, flags=re.IGNORECASE)
    if "and" not in text.lower() and "or" not in text.lower() and "&" not in text and "/" not in text:
        return [text]
    names = re.split(r"\s(?:and|or|&|/)\s", text, flags=re.IGNORECASE)
    if not (is_in_a_list or all(re.search(r"\d", name) for name in names)):
        return [text]
    return [each for name in names for each in _of_one_series(name.strip())]


def _of_one_series(text: str) -> list[str]:
    """Split "KR-200/KR-210" at "/" or "&", but only if all parts have a digit and begin alike."""
    names = re.split("[/&]", text)
    begin_alike = len({name[:2].casefold() for name in names}) == 1 and text[:1].isalpha()
    return names if begin_alike and all(re.search(r"\d", name) for name in names) else [text]


@dataclass(frozen=True)
class Choice(Kind):
    """`options` maps each stored value to its label, then to other words for it."""

    options: Mapping[Any, tuple[str, ...]]
    empty: Any = ""

    def read(self, text: str, convention: Convention) -> Any:
        for value, words in self.options.items():
            if fold(text) in map(fold, (str(value), *words)):
                return value
        labels = ", ".join(words[0] for words in self.options.values())
        raise ValueError(f"{quoted(text)} is not one of: {labels}.")

    def write(self, value: Any) -> str:
        return self.options[value][0]


YES_NO = Choice({True: ("Yes", "y", "1", "declared"), False: ("No", "n", "0")}, empty=None)


@dataclass(frozen=True)
class Number(Kind):
    """A number from `low` to `high`, in `unit`. `units` maps each other unit to its conversion.

    With `ask`, a figure with no unit raises `Ambiguous`. Without it, `unit` is assumed.
    """

    low: float
    high: float
    unit: str = ""
    units: Mapping[str, Callable[[float], float]] = field(default_factory=dict)
    ask: bool = False
    schema = {"type": "number"}

    @property
    def known_units(self) -> dict[str, str]:
        return {fold(name): name for name in (self.unit, *self.units) if fold(name)}

    def read(self, text: str, convention: Convention) -> float:
        plain = one_line(text).translate(PLAIN_SIGNS).lower()
        found = FIGURE.fullmatch(plain.rstrip("% " if self.unit == "%" else "°"))
        written = fold(found[2] or "") if found else ""
        written = _UNITS_IN_FULL.get(written, written)
        if not found or (found[2] and written not in self.known_units):
            raise ValueError(f"{quoted(text)} is not a number{' in ' + self.unit if self.unit else ''}.")
        value = figure(found[1], convention.decimal)
        unit = self.known_units.get(written or fold(convention.unit), "")
        if not unit and self.ask:
            options = {name: name for name in self.known_units.values()}
            raise Ambiguous("unit", f"{quoted(text)} has no unit. Which is it?", options)
        try:
            value = float(f"{self.units[unit](value):.10g}") if unit in self.units else value
        except (OverflowError, ValueError):
            value = math.nan
        if not self.low <= value <= self.high:
            raise ValueError(
                f"{quoted(text)} is not between {self.low:g} and {self.high:g} {self.unit}".strip() + "."
            )
        return value + 0.0

    def write(self, value: Any) -> str:
        return repr(value).removesuffix(".0")

    def show(self, value: Any) -> str:
        return f"{value:.7g} {self.unit}".strip()

    def agrees(self, one: Any, other: Any) -> bool:
        return math.isclose(one, other, rel_tol=0.02)  # a figure in decibels is rounded


def figure(text: str, decimal: str) -> float:
    """Parse a number that may have thousands separators. `decimal` is "point", "comma" or "" if unknown."""
    if mark := MAY_BE_THOUSANDS.fullmatch(text):
        if decimal == _NO_DECIMALS_SEEN and mark[1] == "." and text.endswith("00"):
            options = {
                "point": f"A decimal point: {float(text):g}",
                "comma": f"Thousands: {text.replace('.', '')}",
            }
            raise Ambiguous("decimal", f"What does the point in {quoted(text)} mean?", options)
        if mark[1] == "," and decimal in ("", _NO_DECIMALS_SEEN):
            options = {
                "comma": f"A decimal comma: {text.replace(',', '.')}",
                "point": f"Thousands: {text.replace(',', '')}",
            }
            raise Ambiguous("decimal", f"What does the comma in {quoted(text)} mean?", options)
        is_decimal = (mark[1] == ",") == (decimal == "comma")
        return float(text.replace(mark[1], "." if is_decimal else ""))
    plain = text.replace(grouped[1], "") if (grouped := GROUPED.fullmatch(text)) else text
    try:
        return float(plain.replace(",", "."))
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a number.") from None


class Day(Kind):
    def read(self, text: str, convention: Convention) -> date:
        try:
            year, month, day = self._parts(one_line(text).lower(), convention.order)
            value = date(year + (0 if year > 99 else 2000 if year < 70 else 1900), month, day)
        except Ambiguous:
            raise
        except (ValueError, StopIteration):
            raise ValueError(f"{quoted(text)} is not a date. Write it like 2027-01-31.") from None
        if not 1900 <= value.year <= 2200:
            raise ValueError(f"{quoted(text)} is not a likely date.")
        return value

    def _parts(self, text: str, order: str) -> tuple[int, ...]:
        if found := ISO_DATE.fullmatch(text.upper()):
            return tuple(map(int, found.groups()))
        if re.fullmatch(r"[2-7]\d{4}", text):  # a spreadsheet's count of days, from 1954 to 2119
            return (date(1899, 12, 30) + timedelta(int(text))).timetuple()[:3]
        if found := NUMERIC_DATE.fullmatch(text):
            first, second, year = map(int, found.groups())
            if not order and first != second and max(first, second) <= 12:
                options = {"day": "The day", "month": "The month"}
                raise Ambiguous("order", f"Which comes first in dates like {quoted(text)}?", options)
            month_first = order == "month" or (not order and second > 12)
            return (year, first, second) if month_first else (year, second, first)
        month = next(n for n, name in enumerate(MONTHS, 1) if re.search(rf"(?<![a-z]){name}", text))
        day, year = map(int, re.findall(r"\d+", text))
        return (day, month, year) if day > 31 else (year, month, day)

    def show(self, value: Any) -> str:
        return f"{value.day} {value:%B %Y}"


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    kind: Kind
    also: str = ""  # other headings that mean the same, the likeliest first, with commas between
    required: bool = False
    hint: str = ""
    never: str = ""  # words that show a heading to mean something else
    qualifiers: str = ""  # words that a heading may add without changing its meaning
    clues: str = ""  # if an unknown heading has one of these words, ask whether it is this column
    vague: str = ""  # headings that count only if the cells suit this column, with commas between
    notation: "Notation | None" = None
    may_have_gaps: bool = False  # the column is required, but its empty cells are settled later

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.kind.unit})" if self.kind.unit else self.label

    @property
    def description(self) -> str:
        """The column's wording as an option in the question "What does this column hold?"."""
        is_a_phrase = self.hint and not self.hint.endswith(".")
        return f"{self.label} ({self.hint[0].lower()}{self.hint[1:]})" if is_a_phrase else self.label

    def is_empty(self, value: Any) -> bool:
        return value is None or value in ("", (), [])

    def write(self, value: Any) -> str:
        return "" if self.is_empty(value) else self.kind.write(value)

    def show(self, value: Any) -> str:
        return "" if self.is_empty(value) else self.kind.show(value)
