"""Whether two answers are the same, in whatever form each is written."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import mpmath
from sympy import Abs, Expr, Float, Max, Min, Piecewise, Rational, S, Symbol
from sympy.core.relational import Relational

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.model.geometry import X

Point = Mapping[Symbol, Expr]

_SHARES = (Rational(137, 1000), Rational(523, 1000), Rational(911, 1000))
_DIGITS = 90
_SPREAD = 12
_SWITCHES = (Abs, Max, Min, Piecewise)


def probes(expressions: Sequence[Expr], signs: Signs, reach: Sequence[Expr], at_values: bool) -> Iterator[Point]:
    """Points that meet the assumptions, with x in every piece of a chain as long as the least of `reach`.

    Unless `at_values`, the `given` symbols stray a little, so that nothing holds only because of their values.
    """
    symbols = {symbol for expression in (*expressions, *reach) for symbol in expression.free_symbols}
    sample = signs.sample if at_values else signs.generic_sample
    points = [sample(symbols - {X}, index) for index in range(3)]
    if any(expression.has(*_SWITCHES) for expression in expressions):  # these can agree in part of the region only
        wide = signs.spread(symbols - {X}, _SPREAD)
        points += [{s: points[0][s] if s in signs.values else Rational(v) for s, v in at.items()} for at in wide]
    for point in points:
        if X in symbols:
            yield from ({**point, X: place} for place in _places(expressions, reach, point))
        else:
            yield point


def number_at(expression: Expr, point: Point) -> Any:
    return precise(expression.xreplace(point) if expression.has(Relational) else expression, point, _DIGITS)


def same(first: Expr, second: Expr, signs: Signs, reach: Sequence[Expr] = (), at_values: bool = False) -> bool:
    if first == second:
        return True
    if first.is_Matrix or second.is_Matrix:
        shapes_agree = getattr(first, "shape", None) == getattr(second, "shape", None)
        return shapes_agree and all(same(a, b, signs, reach, at_values) for a, b in zip(first, second, strict=True))
    allowed = 1e-11 if first.has(Float) or second.has(Float) else 1e-45
    with mpmath.workdps(_DIGITS):
        pairs = [
            (number_at(first, at), number_at(second, at)) for at in probes((first, second), signs, reach, at_values)
        ]
        finite = [(a, b) for a, b in pairs if mpmath.isfinite(a) and mpmath.isfinite(b)]
        return bool(finite) and all(abs(a - b) <= allowed * max(abs(a), abs(b)) + 1e-65 for a, b in finite)


def _places(expressions: Sequence[Expr], reach: Sequence[Expr], point: Point) -> list[Expr]:
    relations = (relation for expression in expressions for relation in expression.atoms(Relational))
    bounds = [side for relation in relations for side in relation.args if not side.has(X)]
    joints = {Rational(bound.xreplace(point).evalf(30)) for bound in bounds}
    lengths = [Rational(length.xreplace(point).evalf(30)) for length in reach]
    end = min(lengths, default=2 * max(joints, default=S.One))
    ends = sorted({S.Zero, end, *(joint for joint in joints if 0 < joint < end)})
    return [a + (b - a) * share for a, b in pairwise(ends) if b - a > end / 10**20 for share in _SHARES]
