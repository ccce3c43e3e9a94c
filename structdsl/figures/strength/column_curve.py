"""Strength against slenderness, with one column marked."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Expr

from structdsl.figures.drawing import XY, Drawing
from structdsl.figures.pen import GREY
from structdsl.figures.plots import Series, plot_figure

_POINTS = 90

Law = Callable[[float], float]


def column_curve(
    strength: Law, bounds: Sequence[tuple[Law, Expr]], reach: XY, axes: tuple[Expr, Expr], mark: tuple[XY, Expr]
) -> Drawing:
    """`bounds` are dashed, and `reach` has the greatest slenderness and the greatest stress to show."""
    places = [reach[0] * max(step, 0.05) / _POINTS for step in range(_POINTS + 1)]
    curves = [Series(tuple((x, law(x)) for x in places), label, dashed=True, colour=GREY) for law, label in bounds]
    curves.append(Series(tuple((x, strength(x)) for x in places)))
    return plot_figure(curves, *axes, marks=[mark], heights=(0.0, reach[1]))
