"""Reading a station's town, which is used to tell apart stations with the same name."""

from portal.tables._notations import Notation, Row, RowReader
from portal.tables.importing import Reader
from portal.tables.kinds import Column, Text


class TownNotation(Notation):
    columns = (
        Column("town", "Town", Text(), "location, city, place, site, coverage area, lga", qualifiers="name"),
    )

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _read if "town" in reader.mapping else None


def _read(row: Row) -> None:
    row.values["_town"] = row["town"]
