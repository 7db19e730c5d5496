"""A JSON object read leniently, which names the path of whatever is missing or wrong."""

from typing import Any, Self

from portal.text import one_line
from registry.paws.errors import invalid, missing

LONGEST_TEXT = 64


class Fields:
    """Names match in any case, and the first of several names that is present is taken."""

    def __init__(self, raw: Any, path: str = "") -> None:
        if not isinstance(raw, dict):
            raise invalid(path, "must be an object")
        self.raw = raw
        self.path = path
        self.values = {name.lower(): each for name, each in raw.items() if each is not None and each != ""}

    def named(self, name: str) -> str:
        return f"{self.path}.{name}" if self.path else name

    def get(self, *names: str, required: bool = False) -> Any:
        for name in names:
            if (found := self.values.get(name.lower())) is not None:
                return found
        if required:
            raise missing(self.named(names[0]))
        return None

    def require(self, *names: str) -> None:
        if absent := [self.named(each) for each in names if self.get(each) is None]:
            raise missing(*absent)

    def text(self, *names: str, longest: int = LONGEST_TEXT) -> str:
        if (found := self.get(*names)) is None:
            return ""
        if isinstance(found, bool | dict | list) or len(str(found)) > longest:
            raise invalid(self.named(names[0]), f"must be text of at most {longest} characters")
        return one_line(str(found))

    def number(self, *names: str, low: float, high: float) -> float | None:
        if (found := self.get(*names)) is None:
            return None
        try:
            if not isinstance(found, bool) and low <= (value := float(found)) <= high:
                return value
        except (OverflowError, TypeError, ValueError):
            pass
        raise invalid(self.named(names[0]), f"must be a number from {low:g} to {high:g}")

    def child(self, *names: str) -> Self | None:
        return None if (found := self.get(*names)) is None else type(self)(found, self.named(names[0]))

    def part(self, name: str) -> Self:
        return type(self)(self.get(name, required=True), self.named(name))

    def items(self, name: str, most: int) -> list[Any]:
        """The list under `name`, of at most `most` items. A lone value counts as a list of one."""
        found = self.get(name)
        listed = [] if found is None else found if isinstance(found, list) else [found]
        if len(listed) > most:
            raise invalid(self.named(name), f"may have at most {most} items")
        return listed

    def children(self, name: str, most: int) -> list[Self]:
        return [type(self)(each, self.named(name)) for each in self.items(name, most)]
