"""Answers in SI units, as the JSON and the Python API give them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, ImmutableMatrix, Piecewise, Symbol
from sympy.core.relational import Relational

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.general.implicit import ImplicitRoot, implicit_roots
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


def equation_in_si(answer: Answer, problem: Problem, others: Sequence[Answer]) -> Expr | None:
    """What is zero at an answer that has no formula. One that rests on such an answer has that answer's name in it."""
    expression, dimension = answer.value.expression, answer.value.dimension
    if not isinstance(expression, ImplicitRoot):
        names = {root: Symbol(root.name, positive=True) for root in implicit_roots(expression)}
        assert isinstance(dimension, Dimension)
        sizes = {names[root]: other.value.dimension for other in others if (root := other.value.expression) in names}
        problem = replace(
            problem, dimensions={**problem.dimensions, **{s: d for s, d in sizes.items() if isinstance(d, Dimension)}}
        )
        return Symbol(answer.name or "answer") - _Conversion(problem).of(expression.xreplace(names), dimension)
    equation = expression.equation
    return None if equation is None else _Conversion(problem).scaled(equation)


class _Conversion:
    def __init__(self, problem: Problem) -> None:
        self._units, self._signs = problem.units, Signs(problem.assumptions)
        self._dimensions = {**problem.dimensions, X: LENGTH}
        self._made_up = {given.symbol: given.value for given in problem.assumptions.givens if given.made_up}

    def of(self, expression: Expr, dimension: Dimension) -> Expr:
        if isinstance(expression, Piecewise):
            pieces = [(self.of(piece, dimension), self._condition(where)) for piece, where in expression.args]
            return Piecewise(*pieces, evaluate=False)
        converted = self.scaled(expression)
        if self._units:
            converted = self._units.in_si(dimension) * converted
        # A formula with no number of any dimension in it is the same in all units, and keeps its form.
        return expression if same(converted, expression, self._signs) else tidy(converted, self._signs)

    def scaled(self, expression: Expr) -> Expr:
        """The same value in the working units, from symbols in SI units."""
        converted = expression.xreplace(self._made_up)
        if units := self._units:
            return converted.xreplace(
                {s: s / units.in_si(self._dimensions.get(s, NUMBER)) for s in converted.free_symbols}
            )
        return converted

    def _condition(self, condition: Expr) -> Expr:
        return condition.replace(
            lambda part: isinstance(part, Relational),
            lambda relation: relation.func(*(self.of(side, LENGTH) for side in relation.args)),
        )
