from dataclasses import dataclass
from datetime import date
from typing import Any, Self


@dataclass(frozen=True)
class Question:
    """A device at a place. Whatever is protected on any day from the first to the last counts."""

    latitude: float
    longitude: float
    height_m: float = 30.0
    uncertainty_m: float = 0.0
    iot: bool = False
    emission_class: int = 5
    gain_dbi: float | None = None
    first_day: date = date.min
    last_day: date = date.max

    def overlaps(self, first_days: Any, last_days: Any) -> Any:
        """Whether each period shares a day with this question's. Days are arrays of `date.toordinal()`."""
        return (first_days <= self.last_day.toordinal()) & (last_days >= self.first_day.toordinal())

    def as_dict(self) -> dict[str, Any]:
        return vars(self) | {"first_day": str(self.first_day), "last_day": str(self.last_day)}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        days: dict[str, Any] = {name: date.fromisoformat(stored[name]) for name in ("first_day", "last_day")}
        return cls(**stored | days)
