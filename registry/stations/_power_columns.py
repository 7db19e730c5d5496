"""The ways in which a list gives the ERP: whole, by polarisation, by direction, or from the transmitter."""

import math
from collections.abc import Mapping
from contextlib import suppress

from portal.tables._notations import BadCell, Notation, Row, RowReader, Unused
from portal.tables._words import has_word
from portal.tables.importing import Question, Reader
from portal.tables.kinds import Column, Number
from registry.spectrum.power import ERP_TO_EIRP_DB
from registry.stations._azimuth_columns import POWER, RoundTheCompass, as_losses

UNITS = {
    "W": lambda w: w / 1000,
    "dBW": lambda x: 10 ** (x / 10 - 3),
    "dBk": lambda x: 10 ** (x / 10),
    "dBm": lambda x: 10 ** (x / 10 - 6),
}
MOST_KW = 5000
CLUES = "erp eirp power kw dbw dbk dbm"
QUALIFIERS = """power effective radiated total vision visual video licensed authorised authorized rated
    nominal rms value per each multiplex"""
ASSUMED_GAIN_DBD = 17  # about the most that a UHF broadcast antenna has
ROUNDING_DB = 1

_KW = Number(0, MOST_KW, "kW", UNITS, ask=True)
_RADIATED = ("erp_kw", "erp_h", "erp_v", "eirp", "erp_by_azimuth", "erp_v_by_azimuth")
_NOUGHT_DBW_KW = 0.001
_LOSSES = ("feeder_loss", "other_loss")


def _power(name: str, label: str, also: str, clues: str, *, never: str = "") -> Column:
    return Column(name, label, _KW, also, never=never, qualifiers=f"{QUALIFIERS} polarisation", clues=clues)


class PowerNotation(Notation):
    columns = (
        _power("erp_h", "ERP, horizontal", "erp h, erp horizontal, erph, herp", "", never="eirp"),
        _power("erp_v", "ERP, vertical", "erp v, erp vertical, erpv, verp", "", never="eirp"),
        _power("eirp", "EIRP", "", CLUES, never="erp"),
        _power(
            "transmitter_power",
            "Transmitter power",
            "transmitter output, output power, tpo, transmitter rating, transmitter capacity, rf power",
            CLUES,
            never="erp eirp radiated",
        ),
        Column(
            "erp_by_azimuth",
            "ERP by azimuth",
            RoundTheCompass(0, MOST_KW, "kW", UNITS, ask=True),
            qualifiers="h horizontal",
            clues="azimuth",
        ),
        Column(
            "erp_v_by_azimuth",
            "ERP by azimuth, vertical",
            RoundTheCompass(0, MOST_KW, "kW", UNITS, ask=True),
            "erp v by azimuth",
        ),
        Column(
            "gain",
            "Antenna gain",
            Number(-20, 40, "dBd", {"dBi": lambda gain: gain - ERP_TO_EIRP_DB}, ask=True),
            "gain",
            qualifiers="db",
            never="times linear ratio",
            clues="gain dbd dbi",
        ),
        Column(
            "feeder_loss",
            "Feeder loss",
            Number(-30, 30, "dB"),
            "loss, cable loss, line loss, feed loss, feedline loss, system loss",
            never="100 per",
            qualifiers="total",
            clues="loss",
        ),
        Column(
            "other_loss",
            "Other loss",
            Number(-30, 30, "dB"),
            "combiner loss, filter loss, connector loss",
            never="100 per",
            clues="loss",
        ),
        Column(
            "sound_power",
            "Sound power",
            Unused(),
            "sound erp, audio power, audio erp, aural power, aural erp",
            qualifiers="kw w dbw",
        ),
    )

    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return {"erp_kw"} if mapping.keys() & {*_RADIATED, "transmitter_power"} else set()

    def row_reader(self, reader: Reader) -> RowReader | None:
        return _PowerReader(reader).read if self.gives(reader.mapping) else None


