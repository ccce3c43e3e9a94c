"""Holds the answers about a section against its numerical properties."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sympy import Expr, Float

from structdsl.crosscheck.failures import NoAnswer
from structdsl.crosscheck.sections.properties import Numerical, NumericalStated, NumericalThin, numerical_properties
from structdsl.crosscheck.sections.tracks import point_of
from structdsl.crosscheck.verdicts import Judge, worst
from structdsl.model.results import Comparison
from structdsl.model.section import DirectStress, Property, SectionProperty, Shape, ShearFlow, SolidSection

Verdicts = tuple[Comparison | None, ...]

ROARK = 5e-3
"""How far Roark's formula for the torsion constant of a rectangle may be from the truth."""


def compare_properties(judge: Judge, query: SectionProperty, claimed: Sequence[Expr]) -> Verdicts:
    """What is only stated or assumed has no check. A rectangle's J with no decimal in it is Roark's approximation."""
    found = numerical_properties(query.section, judge.evaluator())
    if isinstance(found, NumericalStated):
        return (None,) * len(claimed)
    rows = [(kind, value, size) for kind in query.wanted.parts for value, size in _values(found, kind)]
    is_rectangle = isinstance(query.section, SolidSection) and query.section.shape is Shape.RECTANGLE
    verdicts: list[Comparison | None] = []
    for claim, (kind, value, size) in zip(claimed, rows, strict=True):
        verdict = judge.compare(claim, value, size)
        if is_rectangle and kind is Property.TORSION_CONSTANT and not claim.has(Float):
            verdict = Comparison(verdict.point, verdict.exact, value, verdict.error, verdict.error <= ROARK)
        verdicts.append(None if is_rectangle and kind is Property.WARPING_CONSTANT else verdict)
    return tuple(verdicts)


def compare_flow(judge: Judge, query: ShearFlow, claimed: Sequence[Expr]) -> Verdicts:
    if query.point is None:
        return ()
    evaluator = judge.evaluator()
    found = numerical_properties(query.section, evaluator)
    assert isinstance(found, NumericalThin)
    try:
        flows, size = found.flows(
            point_of(query.point, evaluator), *map(evaluator.number, (query.Vx, query.Vy, query.T))
        )
    except NoAnswer:
        return (judge.refuse(claimed[0]),)
    return (worst(judge.compare(claimed[0], flow, size) for flow in flows),)


def compare_stress(judge: Judge, query: DirectStress, claimed: Sequence[Expr]) -> Verdicts:
    evaluator = judge.evaluator()
    found = numerical_properties(query.section, evaluator)
    force, about_x, about_y = map(evaluator.number, (query.N, query.Mx, query.My))
    if not (about_x or about_y):
        return (judge.compare(claimed[0], force / found.area if force else 0.0, 0.0),)
    point = point_of(query.point, evaluator)
    size = abs(found.gradient(about_y, about_x)) * (abs(point) + (_reach(found) if found.area > 0 else 0.0))
    return (judge.compare(claimed[0], found.stress(point, force, about_x, about_y), size),)


def _reach(found: Numerical) -> float:
    return math.hypot(*found.centroid) + math.sqrt(sum(found.second_moments[:2]) / found.area)


def _values(found: Numerical, kind: Property) -> list[tuple[float, float]]:
    """Each value, and the size against which an error in it is judged."""
    value = getattr(found, kind.name.lower())
    polar = sum(found.second_moments[:2])
    size = {
        Property.CENTROID: _reach(found),
        Property.SECOND_MOMENTS: polar,
        Property.PRINCIPAL_MOMENTS: polar,
        Property.PRINCIPAL_ANGLE: 1.0,
        Property.SHEAR_CENTRE: _reach(found),
        Property.WARPING_CONSTANT: polar**2 / found.area * 1e-3,
    }.get(kind, 0.0)
    return [(part, size) for part in (value if isinstance(value, tuple) else (value,))]
