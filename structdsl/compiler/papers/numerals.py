"""Exact numbers as a person writes them."""

from __future__ import annotations

from decimal import Context, Decimal, Inexact

from sympy import Expr

from structdsl.syntax import limits


def as_decimal(number: Expr) -> str | None:
    """All of its digits, if it has few enough."""
    if not number.is_Rational:
        return None
    context = Context(prec=limits.DIGITS - 10)
    value = context.divide(Decimal(number.p), Decimal(number.q)).normalize(context)
    return None if context.flags[Inexact] else format(value, "f" if -7 < value.adjusted() < 12 else "e")
