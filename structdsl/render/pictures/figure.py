"""One figure of a report, as an SVG or PNG file."""

from __future__ import annotations

from difflib import get_close_matches

from structdsl.errors import START, InputError, Span
from structdsl.render.pictures.images import as_png
from structdsl.render.svg import drawing_svg
from structdsl.working.document import Chapter, Document, Figure, Figures


def figure_files(document: Document, name: str, *, figure: str | None = None) -> dict[str, bytes]:
    chapter, chosen = find_figure(document, figure)
    svg = drawing_svg(chosen.drawing, chapter.style).encode()
    return {name: as_png(svg) if name.lower().endswith(".png") else svg}


def figures_of(chapter: Chapter) -> list[Figure]:
    return [figure for block in chapter.blocks if isinstance(block, Figures) for figure in block.items]


def find_figure(document: Document, wanted: str | None, span: Span = START) -> tuple[Chapter, Figure]:
    """`moment` is the first figure of that name, `2:moment` is that of the second problem, and None is the first."""
    found = {
        (str(number), figure.name): (chapter, figure)
        for number, chapter in enumerate(document.chapters, start=1)
        for figure in figures_of(chapter)
    }
    if not found:
        raise InputError.at(span, "this report has no figure", "a `draw` line adds one")
    problem, _, name = (wanted or "").strip().lower().replace(" ", "-").rpartition(":")
    for (number, each), pair in found.items():
        if problem in ("", number) and name in ("", each.lower()):
            return pair
    names = [f"{number}:{each}" if len(document.chapters) > 1 else each for number, each in found]
    close = [f"did you mean `{each}`?" for each in get_close_matches(wanted or "", names, n=1, cutoff=0.7)]
    hints = (*close, f"the figures are {', '.join(names)}", "a `draw` line, such as `draw shear`, adds a diagram")
    raise InputError.at(span, f"there is no figure `{wanted}`", *hints)
