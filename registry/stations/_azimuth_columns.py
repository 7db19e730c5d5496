"""Values that vary with direction: a column for each bearing, or an antenna pattern in any of its scales."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from portal.tables._grid import NOTHING, Grid
from portal.tables._notations import Notation, Row, RowReader
from portal.tables._words import has_word, words_of
from portal.tables.importing import Question, Reader
from portal.tables.kinds import Column, Convention, Number

DEEPEST_DB = 60
LOSS = "loss"
GAIN = "gain"
FIELD = "field"
POWER = "power"
SCALES = {
    LOSS: "Loss in dB, where the least figure is the strongest direction",
    GAIN: "Gain in dB, where the greatest figure is the strongest direction",
    FIELD: "Relative field, where half is 6 dB down",
    POWER: "Relative power, where half is 3 dB down",
}
QUALIFIERS = """antenna horizontal plane radiation azimuth by db dbd dbi gain loss attenuation reduction
    relative field strength voltage normalised normalized pct below to erp e emax values every deg steps
    5 10 15 30 45 90 36 72"""

_OMNIDIRECTIONAL = {"omni", "omnidirectional", "nd", "nda", "od", "o", "nondirectional", "no", "n"}
_TURNED_STEPS = 72


@dataclass(frozen=True)
class RoundTheCompass(Number):
    """Figures at equal steps clockwise from north, with semicolons between them."""

    def read(self, text: str, convention: Convention) -> Any:
        return tuple(Number.read(self, each, convention) for each in text.split(";"))

    def agrees(self, one: Any, other: Any) -> bool:
        return one == other


def joined_by_azimuth(grid: Grid) -> Grid:
    """Join columns such as ERP_0 to ERP_350 into one, headed "Erp by azimuth"."""
    while found := _family(grid.headings):
        name, places = found
        grid = grid.joined(places, f"{name} by azimuth".strip().capitalize(), _join)
    return grid


def _family(headings: Sequence[str]) -> tuple[str, list[int]] | None:
    """The shared name and the places of columns headed with evenly spaced bearings, if there are any."""
    families: dict[str, dict[int, int]] = defaultdict(dict)
    for place, heading in enumerate(headings):
        words = [word for word in words_of(heading) if word not in ("deg", "azimuth", "at", "by")]
        numbers = [word for word in words if word.isdigit()]
        if len(numbers) == 1:
            name = " ".join(word for word in words if not word.isdigit())
            families[name].setdefault(int(numbers[0]) % 360, place)
    for name, places in families.items():
        count = len(places)
        if count >= 4 and not 360 % count and sorted(places) == list(range(0, 360, 360 // count)):
            return name, [places[degrees] for degrees in sorted(places)]
    return None


def _join(cells: list[str]) -> str:
    return "" if all(cell.lower() in NOTHING for cell in cells) else ";".join(cells)


def figures_in(text: str, *, may_repeat_north: bool = False) -> list[float]:
    text = text.strip("[]; ")
    parts = re.split(r"[;|\s]+" if re.search(r"[;|\s]", text.replace(", ", ",")) else r", ?", text)
    kind = Number(-100, 100)
    figures = [kind.read(each, Convention(decimal="comma" if "," in each else "point")) for each in parts]
    if may_repeat_north and len(figures) % 2 and figures[0] == figures[-1]:
        figures.pop()  # 0° to 360°
    if len(figures) < 4 or 360 % len(figures):
        raise ValueError(f"{len(figures)} figures do not go round the compass in equal steps. 36 would.")
    return figures


def is_plainly_loss(figures: list[float]) -> bool:
    """Whether a pattern can only be losses in dB: it has a 0, and its other figures all have one sign.

    A pattern whose greatest figure is 1 does not count, as it could be relative field.
    """
    return 0 in figures and not min(figures) < 0 < max(figures) and max(figures) != 1


def as_losses(figures: Sequence[float], scale: str) -> tuple[float, ...]:
    """Convert a pattern in the given scale to dB below its strongest direction."""
    if scale in (FIELD, POWER):
        if min(figures) < 0 or max(figures) <= 0:
            raise ValueError("A relative field or power is never negative, and not nought all round.")
        factor = 20 if scale == FIELD else 10
        levels = [factor * math.log10(each) if each else -math.inf for each in figures]
    elif scale == LOSS and max(figures) > 0:
        levels = [-each for each in figures]
    else:
        levels = list(figures)
    return tuple(round(min(max(levels) - each, DEEPEST_DB), 4) + 0.0 for each in levels)


def envelope(patterns: Sequence[Sequence[float]], powers_kw: Sequence[float]) -> tuple[float, ...]:
    """The pattern that radiates, in each direction, as much as the strongest of several."""
    if not any(patterns) or not all(powers_kw):
        return ()
    steps = math.lcm(*(len(each) for each in patterns if each))
    levels = [
        10 * math.log10(kw) - _resampled(each or (0,), steps)
        for each, kw in zip(patterns, powers_kw, strict=True)
    ]
    losses = as_losses(np.max(levels, axis=0).tolist(), GAIN)
    return losses if any(losses) else ()


def _resampled(losses: Sequence[float], steps: int, turned_deg: float = 0) -> Any:
    given = np.arange(len(losses)) * 360 / len(losses) + turned_deg
    return np.interp(np.arange(steps) * 360 / steps, given, losses, period=360)


class PatternNotation(Notation):
    columns = (
        Column(
            "azimuth",
            "Azimuth of the antenna",
            Number(0, 360, "deg"),
            "azimuth, orientation, rotation, direction",
            qualifiers="antenna reference main beam lobe pattern radiation true north",
        ),
    )

    def reshape(self, grid: Grid) -> Grid:
        return joined_by_azimuth(grid)

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return mapping.keys() & {"pattern_db"}

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _PatternReader(reader).read if "pattern_db" in reader.mapping else None


class _PatternReader:
    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.heading = reader.heading_of("pattern_db")
        self.patterns = {}
        for cell in set(reader.cells("pattern_db")):
            try:
                self.patterns[cell] = figures_in(cell, may_repeat_north=True)
            except ValueError:
                continue  # a word, or an error that its row will report
        self.scale = self._scale() if self.patterns else ""
        self.is_turned = bool(self.patterns) and self._is_turned()

    def _scale(self) -> str:
        heading = self.heading
        patterns = self.patterns.values()
        is_in_decibels = has_word(heading, "db dbd dbi")
        is_fractions = all(0 <= figure <= 1 for each in patterns for figure in each)
        if has_word(heading, "field voltage emax") and not is_in_decibels:
            return FIELD
        if has_word(heading, "loss attenuation reduction below") and (is_in_decibels or not is_fractions):
            return LOSS
        if has_word(heading, "gain dbd dbi field") and (is_in_decibels or not is_fractions):
            return GAIN
        is_plain = all(map(is_plainly_loss, patterns)) and not has_word(heading, "pct normalised normalized")
        if is_plain and (is_in_decibels or not is_fractions or not any(map(any, patterns))):
            return LOSS
        text = f"What are the figures in a pattern such as “{min(self.patterns)[:40]}”?"
        return self.reader.ask(Question("pattern_db.scale", heading, text, SCALES))

    def _is_turned(self) -> bool:
        if not any(cell.strip("0.,°") for cell in self.reader.cells("azimuth")):
            return False
        text = f"Where does a pattern begin: at north, or at “{self.reader.heading_of('azimuth')}”?"
        options = {
            "north": "Patterns begin at true north",
            "azimuth": "Patterns begin at the antenna's azimuth",
        }
        return self.reader.ask(Question("pattern_db.start", self.heading, text, options)) == "azimuth"

    def read(self, row: Row) -> None:
        losses = row.read("pattern_db", lambda text: self._losses(row, text)) or ()
        if losses and self.is_turned and (turned_deg := row["azimuth"]):
            steps = math.lcm(len(losses), _TURNED_STEPS)
            losses = as_losses(_resampled(losses, steps, turned_deg).tolist(), LOSS)
        if not row.values.get("pattern_db"):  # a pattern from ERPs by azimuth comes first
            row.values["pattern_db"] = losses

    def _losses(self, row: Row, text: str) -> tuple[float, ...]:
        if text in self.patterns:
            figures = self.patterns[text]
            if self.scale == LOSS and is_plainly_loss(
                figures
            ):  # not rounded, so an export reads back exactly
                return tuple(min(abs(each), DEEPEST_DB) for each in figures)
            return as_losses(figures, self.scale)
        if not text[0].isalpha():
            return row["pattern_db"]
        if "".join(re.findall("[a-z]", text.lower())) not in _OMNIDIRECTIONAL:
            row.flag("pattern_db", "It names a pattern but gives no figures.")
        return ()
