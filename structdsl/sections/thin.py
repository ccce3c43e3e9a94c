"""A thin-walled section, worked out as far as it is asked about."""

from __future__ import annotations

from functools import cached_property

from structdsl.algebra.field import Exact
from structdsl.model.section import ThinSection
from structdsl.sections.bending import Moments, combined, moments_of
from structdsl.sections.flows import Flow, Torsion, bending_flow, torsion_of
from structdsl.sections.network import Wall, network_of
from structdsl.sections.plane import Pair, Plane
from structdsl.sections.routes import cells_of, route_of
from structdsl.sections.warping import Warping, warping_of


class Thin:
    def __init__(self, plane: Plane, section: ThinSection) -> None:
        self.plane, self.section = plane, section
        self.network = network_of(plane, section)
        self.route = route_of(self.network.walls)
        self.cells = cells_of(self.route)
        self._flows: dict[int, Flow] = {}

    @cached_property
    def parts(self) -> tuple[Moments, ...]:
        """One for each segment, as written."""
        return tuple(moments_of(segment.curve) for segment in self.network.segments)

    @cached_property
    def moments(self) -> Moments:
        moments = combined(self.parts)
        self.plane.tidy.divisors += [moments.area, *moments.second[:2], moments.determinant]
        return moments

    @cached_property
    def torsion(self) -> Torsion:
        return torsion_of(self.route, self.cells)

    @property
    def torsion_constant(self) -> Exact:
        return self.torsion.closed + self.torsion.opened

    def flow(self, axis: int) -> Flow:
        if axis not in self._flows:
            self._flows[axis] = bending_flow(self.route, self.cells, self.moments.centroid, axis)
        return self._flows[axis]

    def flow_in(self, wall: Wall, gradient: Pair, torque: Exact) -> Exact:
        """The cells carry all the torque."""
        total = self.plane.field.sum(self.flow(axis).whole[wall] * gradient[axis] for axis in (0, 1) if gradient[axis])
        return (total + self.torsion.flows[wall] * torque / self.torsion.closed if torque else total).reduced()

    def turning(self, axis: int, pole: Pair) -> Exact:
        """The anticlockwise moment about `pole` of a whole flow."""
        return self.plane.field.sum(self.flow(axis).moment(wall, pole) for wall in self.route.walls).reduced()

    @cached_property
    def shear_centre(self) -> Pair:
        moments = self.moments
        if not moments.determinant:
            return self._centre_of_flat_plate()
        pole = self.network.points[0]
        turning = Pair(self.turning(0, pole), self.turning(1, pole))
        # The flows of a unit force have its moment; and the matrix that gives their gradient is symmetric.
        levers = moments.gradient(turning, self.section.span)
        return Pair(*map(self.plane.tidy.shortest, (pole.x + levers.y, pole.y - levers.x)))

    @cached_property
    def warping(self) -> Warping:
        return warping_of(self.route, self.torsion, self.shear_centre, self.moments.area)

    def _centre_of_flat_plate(self) -> Pair:
        """Each part takes a force across the plate in proportion to its own stiffness, bt³/12."""
        total = self.plane.field.sum
        weights = [p.area * s.curve.thickness**2 for p, s in zip(self.parts, self.network.segments, strict=True)]
        firsts = (
            total(w * part.centroid[axis] for w, part in zip(weights, self.parts, strict=True)) for axis in (0, 1)
        )
        return (Pair(*firsts) * total(weights) ** -1).reduced()
