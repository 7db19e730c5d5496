"""A PDF's text, with ruled tables drawn and other columns kept apart by spaces."""

import io
import re
from itertools import pairwise
from statistics import median
from typing import Any

from applications.reading.formats.grid import draw
from applications.reading.formats.unruled import Box, Line, unwrapped, wrapped_tables
from portal.tables import Unreadable

MAX_PAGES = 100

Block = tuple[float, float, str]  # its top, its bottom and its text


def pdf_pages(content: bytes) -> list[str | None]:
    """The text of each page. None stands for a page that is a picture."""
    import pdfplumber

    with pdfplumber.open(io.BytesIO(content)) as pdf:
        if len(pdf.pages) > MAX_PAGES:
            raise Unreadable(f"The file has more than {MAX_PAGES} pages.")
        pages = []
        for page in pdf.pages:
            # Text laid over a full-page picture comes from character recognition, which misreads figures.
            scanned = any(
                each["width"] * each["height"] > page.width * page.height / 2 for each in page.images
            )
            text = _page_text(page)
            pages.append(None if scanned and (len(text) < 200 or _is_recognised(page)) else text)
            page.close()
        return pages


def _is_recognised(page: Any) -> bool:
    return any(
        re.search("GlyphLess|OCR|Invisible", each["fontname"], re.IGNORECASE) for each in page.chars[:50]
    )


def _page_text(page: Any) -> str:
    _restore_degree_signs(page.chars)
    tables = [table for table in page.find_tables() if len(table.rows) > 1 and len(table.columns) > 1]
    blocks = [(table.bbox[1], table.bbox[3], draw(_cells(table))) for table in tables]
    outside = page.filter(lambda box: not any(_within(box, table.bbox) for table in tables))
    blocks += _loose_text(outside.extract_words(x_tolerance_ratio=0.15, keep_blank_chars=True))
    lines = []
    previous_bottom = None
    for top, bottom, text in sorted(blocks):
        if previous_bottom is not None and top - previous_bottom > 0.8 * min(bottom - top, 12):
            lines.append("")
        lines.append(text)
        previous_bottom = bottom
    return "\n".join(lines)


def _restore_degree_signs(characters: list[Box]) -> None:
    """Turn a small raised zero or o after a digit into a degree sign, in place."""
    for before, this in pairwise(characters):
        small = (
            this["size"] < 0.9 * before["size"] and before["top"] < this["bottom"] < before["bottom"] - 1.5
        )
        if small and this["text"] in "0oO" and before["text"].isdigit():
            this.update(text="°", top=before["top"], bottom=before["bottom"], doctop=before["doctop"])


def _within(box: Box, bounds: tuple[float, float, float, float]) -> bool:
    left, top, right, bottom = bounds
    return left <= (box["x0"] + box["x1"]) / 2 <= right and top <= (box["top"] + box["bottom"]) / 2 <= bottom


def _cells(table: Any) -> list[list[str]]:
    """A table's text by row. A merged cell's text is repeated in the places where pdfplumber gives None."""
    texts = table.extract(x_tolerance_ratio=0.15)
    rows: list[list[str]] = []
    reach: dict[int, float] = {}  # how far down the last cell in each column goes
    for row, written in zip(table.rows, texts, strict=True):
        cells: list[str] = []
        top = min(bounds[1] for bounds in row.cells if bounds)
        for column, (bounds, text) in enumerate(zip(row.cells, written, strict=True)):
            if bounds:
                reach[column] = bounds[3]
                cells.append(unwrapped(text or ""))
            elif reach.get(column, 0) > top + 1:
                cells.append(rows[-1][column])
            else:
                cells.append(cells[-1] if cells else "")
        rows.append(cells)
    return rows


def _loose_text(runs: list[Box]) -> list[Block]:
    """The text outside the ruled tables, as blocks. Tables without rules are found and drawn here."""
    from pdfplumber.utils import cluster_objects

    clusters = cluster_objects([run for run in runs if run["text"].strip()], "bottom", 3)
    lines = [Line(sorted(cluster, key=lambda run: run["x0"])) for cluster in clusters]
    blocks = _spaced(lines) if lines else []
    for start, end, rows in reversed(list(wrapped_tables(lines))):
        blocks[start:end] = [(lines[start].top, lines[end - 1].bottom, draw(rows))]
    return blocks


def _spaced(lines: list[Line]) -> list[Block]:
    """Each line as text, padded with spaces so that its columns keep their place across the page."""
    runs = [run for line in lines for run in line.runs]
    margin = min(run["x0"] for run in runs)
    pitch = max(1, 0.7 * median((run["x1"] - run["x0"]) / len(run["text"]) for run in runs))
    has_spaces = any(" " in run["text"] for run in runs)
    blocks = []
    for line in lines:
        apart = [_stand_apart(*pair, has_spaces=has_spaces) for pair in pairwise(line.runs)]
        text = ""
        for run, in_column in zip(line.runs, [any(apart), *apart], strict=True):
            place = min(round((run["x0"] - margin) / pitch), 400) if in_column else 0
            text = (text and text + ("  " if in_column else " ")).ljust(place) + " ".join(run["text"].split())
        blocks.append((line.top, line.runs[0]["bottom"], text))
    return blocks


def _stand_apart(left: Box, right: Box, *, has_spaces: bool) -> bool:
    """Whether the gap between two runs of text separates columns, not words.

    Justified prose has gaps too, but each follows a space. Some programs write no spaces at all.
    """
    gap = (right["x0"] - left["x1"]) / max(left["height"], 1)
    if left["text"].endswith(" ") or right["text"].startswith(" "):
        return gap > 0.7
    return has_spaces or gap > 0.6
