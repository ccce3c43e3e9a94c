"""Where an expression is zero: by factors, failing that by SymPy, and failing that by numbers."""

from __future__ import annotations

from itertools import islice

import mpmath
from sympy import Dummy, Expr, Float, PolynomialError, Symbol, periodicity, solve

from structdsl.algebra.numeric import precise
from structdsl.algebra.roots import real_roots
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import Diagnostic, NeedsValues, Span
from structdsl.general.scanning import Curve

_SAME_ROOT = 1e-12


def zeros(expression: Expr, variable: Symbol, signs: Signs, span: Span, count: int, up_to: Expr) -> list[Expr]:
    """The real roots, in rising order at the sample point.

    Of an equation that is no polynomial, only the first `count` positive ones below `up_to` are sure to be there.
    """
    if not expression.has(variable):
        return []
    if (roots := real_roots(expression, variable, signs)) is not None:
        return roots
    point = signs.sample(expression.free_symbols | up_to.free_symbols)
    curve = Curve(expression, variable, point)
    is_algebraic = expression.is_rational_function(variable)  # its closed forms, if any, are Cardano's
    roots = [] if is_algebraic else _closed_forms(curve, signs, count)
    for found in islice(curve.positive_roots(float(up_to.xreplace(point))), count):
        if not any(abs(precise(root, point) / found - 1) < _SAME_ROOT for root in roots):
            roots.append(_as_multiple(found, curve, signs, span))
    return sorted(set(roots), key=lambda root: precise(root, point))


def _closed_forms(curve: Curve, signs: Signs, repeats: int) -> list[Expr]:
    """SymPy gives the roots within one period only."""
    unknown = Dummy(real=True)
    equation = curve.expression.xreplace({curve.variable: unknown})
    try:
        candidates = [root for root in solve(equation, unknown, simplify=False, check=False) if _is_root(root, curve)]
        period = periodicity(equation, unknown) if candidates else None
    except (NotImplementedError, PolynomialError):
        return []
    shifts = [turn * period for turn in range(repeats + 1)] if period else [0]
    return [tidy(root + shift, signs) for root in candidates for shift in shifts]


def _is_root(candidate: Expr, curve: Curve) -> bool:
    try:
        place = precise(candidate, curve.point)
    except (TypeError, ValueError):
        return False
    if not isinstance(place, mpmath.mpf) or not mpmath.isfinite(place):
        return False
    step = abs(place) * 1e-6 or 1e-12
    at, beside = curve(place), curve(place + step) or curve(place - step)
    return at is not None and beside is not None and abs(at) <= 1e-6 * abs(beside)


def _as_multiple(root: Float, curve: Curve, signs: Signs, span: Span) -> Expr:
    multiple = curve.scaled(root)
    symbols = curve.expression.free_symbols - {curve.variable}
    elsewhere = Curve(curve.expression, curve.variable, signs.generic_sample(symbols, 1))
    if multiple is not None and _is_root(multiple, elsewhere):
        return multiple
    names = sorted(symbol.name for symbol in symbols if symbol not in signs.values) or ["…"]
    hint = f"give the other symbols values: `given {', '.join(f'{name} = …' for name in names)}`"
    raise NeedsValues(Diagnostic(span, f"there is no formula for the {curve.variable} that this asks for", (hint,)))
