"""Random stations, written in random layouts, give the right values or a question."""

import csv
import io
import math
import random

import pytest
from pyproj import Transformer

from registry.geography import builtin_map
from tests.registry.registers.reading import planned

pytestmark = pytest.mark.django_db

FILES = 300
# About 20 m, since the published shifts from the Minna datum differ that much among themselves.
TOLERANCES = {"latitude": 2e-4, "longitude": 2e-4, "pattern_db": 0.06}


def invented_station(chance, number):
    town = chance.choice([each for each in builtin_map.towns()[:150] if 6.1 < each.longitude < 11.9])
    losses = [chance.choice((1.5, 3, 6, 12, 20)) for _ in range(8)]
    losses[chance.randrange(8)] = 0
    return {
        "site_name": f"Mast {number}",
        "state": town.state,
        "channel": chance.randint(21, 69),
        "latitude": round(town.latitude * 3600 + chance.randint(-99, 99)) / 3600,
        "longitude": round(town.longitude * 3600 + chance.randint(-99, 99)) / 3600,
        "erp_kw": 10 ** (chance.randint(100, 500) / 100 - 3),
        "pattern_db": tuple(losses),
        "mast_m": chance.randint(20, 190),
        "ground_m": chance.randint(200, 1200),
    }


def dms(degrees):
    minutes, seconds = divmod(round(degrees * 3600), 60)
    return *divmod(minutes, 60), seconds


def both_axes(headings, write):
    """From a function of the degrees, the hemisphere and the digits that the degrees take."""
    return headings, lambda each: [*write(each["latitude"], "N", 2), *write(each["longitude"], "E", 3)]


def projected(headings, code, *more):
    transformer = Transformer.from_crs(4326, code, always_xy=True)
    return headings, lambda each: [
        *(round(x, 1) for x in transformer.transform(each["longitude"], each["latitude"])),
        *more,
    ]


def dbw(each):
    return 10 * math.log10(each["erp_kw"]) + 30


# Each way is its headings, and what it writes for a station.
POSITIONS = [
    both_axes(["Latitude", "Longitude"], lambda x, side, width: [round(x, 6)]),
    both_axes(["LAT (WGS84)", "LONG (WGS84)"], lambda x, side, width: ["{}°{}'{}\"".format(*dms(x)) + side]),
    both_axes(["Lat D", "Lat M", "Lat S", "Lon D", "Lon M", "Lon S"], lambda x, side, width: dms(x)),
    both_axes(["Latitude", "", "", "Longitude", "", ""], lambda x, side, width: dms(x)),
    both_axes(
        ["Lat", "Long"], lambda x, side, width: ["+{:0{width}}{:02}{:02}".format(*dms(x), width=width)]
    ),
    both_axes(["Lat", "Long"], lambda x, side, width: ["{}{:02}{:02}".format(*dms(x))]),
    both_axes(["Lat", "Long"], lambda x, side, width: ["{:03}{side}{:02}{:02}".format(*dms(x), side=side)]),
    both_axes(
        ["Lat (D.MMSS)", "Lon (D.MMSS)"], lambda x, side, width: [float("{}.{:02}{:02}".format(*dms(x)))]
    ),
    both_axes(["Latitude", "Longitude"], lambda x, side, width: [float("{}.{:02}{:02}".format(*dms(x)))]),
    (["GPS coordinates"], lambda each: [f"{each['latitude']:.6f}, {each['longitude']:.6f}"]),
    (["Long/Lat"], lambda each: [f"{each['longitude']:.6f} / {each['latitude']:.6f}"]),
    projected(["Easting", "Northing", "Zone", "Datum"], 32632, "32N", "WGS84"),
    projected(["Easting", "Northing", "Zone", "Datum"], 26332, "32", "Minna"),
    projected(["UTM X", "UTM Y"], 26332),
]
CHANNELS = [
    (["Channel"], lambda each: [each["channel"]]),
    (["UHF Ch. No."], lambda each: [f"E{each['channel']}"]),
    (["Centre freq (MHz)"], lambda each: [306 + 8 * each["channel"]]),
    (["Vision carrier (MHz)"], lambda each: [303.25 + 8 * each["channel"]]),
    (["Ch", "Frequency"], lambda each: [each["channel"], 306 + 8 * each["channel"]]),
]
POWERS = [
    (["ERP (kW)"], lambda each: [round(each["erp_kw"], 6)]),
    (["Max. ERP [dB(W)]"], lambda each: [round(dbw(each), 2)]),
    (["ERP_Watts"], lambda each: [round(each["erp_kw"] * 1000, 2)]),
    (["ERP"], lambda each: [f"{dbw(each) + 30:.2f} dBm"]),
    (["ERP"], lambda each: [round(dbw(each), 2)]),
    (["Power (dBW)"], lambda each: [round(dbw(each) - 10, 2)]),
    (["EIRP dBW"], lambda each: [round(dbw(each) + 2.15, 2)]),
    (["ERP-H (dBW)", "ERP-V (dBW)"], lambda each: ["", round(dbw(each), 2)]),
    (["Tx power (dBW)", "Ant gain (dBd)", "Cable loss (dB)"], lambda each: [round(dbw(each) - 9, 2), 11, 2]),
]
# These also say what must be read.
PATTERNS = [
    ([], lambda each: [], False),
    (["Antenna pattern"], lambda each: ["D"], False),
    (["Antenna pattern"], lambda each: [" ".join(map(str, each["pattern_db"]))], True),
    (["Pattern (gain, dBi)"], lambda each: [" ".join(str(20 - x) for x in each["pattern_db"])], True),
    (["Relative field"], lambda each: [" ".join(f"{10 ** (-x / 20):.4f}" for x in each["pattern_db"])], True),
    (["Pattern"], lambda each: [" ".join(f"{10 ** (-x / 20):.4f}" for x in each["pattern_db"])], True),
    ([f"Attenuation {45 * n}" for n in range(8)], lambda each: each["pattern_db"], True),
]
HEIGHTS = [
    ([], lambda each: [], False),
    (["Mast height (m)"], lambda each: [each["mast_m"]], True),
    (["Antenna height AGL (ft)"], lambda each: [round(each["mast_m"] / 0.3048, 2)], True),
    (["Antenna height (m a.m.s.l.)"], lambda each: [each["mast_m"] + each["ground_m"]], False),
    (["Ant. AMSL", "Site AMSL"], lambda each: [each["mast_m"] + each["ground_m"], each["ground_m"]], True),
    (["Height"], lambda each: [each["mast_m"] + each["ground_m"]], False),
]
OTHERS = [
    (["S/N"], lambda each: [each["site_name"].split()[1]]),
    (["State"], lambda each: [each["state"]]),
    (["Licence expiry"], lambda each: ["2020-05-16"]),
    (["Ownership"], lambda each: ["Private"]),
    (["Type"], lambda each: ["Relay"]),
]


