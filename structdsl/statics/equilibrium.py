"""The equilibrium matrix B of a structure, in B·forces = loads. Its transpose turns movements into deformations."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sympy import Expr

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Form, add_to, cleaned, transposed
from structdsl.algebra.tidy import Tidier
from structdsl.algebra.vectors import Vec
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.structure import DistributedLoad, Hinge, Kind, Member, NodeLoad, PointLoad, Structure
from structdsl.statics.centrelines import Centreline, Wrench


class Freedom(NamedTuple):
    """A row: a movement of a node or, where `member` is named, a rotation of that member's hinged end."""

    node: str
    name: str
    member: str | None = None


@dataclass(frozen=True, eq=False)
class MemberForce:
    """A column: one component of the action at a member's start.

    Global components, and a bar's tension per unit length, keep the members' lengths (surds) out of the matrix.
    """

    member: str
    unit: Wrench


@dataclass(frozen=True, eq=False)
class GroundForce:
    """A column: the reaction of a support or a spring. A `datum` only locates a beam that is free to slide."""

    node: str
    direction: Direction
    stiffness: Expr | None = None
    datum: bool = False


@dataclass(frozen=True, eq=False)
class HingeCouple:
    """A column: the couple that an elastic hinge applies to its member."""

    hinge: Hinge
    direction: Direction


Column = MemberForce | GroundForce | HingeCouple


class System:
    """`halved` names the members that a cut along a line of symmetry has left half as thick."""

    def __init__(self, structure: Structure, tidy: Tidier, halved: Collection[str] = ()) -> None:
        self.structure = structure
        self.tidy = tidy
        self.field = tidy.field
        self.signs = tidy.field.signs
        self.halved = halved
        self.lines = {member.name: Centreline(self.field, structure, member) for member in structure.members}
        self.member_order = {name: index for index, name in enumerate(self.lines)}
        self.nothing = Wrench(self.vector(), self.vector())
        self.releases: dict[Hashable, Form] = {}  # each redundant that has been put in terms of the columns
        self.hinged = {(hinge.node, member) for hinge in structure.hinges for member in hinge.members}
        self.member_forces = {member.name: list(self._member_forces(member)) for member in structure.members}
        self.ground_forces = list(self._ground_forces())
        self.hinge_couples = [
            HingeCouple(hinge, FREEDOMS[name])
            for hinge in structure.hinges
            for name in structure.kind.freedoms
            if hinge.stiffness is not None and FREEDOMS[name].rotational
        ]
        within = [column for columns in self.member_forces.values() for column in columns]
        columns: list[Column] = [*within, *self.ground_forces, *self.hinge_couples]
        self.columns: dict[Hashable, Form] = {column: cleaned(self._entries(column)) for column in columns}
        # A joint where every member is hinged has no rotation of its own, and so no such row.
        translations = [name for name in structure.kind.freedoms if not FREEDOMS[name].rotational]
        self.rows: dict[Hashable, Form] = {Freedom(n.name, name): {} for n in structure.nodes for name in translations}
        self.rows |= transposed(self.columns)

    @property
    def redundancy(self) -> int:
        """Of a structure that is no mechanism."""
        return len(self.columns) - len(self.rows)

    @cached_property
    def reactions(self) -> list[GroundForce]:
        return [column for column in self.ground_forces if not column.datum]

    def vector(self, components: Collection[Expr | int] = (0, 0, 0)) -> Vec:
        return Vec.of(self.field, components)

    def position(self, node: str) -> Vec:
        return self.vector(self.structure.node(node).position)

    def wrench(self, direction: Direction, size: Exact | int = 1) -> Wrench:
        along = self.vector(direction.vector) * size
        return Wrench(self.vector(), along) if direction.rotational else Wrench(along, self.vector())

    def applied(self, node: str, wrench: Wrench, member: str | None = None) -> Form:
        """An action on a node, or on a member's end there, by rows."""
        end = member if (node, member) in self.hinged else None
        sizes = zip(FREEDOMS, (*wrench.force, *wrench.couple), strict=True)
        return {
            Freedom(node, name, end if FREEDOMS[name].rotational else None): size
            for name, size in sizes
            if name in self.structure.kind.freedoms and not size.numerator.is_zero()
        }

    def component(self, first: Direction, second: Direction) -> Exact:
        if first.rotational != second.rotational:
            return self.field.zero
        return self.vector(first.vector).dot(self.vector(second.vector)).reduced()

    @cached_property
    def beam_axis(self) -> Direction | None:
        """The direction of a straight plane beam; None for any other structure."""
        lines = list(self.lines.values())
        axis = lines[0].tangent
        if self.structure.kind is not Kind.PLANE or any(line.member.arc or line.member.is_bar for line in lines):
            return None
        if any(axis.cross(self.position(node.name) - lines[0].origin) for node in self.structure.nodes):
            return None
        return Direction(axis.expressions())

    def _member_forces(self, member: Member) -> Iterator[MemberForce]:
        if member.is_bar:
            yield MemberForce(member.name, Wrench(self.lines[member.name].chord, self.vector()))
        else:
            yield from (MemberForce(member.name, self.wrench(FREEDOMS[name])) for name in self.structure.kind.freedoms)

    def _ground_forces(self) -> Iterator[GroundForce]:
        structure = self.structure
        columns = [GroundForce(support.node, held) for support in structure.supports for held in support.restraints]
        columns += [GroundForce(spring.node, spring.direction, spring.stiffness) for spring in structure.springs]
        yield from columns
        axis = self.beam_axis
        if axis and not any(self.component(column.direction, axis) for column in columns) and not self._pushes(axis):
            yield GroundForce(structure.nodes[0].name, axis, datum=True)

    def _pushes(self, axis: Direction) -> bool:
        """Whether the loads at any one place have a resultant along an axis."""
        totals: dict[tuple[object, ...], Exact] = {}
        for load in self.structure.loads:
            if isinstance(load, NodeLoad | PointLoad | DistributedLoad):
                place = tuple(getattr(load, key, None) for key in ("node", "member", "position", "start", "end"))
                push = self.field(load.magnitude) * self.component(load.direction, axis)
                totals[place] = totals.get(place, self.field.zero) + push
        return any(totals.values())

    def _entries(self, column: Column) -> Form:
        """A column holds minus what its unit force applies to the joints."""
        if isinstance(column, GroundForce):
            return self.applied(column.node, self.wrench(column.direction, -1))
        if isinstance(column, HingeCouple):
            node, couple = column.hinge.node, self.wrench(column.direction)
            return self.applied(node, couple) | self.applied(node, couple * -1, column.hinge.members[0])
        line = self.lines[column.member]
        entries = self.applied(line.member.start, column.unit * -1, column.member)
        add_to(entries, self.applied(line.member.end, column.unit.moved(line.chord), column.member))
        return entries
