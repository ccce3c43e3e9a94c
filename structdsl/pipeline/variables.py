"""The symbol that a root, an optimum or a limit varies: its `given` is set aside, and x keeps to its chain."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Rational, Symbol

from structdsl.algebra.numeric import as_float
from structdsl.algebra.signs import Signs
from structdsl.errors import InputError
from structdsl.general.optimum import OptimumResult
from structdsl.model.geometry import X
from structdsl.model.outcome import Finding
from structdsl.model.problem import Assumptions, Given, Problem
from structdsl.model.queries import Limit, Optimum, Query, Root
from structdsl.model.strength import SecondOrder
from structdsl.pipeline.earlier import Earlier
from structdsl.pipeline.quantities import quantity_of
from structdsl.pipeline.referee import Referee

_SHARES = (0.2, 0.4, 0.6, 0.8, 0.95, 0.995)
_CLEAR = 1e-6


def variable_of(query: Query) -> Symbol | None:
    return query.unknown if isinstance(query, Root) else query.variable if isinstance(query, Optimum | Limit) else None


def signs_for(query: Query, signs: Signs, reach: Sequence[Expr]) -> Signs:
    variable, known = variable_of(query), signs.assumptions
    if variable not in signs.values and not reach:
        return signs
    givens = tuple(given for given in known.givens if given.symbol != variable)
    return Signs(Assumptions((*known.positive, *(length - X for length in reach)), givens))


def guard_sources(finding: Finding, earlier: Earlier, problem: Problem, point: dict[Symbol, float]) -> None:
    """A given value may have settled an order in the earlier answers. Their formulas then hold only near it."""
    variable, known = variable_of(finding.find.query), problem.assumptions
    sources = earlier.sources(finding.written.query)
    if variable is None or not sources:
        return
    if variable not in known.values:
        _guard_second_order(finding, sources, problem, variable)
        return
    for value in _values_relied_on(finding, point, point[variable]):
        if not _is_inside(variable, value, point, known):
            continue
        givens = tuple(Given(symbol, Rational(size)) for symbol, size in {**point, variable: value}.items())
        there = Signs(Assumptions(known.positive, givens))
        referee = Referee(problem, there)
        for source in sources:
            query = source.find.query
            signs = signs_for(query, there, earlier.reach(source.written.query))
            verdicts = quantity_of(query).cross_check(referee, query, source.result, signs)
            if not all(verdict.agrees for verdict in verdicts if verdict):
                raise InputError.at(
                    finding.find.span,
                    f"the formula for `{source.answers[0].key}` holds near the given {variable}, "
                    f"but not at {variable} = {value:.4g}",
                    f"keep {variable} to where it holds, with an `assume` line",
                )


def _guard_second_order(finding: Finding, sources: Sequence[Finding], problem: Problem, variable: Symbol) -> None:
    """A beam-column's formula has roots above the critical load too, where it describes nothing."""
    number, known = finding.answers[0].number, problem.assumptions
    if not isinstance(finding.find.query, Root) or number is None or not (value := as_float(number, {})) > 0:
        return
    there = Signs(Assumptions(known.positive, (*known.givens, Given(variable, Rational(value)))))
    for source in (source for source in sources if isinstance(source.find.query, SecondOrder)):
        query = source.find.query
        verdicts = quantity_of(query).cross_check(Referee(problem, there), query, source.result, there)
        if not all(verdict.agrees for verdict in verdicts if verdict):
            name = source.answers[0].key
            message = f"the least root is {variable} = {value:.4g}, where the formula for `{name}` no longer holds"
            raise InputError.at(finding.find.span, message, "it holds below the critical load: check the signs")


def _values_relied_on(finding: Finding, point: dict[Symbol, float], given: float) -> list[float]:
    """An optimum relies on the whole range. A formula that fails somewhere in it mostly fails out to one end."""
    query, result = finding.find.query, finding.result
    if isinstance(query, Limit):
        return [_towards(query.target, given, point, _SHARES[-1])]
    places = [as_float(result.values[-1].expression, point)]
    if isinstance(result, OptimumResult):
        ends = result.searches[0].stretch.start, result.searches[-1].stretch.end
        places += [_towards(end, given, point, share) for end in ends for share in _SHARES]
    return places


def _towards(end: Expr, given: float, point: dict[Symbol, float], share: float) -> float:
    return given / (1 - share) if end.is_infinite else given + share * (as_float(end, point) - given)


def _is_inside(variable: Symbol, value: float, point: dict[Symbol, float], known: Assumptions) -> bool:
    """At the very end of a range a member may have no length, which a numerical analysis cannot take."""
    conditions = [variable, *(condition for condition in known.positive if condition.has(variable))]
    return all(
        as_float(condition, {**point, variable: value * (1 + side * _CLEAR)}) > 0
        for condition in conditions
        for side in (-1, 1)
    )
