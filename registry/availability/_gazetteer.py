"""Finding a place by its name, among the built-in towns and the gazetteer that NBC has loaded."""

from portal.text import fold, quoted
from registry.availability import datasets
from registry.availability.models import Dataset, Place
from registry.geography import builtin_map
from registry.geography.coordinates import parse_point
from registry.geography.states import state_named
from registry.spectrum import geodesy
from registry.spectrum.protected import Town

SAME_PLACE_KM = 10  # two lists put the centre of one town this far apart
CITY_PEOPLE = 100_000
OFFERED = 12


class WhichPlace(ValueError):
    def __init__(self, message: str, towns: list[Town]) -> None:
        super().__init__(message)
        self.towns = towns


def parse_place(text: str) -> tuple[float, float]:
    if has_coordinates(text):
        return parse_point(text)
    town = find(text, confirming=True)
    return town.latitude, town.longitude


def has_coordinates(text: str) -> bool:
    """Whether the text should be read as coordinates. A known name with a digit, like "Wuse 2", is not."""
    if not any(map(str.isdigit, text)):
        return False
    name = text.partition(",")[0]
    return not (any(map(str.isalpha, name)) and _named(name))  # bare figures need no search


def find(text: str, *, confirming: bool = False) -> Town:
    """The town for a name such as "Kubwa" or "Garki, FCT".

    If several share the name, it raises `WhichPlace` unless one is a much larger city. With `confirming` and
    no gazetteer loaded, a small town also needs its State, since it may have namesakes that the built-in map
    lacks.
    """
    name, _, rest = text.partition(",")
    state = state_named(rest) if rest.strip() else None
    named = _named(name)
    if not named:
        return builtin_map.find_town(text)  # which suggests other spellings
    found = [each for each in named if state in (None, each.state)]
    if not found or (len(found) > 1 and not _is_much_the_largest(found)):
        towns = (found or named)[:OFFERED]
        options = " or ".join(_described(each, towns) for each in towns)
        raise WhichPlace(f"{quoted(text)} could be {options}. Say which, or give the coordinates.", towns)
    [town, *_] = found
    if confirming and not (state or town.population or datasets.in_version(Dataset.Kind.PLACES).exists()):
        message = f"{quoted(text)} could be {_described(town, found)}, or a place that the map lacks."
        raise WhichPlace(f"{message} Add the State, or give the coordinates.", found)
    return town


def _named(name: str) -> list[Town]:
    """Every known town with this name, the largest first."""
    keys = (fold(name), f"{fold(name)}city")
    towns = [each for each in builtin_map.towns() if fold(each.name) in keys]
    in_force = datasets.in_version(Dataset.Kind.PLACES).values("pk")
    for place in Place.objects.filter(dataset__in=in_force, key__in=keys).order_by("-population", "pk"):
        town = Town(place.name, place.state, place.latitude, place.longitude, place.population)
        if not any(_is_same(town, each) for each in towns):
            towns.append(town)
    return sorted(towns, key=lambda each: -each.population)


def _is_same(one: Town, other: Town) -> bool:
    km = geodesy.km_between((one.latitude, one.longitude), (other.latitude, other.longitude))
    return km <= (SAME_PLACE_KM if other in builtin_map.towns() else 1)


def _is_much_the_largest(towns: list[Town]) -> bool:
    largest = towns[0].population
    second = towns[1].population
    return largest >= CITY_PEOPLE and largest > builtin_map.MUCH_LARGER * second


def _described(town: Town, among: list[Town]) -> str:
    if [each.state for each in among].count(town.state) > 1:
        return f"the one in {town.state} at “{town.latitude:.4f}, {town.longitude:.4f}”"
    return f"“{town.name}, {town.state}”"
