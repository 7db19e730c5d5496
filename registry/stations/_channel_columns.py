"""The ways in which a list gives a channel: by number, by frequency, or several to a row."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from portal.tables._grid import NOTHING, Grid, without_exponent
from portal.tables._notations import Notation, Row, RowReader, Unused
from portal.tables._words import has_word, words_of
from portal.tables.importing import Reader
from portal.tables.kinds import Column, Convention, Kind
from portal.text import quoted

TV_CHANNELS = range(1, 70)
# First channel, last channel, lower edge and width in MHz: systems B and G, which Nigeria uses.
BANDS = ((2, 4, 47, 7), (5, 12, 174, 7), (21, 69, 470, 8))
FIRST_UHF = 21

_CHANNEL = re.compile(r"(?:(?:uhf|vhf|channel|ch|e|c)[ .-]*)*(\d{1,3})(?:[.,]0+)?[+-]?(?: ?\(?[uv]hf\)?)?")
_FIGURE = r"\d+(?:[.,]\d+)?"
_FREQUENCY = re.compile(rf"({_FIGURE})(?: ?(?:mhz)? ?(?:-|–|to) ?({_FIGURE}))? ?(?:[kmg]?hz)?")
_BOTH = re.compile(r"(.+?) ?[(/] ?(\d{3}.*?)\)?")
_SEVERAL = re.compile(r" ?(?:[,;/&\n]|\band\b) ?")
_FREQUENCIES = ("frequency", "vision_carrier", "sound_carrier")

_NAMING_A_CHANNEL = set(words_of("channel frequency number uhf tv rf transmitter assigned centre mhz"))
# "Old channel" and "New channel" are not two transmitters.
_NOT_A_MULTIPLEX = """old new pre post current existing planned proposed previous future before after
    input output parent feed min max lower upper start end from to vision sound video audio virtual logical
    offset option"""

Label = tuple[str, ...]


def channel_in(text: str) -> int | None:
    found = _CHANNEL.fullmatch(without_exponent(text).lower())
    return int(found[1]) if found and int(found[1]) in TV_CHANNELS else None


def channel_of(mhz: float) -> int | None:
    """The channel that contains a frequency. None if it is in no TV band, or exactly on a channel's edge."""
    for first, last, edge, width in BANDS:
        steps, within = divmod(mhz - edge, width)
        if within and 0 <= steps <= last - first:
            return first + int(steps)
    return None


class _Frequency(Kind):
    """Any frequency within a TV channel, or the channel's two edges. It is read as that channel."""

    def read(self, text: str, convention: Convention) -> int:
        found = _FREQUENCY.fullmatch(without_exponent(text).lower())
        if not found or channel_in(text):
            raise ValueError(f"{quoted(text)} is not a frequency. Write it like 498 MHz.")
        figures = [_as_mhz(float(each.replace(",", "."))) for each in found.groups() if each]
        channel = channel_of(sum(figures) / len(figures))
        if not channel or max(figures) - min(figures) > 8:
            raise ValueError(f"{quoted(text)} is not within one TV channel. Give its centre or its carrier.")
        return channel


def _as_mhz(figure: float) -> float:
    """Convert a frequency in GHz, MHz, kHz or Hz to MHz. For TV, its size alone shows the unit."""
    if figure < 1:
        return figure * 1000
    while figure > 1000:
        figure /= 1000
    return figure


class ChannelNotation(Notation):
    columns = (
        Column(
            "frequency",
            "Frequency",
            _Frequency(),
            "centre frequency, channel frequency, f mhz, mhz, fc",
            qualifiers="channel carrier operating rf mhz khz ghz hz range",
            clues="frequency mhz carrier",
        ),
        Column(
            "vision_carrier",
            "Vision carrier",
            _Frequency(),
            "vision, video carrier, video frequency, picture carrier, visual carrier, visual frequency",
            qualifiers="frequency mhz khz",
        ),
        Column(
            "sound_carrier",
            "Sound carrier",
            _Frequency(),
            "sound, audio carrier, audio frequency, aural carrier, aural frequency",
            qualifiers="frequency mhz khz",
        ),
        Column(
            "beside_the_channel",
            "About the channel",
            Unused(),
            "bandwidth, width, offset, virtual channel, logical channel, lcn, band, count channels",
            qualifiers="channel frequency number mhz khz",
        ),
    )

    def reshape(self, grid: Grid) -> Grid:
        return _one_channel_a_cell(_one_multiplex_a_row(grid))

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return {"channel"} if mapping.keys() & {"channel", *_FREQUENCIES} else set()

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _read if self.gives(reader.mapping) else None


def _read(row: Row) -> None:
    """Set the row's channel. If a frequency gives another, keep that in `_other_channel` for the review."""
    said = row.read("channel", lambda text: _channels_in(text) or [row["channel"]]) or []
    for name in _FREQUENCIES:
        said += row.read(name, partial(_in_a_frequency_column, row, name)) or []
    row.values["channel"] = said[0] if said else None
    # Two VHF channels may disagree: countries number them differently, and they do not affect white space.
    if others := [each for each in said if each != said[0] and max(each, said[0]) >= FIRST_UHF]:
        row.values["_other_channel"] = others[0]


