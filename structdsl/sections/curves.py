"""A piece of centre line, straight or circular, as exact functions of `X`.

`X` is the distance from the start of a straight piece, and the angle turned from the start of an arc.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, cos, pi, sin

from structdsl.algebra.calculus import antiderivative
from structdsl.algebra.field import Exact
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.section import Segment
from structdsl.sections.angles import bearing, within_a_turn
from structdsl.sections.plane import Pair, Plane, spelt


@dataclass(frozen=True, eq=False)
class Curve:
    """`X` runs from 0 to `extent`. An arc's `sense` is 1 anticlockwise and −1 clockwise."""

    plane: Plane
    start: Pair
    end: Pair
    thickness: Exact
    extent: Exact
    span: Span
    centre: Pair | None = None
    sense: int = 1

    @cached_property
    def radius(self) -> Exact:
        """The length to a unit of `X`, which is 1 on a straight piece."""
        return self.plane.size(self.start - self.centre, self.span) if self.centre else self.plane.field.one

    @cached_property
    def length(self) -> Exact:
        return (self.extent * self.radius).reduced()

    @cached_property
    def is_full_circle(self) -> bool:
        return self.centre is not None and self.plane.same(self.start, self.end, self.span)

    @cached_property
    def position(self) -> Pair:
        field = self.plane.field
        if self.centre is None:
            return self.start + self.tangent * field(X)
        arm = self.start - self.centre
        return self.centre + arm * field(cos(X)) + arm.turned() * (field(sin(X)) * self.sense)

    @cached_property
    def tangent(self) -> Pair:
        if self.centre is None:
            return ((self.end - self.start) * self.extent**-1).reduced()
        return (self.position - self.centre).turned() * (self.radius**-1 * self.sense)

    def lever(self, pole: Pair) -> Exact:
        """The moment about `pole`, anticlockwise, of a unit force along the curve."""
        return ((self.position if self.centre else self.start) - pole).cross(self.tangent)

    def running(self, function: Exact) -> Exact:
        """∫ function ds, from the start as far as `X`."""
        primitive = antiderivative(function * self.radius)
        return (primitive - self.value(primitive, self.start, self.plane.field.zero)).reduced()

    def integral(self, function: Exact) -> Exact:
        return self.at_end(self.running(function))

    def at_end(self, function: Exact) -> Exact:
        return self.value(function, self.end, self.extent)

    def value(self, function: Exact, point: Pair, place: Exact) -> Exact:
        """At a point of the curve, where `X` is `place`. The point gives the sine and cosine in their simplest form."""
        field = self.plane.field
        known: dict[Expr, Exact] = {X: place}
        if self.centre:
            first, last, square = self.start - self.centre, point - self.centre, self.radius**2
            known |= {cos(X): first.dot(last) / square, sin(X): first.cross(last) * self.sense / square}
        total = field.zero
        for term, factor in field.grouped(function.numerator, known.keys() & set(function.generators)):
            value = field.whole(factor)
            for base, power in term.as_powers_dict().items():
                value *= known[base] ** int(power) if base in known else 1
            total += value
        return (total / field.whole(function.denominator)).reduced()

    def margins(self, point: Pair) -> list[Exact]:
        """For a point of its line or circle: none is negative if the point is between the ends."""
        chord = self.end - self.start
        if self.centre is None:
            return [(point - self.start).dot(self.tangent), (self.end - point).dot(self.tangent)]
        return [] if self.is_full_circle else [(point - self.start).cross(chord) * self.sense]

    def offset(self, point: Pair) -> Exact:
        """Zero for a point of its line or circle."""
        if self.centre is None:
            return (point - self.start).cross(self.tangent)
        return (point - self.centre).dot(point - self.centre) - self.radius**2

    def holds(self, point: Pair, span: Span) -> bool:
        plane, offset = self.plane, self.offset(point)
        return (
            plane.sign(offset) == 0 and plane.none_negative(self.margins(point), span) and plane.vanish([offset], span)
        )

    def place_of(self, point: Pair) -> Exact:
        """The value of `X` at a point of the curve."""
        plane = self.plane
        if self.centre is None:
            return (point - self.start).dot(self.tangent)
        if plane.same(point, self.start, self.span):
            return plane.field.zero
        first, last = (bearing(plane, (p - self.centre) * self.radius**-1, self.span) for p in (self.start, point))
        return within_a_turn(plane, (last - first) * self.sense, self.span)

    def reversed(self) -> Curve:
        return replace(self, start=self.end, end=self.start, sense=-self.sense)


def curve_of(plane: Plane, segment: Segment) -> Curve:
    span, field = segment.span, plane.field
    start, end, thickness = plane.point(segment.start), plane.point(segment.end), field(segment.thickness)
    if plane.sign(thickness) in (0, -1):
        raise InputError.at(span, "a wall's thickness must be positive", "give it as `t = …`")
    if segment.centre is None:
        if plane.same(start, end, span):
            message = f"this wall has no length: it starts and ends at {plane.spelt(start)}"
            raise InputError.at(span, message, "remove the repeated point, or give a `centre` for a full circle")
        return Curve(plane, start, end, thickness, plane.size(end - start, span), span)
    centre = plane.point(segment.centre)
    circle = Curve(plane, start, end, thickness, field(2 * pi), span, centre, -1 if segment.clockwise else 1)
    if plane.same(start, centre, span):
        raise InputError.at(span, "this arc has no radius: it starts at its own centre", "move the `centre`")
    if not plane.vanish([circle.offset(end)], span):
        radii = (spelt(plane.tidy(plane.root((p - centre).dot(p - centre)))) for p in (start, end))
        raise InputError.at(
            span,
            "the ends of this arc are at different radii from its centre: {} and {}".format(*radii),
            "move the `centre` or an end; write a sloping radius exactly, as in `(r cos(30 deg), r sin(30 deg))`",
        )
    return circle if circle.is_full_circle else replace(circle, extent=circle.place_of(end))
