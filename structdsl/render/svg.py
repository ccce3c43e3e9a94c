"""Drawings to SVG."""

from __future__ import annotations

from dataclasses import dataclass

from markupsafe import Markup

from structdsl.figures.drawing import LABEL_SIZE, Drawing, Layout
from structdsl.figures.placement import place_labels
from structdsl.render.layout.setter import Setter
from structdsl.render.maths.typesetter import MATHS_SIZE, Typesetter
from structdsl.render.page import BOTTOM_MARGIN, LINE_WIDTH, PAGE_HEIGHT, TOP_MARGIN
from structdsl.render.templating import fill
from structdsl.working.document import Style

_BLEED = 1.5  # for the thickness of lines at the edge
_TALLEST = PAGE_HEIGHT - TOP_MARGIN - BOTTOM_MARGIN - 110  # leaves room for a heading and the caption
_LABEL_SCALE = LABEL_SIZE / MATHS_SIZE


@dataclass(frozen=True)
class Picture:
    svg: Markup
    width: float


def drawing_svg(drawing: Drawing, style: Style) -> str:
    """A standalone SVG file, which needs no fonts."""
    return f"{picture(Setter(Typesetter(), style), drawing).svg}\n"


def laid_out(setter: Setter, drawing: Drawing) -> Layout:
    """The drawing with a place for each label."""
    formulas = setter.typesetter.many([setter.latex(label.content) for label in drawing.labels], display=False)
    return place_labels(drawing, [(each.width * _LABEL_SCALE, each.height * _LABEL_SCALE) for each in formulas])


def picture(setter: Setter, drawing: Drawing) -> Picture:
    layout = laid_out(setter, drawing)
    width, height = (side + 2 * _BLEED for side in layout.size)
    scale = min(1.0, LINE_WIDTH / width, _TALLEST / height)
    svg = fill(
        "drawing.svg",
        layout=layout,
        labels=[(placed, setter.formula(placed.label.content, display=False)) for placed in layout.labels],
        label_scale=_LABEL_SCALE,
        bleed=_BLEED,
        width=width,
        height=height,
        scale=scale,
    )
    return Picture(svg, width * scale)
