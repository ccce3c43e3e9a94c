"""The independent movements of the joints, and the movement of every segment and spring in terms of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Expr

from structdsl.algebra.field import Field
from structdsl.algebra.linear import Elimination, Form, add_to, cleaned, combination, substitute
from structdsl.model.geometry import FREEDOMS, Direction, Vector
from structdsl.model.structure import Structure
from structdsl.stability.segments import Segment, normal_to
from structdsl.statics.unknowns import Coordinate

_TURN = FREEDOMS["rz"]


@dataclass(frozen=True, eq=False)
class Ends:
    """A segment's movements: across it and along it at each end, and the rotation of each end."""

    across: tuple[Form, Form]
    along: tuple[Form, Form]
    turns: tuple[Form, Form]

    @property
    def bending(self) -> tuple[Form, ...]:
        return self.across[0], self.turns[0], self.across[1], self.turns[1]

    @property
    def drift(self) -> Form:
        return difference(*self.across)

    @property
    def stretch(self) -> Form:
        return difference(*self.along)


@dataclass(frozen=True, eq=False)
class Elastic:
    """A spring at a node or in a hinge, and its extension."""

    node: str
    stiffness: Expr
    movement: Form


def difference(start: Form, end: Form) -> Form:
    return cleaned(combination([(end, 1), (start, -1)]))


class Kinematics:
    """Each form is keyed by the places of `coordinates`, of which the `wanted` ones come first if they are free.

    With an `axis` the structure is a column, whose movement along that axis plays no part in buckling.
    """

    def __init__(
        self,
        structure: Structure,
        segments: Sequence[Segment],
        field: Field,
        axis: Vector | None,
        wanted: Sequence[Coordinate] = (),
    ) -> None:
        self._structure, self._segments, self._field = structure, segments, field
        self._hinged = {(hinge.node, member) for hinge in structure.hinges for member in hinge.members}
        raw = [self._ends(segment) for segment in segments]
        springs = list(self._springs())
        constraints = list(self._constraints(raw, axis))
        known = Elimination(constraints)
        self.coordinates = [each for each in (*wanted, *self._candidates()) if known.add(self._form(each))]
        definitions = [{**self._form(each), place: -field.one} for place, each in enumerate(self.coordinates)]
        values = Elimination([*constraints, *definitions], lambda key: not isinstance(key, int)).solution()

        def free(form: Form) -> Form:
            return cleaned(substitute(form, values))

        self.ends = [Ends(*((free(a), free(b)) for a, b in (e.across, e.along, e.turns))) for e in raw]
        springs = [Elastic(spring.node, spring.stiffness, free(spring.movement)) for spring in springs]
        self.springs = [spring for spring in springs if spring.movement]

    def _form(self, coordinate: Coordinate) -> Form:
        return self._movement(coordinate.node, coordinate.direction, coordinate.member)

    def _movement(self, joint: str, direction: Direction, member: str | None = None) -> Form:
        x, y, z = map(self._field, direction.vector)
        return cleaned({(joint, "rz", member): z} if direction.rotational else {(joint, "ux"): x, (joint, "uy"): y})

    def _own_end(self, segment: Segment, joint: str) -> str | None:
        member = segment.member
        return member.name if member.is_bar or (joint, member.name) in self._hinged else None

    def _ends(self, segment: Segment) -> Ends:
        def at_ends(direction: Direction) -> tuple[Form, Form]:
            start, end = (self._movement(joint, direction, self._own_end(segment, joint)) for joint in segment.joints)
            return start, end

        return Ends(at_ends(Direction(normal_to(segment.axis))), at_ends(Direction(segment.axis)), at_ends(_TURN))

    def _turning_nodes(self) -> set[str]:
        """A node at which every end is pinned has no rotation."""
        joined = {j for segment in self._segments for j in segment.joints if self._own_end(segment, j) is None}
        return joined | {hinge.node for hinge in self._structure.hinges if hinge.stiffness is not None}

    def _springs(self) -> Iterator[Elastic]:
        turning = self._turning_nodes()
        for spring in self._structure.springs:
            if spring.node in turning or not spring.direction.rotational:
                yield Elastic(spring.node, spring.stiffness, self._movement(spring.node, spring.direction))
        for hinge in self._structure.hinges:
            if hinge.stiffness is not None:
                node, end = (self._movement(hinge.node, _TURN, member) for member in (None, hinge.members[0]))
                yield Elastic(hinge.node, hinge.stiffness, difference(node, end))

    def _constraints(self, raw: Sequence[Ends], axis: Vector | None) -> Iterator[Form]:
        for support in self._structure.supports:
            yield from (self._movement(support.node, direction) for direction in support.restraints)
        for segment, ends in zip(self._segments, raw, strict=True):
            if axis is not None:
                yield from ends.along
            elif segment.member.EA is None:
                yield ends.stretch
            for turn in ends.turns if segment.EI is None else ():
                straight = dict(ends.drift)
                add_to(straight, turn, -self._field(segment.length))
                yield straight

    def _candidates(self) -> Iterator[Coordinate]:
        """Rotations of joints, then sways, then the rotations of pinned ends."""
        inner = [joint for segment in self._segments for joint in segment.joints]
        joints = list(dict.fromkeys([*(node.name for node in self._structure.nodes), *inner]))
        turning = self._turning_nodes()
        yield from (Coordinate(joint, _TURN) for joint in joints if joint in turning)
        yield from (Coordinate(joint, FREEDOMS[name]) for joint in joints for name in ("ux", "uy"))
        for segment in self._segments:
            yield from (Coordinate(j, _TURN, end) for j in segment.joints if (end := self._own_end(segment, j)))
