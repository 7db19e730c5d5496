"""ITU's tabulated curves for P.1546, from ITU's workbook or from a table with one value to a row."""

import re
from collections.abc import Iterator

import numpy as np

from portal.tables.files import Unreadable
from portal.tables.kinds import figure
from portal.tables.records import sheets_in
from portal.tables.sheets import Rows
from portal.text import fold
from registry.spectrum.geodesy import Array
from registry.spectrum.p1546 import DISTANCES, FREQUENCIES, HEIGHTS, SHAPE, SURFACES, TIMES

HEADINGS = ("frequency_mhz", "path", "time_pct", "distance_km", "h1_m", "field_dbuv_m")
# At 50 % of the time ITU has one curve for both seas.
SURFACES_MEANT = {fold(name): [place] for place, name in enumerate(SURFACES)} | {"sea": [1, 2]}

Value = tuple[str, ...]  # as HEADINGS


def read_curves(content: bytes) -> Array:
    curves = np.full(SHAPE, np.nan)
    f, t, d, h = (
        {value: place for place, value in enumerate(each.tolist())}
        for each in (FREQUENCIES, TIMES, DISTANCES, HEIGHTS)
    )
    for sheet in sheets_in(content):
        for value in _long_table(sheet.rows) or _figure_sheet(sheet.rows):
            try:
                frequency, time, distance, height, field = map(_number, (value[0], *value[2:]))
                curves[f[frequency], SURFACES_MEANT[fold(value[1])], t[time], d[distance], h[height]] = field
            except (KeyError, ValueError):
                raise Unreadable(f"This is no point on ITU's curves: {', '.join(value)[:200]}.") from None
    missing = np.argwhere(~(abs(curves) < 200))  # negated, so that NaN counts too
    if len(missing) == curves.size:
        raise Unreadable(f"The file is neither ITU's workbook nor a table headed {', '.join(HEADINGS)}.")
    if len(missing):
        a, b, c, *_ = missing[0]
        first = f"{FREQUENCIES[a]:g} MHz, {SURFACES[b].replace('_', ' ')}, {TIMES[c]:g} %"
        raise Unreadable(f"{len(missing):,} values are missing or impossible, the first of them for {first}.")
    return curves


def _number(text: str) -> float:
    plain = re.sub(r"\s*([MG]Hz|%)$", "", text.replace("−", "-"), flags=re.IGNORECASE)
    return figure(plain, "comma" if "," in plain else "point") * (1000 if "ghz" in text.lower() else 1)


def _long_table(rows: Rows) -> list[Value]:
    for number, row in enumerate(rows[:30]):
        if {*map(fold, HEADINGS)} <= {*(found := [*map(fold, row)])}:
            places = [found.index(fold(name)) for name in HEADINGS]
            body = [each + [""] * len(row) for each in rows[number + 1 :] if any(each) and each != row]
            return [tuple(each[place] for place in places) for each in body]
    return []


def _figure_sheet(rows: Rows) -> Iterator[Value]:
    """One of ITU's sheets: a few labelled cells, a row of heights, then a row for each distance."""
    labels = {fold(row[0]): row[1:] for row in rows[:10] if len(row) > len(HEIGHTS) + 1}
    if {"frequency", "time", "path", "numberofdistances"} <= labels.keys():
        heights = labels["numberofdistances"][1 : len(HEIGHTS) + 1]
        start = next(n for n, row in enumerate(rows) if fold(row[0]) == "numberofdistances") + 1
        for row in rows[start : start + len(DISTANCES)]:
            for height, field in zip(heights, row[2:], strict=False):
                yield labels["frequency"][0], labels["path"][0], labels["time"][0], row[1], height, field
