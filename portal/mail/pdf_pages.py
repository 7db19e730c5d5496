"""A stranger's PDF as pictures. These run in a child process, so the module imports no Django."""

import base64
import io

import pypdfium2

PAGE_PIXELS = 1600


def page_count(content: bytes) -> int:
    return len(pypdfium2.PdfDocument(content))


def page_as_jpeg(content: bytes, number: int) -> str:
    """One page as a JPEG in base64. Pages count from 1."""
    page = pypdfium2.PdfDocument(content)[number - 1]
    picture = io.BytesIO()
    page.render(scale=PAGE_PIXELS / max(page.get_size())).to_pil().convert("RGB").save(picture, "JPEG")
    return base64.b64encode(picture.getvalue()).decode()
