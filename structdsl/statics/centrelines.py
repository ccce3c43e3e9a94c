"""The line of a member, straight or circular, and the components of the action on its cross-section."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import cos, sin

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.vectors import Vec
from structdsl.model.geometry import ALONG_X, ALONG_Z, X
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind, Member, Structure


@dataclass(frozen=True, eq=False)
class Wrench:
    """A force and a couple. On a cut they are what the part beyond applies to the part before."""

    force: Vec
    couple: Vec

    def __add__(self, other: Wrench) -> Wrench:
        return Wrench(self.force + other.force, self.couple + other.couple)

    def __mul__(self, factor: Exact | int) -> Wrench:
        return Wrench(self.force * factor, self.couple * factor)

    def at(self, position: Exact) -> Wrench:
        return Wrench(self.force.at(position), self.couple.at(position))

    def moved(self, offset: Vec) -> Wrench:
        """The same action, about a point `offset` further on."""
        return Wrench(self.force, self.couple - offset.cross(self.force))


@dataclass(frozen=True, eq=False)
class Component:
    """One of M, V, N and T. A positive moment stretches the side opposite to `up`.

    A space frame bends in two planes: the first holds the vertical, and `plane` numbers them.
    """

    resultant: Resultant
    axis: Vec
    stiffness: Exact | None
    up: Vec
    plane: int = 0

    @property
    def is_couple(self) -> bool:
        return self.resultant in (Resultant.MOMENT, Resultant.TORQUE)

    def of(self, wrench: Wrench) -> Exact:
        return (wrench.couple if self.is_couple else wrench.force).dot(self.axis).reduced()


class Centreline:
    """`offset` (from the start node) and `tangent` are functions of the distance along the member."""

    def __init__(self, field: Field, structure: Structure, member: Member) -> None:
        self.member = member
        self.length = field(member.length)
        self.origin = Vec.of(field, structure.node(member.start).position)
        self.chord = Vec.of(field, structure.node(member.end).position) - self.origin
        if member.arc:
            radial = self.origin - Vec.of(field, member.arc.centre)
            onward = Vec.of(field, member.arc.axis).cross(radial)
            cosine, sine = field(cos(X / member.arc.radius)), field(sin(X / member.arc.radius))
            self.offset = radial * (cosine - 1) + onward * sine
            self.tangent = ((onward * cosine - radial * sine) * field(1 / member.arc.radius)).reduced()
        else:
            self.tangent = (self.chord * self.length**-1).reduced()
            self.offset = self.tangent * field(X)
        self.components = self._components(field, structure.kind)

    def components_of(self, resultant: Resultant) -> list[Component]:
        return [component for component in self.components if component.resultant is resultant]

    def _components(self, field: Field, kind: Kind) -> tuple[Component, ...]:
        member, tangent = self.member, self.tangent
        EI, EA, GJ = (
            None if stiffness is None else field(stiffness) for stiffness in (member.EI, member.EA, member.GJ)
        )
        vertical = self._upward(field) if kind is Kind.SPACE else Vec.of(field, ALONG_Z)
        sideways = vertical.cross(tangent).reduced()
        ups = {Kind.PLANE: [sideways], Kind.GRILLAGE: [vertical], Kind.SPACE: [vertical, sideways]}[kind]
        axial = Component(Resultant.AXIAL, tangent, EA, ups[0])
        if member.is_bar:
            return (axial,)
        planes = list(enumerate(ups, start=len(ups) - 1))
        return (
            *(Component(Resultant.MOMENT, tangent.cross(up).reduced(), EI, up, plane) for plane, up in planes),
            *(Component(Resultant.SHEAR, -up, None, up, plane) for plane, up in planes),
            *([] if kind is Kind.PLANE else [Component(Resultant.TORQUE, tangent, GJ, ups[0])]),
            *([] if kind is Kind.GRILLAGE else [axial]),
        )

    def _upward(self, field: Field) -> Vec:
        """A direction across the member, the same all along it, and as near to the vertical as may be."""
        if self.member.arc:
            axis = Vec.of(field, self.member.arc.axis)
            return -axis if float(axis.z) < 0 else axis
        across = self.chord.cross(Vec.of(field, ALONG_Z)).cross(self.chord)
        return across.unit() if across else Vec.of(field, ALONG_X)
