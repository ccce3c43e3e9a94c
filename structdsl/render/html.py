"""A document as one self-contained HTML file, for the screen and for printing."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import unescape

from structdsl.render import fonts
from structdsl.render.layout.chapter import Piece, chapter_pieces
from structdsl.render.layout.gathering import formulas_of
from structdsl.render.layout.setter import Setter, plain
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.templating import fill
from structdsl.working.document import Document

_GENERATED = "0123456789. •\N{NO-BREAK SPACE}"  # page numbers and list markers


def html_report(document: Document) -> str:
    """Raises `InputError` if the author's prose has an image, or mathematics that we cannot set."""
    return assembled(document, set_chapters(document))


def set_chapters(document: Document) -> list[list[Piece]]:
    typesetter = Typesetter()
    chapters = [(Setter(typesetter, chapter.style), chapter) for chapter in document.chapters]
    for setter, chapter in chapters:
        for block in chapter.blocks:
            for latex, display in formulas_of(setter, block):
                typesetter.expect([latex], display=display)
    return [chapter_pieces(setter, chapter, number) for number, (setter, chapter) in enumerate(chapters, start=1)]


def assembled(document: Document, chapters: Sequence[Sequence[Piece]]) -> str:
    body = fill(
        "body.html",
        title=plain(document.title),
        chapters=[(plain(chapter.title), pieces) for chapter, pieces in zip(document.chapters, chapters, strict=True)],
    )
    return f"{fill('report.html', title=document.title, body=body, family=fonts.FAMILY, faces=_faces(body))}\n"


def _faces(body: str) -> dict[fonts.Face, str]:
    characters = frozenset(unescape(re.sub("<[^>]*>", "", body)) + _GENERATED)
    faces = [fonts.REGULAR, fonts.BOLD]
    if "<em>" in body:
        faces += [fonts.ITALIC, fonts.BOLD_ITALIC] if "<strong>" in body or "<h5>" in body else [fonts.ITALIC]
    return {face: fonts.font_url(face, characters) for face in faces}
