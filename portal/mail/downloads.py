"""Showing what outsiders sent without running it, and without loading anything from outside."""

import base64
import re
from contextlib import suppress

import nh3
from django.http import Http404, HttpResponse

from portal.mail import pdf_pages
from portal.mail.mime import Attachment
from portal.mail.models import Incoming
from portal.pages import download
from portal.tables.files import Unreadable, in_child_process

PAGES_SHOWN = 10
SECONDS_A_PAGE = 10

_PICTURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}
_TAGS = nh3.ALLOWED_TAGS - {"a", "area", "img", "map", "header", "footer", "nav", "aside", "h1", "h2"}
_ATTRIBUTES = {"td": {"colspan", "rowspan"}, "th": {"colspan", "rowspan"}}


def safe_name(name: str) -> str:
    plain = re.sub(r"[^\w.() -]+", "_", re.split(r"[/\\]", name)[-1]).strip(". ")
    return plain[-100:] or "attachment"


def clean_html(html: str) -> str:
    """Structure and text only: no script, style, link or picture."""
    return nh3.clean(
        html, tags=_TAGS, attributes=_ATTRIBUTES, clean_content_tags={"script", "style", "title"}
    )


def picture_type(attachment: Attachment) -> str | None:
    """The attachment's image type, or None. It goes by the content, since the declared type may be false."""
    return next((kind for start, kind in _PICTURES.items() if attachment.content.startswith(start)), None)


def scan_pages(attachment: Attachment) -> range:
    """The pages that can be shown as pictures, counted from 1."""
    if picture_type(attachment):
        return range(1, 2)
    if b"%PDF" not in attachment.content[:1024]:
        return range(0)
    with suppress(Unreadable):
        count = in_child_process(pdf_pages.page_count, attachment.content, SECONDS_A_PAGE)
        return range(1, min(count, PAGES_SHOWN) + 1)
    return range(0)


def _attachment(incoming: Incoming, number: int) -> Attachment:
    attachments = incoming.message.attachments
    if not 1 <= number <= len(attachments):
        raise Http404
    return attachments[number - 1]


def attachment_response(incoming: Incoming, number: int) -> HttpResponse:
    attachment = _attachment(incoming, number)
    return download(attachment.content, safe_name(attachment.name))


def page_response(incoming: Incoming, number: int, page: int) -> HttpResponse:
    attachment = _attachment(incoming, number)
    kind = picture_type(attachment)
    if not 1 <= page <= (1 if kind else PAGES_SHOWN):
        raise Http404
    if kind:
        return download(attachment.content, safe_name(attachment.name), kind)
    try:
        picture = in_child_process(pdf_pages.page_as_jpeg, attachment.content, SECONDS_A_PAGE, page)
    except Unreadable:
        raise Http404 from None
    return download(base64.b64decode(picture), f"page-{page}.jpg", "image/jpeg")
