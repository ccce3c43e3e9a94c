"""A drawing as a TikZ picture, so that its labels are in the document's own type."""

from __future__ import annotations

from collections.abc import Callable
from textwrap import fill

from sympy import Expr

from structdsl.figures.drawing import LABEL_SIZE, XY, Circle, Layout, PlacedLabel, Shape

_NAMED = {"#000000": "black", "#ffffff": "white"}
_LINE_LENGTH = 116


def tikz_picture(layout: Layout, maths: Callable[[Expr], str]) -> str:
    colours = [paint for shape in layout.shapes for paint in (shape.stroke, shape.fill) if paint]
    colours += [placed.label.colour for placed in layout.labels]
    font = rf"font=\normalfont\fontsize{{{LABEL_SIZE:g}}}{{{LABEL_SIZE:g}}}\selectfont"
    lines = [
        rf"\begin{{tikzpicture}}[x=1bp,y=1bp,line join=round,inner sep=0pt,{font}]",
        *(
            rf"\definecolor{{{_colour(c)}}}{{HTML}}{{{c[1:].upper()}}}"
            for c in dict.fromkeys(colours)
            if c not in _NAMED
        ),
        rf"\useasboundingbox (-1.5,-1.5) rectangle {_point((layout.size[0] + 1.5, layout.size[1] + 1.5))};",
        *(fill(_shape(shape), _LINE_LENGTH, subsequent_indent="  ", break_on_hyphens=False) for shape in layout.shapes),
        *(_label(placed, maths) for placed in layout.labels),
        r"\end{tikzpicture}",
    ]
    return "\n".join(filter(None, lines))


def _colour(colour: str) -> str:
    return _NAMED.get(colour, f"sd{colour[1:]}")


def _point(point: XY) -> str:
    return "({:g},{:g})".format(*(round(coordinate, 2) + 0.0 for coordinate in point))


def _shape(shape: Shape) -> str:
    style = [f"fill={_colour(shape.fill)}"] if shape.fill else []
    if shape.stroke:
        style += [f"draw={_colour(shape.stroke)}", f"line width={shape.width:.2f}bp"]
    if isinstance(shape, Circle):
        return rf"\path[{','.join(style)}] {_point(shape.centre)} circle[radius={shape.radius:.2f}bp];"
    if shape.dashes:
        pattern = shape.dashes * (1 + len(shape.dashes) % 2)
        steps = (f"{'off' if index % 2 else 'on'} {length:.2f}bp" for index, length in enumerate(pattern))
        style.append(f"dash pattern={' '.join(steps)}")
    route = " -- ".join([*map(_point, shape.points), *["cycle"] * shape.closed])
    return rf"\path[{','.join(style)}] {route};" if shape.points else ""


def _label(placed: PlacedLabel, maths: Callable[[Expr], str]) -> str:
    """By its centre, so that a font a little wider than ours spreads evenly."""
    (x, y), (width, height), colour = placed.corner, placed.size, _colour(placed.label.colour)
    return rf"\node[text={colour}] at {_point((x + width / 2, y + height / 2))} {{{maths(placed.label.content)}}};"
