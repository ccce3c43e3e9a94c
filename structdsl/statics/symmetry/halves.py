"""Cuts a structure along its mirror, and holds the cut as the other half would."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, S

from structdsl.errors import InputError, Span
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.structure import (
    DistributedLoad,
    Heat,
    Hinge,
    Kind,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Structure,
    Support,
)
from structdsl.statics.equilibrium import System
from structdsl.statics.splitting import free_node_name, split_member
from structdsl.statics.symmetry.load_cases import scaled
from structdsl.statics.symmetry.mirror import Images


@dataclass(frozen=True)
class Crossings:
    """The structure with a node wherever a member crosses the mirror; for each such member, its node and position."""

    structure: Structure
    splits: dict[str, tuple[str, Expr]]

    def part_at(self, member: str, node: str) -> Member:
        """The part of a member of the original structure that ends at a node."""
        if member not in self.splits:
            return self.structure.member(member)
        ends = {node, self.splits[member][0]}
        return next(part for part in self.structure.members_at(node) if {part.start, part.end} == ends)


def split_at_mirror(images: Images, span: Span) -> Crossings:
    """Two bars of a plane truss that cross on the mirror may be pinned together there: their forces stay the same."""
    system, mirror = images.system, images.mirror
    structure = system.structure
    splits: dict[str, tuple[str, Expr]] = {}
    for member in system.structure.members:
        start, end = (system.position(node) for node in (member.start, member.end))
        if mirror.side(start) * mirror.side(end) >= 0:
            continue
        found = images.member(member)
        assert found is not None
        if found[0] is member:
            node, position = free_node_name(structure), member.length / 2
        elif member.is_bar and structure.kind is Kind.PLANE:
            node = splits[found[0].name][0] if found[0].name in splits else free_node_name(structure)
            position = system.tidy(mirror.height(start) / (mirror.height(start) - mirror.height(end))) * member.length
        else:
            message = (
                f"{member.name} and {found[0].name} cross the mirror without a joint, so the halves cannot be parted"
            )
            raise InputError.at(span, message, "join them with a node there, or remove `use symmetry`")
        structure = split_member(system, structure, member.name, position, node)
        splits[member.name] = node, position
    return Crossings(structure, splits)


class Halver:
    """`images` are those of the split structure, and `kept` is the side of the mirror that stays."""

    def __init__(self, images: Images, kept: int) -> None:
        self.images = images
        self.system = system = images.system
        self.whole = system.structure
        self.side = {node.name: images.mirror.side(system.position(node.name)) * kept for node in self.whole.nodes}
        self.on_mirror = {member.name for member in self.whole.members if self.member_side(member) == 0}

    def member_side(self, member: Member) -> int:
        return max(-1, min(1, self.side[member.start] + self.side[member.end]))

    def half(self, loads: Sequence[Load], parity: int, bar_middles: Sequence[str]) -> Structure:
        """A bar that is its own image carries nothing in the antisymmetric case; `bar_middles` are such bars' nodes."""
        idle = set(bar_middles) if parity < 0 else set()
        members = [m for m in self.whole.members if self.member_side(m) >= 0 and not idle & {m.start, m.end}]
        names = {member.name for member in members}
        nodes = {node for member in members for node in (member.start, member.end)}
        kept = tuple(
            self._shared(load)
            for load in loads
            if (getattr(load, "member", None) in names or getattr(load, "node", None) in nodes)
        )
        loaded = {load.member for load in kept if isinstance(load, PointLoad | DistributedLoad | Heat)}
        members = [
            self._thinned(m, parity > 0 and m.name not in loaded) if m.name in self.on_mirror else m for m in members
        ]
        half = Structure(
            self.whole.kind, tuple(n for n in self.whole.nodes if n.name in nodes), tuple(members), loads=kept
        )
        half = replace(half, hinges=tuple(self._hinges(half)))
        supports = [self._support(half, node.name, parity, node.name in bar_middles) for node in half.nodes]
        sliding = {(column.node, column.direction) for column in self.images.sliding}
        springs = (
            replace(spring, stiffness=spring.stiffness / (1 if self.side[spring.node] else 2))
            for spring in self.whole.springs
            if spring.node in nodes
            and (spring.node, spring.direction) not in sliding
            and (self.side[spring.node] or self._free_part(spring.direction, self._cut_conditions(parity)))
        )
        return replace(half, supports=tuple(s for s in supports if s.restraints), springs=tuple(springs))

    def _shared(self, load: Load) -> Load:
        """A force on the mirror goes half to each side. A movement or a strain is the same for both."""
        on_node = isinstance(load, NodeLoad) and not self.side[load.node]
        on_member = isinstance(load, PointLoad | DistributedLoad) and load.member in self.on_mirror
        return scaled(load, S.Half) if on_node or on_member else load

    def _thinned(self, member: Member, only_stretches: bool) -> Member:
        """A member on the mirror gives half its stiffness to each side. In a plane, symmetric loads cannot bend it."""
        EI, EA, GJ = (None if stiffness is None else stiffness / 2 for stiffness in (member.EI, member.EA, member.GJ))
        if only_stretches and self.whole.kind is Kind.PLANE:
            return replace(member, EI=None, EA=EA, is_bar=True)
        return replace(member, EI=EI, EA=EA, GJ=GJ)

    def _hinges(self, half: Structure) -> Iterator[Hinge]:
        for hinge in self.whole.hinges:
            if self.side[hinge.node] < 0:
                continue
            here = tuple(member.name for member in half.members_at(hinge.node) if not member.is_bar)
            if not self.side[hinge.node] and self.images.joins_just_two(hinge.node) and not self.on_mirror & set(here):
                # The spring between the two members is two springs in series, each twice as stiff.
                members, factor = here, 2
            else:
                members = tuple(name for name in hinge.members if name in here)
                factor = S.Half if self.on_mirror & set(members) else 1
            if members:
                yield replace(
                    hinge, members=members, stiffness=None if hinge.stiffness is None else hinge.stiffness * factor
                )

    def _support(self, half: Structure, node: str, parity: int, is_bar_middle: bool) -> Support:
        sliding = [column for column in self.images.sliding if column.stiffness is None]
        own = [
            c.direction for c in self.system.reactions if c.node == node and c.stiffness is None and c not in sliding
        ]
        across = Direction(self.images.mirror.normal.expressions())
        if parity < 0 and self.images.sliding and not self.system.beam_axis:
            anchor = self.images.sliding[0].node
            own += [across] if node in (anchor, self.images.nodes[anchor]) else []
        if self.side[node]:
            return Support(node, self._independent(own))
        pinned = [FREEDOMS[name] for name in self.whole.kind.freedoms if is_bar_middle]
        plain = {
            name for hinge in half.hinges if hinge.node == node and hinge.stiffness is None for name in hinge.members
        }
        turns = any(not member.is_bar and member.name not in plain for member in half.members_at(node))
        held = self._independent([*self._cut_conditions(parity), *own, *pinned])
        return Support(node, tuple(direction for direction in held if turns or not direction.rotational))

    def _cut_conditions(self, parity: int) -> list[Direction]:
        """A movement on the mirror is its own image, or minus it: the part of the other parity is held."""
        system, mirror = self.system, self.images.mirror
        parts = []
        for freedom in (FREEDOMS[name] for name in self.whole.kind.freedoms):
            part = system.vector(freedom.vector) - system.vector(mirror.direction(freedom).vector) * parity
            parts += [Direction(part.unit().expressions(), freedom.rotational)] if part else []
        return list(self._independent(parts))

    def _independent(self, directions: Sequence[Direction]) -> tuple[Direction, ...]:
        """Directions at right angles that hold as much as these do (Gram–Schmidt), along the axes where they can be."""
        basis: list[Direction] = []
        for direction in directions:
            basis += filter(None, [self._free_part(direction, basis)])
        axes = [FREEDOMS[name] for name in self.whole.kind.freedoms if not self._free_part(FREEDOMS[name], basis)]
        for direction in basis:
            axes += filter(None, [self._free_part(direction, axes)])
        return tuple(axes)

    def _free_part(self, direction: Direction, held: Sequence[Direction]) -> Direction | None:
        system: System = self.system
        rest = system.vector(direction.vector)
        for other in held:
            rest -= system.vector(other.vector) * system.component(direction, other)
        return Direction(rest.unit().expressions(), direction.rotational) if rest else None
