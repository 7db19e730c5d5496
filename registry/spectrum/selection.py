"""The best channels for a request, out of those that an answer leaves."""

from collections.abc import Collection

from registry.spectrum import limits
from registry.spectrum.answer import Answer
from registry.spectrum.channels import consecutive

GIVE_DB = 6  # power given up to find as many channels as were asked for


def choose(
    answer: Answer,
    count: int,
    eirp_dbm: float,
    *,
    barred: Collection[int] = (),
    crowded: Collection[int] = (),
    kept: Collection[int] = (),
) -> tuple[tuple[int, ...], float]:
    """The channels, and the power that all of them allow.

    Power comes first, then lying side by side, then avoiding `crowded`, then staying on `kept`.
    """
    allowed = {each: answer.limit(each) for each in limits.CHANNELS if each not in barred}
    usable = {each: min(limit, eirp_dbm) for each, limit in allowed.items() if limit is not None}
    powers = sorted(usable.values(), reverse=True)[:count]
    powers = [each for each in powers if each >= powers[0] - GIVE_DB]
    if not powers:
        return (), 0.0
    good = [each for each, power in usable.items() if power >= powers[-1]]
    count = len(powers)

    def cost(channels: Collection[int]) -> tuple[int, int, float]:
        spare_db = min(answer.limit(each) or 0 for each in channels)
        return sum(each in crowded for each in channels), -sum(each in kept for each in channels), -spare_db

    windows = [good[start : start + count] for start in range(len(good) - count + 1)]
    side_by_side = [each for each in windows if each[-1] - each[0] == count - 1]
    if side_by_side:
        return tuple(min(side_by_side, key=cost)), powers[-1]
    longest_first = [each for run in sorted(consecutive(good), key=len, reverse=True) for each in run]
    return tuple(sorted(sorted(longest_first, key=lambda each: cost([each])[:2])[:count])), powers[-1]
