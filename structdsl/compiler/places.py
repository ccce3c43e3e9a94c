"""Chains, and positions along them."""

from __future__ import annotations

from collections import deque
from itertools import pairwise

from sympy import Expr, Symbol

from structdsl.compiler import arithmetic
from structdsl.compiler.definitions import as_written
from structdsl.compiler.expressions import Lookup
from structdsl.compiler.knowledge import as_source
from structdsl.compiler.layout import Layout
from structdsl.compiler.scope import Scope
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.places import Chain, Leg
from structdsl.model.problem import Given, Role
from structdsl.model.queries import AnswerName
from structdsl.model.structure import Member, Structure
from structdsl.model.units import LENGTH
from structdsl.syntax.tree import Syntax


class Places:
    """`structure` has its nodes and members, and gains the rest as that is read.

    It is `unsymmetrical` if it is a beam whose section makes it bend sideways too.
    """

    def __init__(self, scope: Scope, layout: Layout, structure: Structure, unsymmetrical: bool) -> None:
        self.scope = scope
        self.structure = structure
        self.unsymmetrical = unsymmetrical
        self._layout = layout
        self._named_numbers: dict[Expr, Symbol] = {}
        self._positions: list[tuple[Chain, Expr, Span]] = []

    def node(self, label: Syntax) -> str:
        return self._layout.node(label).name

    def chain(self, phrase: Syntax) -> Chain:
        nodes = tuple(self.node(label) for label in phrase)
        for start, end in pairwise(nodes):
            if frozenset((start, end)) not in self._layout.links:
                path = self._path(start, end)
                hint = (
                    f"name every node on the way: `{'-'.join(path)}`" if path[2:] else "name the two ends of a member"
                )
                raise InputError.at(phrase.span, f"no member joins {start} to {end}", hint)
        chain = self.through(nodes)
        if len({leg.member for leg in chain.legs}) < len(chain.legs):
            raise InputError.at(phrase.span, f"{chain.name} goes along the same member twice", "name each member once")
        return chain

    def through(self, nodes: tuple[str, ...]) -> Chain:
        members = [self.structure.member(self._layout.links[frozenset(ends)].name) for ends in pairwise(nodes)]
        return Chain(
            nodes, tuple(Leg(m.name, m.length, m.start != start) for m, start in zip(members, nodes, strict=False))
        )

    def members(self, chain: Chain) -> list[Member]:
        return [self.structure.member(leg.member) for leg in chain.legs]

    def distance(self, chain: Chain, position: Syntax, lookup: Lookup | None = None) -> Expr:
        """How far a position is from the chain's first node. It is taken to lie on the chain."""
        if (index := self._node_index(chain, position)) is not None:
            return chain.distance_to(index)
        phrase = position[0]
        value = self.scope.evaluate(phrase, lookup)
        self.scope.check.require(phrase, value.dimension, LENGTH, "a position")
        if value.expression.has(X):
            hint = "`x` runs along the whole member: name this distance otherwise, such as `a`"
            raise InputError.at(phrase.span, "a position cannot depend on `x`", hint)
        distance = self.scope.cast(value.expression, Role.LENGTH)
        if distance.has(AnswerName):
            return distance
        self._require_on(chain, distance, phrase)
        for index in range(len(chain.nodes)):
            if self.scope.knowledge.coincide(distance, chain.distance_to(index), phrase.span):
                return chain.distance_to(index)
        distance = self._named(chain, distance, phrase)
        for margin in (distance, chain.length - distance):
            self.scope.knowledge.take_as_positive(margin)
        self._positions.append((chain, distance, phrase.span))
        return distance

    def locate(self, chain: Chain, distance: Expr, span: Span) -> list[tuple[Member, Expr]]:
        """The member that a distance falls on, and how far it is from that member's start; both members at a node."""
        found = []
        for index, member in enumerate(self.members(chain)):
            beyond = self.scope.knowledge.signs.compare(distance, chain.distance_to(index + 1), span)
            if beyond <= 0:
                found.append((member, local_distance(chain, index, distance)))
            if beyond < 0:
                break
        return found

    def refuse_chance_meetings(self) -> None:
        """The working cannot keep two positions apart in symbols if their given values bring them together."""
        knowledge = self.scope.knowledge
        seen: dict[tuple[str, Expr], Expr] = {}
        for chain, distance, span in self._positions if knowledge.signs.values else ():
            for index, leg in enumerate(chain.legs):
                along = local_distance(chain, index, distance)
                if knowledge.signs.sign(along) == 1 and knowledge.signs.sign(leg.length - along) == 1:
                    other = seen.setdefault((leg.member, along.xreplace(knowledge.signs.values).expand()), along)
                    knowledge.coincide(along, other, span)

    def _node_index(self, chain: Chain, position: Syntax) -> int | None:
        phrase, names = position[0], self.scope.names
        is_symbol = phrase.value in names.own | names.answers
        if position.kind == "node_position" or (
            phrase.kind == "symbol_use" and phrase.value in names.nodes and not is_symbol
        ):
            name = self.node(phrase)
            if name not in chain.nodes:
                raise InputError.at(
                    phrase.span, f"node {name} is not on {chain.name}", "name a chain that passes through it"
                )
        elif phrase.kind not in ("symbol_use", "number") or phrase.value not in chain.nodes:
            return None
        elif phrase.kind == "symbol_use" or self._could_be_distance(chain, phrase):
            message = f"`{phrase.text}` could be the node, or a distance from {chain.nodes[0]}"
            hints = f"for the node, write `node {phrase.text}`", f"for the distance, write `({phrase.text})`"
            raise InputError.at(phrase.span, message, *hints)
        if chain.nodes.count(phrase.value) > 1:
            raise InputError.at(phrase.span, f"{chain.name} passes {phrase.text} twice", "name a shorter chain")
        return chain.nodes.index(phrase.value)

    def _could_be_distance(self, chain: Chain, number: Syntax) -> bool:
        """Whether the name of a numbered node is also a different place on the chain, as a number."""
        signs, working = self.scope.knowledge.signs, self.scope.check.working
        distance = arithmetic.literal(number)
        if (working.units and LENGTH not in working.stated) or signs.sign(chain.length - distance) not in (0, 1):
            return False
        return signs.sign(chain.distance_to(chain.nodes.index(number.value)) - distance) != 0

    def _require_on(self, chain: Chain, distance: Expr, phrase: Syntax) -> None:
        knowledge = self.scope.knowledge
        for margin, fault in ((distance, "before the start"), (chain.length - distance, "beyond the end")):
            if knowledge.signs.sign(margin) == -1:
                length, units = as_source(chain.length), self.scope.check.working.units
                length += f" {units.length.name}" if units and chain.length.is_number else ""
                hint = f"distances run from {chain.nodes[0]}, and {chain.name} has the length {length}"
                raise InputError.at(phrase.span, f"`{phrase.text}` is {fault} of {chain.name}", hint)

    def _named(self, chain: Chain, distance: Expr, phrase: Syntax) -> Expr:
        """A number among given symbols gets a name, so that the working is all in symbols."""
        knowledge = self.scope.knowledge
        if not distance.is_number or not chain.length.free_symbols & knowledge.signs.values.keys():
            return distance
        if distance not in self._named_numbers:
            symbol = self._named_numbers[distance] = self.scope.made_up("a", LENGTH, Role.LENGTH)
            knowledge.give(Given(symbol, distance, as_written(phrase), made_up=True))
        return self._named_numbers[distance]

    def _path(self, start: str, end: str) -> tuple[str, ...]:
        found: dict[str, tuple[str, ...]] = {start: (start,)}
        waiting = deque([start])
        while waiting:
            here = waiting.popleft()
            for member in self.structure.members_at(here):
                if (there := far_end(member, here)) not in found:
                    found[there] = (*found[here], there)
                    waiting.append(there)
        return found.get(end, ())


def far_end(member: Member, node: str) -> str:
    return member.end if member.start == node else member.start


def local_distance(chain: Chain, index: int, distance: Expr) -> Expr:
    """A distance along a chain, measured instead from the start of the member that is its leg `index`."""
    return (
        chain.distance_to(index + 1) - distance if chain.legs[index].backwards else distance - chain.distance_to(index)
    )


def chain_distance(chain: Chain, index: int) -> Expr:
    """The distance along a chain of the point that is X along the member that is its leg `index`."""
    return chain.distance_to(index + 1) - X if chain.legs[index].backwards else chain.distance_to(index) + X
