"""`draw NAME against SYMBOL from … to …`"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import reduce

from sympy import Abs, Dummy, Expr, Min, Piecewise, S, Symbol

from structdsl.algebra.numeric import FloatPoint, as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Measured, Notation
from structdsl.errors import InputError
from structdsl.figures.drawing import XY
from structdsl.figures.pen import GREY
from structdsl.figures.plots import Series, plot_figure
from structdsl.general.closed_forms import restated
from structdsl.general.implicit import ImplicitRoot, implicit_roots
from structdsl.model.problem import Plot
from structdsl.model.units import NUMBER, Dimension
from structdsl.working.presentation import unit_text
from structdsl.working.writer import Writer, text

_POINTS, _COSTLY_POINTS = 240, 60
_MOST_MODES = 12
_RATIO = Dummy(positive=True)


@dataclass(frozen=True)
class _Range:
    low: Expr
    high: Expr

    def curve(self, function: Expr, point: FloatPoint, steps: int) -> tuple[XY, ...]:
        first, last = as_float(self.low, point), as_float(self.high, point)
        places = (first + (last - first) * step / steps for step in range(steps + 1))
        return tuple((x, as_float(function, {**point, _RATIO: x})) for x in places)


def plot_answer(writer: Writer, plot: Plot) -> None:
    """Symbols with no value go into the scales of the axes, as in M/(PL) against a/L.

    An answer for each whole number n is drawn for the first few, with the least of them.
    """
    answer = next(answer for answer in writer.outcome.answers if answer.name == plot.answer)
    values = {symbol: value for symbol, value in writer.signs.values.items() if symbol != plot.variable}
    function, start, end = (part.xreplace(values) for part in (answer.value.expression, plot.start, plot.end))
    if function.is_Matrix:
        raise _no_curve(plot, set())
    across = _symbolic_factor(end if end != 0 else start)
    extent = _Range(*(tidy(limit / across) for limit in (start, end)))
    function = function.xreplace({plot.variable: _RATIO * across})
    mode = next((symbol for symbol in function.free_symbols if symbol.is_integer), None)
    family = [function.xreplace({mode: S(n)}) for n in range(1, _MOST_MODES + 1)] if mode else [function]
    upward = _scale_of(family[0], (extent.low + 2 * extent.high) / 3)
    curves = [_curve(writer, plot, member / upward, extent) for member in family]
    name = writer.answer(answer)
    dimension = answer.value.dimension if isinstance(answer.value.dimension, Dimension) else NUMBER
    labels = (
        _axis(writer, plot.variable, across, writer.problem.dimensions.get(plot.variable, NUMBER)),
        _axis(writer, name, upward, dimension),
    )
    series, heights = _envelope(curves, mode) if mode else ([Series(curves[0])], None)
    caption = text("{} against {}{}", name, plot.variable, ", with the least solid" if mode else "")
    writer.step("{} against {}", name, plot.variable)
    writer.figures([(f"plot-{plot.answer}", plot_figure(series, *labels, heights=heights), caption)])


def divided(name: Expr, scale: Expr) -> Expr:
    """The label of a quantity that is drawn or tabulated as a multiple of `scale`."""
    above, below = scale.as_numer_denom()
    return _over(name if below == 1 else Notation(r"@\,@", name, below), above)


def slashed(ratio: Expr) -> Expr:
    """A fraction on one line."""
    return _over(*ratio.as_numer_denom())


def _over(above: Expr, below: Expr) -> Expr:
    return above if below == 1 else Notation("@/(@)" if below.is_Mul or below.is_Add else "@/@", above, below)


def _curve(writer: Writer, plot: Plot, function: Expr, extent: _Range) -> tuple[XY, ...]:
    """It must be the same whatever the values of the symbols that are left."""
    symbols = (function.free_symbols | extent.low.free_symbols | extent.high.free_symbols) - {_RATIO}
    first, second = (floats(writer.signs.sample(symbols, index)) for index in range(2))
    is_costly = function.has(ImplicitRoot)
    function = function.replace(Min, _least)
    steps, stride = (_COSTLY_POINTS, 12) if is_costly else (_POINTS, 1)
    curve, other = extent.curve(function, first, steps), extent.curve(function, second, steps // stride)
    size = max((abs(y) for _, y in curve if math.isfinite(y)), default=None)
    pairs = zip(curve[::stride], other, strict=True)
    if size is None or any(abs(a[0] - b[0]) + abs(a[1] - b[1]) > 1e-9 * (size + abs(a[0])) for a, b in pairs):
        raise _no_curve(plot, symbols)
    return curve


def _least(*choices: Expr) -> Expr:
    """In a form that is quick to evaluate."""
    return reduce(lambda a, b: (a + b - Abs(a - b, evaluate=False)) / 2, choices)


def _no_curve(plot: Plot, symbols: set[Symbol]) -> InputError:
    names = ", ".join(sorted(symbol.name for symbol in symbols))
    message = f"{plot.answer} is not a single curve against {plot.variable}"
    hint = f"give values to {names} with a `given` line" if names else "plot one number, over a range where it is real"
    return InputError.at(plot.span, message, hint)


def _envelope(curves: list[tuple[XY, ...]], mode: Symbol) -> tuple[list[Series], XY]:
    rows = list(zip(*curves, strict=True))
    lowest = [min(range(len(row)), key=lambda index: row[index][1]) for row in rows]
    least = tuple(row[index] for row, index in zip(rows, lowest, strict=True))
    heights = sorted(y for _, y in least if math.isfinite(y))
    named = curves[: max(lowest) + 2]
    series = [Series(curve, Notation("@ = @", mode, S(n)), True, GREY) for n, curve in enumerate(named, 1)]
    return [*series, Series(least)], (min(0.0, heights[0]), 2 * abs(heights[len(heights) * 3 // 4]))


def _symbolic_factor(expression: Expr) -> Expr:
    return expression.as_independent(*expression.free_symbols, as_Add=False)[1] if expression.free_symbols else S.One


def _scale_of(function: Expr, place: Expr) -> Expr:
    pieces = [piece for piece, _ in function.args] if isinstance(function, Piecewise) else [function]
    values = (piece.xreplace({_RATIO: place}) for piece in pieces)
    plain = (v.xreplace({root: restated(root, Signs()) for root in implicit_roots(v)}) for v in values)
    scales = (tidy(v.replace(Min, lambda first, *_: first), Signs()) for v in plain)
    return _symbolic_factor(next((scale for scale in scales if scale != 0 and not scale.has(ImplicitRoot)), S.One))


def _axis(writer: Writer, name: Expr, scale: Expr, dimension: Dimension) -> Expr:
    if scale != 1:
        return divided(name, scale)
    unit = unit_text(dimension, writer.problem.units) if writer.problem.units else ""
    return Notation(r"@\ \text{in}\ @", name, Measured.of(Notation(""), unit)) if unit else name
