"""Helpers that keep the reader's regular expressions legible."""

import re


def pattern(source: str, *, cased: bool = False) -> re.Pattern[str]:
    """Compile in verbose mode, ignoring case unless `cased`. A space that has to match is written `\\s`."""
    return re.compile(source, re.VERBOSE if cased else re.VERBOSE | re.IGNORECASE)


def any_of(phrases: str) -> str:
    """An expression for any phrase in a comma-separated list: "road, p\\.?o\\.? box". Its spaces do match."""
    choices = (each.strip().replace(" ", r"\s") for each in re.split(r",\s", phrases))
    return f"(?:{'|'.join(choices)})"


def words(phrases: str) -> re.Pattern[str]:
    """A pattern that finds any phrase in a comma-separated list, as whole words."""
    return pattern(rf"\b{any_of(phrases)}(?!\w)")
