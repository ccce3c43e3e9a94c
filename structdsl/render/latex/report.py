"""A document as a .tex file, and any images that go beside it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import count, repeat

from structdsl.errors import START, InputError, Source, Span
from structdsl.render.latex.chapter import ChapterWriter
from structdsl.render.latex.text import CYRILLIC, Unprintable, escaped
from structdsl.render.layout.gathering import formulas_of
from structdsl.render.layout.setter import Setter
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.page import LINE_WIDTH
from structdsl.render.pictures.companions import Companions
from structdsl.render.templating import fill
from structdsl.working.document import Chapter, Document, Passage

_NARROW_LINE = 325.0  # the article class at 12 pt has a line of 32.5 ems, and a fragment must fit that
_HOSTS_NUMBER = r"\refstepcounter{figure}\thefigure"


def latex_files(
    document: Document, name: str, source: Source, *, fragment: bool = False, paper: str = "a4"
) -> dict[str, bytes]:
    """Raises `InputError` at a character of `source` that pdflatex cannot print."""
    companions = Companions(name)
    try:
        body, footer = _body(document, companions, fragment), escaped(document.footer)
    except Unprintable as error:
        raise _refusal(error.character, source) from None
    text = fill(
        "latex/report.tex", body=body, helpers=_helpers(body + footer), footer=footer, fragment=fragment, paper=paper
    )
    return {name: f"{text.rstrip()}\n".encode(), **companions.files}


def setters_of(document: Document) -> list[Setter]:
    """One for each chapter, with all the mathematics waiting to be measured in one batch."""
    typesetter = Typesetter()
    setters = [Setter(typesetter, chapter.style) for chapter in document.chapters]
    for setter, chapter in zip(setters, document.chapters, strict=True):
        for latex, display in (each for block in chapter.blocks for each in formulas_of(setter, block)):
            typesetter.expect([latex], display=display)
    return setters


def figure_numbers(chapter: Chapter) -> Iterator[str]:
    return (f"{chapter.figure_prefix}{number}" for number in count(chapter.first_figure))


def _body(document: Document, companions: Companions, fragment: bool) -> str:
    """A fragment's figures take their numbers from the host, unless a handout's words may refer to them."""
    is_handout = any(isinstance(block, Passage) for chapter in document.chapters for block in chapter.blocks)
    parts = [] if fragment else [_title(document)]
    for index, (setter, chapter) in enumerate(zip(setters_of(document), document.chapters, strict=True)):
        if index and not chapter.runs_on and not fragment:
            parts.append(r"\clearpage")
        if chapter.heading:
            parts.append(rf"\sdtitle{{{escaped(chapter.heading)}}}")
        numbers = repeat(_HOSTS_NUMBER) if fragment and not is_handout else figure_numbers(chapter)
        parts.append(
            ChapterWriter(setter, companions, _NARROW_LINE if fragment else LINE_WIDTH, numbers).latex(chapter)
        )
    parts.append(_centred(r"\medskip\bfseries", "" if fragment else document.closing))
    return "\n\n".join(filter(None, parts))


def _title(document: Document) -> str:
    block = document.title_block
    if block is None:
        return rf"{{\LARGE\bfseries\raggedright {escaped(document.title)}\par}}" if document.shows_title else ""
    lines = (
        _centred(r"\large", block.course),
        _centred(r"\LARGE\bfseries", document.title),
        _centred(r"\large", block.subtitle),
        _centred(r"\normalsize", " \xa0•\xa0 ".join(block.details)),
        _centred(r"\itshape", block.rubric),
        r"\medskip\hrule",
    )
    return "\n".join(filter(None, lines))


def _centred(style: str, words: str) -> str:
    return rf"{{\centering{style} {escaped(words)}\par}}" if words else ""


def _helpers(body: str) -> str:
    letters = [rf"\sdletter{{{letter}}}{{{slot}}}" for letter, slot in CYRILLIC.items() if letter in body]
    used = body + r"\sdcyrillic" * bool(letters)
    definitions = fill("latex/helpers.tex").strip().split("\n\n")
    kept = [str(each) for each in definitions if re.findall(r"\\providecommand\{(\\\w+)\}|$", each)[0] in used]
    return "\n".join([*kept, *(" ".join(letters[start : start + 6]) for start in range(0, len(letters), 6))])


def _refusal(character: str, source: Source) -> InputError:
    offset = unicodedata.normalize("NFC", source.text).find(character)
    *earlier, last = unicodedata.normalize("NFC", source.text)[:offset].split("\n")
    span = Span(len(earlier) + 1, len(last) + 1, len(earlier) + 1, len(last) + 2) if offset >= 0 else START
    described = f"`{character}` (U+{ord(character[0]):04X})"
    hint = "it has Latin, Greek and Cyrillic letters and the usual signs; replace this, or write .pdf, .html or .md"
    return InputError.at(span, f"plain pdflatex cannot print {described}", hint)
