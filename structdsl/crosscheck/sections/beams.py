"""The deflection of a beam that bends in two planes at once.

The solver uses one effective stiffness, and a fixed ratio of sideways to upright movement. This uses neither: it
analyses the beam once for each eigenvector of the numerical second moments, and adds the movements as vectors.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from sympy import Expr, Float

from structdsl.crosscheck.analysis import Analysis
from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.gauges import movement_gauge
from structdsl.crosscheck.sections.properties import numerical_properties
from structdsl.crosscheck.stations import stations_at
from structdsl.crosscheck.verdicts import Judge, worst
from structdsl.model.geometry import FREEDOMS
from structdsl.model.places import Chain, OnChain, Point
from structdsl.model.results import Comparison
from structdsl.model.section import UnsymmetricalDeflection
from structdsl.model.structure import Structure

_SHARES = (0.0713, 0.3119, 0.5477, 0.8931)


def compare_deflection(judge: Judge, structure: Structure, query: UnsymmetricalDeflection, claim: Expr) -> Comparison:
    evaluator, place = judge.evaluator(), query.place
    section = structure.members[0].make.section
    assert section is not None
    moments, axes = np.linalg.eigh(numerical_properties(section, evaluator).tensor)
    pairs = zip(moments.tolist(), axes.T, strict=True)
    planes = [(axis, Assembly(_bent_with(structure, moment), evaluator)) for moment, axis in pairs]
    solved = [(axis, assembly, Analysis(assembly)) for axis, assembly in planes]
    size = max(analysis.movement_size(False) for _, _, analysis in solved)

    def compare(point: Point, x: float | None) -> Comparison:
        movement = np.zeros(3)
        for (z, y), assembly, analysis in solved:
            station = stations_at(assembly, point, with_bars=True)[0]
            along, up = (
                movement_gauge(FREEDOMS[name], evaluator).at(analysis.fields, station) for name in ("ux", "uy")
            )
            # The share y of an upright load acts along this axis.
            movement += [along / 2, up * y * y, up * y * z]
        if query.direction is None:
            return judge.compare(claim, float(np.linalg.norm(movement)), size, x)
        return judge.compare(claim, float(movement @ evaluator.vector(query.direction.vector)), size, x)

    if not isinstance(place, Chain):
        return compare(place, None)
    distances = [evaluator.number(place.length) * share for share in _SHARES]
    return worst(compare(OnChain(place, Float(distance, 17)), distance) for distance in distances)


def _bent_with(structure: Structure, second_moment: float) -> Structure:
    members = (replace(member, EI=member.make.E * Float(second_moment, 17)) for member in structure.members)
    return replace(structure, members=tuple(members))
