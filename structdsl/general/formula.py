"""The value of an expression."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Abs, Expr, Piecewise, S, piecewise_fold

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.model.problem import Assumptions
from structdsl.model.queries import Formula
from structdsl.model.results import Result, Value

_NO_VALUE = (S.ComplexInfinity, S.NaN)


@dataclass(frozen=True)
class FormulaResult(Result):
    """`expression` has the earlier answers put in, and is not yet tidied."""

    expression: Expr


def formula(query: Formula, signs: Signs, span: Span) -> FormulaResult:
    expression = query.expression
    try:
        value = tidy(
            _without_abs(piecewise_fold(expression) if expression.has(Piecewise) else expression, signs), signs
        )
    except ZeroDivisionError:
        value = S.NaN
    number = value.xreplace(signs.values)
    if number.has(*_NO_VALUE):
        raise InputError.at(span, "this has no value, as it divides by zero", "look for an earlier answer that is 0")
    if number.is_extended_real is False or (number.is_number and not number.evalf().is_extended_real):
        raise InputError.at(
            span,
            "this has no real value",
            "look for the root or logarithm of a negative answer; `abs(…)` gives an answer's size",
        )
    return FormulaResult((Value(value, query.dimension),), expression)


def _without_abs(expression: Expr, signs: Signs) -> Expr:
    """Where the assumptions alone settle the sign, so that the formula holds for other given values too."""
    general = Signs(Assumptions(signs.assumptions.positive))
    return expression.replace(Abs, lambda inside: sign * inside if (sign := general.sign(inside)) else Abs(inside))
