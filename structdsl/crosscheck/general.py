"""Checks formulas, roots, optima and limits by evaluating the expression of the question, and nothing else."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from statistics import geometric_mean
from typing import Any

from sympy import Add, Expr, Symbol

from structdsl.crosscheck.evaluation import Evaluator
from structdsl.crosscheck.verdicts import TOLERANCE
from structdsl.model import queries
from structdsl.model.geometry import X
from structdsl.model.results import Comparison

_DIGITS = 200
_HAIR = 1e-13
"""A relative step that crosses a jump, and hardly changes a smooth value."""

_FAR_AND_WIDE = [10 ** (step / 20 + 0.003) for step in range(-140, 141)]
_EVENLY = [step / 61 for step in range(1, 61)]
_CLOSE_BY = [1 + side * 10.0**-power for power in range(1, 8) for side in (-1, 1)]

Function = Callable[[float], float]
Verdicts = tuple[Comparison | None, ...]


class GeneralCheck:
    """`point` gives every symbol a value. The variable of a query keeps each of `positive` above zero.

    Where each value is `costly`, the scans are coarser and have fewer digits.
    """

    def __init__(self, point: Mapping[Symbol, float], positive: Sequence[Expr] = (), costly: bool = False) -> None:
        self._digits, self._stride = (30, 10) if costly else (_DIGITS, 1)
        self._point, self._positive = dict(point), positive

    def compare(self, query: queries.Query, claimed: Sequence[Expr]) -> Verdicts:
        """A claim that has no finite real value at this point cannot be checked here."""
        numbers = [self._number(claim) for claim in claimed]
        if not all(map(math.isfinite, numbers)):
            return (None,) * len(claimed)
        return _CHECKS[type(query)](self, query, *numbers)

    def _number(self, expression: Expr, changes: Mapping[Symbol, float] | None = None) -> float:
        point = self._point | dict(changes or {})
        return Evaluator(point, self._digits).number(expression, point.get(X, math.nan))

    def _function(self, expression: Expr, variable: Symbol) -> Function:
        return lambda place: self._number(expression, {variable: place})

    def _allows(self, variable: Symbol, place: float) -> bool:
        conditions = (condition for condition in self._positive if condition.has(variable))
        return place > 0 and all(self._number(condition, {variable: place}) > 0 for condition in conditions)

    def _verdict(self, exact: float, numerical: float, size: float = 0) -> Comparison:
        difference = abs(exact - numerical)
        error = difference and difference / (max(abs(numerical), size) or difference)
        return Comparison(self._point, exact, numerical, math.inf if math.isnan(error) else error, error <= TOLERANCE)

    def _formula(self, query: queries.Formula, claim: float) -> Verdicts:
        terms = max(abs(self._number(term)) for term in Add.make_args(query.expression))
        return (self._verdict(claim, self._number(query.expression), max(1e-6 * terms, 1e-100)),)

    def _root(self, query: queries.Root, claim: float) -> Verdicts:
        """The residual vanishes at the claim, and passes through zero nowhere before it."""
        residual = self._function(query.left - query.right, query.unknown)
        spread = sorted({*_EVENLY, *(share for share in _FAR_AND_WIDE if share < 0.98)})
        shares = [*spread[:: self._stride], 1 - 1e-6]
        places = [claim * share for share in shares if self._allows(query.unknown, claim * share)]
        for (start, before), (end, after) in pairwise((place, residual(place)) for place in places):
            if before * after < 0 and _vanishes(residual, earlier := _bisected(residual, start, end)):
                return (self._verdict(claim, earlier),)
        start, end = sorted((claim * (1 - 1e-4), claim * (1 + 1e-4)))
        nearest = _bisected(residual, start, end) if residual(start) * residual(end) < 0 else claim
        return (self._verdict(claim, nearest if _vanishes(residual, nearest) else math.nan),)

    def _optimum(self, query: queries.Optimum, value: float, place: float) -> Verdicts:
        """The value is taken at the place, and neither its neighbourhood nor a scan of the range has a better."""
        function, sense = self._function(query.expression, query.variable), 1 if query.greatest else -1
        scale = place or geometric_mean([size for size in self._point.values() if size > 0] or [1])

        def tried(places: list[float]) -> list[tuple[float, float]]:
            pairs = ((function(at), at) for at in places if self._allows(query.variable, at))
            return [pair for pair in pairs if math.isfinite(pair[0])]

        beside = tried([place * (1 - _HAIR), place * (1 + _HAIR)] if place else [scale * 1e-40])
        if not beside:
            return self._verdict(value, math.nan), self._verdict(place, math.nan)
        here = min(beside, key=lambda pair: abs(pair[0] - value))[0]
        places = [scale * share for share in (*(_FAR_AND_WIDE + _EVENLY)[:: self._stride], *_CLOSE_BY)]
        counts = query.variable.is_integer and place.is_integer()
        scan = tried(sorted({float(round(at)) for at in places}) if counts else places)
        size = max((abs(found) for found, at in scan if at < 2 * scale < 4 * at), default=0) * (value == 0)
        best, where = max([(here, place), *scan], key=lambda pair: sense * pair[0])
        if sense * (best - here) <= 1e-11 * max(abs(here), size):
            best, where = here, place
        return self._verdict(value, best, size), self._verdict(place, where)

    def _limit(self, query: queries.Limit, claim: float) -> Verdicts:
        """The values settle on the claim. If they are too slow to settle at all, there is no verdict."""
        function, target = self._function(query.expression, query.variable), self._number(query.target)
        if query.target.is_infinite:
            places = [1e3, 1e30, 1e40]
        elif target == 0:
            places = [1e-3, 1e-30, 1e-40]
        else:
            side = 1 if self._allows(query.variable, target * (1 + 1e-9)) else -1
            places = [target * (1 + side * step) for step in (1e-2, 1e-12, 1e-14)]
        far, near, nearest = map(function, places)
        verdict = self._verdict(claim, nearest, abs(far) if claim == 0 else 0)
        has_settled = abs(nearest - near) <= 1e-2 * TOLERANCE * max(abs(claim), abs(nearest))
        return (verdict if verdict.agrees or has_settled else None,)


def _vanishes(function: Function, place: float) -> bool:
    """Whether it is far smaller there than close by, which a pole or a jump across zero is not."""
    there = [abs(function(place * share)) for share in (1, 1 - _HAIR, 1 + _HAIR)]
    nearby = [abs(function(place + side * (1e-6 * place or 1e-9))) for side in (-1, 1)]
    least = min(filter(math.isfinite, there), default=math.inf)
    return least <= 1e-3 * max(filter(math.isfinite, nearby), default=0)


def _bisected(function: Function, start: float, end: float) -> float:
    starts_positive = function(start) > 0
    while start < (middle := (start + end) / 2) < end:
        start, end = (middle, end) if (function(middle) > 0) == starts_positive else (start, middle)
    return end


_CHECKS: dict[type[queries.Query], Callable[..., Any]] = {
    queries.Formula: GeneralCheck._formula,
    queries.Root: GeneralCheck._root,
    queries.Optimum: GeneralCheck._optimum,
    queries.Limit: GeneralCheck._limit,
}
