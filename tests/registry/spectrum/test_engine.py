from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from registry.spectrum import geodesy
from registry.spectrum.protected import Town, Zone
from registry.spectrum.question import Question
from registry.spectrum.selection import choose
from registry.spectrum.terrain import VOID, MissingTerrain, Terrain, in_memory
from tests.given import needs_shared
from tests.registry.spectrum.given import STATION, engine, north, ofcom

BORDER = geodesy.densified(np.array([[6.0, 9], [10, 9]]), 0.5)


def km_until(allowed):
    """By bisection, the least distance at which something is allowed."""
    near, far = 0, 400
    while far - near > 0.02:
        near, far = (near, middle) if allowed(middle := (near + far) / 2) else (middle, far)
    return far


@pytest.mark.parametrize(
    ("model", "expected_km"),
    [
        ("itm", [72.6, 26.5, 35.2, 57.3, 66.5]),
        pytest.param("p1546", [50.7, 11.1, 16.5, 33.8, 26.4], marks=needs_shared),
    ],
)
def test_the_check_figures(model, expected_km):
    one, abroad = engine(STATION, model=model), engine(model=model, foreign=BORDER)
    contour_km = float(one.stations.outer_km[0])

    def needed_km(of, dbm, height_m):
        return km_until(lambda km: of.calculate(north(km, height_m=height_m)).allowed_dbm[37 - 21] >= dbm)

    beyond = [needed_km(one, *device) - contour_km for device in ((36, 10), (36, 30), (40, 100))]
    assert [contour_km, *beyond, needed_km(abroad, 36, 30)] == pytest.approx(expected_km, rel=0.05)


@needs_shared
def test_central_london_is_barred_from_crystal_palaces_channels():
    answer = engine(*ofcom()).answer(Question(51.5074, -0.1278))
    assert [answer.limit(each) for each in (22, 23, 25, 26, 28, 30)] == [None] * 6


def test_inside_a_contour_its_channel_is_barred_and_its_neighbours_held_down():
    answer = engine(STATION).answer(north(20, emission_class=1))
    reasons = {each.channel: each.reason for each in answer.channels}
    assert answer.limit(37) is None
    assert reasons[37] == "This place is in the area served by Invented Hill on this channel."
    assert 0 < answer.limit(38) < answer.limit(39) < answer.limit(40)
    assert "Invented Hill on channel 37" in reasons[38]
    assert (answer.limit(41), answer.is_rural) == (40, True)
    assert [(run.first, run.last) for run in answer.runs] == [(21, 35), (39, 48)]


def test_density_and_conducted_power_follow_the_limit():
    first = engine(STATION).answer(north(300, gain_dbi=13)).channels[0]
    assert (first.eirp_dbm, first.density_dbm, first.conducted_dbm, first.limited_by) == (40, 21, 27, "cap")
    assert engine(STATION).answer(north(300, iot=True)).channels[0].eirp_dbm == 17


def test_a_city_is_never_rural():
    answer = engine(towns=(Town("Inventown", "Kano", 9, 8, 200_000),)).answer(north(2))
    assert (answer.is_rural, answer.city, answer.limit(21)) == (False, "Inventown", 36)


def test_an_analogue_station_is_guarded_on_its_image_channel():
    answer = engine(replace(STATION, analogue=True, channel=25)).answer(north(25))
    assert (answer.limit(33), answer.limit(35)) == (40, 40)
    assert (answer.limit(34) or 0) < 36


def test_a_pattern_and_a_tilt_shrink_the_contour():
    eastward = engine(replace(STATION, pattern_db=(20, 0, 20, 20))).stations.radii[0]
    plain, tilted = (engine(replace(STATION, electrical_tilt_deg=n)).stations.radii[0] for n in (0, 5))
    assert eastward[18] == pytest.approx(plain[18])
    assert eastward[54] < 0.7 * plain[54]
    assert (tilted < 0.9 * plain).all()


def test_a_station_counts_only_if_it_is_on_air_during_the_validity():
    coming = engine(replace(STATION, first_day=date(2027, 6, 1)))
    before, across = (north(5, first_day=date(2027, 1, 1), last_day=date(2027, n, 1)) for n in (5, 6))
    assert coming.answer(before).limit(37) == 40
    assert "from 1 June 2027" in coming.answer(across).channels[37 - 21].reason


def test_a_protected_site_is_guarded_as_a_circle_or_a_polygon():
    circle = Zone("Dish", (38,), ((((8, 9),),),), radius_km=10)
    square = Zone("Arena", (25,), ((((7.9, 8.9), (8.1, 8.9), (8.1, 9.1), (7.9, 9.1)),),))
    inside, outside, far = (engine(zones=[circle, square]).answer(north(km)) for km in (5, 40, 250))
    assert (inside.limit(38), inside.limit(25)) == (None, None)
    assert "30 km from the protected site Dish" in outside.channels[38 - 21].reason
    assert len(far.free) == 28


def test_a_border_limits_every_channel():
    answer = engine(foreign=BORDER).answer(north(40))
    assert {each.limited_by for each in answer.channels} == {"border"}
    assert "Foreign land is 40 km away" in answer.channels[0].reason


def test_section_5_closes_the_band():
    cells = np.zeros((201, 201), np.int16)
    cells[98:103, 98:103] = 230
    hill = engine(terrain=Terrain([in_memory("hill", cells, 9.5, 7.5, 0.005)]))
    assert (hill.answer(north(0, height_m=20)).haat_m, len(hill.answer(north(0, height_m=20)).free)) == (
        250,
        28,
    )
    assert "251 m above average terrain" in hill.answer(north(0, height_m=21)).refusal
    assert engine().answer(north(0, height_m=100.5)).eirp_dbm == (None,) * 28


def test_missing_terrain_is_not_sea_level():
    cells = np.full((201, 201), 900, np.int16)
    cells[:, 105:] = VOID
    with pytest.raises(MissingTerrain):
        engine(terrain=Terrain([in_memory("half", cells, 9.5, 7.5, 0.005)])).answer(north(0))


@pytest.mark.parametrize(
    ("free", "options", "expected"),
    [
        ({21: 36, 23: 36, 24: 36}, {}, ((23, 24), 36)),
        ({21: 36, 22: 36, 30: 36, 31: 36}, {"crowded": {22}}, ((30, 31), 36)),
        ({21: 36, 22: 36, 30: 36, 31: 36}, {"kept": {30, 31}}, ((30, 31), 36)),
        ({21: 36, 22: 36}, {"crowded": {21, 22}}, ((21, 22), 36)),
        ({21: 36, 22: 36, 30: 40}, {"barred": {22}}, ((21, 30), 36)),
        ({21: 36, 22: 33}, {}, ((21, 22), 33)),
        ({21: 36, 22: 10}, {}, ((21,), 36)),
        ({}, {}, ((), 0)),
    ],
)
def test_choosing_two_channels(free, options, expected):
    answer = replace(engine().answer(north(0)), eirp_dbm=tuple(free.get(n) for n in range(21, 49)))
    assert choose(answer, 2, 36, **options) == expected
