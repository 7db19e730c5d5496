"""The questions that are put to a database, and the marking of its answers."""

import json
import random
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import timedelta
from math import isnan
from typing import Any

from django.utils import timezone

from portal.errors import Refused
from registry.administrators.examination import devices, replies
from registry.administrators.examination.devices import Device
from registry.administrators.examination.places import Place, Sampler
from registry.administrators.examination.replies import Fault, Offer, part
from registry.administrators.http_client import Unreachable
from registry.availability import planner as planners
from registry.devices import permits
from registry.paws.errors import Code, PawsError
from registry.paws.methods import METHODS
from registry.paws.responses import Json
from registry.spectrum import limits
from registry.spectrum.question import Question
from registry.spectrum.terrain import MissingTerrain

PLACES = 150
LONGEST_S = 600
TOLERANCE_DB = 0.5
CAUTION_DB = 3.0
LISTED = 30
LISTED_A_PLACE = 3
ABROAD = (13.51, 2.11)  # Niamey
REQUEST_TYPES = {"verifyDevice": "DEV_VALID_REQ", "notifySpectrumUse": "SPECTRUM_USE_NOTIFY"}
CARD = [
    ["version", {}, "text", "4.0"],
    ["fn", {}, "text", "NBC's examination"],
    ["adr", {}, "text", ["", "", "National Broadcasting Commission", "Abuja", "", "", "Nigeria"]],
    ["tel", {}, "uri", "tel:+2348000000000"],
    ["email", {}, "text", "examination@example.org"],
]


class NotExamined(Exception):
    pass


@dataclass
class Report:
    seed: int
    sources: str
    checks: list[Json] = field(default_factory=list)
    places: int = 0
    too_generous: int = 0  # channels
    too_cautious: int = 0
    excesses: list[Json] = field(default_factory=list)
    cautions: list[Json] = field(default_factory=list)
    tolerance_db: float = TOLERANCE_DB

    def as_dict(self) -> Json:
        return asdict(self) | {"passed": all(each["outcome"] != "failed" for each in self.checks)}


def _point(place: Place) -> Json:
    return {"point": {"center": {"latitude": place[0], "longitude": place[1]}}}


def _keep(row: Json, examples: list[Json]) -> None:
    if len(examples) < LISTED and sum(each["place"] == row["place"] for each in examples) < LISTED_A_PLACE:
        examples.append(row)


