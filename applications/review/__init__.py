"""Checking a request, asking for a clarification, and finding it valid or not (section 11(B))."""

import importlib
import importlib.util
from typing import Any


def __getattr__(name: str) -> Any:
    """Look up a name in `decisions`, so that imports written before this was a package still work."""
    if name.startswith("_") or importlib.util.find_spec(f"{__name__}.{name}"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.decisions"), name)
