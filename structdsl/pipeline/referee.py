"""Puts answers to the cross-check: at the given values, and at two sample points where symbols are free."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr, Symbol

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.general import GeneralCheck
from structdsl.crosscheck.structure import StructureCheck
from structdsl.errors import SolverError, Span
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import X
from structdsl.model.problem import Problem
from structdsl.model.queries import AnswerName, Query
from structdsl.model.results import Comparison, Result
from structdsl.model.rewriting import expressions_in, symbols_in
from structdsl.pipeline.faults import OUR_FAULT

Verdicts = tuple[Comparison | None, ...]


class Referee:
    def __init__(self, problem: Problem, signs: Signs) -> None:
        symbols = symbols_in((problem.structure, problem.approach, problem.finds))
        self.points = sample_points({s for s in symbols if s != X and not isinstance(s, AnswerName)}, signs)
        self.problem = problem
        structure = problem.structure
        self._checks = [StructureCheck(structure, problem.approach, at) for at in self.points] if structure else []

    def of_structure(self, query: Query, result: Result, _: Signs) -> Verdicts:
        return merged([check.compare(query, _claims(result)) for check in self._checks])

    def of_general(self, query: Query, result: Result, signs: Signs) -> Verdicts:
        positive = signs.assumptions.positive
        costly = any(expression.has(ImplicitRoot) for expression in expressions_in(query))
        checks = [GeneralCheck(point, positive, costly) for point in sample_points(symbols_in(query), signs)]
        return merged([check.compare(query, _claims(result)) for check in checks])


def insist(keys: Iterable[str], verdicts: Verdicts, span: Span) -> None:
    """No answer leaves the pipeline if its cross-check disagrees."""
    for key, verdict in zip(keys, verdicts, strict=True):
        if verdict and not verdict.agrees:
            point = ", ".join(sorted(f"{symbol} = {value:.9g}" for symbol, value in verdict.point.items()))
            raise SolverError.at(
                span,
                f"the answer for `{key}` disagrees with its cross-check, so no answer is given",
                f"the solver gives {verdict.exact:.10g} and the cross-check gives {verdict.numerical:.10g}"
                + (f", at {point}" if point else ""),
                OUR_FAULT,
            )


def sample_points(symbols: set[Symbol], signs: Signs) -> list[dict[Symbol, float]]:
    count = 2 if symbols - signs.values.keys() else 1
    return [floats(signs.sample(symbols, index) if index else signs.round_sample(symbols)) for index in range(count)]


def _claims(result: Result) -> list[Expr]:
    return [value.expression for value in result.values]


def merged(by_point: Sequence[Verdicts]) -> Verdicts:
    """For each value, a disagreement if there is one, and otherwise the first verdict."""
    return tuple(
        min(filter(None, verdicts), key=lambda verdict: verdict.agrees, default=None)
        for verdicts in zip(*by_point, strict=True)
    )
