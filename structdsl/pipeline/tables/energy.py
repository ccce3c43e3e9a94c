"""The quantities of energy models and plates."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from sympy import Symbol

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.energy.models import EnergyCheck
from structdsl.crosscheck.energy.plates import compare_critical, compare_deflection
from structdsl.energy import plates, quantities
from structdsl.energy.quantities import EnergyResult
from structdsl.errors import Span
from structdsl.model import energy
from structdsl.model.energy import EnergyQuery, PlateCritical, PlateDeflection, Y
from structdsl.model.geometry import X
from structdsl.model.problem import Problem
from structdsl.model.queries import Query
from structdsl.model.results import Result
from structdsl.model.rewriting import symbols_in
from structdsl.pipeline.referee import Referee, Verdicts, merged
from structdsl.pipeline.tables.entries import Context, Quantity

Point = dict[Symbol, float]

_TRIAL_WAVES = (2, 3)


def _of_model(solver: Callable[[EnergyQuery, Problem, Span], Result], topic: str) -> Quantity:
    def solve(query: EnergyQuery, context: Context) -> Result:
        return solver(query, context.problem, context.span)

    return Quantity(solve, _check_model, f"energy.topics:{topic}")


def _check_model(referee: Referee, query: EnergyQuery, result: Result, signs: Signs) -> Verdicts:
    assert isinstance(result, EnergyResult)
    if not result.values:
        return ()
    critical, structure = result.study.critical, referee.problem.structure
    varying = {query.load, X, *query.model.imperfections, *critical.potential.coordinates}
    symbols = symbols_in((query.model, structure)) - varying
    ordinary = floats(signs.sample(symbols))
    # Values that the caller fixes come before those of the solver's trials.
    points = [
        {s: ordinary[s] if s in signs.values else at.get(s, ordinary[s]) for s in symbols}
        for at in result.study.validity.points
    ]
    claims = [value.expression for value in result.values]
    sizes = [as_float(critical.load, at) if critical.state else critical.trial.instability.state[-1] for at in points]
    checks = [
        EnergyCheck(query, structure, at, size if size > 0 else 1.0) for at, size in zip(points, sizes, strict=True)
    ]
    return merged([check.compare(claims) for check in checks])


def _plate_critical(query: PlateCritical, context: Context) -> Result:
    finds = context.problem.finds
    taken = {symbol.name for symbol in symbols_in(finds)} | {name for find in finds for name in find.names}
    return plates.critical_load(query, context.signs, taken, context.span)


def _check_plate_critical(_: Referee, query: PlateCritical, result: Result, signs: Signs) -> Verdicts:
    assert isinstance(result, plates.PlateBuckling)
    claim, plate = result.values[0].expression, query.plate
    counts = [count for count in result.waves if count.is_Symbol]
    verdicts = []
    for index, point in enumerate(sample_points(symbols_in(plate) - {query.load}, signs)):
        point |= {
            count: float(signs.values.get(count, _TRIAL_WAVES[(index + n) % 2])) for n, count in enumerate(counts)
        }
        along, across = (round(as_float(count, point)) for count in result.waves)
        verdicts.append((compare_critical(plate, query.load, claim, point, (along, across) if counts else None),))
    return merged(verdicts)


def _plate_deflection(query: PlateDeflection, context: Context) -> Result:
    return plates.deflection(query, context.signs, context.span)


def _check_plate_deflection(_: Referee, query: PlateDeflection, result: Result, signs: Signs) -> Verdicts:
    claim = result.values[0].expression
    return merged(
        [(compare_deflection(query.plate, claim, at),) for at in sample_points(symbols_in(query.plate), signs)]
    )


def sample_points(symbols: set[Symbol], signs: Signs) -> Iterator[Point]:
    symbols = symbols - {X, Y}
    yield floats(signs.round_sample(symbols))
    if symbols - signs.values.keys():
        yield floats(signs.sample(symbols, 1))


QUANTITIES: dict[type[Query], Quantity] = {
    energy.EnergyCritical: _of_model(quantities.critical_load, "CRITICAL"),
    energy.EquilibriumPath: _of_model(quantities.equilibrium_path, "PATH"),
    energy.PostBuckling: _of_model(quantities.post_buckling, "POST_BUCKLING"),
    energy.Paths: _of_model(quantities.paths, "PATHS"),
    PlateCritical: Quantity(_plate_critical, _check_plate_critical, "energy.plate_buckling:CRITICAL"),
    PlateDeflection: Quantity(_plate_deflection, _check_plate_deflection, "energy.plate_bow:DEFLECTION"),
}
