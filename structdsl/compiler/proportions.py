"""What the shape of a structure, at sample values, shows to be unmeant."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right

from structdsl.compiler.scope import Scope
from structdsl.model.structure import Member, Structure
from structdsl.syntax import limits

Points = dict[str, tuple[float, ...]]

_CLOSE = 1e-13  # as a share of a member's length; a path through a node 1e-6 of it aside is longer by more


def review_proportions(scope: Scope, structure: Structure) -> None:
    symbols = {symbol for node in structure.nodes for part in node.position for symbol in part.free_symbols}
    sample = scope.knowledge.signs.sample(symbols)
    exact = {node.name: [complex(part.xreplace(sample)) for part in node.position] for node in structure.nodes}
    if any(part.imag for position in exact.values() for part in position):
        return
    points = {name: tuple(part.real for part in position) for name, position in exact.items()}
    chords = {member.name: math.dist(points[member.start], points[member.end]) for member in structure.members}
    shortest, *_, longest = sorted(structure.members * 2, key=lambda member: chords[member.name])
    ratio = (longest.length / shortest.length).xreplace(scope.check.values)
    if ratio.is_number and ratio > limits.LENGTH_RATIO:
        message = f"{longest.name} is more than {limits.LENGTH_RATIO:,} times as long as {shortest.name}"
        scope.faults.error(longest.span, f"{message}, which cannot be meant", "check the numbers and units of both")
        return
    from_left = sorted(points, key=points.__getitem__)
    for member in structure.members:
        if not member.arc and (node := _passed_node(member, points, from_left)):
            hint = f"if they are to be joined, write `{member.start}-{node}-{member.end}`"
            scope.faults.warn(member.span, f"{member.name} passes through node {node}, but is not joined to it", hint)


def _passed_node(member: Member, points: Points, from_left: list[str]) -> str | None:
    start, end = sorted((points[member.start], points[member.end]))
    first, last = (
        bisect_right(from_left, start, key=points.__getitem__),
        bisect_left(from_left, end, key=points.__getitem__),
    )
    length = math.dist(start, end)
    for name in from_left[first:last]:
        if math.dist(start, points[name]) + math.dist(points[name], end) - length < _CLOSE * length:
            return name
    return None
