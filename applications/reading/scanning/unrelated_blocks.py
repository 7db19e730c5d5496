"""Blocks that look like particulars but are not the request's: an installer's details, a site in service."""

import re

from applications.particulars import APPLICANT_FIELDS
from applications.reading.patterns import any_of, pattern
from applications.reading.scanning.headings import device_heading
from applications.reading.scanning.labelled import pairs_in, without_bullet
from applications.reading.scanning.relevance import is_not_requested
from applications.reading.statements import Span

_PARTY = any_of("installer, supplier, vendor, dealer, contractor, referee, guarantor, landlord, next of kin")
_THIRD_PARTY = pattern(
    rf"""(?:(?:details|particulars)\sof\s(?:the\s|our\s)?|our\s)? {_PARTY} (?:['’]s)?
    (?:\s(?:details|info\w*))?"""
)
_OF_A_PARTY = {*APPLICANT_FIELDS, "person", "contact", "aside"}
_LONGEST_HEADING = 90
_MOST_LINES = 15


def digression_end(lines: list[Span], index: int) -> int | None:
    """The line after the labelled block that this line heads, if the block is to be passed over."""
    if len(lines[index].text) > _LONGEST_HEADING:
        return None
    heading = without_bullet(lines[index])[0].strip("*_:").text
    party = _THIRD_PARTY.fullmatch(heading)
    if not party and (re.search(r"\d\.\d|:", heading) or not is_not_requested(heading)):
        return None
    seen: set[str] = set()
    end = index + 1
    for line in lines[end : end + _MOST_LINES]:
        line = without_bullet(line)[0]
        fields = {label.field for label, value in pairs_in(line) if value.text}
        # Not every writer leaves a blank line, so the block also ends where its kind of line does.
        foreign = fields - _OF_A_PARTY if party else fields & set(APPLICANT_FIELDS)
        if not fields or foreign or fields & seen or device_heading(line)[0]:
            break
        seen |= fields
        end += 1
    return end if seen else None
