"""Orders the equations of equilibrium of a determinate structure so that each gives one unknown, where that can be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from structdsl.algebra.linear import Elimination
from structdsl.model.geometry import FREEDOMS
from structdsl.statics.free_bodies import (
    BarForce,
    Body,
    PinForce,
    Terms,
    Unknown,
    connected,
    is_in_ring,
    loose_ends,
    pinned_ends,
    pushes_on,
    resolved,
)
from structdsl.statics.states import State
from structdsl.statics.straight_beams import axial_restraints

_MOST_AT_ONCE = 6


@dataclass(frozen=True, eq=False)
class Balance:
    """The forces on a body along a freedom, or their moments `about` a node, add up to nothing."""

    body: Body
    freedom: str
    about: str | None
    terms: Terms

    @property
    def sources(self) -> list[Unknown]:
        return list(dict.fromkeys(push.source for push, _ in self.terms if push.source))


@dataclass(frozen=True)
class Move:
    """Equations that are solved together, and the unknowns that they give."""

    balances: tuple[Balance, ...]
    found: tuple[Unknown, ...]


def whole_body(state: State) -> Body:
    structure = state.system.structure
    return Body(frozenset(m.name for m in structure.members), frozenset(node.name for node in structure.nodes))


def balances_of(state: State, body: Body) -> list[Balance]:
    """Forces first, and then moments about each node at which an unknown acts."""
    system = state.system
    pushes = pushes_on(state, body)
    acting = {getattr(push.source, "node", None) for push in pushes}
    for bar in (system.structure.member(p.source.member) for p in pushes if isinstance(p.source, BarForce)):
        acting |= {bar.start, bar.end} & body.nodes
    pivots = [body.hinge] if body.hinge else [node.name for node in system.structure.nodes if node.name in acting]
    balances = []
    for name in system.structure.kind.freedoms:
        freedom = FREEDOMS[name]
        for about in (pivots if body.members else []) if freedom.rotational else [None]:
            terms = resolved(pushes, system.vector(freedom.vector), system.position(about) if about else None)
            balances += [Balance(body, name, about, terms)] if terms else []
    return balances


def plan_equilibrium(state: State) -> list[Move]:
    """The forces at pins are brought in only within a ring, or if the reactions cannot be had without them."""
    system = state.system
    wanted: set[Unknown] = {*system.reactions, *(BarForce(m.name) for m in system.structure.members if m.is_bar)}
    wanted |= set(_pins_in_rings(state))
    offered = [balance for body in dict.fromkeys(_large_bodies(state)) for balance in balances_of(state, body)]
    balances = [b for b in offered if not any(isinstance(source, PinForce) for source in b.sources)]
    moves: list[Move] = []
    # The reactions along a beam that nothing pushes that way are known to be zero, however many there are.
    known: set[Unknown] = set(axial_restraints(system)) if system.redundancy else set()
    for last_resort in (False, True):
        while not wanted <= known and (move := _next_move(balances, known, moves, last_resort)):
            moves.append(move)
            known |= set(move.found)
        if not wanted <= known:
            balances += [balance for body in _rigid_bodies(state) for balance in balances_of(state, body)]
    return _needed(moves, wanted)


def _needed(moves: Sequence[Move], wanted: set[Unknown]) -> list[Move]:
    kept: list[Move] = []
    for move in reversed(moves):
        if wanted & set(move.found):
            kept.append(move)
            wanted = wanted | {source for balance in move.balances for source in balance.sources}
    return kept[::-1]


def _next_move(
    balances: Sequence[Balance], known: set[Unknown], moves: Sequence[Move], last_resort: bool
) -> Move | None:
    """The fewest equations that give anything; of equals, those of a body that can be finished, the last one first."""
    lacking = {balance: missing for balance in balances if (missing := [s for s in balance.sources if s not in known])}
    on_body: dict[Body, set[Unknown]] = {}
    for balance, missing in lacking.items():
        on_body.setdefault(balance.body, set()).update(missing)
    last = moves[-1].balances[-1].body if moves else None

    def rank(balance: Balance) -> tuple[bool, int, bool]:
        unfinishable = not balance.body.members and len(on_body[balance.body]) > 3 - (balance.freedom != "uz")
        return unfinishable, len(lacking[balance]), balance.body != last

    for balance in sorted(lacking, key=rank):
        group = lacking[balance]
        near = sorted(
            (b for b in lacking if set(lacking[b]) <= set(group)),
            key=lambda b: (b is not balance, b.body != balance.body),
        )
        if len(group) <= _MOST_AT_ONCE and (move := _together(near, group)):
            return move
    everything = list(dict.fromkeys(source for missing in lacking.values() for source in missing))
    return _together(list(lacking), everything) if last_resort and everything else None


def _together(balances: Sequence[Balance], unknowns: Sequence[Unknown]) -> Move | None:
    equations, used = Elimination([]), []
    for balance in balances if len(balances) >= len(unknowns) else ():
        if equations.add({push.source: factor for push, factor in balance.terms if push.source in unknowns}):
            used.append(balance)
        if len(used) == len(unknowns):
            return Move(tuple(used), tuple(unknowns))
    return None


def _large_bodies(state: State) -> Iterator[Body]:
    """The whole; the parts on either side of a pin; then each frame without its bars, and each joint of bars."""
    structure = state.system.structure
    yield whole_body(state)
    for node in structure.nodes:
        for bars in (True, False):
            parts = _parts_at(state, node.name, bars)
            yield from sorted(parts, key=lambda part: len(pushes_on(state, part)))
    yield from (connected(state, node.name) for node in structure.nodes)


def _parts_at(state: State, node: str, bars: bool) -> list[Body]:
    """The parts that hang on a node by pinned ends alone."""
    structure, loose = state.system.structure, pinned_ends(state)
    meeting = [member for member in structure.members_at(node) if bars or not member.is_bar]
    if not any(member.is_bar or (node, member.name) in loose for member in meeting):
        return []
    parts: list[Body] = []
    for member in meeting:
        if not any(member.name in part.members for part in parts):
            parts.append(connected(state, member.end if member.start == node else member.start, bars=bars, stop=node))
    free = [p for p in parts if all(m.is_bar or (node, m.name) in loose for m in meeting if m.name in p.members)]
    return [part for part in free if len(parts) > 1 or not (bars and structure.is_truss)]


def _rigid_bodies(state: State) -> list[Body]:
    """Members that are joined rigidly, the smallest groups first."""
    structure, loose = state.system.structure, loose_ends(state)
    bodies = [connected(state, node.name, loose=loose) for node in structure.nodes]
    bodies += [
        Body(frozenset([m.name]), frozenset())
        for m in structure.members
        if {(m.start, m.name), (m.end, m.name)} <= loose
    ]
    return sorted((body for body in dict.fromkeys(bodies) if body.members), key=lambda body: len(body.members))


def _pins_in_rings(state: State) -> Iterator[PinForce]:
    structure = state.system.structure
    for node, member in loose_ends(state):
        if is_in_ring(state, structure.member(member)):
            yield from (
                PinForce(node, member, name) for name in structure.kind.freedoms if not FREEDOMS[name].rotational
            )
