"""Gives each member its shape and length."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from sympy import Expr

from structdsl.compiler.arcs import arc_between
from structdsl.compiler.directions import fixed_direction
from structdsl.compiler.layout import Layout, Link
from structdsl.compiler.lengths import length_of
from structdsl.compiler.scope import Scope
from structdsl.compiler.vectors import cross, dot, minus, scaled
from structdsl.errors import InputError, UnknownOrder
from structdsl.model.geometry import Vector
from structdsl.model.structure import Kind, Member
from structdsl.syntax.tree import Syntax

TURNS = ("clockwise", "anticlockwise", "about")


def shape_members(scope: Scope, layout: Layout) -> list[Member]:
    """One length may settle the sense of its neighbour's, so those that are not yet known wait for another round."""
    shaper = _Shaper(scope, layout)
    waiting = list(layout.links.values())
    while waiting:
        left = [link for link in waiting if not shaper.attempt(link)]
        if len(left) == len(waiting):
            with scope.faults.caught():
                shaper.shape(left[0])
            break
        waiting = left
    return [shaper.members[link.name] for link in layout.links.values() if link.name in shaper.members]


class _Shaper:
    def __init__(self, scope: Scope, layout: Layout) -> None:
        self._scope = scope
        self._layout = layout
        self.members: dict[str, Member] = {}

    def attempt(self, link: Link) -> bool:
        """False if it must wait."""
        with self._scope.faults.caught():
            with suppress(UnknownOrder):
                self.shape(link)
                return True
            return False
        return True

    def shape(self, link: Link) -> None:
        knowledge, nodes = self._scope.knowledge, self._layout.nodes
        if link.kind == "bar" and self._layout.kind is Kind.GRILLAGE:
            raise InputError.at(
                link.span, "a bar carries nothing in a grillage", "use `member`, with `hinge` at its ends"
            )
        chord = self._chord(link.start, link.end)
        if all(knowledge.is_zero(component.xreplace(knowledge.signs.values)) for component in chord):
            message = f"{link.name} has no length: {link.start} and {link.end} are at the same place"
            raise InputError.at(link.span, message, "check the coordinates of both")
        arc = None
        if curve := self._curve(link):
            arc, length = arc_between(nodes[link.start], nodes[link.end], *curve, knowledge, link.span)
        else:
            length = length_of(chord, knowledge, link.span, partial(self._evident_sign, link))
        self.members[link.name] = Member(
            link.start, link.end, length, is_bar=link.kind == "bar", arc=arc, span=link.span
        )

    def _chord(self, start: str, end: str) -> Vector:
        return minus(self._layout.nodes[end].position, self._layout.nodes[start].position)

    def _curve(self, link: Link) -> tuple[Vector, Vector] | None:
        """The centre and axis, if it is an arc."""
        items = [(item, chain) for line, chain in link.lines for item in line[1] if item.kind in ("centre", *TURNS)]
        if not items:
            return None
        centres = [item for item, _ in items if item.kind == "centre"]
        turns = [(item, chain) for item, chain in items if item.kind != "centre"]
        if link.kind != "member":
            raise InputError.at(items[0][0].span, f"a {link.kind} is straight", "for an arc, use `node` and `member`")
        if len(centres) != 1 or len(turns) != 1:
            hint = "write `centre (0, 0), clockwise` or `centre (0, 0), anticlockwise`"
            raise InputError.at(items[-1][0].span, "an arc needs one centre, and the way that it turns", hint)
        return self._centre(link, centres[0][0]), fixed_direction(self._scope, self._layout.kind, turns[0][0]).vector

    def _centre(self, link: Link, point: Syntax) -> Vector:
        x, y, z = self._layout.point(point)
        return x, y, z if point[2] else self._layout.nodes[link.start].position[2]

    def _evident_sign(self, link: Link, factor: Expr) -> int | None:
        """A member in line with a neighbour goes on beyond it; and a coordinate written as L − a is positive."""
        knowledge = self._scope.knowledge
        for here, there, sense in ((link.start, link.end, 1), (link.end, link.start, -1)):
            along = scaled(self._chord(link.start, link.end), sense / factor)
            for other in self.members.values():
                if here in (other.start, other.end) and not other.arc and there not in (other.start, other.end):
                    away = self._chord(here, other.end if other.start == here else other.start)
                    in_line = all(knowledge.is_zero(component) for component in cross(along, away))
                    if in_line and (sign := knowledge.signs.sign(dot(along, away).cancel())):
                        return -sign
        written = [part for name in (link.start, link.end) for part in self._layout.nodes[name].position]
        return 1 if factor in written else -1 if -factor in written else None
