"""The nodes of a structure, and which of them its members join."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from sympy import Expr, S

from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.scope import Scope
from structdsl.errors import InputError, Span
from structdsl.model.geometry import ALONG_X, ALONG_Y, Vector
from structdsl.model.problem import Role
from structdsl.model.structure import Kind, Node
from structdsl.model.units import LENGTH
from structdsl.syntax.ambiguities import DECIMAL_HINT
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import did_you_mean, listed

ORIGIN: Vector = (S.Zero, S.Zero, S.Zero)


@dataclass
class Link:
    """A member before it has a shape or a stiffness. `lines` are those that name it, each with its chain."""

    start: str
    end: str
    span: Span
    lines: list[tuple[Syntax, Syntax]] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    @property
    def kind(self) -> str:
        return self.lines[0][0].kind


class Layout:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._missing: set[str] = set()
        self.nodes: dict[str, Node] = {}
        self.links: dict[frozenset[str], Link] = {}
        self.kind = self._kind()
        for located in (located for line in scope.tree.of("node") for located in line[0]):
            with scope.faults.caught():
                self._add_node(located[0], self.point(located[1]))
        self._lay_straight_lines()
        for line in scope.tree.of("member", "bar"):
            for chain in line[0]:
                with scope.faults.caught():
                    self._join(line, chain)
        self.links = dict(sorted(self.links.items(), key=lambda item: item[1].span))

    def point(self, point: Syntax) -> Vector:
        x, y, z = (
            self._scope.constant(part, LENGTH, "a coordinate", Role.LENGTH) if part else S.Zero for part in point
        )
        return x, y, z

    def node(self, label: Syntax) -> Node:
        if label.value in self.nodes:
            return self.nodes[label.value]
        if label.value in self._scope.names.nodes or label.value in self._missing:
            raise AlreadyReported
        self._missing.add(label.value)
        names = list(self.nodes)
        hint = (
            f"the nodes are {listed(names, 'and')}" if 0 < len(names) <= 12 else f"add it: `node {label.text} (0, 0)`"
        )
        raise InputError.at(label.span, f"there is no node `{label.text}`", *did_you_mean(label.value, names), hint)

    def refuse_loose_nodes(self) -> None:
        joined = {name for ends in self.links for name in ends}
        for node in self.nodes.values():
            if node.name not in joined:
                hint = "join it with a `member` or `bar` line, or remove it"
                self._scope.faults.error(node.span, f"no member reaches node {node.name}", hint)

    def _kind(self) -> Kind:
        tree, faults = self._scope.tree, self._scope.faults
        points = [located[1] for line in tree.of("node") for located in line[0]]
        spatial, flat = [point for point in points if point[2]], [point for point in points if not point[2]]
        if spatial and tree.of("grillage"):
            faults.error(spatial[0].span, "a grillage's nodes have two coordinates, in plan", "leave out the third")
        elif spatial and flat:
            odd, count = (spatial[0], "three") if len(spatial) <= len(flat) else (flat[0], "two")
            hint = "give every node two for a plane structure, or three for a space frame"
            faults.error(odd.span, f"this node has {count} coordinates, but others do not", hint, DECIMAL_HINT)
        return Kind.GRILLAGE if tree.of("grillage") else Kind.SPACE if spatial else Kind.PLANE

    def _add_node(self, label: Syntax, position: Vector) -> None:
        if earlier := self.nodes.get(label.value):
            hint = "give each node a name of its own; to join existing nodes, use `member`"
            raise InputError.at(label.span, f"node {label.text} is already placed, on line {earlier.span.line}", hint)
        self.nodes[label.value] = Node(label.value, position, label.span)

    def _lay_straight_lines(self) -> None:
        """A `beam` goes on from its first node if another line places that, and otherwise starts at the origin."""
        waiting = self._scope.tree.of("beam", "column")
        while waiting:
            placed_later = {label.value for line in waiting for label in line[0].parts[1:]}
            line = min(waiting, key=lambda line: (line[0][0].value not in self.nodes, line[0][0].value in placed_later))
            waiting.remove(line)
            with self._scope.faults.caught():
                self._lay(line)

    def _lay(self, line: Syntax) -> None:
        first, *rest = line[0]
        if line.kind == "column" and len(self._scope.tree.of("beam", "column", "node", "grillage")) > 1:
            hint = "for a frame, place the nodes with `node` and join them with `member`"
            raise InputError.at(line[0].span, "a `column` stands alone, in a plane", hint)
        spans = self._spans(line)
        if first.value not in self.nodes:
            if self._scope.faults.errors and self.nodes:
                raise AlreadyReported
            if any(node.position == ORIGIN for node in self.nodes.values()):
                hint = f"start it at an existing node, or place its first node with `node {first.text} (…, …)`"
                raise InputError.at(
                    first.span, "this beam would start at the origin, where there is already a node", hint
                )
            self._add_node(first, ORIGIN)
        position, axis = self.nodes[first.value].position, ALONG_Y if line.kind == "column" else ALONG_X
        for label, span in zip(rest, spans, strict=True):
            position = (position[0] + span * axis[0], position[1] + span * axis[1], position[2])
            self._add_node(label, position)
        self._join(line, line[0])

    def _spans(self, line: Syntax) -> list[Expr]:
        chain, items = line
        count = len(chain.parts) - 1
        stated = [item for item in items if item.kind in ("length", "spans")]
        model = "`length L`" if count == 1 else f"`spans ({', '.join(['L'] * count)})`"
        if len(stated) != 1:
            place = stated[-1] if stated else chain
            raise InputError.at(place.span, f"a {line.kind} needs its length, once", f"write {model} after the colon")
        phrases = stated[0].parts if stated[0].kind == "length" else stated[0][0].parts
        if len(phrases) != count:
            message = f"{chain.text} has {count} span{'s' * (count > 1)}, but this gives {len(phrases)}"
            raise InputError.at(stated[0].span, message, f"write {model}", *[DECIMAL_HINT] * (len(phrases) > count))
        spans = [self._scope.constant(phrase, LENGTH, "a span", Role.LENGTH) for phrase in phrases]
        for phrase, span in zip(phrases, spans, strict=True):
            self._scope.knowledge.require_positive(span, phrase.span, "a length", "give the distance between the nodes")
        return spans

    def _join(self, line: Syntax, chain: Syntax) -> None:
        for start, end in pairwise(chain):
            ends = frozenset((self.node(start).name, self.node(end).name))
            span = Span(start.span.line, start.span.column, end.span.end_line, end.span.end_column)
            if len(ends) == 1:
                raise InputError.at(span, f"a member cannot join {start.text} to itself", "a ring needs three nodes")
            if ends not in self.links and line.kind in ("member", "bar") and self._scope.tree.of("column"):
                raise InputError.at(span, "a `column` has no other members", "for a frame, use `node` and `member`")
            link = self.links.setdefault(ends, Link(start.value, end.value, span))
            overrides = line.kind == "member" and link.lines and link.kind in ("beam", "column")
            if link.lines and not overrides:
                message = f"{start.text} and {end.text} are already joined, on line {link.span.line}"
                hints = "name each member once, with all its items", "a second one between them needs a node within it"
                raise InputError.at(span, message, *hints)
            link.lines.append((line, chain))
