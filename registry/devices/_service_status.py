"""Whether this database may answer radios. It asks `administrators`, a higher layer, by a signal."""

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
    """This database's certification and successor. If no receiver answers, it counts as not certified."""
    answers: list[Any] = service_status_wanted.send(Service)
    return answers[0][1] if answers else Service()
