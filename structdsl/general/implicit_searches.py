"""Roots and optima of expressions that hold an answer with no formula. Each value is costly, so the search is lean."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import mpmath
from sympy import Add, Dummy, Expr, Float, Mul, Rational, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.roots import real_roots
from structdsl.algebra.tidy import tidy
from structdsl.errors import Diagnostic, NeedsValues
from structdsl.general.closed_forms import exponents, simple_fraction
from structdsl.general.implicit import Condition, Point, implicit_roots
from structdsl.general.stretches import Axis, Stretch

_DIGITS = 30
_ZERO = 1e-13
Bracket = tuple[Any, Any]


@dataclass(frozen=True)
class Crossing:
    """The least root, and the expression with a formula that is zero there, if one is known."""

    place: Expr
    equation: Expr | None = None


def depends_implicitly(expression: Expr, variable: Symbol) -> bool:
    return any(root.has(variable) for root in implicit_roots(expression))


def first_crossing(difference: Expr, axis: Axis) -> Crossing | None:
    """The least value of the variable at which it is zero, even if it stays at zero from there on."""
    variable, point = axis.variable, axis.signs.sample(difference.free_symbols)
    residual = _relative(difference, variable, point)
    brackets = (_bracket(residual, _places(stretch, point)) for stretch in axis.stretches(variable))
    if (bracket := next(filter(None, brackets), None)) is None:
        return None
    near = _moved(point)

    def holds(form: Expr, at: Point) -> bool:
        place, function = precise(form, at), _relative(difference, variable, at)
        return bool(isinstance(place, mpmath.mpf) and abs(function(place)) < _ZERO < abs(function(place * 0.999)))

    for found in _from_equations(difference, axis):
        if holds(found.place, point) and bracket[0] <= precise(found.place, point) <= bracket[1]:
            return found

    def find(at: Point, _: int) -> Any:
        return _refined(_relative(difference, variable, at), bracket[0] / 1.01, bracket[1] * 1.01)

    place = _as_multiple(find, difference.free_symbols - {variable}, point, axis)
    if not holds(place, near):
        raise _needs_values(difference, axis)
    return Crossing(place)


def turning_point(expression: Expr, sense: int, axis: Axis) -> tuple[Stretch, Expr] | None:
    """Where it is greatest (or least, if `sense` is −1), unless that is at an end of the variable's range."""
    variable, symbols = axis.variable, expression.free_symbols - {axis.variable}
    point = axis.signs.sample(expression.free_symbols)

    def height(at: Point) -> Callable[[Any], Any]:
        return lambda place: sense * precise(expression, {**at, variable: Float(place, _DIGITS)}, _DIGITS)

    scans = [(stretch, _places(stretch, point)) for stretch in axis.stretches(variable)]
    heights = [(height(point)(x), i, stretch, places) for stretch, places in scans for i, x in enumerate(places)]
    top, index, stretch, places = max((row for row in heights if mpmath.isfinite(row[0])), key=lambda row: row[0])
    if any(abs(value - top) <= 1e-10 * abs(top) for value, i, _, scan in heights if i in (0, len(scan) - 1)):
        return None

    def find(at: Point, _: int) -> Any:
        return _summit(height(at), places[index - 1], places[index + 1])

    if stretch.end.is_infinite:
        place = _as_multiple(find, symbols, point, axis)
    else:
        width = stretch.end - stretch.start
        share = (find(point, 0) - precise(stretch.start, point)) / precise(width, point)
        place = stretch.start + width * (simple_fraction(share, 24, 1e-11) or Float(share, 15))
    near = _moved(point)
    there = precise(place, near)
    if any(height(near)(there * step) > height(near)(there) for step in (1 - 1e-6, 1 + 1e-6)):
        raise _needs_values(expression, axis)
    return stretch, place


def _moved(point: Point) -> Point:
    """The same point, less any special relation between its values."""
    return {s: point[s] * (1 + Rational(index + 2, 41) ** 2) for index, s in enumerate(sorted(point, key=str))}


