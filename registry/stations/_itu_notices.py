"""ITU's electronic notices (GT1 and G02), as a table with a row for each transmitter.

A file is a list of changes: each notice adds, modifies or suppresses one assignment.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from portal.tables.files import Unreadable
from portal.tables.importing import Fault
from portal.tables.sheets import Sheet
from portal.text import decode, quoted
from registry.stations._azimuth_columns import LOSS, as_losses, envelope

TECHNOLOGIES = {"GT1": "Digital", "GB1": "Digital", "G02": "Analogue"}
NIGERIA = "NIG"
HEADINGS = {
    "t_site_name": "Site",
    "t_call_sign": "Call sign",
    "t_freq_assgn": "Frequency (MHz)",
    "t_lat": "Latitude (DDMMSS)",
    "t_long": "Longitude (DDMMSS)",
    "t_erp_h_dbw": "ERP H (dBW)",
    "t_erp_v_dbw": "ERP V (dBW)",
    "t_polar": "Polarisation",
    "t_hgt_agl": "Antenna height AGL (m)",
    "t_site_alt": "Site height (m)",
}
WORKED_OUT = ("Site number", "Country", "Technology", "HAAT (m)", "Antenna pattern (loss dB)", "On air from")

_START = re.compile(r"^\s*<(HEAD|NOTICE)>\s*$(?s:.{0,300}?)^\s*t_\w+\s*=", re.IGNORECASE | re.MULTILINE)
# Radio, allotments, other services and administrative notices. T02 is television, and is not among them.
_NO_TV_TRANSMITTER = re.compile(r"GS[12]|GT2|GA1|T0[134]|[GT]1\d|TB\d")
_TAG = re.compile(r"<(/?)(\w+)>")
_AZIMUTH = re.compile(r"t_\w+@azm(\d{1,3})")

Keys = dict[str, str]


@dataclass
class _Section:
    line: int
    keys: Keys = field(default_factory=dict)
    parts: dict[str, Keys] = field(default_factory=lambda: defaultdict(dict))


@dataclass
class Notices:
    sheet: Sheet
    withdrawn: dict[str, int]  # site numbers that are modified or suppressed, with the line that says so
    notes: list[Fault]


def is_notices(content: bytes) -> bool:
    return bool(_START.search(decode(content[:8000])))


def read_notices(content: bytes) -> Notices:
    """Turn a file of notices into a sheet, and list the assignments that it replaces or removes.

    Each row's number is its notice's line number, so that an error names that line.
    """
    head, notices = _sections(decode(content))
    listed: dict[int, tuple[str, list[str]]] = {}
    withdrawn = {}
    notes = []
    for notice in notices:
        kind, action = (notice.keys.get(key, "").upper() for key in ("t_notice_type", "t_action"))
        if kind not in TECHNOLOGIES and not _NO_TV_TRANSMITTER.fullmatch(kind):
            raise Unreadable(f"Line {notice.line}: {quoted(kind)} notices are not read. GT1 and G02 are.")
        if kind not in TECHNOLOGIES and not (kind == "TB5" and action == "SUPPRESS"):
            notes.append(Fault(notice.line, "", f"A notice of type {quoted(kind)} is no TV transmitter."))
            continue
        if action not in ("ADD", "MODIFY", "SUPPRESS"):
            raise Unreadable(
                f"Line {notice.line}: the action is {quoted(action)}, not ADD, MODIFY or SUPPRESS."
            )
        country = (head.get("t_adm") or notice.keys.get("t_ctry", "")).upper()
        own, target = (
            _site_number(country, notice.keys.get(key, "")) for key in ("t_adm_ref_id", "t_trg_adm_ref_id")
        )
        if action != "ADD":
            if replaced := target or own:
                withdrawn[replaced] = notice.line
                listed = {line: each for line, each in listed.items() if each[0] != replaced}
            else:
                notes.append(Fault(notice.line, "", "It names no assignment to replace, so none is removed."))
        if action != "SUPPRESS":
            listed[notice.line] = own or target, _row(notice, own or target, country)
    rows: list[list[str]] = [[] for _ in range(max(listed, default=0) + 1)]
    rows[0] = [*HEADINGS.values(), *WORKED_OUT]
    for line, (_, row) in listed.items():
        rows[max(line - 1, 1)] = row
    return Notices(Sheet("", rows), withdrawn, notes)


def _sections(text: str) -> tuple[Keys, list[_Section]]:
    sections: dict[str, list[_Section]] = defaultdict(list)
    opened: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if tag := _TAG.fullmatch(line):
            name = tag[2].upper()
            if not tag[1] and not (opened and name in ("HEAD", "NOTICE", "TAIL")):
                opened.append(name)
                if len(opened) == 1:
                    sections[name].append(_Section(number))
            elif not (tag[1] and opened and opened.pop() == name):
                raise Unreadable(f"Line {number}: {line} is out of place. A section before it is not closed.")
        elif opened and "=" in line:
            key, _, value = line.partition("=")
            section = sections[opened[0]][-1]
            keys = section.parts[opened[-1]] if len(opened) > 1 else section.keys
            keys[key.strip().lower()] = value.strip()
    if opened or not sections["TAIL"]:
        raise Unreadable("The notices end before their <TAIL>, so the file has been cut off.")
    count = sections["TAIL"][0].keys.get("t_num_notices", "")
    found = len(sections["NOTICE"])
    if count.isdigit() and int(count) != found:
        raise Unreadable(f"The file should have {count} notices, but has {found}.")
    if len(sections["HEAD"]) > 1:
        raise Unreadable("The file has more than one <HEAD>. Load each country's notices by themselves.")
    return next((each.keys for each in sections["HEAD"]), {}), sections["NOTICE"]


def _site_number(country: str, reference: str) -> str:
    """A station's reference, prefixed with its country if foreign, as two countries may use the same one."""
    return f"{country} {reference}" if reference and country not in ("", NIGERIA) else reference


