"""The value of an expression."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Piecewise, S, piecewise_fold

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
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
        value = tidy(piecewise_fold(expression) if expression.has(Piecewise) else expression, signs)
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
