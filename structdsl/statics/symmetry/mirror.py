"""Finds the line or plane in which a structure is its own mirror image."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Elimination, cleaned
from structdsl.algebra.vectors import Vec
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Direction, X
from structdsl.model.structure import Member, NodeLoad
from structdsl.statics.centrelines import Wrench
from structdsl.statics.equilibrium import GroundForce, System

_NODES_TRIED = 4


@dataclass(frozen=True, eq=False)
class Mirror:
    """The plane through `point` at right angles to the unit vector `normal`."""

    point: Vec
    normal: Vec

    def height(self, position: Vec) -> Exact:
        return (position - self.point).dot(self.normal).reduced()

    def side(self, position: Vec) -> int:
        height = self.height(position)
        return 0 if not height else 1 if float(height) > 0 else -1

    def vector(self, vector: Vec) -> Vec:
        return (vector - self.normal * (vector.dot(self.normal) * 2)).reduced()

    def position(self, position: Vec) -> Vec:
        return self.point + self.vector(position - self.point)

    def wrench(self, wrench: Wrench) -> Wrench:
        """A mirror reverses the sense of a couple."""
        return Wrench(self.vector(wrench.force), -self.vector(wrench.couple))

    def direction(self, direction: Direction) -> Direction:
        image = self.vector(Vec.of(self.normal.x.field, direction.vector))
        return Direction((-image if direction.rotational else image).expressions(), direction.rotational)


class Images:
    """What each node and member of a structure becomes in a mirror. `sliding` restraints are left out of account."""

    def __init__(self, system: System, mirror: Mirror, axially_idle: bool = False) -> None:
        self.system = system
        self.mirror = mirror
        across = Direction(mirror.normal.expressions())
        holding = [column for column in system.reactions if system.component(column.direction, across)]
        square = not any(system.component(column.direction, across) ** 2 - 1 for column in holding)
        # One restraint across the mirror only stops the structure sliding: statics gives its reaction.
        self.sliding = holding if square and (len(holding) == 1 or axially_idle) else []

    @cached_property
    def nodes(self) -> dict[str, str]:
        system = self.system
        places = {tuple(system.position(node.name).expressions()): node.name for node in system.structure.nodes}
        images = {
            name: places.get(self.mirror.position(system.position(name)).expressions()) for name in places.values()
        }
        return {name: image for name, image in images.items() if image is not None}

    def member(self, member: Member) -> tuple[Member, bool] | None:
        """Its image, and whether that was declared from the other end."""
        start, end = self.nodes[member.start], self.nodes[member.end]
        image = next((m for m in self.system.structure.members_at(start) if {m.start, m.end} == {start, end}), None)
        return (image, image.start != start) if image else None

    def faults(self) -> Iterator[str]:
        """What breaks the symmetry, in words."""
        structure = self.system.structure
        unmatched = [f"node {node.name} has no mirror image" for node in structure.nodes if node.name not in self.nodes]
        yield from unmatched
        if not unmatched:
            yield from filter(None, map(self._member_fault, structure.members))
            yield from filter(None, (self._node_fault(name, image) for name, image in self.nodes.items()))

    def joins_just_two(self, node: str) -> bool:
        """Whether a hinge there lies simply between two members, so that it matters not which of them it is on."""
        structure = self.system.structure
        couples = [load for load in structure.loads if isinstance(load, NodeLoad) and load.node == node]
        grounded = [column for column in self.system.reactions if column.node == node]
        turned = any(load.direction.rotational for load in couples) or any(c.direction.rotational for c in grounded)
        return not turned and sum(not member.is_bar for member in structure.members_at(node)) == 2

    def _member_fault(self, member: Member) -> str | None:
        found = self.member(member)
        if found is None:
            return f"member {member.name} has no mirror image"
        image, backwards = found
        pair = f"{member.name} and {image.name}" if image is not member else f"the two halves of {member.name}"
        if (
            self.mirror.position(middle(self.system, member)) - middle(self.system, image)
            or member.is_bar != image.is_bar
        ):
            return f"{pair} differ in shape or kind"
        place = {X: member.length - X if backwards else X}
        for name in ("EI", "EA", "GJ"):
            own, other = getattr(member, name), getattr(image, name)
            if not self._equal(own, None if other is None else other.xreplace(place)):
                return f"{pair} differ in {name}"
        for node in (member.start, member.end):
            if not self._equal(self._hinge_flexibility(node, member), self._hinge_flexibility(self.nodes[node], image)):
                return (
                    f"the hinges at {node} and {self.nodes[node]} differ"
                    if self.nodes[node] != node
                    else f"the hinge at {node} is one-sided"
                )
        return None

    def _hinge_flexibility(self, node: str, member: Member) -> Expr | None:
        """0 for a rigid joint, and None for a plain pin."""
        either = self.joins_just_two(node) and self.joins_just_two(self.nodes[node]) and not member.is_bar
        hinges = [h for h in self.system.structure.hinges if h.node == node and (either or member.name in h.members)]
        flexibilities = [1 / hinge.stiffness for hinge in hinges if hinge.stiffness is not None]
        return sum(flexibilities) if len(flexibilities) == len(hinges) else None

    def _node_fault(self, node: str, image: str) -> str | None:
        own, other = (
            [column for column in self.system.reactions if column.node == name and column not in self.sliding]
            for name in (node, image)
        )
        other = [replace(column, direction=self.mirror.direction(column.direction)) for column in other]
        where = f"at {node} and {image} differ" if node != image else f"at {node} act askew"
        held = [[column for column in side if column.stiffness is None] for side in (own, other)]
        if not self._rank(held[0]) == self._rank(held[1]) == self._rank(held[0] + held[1]):
            return f"the supports {where}"
        for probe in (column.direction for column in own + other if column.stiffness is not None):
            if self._spring_stiffness(own, probe) - self._spring_stiffness(other, probe):
                return f"the springs {where}"
        return None

    def _rank(self, columns: Sequence[GroundForce]) -> int:
        system = self.system
        return Elimination(cleaned(system.applied("", system.wrench(column.direction))) for column in columns).rank

    def _spring_stiffness(self, columns: Sequence[GroundForce], probe: Direction) -> Exact:
        field, springs = self.system.field, (column for column in columns if column.stiffness is not None)
        return field.sum(field(c.stiffness) * self.system.component(c.direction, probe) ** 2 for c in springs)

    def _equal(self, first: Expr | None, second: Expr | None) -> bool:
        if first is None or second is None:
            return first is second
        return not self.system.field(first - second)


def middle(system: System, member: Member) -> Vec:
    line = system.lines[member.name]
    return line.origin + line.offset.at(line.length / 2)


def find_mirror(system: System, axially_idle: bool, span: Span) -> Images:
    """An upright mirror is preferred. If there is none, the error tells of the one that comes nearest."""
    nearest: tuple[tuple[int, int], str] | None = None
    for mirror in _mirrors(system):
        images = Images(system, mirror, axially_idle)
        faults = list(images.faults())
        if not faults:
            return images
        distance = (-len(images.nodes), len(faults))
        if nearest is None or distance < nearest[0]:
            nearest = distance, faults[0]
    assert nearest is not None
    raise InputError.at(span, f"the structure is not symmetrical: {nearest[1]}", "mend that, or remove `use symmetry`")


def _mirrors(system: System) -> Iterator[Mirror]:
    """Any mirror swaps some two nodes. One of the first few is off it, unless it is square to an axis."""
    places = [system.position(node.name) for node in system.structure.nodes]
    centre = sum(places, system.vector()) * (system.field.one / len(places))
    for index, axis in enumerate(((1, 0, 0), (0, 1, 0), (0, 0, 1))):
        heights = sorted((list(place)[index] for place in places), key=float)
        if heights[-1] - heights[0]:
            yield Mirror(system.vector(axis) * ((heights[0] + heights[-1]) / 2), system.vector(axis))
    for first in places[:_NODES_TRIED]:
        for second in places:
            gap = second - first
            if sum(map(bool, gap)) > 1 and not (first + second - centre * 2).dot(gap):
                yield Mirror(centre, gap.unit())
