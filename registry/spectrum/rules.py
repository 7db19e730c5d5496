"""The protection requirements, which are NBC's to set (9(C)(i)). docs/calculation.md gives their basis.

The defaults are rule set 0. Grants are recomputed from it, so a released default never changes.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from registry.spectrum import limits
from registry.spectrum.conformity import ACLR_DB
from registry.spectrum.geodesy import Array
from registry.spectrum.itm import CLIMATES

MODELS = {"itm": "Longley-Rice", "p1546": "ITU-R P.1546-6"}
UHF = np.arange(21, 70)  # a station above the band still has neighbours in it
IMAGE_OFFSET = 9  # an analogue receiver also responds this many channels above its own


def _rule(default: Any, label: str, low: float = 0, high: float = 0, **more: Any) -> Any:
    return field(default=default, metadata={"label": label, "low": low, "high": high, **more})


@dataclass(frozen=True)
class Rules:
    model: str = _rule("itm", "Propagation model", choices=MODELS)
    climate: int = _rule(2, "Longley-Rice: climate", choices=CLIMATES)
    irregularity_m: float = _rule(90.0, "Longley-Rice: terrain irregularity (m)", 0, 500)
    refractivity: float = _rule(320.0, "Longley-Rice: surface refractivity (N-units)", 250, 400)
    itm_time_pct: float = _rule(10.0, "Longley-Rice: interfering time (%)", 1, 50)
    p1546_time_pct: float = _rule(1.0, "P.1546: interfering time (%)", 1, 50)

    digital_dbuv_m: float = _rule(48.1, "Digital TV: protected field at 650 MHz (dBµV/m)", 20, 90)
    digital_margin_db: float = _rule(12.8, "Digital TV: location margin (dB)", 0, 30)
    digital_ratio_db: float = _rule(21.0, "Digital TV: co-channel protection ratio (dB)", 0, 60)
    offset_1_db: tuple[float, ...] = _rule(
        (-32, -32, -24, -14, -3), "Digital TV: ratios 1 channel away, classes 1 to 5 (dB)", -90, 30
    )
    offset_2_db: tuple[float, ...] = _rule(
        (-38, -34, -34, -24, -13), "Digital TV: ratios 2 channels away (dB)", -90, 30
    )
    offset_3_db: tuple[float, ...] = _rule(
        (-41, -34, -41, -34, -24), "Digital TV: ratios 3 or more away (dB)", -90, 30
    )

    analogue_dbuv_m: float = _rule(65.0, "Analogue TV: protected field (dBµV/m)", 20, 90)
    analogue_margin_db: float = _rule(4.1, "Analogue TV: location margin (dB)", 0, 30)
    analogue_ratio_db: float = _rule(41.0, "Analogue TV: co-channel protection ratio (dB)", 0, 60)
    selectivity_db: tuple[float, ...] = _rule(
        (45, 56, 56), "Analogue TV: selectivity 1, 2 and 3 channels away (dB)", 10, 100
    )
    image_ratio_db: float = _rule(-15.0, "Analogue TV: ratio 9 channels above (dB)", -90, 30)

    offsets_checked: int = _rule(3, "Channels checked on each side", 1, 27)
    several_devices_db: float = _rule(3.0, "Margin for several devices and for climate (dB)", 0, 30)
    discrimination_db: float = _rule(16.0, "Greatest aerial discrimination (dB)", 0, 30)
    nearest_aerial_m: float = _rule(60.0, "Nearest aerial (m)", 10, 1000)
    site_dbuv_m: float = _rule(48.1, "Protected sites: protected field (dBµV/m)", -40, 120)
    border_dbm: float = _rule(-115.0, "Noise floor at a border (dBm in 8 MHz)", -140, -60)

    suburban_dbm: float = _rule(
        limits.SUBURBAN_EIRP_DBM, "Cap outside rural areas (dBm)", 0, limits.SUBURBAN_EIRP_DBM
    )
    rural_dbm: float = _rule(limits.RURAL_EIRP_DBM, "Cap in rural areas (dBm)", 0, limits.RURAL_EIRP_DBM)
    iot_dbm: float = _rule(limits.IOT_EIRP_DBM, "Cap for IoT devices (dBm)", 0, limits.IOT_EIRP_DBM)
    least_dbm: float = _rule(0.0, "Least power that counts as available (dBm)", -30, 17)
    city_population: int = _rule(50_000, "Least population of a city", 500, 5_000_000)

    assumed_mast_m: float = _rule(150.0, "Station with no height: assumed mast (m)", 10, 700)
    assumed_relief_m: float = _rule(150.0, "Station with no HAAT or terrain: assumed hill (m)", 0, 1000)
    beamwidth_deg: float = _rule(6.0, "Station with tilt: vertical beamwidth (degrees)", 1, 30)

    @property
    def interfering_time_pct(self) -> float:
        return self.itm_time_pct if self.model == "itm" else self.p1546_time_pct

    def protected_dbuv_m(self, channel: int, *, analogue: bool) -> float:
        """The weakest TV signal that is protected. For digital TV it rises as 20 log f."""
        if analogue:
            return self.analogue_dbuv_m
        return self.digital_dbuv_m + 20 * float(np.log10(centre_mhz(channel) / 650))

    @property
    def margins_db(self) -> Array:
        """The location margin plus that for several devices: for digital TV, then for analogue."""
        return np.array([self.digital_margin_db, self.analogue_margin_db]) + self.several_devices_db


def centre_mhz(channel: Any) -> Any:
    return 306 + 8 * channel


@lru_cache(maxsize=64)
def protection_ratios(rules: Rules, emission_class: int) -> Array:
    """How far a TV signal must exceed a device's, in dB, or -inf for a pair of channels that is not checked.

    The axes are digital or analogue, the station's channel (UHF), and the device's (limits.CHANNELS).
    """
    # `digital` and `analogue` have a ratio for 0, 1, 2, and 3 or more channels apart.
    digital = [rules.digital_ratio_db]
    digital += [row[emission_class - 1] for row in (rules.offset_1_db, rules.offset_2_db, rules.offset_3_db)]
    # This project's own formula: add what the receiver lets in to what the device leaks, as powers.
    isolation_db = np.array(ACLR_DB[emission_class]) - limits.CHANNEL_TO_100_KHZ_DB
    let_through = 10 ** (-np.array(rules.selectivity_db) / 10) + 10 ** (-isolation_db / 10)
    analogue = rules.analogue_ratio_db + np.array([0, *10 * np.log10(let_through)])

    offset = np.array(limits.CHANNELS) - UHF[:, None]  # (UHF, CHANNELS)
    ratios = np.array([digital, analogue])[:, np.minimum(abs(offset), 3)]
    ratios[:, abs(offset) > rules.offsets_checked] = -np.inf
    ratios[1] = np.maximum(ratios[1], np.where(offset == IMAGE_OFFSET, rules.image_ratio_db, -np.inf))
    return ratios
