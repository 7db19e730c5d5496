"""The ways in which a table gives a position: as two angles, as one pair, or as an easting and a northing."""

import re
from collections.abc import Callable, Mapping

from portal.tables._grid import Grid, without_exponent
from portal.tables._matching import FILLER
from portal.tables._notations import BadCell, Notation, Row, RowReader, Unanswered, Unused
from portal.tables._words import has_word, words_of
from portal.tables.importing import Question, Reader
from portal.tables.kinds import Column, Convention, Kind, Number, Text
from portal.text import quoted
from registry.geography import _angles, _projections
from registry.geography.coordinates import parse_point
from registry.geography.states import state_named

AXES = ("latitude", "longitude")
SAME_PLACE_DEGREES = 0.0006  # two seconds of arc, to allow for rounding
CLUES = "latitude longitude coordinates gps utm easting northing datum"
QUALIFIERS = (
    f"site antenna mast tower coordinates gps geographic geographical geo location position wgs minna \
    datum geometry n e w north south east west x y and {_angles.NOTATION_WORDS}"
)

_GRID_WORDS = f"site coordinates utm grid zone m n e p x y wgs minna datum belt west mid east epsg 31 32 33 \
    {' '.join(_projections.EPSG_CODES)}"
_PLACE_WORDS = {"location", "position", "site", "gps", "geometry", "geom", "wkt", "point", *FILLER}
_POINT = re.compile(r"(?:srid=4326;)?point ?z? ?\( ?(\S+) (\S+?)(?: \S+)? ?\)", re.IGNORECASE)
_METRES = re.compile(r"(\d{5,7}|(\d[.,\s])?\d{3}[.,\s]\d{3}(?=[.,]|$))([.,]\d+)?")
_BRITISH = re.compile(r"[HNOST][A-HJ-Z] ?\d{3,5} ?\d{3,5}")
_REGION = re.compile(r"(north|south)[ -]?(central|east|west|south)( geo-?political)?( zone)?", re.IGNORECASE)

Position = tuple[float, float]


class _Pair(Kind):
    def read(self, text: str, convention: Convention) -> Position:
        return _pair(text, longitude_first=False)

    def agrees(self, one: Position, other: Position) -> bool:
        return _is_same_place(one, other)


class PositionNotation(Notation):
    columns = (
        Column(
            "coordinates",
            "Coordinates",
            _Pair(),
            "latitude longitude, gps, geolocation",
            qualifiers=QUALIFIERS,
            clues=CLUES,
            hint="Latitude and longitude together",
        ),
        Column("easting", "Easting", Number(0, 2e6), "eastings", qualifiers=_GRID_WORDS, clues="easting utm"),
        Column(
            "northing", "Northing", Number(0, 1e7), "northings", qualifiers=_GRID_WORDS, clues="northing utm"
        ),
        Column("utm", "UTM position", Text(), "utm, utm coordinates", qualifiers="wgs minna", never="zone"),
        Column("zone", "UTM zone", _projections.Zone(), "grid zone, belt", vague="zone"),
        Column("datum", "Datum", _projections.Datum(), "geodetic datum, map datum, coordinates system, crs"),
        Column("state", "State", Text(), "st, state name, state located, state location"),
        Column(
            "beside",
            "Other figures",
            Unused(),
            "row, sn, serial, serial number, id, fid, objectid, gid, elevation, accuracy, population, "
            "year, x, y, z",
            qualifiers="m ft amsl gps site ground point coordinates established commissioned",
        ),
    )

    def reshape(self, grid: Grid) -> Grid:
        while angles := _angles.split_angles(grid.headings, grid.cells):
            grid = grid.joined([*angles[0].places.values()], angles[0].heading(grid.headings), angles[0].join)
        if not any(has_word(heading, "latitude longitude") for heading in grid.headings):
            for place in range(len(grid.headings)):
                if meaning := _heading_by_cells(grid.headings[place], grid.cells(place)[:50]):
                    grid = grid.renamed(place, meaning)
        return grid.with_subheadings("State", _state_in_subheading)

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        if {"coordinates", "utm"} & mapping.keys() or {"easting", "northing"} <= mapping.keys():
            return set(AXES)
        return mapping.keys() & set(AXES)

    def candidates(self, grid: Grid, place: int, mapping: Mapping[str, int]) -> list[str] | None:
        """Ask about an unmatched column of numbers beside a coordinate: it may be minutes or seconds."""
        coordinates = {mapping[name] for name in (*AXES, "coordinates") if name in mapping}
        return [] if coordinates & {place - 1, place + 1} and grid.holds_numbers(place) else None

    def refusal(self, grid: Grid, mapping: Mapping[str, int]) -> str:
        for place, heading in enumerate(grid.headings):
            cells = grid.cells(place)
            if (
                has_word(heading, "osgb bng")
                or sum(map(bool, map(_BRITISH.fullmatch, cells))) > len(cells) / 2
            ):
                return (
                    f"The positions in {quoted(heading)} are on the British National Grid. "
                    "Grid references are not read. Give latitudes and longitudes, or UTM."
                )
        return ""

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _PositionReader(reader).read if self.gives(reader.mapping) else None


