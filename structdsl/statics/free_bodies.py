"""Parts of a structure cut free, and the forces on them one by one, as they are written in a hand calculation."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace

from structdsl.algebra.calculus import derivative, is_polynomial, value_at, varies
from structdsl.algebra.field import Exact
from structdsl.algebra.vectors import Vec
from structdsl.model.geometry import FREEDOMS, X
from structdsl.model.structure import DistributedLoad, Member, NodeLoad, PointLoad
from structdsl.statics.centrelines import Component, Wrench
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.loading import Stretch
from structdsl.statics.places import end_cut
from structdsl.statics.states import State


@dataclass(frozen=True)
class BarForce:
    member: str


@dataclass(frozen=True)
class PinForce:
    """A component of the force that a pin applies to a member."""

    node: str
    member: str
    freedom: str


Unknown = GroundForce | BarForce | PinForce


@dataclass(frozen=True, eq=False)
class Push:
    """A force or couple of some `size`. `unit` is what it comes to about the origin when that is 1."""

    source: Unknown | None
    size: Exact
    unit: Wrench


@dataclass(frozen=True)
class Body:
    """`hinge` is the pin at which it was parted from the rest, if that is how it was made."""

    members: frozenset[str]
    nodes: frozenset[str]
    hinge: str | None = None


Terms = list[tuple[Push, Exact]]
"""Each push with the factor, a lever arm or a cosine, by which it enters a sum."""


def pushes_on(state: State, body: Body) -> list[Push]:
    system = state.system
    pushes = [
        Push(column, state.force(column), system.wrench(column.direction).moved(-system.position(column.node)))
        for column in system.reactions
        if column.node in body.nodes
    ]
    for member in system.structure.members:
        if member.is_bar and (member.start in body.nodes) != (member.end in body.nodes):
            pushes.append(_bar_push(state, member, member.start if member.start in body.nodes else member.end))
        elif not member.is_bar:
            for node in (member.start, member.end):
                if (node in body.nodes) != (member.name in body.members) and (node, member.name) in system.hinged:
                    pushes += _pin_pushes(state, member, node, 1 if member.name in body.members else -1)
    loads: list[NodeLoad | PointLoad | DistributedLoad] = []
    loads += (load for load in state.loading.loads if isinstance(load, NodeLoad) and load.node in body.nodes)
    loads += (load for name, own in state.loading.on_members.items() if name in body.members for load in own)
    return pushes + load_pushes(state, loads)


def load_pushes(state: State, loads: Iterable[NodeLoad | PointLoad | DistributedLoad]) -> list[Push]:
    """A spread load counts as its resultant, and a trapezium as a rectangle and a triangle."""
    system, field = state.system, state.system.field
    pushes = []
    for load in (part for whole in loads for part in _simple_parts(state, whole)):
        origin = system.position(load.node) if isinstance(load, NodeLoad) else system.lines[load.member].origin
        wrench = state.loading.about_start(load).moved(-origin)
        size = field(load.magnitude)
        if isinstance(load, DistributedLoad):
            total = wrench.couple if load.direction.rotational else wrench.force
            curving = any(component.has(X) for component in load.direction.vector)
            size = field.zero if curving else total.dot(system.vector(load.direction.vector)).reduced()
            size = size if size else field.one
        if size:
            pushes.append(Push(None, size, wrench * size**-1))
    return pushes


def resolved(pushes: Iterable[Push], axis: Vec, about: Vec | None) -> Terms:
    """The terms of the sum of forces along an axis or, `about` a point, of moments round it."""
    factors = ((p, (p.unit.force if about is None else p.unit.moved(about).couple).dot(axis).reduced()) for p in pushes)
    return [(push, factor) for push, factor in factors if factor]


def section_terms(state: State, member: str, stretch: Stretch, component: Component) -> Terms | None:
    """An action at x from the forces on the simpler side of the cut. None within a rigid ring."""
    line = state.system.lines[member]
    loose = loose_ends(state) if is_in_ring(state, line.member) else set()
    sides = []
    for node, loads, sign in (
        (line.member.start, state.loading.before(member, stretch.start), -1),
        (line.member.end, state.loading.beyond(member, stretch.start), 1),
    ):
        if (node, member) in loose:
            pushes = list(_pin_pushes(state, line.member, node, 1))
        else:
            body = connected(state, node, without=member, loose=loose)
            far = line.member.end if sign < 0 else line.member.start
            if far in body.nodes and (far, member) not in loose:
                return None
            own = [PinForce(node, member, name) for name in FREEDOMS]
            pushes = [push for push in pushes_on(state, body) if push.source not in own]
        sides.append(
            at_section(state, member, [p for p in pushes if p.size] + load_pushes(state, loads), component, sign)
        )
    return min(sides, key=len)


def is_in_ring(state: State, member: Member) -> bool:
    return not member.is_bar and member.end in connected(state, member.start, without=member.name).nodes


def pinned_ends(state: State) -> set[tuple[str, str]]:
    return {(h.node, member) for h in state.system.structure.hinges if h.stiffness is None for member in h.members}


def loose_ends(state: State) -> set[tuple[str, str]]:
    """The ends at which rigid bodies are parted. A pin that joins no member rigidly goes with its first one."""
    structure, loose = state.system.structure, pinned_ends(state)
    for node in {node for node, _ in loose}:
        ends = [(node, member.name) for member in structure.members_at(node) if not member.is_bar]
        loose -= set(ends[:1]) if set(ends) <= loose else set()
    return loose


def at_section(state: State, member: str, pushes: Iterable[Push], component: Component, sign: int) -> Terms:
    """What the pushes beyond a cut (`sign` 1), or before it (−1), give to one component of the action there."""
    line = state.system.lines[member]
    return resolved(pushes, component.axis * sign, line.origin + line.offset if component.is_couple else None)


def connected(
    state: State,
    node: str,
    without: str | None = None,
    bars: bool = False,
    stop: str | None = None,
    loose: Container[tuple[str, str]] = (),
) -> Body:
    """All that can be reached from a node, along bars only if `bars`, and never through the node `stop` or a `loose`
    end.
    """
    structure = state.system.structure
    nodes, members = [node], set()
    for here in nodes:
        for member in structure.members_at(here):
            if (
                member.name != without
                and member.name not in members
                and (bars or not member.is_bar)
                and (here, member.name) not in loose
            ):
                members.add(member.name)
                nodes += [
                    end
                    for end in (member.start, member.end)
                    if end not in nodes and end != stop and (end, member.name) not in loose
                ]
    return Body(frozenset(members), frozenset(nodes), stop)


def _bar_push(state: State, bar: Member, node: str) -> Push:
    system, line = state.system, state.system.lines[bar.name]
    pull = Wrench(line.tangent if node == bar.start else -line.tangent, system.vector())
    return Push(
        BarForce(bar.name), state.action(end_cut(bar, node), line.components[0]), pull.moved(-system.position(node))
    )


def _pin_pushes(state: State, member: Member, node: str, sign: int) -> Iterator[Push]:
    system = state.system
    force = state.wrench(end_cut(member, node)).force * (-1 if node == member.start else 1)
    for name in (name for name in system.structure.kind.freedoms if not FREEDOMS[name].rotational):
        unit = system.wrench(FREEDOMS[name], sign).moved(-system.position(node))
        yield Push(PinForce(node, member.name, name), force.dot(system.vector(FREEDOMS[name].vector)), unit)


def _simple_parts(
    state: State, load: NodeLoad | PointLoad | DistributedLoad
) -> list[NodeLoad | PointLoad | DistributedLoad]:
    field = state.system.field
    if not isinstance(load, DistributedLoad) or not load.magnitude.has(X):
        return [load]
    magnitude = field(load.magnitude)
    if not is_polynomial(magnitude) or varies(derivative(magnitude)):
        return [load]
    first, last = (value_at(magnitude, field(end)) for end in (load.start, load.end))
    if load.start.has(X) or load.end.has(X):
        base = last if load.start.has(X) else first
    else:
        base = min(first, last, key=lambda value: abs(float(value)))
    level = base.expression
    return [replace(load, magnitude=level), replace(load, magnitude=load.magnitude - level)] if base else [load]
