"""A gazetteer: GeoNames' file for Nigeria, or any table or map of names and positions."""

import hashlib
import re
from collections.abc import Iterator

from django.db import transaction

from portal.accounts.models import User
from portal.tables.files import ZIP, Unreadable, open_archive
from portal.tables.importing import Values
from portal.tables.kinds import Column, Number, Text
from portal.tables.records import sheets_in
from portal.tables.sheets import is_workbook
from portal.tables.small_tables import _read_sheets
from portal.text import decode, fold
from registry.availability import datasets
from registry.availability import planner as planners
from registry.availability.models import Dataset, Place
from registry.geography import _map_files, borders
from registry.geography.states import state_named
from registry.registers.columns import position

COLUMNS = (
    Column(
        "name", "Name", Text(), "place, town, settlement, village, locality", required=True, qualifiers="name"
    ),
    *position(required=True),
    Column("population", "Population", Number(0, 1e8), "pop"),
)
BATCH = 5000

# GeoNames' columns, which have no headings.
_NAME = 1
_OTHER_NAMES = 3
_LATITUDE = 4
_LONGITUDE = 5
_CLASS = 6
_CODE = 7
_STATE = 10
_POPULATION = 14
_GEONAMES_COLUMNS = 19
_GEONAMES_LINE = re.compile(r"\d+(\t[^\t\n]*){3}(\t-?[\d.]+){2}\t[A-Z]\t")
_NO_LONGER_THERE = ("PPLH", "PPLQ", "PPLW")


@transaction.atomic
def load(content: bytes, name: str, *, by: User | None) -> Dataset | None:
    """Load a gazetteer in place of the last one, without its places outside Nigeria.

    Returns None if the same file is already in force.
    """
    listed = _listed(content)
    inside = [each for each in listed if borders.is_near_nigeria(each["latitude"], each["longitude"])]
    if len(inside) <= len(listed) / 2:
        raise Unreadable("Most of its places are not in Nigeria. Are latitude and longitude swapped?")
    about = {"places": len(inside), "abroad": len(listed) - len(inside)}
    digest = hashlib.sha256(content).hexdigest()
    dataset = datasets.publish(Dataset.Kind.PLACES, name, by=by, about=about, digest=digest)
    if dataset:
        Place.objects.bulk_create(_places(dataset, inside), BATCH)
    return dataset


def _listed(content: bytes) -> list[Values]:
    if _map_files.is_map_file(content):
        return list(_read_sheets(_map_files.sheets_in(content), COLUMNS).values())
    if content.startswith(ZIP) and not is_workbook(content):
        content = _only_table(content)
    if _GEONAMES_LINE.match(decode(content[:20_000])):
        return _geonames(decode(content))
    return list(_read_sheets(sheets_in(content), COLUMNS).values())


def _only_table(content: bytes) -> bytes:
    archive = open_archive(content)
    names = [each for each in archive.namelist() if re.search(r"(?i)(?<!readme)\.(txt|csv|tsv)$", each)]
    if len(names) != 1:
        raise Unreadable("A zip file must hold one table of places, or a map of them.")
    return archive.read(names[0])


def _geonames(text: str) -> list[Values]:
    """The populated places in a GeoNames file. Its ADM1 rows say which State each code stands for."""
    rows = {number: line.split("\t") for number, line in enumerate(text.split("\n"), 1) if line.strip()}
    for number, row in rows.items():
        if len(row) != _GEONAMES_COLUMNS or not _GEONAMES_LINE.match("\t".join(row)):
            raise Unreadable(f"Row {number} is not a whole row of a GeoNames file. Is the file cut off?")
    states = {row[_STATE]: state_named(row[_NAME]) for row in rows.values() if row[_CODE] == "ADM1"}
    try:
        return [
            {
                "name": row[_NAME][:200],
                "other_names": row[_OTHER_NAMES].split(","),
                "latitude": float(row[_LATITUDE]),
                "longitude": float(row[_LONGITUDE]),
                "population": int(row[_POPULATION] or 0),
                "_state": states.get(row[_STATE]),
            }
            for row in rows.values()
            if row[_CLASS] == "P" and row[_CODE] not in _NO_LONGER_THERE
        ]
    except ValueError:
        raise Unreadable("A position or a population in the GeoNames file is not a number.") from None


def _places(dataset: Dataset, listed: list[Values]) -> Iterator[Place]:
    """A `Place` row for each name that each place is known by."""
    land = planners.current().map
    for each in listed:
        latitude, longitude = each["latitude"], each["longitude"]
        state = each.get("_state") or land.locate(latitude, longitude).state
        state = state or min(land.states, key=lambda name: land.km_outside(name, latitude, longitude))
        for key in {fold(name)[:200] for name in (each["name"], *each.get("other_names", ()))} - {""}:
            yield Place(
                dataset=dataset,
                key=key,
                name=each["name"],
                state=state,
                latitude=latitude,
                longitude=longitude,
                population=round(each.get("population", 0)),
            )
