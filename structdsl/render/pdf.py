"""A document as a PDF. The same document always gives the same bytes."""

from __future__ import annotations

from collections.abc import Sequence

from structdsl.render.floating import Page, floated
from structdsl.render.html import assembled, set_chapters
from structdsl.render.page import SHEETS, TOP_MARGIN
from structdsl.render.press import pages_of, printed
from structdsl.working.document import Document
from structdsl.working.options import USUAL, ReportOptions

_MOST_LAYOUTS = 4  # each figure that floats means laying the pages out again
_MOST_PAGES_TIGHTENED = 4
_SAVED_A_PAGE = 90.0  # points, at most


def pdf_report(document: Document, options: ReportOptions = USUAL) -> bytes:
    """Raises `MissingPango` if the system lacks it, and `InputError` as `html_report` does."""
    chapters = set_chapters(document, options)
    for _ in range(_MOST_LAYOUTS):
        html = assembled(document, chapters, options)
        pages = pages_of(html)
        chapters, before = [floated(pieces, pages, SHEETS[options.paper][1]) for pieces in chapters], chapters
        if chapters == before:
            break
    if _just_overruns(pages):
        tighter = assembled(document, chapters, options, tight=True)
        html = tighter if len(pages_of(tighter)) < len(pages) else html
    return printed(html)


def _just_overruns(pages: Sequence[Page]) -> bool:
    """Whether a short report has so little on its last page that closing up the others may save it."""
    used = max((bottom for _, bottom in pages[-1].values()), default=TOP_MARGIN) - TOP_MARGIN
    return 1 < len(pages) <= _MOST_PAGES_TIGHTENED and used < _SAVED_A_PAGE * (len(pages) - 1)
