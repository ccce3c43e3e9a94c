"""The quantities of real columns."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from sympy import Expr, Symbol

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.strength.capacity import CapacityCheck
from structdsl.crosscheck.strength.second_order import SecondOrderCheck
from structdsl.crosscheck.strength.twisting import check_twisting
from structdsl.model import strength
from structdsl.model.geometry import X
from structdsl.model.queries import Query
from structdsl.model.results import Comparison, Result
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Structure
from structdsl.pipeline.referee import Referee, Verdicts, merged
from structdsl.pipeline.tables.entries import Context, Quantity
from structdsl.strength import capacity, twisting
from structdsl.strength.second_order import on_foundation, second_order

Point = dict[Symbol, float]


def _quantity(solver: Callable[..., Result], cross_check: Callable[..., Verdicts], topic: str) -> Quantity:
    def solve(query: Query, context: Context) -> Result:
        assert context.problem.structure is not None  # the compiler asks these of a structure only
        return solver(context.problem.structure, query, context.signs, context.span)

    return Quantity(solve, cross_check, f"strength.topics:{topic}")


@lru_cache(maxsize=8)
def _second_order_check(structure: Structure, point: tuple[tuple[Symbol, float], ...]) -> SecondOrderCheck:
    return SecondOrderCheck(structure, dict(point))


def _check_second_order(referee: Referee, query: strength.SecondOrder, result: Any, signs: Signs) -> Verdicts:
    """Values that leave no point below the critical load are tried as they are, and so refused."""
    structure, claims = referee.problem.structure, [value.expression for value in result.values]
    points = [floats(point) for point in result.theories.margin.points(signs, symbols_in(query))] or referee.points[:1]
    checks = (_second_order_check(structure, tuple(sorted(point.items(), key=str))) for point in points)
    return merged([check.compare(query.quantity, claims) for check in checks])


def _check_capacity(method: Callable[[CapacityCheck, Any, Expr], Comparison]) -> Callable[..., Verdicts]:
    def cross_check(referee: Referee, query: Query, result: Any, _: Signs) -> Verdicts:
        column, load = (
            (result.strut.column, result.strut.load) if hasattr(result, "strut") else (result.structure, result.load)
        )
        claim = result.values[0].expression
        return merged([(method(CapacityCheck(column, load, point), query, claim),) for point in referee.points])

    return cross_check


def _check_torsional(referee: Referee, _: Query, result: Any, __: Signs) -> Verdicts:
    strut, claim = result.strut, result.values[0].expression
    return merged([(check_twisting(strut.column, strut.load, point, claim, bends=False),) for point in referee.points])


def _check_modes(referee: Referee, query: strength.ThinWalledCritical, result: Any, signs: Signs) -> Verdicts:
    structure, claim = result.strut.structure, result.values[0].expression
    points = islice(_standing(structure, referee.points, claim, signs), len(referee.points))
    return merged([(check_twisting(structure, query.load, point, claim, bends=True),) for point in points] or [(None,)])


def _standing(structure: Structure, points: list[Point], claim: Expr, signs: Signs) -> Iterator[Point]:
    """Fixed loads that are free are made small enough to leave the column standing."""
    free = symbols_in(structure.loads) - symbols_in((structure.nodes, structure.members)) - signs.values.keys() - {X}
    for shrink in (1, 1e2, 1e4, 1e8):
        for point in points:
            smaller = point | {symbol: point[symbol] / shrink for symbol in free}
            if as_float(claim, smaller) > 0:
                yield smaller


QUANTITIES: dict[type[Query], Quantity] = {
    strength.SecondOrder: _quantity(second_order, _check_second_order, "SECOND_ORDER"),
    strength.OnFoundation: _quantity(on_foundation, _check_second_order, "SECOND_ORDER"),
    strength.PerryCapacity: _quantity(capacity.perry, _check_capacity(CapacityCheck.perry), "PERRY"),
    strength.TangentCapacity: _quantity(
        capacity.tangent_modulus, _check_capacity(CapacityCheck.tangent_modulus), "TANGENT"
    ),
    strength.FlexuralLoad: _quantity(twisting.flexural_load, _check_capacity(CapacityCheck.flexural), "FLEXURAL"),
    strength.TorsionalLoad: _quantity(twisting.torsional_load, _check_torsional, "TORSIONAL"),
    strength.ThinWalledCritical: _quantity(twisting.least_mode, _check_modes, "MODES"),
}
