"""A document as self-contained HTML: a file for the screen and for printing, or a fragment for another page."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from hashlib import sha256
from html import unescape

from markupsafe import Markup

from structdsl.render import fonts
from structdsl.render.layout.chapter import Piece, chapter_pieces
from structdsl.render.layout.gathering import formulas_of
from structdsl.render.layout.setter import Setter
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.styles import confined, read_css
from structdsl.render.templating import fill, overridden
from structdsl.working.document import Document
from structdsl.working.options import USUAL, ReportOptions

_GENERATED = "0123456789. •\N{NO-BREAK SPACE}"  # page numbers and list markers

Chapters = Sequence[Sequence[Piece]]


def html_report(document: Document, options: ReportOptions = USUAL) -> str:
    """Raises `InputError` if the author's prose has an image, or mathematics that we cannot set."""
    chapters = set_chapters(document, options)
    return _fragment(document, chapters, options) if options.fragment else assembled(document, chapters, options)


def set_chapters(document: Document, options: ReportOptions = USUAL) -> list[list[Piece]]:
    typesetter = Typesetter()
    chapters = [(Setter(typesetter, chapter.style), chapter) for chapter in document.chapters]
    for setter, chapter in chapters:
        for block in chapter.blocks:
            for latex, display in formulas_of(setter, block):
                typesetter.expect([latex], display=display)
    with overridden(options.templates):
        return [chapter_pieces(setter, chapter, number) for number, (setter, chapter) in enumerate(chapters, start=1)]


def assembled(document: Document, chapters: Chapters, options: ReportOptions = USUAL, *, tight: bool = False) -> str:
    """`tight` closes up the spaces between lines and blocks."""
    subtitle = document.title_block.subtitle if document.title_block else ""
    with overridden(options.templates):
        body = _body(document, chapters, options)
        page = fill(
            "report.html",
            title=" – ".join(filter(None, (document.title, subtitle))),
            body=body,
            family=fonts.FAMILY,
            faces=_faces(body),
            paper=options.paper.value,
            css=read_css(options.css),
            tight=tight,
        )
    return f"{page}\n"


def _fragment(document: Document, chapters: Chapters, options: ReportOptions) -> str:
    """Its class and its font are named after its content, so that no other fragment's rules or glyphs reach it."""
    with overridden(options.templates):
        body, css = _body(document, chapters, options), read_css(options.css)
        look = fill("fragment.css", family="", paper=options.paper.value)
        scope = f"structdsl-{sha256(f'{body}{look}{css}'.encode()).hexdigest()[:10]}"
        ours = fill("fragment.css", family=scope, paper=options.paper.value)
        rules = confined(f"{ours}\n{css}", f".structdsl.{scope}")
        return f"{fill('fragment.html', scope=scope, family=scope, faces=_faces(body), rules=rules, body=body)}\n"


def _body(document: Document, chapters: Chapters, options: ReportOptions) -> Markup:
    body = fill(
        "body.html",
        title=document.title if document.shows_title else "",
        title_block=document.title_block,
        chapters=[
            {"label": chapter.label, "title": chapter.title, "runs_on": chapter.runs_on, "pieces": pieces}
            for chapter, pieces in zip(document.chapters, chapters, strict=True)
        ],
        closing=document.closing,
        footer=document.footer,
        show=options.show.value,
        anchored=not options.fragment,
    )
    return Markup(unicodedata.normalize("NFC", body))  # the fonts have accents joined to their letters


def _faces(body: str) -> dict[fonts.Face, str]:
    characters = frozenset(unescape(re.sub("<[^>]*>", "", body)) + _GENERATED)
    faces = [fonts.REGULAR, fonts.BOLD]
    if "<em>" in body:
        is_also_bold = "<strong>" in body or re.search(r"<h[1-5][ >].*<em>", body)
        faces += [fonts.ITALIC, fonts.BOLD_ITALIC] if is_also_bold else [fonts.ITALIC]
    return {face: fonts.font_url(face, characters) for face in faces}
