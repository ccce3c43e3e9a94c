"""Builds SymPy expressions from the tree, in the working units, and infers their dimensions on the way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Expr, S

from structdsl.compiler import arithmetic
from structdsl.compiler.dimension_check import DimensionCheck
from structdsl.compiler.dimensions import Inferred
from structdsl.errors import Span
from structdsl.model.units import ANGLE, NUMBER
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import dimension_of

_OF_ANGLES = ("sin", "cos", "tan", "sec")
_TO_ANGLES = ("asin", "acos", "atan")


@dataclass(frozen=True)
class Value:
    """A `bare` value is made of numbers without units, and takes the dimension of the place where it stands."""

    expression: Expr
    dimension: Inferred
    bare: bool = False


Lookup = Callable[[Syntax], Value]


class Evaluator:
    """`nudges` are added to the numbers written at those places, for the tolerance of a `check`."""

    def __init__(self, check: DimensionCheck, lookup: Lookup, nudges: Mapping[Span, Expr] | None = None) -> None:
        self._check = check
        self._lookup = lookup
        self._nudges = nudges or {}

    def placed(self, phrase: Syntax) -> Value:
        """Its value, where a dimension may belong."""
        return self._unbared(self._value(phrase), phrase)

    def _value(self, phrase: Syntax) -> Value:
        value = _OPERATIONS[phrase.kind](self, phrase)
        arithmetic.checked(value.expression, phrase)
        return value

    def _unbared(self, value: Value, phrase: Syntax) -> Value:
        if value.expression == 0 and value.bare:
            return Value(S.Zero, Inferred.fresh())
        return Value(value.expression, self._check.bare(phrase, value.expression)) if value.bare else value

    def _number(self, phrase: Syntax) -> Value:
        number = arithmetic.literal(phrase) + self._nudges.get(phrase.span, 0)
        if not phrase.unit:
            return Value(number, Inferred(), bare=True)
        return Value(number * self._check.working.size_of(phrase.unit), Inferred(dimension_of(phrase.unit)))

    def _symbol(self, phrase: Syntax) -> Value:
        return self._lookup(phrase)

    def _group(self, phrase: Syntax) -> Value:
        return self._value(phrase[0])

    def _negate(self, phrase: Syntax) -> Value:
        value = self._value(phrase[0])
        return replace(value, expression=-value.expression)

    def _sum(self, phrase: Syntax) -> Value:
        left, right = (self._value(part) for part in phrase)
        total = left.expression + (right.expression if phrase.kind == "add" else -right.expression)
        if left.bare and right.bare:
            return Value(total, Inferred(), bare=True)
        left, right = self._unbared(left, phrase[0]), self._unbared(right, phrase[1])
        self._check.alike(phrase[0], left.dimension, phrase[1], right.dimension)
        return Value(total, right.dimension if right.dimension.known.angle else left.dimension)

    def _product(self, phrase: Syntax) -> Value:
        left, right = (self._value(part) for part in phrase)
        if phrase.kind == "divide":
            arithmetic.checked(1 / right.expression.xreplace(self._check.values), phrase)
            result, dimension = left.expression / right.expression, left.dimension / right.dimension
        else:
            result, dimension = left.expression * right.expression, left.dimension * right.dimension
        # In `2x` and `x/6` the number stands for a slope or a length, in the units of the `units` line.
        if self._check.working.stated and left.bare != right.bare and result.has(*self._check.running):
            dimension *= self._check.bare(phrase[0 if left.bare else 1], S.One)
        return Value(result, dimension, left.bare and right.bare)

    def _power(self, phrase: Syntax) -> Value:
        base = self._value(phrase[0])
        exponent = self._value(phrase[1]) if phrase.kind == "raise_to" else Value(S.Half, Inferred())
        return self._raised(base, exponent, phrase)

    def _raised(self, base: Value, exponent: Value, phrase: Syntax) -> Value:
        self._check.require(phrase[-1], exponent.dimension, NUMBER, "an exponent")
        result = arithmetic.power(base.expression, exponent.expression, phrase)
        number = exponent.expression.xreplace(self._check.values)
        arithmetic.checked(arithmetic.power(base.expression.xreplace(self._check.values), number, phrase), phrase)
        if number.is_Rational:
            return Value(result, base.dimension ** Fraction(number.p, number.q), base.bare and result.is_number)
        self._check.require(phrase[0], base.dimension, NUMBER, "a value raised to a symbolic power")
        return Value(result, Inferred())

    def _call(self, phrase: Syntax) -> Value:
        name, argument = phrase[0].value.lower(), self._value(phrase[1])
        if name == "sqrt":
            return self._raised(argument, Value(S.Half, Inferred()), replace(phrase, parts=(phrase[1], phrase[0])))
        result = arithmetic.function(name, argument.expression, phrase)
        arithmetic.checked(arithmetic.function(name, argument.expression.xreplace(self._check.values), phrase), phrase)
        if name == "abs":
            return replace(argument, expression=result)
        wanted = ANGLE if name in _OF_ANGLES else NUMBER
        self._check.require(
            phrase[1], self._unbared(argument, phrase[1]).dimension, wanted, f"the argument of `{name}`"
        )
        return Value(result, Inferred(ANGLE)) if name in _TO_ANGLES else Value(result, Inferred(), argument.bare)


_OPERATIONS: dict[str, Callable[[Evaluator, Syntax], Value]] = {
    "number": Evaluator._number,
    "measure": Evaluator._number,
    "symbol_use": Evaluator._symbol,
    "group": Evaluator._group,
    "negate": Evaluator._negate,
    "add": Evaluator._sum,
    "subtract": Evaluator._sum,
    "multiply": Evaluator._product,
    "beside": Evaluator._product,
    "divide": Evaluator._product,
    "raise_to": Evaluator._power,
    "root": Evaluator._power,
    "call": Evaluator._call,
}
