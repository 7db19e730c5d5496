"""Whether this database may answer radios. Its certification is kept a layer above, which is asked."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from registry.signals import service_status_wanted


@dataclass(frozen=True)
class Successor:
    name: str
    url: str
    day: date


@dataclass(frozen=True)
class Service:
    is_certified: bool = False
    successor: Successor | None = None


def current() -> Service:
    """Not certified, unless a receiver says so."""
    answers: list[Any] = service_status_wanted.send(Service)
    return answers[0][1] if answers else Service()
