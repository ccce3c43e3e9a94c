"""A level beam whose section has a product of inertia, so that an upright load bends it sideways too.

With no moment about the upright axis, Iyy·u″ + Ixy·v″ = 0. The supports hold both planes alike, so the sideways
movement u is the same multiple of the upright movement v all along the beam.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Abs, Expr, Piecewise, sqrt

from structdsl.algebra.signs import Signs
from structdsl.model.geometry import FREEDOMS, Direction, X
from structdsl.model.results import Result, Value
from structdsl.model.section import Section, UnsymmetricalDeflection
from structdsl.model.units import LENGTH
from structdsl.sections.properties import properties_of
from structdsl.sections.quantities import OfSection
from structdsl.sections.thickness import thickness_warnings

DOWN, ALONG, SIDEWAYS = FREEDOMS["uy"].reversed(), FREEDOMS["ux"], FREEDOMS["uz"]


@dataclass(frozen=True)
class Unsymmetrical(OfSection):
    """`in_plane` has the movements of the plane analysis from which the answer is made."""

    section: Section
    in_plane: dict[Direction, Result]


def unsymmetrical_deflection(
    query: UnsymmetricalDeflection, section: Section, signs: Signs, movement: Callable[[Direction], Result]
) -> Result:
    """`movement` gives the plane analysis's movement of the place in question."""
    properties = properties_of(section, signs)
    plane, warnings = properties.plane, thickness_warnings(properties)
    if query.direction not in (SIDEWAYS, None):
        assert query.direction is not None
        found = movement(query.direction)
        return Unsymmetrical(found.values, warnings, section, {query.direction: found})
    _, yy, xy = properties.moments.second
    in_plane = {DOWN: movement(DOWN)}
    down, ratio = in_plane[DOWN].values[0].expression, plane.tidy(xy / yy)
    if query.direction is not None:
        value = Value(_each_piece(down, lambda v: plane.tidy.of(v * ratio)), LENGTH, senses=("along +z", "along −z"))
        return Unsymmetrical((value,), warnings, section, in_plane)
    factor = plane.root((xy / yy) ** 2 + 1).expression
    along = movement(ALONG)
    if along.values[0].expression == 0:
        total = _each_piece(down, lambda v: _size(plane.tidy.of(v * factor), signs))
    else:
        in_plane[ALONG] = along
        total = sqrt(along.values[0].expression ** 2 + (factor * down) ** 2)
    return Unsymmetrical((Value(total, LENGTH),), warnings, section, in_plane)


def _each_piece(function: Expr, change: Callable[[Expr], Expr]) -> Expr:
    if isinstance(function, Piecewise):
        return Piecewise(*((change(piece), condition) for piece, condition in function.args), evaluate=False)
    return change(function)


def _size(value: Expr, signs: Signs) -> Expr:
    sign = None if value.has(X) else signs.sign(value)
    return Abs(value) if sign is None else -value if sign < 0 else value
