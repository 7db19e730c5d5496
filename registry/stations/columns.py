"""The fields of a station and of a protected site, and the headings that offices give them."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from portal.tables.kinds import Choice, Column, Convention, Day, Kind, Number, Text
from portal.text import fold, quoted
from registry.registers._clues import DATE_CLUES
from registry.registers.columns import (
    ENDS,
    NOTE,
    STARTS,
    Area,
    Channels,
    metres,
    position,
)
from registry.stations import _azimuth_columns, _channel_columns, _height_columns, _power_columns
from registry.stations._date_columns import DateNotation
from registry.stations._name_columns import TownNotation
from registry.stations._site_columns import EveryChannel

TV_CHANNELS = _channel_columns.TV_CHANNELS
ERP_UNITS = _power_columns.UNITS
TECHNOLOGY = Choice(
    {
        "digital": ("Digital", "d", "dtt", "dtv", "dvb-t", "dvb-t2", "digital tv", "dt", "t2", "dttv"),
        "analogue": (
            "Analogue",
            "a",
            "analog",
            "atv",
            "pal",
            "pal-b",
            "pal-g",
            "pal-i",
            "pal b/g",
            "analogue tv",
        ),
    }
)
POLARISATION = Choice(
    {
        "H": ("Horizontal", "hor", "horiz", "hp", "hpol"),
        "V": ("Vertical", "ver", "vert", "vp", "vpol"),
        "M": ("Mixed", "c", "circular", "e", "elliptical", "slant", "h/v", "h+v", "dual", "cp"),
    }
)
ANGLE = {"degrees": float, "degree": float}


class Channel(Kind):
    """Any TV channel. One outside 21 to 48 is kept, and marked out of band."""

    schema = {"type": "integer"}

    def read(self, text: str, convention: Convention) -> int:
        channel = _channel_columns.channel_in(text)
        if channel is None:
            raise ValueError(f"{quoted(text)} is not one TV channel from 1 to 69. Give each channel a row.")
        return channel


class Pattern(Kind):
    """The loss in dB below the ERP, at equal steps clockwise from true north."""

    empty: Any = ()
    schema = {"type": "array", "items": {"type": "number"}}

    def read(self, text: str, convention: Convention) -> tuple[float, ...]:
        if fold(text) in ("omni", "omnidirectional", "nd", "nondirectional"):
            return ()
        figures = _azimuth_columns.figures_in(text.removesuffix("dB"))
        is_said_to_be_loss = text.endswith("dB") and min(figures) == 0
        if not (is_said_to_be_loss or _azimuth_columns.is_plainly_loss(figures)):
            raise ValueError("A pattern is the loss in dB below the ERP, with 0 in the strongest direction.")
        if max(map(abs, figures)) > _azimuth_columns.DEEPEST_DB:
            raise ValueError(f"No direction is more than {_azimuth_columns.DEEPEST_DB} dB below the ERP.")
        return tuple(abs(each) for each in figures)

    def write(self, value: Any) -> str:
        text = "; ".join(Number(0, 60).write(each) for each in value)
        could_be_misread = 0 < max(value, default=0) <= 1 or len(value) % 2
        return f"{text} dB" if could_be_misread else text


@dataclass(frozen=True)
class _Haat(Number):
    """A height above average terrain. 0 is read as empty, because lists write it for "not known"."""

    def read(self, text: str, convention: Convention) -> Any:
        return super().read(text, convention) or None


class _LastDay(Day):
    """Lists write 31/12/99 for "never", and that must not become 1999."""

    def read(self, text: str, convention: Convention) -> date:
        day = super().read(text, convention)
        if day.year < 2000 and str(day.year) not in text and not text.isdigit():
            raise ValueError(
                f"{quoted(text)} could be {day.year} or {day.year + 100}. Write the year in full."
            )
        return day


NAMES = """site name, transmitter site, station name, name of station, station, name, transmitter, location,
    town, city"""
SERVICES = "multiplex, programme, broadcaster, operator, licensee, organisation, organization"
TECHNOLOGIES = "analogue/digital, analog/digital, tech"
HAATS = "effective height, heff"
HEIGHTS = """mast height, tower height, height agl, agl, antenna agl, mast agl, rc agl, hagl,
    transmitter height"""
ALTITUDES = "elevation, ground height, ground level, terrain height, site amsl, ground amsl"
PATTERNS = "pattern, hrp, antenna diagram, relative field, attenuation by azimuth, gain by azimuth"
AZIMUTHS = "tilt azimuth, tilt orientation, tilt direction"
TILT = Number(-10, 30, "deg", ANGLE)
ERP = Number(0, _power_columns.MOST_KW, "kW", ERP_UNITS, ask=True)

_HIGHEST_ANTENNA_M = 700
_ABOVE_THE_SEA = "antenna amsl, antenna elevation, rc amsl, mast height amsl, tower height amsl"
_ON_AIR = f"on air date, on air since, in service, in operation, commissioned, commissioning date, {STARTS}"
_OFF_AIR = """off air, switch off, switched off, shut down, closure, closed down, decommissioned,
    decommissioning, on air till, on air to, last day on air"""

STATION_COLUMNS = (
    Column("call_sign", "Call sign", Text(60), "call, call letters", qualifiers="facility"),
    Column("site_name", "Site", Text(), NAMES, qualifiers="name town city", notation=TownNotation()),
    Column("site_id", "Site number", Text(60), "site id, site code, station id, station no, facility id"),
    Column("service", "Service", Text(), SERVICES, qualifiers="name"),
    Column("country", "Country", Text(60), "administration", hint="For a foreign station"),
    Column(
        "technology",
        "Technology",
        TECHNOLOGY,
        TECHNOLOGIES,
        vague="type, system, standard, service type, mode",
    ),
    Column(
        "channel",
        "Channel",
        Channel(),
        "channels",
        required=True,
        qualifiers="number rf operating broadcast physical",
        clues="channel channels dtt dvb digital analogue analog multiplex",
        notation=_channel_columns.ChannelNotation(),
    ),
    *position(required=True),
    Column(
        "erp_kw",
        "ERP",
        ERP,
        "radiated power",
        required=True,
        never="eirp",
        qualifiers=_power_columns.QUALIFIERS,
        clues=_power_columns.CLUES,
        notation=_power_columns.PowerNotation(),
        may_have_gaps=True,
    ),
    Column(
        "haat_m",
        "HAAT",
        _Haat(-1000, 3000, "m", metres(0, 0).units),
        HAATS,
        hint="Height above average terrain",
        never="amsl agl",
        qualifiers="antenna height rc mean average",
        clues=_height_columns.CLUES,
    ),
    Column(
        "antenna_height_m",
        "Antenna height",
        metres(0, _HIGHEST_ANTENNA_M),
        HEIGHTS,
        hint="Above the ground",
        never="amsl sea haat",
        qualifiers="agl antenna mast tower rc centre height",
        vague="mast, tower",
        clues=_height_columns.CLUES,
        notation=_height_columns.HeightNotation(),
    ),
    Column(
        "site_height_m",
        "Site height",
        metres(-100, 5000),
        ALTITUDES,
        hint="Above the sea",
        never="agl haat",
        qualifiers="site ground amsl",
        clues=_height_columns.CLUES,
    ),
    Column("polarisation", "Polarisation", POLARISATION, qualifiers="antenna h v m c"),
    Column(
        "pattern_db",
        "Antenna pattern",
        Pattern(),
        PATTERNS,
        hint="dB below the ERP, at equal steps clockwise from north",
        never="vertical elevation",
        qualifiers=_azimuth_columns.QUALIFIERS,
        clues="pattern azimuth attenuation diagram hrp",
        notation=_azimuth_columns.PatternNotation(),
    ),
    Column(
        "electrical_tilt_deg",
        "Electrical tilt",
        TILT,
        "elec tilt, beam tilt",
        qualifiers="antenna beam down",
        clues="tilt downtilt",
    ),
    Column(
        "mechanical_tilt_deg",
        "Mechanical tilt",
        TILT,
        "mech tilt",
        qualifiers="antenna beam down",
        clues="tilt downtilt",
    ),
    Column(
        "tilt_azimuth_deg",
        "Azimuth of mechanical tilt",
        Number(0, 360, "deg", ANGLE),
        AZIMUTHS,
        qualifiers="mechanical mech",
    ),
    Column(
        "protected_dbuv_m",
        "Protected field",
        Number(20, 90, "dBuV/m"),
        "eprot",
        hint="If not the rules' own",
        qualifiers="strength",
    ),
    Column("on_air_from", "On air from", Day(), _ON_AIR, clues=f"{DATE_CLUES} air", notation=DateNotation()),
    Column(
        "on_air_until",
        "On air until",
        _LastDay(),
        _OFF_AIR,
        hint="Its channel is free after that; never the end of its licence",
        clues=f"{DATE_CLUES} air off",
        qualifiers="on",
    ),
    NOTE,
    Column(  # last, so that the columns of an export stay where programs expect them
        "antenna_amsl_m",
        "Antenna height above the sea",
        metres(-100, 6000),
        _ABOVE_THE_SEA,
        hint="If the height above the ground is not known.",
        never="agl haat",
        qualifiers="amsl antenna height rc centre",
        clues=_height_columns.CLUES,
    ),
)

RADIUS = Number(0, 500, "km", {"m": lambda m: m / 1000}, ask=True)
SITE_COLUMNS = (
    Column("name", "Name", Text(), "site, site name, location", required=True),
    Column("purpose", "Purpose", Text(), "service, use, type, kind, reason"),
    Column(
        "channels",
        "Channels",
        Channels(),
        "channel",
        required=True,
        hint="Like 21, 23-25, or “all”.",
        qualifiers="protected number",
        clues="channel channels",
        notation=EveryChannel(),
    ),
    *position(required=False),
    Column(
        "radius_km",
        "Radius",
        RADIUS,
        qualifiers="protection protected exclusion zone",
        clues="radius distance buffer range km",
    ),
    Column(
        "area",
        "Area",
        Area(),
        "polygon",
        hint="Or a polygon, in WKT or GeoJSON",
        never="km ha",
        vague="area, geometry, wkt",
    ),
    Column("protected_from", "Protected from", Day(), STARTS, qualifiers="protection", clues=DATE_CLUES),
    Column("protected_until", "Protected until", Day(), ENDS, qualifiers="protection", clues=DATE_CLUES),
    NOTE,
)
