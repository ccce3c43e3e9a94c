"""The deflected shape: the joints' movements, and the strains integrated along each member from its start."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from sympy import Expr

from structdsl.algebra.calculus import NoAntiderivative, integral
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, cleaned
from structdsl.algebra.vectors import Vec
from structdsl.model.geometry import Direction, X
from structdsl.model.queries import Resultant
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import Freedom
from structdsl.statics.states import State, unloaded
from structdsl.statics.virtual_work import failed_integral, work


@dataclass(frozen=True, eq=False)
class Shape:
    """The movement of one stretch of a member, as functions of x."""

    start: Expr
    end: Expr
    displacement: Vec
    rotation: Vec

    def along(self, direction: Direction) -> Exact:
        moved = self.rotation if direction.rotational else self.displacement
        return moved.dot(Vec.of(moved.x.field, direction.vector)).reduced()


def compatible_movements(state: State) -> dict[Hashable, Exact]:
    """The joints' movements that give every member and spring the deformation which its forces cause."""
    system = state.system
    equations = [
        cleaned(entries | {ONE: -work(state, unloaded(system, {column: system.field.one})).total})
        for column, entries in system.columns.items()
    ]
    return {row: form[ONE] for row, form in Elimination(equations).solution().items() if form}


class DeflectedShape:
    def __init__(self, state: State, joints: Mapping[Hashable, Exact]) -> None:
        self.state = state
        self.system = state.system
        self._joints = joints
        self._shapes: dict[str, list[Shape]] = {}

    def joint(self, row: Hashable) -> Exact:
        return self._joints.get(row, self.system.field.zero)

    def displacement(self, node: str) -> Vec:
        return self._triple(node, "u", None)

    def rotation(self, node: str, member: str) -> Vec:
        return self._triple(node, "r", member if (node, member) in self.system.hinged else None)

    def of(self, member: str) -> list[Shape]:
        if member not in self._shapes:
            try:
                self._shapes[member] = self._integrated(member)
            except NoAntiderivative as error:
                raise failed_integral(error, self.system.structure.member(member).span) from error
        return self._shapes[member]

    def strain(self, member: str, component: Component, index: int) -> Exact:
        """The curvature, twist or stretch per unit length in one stretch of a member."""
        loading = self.state.loading
        free = self.system.field.sum(
            loading.free_strain(c, component.resultant) for c in loading.strains.get(member, ())
        )
        if component.stiffness is None:
            return free
        return free + self.state.pieces(member, component)[index].function / component.stiffness

    def _triple(self, node: str, letter: str, member: str | None) -> Vec:
        return Vec(*(self.joint(Freedom(node, letter + axis, member)) for axis in "xyz"))

    def _integrated(self, name: str) -> list[Shape]:
        field, line = self.system.field, self.system.lines[name]
        member = line.member
        displacement, rotation = self.displacement(member.start), self.rotation(member.start, name)
        if member.is_bar:
            gradient = (self.displacement(member.end) - displacement) * line.length**-1
            turn = line.tangent.cross(gradient).reduced()
            return [Shape(field.zero.expression, member.length, (displacement + gradient * field(X)).reduced(), turn)]
        shapes = []
        for index, stretch in enumerate(self.state.stretches(name)):
            start = field(stretch.start)
            curvature = stretching = self.system.vector()
            for component in line.components:
                strain = component.axis * self.strain(name, component, index)
                curvature += strain if component.is_couple else self.system.vector()
                stretching += strain if component.resultant is Resultant.AXIAL else self.system.vector()
            rotation += _integral_from(start, curvature)
            displacement += _integral_from(start, stretching + rotation.cross(line.tangent))
            shapes.append(Shape(stretch.start, stretch.end, displacement.reduced(), rotation.reduced()))
            displacement, rotation = displacement.at(field(stretch.end)), rotation.at(field(stretch.end))
        return shapes


def _integral_from(start: Exact, rate: Vec) -> Vec:
    return rate.map(lambda part: integral(part.reduced(), start, start.field(X)))
