"""Either model on a table of paths, so that an engineer can check it."""

from typing import Any

import numpy as np

from portal.tables.files import Unreadable
from portal.tables.importing import Values
from portal.tables.kinds import Choice, Column, Number, Text
from portal.tables.small_tables import read_table
from registry.spectrum import p1546
from registry.spectrum.geodesy import Array
from registry.spectrum.itm import LongleyRice

AREA = Choice({0: ("Rural",), 1: ("Suburban",), 2: ("Urban", "dense urban")}, empty=None)
SEA = Choice({1: ("Cold sea", "cold"), 2: ("Warm sea", "warm")}, empty=None)


def _column(
    name: str, low: float, high: float, unit: str = "", also: str = "", *, required: bool = False
) -> Column:
    return Column(name, name, Number(low, high, unit), also, required)


COLUMNS = (
    Column("case", "case", Text(), "id, name"),
    _column("frequency_mhz", 30, 4000, "MHz", "frequency", required=True),
    _column("time_pct", 1, 99, "%", "time", required=True),
    _column("distance_km", 0.001, 1000, "km", "distance", required=True),
    _column("heff_m", -3000, 5000, "m", "heff, effective height", required=True),
    _column("ha_m", 0, 5000, "m", "ha"),
    _column("h2_m", 1, 3000, "m", "h2"),
    Column("area", "area", AREA),
    *(_column(name, 0, 200, "m") for name in ("r1_m", "r2_m")),
    _column("pathinfo", 0, 1),
    *(_column(name, -3000, 9000, "m") for name in ("hb_m", "htter_m", "hrter_m")),
    *(_column(name, -90, 90, "deg") for name in ("tca_deg", "eff1_deg")),
    _column("q_pct", 1, 99, "%"),
    _column("wa_m", 1, 10_000, "m"),
    _column("sea_km", 0, 1000, "km"),
    Column("sea_type", "sea_type", SEA),
)


def read_paths(content: bytes) -> list[Values]:
    """Without `ha_m` the mast is as high as `heff_m`; without `case` the paths are numbered."""
    rows = read_table(content, COLUMNS).values()
    return [
        {"case": str(n), "ha_m": max(row["heff_m"], 1), "h2_m": 10.0} | row for n, row in enumerate(rows, 1)
    ]


def by_longley_rice(paths: list[Values], model: LongleyRice) -> Array:
    names = ("frequency_mhz", "distance_km", "heff_m", "time_pct", "h2_m")
    frequency, distance, height, time, h2 = (np.array([each[name] for each in paths]) for name in names)
    fields = np.empty(len(paths))
    for time_pct, h2_m in set(zip(time.tolist(), h2.tolist(), strict=True)):
        own = (time == time_pct) & (h2 == h2_m)
        fields[own] = model.field(frequency[own], time_pct, distance[own], height[own], h2_m)
    return fields


def by_p1546(paths: list[Values], curves: Array) -> Array:
    if late := next((each for each in paths if each["time_pct"] > p1546.TIMES[-1]), None):
        raise Unreadable(f"Case {late['case']}: P.1546 covers 1 to 50 % of the time.")
    names = [each.name for each in COLUMNS[1:]]
    given: dict[str, Any] = {
        name: [each.get(name, getattr(p1546.Paths, name, None)) for each in paths] for name in names
    }
    return p1546.field(curves, p1546.Paths(**given))
