"""The quantities that any problem has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from structdsl.algebra.signs import Signs
from structdsl.errors import Span
from structdsl.general.formula import formula
from structdsl.general.limit import limit
from structdsl.general.optimum import optimum
from structdsl.general.root import root
from structdsl.model import queries
from structdsl.model.queries import Query
from structdsl.model.results import Result
from structdsl.pipeline.referee import Referee
from structdsl.pipeline.tables.entries import Quantity


def _general(solver: Callable[[Any, Signs, Span], Result], topic: str) -> Quantity:
    return Quantity(
        lambda query, context: solver(query, context.signs, context.span), Referee.of_general, f"general:{topic}"
    )


QUANTITIES: dict[type[Query], Quantity] = {
    queries.Formula: _general(formula, "FORMULA"),
    queries.Root: _general(root, "ROOT"),
    queries.Optimum: _general(optimum, "OPTIMUM"),
    queries.Limit: _general(limit, "LIMIT"),
}
