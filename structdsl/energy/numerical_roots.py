"""Roots with no closed form, as numbers times powers of the symbols."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Dummy, Expr, Float, Rational, Symbol, nsolve

from structdsl.algebra.signs import Signs
from structdsl.energy.forms import power_product

_DIGITS = 50
_NUDGE = Rational(1, 10**10)


def as_multiples(system: Mapping[Symbol, Expr], guide: Mapping[Symbol, float], signs: Signs) -> dict[Symbol, Expr]:
    """The root near `guide` of one equation for each unknown. Empty if it depends on a ratio of the symbols."""
    parameters = sorted({s for equation in system.values() for s in equation.free_symbols} - system.keys(), key=str)
    point = {symbol: Rational(repr(guide[symbol])) for symbol in parameters}
    root = _refined(system, point, {unknown: Float(guide[unknown]) for unknown in system})
    nudged = {s: _refined(system, point | {s: point[s] * (1 + _NUDGE)}, root) for s in parameters if root}
    if not root or not all(nudged.values()):
        return {}
    multiples = {}
    for unknown, value in root.items():
        group = power_product({s: float((nudged[s][unknown] / value - 1) / _NUDGE) for s in parameters if value})
        multiples[unknown] = (value / group.xreplace(point)).evalf(25) * group
    elsewhere = signs.generic_sample(parameters, 1)
    predicted = {unknown: value.xreplace(elsewhere).evalf(25) for unknown, value in multiples.items()}
    return multiples if _refined(system, elsewhere, predicted, within=1e-18) else {}


def _refined(
    system: Mapping[Symbol, Expr], point: Mapping[Symbol, Expr], guess: Mapping[Symbol, Expr], within: float = 1e-3
) -> dict[Symbol, Expr]:
    """Empty unless Newton's method settles `within` that share of the guess."""
    names = {unknown: Dummy(real=True) for unknown in system}
    equations = [equation.xreplace({**point, **names}) for equation in system.values()]
    start = [guess[unknown] for unknown in system]
    try:
        first = nsolve(equations, list(names.values()), start, prec=_DIGITS, verify=False)
        second = nsolve(equations, list(names.values()), list(first), prec=_DIGITS + 20, verify=False)
    except (ArithmeticError, ValueError, TypeError):
        return {}
    for guessed, rough, fine in zip(start, first, second, strict=True):
        if not fine.is_real or abs(fine - guessed) > within * abs(fine) or abs(fine - rough) > 1e-24 * abs(fine):
            return {}
    return dict(zip(system, second, strict=True))
