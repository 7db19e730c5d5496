"""The scanner's output so far, and what it has to remember along the way."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field

from applications.reading.statements import POSITION, Break, Event, Statement, Stream


@dataclass
class Transcript:
    deadline: float  # by `time.monotonic`
    stream: Stream = field(default_factory=list)
    gap: Break = Break.SECTION
    sites: set[str] = field(default_factory=set)  # the sites' names so far
    first_axis: str | None = None  # as the heading of a list gave it
    places: set[str] = field(default_factory=set)  # `sites`, and place names in running text
    positions: int = 0  # how many so far
    seen_device: bool = False
    signing: bool = False  # below "Yours faithfully"
    addressee: bool = False  # within the regulator's own address, at the top of a letter

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise TimeoutError

    def add(self, events: Iterable[Event]) -> None:
        self.check_time()
        for event in events:
            if isinstance(event, Break):
                self.gap = max(self.gap, event)
                continue
            if isinstance(event, Statement):
                event.gap = max(event.gap, self.gap)
                self.gap = Break.NONE
                if event.field == "latitude":
                    self.positions += 1
                if event.field == "site":
                    self.sites.add(event.value)
                    self.places.add(event.value)
                elif event.field in (*POSITION, "brand", "channels"):
                    self.seen_device = True
                    self.signing = False
                    self.addressee = False
            self.stream.append(event)
