"""The errors, notes and questions that reading a file can produce."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """An error or a note, with the row and the column that it is about."""

    row: int | None
    column: str
    message: str

    def __str__(self) -> str:
        where = ", ".join(filter(None, (f"Row {self.row}" if self.row else "", self.column)))
        return f"{where}: {self.message}" if where else self.message


@dataclass(frozen=True)
class Question:
    key: str
    column: str
    text: str
    options: dict[str, str]
    _remedy: str = ""  # what to change in the file, where nobody can answer
