"""One chapter's blocks as HTML, with its steps and figures numbered."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

from markupsafe import Markup

from structdsl.model.problem import Prose
from structdsl.render.layout.answers import answers_html
from structdsl.render.layout.equations import equations_html
from structdsl.render.layout.figures import figures_html
from structdsl.render.layout.prose import prose_html
from structdsl.render.layout.setter import Setter, plain
from structdsl.render.layout.tables import table_html
from structdsl.render.page import LINE_WIDTH
from structdsl.render.templating import fill
from structdsl.working.document import (
    Answers,
    Block,
    Bullets,
    Chapter,
    Equations,
    Figures,
    Heading,
    Note,
    Paragraph,
    PartHeading,
    Passage,
    Table,
    Total,
)

_LIST_INDENT = 18.0
_BESIDE_A_PART = 94.0  # its label, its marks and its padding, as in the style sheet


@dataclass(frozen=True)
class Piece:
    """A block as HTML. `name` is unique in the document, and one that `leads_on` stays with the next."""

    name: str
    html: Markup
    leads_on: bool
    floats: bool
    opens_section: bool


def chapter_pieces(setter: Setter, chapter: Chapter, number: int) -> list[Piece]:
    steps = count(1)
    figures = (f"{chapter.figure_prefix}{figure}" for figure in count(chapter.first_figure))
    renderers: dict[type, Callable[[Setter, Any], Markup]] = {
        Heading: lambda setter, block: _heading_html(setter, block, next(steps) if block.level == 2 else None),
        Paragraph: _paragraph_html,
        Bullets: _bullets_html,
        Equations: equations_html,
        Answers: answers_html,
        Table: table_html,
        Figures: lambda setter, block: figures_html(setter, block, figures),
        Prose: prose_html,
        Note: lambda setter, block: prose_html(setter, block.prose, is_note=True),
        Passage: lambda setter, block: prose_html(setter, block.prose, images=block.images),
        PartHeading: _part_html,
        Total: lambda _, block: fill("blocks/total.html", words=plain(block.words)),
    }
    blocks = chapter.blocks
    return [
        Piece(
            f"block-{number}-{index}",
            renderers[type(block)](setter, block),
            leads_on=_leads_on(block, blocks[index] if index < len(blocks) else None),
            floats=isinstance(block, Figures),
            opens_section=_opens_section(block),
        )
        for index, block in enumerate(blocks, start=1)
    ]


def _opens_section(block: Block) -> bool:
    return block.level == 1 if isinstance(block, Heading) else isinstance(block, Answers | PartHeading | Total)


def _leads_on(block: Block, following: Block | None) -> bool:
    """A sentence that has not ended runs on into what follows, as one that ends in a colon does."""
    if isinstance(following, Total) or (isinstance(block, Prose) and isinstance(following, Figures)):
        return True
    match block:
        case PartHeading():
            return following is not None and not isinstance(following, PartHeading)
        case Passage():
            return block.leads_on
        case Paragraph(text=(*_, last)):
            return not isinstance(last, str) or not last.rstrip().endswith((".", "?", "!", ".)"))
        case Prose(markdown=markdown) | Note(prose=Prose(markdown=markdown)):
            return markdown.rstrip().endswith(":")
    return isinstance(block, Heading)


def _heading_html(setter: Setter, heading: Heading, step: int | None) -> Markup:
    text = setter.text(heading.text, LINE_WIDTH - _LIST_INDENT)
    return fill("blocks/heading.html", level=min(heading.level + 1, 4), step=step, text=text)


def _part_html(setter: Setter, part: PartHeading) -> Markup:
    question = prose_html(setter, part.question, width=LINE_WIDTH - _BESIDE_A_PART)
    return fill("blocks/part.html", label=plain(part.label), question=question, marks=plain(part.marks))


def _paragraph_html(setter: Setter, paragraph: Paragraph) -> Markup:
    return fill("blocks/paragraph.html", text=setter.text(paragraph.text))


def _bullets_html(setter: Setter, bullets: Bullets) -> Markup:
    return fill("blocks/bullets.html", items=[setter.text(item, LINE_WIDTH - _LIST_INDENT) for item in bullets.items])
