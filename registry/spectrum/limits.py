"""The Guidelines' fixed limits."""

CHANNELS = range(21, 49)  # 2(A): 470 to 694 MHz, in channels of 8 MHz

MAX_CONDUCTED_DBM = 30.0  # 4(A)(i)

MAX_MOVE_M = 100  # 8(C)(iii), 9(E)(i)
MAX_HEIGHT_M = 100  # 5(A)(iii), 5(B)(iii)
MAX_HAAT_M = 250  # 5(A)(iv), 5(B)(iv)
IOT_HEIGHT_M = 1.5  # 5(B)(ii)

SUBURBAN_EIRP_DBM = 36.0  # 6(A)(i)
RURAL_EIRP_DBM = 40.0  # 6(A)(i)
IOT_EIRP_DBM = 17.0  # 6(B)(i)

RURAL_CHANNELS = 15  # 14(DD): a rural place has more than half of the channels free
CHANNEL_TO_100_KHZ_DB = 19.0  # 10 log(8 MHz / 100 kHz), rounded

# Section 6 gives "4 W (36 dBm)" as one limit, although 4 W is 36.02 dBm.
ROUNDING_DB = 0.025


def band_mhz(channel: int) -> tuple[int, int]:
    low = 470 + 8 * (channel - CHANNELS.start)
    return low, low + 8


def max_eirp_dbm(*, iot: bool, rural: bool) -> float:
    if iot:
        return IOT_EIRP_DBM
    return RURAL_EIRP_DBM if rural else SUBURBAN_EIRP_DBM


def exceeds(eirp_dbm: float, limit_dbm: float) -> bool:
    return eirp_dbm > limit_dbm + ROUNDING_DB


def max_density_dbm(eirp_dbm: float) -> float:
    """The in-block limit for any 100 kHz, by 6(A)(ii)."""
    return 21.0 if exceeds(eirp_dbm, SUBURBAN_EIRP_DBM) else 17.0


def max_conducted_dbm(eirp_dbm: float, gain_dbi: float, *, iot: bool, rural: bool) -> float:
    """What may be fed to this antenna: 4(A)(i) with 6(A)(iii), or 6(B)(ii), and never past the EIRP."""
    if iot:
        most = IOT_EIRP_DBM
        free_dbi = 0  # the gain allowed before power must be reduced
    else:
        most = MAX_CONDUCTED_DBM
        free_dbi = 10 if rural else 6
    return round(min(eirp_dbm - gain_dbi, most - max(gain_dbi - free_dbi, 0)), 2)
