"""Puts a new node within a member."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from sympy import Expr, S

from structdsl.model.geometry import X
from structdsl.model.rewriting import substituted
from structdsl.model.structure import DistributedLoad, Heat, Load, Member, Misfit, Node, NodeLoad, PointLoad, Structure
from structdsl.statics.equilibrium import System
from structdsl.statics.loading import order


def free_node_name(structure: Structure) -> str:
    """The first letter that is free, short of those that stand for moments and the like."""
    names = (letter + "'" * primes for primes in count() for letter in "ABCDEFGHJKOQSUYZ")
    return next(name for name in names if all(node.name != name for node in structure.nodes))


def split_member(system: System, structure: Structure, name: str, position: Expr, node: str) -> Structure:
    """`structure` is that of `system`, perhaps with other members split already; `node` may exist there."""
    member, line = structure.member(name), system.lines[name]
    first = replace(member, end=node, length=position)
    second = replace(
        substituted(member, {X: X + position}), start=node, length=system.tidy.of(member.length - position)
    )
    place = (line.origin + line.offset.at(system.field(position))).expressions()
    added = () if any(old.name == node for old in structure.nodes) else (Node(node, place, member.span),)

    def renamed(hinged: str, at: str) -> str:
        return hinged if hinged != name else first.name if at == member.start else second.name

    return replace(
        structure,
        nodes=structure.nodes + added,
        members=tuple(part for old in structure.members for part in ((first, second) if old is member else (old,))),
        hinges=tuple(replace(h, members=tuple(renamed(m, h.node) for m in h.members)) for h in structure.hinges),
        foundations=tuple(
            replace(f, member=part.name) if f.member == name else f
            for f in structure.foundations
            for part in ((first, second) if f.member == name else (member,))
        ),
        bows=tuple(
            replace(bow, member=part.name, shape=bow.shape.xreplace({X: X + start})) if bow.member == name else bow
            for bow in structure.bows
            for part, start in ((first, 0), (second, position))[: 1 + (bow.member == name)]
        ),
        loads=tuple(
            part
            for load in structure.loads
            for part in (_shared(system, load, first, second) if getattr(load, "member", None) == name else (load,))
        ),
    )


def _shared(system: System, load: Load, first: Member, second: Member) -> Iterator[Load]:
    cut = first.length
    shifted = substituted(load, {X: X + cut})
    if isinstance(load, PointLoad) and isinstance(shifted, PointLoad):
        choices: dict[int, Load] = {
            -1: replace(load, member=first.name),
            0: NodeLoad(first.end, load.magnitude, load.direction, load.span),
            1: replace(shifted, member=second.name, position=load.position - cut),
        }
        yield choices[order(system.signs, load.position, cut, load.span)]
    elif isinstance(load, DistributedLoad) and isinstance(shifted, DistributedLoad):
        start, end = (order(system.signs, position, cut, load.span) for position in (load.start, load.end))
        if start < 0:
            yield replace(load, member=first.name, end=load.end if end < 0 else cut)
        if end > 0:
            yield replace(
                shifted, member=second.name, start=load.start - cut if start > 0 else S.Zero, end=load.end - cut
            )
    elif isinstance(load, Misfit):
        whole = first.length + second.length
        yield from (
            replace(load, member=part.name, excess=load.excess * part.length / whole) for part in (first, second)
        )
    elif isinstance(load, Heat) and isinstance(shifted, Heat):
        yield from (replace(load, member=first.name), replace(shifted, member=second.name))