class _PowerReader:
    def __init__(self, reader: Reader) -> None:
        self.assumed_gain_dbd: float | None = None
        if not reader.mapping.keys() & {*_RADIATED, "gain"}:
            text = "This is the power into the antenna, and no column gives its gain. What is the ERP?"
            options = {
                "assume": f"The ERP is worked out with a high gain, {ASSUMED_GAIN_DBD} dBd",
                "erp": "These figures are the ERP already",
            }
            answer = reader.ask(
                Question("gain.missing", reader.heading_of("transmitter_power"), text, options)
            )
            self.assumed_gain_dbd = ASSUMED_GAIN_DBD if answer == "assume" else 0

    def read(self, row: Row) -> None:
        stated = [row["erp_kw"], _by_polarisation(row), _from_eirp(row), _by_azimuth(row)]
        powers = [each for each in stated if each is not None]
        if not powers:
            erp_kw = self._from_transmitter(row)
        elif not any(powers):  # lists write 0 for a power that they do not know
            erp_kw = self._checking_power(row)
        elif _is_more(max(powers), powers[0], ROUNDING_DB):
            erp_kw = max(powers)
            row.flag("erp_kw", "Its columns of power disagree, so the greatest is taken.")
        else:
            erp_kw = powers[0]
            if _is_more(self._checking_power(row), erp_kw, 3):
                row.flag(
                    "erp_kw", "It is less than half of what the transmitter's power and the gain come to."
                )
        if erp_kw is not None and erp_kw > MOST_KW:
            raise BadCell("erp_kw", f"Its ERP comes to {erp_kw:,.0f} kW. No transmitter has so much.")
        row.values["erp_kw"] = erp_kw

    def _from_transmitter(self, row: Row) -> float | None:
        power_kw = row["transmitter_power"]
        if power_kw is None:
            return None
        gain_dbd = row["gain"] if self.assumed_gain_dbd is None else self.assumed_gain_dbd
        if gain_dbd is None:
            return None
        loss_db = sum(abs(row[name] or 0) for name in _LOSSES)
        return _rounded(power_kw * 10 ** ((gain_dbd - loss_db) / 10))

    def _checking_power(self, row: Row) -> float:
        """The ERP by the transmitter's power, or 0. Columns that only serve as a check raise no question."""
        with suppress(BadCell):
            return self._from_transmitter(row) or 0.0
        return 0.0


def _by_polarisation(row: Row) -> float | None:
    powers = {"H": row["erp_h"], "V": row["erp_v"]}
    given = {name: kw for name, kw in powers.items() if kw is not None}
    if len(given) == 2:  # lists often write 0 for the polarisation that is not used, even in dBW
        used = {name: kw for name, kw in given.items() if kw not in (0, _NOUGHT_DBW_KW)}
        given = used or {"H": given["H"]}
    if not given:
        return None
    if not row.values.get("polarisation"):
        row.values["polarisation"] = "M" if len(given) == 2 else next(iter(given))
    if len(given) == 2:
        row.flag("erp_h", "It radiates in both polarisations, so their powers are added.")
    return _rounded(sum(given.values()))


def _from_eirp(row: Row) -> float | None:
    eirp_kw = row["eirp"]
    return None if eirp_kw is None else _rounded(eirp_kw / 10 ** (ERP_TO_EIRP_DB / 10))


def _by_azimuth(row: Row) -> float | None:
    """The greatest ERP in any direction, with the polarisations added. It also sets the pattern."""
    mapping = row.reader.mapping
    if not mapping.keys() & {"erp_by_azimuth", "erp_v_by_azimuth"}:
        return None
    powers_kw = row["erp_by_azimuth"] or ()
    if "erp_v_by_azimuth" in mapping or has_word(row.reader.heading_of("erp_by_azimuth"), "h horizontal"):
        powers_kw = _both_polarisations(row)
    row.values["pattern_db"] = as_losses(powers_kw, POWER) if any(powers_kw) else ()
    return max(powers_kw, default=None)


def _both_polarisations(row: Row) -> tuple[float, ...]:
    """A polarisation that has only one figure radiates that much all round."""
    horizontal = row["erp_by_azimuth"] or ()
    vertical = row["erp_v_by_azimuth"] or ()
    steps = max(len(horizontal), len(vertical))
    horizontal = horizontal or (row["erp_h"] or 0,) * steps
    vertical = vertical or (row["erp_v"] or 0,) * steps
    if len(horizontal) != len(vertical):
        raise BadCell("erp_v_by_azimuth", "The two polarisations are given at different azimuths.")
    return tuple(_rounded(h + v) for h, v in zip(horizontal, vertical, strict=True))


def _is_more(one_kw: float, other_kw: float, by_db: float) -> bool:
    return one_kw > other_kw * math.pow(10, by_db / 10)


def _rounded(kw: float) -> float:
    return float(f"{kw:.10g}")
