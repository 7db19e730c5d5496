"""Reading a station's on-air dates, and keeping its licence's dates from being taken for them."""

from collections.abc import Mapping
from functools import partial

from portal.tables._notations import Notation, Row, RowReader
from portal.tables._words import has_word
from portal.tables.importing import Reader
from portal.tables.kinds import Column, Text

_LICENCE_DATES = """expiry, valid until, valid till, valid to, validity, issued, issue date, granted,
    grant date, renewal, renewed, licensed, licence date, licence start, licence end, licence from,
    licence to, licence until, licence valid from, licence commencement, licence effective, licence period,
    approval date, updated"""


class DateNotation(Notation):
    """Skips licence dates: a station is protected until NBC says that it is off the air."""

    columns = (
        Column(
            "licence_date",
            "Date of the licence",
            Text(),
            _LICENCE_DATES,
            qualifiers="licence date on due last next first broadcast year period",
        ),
        Column("status", "Status", Text(), qualifiers="operational operating current on air"),
        Column("licence_number", "Licence number", Text(), "licence, licence id, licence reference"),
    )

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return mapping.keys() & {"on_air_from"}

    def row_reader(self, reader: Reader) -> RowReader | None:
        if "licence_date" in reader.mapping:
            reader.note(
                "licence_date", "A licence's dates take no station off the air, so they were not read."
            )
            reader.forgotten |= {"on_air_from", "on_air_until"}
        reads_start = "on_air_from" in reader.mapping
        if reads_start and _is_the_licences_start(reader):
            reader.note("on_air_from", "It was taken for the start of the licence, and not read.")
            reader.forgotten.add("on_air_from")
            reads_start = False
        return partial(_read, reads_start=reads_start)


def _is_the_licences_start(reader: Reader) -> bool:
    """Whether a column such as "Valid from" is the licence's start, and not the first day on the air.

    It is if the file has a licence number or date, unless its heading is explicit or a person chose it.
    """
    is_chosen = reader.mapping["on_air_from"] != reader.header.mapping.get("on_air_from")
    is_plain = has_word(
        reader.heading_of("on_air_from"), "air service operation commissioned commissioning use"
    )
    return bool(reader.mapping.keys() & {"licence_date", "licence_number"}) and not (is_chosen or is_plain)


def _read(row: Row, *, reads_start: bool) -> None:
    if reads_start:
        row.values["on_air_from"] = row["on_air_from"]
    if status := row["status"]:
        row.values["_status"] = status
