"""The one table of quantities: for each kind of query, its solver, its cross-check and its working."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, Span
from structdsl.general.formula import formula
from structdsl.general.limit import limit
from structdsl.general.optimum import optimum
from structdsl.general.root import root
from structdsl.model import queries
from structdsl.model.queries import Query
from structdsl.model.results import Result
from structdsl.pipeline.referee import Referee, Verdicts
from structdsl.statics import quantities as statics
from structdsl.statics.analysis import Analysis


@dataclass(frozen=True)
class Context:
    """What a solver works from. `signs` is what is known of the symbols for this one query."""

    analysis: Analysis | None
    signs: Signs
    span: Span


@dataclass(frozen=True)
class Quantity:
    """`topic` names its working within `structdsl.working`, which is imported only for a report."""

    solve: Callable[[Any, Context], Result]
    cross_check: Callable[[Referee, Any, Result, Signs], Verdicts]
    topic: str


def _of_structure(solver: Callable[[Analysis, Any, Span], Result], topic: str) -> Quantity:
    def solve(query: Query, context: Context) -> Result:
        if context.analysis is None:
            raise InputError.at(context.span, "this asks about a structure, and the problem describes none")
        return solver(context.analysis, query, context.span)

    return Quantity(solve, Referee.of_structure, f"structures.topics:{topic}")


def _general(solver: Callable[[Any, Signs, Span], Result], topic: str) -> Quantity:
    return Quantity(
        lambda query, context: solver(query, context.signs, context.span), Referee.of_general, f"general:{topic}"
    )


QUANTITIES: dict[type[Query], Quantity] = {
    queries.Formula: _general(formula, "FORMULA"),
    queries.Root: _general(root, "ROOT"),
    queries.Optimum: _general(optimum, "OPTIMUM"),
    queries.Limit: _general(limit, "LIMIT"),
    queries.Reactions: _of_structure(statics.reactions, "REACTIONS"),
    queries.BarForces: _of_structure(statics.bar_forces, "BAR_FORCES"),
    queries.Reaction: _of_structure(statics.reaction, "REACTION"),
    queries.Movement: _of_structure(statics.movement, "MOVEMENT"),
    queries.TotalDeflection: _of_structure(statics.total_deflection, "TOTAL_DEFLECTION"),
    queries.Action: _of_structure(statics.action, "ACTION"),
    queries.Extreme: _of_structure(statics.extreme, "EXTREME"),
    queries.Redundancy: _of_structure(statics.redundancy, "REDUNDANCY"),
    queries.FlexibilityMatrix: _of_structure(statics.flexibility_matrix, "FLEXIBILITY_MATRIX"),
    queries.StiffnessMatrix: _of_structure(statics.stiffness_matrix, "STIFFNESS_MATRIX"),
}
