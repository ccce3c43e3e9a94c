"""Has WeasyPrint lay out HTML and print it, here or in a second process that loads it while the solver works."""

from __future__ import annotations

import os
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from structdsl.processes.crew import Crew, cores
from structdsl.render.outlines import quick_outlines
from structdsl.render.pango import load_weasyprint

if TYPE_CHECKING:
    from structdsl.render.floating import Page

FONT_URL = "data:font/ttf;base64,"

_POINTS_A_PIXEL = 0.75
_EMBEDDED = (FONT_URL, *(f"data:image/{kind};base64," for kind in ("png", "jpeg", "svg+xml")))
_ELSEWHERE: ContextVar[Crew | None] = ContextVar("press", default=None)


@contextmanager
def separate_press() -> Iterator[None]:
    """Worth having for one report. For many, it is as quick to load WeasyPrint here."""
    with Crew(limit=0) as crew:
        if cores() > 1:
            crew.hire(preload="weasyprint")
        token = _ELSEWHERE.set(crew if cores() > 1 else None)
        try:
            yield
        finally:
            _ELSEWHERE.reset(token)


def pages_of(html: str) -> list[Page]:
    return _done(_pages, html)


def printed(html: str) -> bytes:
    """The PDF. The last two layouts are kept until then, and not made again."""
    return _done(_printed, html)


def _done(work: Callable[[str], Any], html: str) -> Any:
    crew = _ELSEWHERE.get()
    return crew.run(work, html) if crew else work(html)


def _pages(html: str) -> list[Page]:
    return [
        {name: (box[1] * _POINTS_A_PIXEL, box[3] * _POINTS_A_PIXEL) for name, box in page.anchors.items()}
        for page in _laid_out(html).pages
    ]


def _printed(html: str) -> bytes:
    laid_out = _laid_out(html)
    _laid_out.cache_clear()
    with _fixed_clock(), quick_outlines(load_weasyprint()):
        return laid_out.write_pdf()


@lru_cache(maxsize=2)
def _laid_out(html: str) -> Any:
    return load_weasyprint().HTML(string=html, url_fetcher=font_fetcher()).render()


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
