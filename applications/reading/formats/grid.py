"""Tables drawn in text, legible in a fixed-width font and exact to read back."""

import re
from collections.abc import Sequence

_WIDEST_PADDED = 40
_LABELLED_LINE = re.compile(r"^[^:\n]{2,60}: *\S", re.MULTILINE)


def draw(rows: Sequence[Sequence[str]]) -> str:
    """Rows as `| a | b |`. A row with one value, such as a title, becomes an ordinary line."""
    if _is_page_layout(rows):
        return "\n\n".join(cell.strip() for row in rows for cell in dict.fromkeys(row) if cell.strip())
    cells = [[_on_one_line(cell) for cell in row] for row in rows]
    tabular = [len(set(row) - {""}) > 1 or _is_heading_over_part(row) for row in cells]
    widths: dict[int, int] = {}
    for row, in_table in zip(cells, tabular, strict=True):
        for column, cell in enumerate(row if in_table else ()):
            if cell:
                widths[column] = max(widths.get(column, 0), min(len(cell), _WIDEST_PADDED))
    columns = sorted(widths)
    lines: list[str] = []
    for written, row, in_table in zip(rows, cells, tabular, strict=True):
        if in_table:
            padded = ((row[column] if column < len(row) else "").ljust(widths[column]) for column in columns)
            lines.append(f"| {' | '.join(padded)} |")
        elif any(row) or (lines and lines[-1]):
            lines.append(next((cell.strip() for cell in written if cell.strip()), ""))
    return "\n".join(lines).rstrip()


def _is_heading_over_part(row: list[str]) -> bool:
    """Whether a one-value row is a cell merged over some columns, like "Latitude" over its three parts."""
    filled = [column for column, cell in enumerate(row) if cell]
    return len(filled) > 1 and filled[0] > 1


def _is_page_layout(rows: Sequence[Sequence[str]]) -> bool:
    """Whether a table only positions blocks of text, as in signatures and newsletters."""
    if any("\n|" in cell or cell.startswith("| ") for row in rows for cell in row):
        return True
    blocks = (cell for row in rows for cell in row if cell.strip().count("\n") > 1)
    return len(rows) == 1 and any(True for _ in blocks)


def _on_one_line(cell: str) -> str:
    if "\n" not in cell:
        return " ".join(cell.replace("|", "¦").split())
    lines = (_on_one_line(line).rstrip(",;") for line in cell.split("\n"))
    separator = "; " if _LABELLED_LINE.search(cell) else ", " if " " in cell.strip() else " "
    return separator.join(filter(None, lines))


def raised(text: str) -> str:
    """Superscript as plain text: a raised o or zero becomes a degree sign, and other numbers get brackets."""
    return (
        text.replace(text.strip(), "°")
        if text.strip() in ("0", "o", "O")
        else re.sub(r"\d+", r"[\g<0>]", text)
    )
