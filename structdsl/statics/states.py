"""A set of forces throughout a structure, and the actions that it gives at any cross-section."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

from sympy import Expr

from structdsl.algebra.calculus import value_at
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Form, cleaned, combination
from structdsl.errors import START, Span
from structdsl.model.geometry import Direction
from structdsl.statics.centrelines import Component, Wrench
from structdsl.statics.equilibrium import Column, MemberForce, System
from structdsl.statics.loading import Loading, Stretch, order


@dataclass(frozen=True)
class Cut:
    """A cross-section just before or, if `after`, just beyond a position on a member."""

    member: str
    position: Expr
    after: bool


@dataclass(frozen=True, eq=False)
class Piece:
    """A function of x over one stretch of a member."""

    member: str
    start: Expr
    end: Expr
    function: Exact


class State:
    def __init__(self, loading: Loading, forces: Form) -> None:
        self.system: System = loading.system
        self.loading = loading
        self.forces = forces
        self._stretches: dict[str, list[Stretch]] = {}
        self._pieces: dict[Component, list[Piece]] = {}

    def plus(self, multiples: Iterable[tuple[State, Exact]]) -> State:
        """With multiples of unloaded states added."""
        parts = [(self.forces, self.system.field.one), *((state.forces, factor) for state, factor in multiples)]
        return State(self.loading, cleaned(combination(parts)))

    def force(self, column: Column) -> Exact:
        return self.forces.get(column, self.system.field.zero)

    def reaction(self, node: str, direction: Direction) -> Exact:
        system = self.system
        here = (column for column in system.reactions if column.node == node)
        return system.field.sum(self.force(c) * system.component(c.direction, direction) for c in here).reduced()

    @cached_property
    def stressed(self) -> set[str]:
        """The members that carry anything."""
        return {c.member for c in self.forces if isinstance(c, MemberForce)} | set(self.loading.on_members)

    def start_action(self, member: str) -> Wrench:
        parts = [c.unit * self.forces[c] for c in self.system.member_forces[member] if c in self.forces]
        return reduce(add, parts) if parts else self.system.nothing

    def stretches(self, member: str) -> list[Stretch]:
        if member not in self._stretches:
            carried = self.start_action(member).moved(self.system.lines[member].offset)
            own = self.loading.stretches(member)
            self._stretches[member] = [Stretch(part.start, part.end, part.wrench + carried) for part in own]
        return self._stretches[member]

    def pieces(self, member: str, component: Component) -> list[Piece]:
        if component not in self._pieces:
            parts = self.stretches(member)
            self._pieces[component] = [Piece(member, part.start, part.end, component.of(part.wrench)) for part in parts]
        return self._pieces[component]

    def stretch_index(self, cut: Cut, span: Span = START) -> int:
        inner = self.loading.stretches(cut.member)[1:]
        return sum(
            order(self.system.signs, cut.position, part.start, span) >= (0 if cut.after else 1) for part in inner
        )

    def action(self, cut: Cut, component: Component, span: Span = START) -> Exact:
        piece = self.pieces(cut.member, component)[self.stretch_index(cut, span)]
        return value_at(piece.function, self.system.field(cut.position)).reduced()

    def wrench(self, cut: Cut) -> Wrench:
        return self.stretches(cut.member)[self.stretch_index(cut)].wrench.at(self.system.field(cut.position))


def unloaded(system: System, forces: Form) -> State:
    return State(Loading(system), forces)
