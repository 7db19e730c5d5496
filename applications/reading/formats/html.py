"""HTML as text: tables kept, quotations marked with ">", hidden and crossed-out text left out."""

import re
from typing import TypeAlias

from lxml import etree

from applications.reading.formats.grid import draw, raised
from portal.text import clean

_MAX_SPAN = 50
_SILENT = {"head", "script", "style", "title", "template", "xml", "del", "s", "strike"}
_BLOCKS = {
    *("address", "article", "caption", "center", "dd", "div", "dl", "dt", "footer", "form", "header", "li"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "ol", "p", "pre", "section", "td", "th", "tr", "ul"),
}
_HIDDEN = re.compile(r"display: *none|line-through", re.IGNORECASE)
_RAISED = re.compile(r"vertical-align: *super", re.IGNORECASE)
_TIGHT = re.compile(r"mso|margin(?:-bottom)?: *0", re.IGNORECASE)
_SPACE = re.compile(r"[ \n\r\f]+")
_EMBEDDED = re.compile(r"data:[\w/+.-]{3,40};base64,[A-Za-z0-9+/=\s]*+")
_ENDS = re.compile(r"</(?:html|body)\s*>", re.IGNORECASE)  # the parser would drop the parts after one
_NEW_LINE = "\x00"  # asks for a line end unless there is one already
_NEW_LINES = re.compile(r"(?:\n ?)?\x00[\x00 ]*")

Element: TypeAlias = etree._Element


def without_pictures(html: str) -> str:
    return _EMBEDDED.sub("", html)


def html_text(html: str) -> str:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(_ENDS.sub("", without_pictures(html)).encode(), parser) if html.strip() else None
    if any("depth" in error.message for error in parser.error_log):
        raise RecursionError("The parser stopped short of the end.")
    return "" if root is None else clean(_finished(_inside(root, preformatted=False)))


def _finished(text: str) -> str:
    lines = _NEW_LINES.sub("\n", text).replace("\xa0", " ").split("\n")
    return re.sub(r"\n{4,}", "\n\n\n", "\n".join(line.rstrip() for line in lines)).strip("\n")


def _inside(element: Element, preformatted: bool) -> str:
    def words(text: str | None) -> str:
        return (text or "") if preformatted else _SPACE.sub(" ", text or "")

    pieces = [words(element.text)]
    for number, child in enumerate(element, 1):
        text = _rendered(child, preformatted)
        if child.tag == "li":
            bullet = f"{number}." if element.tag == "ol" else "-"
            text = f"{_NEW_LINE}{bullet} {text.lstrip(_NEW_LINE + ' ')}"
        tail = words(child.tail)
        pieces += text, tail.lstrip(" ") if child.tag == "br" else tail
    return "".join(pieces)


def _rendered(element: Element, preformatted: bool) -> str:
    tag = element.tag
    style = element.get("style", "")
    if tag in _SILENT or _HIDDEN.search(style):
        return ""
    if tag == "br":
        return "\xa0\n"
    if tag == "hr":
        return f"{_NEW_LINE}{'_' * 32}{_NEW_LINE}"
    if tag == "table":
        return f"{_NEW_LINE}\xa0\n{_table(element)}\n\xa0{_NEW_LINE}"
    text = _inside(element, preformatted or tag == "pre" or "white-space:pre" in style.replace(" ", ""))
    if tag == "sup" or _RAISED.search(style):
        return raised(text)
    if tag == "blockquote":
        text = "\n".join(f"> {line}" for line in _finished(text).split("\n"))
    elif (
        tag == "p" and not _TIGHT.search(style + element.get("class", "")) and element.getparent().tag != "li"
    ):
        text += f"{_NEW_LINE}\xa0"
    elif tag not in _BLOCKS:
        return text
    return f"{_NEW_LINE}{text}{_NEW_LINE}"


def _table(table: Element) -> str:
    rows: list[list[str]] = []
    from_above: dict[tuple[int, int], str] = {}
    for number, row in enumerate(table.xpath("tr | */tr")):
        cells: list[str] = []
        for cell in row.xpath("td | th"):
            while (number, len(cells)) in from_above:
                cells.append(from_above.pop((number, len(cells))))
            text = _finished(_inside(cell, preformatted=False)).strip()
            repeated = text if len(text) < 200 else ""
            for across in range(_span(cell, "colspan")):
                for down in range(1, _span(cell, "rowspan") if len(from_above) < 10_000 else 1):
                    from_above[number + down, len(cells)] = repeated
                cells.append(repeated if across else text)
        while (number, len(cells)) in from_above:
            cells.append(from_above.pop((number, len(cells))))
        rows.append(cells)
    captions = [_finished(_inside(caption, preformatted=False)) for caption in table.xpath("caption")]
    return "\n".join([*captions, draw(rows)]) if any(rows) else _inside(table, preformatted=False)


def _span(cell: Element, name: str) -> int:
    written = re.match(r"[1-9][0-9]{0,3}", cell.get(name, "").strip())
    return min(int(written[0]), _MAX_SPAN if name == "colspan" else 5000) if written else 1
