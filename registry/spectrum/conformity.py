"""A device's figures against sections 4, 6 and 7."""

from collections.abc import Iterator
from dataclasses import dataclass

from registry.spectrum import limits
from registry.spectrum.limits import MAX_CONDUCTED_DBM

MAX_DENSITY_DBM = 17.0  # in any 100 kHz: 4(A)(ii), 4(B)(i)
OUT_OF_BLOCK_FLOOR_DBM = -84.0  # 7(b)(ii)
# The adjacent channel leakage ratio of each emission class: one channel away by 7(d), two by 7(e), and
# three or more by ETSI EN 301 598.
ACLR_DB = {1: (74, 79, 84), 2: (74, 74, 74), 3: (64, 74, 84), 4: (54, 64, 74), 5: (43, 53, 64)}


@dataclass(frozen=True)
class Check:
    clause: str
    what: str
    figure: float
    limit: float
    rural_limit: float | None = None  # where rural areas allow more

    @property
    def passes(self) -> bool:
        return not limits.exceeds(self.figure, self.limit if self.rural_limit is None else self.rural_limit)

    @property
    def is_rural_only(self) -> bool:
        return self.passes and limits.exceeds(self.figure, self.limit)


def check_power(
    iot: bool, power_dbm: float | None, density_dbm: float | None, gain_dbi: float | None
) -> Iterator[Check]:
    """Each check that can be made from the figures given. None stands for a figure that is not known."""
    if power_dbm is not None and not iot:
        yield Check("4(A)(i)", "conducted power", power_dbm, MAX_CONDUCTED_DBM)
    if density_dbm is not None:
        yield Check("4(B)(i)" if iot else "4(A)(ii)", "conducted density", density_dbm, MAX_DENSITY_DBM)
    if power_dbm is not None and iot:
        yield Check(
            "6(B)", "power, for its antenna gain", power_dbm, limits.IOT_EIRP_DBM - max(gain_dbi or 0, 0)
        )
    if gain_dbi is None or iot:
        return
    if power_dbm is not None:
        allowed = (MAX_CONDUCTED_DBM - max(gain_dbi - free_dbi, 0) for free_dbi in (6, 10))
        yield Check("6(A)(iii)", "power, for its antenna gain", power_dbm, *allowed)
    if density_dbm is not None:
        eirp_dbm = limits.RURAL_EIRP_DBM if power_dbm is None else power_dbm + gain_dbi
        allowed = (limits.max_density_dbm(each) for each in (limits.SUBURBAN_EIRP_DBM, eirp_dbm))
        yield Check("6(A)(ii)", "radiated density", density_dbm + gain_dbi, *allowed)


def out_of_block_limit_dbm(eirp_dbm: float, emission_class: int, channels_away: int) -> float:
    """The most that may leak into any 100 kHz of another channel (7(b)).

    It is counted from the EIRP in the whole 8 MHz channel, as 7(a) and ETSI EN 301 598 have it, and not from
    that in 100 kHz, as 7(b)(i) does.
    """
    return max(eirp_dbm - ACLR_DB[emission_class][min(channels_away, 3) - 1], OUT_OF_BLOCK_FLOOR_DBM)
