"""If a file of protected sites names no channels, as maps seldom do, ask whether all are protected."""

from collections.abc import Mapping

from portal.tables._notations import Notation, Row, RowReader
from portal.tables.importing import Question, Reader
from registry.spectrum.limits import CHANNELS


class EveryChannel(Notation):
    def gives(self, mapping: Mapping[str, int]) -> set[str]:
        return set() if "channels" in mapping else {"channels"}

    def row_reader(self, reader: Reader) -> RowReader | None:
        if "channels" in reader.mapping:
            return None
        if not any("channels" in question.options for question in reader.questions.values()):
            text = "No column says which channels are protected. Add one, unless it is all of them."
            reader.ask(Question("channels.missing", "Channels", text, {"all": "Every channel is protected"}))
        return _read


def _read(row: Row) -> None:
    row.values["channels"] = tuple(CHANNELS)
