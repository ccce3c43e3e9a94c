"""`draw NAME against SYMBOL from … to …`"""

from __future__ import annotations

from sympy import Dummy, Expr, Piecewise, S

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Measured, Notation
from structdsl.errors import InputError
from structdsl.figures.plots import Series, plot_figure
from structdsl.model.problem import Plot
from structdsl.model.units import NUMBER, Dimension
from structdsl.working.presentation import unit_text
from structdsl.working.writer import Writer, text

_POINTS = 240


def plot_answer(writer: Writer, plot: Plot) -> None:
    """Symbols with no value go into the scales of the axes, as in M/(PL) against a/L."""
    answer = next(answer for answer in writer.outcome.answers if answer.name == plot.answer)
    values = {symbol: value for symbol, value in writer.signs.values.items() if symbol != plot.variable}
    function, start, end = (part.xreplace(values) for part in (answer.value.expression, plot.start, plot.end))
    across = _symbolic_factor(end if end != 0 else start)
    ratio = Dummy(positive=True)
    low, high = (tidy(limit / across) for limit in (start, end))
    function = function.xreplace({plot.variable: ratio * across})
    upward = _scale_of(function, ratio, (low + 2 * high) / 3) if not function.is_Matrix else S.One
    symbols = (function.free_symbols | low.free_symbols | high.free_symbols) - {ratio}
    curves = []
    for point in (floats(writer.signs.sample(symbols, index)) for index in range(2)):
        first, last = as_float(low, point), as_float(high, point)
        places = [first + (last - first) * step / _POINTS for step in range(_POINTS + 1)]
        curves.append(
            [] if function.is_Matrix else [(x, as_float(function / upward, point | {ratio: x})) for x in places]
        )
    size = max((abs(y) for _, y in curves[0] if y == y), default=None)
    if size is None or any(
        abs(a[0] - b[0]) + abs(a[1] - b[1]) > 1e-9 * (size + abs(a[0])) for a, b in zip(*curves, strict=True)
    ):
        names = ", ".join(sorted(symbol.name for symbol in symbols))
        message = f"{plot.answer} is not a single curve against {plot.variable}"
        raise InputError.at(plot.span, message, *([f"give values to {names} with a `given` line"] if names else []))
    name = writer.answer(answer)
    dimension = answer.value.dimension if isinstance(answer.value.dimension, Dimension) else NUMBER
    labels = (
        _axis(writer, plot.variable, across, writer.problem.dimensions.get(plot.variable, NUMBER)),
        _axis(writer, name, upward, dimension),
    )
    writer.step("{} against {}", name, plot.variable)
    writer.figures(
        [
            (
                f"plot-{plot.answer}",
                plot_figure([Series(tuple(curves[0]))], *labels),
                text("{} against {}", name, plot.variable),
            )
        ]
    )


def _symbolic_factor(expression: Expr) -> Expr:
    return expression.as_independent(*expression.free_symbols, as_Add=False)[1] if expression.free_symbols else S.One


def _scale_of(function: Expr, ratio: Expr, place: Expr) -> Expr:
    pieces = [piece for piece, _ in function.args] if isinstance(function, Piecewise) else [function]
    return _symbolic_factor(
        next((v for piece in pieces if (v := tidy(piece.xreplace({ratio: place}), Signs())) != 0), S.One)
    )


def _axis(writer: Writer, name: Expr, scale: Expr, dimension: Dimension) -> Expr:
    if scale != 1:
        return Notation(r"@ \big/ @" if scale.is_Symbol else r"@ \big/ \left(@\right)", name, scale)
    unit = unit_text(dimension, writer.problem.units) if writer.problem.units else ""
    return Notation(r"@\ \text{in}\ @", name, Measured.of(Notation(""), unit)) if unit else name
