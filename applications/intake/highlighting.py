"""The texts that were read from a mail, with the place of each value marked."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from applications.models import Correspondence


@dataclass(frozen=True)
class Marked:
    name: str
    html: SafeString
    is_cut: bool


def anchor(letter: int, device: int | None, field: str) -> str:
    return f"source-{letter}-{device or 0}-{field}"


def marked_documents(letter: Correspondence, limit: int) -> tuple[list[Marked], set[str]]:
    """Each document's first `limit` characters, and the anchors within them."""
    places: dict[int, dict[tuple[int, int], list[str]]] = defaultdict(lambda: defaultdict(list))
    anchors: set[str] = set()
    for field, device, document, start, end in letter.sources:
        if end <= limit and (name := anchor(letter.pk, device, field)) not in anchors:
            places[document][start, end].append(name)
            anchors.add(name)
    marked = [
        Marked(each["name"], _mark(each["text"][:limit], places[index]), len(each["text"]) > limit)
        for index, each in enumerate(letter.documents)
        if each["text"].strip()
    ]
    return marked, anchors


def _mark(text: str, places: dict[tuple[int, int], list[str]]) -> SafeString:
    merged: list[tuple[int, int, list[str]]] = []
    for (start, end), names in sorted(places.items()):
        if merged and start < merged[-1][1]:
            first, last, earlier = merged.pop()
            merged.append((first, max(last, end), earlier + names))
        else:
            merged.append((start, end, names))
    parts = []
    position = 0
    for start, end, names in merged:
        targets = format_html_join("", '<span id="{}"></span>', ([name] for name in names))
        parts += [escape(text[position:start]), format_html("<mark>{}{}</mark>", targets, text[start:end])]
        position = end
    return mark_safe("".join([*parts, escape(text[position:])]))
