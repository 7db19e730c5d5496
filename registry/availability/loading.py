"""Loading terrain, boundaries, curves and place names, both from the browser and from `tvws load`."""

from collections.abc import Mapping
from pathlib import Path

from portal.accounts.models import User
from portal.errors import Refused
from portal.tables.files import Unreadable
from portal.tables.kinds import Convention, Number
from portal.tables.records import MAX_BYTES
from registry.availability import _place_files, _questions, boundary_files, datasets, terrain_files
from registry.availability.models import Dataset
from registry.spectrum.curves import read_curves

KINDS = (Dataset.Kind.TERRAIN, Dataset.Kind.BOUNDARIES, Dataset.Kind.CURVES, Dataset.Kind.PLACES)

_ACCURACY = Number(0, 100, "km", {"m": lambda metres: metres / 1000})


def load(
    kind: str, path: Path, name: str, *, by: User | None, answers: Mapping[str, str] | None = None
) -> Dataset | None:
    """Load a file as a dataset of this kind. Returns None if the same data is already in force."""
    answers = answers or {}
    try:
        if kind == Dataset.Kind.TERRAIN:
            return terrain_files.load(
                path, name, by=by, is_terrain=answers.get(_questions.IS_TERRAIN) == "yes"
            )
        if path.stat().st_size > MAX_BYTES:
            raise Unreadable(f"The file is larger than {MAX_BYTES // 2**20} MB.")
        if kind == Dataset.Kind.BOUNDARIES:
            return boundary_files.load(path.read_bytes(), name, by=by, accuracy_km=_accuracy_km(answers))
        if kind == Dataset.Kind.PLACES:
            return _place_files.load(path.read_bytes(), name, by=by)
        content = read_curves(path.read_bytes()).astype("<f8").tobytes()
        return datasets.publish(kind, name, by=by, about={}, content=content)
    except Unreadable as cause:
        raise Refused(f"{name}: {cause}") from None
    except OSError as error:
        raise Refused(f"{name}: {error.strerror}") from None


def _accuracy_km(answers: Mapping[str, str]) -> float | None:
    answer = answers.get(_questions.ACCURACY, "")
    if answer in ("", "unknown"):
        return None
    try:
        return _ACCURACY.read(answer, Convention())
    except ValueError as cause:
        raise Unreadable(f"Its accuracy: {cause}") from None
