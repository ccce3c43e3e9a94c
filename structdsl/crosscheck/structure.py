"""Checks the answers about a structure against a floating-point stiffness analysis of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from structdsl.crosscheck.analysis import Analysis, reaction_shares
from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.extremes import Survey
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.gauges import TOTAL_DEFLECTION, Gauge, action_gauge, movement_gauge
from structdsl.crosscheck.matrices import flexibility_matrix, stiffness_matrix
from structdsl.crosscheck.stations import stations_at, stretches_of
from structdsl.crosscheck.verdicts import Judge, worst
from structdsl.model import queries
from structdsl.model.geometry import Direction
from structdsl.model.places import Chain, Leg, OnChain, Place
from structdsl.model.problem import Approach
from structdsl.model.queries import Query, Resultant
from structdsl.model.results import Comparison
from structdsl.model.structure import Structure

_SAMPLES = np.array([0.0001, 0.1931, 0.4472, 0.7549, 0.9999])
"""Where in a stretch a function is compared: beside each end, and at no simple fraction."""

_SHORTEST_STRETCH = 1e-10


class StructureCheck:
    """`point` gives every symbol but `X` a value that meets the assumptions. The analysis runs once, when needed."""

    def __init__(self, structure: Structure, approach: Approach, point: Mapping[Symbol, float]) -> None:
        self._structure, self._approach, self._judge = structure, approach, Judge(point)

    def compare(self, query: Query, claimed: Sequence[Expr]) -> tuple[Comparison | None, ...]:
        """One comparison for each claimed value, or None where no independent check applies."""
        if type(query) not in _CHECKS:
            return (None,) * len(claimed)
        try:
            # Overflow and division by zero end as nan, which disagrees.
            with np.errstate(all="ignore"):
                return tuple(_CHECKS[type(query)](self, query, claimed))
        except NoCheck:
            return (None,) * len(claimed)
        except NoAnswer:
            return tuple(self._judge.refuse(claim) for claim in claimed)

    def is_mechanism(self) -> bool:
        return self._assembly.is_mechanism

    @cached_property
    def _assembly(self) -> Assembly:
        return Assembly(self._structure, self._judge.evaluator())

    @cached_property
    def _analysis(self) -> Analysis:
        return Analysis(self._assembly)

    def _reactions(self, _: queries.Reactions, claimed: Sequence[Expr]) -> list[Comparison]:
        analysis, grounds = self._analysis, self._assembly.grounds
        values = [0 if ground.row is None else -analysis.forces[ground.row] for ground in grounds]
        sizes = [analysis.force_size(rotational=bool(ground.vector[3:].any())) for ground in grounds]
        return list(map(self._judge.compare, _counted(claimed, len(grounds)), values, sizes))

    def _bar_forces(self, _: queries.BarForces, claimed: Sequence[Expr]) -> list[Comparison]:
        bars = [member for member in self._structure.members if member.is_bar]
        places = [OnChain(Chain((bar.start, bar.end), (Leg(bar.name, bar.length),)), bar.length) for bar in bars]
        gauge = self._gauge(Resultant.AXIAL)
        pairs = zip(places, _counted(claimed, len(bars)), strict=True)
        return [self._compare_at(gauge, place, claim) for place, claim in pairs]

    def _reaction(self, query: queries.Reaction, claimed: Sequence[Expr]) -> list[Comparison]:
        value = reaction_shares(self._assembly, query.node, query.direction) @ self._analysis.forces
        size = self._analysis.force_size(query.direction.rotational)
        return [self._judge.compare(claim, float(value), size) for claim in claimed]

    def _movement(self, query: queries.Movement, claimed: Sequence[Expr]) -> list[Comparison]:
        return [self._compare_at(self._gauge(query.direction), query.place, claim) for claim in claimed]

    def _total_deflection(self, query: queries.TotalDeflection, claimed: Sequence[Expr]) -> list[Comparison]:
        return [self._compare_at(TOTAL_DEFLECTION, query.place, claim) for claim in claimed]

    def _action(self, query: queries.Action, claimed: Sequence[Expr]) -> list[Comparison]:
        return [self._compare_at(self._gauge(query.resultant), query.place, claim) for claim in claimed]

    def _extreme(self, query: queries.Extreme, claimed: Sequence[Expr]) -> Sequence[Comparison]:
        return Survey(self._analysis, self._gauge(query.of), query.chains).compare(self._judge, *_counted(claimed, 2))

    def _redundancy(self, _: queries.Redundancy, claimed: Sequence[Expr]) -> list[Comparison]:
        if self.is_mechanism():
            raise NoAnswer("the structure is a mechanism")
        forces, freedoms = self._assembly.strains.shape
        return [self._judge.compare(claim, forces - freedoms, 1) for claim in claimed]

    def _flexibility_matrix(self, _: queries.FlexibilityMatrix, claimed: Sequence[Expr]) -> list[Comparison]:
        return self._compare_matrix(flexibility_matrix, self._approach.redundants, claimed)

    def _stiffness_matrix(self, _: queries.StiffnessMatrix, claimed: Sequence[Expr]) -> list[Comparison]:
        return self._compare_matrix(stiffness_matrix, self._approach.unknowns, claimed)

    def _gauge(self, of: Resultant | Direction) -> Gauge:
        if isinstance(of, Direction):
            return movement_gauge(of, self._judge.evaluator())
        return action_gauge(of, self._structure.kind)

    def _compare_at(self, gauge: Gauge, place: Place, claim: Expr) -> Comparison:
        fields, size = self._analysis.fields, gauge.size(self._analysis)
        if not isinstance(place, Chain):
            stations = stations_at(self._assembly, place, gauge.with_bars)
            return worst(self._judge.compare(claim, gauge.at(fields, station), size) for station in stations)
        stretches = stretches_of(self._assembly, place)
        comparisons = []
        for stretch in stretches:
            if stretch.end - stretch.start > _SHORTEST_STRETCH * stretches[-1].end:
                distances = stretch.start + (stretch.end - stretch.start) * _SAMPLES
                pairs = zip(gauge.along(fields, stretch, distances).tolist(), distances.tolist(), strict=True)
                comparisons += [self._judge.compare(claim, value, size, x) for value, x in pairs]
        return worst(comparisons)

    def _compare_matrix(
        self, build: Callable[..., tuple[Array, Array]], named: Sequence[object], claimed: Sequence[Expr]
    ) -> list[Comparison]:
        if self.is_mechanism():
            raise NoAnswer("the structure is a mechanism")
        if not named:
            raise NoCheck("the solver chose the rows")
        matrix, sizes = build(self._structure, self._judge.evaluator(), named)
        if any(getattr(claim, "shape", None) != matrix.shape for claim in claimed):
            raise NoAnswer("the matrix has another shape")
        return [worst(map(self._judge.compare, claim, matrix.flat, sizes.flat)) for claim in claimed]


def _counted(claimed: Sequence[Expr], count: int) -> Sequence[Expr]:
    if len(claimed) != count:
        raise NoAnswer(f"the quantity has {count} values")
    return claimed


_CHECKS: dict[type[Query], Callable[[StructureCheck, Any, Sequence[Expr]], Sequence[Comparison]]] = {
    queries.Reactions: StructureCheck._reactions,
    queries.BarForces: StructureCheck._bar_forces,
    queries.Reaction: StructureCheck._reaction,
    queries.Movement: StructureCheck._movement,
    queries.TotalDeflection: StructureCheck._total_deflection,
    queries.Action: StructureCheck._action,
    queries.Extreme: StructureCheck._extreme,
    queries.Redundancy: StructureCheck._redundancy,
    queries.FlexibilityMatrix: StructureCheck._flexibility_matrix,
    queries.StiffnessMatrix: StructureCheck._stiffness_matrix,
}
