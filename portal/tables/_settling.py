"""What must be settled before any row is read: which column is which, and what the other rows are."""

from typing import TYPE_CHECKING

from portal.tables import _unread
from portal.tables._faults import Fault, Question
from portal.tables._grid import NOTHING
from portal.tables._words import words_of
from portal.tables.headings import unit_in
from portal.tables.kinds import Column, Number
from portal.text import quoted, series

if TYPE_CHECKING:
    from portal.tables.importing import Reader

_IGNORE = {"ignore": "Do not read it"}
_LISTED = 5
_CHANGING_THE_FIGURES = {"amsl", "ft", "eirp", "mmss", "kw", "w", "dbw", "dbk", "dbm", "dbi", "dbd"}


def take_unread_columns(reader: "Reader") -> None:
    """Ask what each unmatched column that could matter holds, and add the answers to the mapping."""
    understood = set(reader.header._matches.understood)
    mapping = dict(reader.mapping)
    for unread in _unread.unread_columns(reader.grid, reader.columns, reader.mapping, understood):
        is_wanted = any(name not in reader.mapping for name in unread.candidates)
        if not (reader._can_ask or is_wanted or unread.is_suspect):
            continue
        heading = reader.grid.headings[unread.place]
        cause = "This heading is not understood." if heading else "This column has no heading."
        text = f"{cause} It holds {_unread.samples(reader.grid, unread.place)}. What is it?"
        options = {name: reader.known[name].description for name in unread.candidates} | _IGNORE
        remedy = "Give it one of the usual headings, or remove it."
        answer = reader.ask(
            Question(unread.key, heading or f"Column {unread.place + 1}", text, options, remedy)
        )
        if answer in unread.candidates:
            if mapping.get(answer) != reader.mapping.get(answer):
                message = f"Two columns are said to hold {reader.known[answer].label}. Choose one."
                reader.errors.append(Fault(None, heading, message))
            mapping[answer] = unread.place
    reader.mapping = mapping


def settle_rivals(reader: "Reader") -> None:
    """Where several headings claim one column, take the fullest if their values agree, and otherwise ask."""
    for name, places in reader.header._matches.rivals.items():
        places = [place for place in places if place not in reader.mapping.values()]
        if name in reader.mapping or not places:
            continue
        places.sort(key=lambda place: -len(reader.grid.cells(place)))
        if all(_agree(reader, reader.known[name], places[0], other) for other in places[1:]):
            reader.mapping = {**reader.mapping, name: places[0]}
            continue
        options = {
            str(place + 1): f"“{reader.grid.headings[place]}”, with {_unread.samples(reader.grid, place)}"
            for place in sorted(places)
        }
        text = "Several columns could hold it, and they differ. Which one does?"
        question = Question(f"{name}.column", reader.known[name].label, text, options, "Keep only one.")
        if answer := reader.ask(question):
            reader.mapping = {**reader.mapping, name: int(answer) - 1}


def _agree(reader: "Reader", column: Column, fullest: int, other: int) -> bool:
    first, second = (reader.convention(column, reader.grid.headings[place]) for place in (fullest, other))
    for row in map(reader.grid.padded, reader.body):
        if row[other].lower() in NOTHING:
            continue
        try:
            values = column.kind.read(row[fullest], first), column.kind.read(row[other], second)
        except ValueError:
            return False
        if values[0] != values[1] and (None in values or not column.kind.agrees(*values)):
            return False
    return True


def has_required_columns(reader: "Reader", given: set[str]) -> bool:
    """Whether every required column is present. Report those missing, unless a question covers them."""
    missing = [
        each for each in reader.columns if each.required and each.name not in {*reader.mapping, *given}
    ]
    for column in missing:
        if column.notation and (refusal := column.notation.refusal(reader.grid, reader.mapping)):
            reader.errors[:] = [Fault(None, column.label, refusal)]
            reader.questions.clear()
            return False
    offered = {name for question in reader.questions.values() for name in question.options}
    for column in missing:
        if column.name not in offered and f"{column.name}.column" not in reader.questions:
            message = f"It is required. No column holds it under a heading that is known. {column.hint}"
            reader.errors.append(Fault(None, column.label, message.strip()))
    return not missing


def account_for_other_rows(reader: "Reader") -> None:
    """Note the rows that were skipped, and ask about doubtful remarks and rows that hold only one text."""
    _ask_about_remarks(reader)
    for number, what in reader.grid.passed_over:
        reader.note("", f"It was taken for {what}, and passed over.", number)
    if not reader.grid.lone_texts:
        return
    shown = [f"row {number}, {quoted(text, 40)}" for number, text in reader.grid.lone_texts[:_LISTED]]
    more = len(reader.grid.lone_texts) - len(shown)
    listed = "; ".join(shown) + (f"; and {more:,} more" if more else "")
    text = f"Some rows hold one text and nothing else: {listed}. If one is an entry, complete it."
    texts = [text for _, text in reader.grid.lone_texts]
    options = {"skip": "Rows of one text are sub-headings or notes, to be passed over"}
    if reader.ask(Question("lone_rows", "", text, options, "If not, remove it."), about=texts):
        for number, _ in reader.grid.lone_texts:
            reader.note("", "It holds one text and nothing else, and was passed over.", number)


def _ask_about_remarks(reader: "Reader") -> None:
    """Ask about a title or footnote that gives a unit, or says "above the sea", when no heading does."""
    in_headings = {word for heading in reader.grid.headings for word in words_of(heading)}
    has_figures = False
    for name in reader.mapping:
        column = reader.known[name]
        if isinstance(column.kind, Number):
            has_figures = True
            if not unit_in(reader.heading_of(name), column):  # another heading's unit does not speak for it
                in_headings -= column.kind.known_units.keys()
    remarks = [*reader.grid.remarks, *(text for _, text in reader.grid.lone_texts)]
    telling = [each for each in remarks if _CHANGING_THE_FIGURES.intersection(words_of(each)) - in_headings]
    if has_figures and telling:
        said = series(quoted(each, 150) for each in telling[:_LISTED])
        text = f"The file says {said}. If that bears on a column, say it in that column's heading."
        options = {"keep": "The remarks change nothing"}
        reader.ask(Question("remarks", "", text, options, "If not, remove it."), about=telling)
