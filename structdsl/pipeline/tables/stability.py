"""The quantities of elastic buckling."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any

from sympy import Dummy, Symbol

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.buckling.check import BucklingCheck
from structdsl.errors import InputError
from structdsl.model import stability
from structdsl.model.geometry import X
from structdsl.model.queries import Query
from structdsl.model.results import Comparison, Result
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Structure
from structdsl.pipeline.referee import Referee, Verdicts
from structdsl.pipeline.tables.entries import Context, Quantity
from structdsl.stability import critical
from structdsl.stability.buckling import Buckling, buckling_of
from structdsl.stability.estimates import estimate


def _structure(context: Context) -> Structure:
    if context.problem.structure is None:
        raise InputError.at(context.span, "this asks about a structure, and the problem describes none")
    return context.problem.structure


def _buckling(load: Symbol, context: Context) -> Buckling:
    return buckling_of(_structure(context), load, context.signs, context.span, context.problem.approach)


def _of_structure(solver: Callable[..., Result]) -> Callable[[Any, Context], Result]:
    return lambda query, c: solver(_structure(c), query, c.signs, c.span, c.problem.approach)


def _estimate(query: stability.EnergyEstimate, context: Context) -> Result:
    return estimate(critical.stable(_buckling(query.load, context), context.span), query, context.span)


def _matrix(_: stability.StabilityMatrix, context: Context) -> Result:
    """It shares its working with the problem's critical load, if there is one."""
    loads = (load for find in context.problem.finds if (load := getattr(find.query, "load", None)) is not None)
    return critical.stability_matrix(_buckling(next(loads, Dummy(positive=True)), context), context.span)


def _mode(query: stability.BucklingMode, context: Context) -> Result:
    return critical.BucklingResult((), critical.stable(_buckling(query.load, context), context.span))


def checks_of(buckling: Buckling, signs: Signs, *also: object) -> Iterator[BucklingCheck]:
    """At the given values and, where symbols are free, at two points at which the structure stands."""
    symbols = symbols_in((buckling.structure, also)) - {X, buckling.load}
    givens = {symbol: value for symbol, value in signs.values.items() if symbol != buckling.load}
    points = islice(buckling.usable_points(), 2 if symbols - givens.keys() else 1)
    for index, point in enumerate(points):
        counts = {symbol: 1 + 2 * index for symbol in symbols if symbol.is_integer}
        counts |= {symbol: round(givens[symbol]) or 1 for symbol in counts.keys() & givens.keys()}
        values = {**signs.sample(symbols, index), **point, **givens, **counts}
        yield BucklingCheck(buckling.structure, buckling.load, floats(values))


def _first_or_worst(comparisons: Iterable[Comparison | None]) -> Verdicts:
    return (min(filter(None, comparisons), key=lambda comparison: comparison.agrees, default=None),)


@lru_cache(maxsize=16)
def _verdict_on_exact_load(buckling: Buckling) -> Comparison | None:
    return _first_or_worst(check.critical(buckling.critical) for check in checks_of(buckling, buckling.signs))[0]


def _check_critical(_: Referee, __: Query, result: Any, signs: Signs) -> Verdicts:
    claim, buckling = result.values[0].expression, result.buckling
    if claim == buckling.critical and signs.values == buckling.signs.values:
        return (_verdict_on_exact_load(buckling),)
    return _first_or_worst(check.critical(claim) for check in checks_of(buckling, signs))


def _check_estimate(_: Referee, query: stability.EnergyEstimate, result: Any, signs: Signs) -> Verdicts:
    """The report sets the exact load beside the estimate, so that must stand too."""
    if (exact := _verdict_on_exact_load(result.buckling)) and not exact.agrees:
        return (exact,)
    claim = result.values[0].expression
    return _first_or_worst(check.estimate(query, claim) for check in checks_of(result.buckling, signs, query))


def _check_length(_: Referee, query: stability.EffectiveLength, result: Any, signs: Signs) -> Verdicts:
    claim, checks = result.values[0].expression, checks_of(result.buckling, signs, replace(query, load=None))
    return _first_or_worst(check.effective_length(claim, result.critical, query.of is None) for check in checks)


def _unchecked(_: Referee, __: Query, result: Result, ___: Signs) -> Verdicts:
    return (None,) * len(result.values)


QUANTITIES: dict[type[Query], Quantity] = {
    stability.CriticalLoad: Quantity(
        _of_structure(critical.critical_load), _check_critical, "stability.topics:CRITICAL"
    ),
    stability.EnergyEstimate: Quantity(_estimate, _check_estimate, "stability.topics:ESTIMATE"),
    stability.EffectiveLength: Quantity(
        _of_structure(critical.effective_length), _check_length, "stability.topics:LENGTH"
    ),
    stability.StabilityMatrix: Quantity(_matrix, _unchecked, "stability.topics:MATRIX"),
    stability.BucklingMode: Quantity(_mode, _unchecked, "stability.topics:MODE"),
}
