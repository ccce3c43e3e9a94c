"""Holds the author's `check` lines against the answers."""

from __future__ import annotations

from cmath import isfinite
from collections.abc import Sequence
from fractions import Fraction

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.general.closed_forms import with_numbers
from structdsl.model.outcome import CheckOutcome
from structdsl.model.problem import Check
from structdsl.model.queries import AnswerName
from structdsl.pipeline.earlier import Earlier
from structdsl.pipeline.sameness import number_at, probes, same

_ROUNDING = 0.01
_UNIT_SLIPS = {10**3, 10**6, 10**9}


def checked(check: Check, earlier: Earlier, signs: Signs) -> CheckOutcome:
    name = AnswerName(check.name, real=True)
    found, expected, tolerance = earlier.put_into((name, check.expected, check.tolerance), check.span)
    reach = earlier.reach((name, check.expected))
    made_up = {given.symbol: given.value for given in signs.assumptions.givens if given.made_up}
    found, expected = found.xreplace(made_up), expected.xreplace(made_up)
    if tolerance is None and same(found, expected, signs, reach):
        return CheckOutcome(check, True, found, expected)
    # Two formulas in the same symbols must agree as formulas: wL³/48 is not wL²/8, even if L is 6.
    given_in_found, given_in_expected = (side.free_symbols & signs.values.keys() for side in (found, expected))
    uses_values = given_in_found != given_in_expected
    if uses_values:
        found, expected = (with_numbers(side.xreplace(signs.values)) for side in (found, expected))
    if tolerance is None:
        holds = uses_values and same(found, expected, signs, reach, at_values=True)
    else:
        rows = _numbers((found, expected, tolerance), signs, reach)
        holds = all(isfinite(a) and abs(a - b) <= abs(allowed) * (1 + 1e-9) + 1e-14 * abs(a) for a, b, allowed in rows)
    cause = None if holds else _likely_cause(found, expected, tolerance is None, signs, reach)
    return CheckOutcome(check, holds, found, expected, uses_values, cause)


def _numbers(expressions: Sequence[Expr], signs: Signs, reach: Sequence[Expr]) -> list[tuple[complex, ...]]:
    points = probes(expressions, signs, reach, at_values=True)
    return [tuple(complex(number_at(expression, point)) for expression in expressions) for point in points]


def _likely_cause(found: Expr, expected: Expr, is_exact: bool, signs: Signs, reach: Sequence[Expr]) -> str | None:
    if expected.has(S.ComplexInfinity, S.NaN):
        return "yours divides by zero"
    if found.is_infinite or expected.is_infinite:
        return None
    if strangers := sorted(str(symbol) for symbol in expected.free_symbols - found.free_symbols):
        return f"the answer does not depend on {' or '.join(strangers)}"
    if same(found, expected, signs, reach, at_values=True):
        return "they agree at the given values, but not as formulas"
    rows = [(a, b) for a, b in _numbers((found, expected), signs, reach) if a or b]
    ratios = [(b / a).real for a, b in rows if a and b and isfinite(b / a)]
    if not rows or len(ratios) < len(rows):
        return None
    if all(abs(ratio + 1) < _ROUNDING for ratio in ratios):
        return "the signs are opposite: see which way the answer counts as positive"
    if all(abs(ratio - 1) < _ROUNDING for ratio in ratios):
        if is_exact:
            return "they are close, but a check with no decimal point and no unit must be exact"
        return "they differ only in the last figures, as if something was rounded too early"
    return _factor(ratios[0], found) if all(abs(ratio / ratios[0] - 1) < 1e-9 for ratio in ratios) else None


def _factor(ratio: float, found: Expr) -> str | None:
    if any(abs(max(abs(ratio), 1 / abs(ratio)) / slip - 1) < _ROUNDING for slip in _UNIT_SLIPS):
        return f"yours is {ratio:.3g} times the answer: check its units"
    fraction = Fraction(ratio).limit_denominator(400)
    if abs(fraction - ratio) < 1e-12 * abs(ratio):
        return f"yours is {fraction} times the answer: they differ by a constant factor"
    return f"yours is {ratio:.4g} times the answer: they differ by a constant factor" if found.free_symbols else None
