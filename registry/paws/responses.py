"""Answers, strictly as the RFC has them. Figures stay floats, or Microsoft's client drops the answer."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from typing import Any

from registry.devices.permits import Permit
from registry.paws.errors import Code, PawsError
from registry.spectrum import limits

ETSI = "ETSI-EN-301-598-1.1.1"
NIGERIAN = "NccTvBandWhiteSpace-2019"
# Any authority may reuse a ruleset's id. These share our channels; the FCC's are 6 MHz wide.
RULESETS = (ETSI, NIGERIAN, "ETSI-EN-301-598-2.1.1", "ICASATVWS-2018")
DAILY_S = 86_400  # 8(C)(vi)
SHORTEST_POLL_S = 60  # 8(D)(i)(e)
EDGES_HZ = {n: tuple(1e6 * each for each in limits.band_mhz(n)) for n in limits.CHANNELS}
BAND = {"startHz": EDGES_HZ[limits.CHANNELS[0]][0], "stopHz": EDGES_HZ[limits.CHANNELS[-1]][1]}

Json = dict[str, Any]


def rulesets_for(offered: Collection[str]) -> list[str]:
    common = [each for each in dict.fromkeys(offered) if each in RULESETS] if offered else [ETSI, NIGERIAN]
    if not common:
        raise PawsError(Code.UNSUPPORTED, f"No ruleset in common. Use {ETSI} or {NIGERIAN}.")
    return common


def timestamp(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def ruleset_info(ruleset: str, poll_s: int = DAILY_S) -> Json:
    return {
        "authority": "ng",
        "rulesetId": ruleset,
        "maxLocationChange": float(limits.MAX_MOVE_M),
        "maxPollingSecs": poll_s,
    }


def _spectrum(resolution_hz: float, powers: dict[int, float], less_db: float) -> Json:
    levels = ((EDGES_HZ[channel], round(dbm - less_db, 1)) for channel, dbm in powers.items())
    profiles = [[{"hz": low, "dbm": dbm}, {"hz": high, "dbm": dbm}] for (low, high), dbm in levels]
    return {"resolutionBwHz": resolution_hz, "profiles": profiles}


def spectrum_specs(
    permit: Permit, rulesets: list[str], capable_of: Collection[int], now: datetime
) -> list[Json]:
    iot = permit.question.iot
    gain_dbi = permit.question.gain_dbi
    allowed = zip(limits.CHANNELS, permit.limits_dbm, strict=True)
    powers = {channel: float(dbm) for channel, dbm in allowed if dbm is not None and channel in capable_of}
    ends_at = max(permit.ends_at, now + timedelta(seconds=1))
    poll_s = max(min(DAILY_S, int((ends_at - now).total_seconds())), SHORTEST_POLL_S)
    event = {"startTime": timestamp(now), "stopTime": timestamp(ends_at)}
    spectra = [_spectrum(8e6, powers, 0), _spectrum(1e5, powers, 0 if iot else limits.CHANNEL_TO_100_KHZ_DB)]
    width_hz = 8e6 if iot else BAND["stopHz"] - BAND["startHz"]  # only a fixed device may bond (4(C)(i))
    common = {
        "needsSpectrumReport": True,
        "maxTotalBwHz": width_hz,
        "maxContiguousBwHz": width_hz,
        "etsiEnSimultaneousChannelOperationRestriction": "0",
        "timeRange": event,
        "frequencyRanges": [BAND],
        "spectrumSchedules": [{"eventTime": event, "spectra": spectra}],
    }
    own: Json = {"nccReason": permit.why_none} if permit.why_none else {}
    if NIGERIAN in rulesets and gain_dbi is not None:
        own["nccConductedLimits"] = [
            {"channel": n, "dbm": limits.max_conducted_dbm(dbm, gain_dbi, iot=iot, rural=permit.is_rural)}
            for n, dbm in powers.items()
        ]
    return [
        {"rulesetInfo": ruleset_info(each, poll_s), **common, **(own if each == NIGERIAN else {})}
        for each in rulesets
    ]