def _row(notice: _Section, site_number: str, country: str) -> list[str]:
    keys = notice.keys
    heights = _round_the_compass(notice, "ANT_HGT")
    # A modified station is on the air already, whenever the change comes into use.
    in_use = keys.get("t_d_inuse", "") if keys["t_action"].upper() == "ADD" else ""
    return [
        *(keys.get(key, "") for key in HEADINGS),
        site_number,
        keys.get("t_ctry") or country,
        TECHNOLOGIES[keys["t_notice_type"].upper()],
        f"{sum(heights) / len(heights):.1f}" if heights else "",
        ";".join(map(str, _pattern(notice))),
        in_use,
    ]


def _pattern(notice: _Section) -> tuple[float, ...]:
    """The antenna pattern, as losses in dB. With both polarisations, take the lesser at each bearing."""
    patterns = []
    for polarisation in "HV":
        if notice.keys.get(f"t_erp_{polarisation.lower()}_dbw"):
            losses = _round_the_compass(notice, f"ANT_DIAGR_{polarisation}")
            patterns.append(as_losses(losses, LOSS) if losses else ())
    return patterns[0] if len(patterns) == 1 else envelope(patterns, [1.0] * len(patterns))


def _round_the_compass(notice: _Section, name: str) -> list[float]:
    given = {
        int(found[1]): text for key, text in notice.parts[name].items() if (found := _AZIMUTH.fullmatch(key))
    }
    if not any(given.values()):
        return []
    if sorted(given) != list(range(0, 360, 10)):
        raise Unreadable(f"Line {notice.line}: <{name}> needs a figure for every 10 degrees.")
    return [_figure(notice, given[degrees]) for degrees in sorted(given)]


def _figure(notice: _Section, text: str) -> float:
    if not re.fullmatch(r"[+-]?\d{1,5}([.,]\d+)?", text):
        raise Unreadable(f"Line {notice.line}: the notice has {quoted(text)} where a number belongs.")
    return float(text.replace(",", "."))
