"""A station's heights: above the ground, above the sea, or above the terrain around it."""

import re
from collections.abc import Mapping
from statistics import fmean

from portal.tables._grid import Grid
from portal.tables._notations import Notation, Row, RowReader
from portal.tables.importing import Reader
from portal.tables.kinds import Column
from registry.registers.columns import metres
from registry.stations._azimuth_columns import RoundTheCompass

CLUES = "height elevation haat agl amsl mast tower antenna rc h m ft"
TALLEST_MAST_M = 350  # a taller one is so rare that a person is asked
ANTENNA_HEIGHTS = ("antenna_height_m", "antenna_amsl_m", "haat_m")

_ANY_HEIGHT = metres(0, 6000)


class HeightNotation(Notation):
    columns = (
        Column(
            "haat_by_azimuth",
            "Effective height by azimuth",
            RoundTheCompass(-3000, 3000, "m", _ANY_HEIGHT.units),
            "haat by azimuth, heff by azimuth",
            qualifiers="antenna",
        ),
    )

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return mapping.keys() & {"antenna_height_m"}

    def candidates(self, grid: Grid, place: int, mapping: Mapping[str, int]) -> list[str] | None:
        """In a list with no height column, ask about unmatched numbers of the right size to be heights."""
        if mapping.keys() & {*ANTENNA_HEIGHTS, "haat_by_azimuth"}:
            return None
        cells = grid.cells(place)
        could_be_heights = all(re.fullmatch(r"[0-9]+([.,][0-9]+)?", cell) for cell in cells)
        if could_be_heights and all(10 <= float(cell.replace(",", ".")) <= 1900 for cell in cells):
            return [*ANTENNA_HEIGHTS, "site_height_m"]
        return None

    def row_reader(self, reader: Reader) -> RowReader | None:
        if "antenna_amsl_m" in reader.mapping and "antenna_height_m" not in reader.mapping:
            reader.forgotten.add("antenna_height_m")
        return _read


def _read(row: Row) -> None:
    reader = row.reader
    values = row.values
    if "antenna_height_m" in reader.mapping:
        # Accept an impossibly tall mast here, so that the review can ask whether it is above the sea.
        values["antenna_height_m"] = row.read("antenna_height_m", lambda text: _mast_m(row, text))
    elif values.get("antenna_amsl_m") is not None and values.get("site_height_m") is not None:
        mast_m = round(values["antenna_amsl_m"] - values["site_height_m"], 3)
        values["antenna_height_m"] = mast_m if 0 < mast_m <= TALLEST_MAST_M else None
    if "haat_by_azimuth" in reader.mapping and values.get("haat_m") is None:
        values["haat_m"] = round(fmean(row["haat_by_azimuth"] or [0]), 1) or None


def _mast_m(row: Row, text: str) -> float:
    reader = row.reader
    try:
        return reader.cell_reader("antenna_height_m")(text)
    except ValueError:
        column = reader.known["antenna_height_m"]
        return _ANY_HEIGHT.read(text, reader.convention(column, reader.heading(column)))