def written(chance, stations, ways):
    delimiter = chance.choice(",;\t")
    restyle = chance.choice((str, str.upper, str.lower, lambda heading: heading.replace(" ", "_")))
    headings = [restyle(heading) for way in ways for heading in way[0]]
    rows = [[cell for way in ways for cell in way[1](each)] for each in stations]
    if delimiter == ";":
        rows = [
            [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows
        ]
    above = chance.choice(([], [["Invented stations"], []]))
    below = chance.choice(([], [["Source: invented"]], [[], [f"Total: {len(rows)}"]]))
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([*above, headings, *rows, *below])
    return text.getvalue().encode(chance.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252")))


def is_read(seed):
    """False if it raises a question. Wrong values and errors fail."""
    chance = random.Random(seed)
    stations = [invented_station(chance, number) for number in range(1, chance.randint(5, 12))]
    pattern, height = chance.choice(PATTERNS), chance.choice(HEIGHTS)
    ways = [(["Station name"], lambda each: [each["site_name"]]), pattern, height, *chance.sample(OTHERS, 2)]
    ways += [chance.choice(POSITIONS), chance.choice(CHANNELS), chance.choice(POWERS)]
    chance.shuffle(ways)
    content = written(chance, stations, ways)
    result = planned(content)
    assert result.errors == [], (seed, content)
    if result.questions:
        return False
    for row, station in zip(result.rows.values(), stations, strict=True):
        wanted = {name: station[name] for name in ("channel", "latitude", "longitude", "erp_kw")}
        wanted["pattern_db"] = station["pattern_db"] if pattern[2] else ()
        wanted["antenna_height_m"] = station["mast_m"] if height[2] else None
        found = result.register.blank() | row
        assert (found["site_name"], found["on_air_until"]) == (station["site_name"], None)
        for name, value in wanted.items():
            tolerance = {"abs": TOLERANCES[name]} if name in TOLERANCES else {"rel": 2e-3}
            near = None if value is None else pytest.approx(value, **tolerance)
            assert found[name] == near, (seed, name, content)
    return True


def test_random_layouts_are_read_right_or_asked_about():
    read = sum(map(is_read, range(FILES)))
    assert read > FILES * 0.4  # six of the ways are ambiguous on purpose