def _relative(difference: Expr, variable: Symbol, point: Point) -> Callable[[Any], Any]:
    def residual(place: Any) -> Any:
        with mpmath.workdps(_DIGITS):
            at = {**point, variable: Float(place, _DIGITS)}
            terms = [precise(term, at, _DIGITS) for term in Add.make_args(difference)]
            return mpmath.re(sum(terms)) / (sum(map(abs, terms)) or 1)

    return residual


def _places(stretch: Stretch, point: Point) -> list[Any]:
    start = precise(stretch.start, point)
    if stretch.end.is_infinite:
        return [start + (start or 1) * mpmath.mpf(10) ** (step / 3 + 0.01) for step in range(-27, 43)]
    shares = [1e-6, 1e-3, *((step + 0.47) / 24 for step in range(24)), 1 - 1e-3, 1 - 1e-6]
    return [start + (precise(stretch.end, point) - start) * share for share in shares]


def _bracket(residual: Callable[[Any], Any], places: list[Any]) -> Bracket | None:
    """A value that only dies away towards zero is no root."""
    values = ((place, residual(place)) for place in places)
    for (start, before), (end, after) in pairwise(pair for pair in values if mpmath.isfinite(pair[1])):
        if abs(before) > _ZERO and (before * after < 0 or abs(after) < _ZERO * abs(before)):
            return start, end
    return None


def _refined(residual: Callable[[Any], Any], low: Any, high: Any) -> Any:
    with mpmath.workdps(_DIGITS):
        first = residual(low)
        if abs(residual(high)) > _ZERO:
            return mpmath.findroot(residual, (low, high), solver="illinois", tol=1e-26, verify=False)
        while high - low > 1e-17 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if residual(middle) / first > 1e-24 else (low, middle)
        return high


def _summit(height: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """Golden sections, which also find a peak where two modes meet."""
    with mpmath.workdps(_DIGITS):
        share = 2 - mpmath.phi
        best = low + share * (high - low)
        top = height(best)
        while high - low > 1e-13 * high:
            trial = best + share * (high - best) if high - best > best - low else best - share * (best - low)
            if (value := height(trial)) > top:
                best, trial, top = trial, best, value
            low, high = (low, trial) if trial > best else (trial, high)
        return best


def _from_equations(difference: Expr, axis: Axis) -> Iterator[Crossing]:
    """The value that the root must have is put into its equation, which may then be a polynomial in the variable."""
    roots, value = implicit_roots(difference), Dummy(positive=True)
    if len(roots) != 1:
        return
    root, plain = roots[0], difference.xreplace({roots[0]: value})
    square = real_roots(plain.xreplace({value: value**2}), value, axis.signs)
    for target in real_roots(plain, value, axis.signs) or [each**2 for each in square or ()]:
        for factor in root.condition.factors:
            equation = factor.xreplace({**root.arguments, root.condition.unknown: target})
            if equation.has(axis.variable) and not equation.has(S.NaN, S.ComplexInfinity):
                places = real_roots(equation, axis.variable, axis.signs) or ()
                yield from (Crossing(tidy(place, axis.signs), tidy(equation, axis.signs)) for place in places)


def _as_multiple(find: Callable[[Point, int], Any], symbols: set[Symbol], point: Point, axis: Axis) -> Expr:
    condition = Condition(axis.variable, tuple(sorted(symbols, key=str)), find)
    powers = exponents(condition, point)
    if None in powers.values():
        raise _needs_values(Add(*symbols), axis)
    group = Mul(*(symbol**power for symbol, power in powers.items()))
    with mpmath.workdps(_DIGITS):
        return Float(condition.at(point) / precise(group, point), 20) * group


def _needs_values(expression: Expr, axis: Axis) -> NeedsValues:
    names = sorted(s.name for s in expression.free_symbols - {axis.variable} if s not in axis.signs.values) or ["…"]
    hint = f"give the other symbols values: `given {', '.join(f'{name} = …' for name in names)}`"
    return NeedsValues(
        Diagnostic(axis.span, f"there is no formula for the {axis.variable} that this asks for", (hint,))
    )
