"""Checking a request, asking for a clarification, and finding it valid or not (section 11(B))."""

import importlib
import importlib.util
from typing import Any


def __getattr__(name: str) -> Any:
    """This was once the module that is now `decisions`, and programs may still import its names from here."""
    if name.startswith("_") or importlib.util.find_spec(f"{__name__}.{name}"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.decisions"), name)
