"""A straight run of members, seen from its first node: its lengths, and what holds it between them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.model.geometry import Vector, X
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Structure
from structdsl.stability.segments import Segment, component, normal_to, translations


@dataclass(frozen=True)
class Station:
    """A joint at `position`. `hinges` has, for the length before it and the one after, the stiffness of any hinge."""

    name: str
    position: Expr
    holds_deflection: bool = False
    holds_rotation: bool = False
    spring: Expr = S.Zero
    rotational_spring: Expr = S.Zero
    hinges: tuple[Expr | None, Expr | None] = (None, None)

    @property
    def is_plain(self) -> bool:
        return self == Station(self.name, self.position)


@dataclass(frozen=True)
class Length:
    """`EI` is None if it is rigid. It, `thrust` and `foundation` may depend on `X`, measured along the whole column."""

    start: Station
    end: Station
    EI: Expr | None
    thrust: Expr
    foundation: Expr

    @property
    def name(self) -> str:
        return f"{self.start.name}-{self.end.name}"

    @property
    def length(self) -> Expr:
        return self.end.position - self.start.position

    @property
    def laws(self) -> tuple[Expr | None, Expr, Expr]:
        return self.EI, self.thrust, self.foundation


@dataclass(frozen=True)
class Column:
    lengths: tuple[Length, ...]

    @property
    def stations(self) -> tuple[Station, ...]:
        return self.lengths[0].start, *(each.end for each in self.lengths)

    @property
    def length(self) -> Expr:
        return self.lengths[-1].end.position

    @property
    def is_uniform(self) -> bool:
        """Whether each length has constant properties."""
        return X not in symbols_in(tuple(each.laws for each in self.lengths))

    def beside(self, index: int) -> Iterator[tuple[int, int]]:
        """The lengths at a station, each with its side: 0 before the station and 1 after it."""
        return ((index - 1 + side, side) for side in (0, 1) if 0 <= index - 1 + side < len(self.lengths))


def column_of(structure: Structure, segments: Sequence[Segment], axis: Vector, signs: Signs) -> Column:
    """A node at which nothing changes is left out."""
    joint = next(node.name for node in structure.nodes if len(structure.members_at(node.name)) == 1)
    waiting, position, walk = list(segments), S.Zero, []
    while waiting:
        segment = next(segment for segment in waiting if joint in segment.joints)
        waiting.remove(segment)
        walk.append((joint, position, segment))
        joint, position = segment.joints[segment.joints[0] == joint], position + segment.length
    sides: list[Segment | None] = [None, *(segment for *_, segment in walk), None]
    places = [*((name, place) for name, place, _ in walk), (joint, position)]
    stations = [_station(structure, *place, sides[i : i + 2], axis, signs) for i, place in enumerate(places)]
    lengths: list[Length] = []
    for (name, place, segment), start, end in zip(walk, stations, stations[1:], strict=False):
        own = {X: segment.start + X - place if segment.joints[0] == name else segment.end - X + place}
        laws: tuple[Expr, ...] = (segment.EI, segment.thrust, segment.foundation)
        rigidity, thrust, bed = (tidy(law.xreplace(own), signs) if X in symbols_in(law) else law for law in laws)
        length = Length(start, end, rigidity, thrust, bed)
        goes_on = lengths and start.is_plain and lengths[-1].laws == length.laws
        lengths.append(replace(length, start=lengths.pop().start) if goes_on else length)
    return Column(tuple(lengths))


def _station(
    structure: Structure, name: str, position: Expr, sides: Sequence[Segment | None], axis: Vector, signs: Signs
) -> Station:
    across = normal_to(axis)
    supports = [support for support in structure.supports if support.node == name]
    springs = [spring for spring in structure.springs if spring.node == name]
    sideways = [s for s in springs if not s.direction.rotational and not signs.is_zero(component(s.direction, across))]
    hinges = {m: hinge.stiffness or S.Zero for hinge in structure.hinges if hinge.node == name for m in hinge.members}
    before, after = (side and (S.Zero if side.member.is_bar else hinges.get(side.member.name)) for side in sides)
    return Station(
        name,
        position,
        any(not signs.is_zero(component(way, across)) for support in supports for way in translations(support)),
        any(way.rotational for support in supports for way in support.restraints),
        sum((spring.stiffness for spring in sideways), S.Zero),
        sum((spring.stiffness for spring in springs if spring.direction.rotational), S.Zero),
        (before, after),
    )
