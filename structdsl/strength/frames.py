"""A plane frame with numbers for its loads. Each member bends as a beam-column under its first-order axial force."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace

from sympy import Add, Dummy, Expr, S, Symbol

from structdsl.algebra.calculus import antiderivative, integral
from structdsl.model.geometry import FREEDOMS, Direction, Vector, X
from structdsl.model.queries import Resultant
from structdsl.model.structure import Member, NodeLoad, PointLoad
from structdsl.stability.segments import axis_of, component
from structdsl.statics.loading import Loading, order
from structdsl.strength.bending import Bending
from structdsl.strength.decimals import VANISHING
from structdsl.strength.margins import Margin
from structdsl.strength.spans import Part, Span, Theory, general_solution, side_of, spans_of

Joint = Hashable
"""A node's name, or a member's name with a position on it."""

_TURN = FREEDOMS["rz"]


class Frame(Bending):
    """The unknowns are the joints' movements, the constants of each span, its tension, and the reactions."""

    def __init__(self, margin: Margin, loading: Loading, theory: Theory) -> None:
        super().__init__(margin, loading, theory)
        self.has_mean_forces = False
        self._movements: dict[tuple[Joint, str, str | None], Symbol] = defaultdict(Dummy)
        self._unbalanced: dict[Symbol, Expr] = defaultdict(lambda: S.Zero)
        self._reactions: list[tuple[str, Direction, Expr]] = []
        self._forces: list[Symbol] = []
        self._hinged = {(hinge.node, name) for hinge in self.structure.hinges for name in hinge.members}
        equations = [each for member in self.structure.members for each in self._add_member(member)]
        equations += self._add_hinges_and_grounds()
        for load in self.structure.loads:
            if isinstance(load, NodeLoad):
                self._apply(load.node, load.direction, load.magnitude)
        # A node at which every end is pinned has no rotation, and no equation for one.
        equations += [
            net if net.free_symbols - self.signs.values.keys() else key for key, net in self._unbalanced.items()
        ]
        constants = [constant for wave in self.waves for constant in wave.constants]
        self.solve_in_decimals(equations, [*self._unbalanced, *constants, *self._forces])

    def reaction(self, node: str, direction: Direction) -> Expr:
        here = (
            (way, size) for at, way, size in self._reactions if at == node and way.rotational == direction.rotational
        )
        return Add(*(size * component(way, direction.vector) for way, size in here))

    def movement(self, joint: Joint, direction: Direction, member: str | None = None) -> Expr:
        """A rotation is that of the joint, or of the hinged end of `member`."""
        return Add(*(share * key for key, share in self._shares(joint, direction, member)))

    def _shares(self, joint: Joint, direction: Direction, member: str | None) -> list[tuple[Symbol, Expr]]:
        x, y, z = direction.vector
        if direction.rotational:
            return [(self._movements[joint, "rz", member], z)]
        return [(self._movements[joint, "ux", None], x), (self._movements[joint, "uy", None], y)]

    def _apply(self, joint: Joint, direction: Direction, size: Expr, member: str | None = None) -> None:
        for key, share in self._shares(joint, direction, member):
            self._unbalanced[key] += share * size

    def _add_member(self, member: Member) -> Iterator[Expr]:
        axis = axis_of(self.structure, member, self.signs)
        spans = list(spans_of(self.loading, self.segments_of(member.name)))
        joints: list[Joint] = [member.start, *((member.name, start) for start, _ in spans[1:]), member.end]
        points = [load for load in self.loading.on_members.get(member.name, []) if isinstance(load, PointLoad)]
        for index, (start, span) in enumerate(spans):
            yield from self._add_span(self._with_mean_thrust(span, start), start, axis, joints[index : index + 2])
            for load in points if index else ():
                if not order(self.signs, load.position, start, load.span):
                    self._apply(joints[index], load.direction, load.magnitude)

    def _with_mean_thrust(self, span: Span, start: Expr) -> Span:
        if not span.thrust.has(X):
            return span
        self.has_mean_forces = True
        total = integral(*map(self.loading.system.field, (span.thrust, start, start + span.length)))
        return replace(span, thrust=total.expression / span.length)

    def _add_span(self, span: Span, start: Expr, axis: Vector, joints: list[Joint]) -> Iterator[Expr]:
        wave, member = general_solution(span, self.rates, self.signs, self.theory), span.member
        self._forces.append(first := Dummy("N"))
        tension = first - self._from_start(span.pull)
        strains = self.loading.strains.get(member.name, [])
        free = Add(*(self.loading.free_strain(load, Resultant.AXIAL).expression for load in strains))
        give = VANISHING if member.EA is None else 1 / member.EA.xreplace({X: X + start})
        stretch = free * X + first * self._from_start(give) + self._from_start(give * (tension - first))
        along_axis = self.movement(joints[0], Direction(axis)) + stretch
        yield along_axis.xreplace({X: span.length}) - self.movement(joints[1], Direction(axis))
        for joint, x, sign in zip(joints, (S.Zero, span.length), (1, -1), strict=True):
            state, side = wave.state.at(x), Direction(side_of(axis))
            own = member.name if joint in (member.start, member.end) and self._is_hinged(member, joint) else None
            yield state.movement - self.movement(joint, side)
            yield state.slope + self.movement(joint, _TURN, own)
            self._apply(joint, Direction(axis), sign * tension.xreplace({X: x}))
            self._apply(joint, side, sign * state.force)
            self._apply(joint, _TURN, sign * state.moment, own)
        self.waves.append(wave)
        moved = along_axis.xreplace({VANISHING: S.Zero})
        self.parts[member.name].append(Part(member.name, start, start + span.length, wave, X - start, axis, moved))

    def _is_hinged(self, member: Member, joint: Joint) -> bool:
        return member.is_bar or (joint, member.name) in self._hinged

    def _from_start(self, function: Expr) -> Expr:
        primitive = antiderivative(self.loading.system.field(function)).expression
        return primitive - primitive.xreplace({X: S.Zero})

    def _add_hinges_and_grounds(self) -> Iterator[Expr]:
        for hinge in self.structure.hinges:
            if hinge.stiffness is not None:
                twist = self.movement(hinge.node, _TURN, hinge.members[0]) - self.movement(hinge.node, _TURN)
                self._apply(hinge.node, _TURN, hinge.stiffness * twist)
                self._apply(hinge.node, _TURN, -hinge.stiffness * twist, hinge.members[0])
        for support in self.structure.supports:
            for way in support.restraints:
                self._forces.append(size := Dummy("R"))
                self._reactions.append((support.node, way, size))
                yield self.movement(support.node, way) - self.settlement(support.node, way)
        for spring in self.structure.springs:
            node, way = spring.node, spring.direction
            self._reactions.append(
                (node, way, spring.stiffness * (self.settlement(node, way) - self.movement(node, way)))
            )
        for node, way, size in self._reactions:
            self._apply(node, way, size)
