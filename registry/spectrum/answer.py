"""What the calculation found, in figures and in words for an operator."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

from registry.spectrum import limits
from registry.spectrum.channels import consecutive
from registry.spectrum.question import Question
from registry.spectrum.terrain import Raster


@dataclass(frozen=True)
class Cause:
    """What limits one channel."""

    kind: str  # "cap", "station", "site", "border", "height" or "place"
    name: str = ""
    channel: int | None = None
    km: float | None = None
    is_inside: bool = False
    allowed_dbm: float | None = None
    protected: float | None = None  # dBµV/m, or dBm at a border
    ratio_db: float | None = None
    starts_on: date | None = None
    is_height_assumed: bool = False


@dataclass(frozen=True)
class Channel:
    channel: int
    eirp_dbm: float | None
    density_dbm: float | None  # in any 100 kHz
    conducted_dbm: float | None
    limited_by: str
    reason: str


@dataclass(frozen=True)
class Run:
    """Neighbouring channels that a fixed device may bond (4(C)(i))."""

    first: int
    last: int
    eirp_dbm: float


@dataclass(frozen=True)
class Answer:
    question: Question
    eirp_dbm: tuple[float | None, ...]
    causes: tuple[Cause, ...]
    cap_dbm: float = 0
    is_rural: bool = False
    city: str = ""
    haat_m: int | None = None
    terrain: Raster | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def nothing(cls, question: Question, why: str) -> Self:
        return cls(question, (None,) * len(limits.CHANNELS), (Cause("place", why),) * len(limits.CHANNELS))

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def limit(self, channel: int) -> float | None:
        return self.eirp_dbm[channel - limits.CHANNELS.start]

    @property
    def full_dbm(self) -> float:
        """A channel with this much is called free."""
        return min(self.cap_dbm, limits.SUBURBAN_EIRP_DBM)

    @property
    def free(self) -> list[int]:
        return [
            each
            for each in limits.CHANNELS
            if (limit := self.limit(each)) is not None and limit >= self.full_dbm
        ]

    @property
    def reduced(self) -> list[int]:
        return [
            each
            for each in limits.CHANNELS
            if (limit := self.limit(each)) is not None and limit < self.full_dbm
        ]

    @property
    def refusal(self) -> str:
        """Why there is no channel at all, where one reason covers the band."""
        return self.causes[0].name if self.causes[0].kind in ("height", "place") else ""

    @property
    def runs(self) -> list[Run]:
        bonded = [each for each in consecutive(self.free) if len(each) > 1 and not self.question.iot]
        return [Run(each[0], each[-1], min(self.limit(n) or 0 for n in each)) for each in bonded]

    @cached_property
    def channels(self) -> list[Channel]:
        return [
            self._channel(*each) for each in zip(limits.CHANNELS, self.eirp_dbm, self.causes, strict=True)
        ]

    def _channel(self, number: int, eirp: float | None, cause: Cause) -> Channel:
        iot = self.question.iot
        gain = self.question.gain_dbi
        density = conducted = None
        if eirp is not None:
            # 14(S): an IoT device's whole signal fits in 100 kHz.
            density = eirp if iot else round(eirp - limits.CHANNEL_TO_100_KHZ_DB, 1)
            if gain is not None:
                conducted = limits.max_conducted_dbm(eirp, gain, iot=iot, rural=self.is_rural)
        return Channel(number, eirp, density, conducted, cause.kind, self._reason(number, eirp, cause))

    def _reason(self, number: int, eirp: float | None, cause: Cause) -> str:
        if cause.kind in ("height", "place"):
            return cause.name
        if cause.kind == "cap":
            if self.question.iot:
                where = "for an IoT device"
            elif self.is_rural:
                where = "in a rural area"
            else:
                where = "outside rural areas"
            return f"Free. The most allowed {where} is {self.cap_dbm:g} dBm (section 6)."
        if cause.kind == "border":
            why = f"Foreign land is {_km(cause.km)} away. Section 13 keeps your signal there"
            why += f" under {cause.protected:g} dBm."
        else:
            why = _protection(number, cause)
        if eirp is None and cause.allowed_dbm not in (None, float("-inf")):
            return f"{why} That leaves {cause.allowed_dbm:.0f} dBm, too little to use."
        return why


def _protection(number: int, cause: Cause) -> str:
    area = (
        f"the area served by {cause.name}" if cause.kind == "station" else f"the protected site {cause.name}"
    )
    area += f" on channel {cause.channel}" if cause.channel != number else " on this channel"
    if cause.starts_on:
        area += f" from {cause.starts_on.day} {cause.starts_on:%B %Y}"
    if cause.is_inside:
        where = f"This place {'may be' if cause.km else 'is'} in {area}."
    else:
        where = f"This place is {_km(cause.km)} from {area}."
    if cause.is_inside and cause.channel == number:
        return where
    ratio = cause.ratio_db or 0
    need = f"at least {ratio:.0f} dB below" if ratio >= 0 else f"at most {-ratio:.0f} dB above"
    there = "here" if cause.is_inside else "there"
    return f"{where} Your signal {there} must be {need} its {cause.protected:.0f} dBµV/m."


def _km(km: float | None) -> str:
    return f"{km:.0f} km" if km and km >= 10 else f"{km or 0:.1f} km"