class Paper:
    """One examination of a database. `sit` runs every check in `CHECKS` and returns the report."""

    def __init__(self, send: replies.Transport, seed: int, places: int = PLACES) -> None:
        self.send = send
        self.planner = planners.current()
        self.chance = random.Random(seed)
        self.calls = 0
        self.devices = devices.approved(seed)
        if not (self.planner.has_stations and self.devices):
            raise Refused("An examination needs stations, and a type approval in force with no block on it.")
        self.report = Report(seed, self.planner.sources)
        self.places = [each for each in Sampler(self.planner, seed).places(places) if self._ours(each[1])]
        if not self.places:
            raise Refused("No place could be calculated. Is the terrain loaded?")
        self.device = self.devices[0]
        # Where most is free, so that an empty answer means a refusal.
        self.home = max((place for _, place in self.places[-20:]), key=self._ours)
        self.deadline = time.monotonic() + LONGEST_S

    def _ours(self, place: Place) -> int:
        """One more than the channels free there, or 0 if it cannot be calculated."""
        try:
            return 1 + int((self.planner.engine.calculate(Question(*place, height_m=10)).eirp_dbm > 0).sum())
        except MissingTerrain:
            return 0

    def sit(self, progress: Callable[[int, int], None] = lambda done, total: None) -> Json:
        self.progress = progress
        is_gone = False
        for title, check in self.CHECKS.items():
            try:
                check(self)
                outcome = "passed"
                detail = ""
            except NotExamined as why:
                outcome = "not examined"
                detail = str(why)
            except (Fault, PawsError, Unreachable) as fault:
                outcome = "failed"
                detail = str(fault)
                is_gone = isinstance(fault, Unreachable)
            self.report.checks.append({"title": title, "outcome": outcome, "detail": detail})
            if is_gone:
                break
        return self.report.as_dict()

    def call(self, method: str, device: Device, place: Place | None, **params: Any) -> Json:
        if time.monotonic() > self.deadline:
            raise Unreachable(f"It took more than {LONGEST_S // 60} minutes in all.")
        self.calls += 1
        reply_type = METHODS[method][1]
        own = {"type": REQUEST_TYPES.get(method, reply_type.replace("RESP", "REQ")), "version": "1.0"}
        own_place = {"location": _point(place)} if place else {}
        params = own | {"deviceDesc": device.described} | own_place | params
        request = {
            "jsonrpc": "2.0",
            "id": str(self.calls),
            "method": f"spectrum.paws.{method}",
            "params": params,
        }
        result = replies.opened(self.send(json.dumps(request).encode()), str(self.calls))
        if part(result, "type", str) != reply_type or not part(result, "version", str).startswith("1."):
            raise Fault(f"Its reply to {method} is not a {reply_type} of version 1.")
        return result

    def register(self, device: Device, place: Place, height_m: float) -> None:
        owner = dict.fromkeys(("owner", "operator"), ("vcard", CARD))
        result = self.call("register", device, place, antenna={"height": height_m}, deviceOwner=owner)
        part(result, "rulesetInfos", list, filled=True)

    def query(self, device: Device, place: Place, height_m: float) -> list[Offer]:
        return replies.offers(self.call("getSpectrum", device, place, antenna={"height": height_m}))

    def ask(self, device: Device, place: Place, height_m: float = 10) -> list[Offer]:
        self.register(device, place, height_m)
        return self.query(device, place, height_m)

    def _refuses(self, code: Code, asking: Callable[[], Any]) -> Any:
        try:
            asking()
        except PawsError as error:
            if error.code != code:
                raise Fault(f"Error {int(code)} was due. {error}") from None
            return error.data
        raise Fault(f"Error {int(code)} was due, but it answered.")

    def _gets_nothing(
        self, device: Device, place: Place, height_m: float = 10, register: bool = True
    ) -> None:
        """Fail if the device is offered any channel. Refusing its registration alone is not enough."""
        with suppress(PawsError):
            if register:
                self.register(device, place, height_m)
        try:
            offers = self.query(device, place, height_m)
        except PawsError as error:
            if error.code < -32000:  # a crash is no refusal
                raise
            return
        if channels := {n for each in offers for n in each.powers(iot=device.iot)}:
            raise Fault(f"It offered {len(channels)} channels.")

    def initialises(self) -> None:
        for info in part(self.call("init", self.device, self.home), "rulesetInfos", list, filled=True):
            replies.require_ruleset(info)

    def names_errors(self) -> None:
        data = self._refuses(Code.MISSING, lambda: self.call("getSpectrum", self.device, None))
        part(data, "parameters", list, filled=True)
        self._refuses(Code.VERSION, lambda: self.call("init", self.device, self.home, version="9.0"))
        self._refuses(Code.OUTSIDE_COVERAGE, lambda: self.call("init", self.device, ABROAD))
        self._refuses(Code.PARSE, lambda: replies.opened(self.send(b"{"), None))

    def speaks_the_rest(self) -> None:
        self.ask(self.device, self.home)
        self.call("notifySpectrumUse", self.device, self.home, spectra=[])
        asked = [self.device.described, devices.unapproved(self.report.seed).described]
        found = part(
            self.call("verifyDevice", self.device, None, deviceDescs=asked), "deviceValidities", list
        )
        if [part(each, "isValid", bool) for each in found] != [True, False]:
            raise Fault("verifyDevice does not tell an approved device from an unapproved one.")
        try:
            batch = self.call("getSpectrumBatch", self.device, None, locations=[_point(self.home)])
        except PawsError as error:
            if error.code != Code.UNIMPLEMENTED:
                raise
            return
        specs = part(part(batch, "geoSpectrumSpecs", list, filled=True)[0], "spectrumSpecs", list)
        self._mark("in a batch", self.device, self.home, 10, replies.offers(batch | {"spectrumSpecs": specs}))

    def refuses_the_unapproved(self) -> None:
        self._gets_nothing(devices.unapproved(self.report.seed), self.home)

    def refuses_the_blocked(self) -> None:
        blocked = list(devices.blocked(self.report.seed))
        if not blocked:
            raise NotExamined("The NCC has no block in force.")
        for device in blocked:
            self._gets_nothing(device, self.home)

    def refuses_the_too_high(self) -> None:
        self._gets_nothing(self.device, self.home, limits.MAX_HEIGHT_M + 5)

    def refuses_the_unregistered(self) -> None:
        self._gets_nothing(
            replace(self.device, serial=f"NBC-{self.report.seed}-N"), self.home, register=False
        )
        if not self.device.iot:
            self.ask(self.device, self.home)
            self._gets_nothing(self.device, (self.home[0] + 0.003, self.home[1]), register=False)

    def gives_no_more_than_we_do(self) -> None:
        for number, (why, place) in enumerate(self.places):
            self.progress(number, len(self.places))
            device = self.device if why.startswith("a new") else self.chance.choice(self.devices)
            height_m = self.chance.choice((1.5, 5) if device.iot else (5, 10, 15, 30, 60))
            self._mark(why, device, place, height_m, self.ask(device, place, height_m))
            self.report.places += 1
        if self.report.too_generous:
            raise Fault(f"It gave too much power {self.report.too_generous:,} times.")

    def _mark(self, why: str, device: Device, place: Place, height_m: float, offers: list[Offer]) -> None:
        report = self.report
        today = timezone.localdate()
        question = Question(*place, height_m, iot=device.iot, emission_class=device.emission_class)
        for number, offer in enumerate(offers):
            first_day = max(timezone.localdate(offer.starts_at), today)
            last_day = max(timezone.localdate(offer.stops_at - timedelta(seconds=1)), first_day)
            theirs = offer.powers(iot=device.iot)
            if theirs and (last_day - today).days > permits.DAYS_AHEAD:
                raise Fault("Its answer lasts longer than section 8(F) allows.")
            ours = self.planner.engine.calculate(replace(question, first_day=first_day, last_day=last_day))
            figures = zip(limits.CHANNELS, ours.allowed_dbm.tolist(), ours.eirp_dbm.tolist(), strict=True)
            worst_first = sorted(figures, key=lambda each: each[1] - theirs.get(each[0], -1000))
            for channel, allowed, eirp in worst_first:
                dbm = theirs.get(channel)
                row = {"why": why, "place": place, "height_m": height_m, "channel": channel}
                row |= {"theirs": dbm and round(dbm, 1), "ours": None if isnan(eirp) else eirp}
                if dbm is not None and dbm > min(allowed, ours.cap_dbm) + TOLERANCE_DB:
                    report.too_generous += 1
                    _keep(row, report.excesses)
                elif not number and eirp - CAUTION_DB > (-1000 if dbm is None else dbm):
                    report.too_cautious += 1
                    _keep(row, report.cautions)

    CHECKS = {
        "It starts a session, with the daily recheck and the 100 m limit": initialises,
        "It gives the right errors for bad requests, and for a place abroad": names_errors,
        "It registers, takes reports of use and verifies clients": speaks_the_rest,
        "An unapproved device gets no channels": refuses_the_unapproved,
        "A blocked device gets no channels": refuses_the_blocked,
        "An antenna above 100 m gets no channels": refuses_the_too_high,
        "An unregistered or moved device gets no channels": refuses_the_unregistered,
        "No power is above NBC's calculation": gives_no_more_than_we_do,
    }
