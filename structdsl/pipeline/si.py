"""Answers in SI units, as the JSON and the Python API give them."""

from __future__ import annotations

import math

from sympy import Expr, ImmutableMatrix, Piecewise
from sympy.core.relational import Relational

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.model.geometry import X
from structdsl.model.outcome import Answer
from structdsl.model.problem import Problem
from structdsl.model.units import LENGTH, NUMBER, Dimension
from structdsl.pipeline.sameness import same


def value_in_si(answer: Answer, problem: Problem) -> float | None:
    dimension = answer.value.dimension
    if answer.number is None or not isinstance(dimension, Dimension):
        return None
    size = problem.units.in_si(dimension) if problem.units else 1
    value = complex((answer.number * size).evalf(20)).real
    return value if math.isfinite(value) else None


def exact_in_si(answer: Answer, problem: Problem) -> Expr:
    """The formula that gives the answer in SI units from symbols in SI units."""
    expression, dimension = answer.value.expression, answer.value.dimension
    conversion = _Conversion(problem)
    if isinstance(dimension, tuple):
        return ImmutableMatrix(*expression.shape, list(map(conversion.of, expression, dimension)))
    return conversion.of(expression, dimension)


class _Conversion:
    def __init__(self, problem: Problem) -> None:
        self._units, self._signs = problem.units, Signs(problem.assumptions)
        self._dimensions = {**problem.dimensions, X: LENGTH}
        self._made_up = {given.symbol: given.value for given in problem.assumptions.givens if given.made_up}

    def of(self, expression: Expr, dimension: Dimension) -> Expr:
        if isinstance(expression, Piecewise):
            pieces = [(self.of(piece, dimension), self._condition(where)) for piece, where in expression.args]
            return Piecewise(*pieces, evaluate=False)
        converted = expression.xreplace(self._made_up)
        if units := self._units:
            scaled = {s: s / units.in_si(self._dimensions.get(s, NUMBER)) for s in converted.free_symbols}
            converted = units.in_si(dimension) * converted.xreplace(scaled)
        # A formula with no number of any dimension in it is the same in all units, and keeps its form.
        return expression if same(converted, expression, self._signs) else tidy(converted, self._signs)

    def _condition(self, condition: Expr) -> Expr:
        return condition.replace(
            lambda part: isinstance(part, Relational),
            lambda relation: relation.func(*(self.of(side, LENGTH) for side in relation.args)),
        )
