"""Every released import path keeps working, and the project itself uses none of the old ones."""

import ast
import importlib
from pathlib import Path

import pytest

from portal._moved import MOVED

ROOT = Path(__file__).parents[1]
RUNS_UNDER_THE_RELEASE = ROOT / "tests/running/upgrade_steps.py"


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_same_module(old, new):
    package, _, name = old.rpartition(".")
    module = importlib.import_module(new)
    assert importlib.import_module(old) is module
    assert getattr(__import__(package, fromlist=[name]), name) is module
    assert module.__name__ == module.__spec__.name == new


def test_the_review_package_hands_on_the_old_modules_names():
    from applications.review import decisions, find_valid

    assert find_valid is decisions.find_valid
    with pytest.raises(ImportError):
        from applications.review import no_such_name  # noqa: F401


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{each.name}" for each in node.names)


def test_the_projects_own_code_uses_the_new_paths():
    files = [
        path for top in ("portal", "registry", "applications", "tests") for path in (ROOT / top).rglob("*.py")
    ]
    files.remove(RUNS_UNDER_THE_RELEASE)
    assert [(path, name) for path in files for name in imported_by(path) if name in MOVED] == []
