"""A document as a PDF. The same document always gives the same bytes."""

from __future__ import annotations

import os
from base64 import b64decode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from structdsl.render.floating import Page, floated
from structdsl.render.fonts import URL_PREFIX
from structdsl.render.html import assembled, set_chapters
from structdsl.render.outlines import quick_outlines
from structdsl.render.page import SHEETS, TOP_MARGIN
from structdsl.render.pango import load_weasyprint
from structdsl.working.document import Document
from structdsl.working.options import USUAL, ReportOptions

_MOST_LAYOUTS = 4  # each figure that floats means laying the pages out again
_MOST_PAGES_TIGHTENED = 4
_SAVED_A_PAGE = 90.0  # points, at most
_POINTS_A_PIXEL = 0.75
_EMBEDDED = (URL_PREFIX, *(f"data:image/{kind};base64," for kind in ("png", "jpeg", "svg+xml")))


def pdf_report(document: Document, options: ReportOptions = USUAL) -> bytes:
    """Raises `MissingPango` if the system lacks it, and `InputError` as `html_report` does."""
    chapters = set_chapters(document, options)
    for _ in range(_MOST_LAYOUTS):
        laid_out = _laid_out(assembled(document, chapters, options))
        pages = [_extents(page) for page in laid_out.pages]
        chapters, before = [floated(pieces, pages, SHEETS[options.paper][1]) for pieces in chapters], chapters
        if chapters == before:
            break
    if _just_overruns(pages):
        tighter = _laid_out(assembled(document, chapters, options, tight=True))
        laid_out = tighter if len(tighter.pages) < len(pages) else laid_out
    with _fixed_clock(), quick_outlines(load_weasyprint()):
        return laid_out.write_pdf()


def _laid_out(html: str) -> Any:
    return load_weasyprint().HTML(string=html, url_fetcher=font_fetcher()).render()


def _just_overruns(pages: Sequence[Page]) -> bool:
    """Whether a short report has so little on its last page that closing up the others may save it."""
    used = max((bottom for _, bottom in pages[-1].values()), default=TOP_MARGIN) - TOP_MARGIN
    return 1 < len(pages) <= _MOST_PAGES_TIGHTENED and used < _SAVED_A_PAGE * (len(pages) - 1)


def _extents(page: Any) -> Page:
    return {name: (box[1] * _POINTS_A_PIXEL, box[3] * _POINTS_A_PIXEL) for name, box in page.anchors.items()}


def font_fetcher() -> Any:
    """A URL fetcher that unpacks the fonts and pictures embedded in a report, and opens no file or connection."""
    urls = load_weasyprint().urls

    class FontFetcher(urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: object = None) -> Any:
            if not url.startswith(_EMBEDDED):
                raise ValueError("a report fetches nothing but its own fonts and pictures")
            kind, _, data = url.removeprefix("data:").partition(";base64,")
            return urls.URLFetcherResponse(url, b64decode(data), {"Content-Type": kind})

    return FontFetcher()


@contextmanager
def _fixed_clock() -> Iterator[None]:
    """fontTools stamps each font that it subsets with the time, unless it is given one."""
    was_set = "SOURCE_DATE_EPOCH" in os.environ
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    try:
        yield
    finally:
        if not was_set:
            os.environ.pop("SOURCE_DATE_EPOCH", None)
