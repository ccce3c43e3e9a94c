"""Finds every formula of a block beforehand, so that a document's mathematics is compiled in one batch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from structdsl.model.problem import Prose
from structdsl.render.layout.lines import links
from structdsl.render.layout.prose import prose_formulas
from structdsl.render.layout.setter import Setter
from structdsl.working.document import (
    Answers,
    Block,
    Bullets,
    Equations,
    Figures,
    Note,
    PartHeading,
    Passage,
    Table,
    Text,
    Total,
)


def formulas_of(setter: Setter, block: Block) -> Iterator[tuple[str, bool]]:
    """Each formula's LaTeX, and whether it is in display style."""
    match block:
        case Prose():
            yield from prose_formulas(block)
        case Note():
            yield from prose_formulas(block.prose)
        case PartHeading():
            yield from prose_formulas(block.question)
        case Passage():
            yield from prose_formulas(block.prose, images=block.images)
        case Total():
            pass
        case Equations() | Answers():
            yield from ((setter.side_latex(*link), True) for row in block.rows for link in links(setter, row))
            yield from _within(setter, (row.lead + row.remark for row in block.rows))
        case Table():
            yield from _within(setter, chain(block.header, *block.rows, block.footer), display=True)
            yield from _within(setter, [block.caption])
        case Figures():
            for figure in block.items:
                yield from _within(setter, [figure.caption, tuple(label.content for label in figure.drawing.labels)])
        case Bullets():
            yield from _within(setter, block.items)
        case _:
            yield from _within(setter, [block.text])


def _within(setter: Setter, texts: Iterable[Text], *, display: bool = False) -> Iterator[tuple[str, bool]]:
    return ((setter.latex(part), display) for text in texts for part in text if not isinstance(part, str))
