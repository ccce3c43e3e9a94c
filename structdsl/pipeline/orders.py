"""An unknown order need not matter: solve with each sign assumed, and see whether the answers change."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from sympy import Expr

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, NeedsValues, UnknownOrder
from structdsl.model.geometry import X
from structdsl.model.outcome import Outcome
from structdsl.model.problem import Assumptions, Problem
from structdsl.model.section import Overlapping
from structdsl.pipeline.earlier import Earlier, chain_lengths
from structdsl.pipeline.sameness import same
from structdsl.pipeline.solving import Solved

Orders = tuple[Expr, ...]

MOST_BRANCHES = 24
"""Enough for four positions in every order."""


def solve_in_any_order(compile_with: Callable[[Orders], Problem], solve: Callable[[Problem], Solved]) -> Solved:
    """`compile_with` gives the problem with some more expressions taken to be positive."""
    doubts: list[UnknownOrder] = []
    impossible: list[InputError] = []

    def branches(orders: Orders) -> Iterator[Solved | InputError]:
        known = Assumptions(orders)
        try:
            problem = compile_with(orders)
            known = problem.assumptions
            solved = solve(problem)
        except UnknownOrder as error:
            doubts.append(error)
            if len(doubts) >= MOST_BRANCHES or error.difference.has(X) or error.difference in orders:
                raise doubts[0] from None
            for order in _possible_signs(error.difference, known):
                yield from branches((*orders, order))
        except InputError as error:
            if orders and isinstance(error, Overlapping):  # in this order there is no section at all
                impossible.append(error)
            else:
                yield error
        else:
            yield replace(solved, outcome=replace(solved.outcome, orders_taken=_independent(orders)))

    found = branches(())
    first = next(found, None)
    if first is None and impossible:
        raise impossible[0]
    accepted = _agreed(first, found)
    if not isinstance(accepted, Solved):
        raise accepted or doubts[0]
    return accepted


def _possible_signs(difference: Expr, known: Assumptions) -> list[Expr]:
    """b − a comes before a − b, so that the working takes the symbols in alphabetical order."""
    first = difference if difference.could_extract_minus_sign() else -difference
    return [
        order for order in (first, -first) if Signs(replace(known, positive=(*known.positive, order))).is_consistent()
    ]


def _independent(orders: Orders) -> Orders:
    """With a < b and b < c, there is no need to say a < c."""
    return tuple(
        order for order in orders if Signs(Assumptions(tuple(o for o in orders if o != order))).sign(order) != 1
    )


def _agreed(first: Solved | InputError | None, branches: Iterator[Solved | InputError]) -> Solved | InputError | None:
    """The first branch if all have its answers, or its error if all have that. A check must hold in all."""
    if not isinstance(first, Solved):
        is_shared = all(getattr(other, "diagnostics", None) == getattr(first, "diagnostics", ()) for other in branches)
        return first if is_shared else None
    checks = first.outcome.checks
    for other in branches:
        if isinstance(other, NeedsValues):
            return other
        if not isinstance(other, Solved) or not _holds_in(first.outcome, other.outcome):
            return None
        pairs = zip(checks, other.outcome.checks, strict=True)
        checks = tuple(ours if theirs.holds or not ours.holds else theirs for ours, theirs in pairs)
    return replace(first, outcome=replace(first.outcome, checks=checks))


def _holds_in(first: Outcome, other: Outcome) -> bool:
    """Whether the formulas of the first branch are also right under the assumptions of the other."""
    signs, earlier = Signs(other.problem.assumptions), Earlier(other.findings)
    for ours, theirs in zip(first.findings, other.findings, strict=True):
        reach = chain_lengths(theirs) + earlier.reach(theirs.written.query)
        pairs = zip(ours.result.values, theirs.result.values, strict=True)
        if not all(same(a.expression, b.expression, signs, reach, at_values=True) for a, b in pairs):
            return False
    return True
