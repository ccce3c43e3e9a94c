"""Mohr's circle of the second moments."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from sympy import Expr

from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.pen import BLACK, BLUE, GREY, MEASURE, RIGHT, THIN, UP, WHITE, Pen, arc, unit
from structdsl.figures.sections.sketch import Sketch, finished

_RADIUS = 46.0
_FARTHEST_ORIGIN = 95.0


def mohr_figure(sketch: Sketch, names: Mapping[str, Expr]) -> Drawing:
    """With the product of inertia upwards, the circle turns the same way as the axes do, and twice as far."""
    pen = Pen()
    xx, yy, xy = (sketch.number(moment) for moment in sketch.properties.moments.second)
    arm = complex((xx - yy) / 2, xy)
    radius = _RADIUS if abs(arm) > 1e-9 * (xx + yy) else 0.0
    origin = -min((xx + yy) / 2 / abs(arm) * radius, _FARTHEST_ORIGIN) if radius else -_RADIUS
    pen.arrow([origin, radius + 24], MEASURE)
    pen.label(Notation("I"), radius + 24, RIGHT, GREY)
    pen.arrow([origin - _RADIUS * 1j, origin + (_RADIUS + 10) * 1j], MEASURE)
    pen.label(Notation(r"\text{product}"), origin + (_RADIUS + 10) * 1j, UP, GREY)
    if origin == -_FARTHEST_ORIGIN:
        for step in (16, 19):
            pen.line([origin + step - 1.5 - 3j, origin + step + 1.5 + 3j], THIN, GREY)
    pen.line(arc(0, radius, RIGHT, 180) + arc(0, radius, -RIGHT, 180), 1.0, BLUE)
    first = unit(arm) * radius
    pen.line([first, -first], 0.6)
    is_level = abs(first.imag) < 1e-6
    for point, key, sign in ((first, "I_xx", ""), (-first, "I_yy", "-")):
        label = names[key] if is_level else Notation(rf"(@,\ {sign}@)", names[key], names["I_xy"])
        pen.circle(point, 1.7, BLACK)
        pen.label(label, point, point + UP * radius * is_level)
    for side, key in ((1, "I_1"), (-1, "I_2")):
        pen.circle(side * radius, 1.7, WHITE)
        pen.label(
            names[key],
            side * radius,
            side * (1 + 1j * (-1 if first.imag > 0 else 1)) if not is_level else side - 1j,
            BLUE,
        )
    if not is_level:
        half = cmath.rect(1, cmath.phase(first) / 2)
        pen.line(arc(0, 17, half, math.degrees(cmath.phase(first))), THIN, GREY)
        pen.label(Notation("2@", names["phi"]), 17 * half, half)
    return finished(pen, "Mohr's circle of the second moments")
