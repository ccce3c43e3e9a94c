"""A document as a PDF. The same document always gives the same bytes."""

from __future__ import annotations

import os
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from structdsl.render.fonts import URL_PREFIX
from structdsl.render.html import html_report
from structdsl.render.pango import load_weasyprint
from structdsl.working.document import Document


def pdf_report(document: Document) -> bytes:
    """Raises `MissingPango` if the system lacks it, and `InputError` as `html_report` does."""
    html = html_report(document)
    weasyprint = load_weasyprint()
    with _fixed_clock():
        return weasyprint.HTML(string=html, url_fetcher=font_fetcher()).write_pdf()


def font_fetcher() -> Any:
    """A URL fetcher that unpacks the fonts embedded in a report, and opens no file or connection."""
    urls = load_weasyprint().urls

    class FontFetcher(urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: object = None) -> Any:
            if not url.startswith(URL_PREFIX):
                raise ValueError("a report fetches nothing but its own fonts")
            return urls.URLFetcherResponse(url, b64decode(url.removeprefix(URL_PREFIX)), {"Content-Type": "font/ttf"})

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