def _channels_in(text: str) -> list[int]:
    """The channels that a cell such as "24 (498 MHz)" or "498 MHz" states. Empty for any other form."""
    both = _BOTH.fullmatch(text)
    if both and (channel := channel_in(both[1])):
        return [channel, _Frequency().read(both[2], Convention())]
    if text.lower().endswith("hz") or re.fullmatch(r"[4-8]\d\d([.,]\d+)?", text):
        return [_Frequency().read(text, Convention())]
    return []


def _in_a_frequency_column(row: Row, name: str, text: str) -> list[int]:
    is_a_channel = not text.isdigit() or has_word(row.reader.heading_of(name), "channel")
    if is_a_channel and (channel := channel_in(text)):
        return [channel]
    return _channels_in(text) or [row[name]]


def _one_channel_a_cell(grid: Grid) -> Grid:
    """Split a row whose channel is a list, such as "24, 26", into one row for each channel."""
    places = [place for place, each in enumerate(grid.headings) if _is_plain_channel(each)]
    if len(places) != 1 or not any(len(_listed(cell)) > 1 for cell in grid.cells(places[0])):
        return grid
    [place] = places
    powers = [at for at, heading in enumerate(grid.headings) if has_word(heading, "erp eirp power")]
    rows = []
    numbers = []
    for number, row in zip(grid.numbers, map(grid.padded, grid.rows), strict=True):
        # "10,5" beside "24,26" may be one power or two, so that row is left to be refused.
        is_clear = not any("," in row[at] for at in powers) or "," not in row[place]
        for channel in _listed(row[place]) if is_clear else [row[place]]:
            rows.append([*row[:place], channel, *row[place + 1 :]])
            numbers.append(number)
    return replace(grid, rows=rows, numbers=numbers)


def _is_plain_channel(heading: str) -> bool:
    return has_word(heading, "channel channels") and set(words_of(heading)) <= {
        *_NAMING_A_CHANNEL,
        "channels",
    }


def _listed(cell: str) -> list[str]:
    parts = _SEVERAL.split(cell)
    return parts if all((channel_in(part) or 0) >= FIRST_UHF for part in parts) else [cell]


def _one_multiplex_a_row(grid: Grid) -> Grid:
    """Split a row with columns such as "MUX1 Channel" and "MUX2 Channel" into one for each multiplex."""
    groups = _multiplexes(grid.headings)
    if not groups:
        return grid
    grouped = {place for group in groups.values() for place in group.values()}
    shared = [place for place in range(len(grid.headings)) if place not in grouped]
    own = list(dict.fromkeys(rest for group in groups.values() for rest in group))
    is_by_technology = all(has_word(" ".join(label), "analogue analog digital") for label in groups)
    headings = [
        *(grid.headings[place] for place in shared),
        *own,
        "Technology" if is_by_technology else "Multiplex",
    ]
    rows = []
    numbers = []
    for number, row in zip(grid.numbers, map(grid.padded, grid.rows), strict=True):
        filled = [
            label
            for label, group in groups.items()
            if any(row[at].lower() not in NOTHING for at in group.values())
        ]
        for label in filled or list(groups)[:1]:
            cells = [row[groups[label][rest]] if rest in groups[label] else "" for rest in own]
            name = " ".join(label).replace("multiplex", "mux").upper()
            rows.append([*(row[place] for place in shared), *cells, name, *row[len(grid.headings) :]])
            numbers.append(number)
    return replace(grid, headings=headings, rows=rows, numbers=numbers)


def _multiplexes(headings: list[str]) -> dict[Label, dict[str, int]]:
    """Group headings by multiplex: "MUX1 ERP" at place 4 gives {("multiplex", "1"): {"Erp": 4}}.

    Empty unless there are at least two multiplexes.
    """
    labels = [
        tuple(word for word in words_of(heading) if word not in _NAMING_A_CHANNEL)
        for heading in headings
        if has_word(heading, "channel frequency mhz") and not has_word(heading, _NOT_A_MULTIPLEX)
    ]
    groups: dict[Label, dict[str, int]] = {label: {} for label in labels if label}
    for place, heading in enumerate(headings):
        words = words_of(heading)
        within = [label for label in groups if set(label) < set(words)]
        if within:
            label = max(within, key=len)
            rest = " ".join(word for word in words if word not in label).capitalize()
            groups[label].setdefault(rest, place)
    groups = {label: group for label, group in groups.items() if _is_a_multiplex(label, group)}
    return groups if len(groups) > 1 else {}


def _is_a_multiplex(label: Label, group: dict[str, int]) -> bool:
    is_numbered = bool(re.fullmatch(r"1?\d|[a-h]", label[-1])) and len(label) <= 2
    has_its_power = any(has_word(rest, "erp eirp power") for rest in group) and not label[-1].isdigit()
    return is_numbered or has_its_power or label in (("analogue",), ("analog",), ("digital",))
