"""Longley-Rice against direct calls of itmlogic, which need no outside data.

The reference here sets itmlogic up for itself, so a wrong setting in `itm.py` cannot cancel out.
"""

import numpy as np
import pytest
from itmlogic.lrprop import lrprop
from itmlogic.misc.qerfi import qerfi
from itmlogic.preparatory_subroutines.qlra import qlra
from itmlogic.preparatory_subroutines.qlrps import qlrps
from itmlogic.statistics.avar import avar

from registry.spectrum.itm import CLIMATES, LongleyRice
from tests.registry.spectrum.given import propagation


def loss_by_itmlogic(mhz, height_m, km, time_pct, climate=2):
    """Beyond free space, to an aerial at 10 m: horizontal, average ground, random siting, broadcast."""
    wn, gme, ens, zgnd = qlrps(mhz, zsys=0, en0=320, ipol=0, eps=15, sgm=0.005)
    state = {"wn": wn, "gme": gme, "ens": ens, "zgnd": zgnd, "hg": [height_m, 10], "dh": 90}
    state = qlra([0, 0], state | {"klimx": climate, "mdvarx": 3, "lvar": 0, "kwx": 0})
    return avar(qerfi([time_pct / 100])[0], 0, 0, lrprop(km * 1000, state))[0]


def field_by_itmlogic(mhz, height_m, km, time_pct):
    """dBµV/m from 1 kW ERP, by way of the basic transmission loss."""
    free_space_db = 32.45 + 20 * np.log10(mhz * km)
    return 139.3 + 20 * np.log10(mhz) - free_space_db - loss_by_itmlogic(mhz, height_m, km, time_pct)


def random_paths(count=200):
    chance = np.random.default_rng(2)
    channel = chance.integers(21, 49, count)
    height_m = 10 ** chance.uniform(0, 3, count)
    km = 10 ** chance.uniform(0.05, 2.7, count)
    return channel, height_m, km


@pytest.mark.parametrize("time_pct", [10, 50])
def test_the_interpolated_model_matches_itmlogic(time_pct):
    channel, height_m, km = random_paths()
    mhz = 306.0 + 8 * channel
    expected = [field_by_itmlogic(*path, time_pct) for path in zip(mhz, height_m, km, strict=True)]
    assert LongleyRice().field(mhz, time_pct, km, height_m) == pytest.approx(expected, abs=0.3)


def test_the_table_that_contours_are_drawn_from_matches_itmlogic():
    channel, height_m, km = random_paths()
    expected = [field_by_itmlogic(*path, 50) for path in zip(306.0 + 8 * channel, height_m, km, strict=True)]
    assert propagation().wanted.at(channel, height_m, km) == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize("climate", CLIMATES)
@pytest.mark.parametrize("time_pct", [1, 50, 90])
def test_losses_in_bulk_are_itmlogics_in_every_climate(climate, time_pct):
    distances_km = np.geomspace(1, 1000, 25)
    expected = [loss_by_itmlogic(600, 150, km, time_pct, climate) for km in distances_km]
    found = LongleyRice(climate).losses(600, 150, distances_km, time_pct, 10)
    assert found == pytest.approx(expected, abs=1e-6)
