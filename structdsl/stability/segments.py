"""The members as buckling sees them: stretches with one law of axial force each, from the linear analysis."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from sympy import Dummy, Expr, S, Symbol

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.model.geometry import FREEDOMS, Direction, Vector, X
from structdsl.model.problem import Approach
from structdsl.model.queries import Resultant
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import DistributedLoad, Kind, Member, PointLoad, Spring, Structure, Support
from structdsl.statics.actions import action_pieces
from structdsl.statics.analysis import Analysis


@dataclass(frozen=True)
class Segment:
    """Part of a member, from `start` to `end` along it, between two `joints`: nodes, or numbered load points.

    `thrust` is positive in compression. It, `EI` and `foundation` may depend on the member's `X`.
    """

    member: Member
    joints: tuple[str, str]
    start: Expr
    end: Expr
    axis: Vector
    thrust: Expr
    EI: Expr | None
    foundation: Expr

    @property
    def name(self) -> str:
        return "-".join(self.joints)

    @property
    def length(self) -> Expr:
        return self.end - self.start

    @property
    def is_uniform(self) -> bool:
        return X not in symbols_in((self.thrust, self.EI, self.foundation))


def normal_to(axis: Vector) -> Vector:
    return -axis[1], axis[0], S.Zero


def component(direction: Direction, along: Vector) -> Expr:
    return sum((a * b for a, b in zip(direction.vector, along, strict=True)), S.Zero)


def axis_of(structure: Structure, member: Member, signs: Signs) -> Vector:
    ends = zip(structure.node(member.start).position, structure.node(member.end).position, strict=True)
    x, y, z = (tidy((end - start) / member.length, signs) for start, end in ends)
    return x, y, z


def line_of(structure: Structure, signs: Signs) -> Vector | None:
    """The axis of a single straight run of members whose supports and springs act along it or across it."""
    axis = axis_of(structure, structure.members[0], signs)
    across = normal_to(axis)
    is_run = len(structure.nodes) == len(structure.members) + 1
    if not is_run or any(len(structure.members_at(node.name)) not in (1, 2) for node in structure.nodes):
        return None
    if not all(signs.is_zero(component(Direction(axis_of(structure, m, signs)), across)) for m in structure.members):
        return None
    sliding = [held for support in structure.supports if len(held := translations(support)) == 1]
    lone = [held[0] for held in sliding] + [spring.direction for spring in structure.springs]
    return axis if all(signs.is_zero(component(way, axis) * component(way, across)) for way in lone) else None


def translations(support: Support) -> list[Direction]:
    return [direction for direction in support.restraints if not direction.rotational]


def segments_of(structure: Structure, signs: Signs, span: Span) -> tuple[Segment, ...]:
    _refuse_other_kinds(structure, span)
    axis, ground = line_of(structure, signs), Dummy(positive=True)
    carrier = _as_cantilever(structure, axis, signs) if axis else on_springs(structure, ground, signs)
    analysis = Analysis(carrier, Approach(), signs)
    if (
        axis
        and not _is_held_along(structure, axis, signs)
        and analysis.state.reaction(structure.nodes[0].name, Direction(axis))
    ):
        raise InputError.at(span, "the structure is a mechanism: its loads slide it along its axis", "add a support")
    taken = {node.name for node in structure.nodes}
    points = (name for number in count(1) if (name := str(number)) not in taken)
    segments = tuple(s for member in structure.members for s in _cut(structure, member, analysis, points, signs))
    loaded = {load.member for load in structure.loads if isinstance(load, PointLoad | DistributedLoad)}
    for foundation in structure.foundations if axis is None else ():
        if foundation.member in loaded or any(segment.thrust.has(ground) for segment in segments):
            message = "the axial forces of this frame depend on how much of the load its foundation carries"
            raise InputError.at(foundation.span, message, "put springs at nodes in the place of the foundation")
    return segments


def on_springs(structure: Structure, stiffness: Symbol, signs: Signs) -> Structure:
    """With springs at its ends in the place of each foundation: they stop the same rigid motions."""
    springs = list(structure.springs)
    for foundation in structure.foundations:
        member = structure.member(foundation.member)
        across = Direction(normal_to(axis_of(structure, member, signs)))
        springs += [Spring(node, across, stiffness, foundation.span) for node in (member.start, member.end)]
    return replace(structure, springs=tuple(springs), foundations=(), bows=())


def _refuse_other_kinds(structure: Structure, span: Span) -> None:
    if structure.kind is not Kind.PLANE:
        kind = "a grillage" if structure.kind is Kind.GRILLAGE else "a space frame"
        message = f"buckling is worked out for columns and plane frames, and this is {kind}"
        raise InputError.at(span, message, "describe the frame in the plane in which it buckles")
    for member in structure.members:
        if member.arc:
            message = f"buckling is worked out for straight members, and {member.name} is an arc"
            raise InputError.at(span, message, "replace the arc by several straight members")


def _is_held_along(structure: Structure, axis: Vector, signs: Signs) -> bool:
    ways = [way for support in structure.supports for way in translations(support)]
    ways += [spring.direction for spring in structure.springs]
    return any(not signs.is_zero(component(way, axis)) for way in ways)


def _as_cantilever(structure: Structure, axis: Vector, signs: Signs) -> Structure:
    """The axial forces of a straight run do not depend on how it bends, so it is held sideways in the simplest way."""
    along = {
        support.node: (Direction(axis),)
        for support in structure.supports
        if any(not signs.is_zero(component(way, axis)) for way in translations(support))
    }
    first = structure.nodes[0].name
    if not _is_held_along(structure, axis, signs):  # it needs no support that way if its loads balance
        along = {first: (Direction(axis),)}
    held = along | {first: (*along.get(first, ()), Direction(normal_to(axis)), FREEDOMS["rz"])}
    spans = {support.node: support.span for support in structure.supports}
    return Structure(
        structure.kind,
        structure.nodes,
        tuple(replace(member, EI=S.One, is_bar=False) for member in structure.members),
        tuple(Support(node, ways, spans.get(node, structure.node(node).span)) for node, ways in held.items()),
        tuple(spring for spring in structure.springs if not signs.is_zero(component(spring.direction, axis))),
        loads=structure.loads,
    )


def _cut(
    structure: Structure, member: Member, analysis: Analysis, points: Iterator[str], signs: Signs
) -> Iterator[Segment]:
    stretches: list[tuple[Expr, Expr, Expr]] = []
    for piece in action_pieces(analysis.state, member.name, Resultant.AXIAL):
        thrust = analysis.tidy(-piece.function)
        start = stretches.pop()[0] if stretches and stretches[-1][2] == thrust else piece.start
        stretches.append((start, piece.end, thrust))
    joints = [member.start, *(next(points) for _ in stretches[1:]), member.end]
    foundation = sum((each.stiffness for each in structure.foundations if each.member == member.name), S.Zero)
    make, axis = member.make, axis_of(structure, member, signs)
    rigidity = make.E * make.I if member.is_bar and make.E is not None and make.I is not None else member.EI
    for index, (start, end, thrust) in enumerate(stretches):
        yield Segment(member, (joints[index], joints[index + 1]), start, end, axis, thrust, rigidity, foundation)
