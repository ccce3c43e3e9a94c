"""One chapter's blocks as HTML, with its steps and figures numbered."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

from markupsafe import Markup

from structdsl.model.problem import Prose
from structdsl.render.layout.answers import answers_html
from structdsl.render.layout.equations import equations_html
from structdsl.render.layout.figures import figures_html
from structdsl.render.layout.prose import prose_html
from structdsl.render.layout.setter import Setter
from structdsl.render.layout.tables import table_html
from structdsl.render.page import LINE_WIDTH
from structdsl.render.templating import fill
from structdsl.working.document import Answers, Bullets, Chapter, Equations, Figures, Heading, Note, Paragraph, Table

_LIST_INDENT = 18.0


def chapter_blocks(setter: Setter, chapter: Chapter) -> list[Markup]:
    steps, figures = count(1), count(1)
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
    }
    return [renderers[type(block)](setter, block) for block in chapter.blocks]


def _heading_html(setter: Setter, heading: Heading, step: int | None) -> Markup:
    text = setter.text(heading.text, LINE_WIDTH - _LIST_INDENT)
    return fill("blocks/heading.html", level=min(heading.level + 1, 4), step=step, text=text)


def _paragraph_html(setter: Setter, paragraph: Paragraph) -> Markup:
    last = paragraph.text[-1] if paragraph.text else ""
    # A sentence that has not ended runs on into what follows, as one that ends in a colon does.
    leads_on = not isinstance(last, str) or not last.rstrip().endswith((".", "?", "!", ".)"))
    return fill("blocks/paragraph.html", text=setter.text(paragraph.text), leads_on=leads_on)


def _bullets_html(setter: Setter, bullets: Bullets) -> Markup:
    return fill("blocks/bullets.html", items=[setter.text(item, LINE_WIDTH - _LIST_INDENT) for item in bullets.items])