class _PositionReader:
    """Reads each row's position as WGS-84 degrees. Grid coordinates are used only if it has no degrees."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.notations = self._notations()
        headings = [reader.heading_of(name) for name in (*AXES, "coordinates") if name in reader.mapping]
        self.datum = _projections.datum_named(" ".join(headings)) or _datum_in_remarks(
            " ".join(reader.grid.remarks)
        )
        self.longitude_first = _names_longitude_first(reader.heading_of("coordinates"))

    def _notations(self) -> dict[str, str]:
        """How each column is written: as its heading says, else as its figures show, else as answered."""
        reader = self.reader
        headings = {
            name: reader.heading_of(name) for name in (*AXES, "coordinates") if name in reader.mapping
        }
        named = {name: _angles.notation_named(heading) for name, heading in headings.items()}
        stated = set(named.values()) - {""}
        unsaid = [name for name in named if not named[name]]
        if len(stated) == 1 and stated != {_angles.DECIMAL}:
            mentions_minutes = True
        else:
            mentions_minutes = any(_angles.mentions_minutes(headings[name]) for name in unsaid)
        unsaid += [name for name in named if named[name] == _angles.PACKED and self._has_fractions(name)]
        cells = [cell for name in unsaid for cell in reader.cells(name)]
        is_hinted = mentions_minutes or any(named[name] for name in unsaid)
        return named | dict.fromkeys(unsaid, self._notation_of(cells, is_hinted=is_hinted))

    def _has_fractions(self, name: str) -> bool:
        return any(re.fullmatch(r"\d{1,3}[.,]\d+", cell) for cell in self.reader.cells(name))

    def _notation_of(self, cells: list[str], *, is_hinted: bool) -> str:
        remedy = "Say which in the heading, like “Latitude (decimal)”, “(DD.MMSS)” or “(DDMMSS)”."
        packed = _angles.chance_of_packed(cells)
        if packed is not None:
            if is_hinted or packed < _angles.RARELY_BY_CHANCE:
                self.reader.note("latitude", "Runs of digits were taken as degrees, minutes and seconds.")
                return _angles.PACKED
            text = f"Is {quoted(cells[0])} degrees, minutes and seconds, run together?"
            options = {_angles.PACKED: "Degrees, minutes and seconds are run together"}
            return self.reader.ask(Question("position.notation", "Position", text, options, remedy))
        minutes = _angles.chance_of_minutes(cells)
        if minutes is None or not (is_hinted or minutes < _angles.RARELY_BY_CHANCE):
            return ""
        text = (
            f"Figures such as {quoted(cells[0])} could be decimal degrees, or have minutes after the point."
        )
        options = {
            _angles.DECIMAL: "Decimal degrees: 9.5340 is 9.534°",
            _angles.MINUTES_SECONDS: "Minutes and seconds: 9.5340 is 9°53'40\"",
            _angles.MINUTES: "Minutes alone: 9.5340 is 9°53.40'",
        }
        return self.reader.ask(Question("position.notation", "Position", text, options, remedy))

    def read(self, row: Row) -> None:
        latitude, longitude = (row.read(axis, self._angle_reader(axis)) for axis in AXES)
        pair = row.read("coordinates", self._read_pair) if "coordinates" in self.reader.mapping else None
        if pair and None in (latitude, longitude):
            latitude, longitude = pair
        elif pair and not _is_same_place(pair, (latitude, longitude)):
            raise BadCell("coordinates", "It is another place than the row's latitude and longitude.")
        if latitude is None and longitude is None:
            latitude, longitude = self._from_grid(row) or (None, None)
        elif None not in (latitude, longitude) and self._datum_of_degrees(row) == _projections.MINNA:
            latitude, longitude = _projections.from_minna(latitude, longitude)
            row.flag("latitude", "It was converted from the Minna datum to WGS-84.")
        row.values.update(latitude=latitude, longitude=longitude)
        if state := state_named(row["state"] or ""):
            row.values["_state"] = state

    def _datum_of_degrees(self, row: Row) -> str:
        is_for_the_grid = row.read("easting", bool)
        return self.datum if is_for_the_grid else row["datum"] or self.datum

    def _angle_reader(self, axis: str) -> Callable[[str], float]:
        def read(text: str) -> float:
            heading = self.reader.heading_of(axis)
            degrees = self.reader.cell_reader(axis)(_angles.spelt_out(text, self.notations[axis]))
            is_unmarked = not re.search(r"[+nsew]", text, re.IGNORECASE)
            return -abs(degrees) if is_unmarked and _names_far_side(heading, axis) else degrees

        return read

    def _read_pair(self, text: str) -> Position:
        return _pair(
            _angles.spelt_out(text, self.notations["coordinates"]), longitude_first=self.longitude_first
        )

    def _from_grid(self, row: Row) -> Position | None:
        name = "easting"
        easting = row["easting"]
        northing = row["northing"]
        zone = row["zone"] if easting is not None else None
        if easting is None and (found := row.read("utm", _projections.utm_in)):
            name = "utm"
            zone, easting, northing = found
        if easting is None or northing is None:
            return None
        reader = self.reader
        headings = " ".join(
            reader.heading_of(each) for each in (name, "northing", "zone") if each in reader.mapping
        )
        zone = (
            zone
            or _projections.zone_named(headings)
            or _projections.zone_named(" ".join(reader.grid.remarks))
        )
        zone = zone or self._ask("zone", "In which zone are the eastings and northings?", _projections.ZONES)
        datum = (
            row["datum"]
            or _projections.datum_named(f"{headings} {row['utm'] or ''}")
            or _datum_in_remarks(" ".join(reader.grid.remarks))
        )
        if zone in _projections.BELTS:
            datum = _projections.MINNA
        datum = datum or self._ask(
            "datum", "On which datum are they? The two lie over 100 m apart.", _projections.DATUMS
        )
        if not (zone and datum):
            raise Unanswered
        try:
            return _projections.from_grid(easting, northing, zone, datum)
        except ValueError as cause:
            raise BadCell(name, cause) from None

    def _ask(self, about: str, text: str, options: dict[str, str]) -> str:
        remedy = f"Add a column headed “{about.capitalize()}”."
        return self.reader.ask(Question(f"position.{about}", "UTM", text, options, remedy))


def _heading_by_cells(heading: str, cells: list[str]) -> str:
    """A clearer heading for a vague one, judged by its cells, or "" to keep it.

    "X" may be a longitude or an easting, and "Location" may be a town or a point.
    """
    words = set(words_of(heading))
    if not (words and cells):
        return ""
    if words <= _PLACE_WORDS:
        points = sum(map(_Pair().recognises, cells))
        return "Coordinates" if points > len(cells) / 2 else ""
    if not words <= {*_GRID_WORDS.split(), "easting", "northing", "point", "deg"}:
        return ""
    is_eastward = has_word(heading, "x easting") or words - {"m"} == {"utm", "e"}
    is_northward = has_word(heading, "y northing") or words - {"m"} == {"utm", "n"}
    if is_eastward == is_northward:
        return ""
    if not any(_METRES.fullmatch(without_exponent(cell)) for cell in cells):
        axis = "Longitude" if is_eastward else "Latitude"
        return f"{axis} (Minna)" if "minna" in words else axis
    if has_word(heading, "easting northing"):
        return ""
    return f"Easting ({heading})" if is_eastward else f"Northing ({heading})"


def _pair(text: str, *, longitude_first: bool) -> Position:
    if point := _POINT.fullmatch(text):
        return parse_point(f"{point[2]}; {point[1]}")
    return parse_point(text, longitude_first=longitude_first)


def _is_same_place(one: Position, other: Position) -> bool:
    return all(abs(a - b) <= SAME_PLACE_DEGREES for a, b in zip(one, other, strict=True))


def _names_longitude_first(heading: str) -> bool:
    axes = [word for word in words_of(heading) if word in (*AXES, "x", "y", "e", "n", "east", "north")]
    return bool(axes) and axes[0] in ("longitude", "x", "e", "east")


def _names_far_side(heading: str, axis: str) -> bool:
    """Whether the heading says south or west, and not "N/S" or "E/W"."""
    if axis == "longitude":
        return has_word(heading, "w west") and not has_word(heading, "e east")
    return has_word(heading, "s south") and not has_word(heading, "n north m min")


def _datum_in_remarks(remarks: str) -> str:
    """The datum that titles or notes name, or "". "Minna" alone does not count, as it is also a city."""
    if re.search(r"minna datum|datum\W+(is )?minna|minna ?/ ?utm", remarks, re.IGNORECASE):
        return "" if has_word(remarks, "wgs") else _projections.MINNA
    return _projections.WGS84 if has_word(remarks, "wgs") else ""


def _state_in_subheading(text: str) -> str | None:
    """The State in a sub-heading such as "3. Kano State (4 stations)".

    A geopolitical zone, such as "North West", gives "". Any other text gives None.
    """
    name = re.sub(r"^(?:\d{1,2}|[A-Z])[.)] ?|\(.*\)$|:$", "", text).strip()
    return "" if _REGION.fullmatch(name) else state_named(name)
