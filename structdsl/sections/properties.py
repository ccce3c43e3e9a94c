"""The exact properties of any section: `properties_of(section, signs).shear_centre`, and so on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from sympy import Expr, Max, Min, S, pi

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, UnknownOrder
from structdsl.model.problem import Assumptions
from structdsl.model.section import Point2, Section, ThinSection
from structdsl.sections.bending import Moments
from structdsl.sections.plane import Pair, Plane, angles_in
from structdsl.sections.principal import Principal, either_is_major, principal_angle, principal_of
from structdsl.sections.solids import Solid
from structdsl.sections.thin import Thin


class Properties:
    """Each is tidy, and worked out when first asked for. Points are as drawn; second moments are about the centroid.

    Asking a stated section for a constant that it does not give is an `InputError`. `bounds` are what the
    angles of the drawing had to be kept below, where the author did not say.
    """

    def __init__(self, section: Section, signs: Signs, bounds: Mapping[Expr, Expr]) -> None:
        self.section, self.bounds = section, bounds
        self.plane = Plane(signs)
        self.body = Thin(self.plane, section) if isinstance(section, ThinSection) else Solid(section, signs)

    @cached_property
    def moments(self) -> Moments:
        """Untidied, for further arithmetic. A stated section with no area has zero here."""
        body, field = self.body, self.plane.field
        if isinstance(body, Thin):
            return body.moments
        second = (field(self._given(body.Ixx, "I")), field(self._given(body.Iyy, "I")), field.zero)
        return Moments(field(body.area or 0), Pair(field.zero, field.zero), second)

    @cached_property
    def area(self) -> Expr:
        body = self.body
        return self.plane.tidy(body.moments.area) if isinstance(body, Thin) else self._given(body.area, "A")

    @cached_property
    def centroid(self) -> Point2:
        return self.plane.written(self.moments.centroid) if isinstance(self.body, Thin) else (S.Zero, S.Zero)

    @cached_property
    def second_moments(self) -> tuple[Expr, ...]:
        """Ixx, Iyy and Ixy"""
        return tuple(map(self.plane.tidy, self.moments.second))

    @cached_property
    def principal(self) -> Principal:
        """Unlike `principal_moments`, it asks for an order of the symbols where that decides the major axis."""
        return principal_of(self.plane, self.moments, self.section.span)

    @property
    def principal_moments(self) -> tuple[Expr, Expr]:
        if either_is_major(self.plane, self.moments):
            return Max(*self.second_moments[:2], evaluate=False), Min(*self.second_moments[:2], evaluate=False)
        return self.principal.major, self.principal.minor

    @cached_property
    def principal_angle(self) -> Expr:
        """From x to the major axis, anticlockwise."""
        return principal_angle(self.plane, self.moments, self.section.span)

    @cached_property
    def torsion_constant(self) -> Expr:
        body, tidy = self.body, self.plane.tidy
        if not isinstance(body, Thin):
            return self._given(body.torsion_constant, "J")
        # The two parts are of different orders in t, and read best apart.
        return tidy(body.torsion.closed) + tidy(body.torsion.opened)

    @cached_property
    def shear_centre(self) -> Point2:
        return self.plane.written(self.body.shear_centre) if isinstance(self.body, Thin) else (S.Zero, S.Zero)

    @cached_property
    def warping_constant(self) -> Expr:
        """About the shear centre. The warping of a solid section is neglected."""
        return self.plane.tidy(self.body.warping.constant) if isinstance(self.body, Thin) else S.Zero

    def _given(self, value: Expr | None, key: str) -> Expr:
        if value is None:
            message = f"the answer needs `{key}`, which this section does not give"
            raise InputError.at(self.section.span, message, f"add `{key} = …` to this line")
        return self.plane.tidy.of(value)


def properties_of(section: Section, signs: Signs) -> Properties:
    """Raises an `InputError` if the section is badly drawn."""
    return _remembered(section, signs.assumptions)


@lru_cache(maxsize=64)
def _remembered(section: Section, assumptions: Assumptions) -> Properties:
    """An angle that leaves the shape in doubt is taken to be under a half turn and, if that is not enough, acute."""
    bounds: dict[Expr, Expr] = {}
    while True:
        signs = _within(assumptions, bounds)
        try:
            return Properties(section, signs, bounds)
        except UnknownOrder as doubt:
            angles = [angle for angle in angles_in(doubt.difference) if angle.is_positive]
            unsettled = ({angle: top} for top in (pi, pi / 2) for angle in angles if signs.sign(top - angle) is None)
            if (bound := next(unsettled, None)) is None:
                raise
            bounds |= bound


def _within(assumptions: Assumptions, bounds: Mapping[Expr, Expr]) -> Signs:
    margins = (top - angle for angle, top in bounds.items())
    return Signs(replace(assumptions, positive=(*assumptions.positive, *margins)))
