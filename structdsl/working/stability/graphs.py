"""Graphs of a characteristic equation, and of the critical load against a ratio."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import mpmath
import numpy as np
from sympy import Add, Expr, Function, Mul, Pow, Rational, S, Symbol, cos, cosh, sin, sinh, tan, tanh

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Notation, meaning
from structdsl.figures.drawing import XY, Drawing
from structdsl.figures.pen import BLACK, GREY
from structdsl.figures.plots import NARROW, Series, plot_figure
from structdsl.general.implicit import Point
from structdsl.stability.reduction import Sides
from structdsl.working.plots import divided, slashed
from structdsl.working.presentation import unnamed
from structdsl.working.stability.sheet import Sheet, decimal
from structdsl.working.writer import Words, text

Item = tuple[str, Drawing, Words]

_POINTS = 240
_RATIO_POINTS = 28
_MODES = 4
_OPERATIONS: dict[type, Callable[..., Any]] = {
    Add: lambda *terms: sum(terms),
    Mul: lambda *factors: math.prod(factors),
    Pow: np.power,
    **{call: getattr(np, call.__name__) for call in (sin, cos, tan, sinh, cosh, tanh)},
}


def equation_graph(sheet: Sheet, sides: Sides | None, factor: Expr, measure: Expr) -> Item:
    """Against `measure`, from no load to well beyond the root. `factor` is the same equation without its poles."""
    root, across = float(sheet.root), meaning(measure)
    power = 1 if across.is_polynomial(sheet.load) else 2
    loads = [root * (1.5 * (step + 0.01) / _POINTS) ** power for step in range(_POINTS + 1)]
    places, mark = _values(sheet, across, loads), float(mpmath.re(sheet.number(across)))
    if sides is None or isinstance(sides[0], Add | Mul) or unnamed(sides[1]).has(Function):
        values = _values(sheet, factor, loads)
        size = max(abs(value) for value in values[_POINTS // 8 :] if math.isfinite(value))
        curves, height, heights = [Series(_pairs(places, [value / size for value in values]))], 0.0, (-1.0, 1.0)
        caption = text("The characteristic function (scaled){}", sheet.example)
    else:
        left, right = (_values(sheet, meaning(side), loads) for side in sides)
        curves = [Series(_pairs(places, left)), Series(_pairs(places, right), dashed=True, colour=BLACK)]
        curves = curves if sides[1] != 0 else curves[:1]
        height = float(mpmath.re(sheet.number(meaning(sides[1]))))
        reach = max(1.6 * abs(height), 2.0)
        heights = (-reach / 2, reach) if height > 0 else (-reach, reach / 2)
        heights = heights if isinstance(sides[0], tan) else (-1.0, 1.0)
        other = text(" (solid) and the right side (dashed)") if sides[1] != 0 else ()
        caption = text("The graph of {}{}{}", sides[0], other, sheet.example)
    marks = [((mark, height), decimal(mark))]
    return "equation", plot_figure(curves, slashed(measure), Notation(""), marks, heights, NARROW), caption


def ratio_graph(sheet: Sheet) -> Item:
    ratio, condition = sheet.ratio, sheet.buckling.condition
    assert ratio is not None
    curve = _against_ratio(sheet, lambda point: condition.at(point, 8), _RATIO_POINTS)
    drawing = plot_figure([Series(curve)], slashed(ratio.ratio), divided(sheet.critical, ratio.scale), size=NARROW)
    return "critical-load", drawing, text("The critical load against {}", slashed(ratio.ratio))


def envelope_graph(sheet: Sheet, name: Expr, formula: Expr, mode: Symbol) -> Item:
    ratio = sheet.ratio
    assert ratio is not None
    loads = [formula.xreplace({mode: S(n)}) for n in range(1, _MODES + 1)]
    lines = [_against_ratio(sheet, lambda point, load=load: precise(load, point, 15), 60) for load in loads]  # type: ignore[misc]
    least = tuple(min(row, key=lambda pair: pair[1]) for row in zip(*lines, strict=True))
    top = 1.5 * max(value for _, value in least)
    shown = [(n, line) for n, line in enumerate(lines, 1) if min(value for _, value in line) < top]
    curves = [Series(line, Notation("@ = @", mode, S(n)), True, GREY) for n, line in shown]
    drawing = plot_figure([*curves, Series(least)], slashed(ratio.ratio), divided(name, ratio.scale), heights=(0, top))
    return "envelope", drawing, text("The load of each mode, and the least of them (solid)")


def ratio_points(sheet: Sheet) -> list[tuple[Expr, Point]]:
    """A few round values of the ratio, for a table."""
    ratio = sheet.ratio
    assert ratio is not None
    shares = (8, 4, 2, 1) if sheet.reach == 4 else (100, 20, 10, 5, 2, 1)
    points = ((sheet.reach / share, ratio.at(sheet.point, sheet.reach / share)) for share in shares)
    return [(value, point) for value, point in points if sheet.allows(point)]


def _against_ratio(sheet: Sheet, load: Callable[[Point], float], count: int) -> tuple[XY, ...]:
    """The points crowd towards zero, where the load changes fastest."""
    ratio = sheet.ratio
    assert ratio is not None
    values = [sheet.reach * Rational(step, count) ** 2 for step in range(1, count + 1)]
    points = ((value, ratio.at(sheet.point, value)) for value in values)
    return tuple((float(value), float(load(at) / precise(ratio.scale, at))) for value, at in points)


def _values(sheet: Sheet, expression: Expr, loads: Sequence[float]) -> list[float]:
    """At all the loads at once. An equation in complex rates is real or imaginary throughout."""

    @cache
    def value(part: Expr) -> Any:
        if not part.has(sheet.load):
            return complex(precise(part, sheet.point, 15))
        return np.array(loads, complex) if part.is_Symbol else _OPERATIONS[part.func](*map(value, part.args))

    with np.errstate(all="ignore"):
        values = value(expression) * np.ones(len(loads))
    return list((values.real + values.imag).tolist())


def _pairs(places: Sequence[float], values: Sequence[float]) -> tuple[XY, ...]:
    return tuple(zip(places, values, strict=True))
