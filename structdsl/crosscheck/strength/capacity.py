"""Checks loads that rest on the flexural buckling of a column, by finite elements and by bisection."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from sympy import Expr, Float, Symbol

from structdsl.crosscheck.buckling.check import BucklingCheck
from structdsl.crosscheck.evaluation import Evaluator
from structdsl.crosscheck.sections.properties import numerical_properties
from structdsl.crosscheck.verdicts import Judge
from structdsl.model.results import Comparison
from structdsl.model.strength import FlexuralLoad, PerryCapacity, TangentCapacity
from structdsl.model.structure import Structure


class CapacityCheck:
    """`structure` is a uniform column under the thrust `load` alone."""

    def __init__(self, structure: Structure, load: Symbol, point: Mapping[Symbol, float]) -> None:
        self._structure, self._load, self._judge = structure, load, Judge(point)
        self._make, self._number = structure.members[0].make, self._judge.evaluator().number

    def flexural(self, query: FlexuralLoad, claim: Expr) -> Comparison:
        assert self._make.section is not None
        section = numerical_properties(self._make.section, self._judge.evaluator())
        moments = (*section.second_moments[:2], *section.principal_moments)
        second = moments[("x", "y", "major", "minor").index(query.axis)]
        return self._judge.compare(claim, self._elastic(self._number(self._make.E) * second), 0)

    def perry(self, query: PerryCapacity, claim: Expr) -> Comparison:
        """The load at which the mean stress and that of the amplified bow add up to the yield stress."""
        modulus, area, second, fy = (self._number(getattr(self._make, key)) for key in ("E", "A", "I", "fy"))
        euler = self._elastic(modulus * second)
        eta = self._law(query.eta, query.slenderness, math.pi * math.sqrt(modulus * area / euler))
        load = _bisected(lambda load: load / area * (1 + eta / (1 - load / euler)) < fy, euler)
        return self._judge.compare(claim, load, 0)

    def tangent_modulus(self, query: TangentCapacity, claim: Expr) -> Comparison:
        """The column must stand just below the claim and at loads on the way there, and not just above it."""
        area, second, claimed = (self._number(part) for part in (self._make.A, self._make.I, claim))
        is_proportional = not (self._structure.springs or self._structure.foundations or self._structure.hinges)
        unit = self._elastic(1.0) if is_proportional else math.nan

        def stands(load: float) -> bool:
            # The difference is taken within the expression, where there are digits to spare.
            ends = (
                query.strain.xreplace({query.stress: query.stress * (1 + side * Float(1e-20, 60))}) for side in (1, -1)
            )
            rigidity = second * 2e-20 * load / area / self._law(next(ends) - next(ends), query.stress, load / area)
            return rigidity > 0 and load < (unit * rigidity if is_proportional else self._elastic(rigidity))

        if not 0 < claimed < math.inf or not all(stands(claimed * share) for share in (0.2, 0.5, 0.8, 0.95)):
            return self._judge.refuse(claim)
        return self._judge.compare(claim, _bisected(stands, claimed * (1 + 1e-5), claimed * (1 - 1e-5), 1e-11), 0)

    def _law(self, law: Expr, variable: Symbol, value: float) -> float:
        return Evaluator({**self._judge.point, variable: value}).number(law)

    def _elastic(self, rigidity: float) -> float:
        """A first estimate sets how fine the mesh is."""
        members = tuple(m if m.EI is None else replace(m, EI=Float(rigidity)) for m in self._structure.members)
        check = BucklingCheck(replace(self._structure, members=members), self._load, self._judge.point)
        return check.lowest(check.lowest(rigidity / sum(self._number(m.length) for m in members) ** 2))


def _bisected(holds: Callable[[float], bool], high: float, low: float = 0.0, tolerance: float = 1e-15) -> float:
    while high - low > tolerance * high:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return (low + high) / 2
