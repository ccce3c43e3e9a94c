"""The quantities of linear statics."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from structdsl.errors import InputError, Span
from structdsl.model import queries
from structdsl.model.queries import Query
from structdsl.model.results import Result
from structdsl.pipeline.referee import Referee
from structdsl.pipeline.tables.entries import Context, Quantity
from structdsl.statics import quantities as statics
from structdsl.statics.analysis import Analysis


def _of_structure(solver: Callable[[Analysis, Any, Span], Result], topic: str) -> Quantity:
    def solve(query: Query, context: Context) -> Result:
        if context.analysis is None:
            raise InputError.at(context.span, "this asks about a structure, and the problem describes none")
        return solver(context.analysis, query, context.span)

    return Quantity(solve, Referee.of_structure, f"structures.topics:{topic}", linear=True)


QUANTITIES: dict[type[Query], Quantity] = {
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
