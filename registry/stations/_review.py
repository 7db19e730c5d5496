"""Asking about the rows of a file whose values are in doubt, and doing what the answers say."""

from collections.abc import Callable, Sequence

from portal.tables.importing import Fault, Question, Reader, Values
from portal.text import series
from registry.registers._importer import Listed
from registry.registers.register import Register
from registry.stations import _conflicts, _doubts

ROWS_SHOWN = 3
QUESTIONS = {
    "swapped": "Are latitude and longitude swapped?",
    "misplaced": "Are these positions right? If not, correct the file.",
    "whole_degrees": "Every position is in whole degrees. If minutes are missing, correct the file.",
    "unlikely_power": "Are these powers right? If not, correct the file.",
    "tall_masts": "Are these heights above the ground?",
    "frequency_differs": "The channel and the frequency disagree. Which is right?",
    "remarked_units": "A remark speaks of a unit. If the row is not in the heading's unit, correct the file.",
    "still_on_air": "Are these stations on the air?",
    "no_power": "What is to be done with stations that have no power?",
    "conflicts": "One transmitter is listed more than once, with different values. Which count?",
}
AS_WRITTEN = {"keep": "They are right as written"}


class Review:
    def __init__(self, register: Register, rows: list[Listed], reader: Reader) -> None:
        self.register = register
        self.rows = rows
        self.reader = reader
        self._blank = register.blank()

    def of_positions(self) -> None:
        swap = {"swap": "Latitude and longitude change places in these rows"}
        answer, rows = self._check("swapped", "latitude", _doubts.swapped, swap | AS_WRITTEN)
        if answer == "swap":
            for _, values in rows:
                values["latitude"], values["longitude"] = values["longitude"], values["latitude"]
        self._check("misplaced", "latitude", _doubts.misplaced, AS_WRITTEN)
        self._check_whole_degrees()

    def of_stations(self) -> None:
        self._check("unlikely_power", "erp_kw", _doubts.unlikely_power, AS_WRITTEN)
        self._check("remarked_units", "note", _doubts.remarked_units, AS_WRITTEN)
        self._check_dates()
        self._check_masts()
        self._check_frequencies()
        self._fill_in_powers()
        if not self.reader.errors:
            self._settle_conflicts()

    def _check(
        self,
        key: str,
        name: str,
        check: Callable[[Sequence[Values]], _doubts.Doubts],
        options: dict[str, str],
    ) -> tuple[str, list[Listed]]:
        """Run a check and ask about the rows that it doubts. Return the answer (or "") and those rows."""
        doubts = [
            (self.rows[index], text) for index, text in check([row.values for row in self.rows]).items()
        ]
        return self._ask(key, name, doubts, options), [row for row, _ in doubts]

    def _ask(
        self,
        key: str,
        name: str,
        doubts: list[tuple[Listed, str]],
        options: dict[str, str],
        about: object = None,
    ) -> str:
        if not doubts:
            return ""
        shown = [f"Row {row.number}, {self._label(row)}: {text}" for row, text in doubts[:ROWS_SHOWN]]
        if rest := [row.number for row, _ in doubts[ROWS_SHOWN:]]:
            numbers = [*rest[:10], f"{len(rest) - 10:,} more"] if len(rest) > 10 else rest
            shown.append(f"The same goes for {'rows' if len(rest) > 1 else 'row'} {series(numbers)}.")
        question = Question(key, self.reader.heading_of(name), "\n".join([QUESTIONS[key], *shown]), options)
        answer = self.reader.ask(question, about=about or [row.values for row, _ in doubts])
        if answer:
            for row, _ in doubts:
                self.reader.note(name, f"As answered: {options[answer]}.", row.number)
        return answer

    def _key(self, values: Values) -> str:
        return self.register.key(self._blank | values)

    def _label(self, row: Listed) -> str:
        return self.register.label(self._blank | row.values)

    def _check_whole_degrees(self) -> None:
        """Ask if every position is in whole degrees, as minutes may be missing. If only some are, note it."""
        doubts = _doubts.whole_degrees([row.values for row in self.rows])
        places = {(row.values.get("latitude"), row.values.get("longitude")) for row in self.rows}
        if len(doubts) == len(self.rows) and len(places) > 1:
            self._check("whole_degrees", "latitude", _doubts.whole_degrees, AS_WRITTEN)
        else:
            for index, text in doubts.items():
                self.reader.note("latitude", text, self.rows[index].number)

    def _check_dates(self) -> None:
        options = {"on_air": "They are on the air, whatever their dates", "keep": "Their dates are right"}
        answer, rows = self._check("still_on_air", "on_air_until", _doubts.said_to_be_on_air, options)
        if answer == "on_air":
            for _, values in rows:
                values.update(on_air_from=None, on_air_until=None)

    def _check_masts(self) -> None:
        options = {"amsl": "These heights are above the sea", "keep": "These heights are above the ground"}
        answer, rows = self._check("tall_masts", "antenna_height_m", _doubts.above_the_sea, options)
        if answer == "amsl":
            for _, values in rows:
                values["antenna_amsl_m"] = values["antenna_height_m"]
                values["antenna_height_m"] = None

    def _check_frequencies(self) -> None:
        doubts = [
            (row, f"Its frequency is in channel {row.values['_other_channel']}.")
            for row in self.rows
            if "_other_channel" in row.values
        ]
        options = {
            "both": "Both channels are protected",
            "channel": "The channel is right",
            "frequency": "The frequency is right",
        }
        answer = self._ask("frequency_differs", "channel", doubts, options)
        for row, _ in doubts:
            if answer == "frequency":
                row.values["channel"] = row.values["_other_channel"]
            elif answer == "both":
                self.rows.append(Listed(row.number, row.values | {"channel": row.values["_other_channel"]}))
        self.rows.sort(key=lambda row: row.number)

    def _fill_in_powers(self) -> None:
        for group in _conflicts.sharing_a_key(self.rows, self._key):
            for row in _conflicts.lend_power(group):
                self.reader.note(
                    "erp_kw", "It is empty, so that of the station's other row is taken.", row.number
                )
        doubts = [(row, "It has no power.") for row in self.rows if row.values["erp_kw"] is None]
        if not doubts:
            return
        if len(doubts) == len(self.rows):
            heading = self.reader.heading_of("erp_kw")
            self.reader.errors += [
                Fault(row.number, heading, "It is empty, but required.") for row in self.rows
            ]
            return
        strongest_kw = max(row.values["erp_kw"] or 0 for row in self.rows)
        options = {
            "strongest": f"They are protected at {strongest_kw:,.4g} kW, like the strongest in the file",
            "skip": "They are not on the air, and are left out",
        }
        if self._ask("no_power", "erp_kw", doubts, options) == "skip":
            self.rows = [row for row in self.rows if row.values["erp_kw"] is not None]
        else:
            for row, _ in doubts:
                row.values["erp_kw"] = strongest_kw

    def _settle_conflicts(self) -> None:
        for row in _conflicts.tell_apart(self.rows, self._key):
            message = "Another transmitter has the same name and channel, so more is added to the name."
            self.reader.note("site_name", message, row.number)
        groups = _conflicts.sharing_a_key(self.rows, self._key)
        doubts = [(group[0], self._conflict(group)) for group in groups if _conflicts.disagreements(group)]
        options = {
            "protective": "Whichever protects more is taken",
            "first": "The first row is right",
            "last": "The last row is right",
        }
        answer = self._ask(
            "conflicts", "", doubts, options, [row.values for group in groups for row in group]
        )
        for group in groups:
            if answer == "protective":
                chosen = _conflicts.most_protective(group)
            else:
                chosen = dict(group[-1 if answer == "last" else 0].values)
            for row in group:  # rows that are alike are then counted once
                row.values.clear()
                row.values.update(chosen)

    def _conflict(self, group: list[Listed]) -> str:
        differences = []
        for column in map(self.register.column, _conflicts.disagreements(group)):
            shown = dict.fromkeys(column.show(row.values.get(column.name)) or "empty" for row in group)
            is_short = all(len(each) < 30 for each in shown)
            differences.append(
                f"{column.label} is {' or '.join(shown)}" if is_short else f"{column.label} differs"
            )
        return f"It is also in row {series(row.number for row in group[1:])}. {'; '.join(differences)}."
