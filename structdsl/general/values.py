"""Falls back on the `given` values where no formula can be had."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, NeedsValues, Span
from structdsl.model.queries import Query
from structdsl.model.rewriting import substituted, symbols_in

Solver = TypeVar("Solver", bound=Callable[..., Any])


def with_values_if_needed(solver: Solver) -> Solver:
    """Only this one quantity then has numbers put in, and its result is marked `uses_values`."""

    @wraps(solver)
    def solve(query: Query, signs: Signs, span: Span) -> Any:
        try:
            return solver(query, signs, span)
        except NeedsValues as error:
            if not symbols_in(query) & signs.values.keys():
                raise InputError(*error.diagnostics) from None
        return replace(solve(substituted(query, signs.values), signs, span), uses_values=True)

    return cast(Solver, solve)
