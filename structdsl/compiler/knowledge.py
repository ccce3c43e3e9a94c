"""What is known so far of the order of a problem's symbols."""

from __future__ import annotations

from sympy import Expr

from structdsl.algebra.signs import Signs
from structdsl.errors import Diagnostic, InputError, NeedsValues, Span
from structdsl.model.problem import Assumptions, Given


class Knowledge:
    def __init__(self) -> None:
        self.assumptions = Assumptions()
        self.signs = Signs(self.assumptions)

    def give(self, given: Given) -> None:
        self._learn(Assumptions(self.assumptions.positive, (*self.assumptions.givens, given)))

    def assume(self, positive: Expr) -> None:
        if positive.free_symbols and not positive.is_positive and positive not in self.assumptions.positive:
            self._learn(Assumptions((*self.assumptions.positive, positive), self.assumptions.givens))

    def take_as_positive(self, expression: Expr) -> int:
        """Its sign, which is taken to be 1 unless it is known to be another."""
        sign = 1 if expression.is_positive else self.signs.sign(expression)
        if sign is None or (sign == 1 and expression.free_symbols & set(self.signs.values)):
            self.assume(expression)
        return 1 if sign is None else sign

    def require_positive(self, expression: Expr, span: Span, subject: str, *hints: str) -> None:
        sign = 1 if expression.is_positive else self.signs.sign(expression)
        if sign is None:
            self.assume(expression)
        elif sign != 1:
            message = f"{subject} must be greater than zero, but this is {'negative' if sign else 'zero'}"
            raise InputError.at(span, message, *hints)

    def is_zero(self, expression: Expr) -> bool:
        """Whatever the values of the symbols."""
        if expression.is_Rational or expression.is_positive or expression.is_negative:
            return bool(expression == 0)
        return self.signs.is_zero(expression)

    def coincide(self, one: Expr, other: Expr, span: Span) -> bool:
        """Whether they are equal. The symbols cannot be kept if only their given values make them so."""
        if self.is_zero(one - other):
            return True
        if self.signs.values and self.is_zero((one - other).xreplace(self.signs.values)):
            message = f"`{as_source(one)}` and `{as_source(other)}` are equal only because of their given values"
            raise NeedsValues(Diagnostic(span, message, ("write both in the same symbols",)))
        return False

    def _learn(self, assumptions: Assumptions) -> None:
        self.assumptions, self.signs = assumptions, Signs(assumptions)


def as_source(expression: Expr) -> str:
    return str(expression).replace("**", "^")
