"""Chooses the redundants: the author's first, and then those that a person would release."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, Form, cleaned
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Direction
from structdsl.model.places import Chain
from structdsl.model.queries import Reaction, Release, Resultant
from structdsl.model.structure import Kind
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import GroundForce, System
from structdsl.statics.loading import Loading
from structdsl.statics.places import cuts_at, end_cut
from structdsl.statics.states import Cut, State, unloaded


@dataclass(frozen=True, eq=False)
class ReleasedReaction:
    """`column` is set where just one support or spring is meant. `span` is that of the author's line, if any."""

    node: str
    direction: Direction
    column: GroundForce | None = None
    span: Span | None = None

    def value(self, state: State) -> Exact:
        return state.force(self.column) if self.column else state.reaction(self.node, self.direction)


@dataclass(frozen=True, eq=False)
class ReleasedAction:
    cut: Cut
    component: Component
    span: Span | None = None

    def value(self, state: State) -> Exact:
        return state.action(self.cut, self.component)


Redundant = ReleasedReaction | ReleasedAction


def as_form(redundant: Redundant, loading: Loading) -> Form:
    """A redundant in terms of the columns of the equilibrium matrix."""
    system = loading.system
    if redundant not in system.releases:
        columns = (
            system.member_forces[redundant.cut.member]
            if isinstance(redundant, ReleasedAction)
            else [column for column in system.reactions if column.node == redundant.node]
        )
        system.releases[redundant] = {c: redundant.value(unloaded(system, {c: system.field.one})) for c in columns}
    from_loads: Form = {ONE: redundant.value(State(loading, {}))} if loading.on_members else {}
    return cleaned(system.releases[redundant] | from_loads)


def named_redundant(system: System, release: Release) -> Redundant:
    quantity, span = release.quantity, release.span
    if isinstance(quantity, Reaction):
        return ReleasedReaction(quantity.node, quantity.direction, span=span)
    if isinstance(quantity.place, Chain):
        cuts = [end_cut(system.structure.member(quantity.place.legs[0].member), quantity.place.nodes[0])]
    else:
        cuts = cuts_at(system, quantity.place, span)
    for cut in cuts:
        components = system.lines[cut.member].components_of(quantity.resultant)
        if len(components) == 1:
            return ReleasedAction(cut, components[0], span)
        if components:
            message = f"in a space frame the {quantity.resultant.value} is a magnitude, and cannot be a redundant"
            raise InputError.at(span, message, "name a reaction, an axial force or a torque")
    raise InputError.at(span, f"no member there carries a {quantity.resultant.value}", "name another redundant")


def choose_redundants(system: System, wanted: Sequence[Redundant], strict: bool = True) -> tuple[Redundant, ...]:
    """A release is valid if equilibrium and the earlier ones do not fix it. Unless `strict`, others are passed over."""
    chosen: list[Redundant] = []
    if not wanted and not system.redundancy:
        return ()
    nothing = Loading(system)
    known = Elimination(system.rows.values())
    for redundant in wanted:
        if known.add(as_form(redundant, nothing)):
            chosen.append(redundant)
        elif strict and redundant.span:
            raise _not_redundant(system, redundant.span, len(chosen))
    for candidate in _candidates(system):
        if len(chosen) == system.redundancy:
            break
        if known.add(as_form(candidate, nothing)):
            chosen.append(candidate)
    return tuple(chosen)


def _not_redundant(system: System, span: Span, earlier: int) -> InputError:
    if not system.redundancy:
        return InputError.at(
            span, "the structure is statically determinate, so it has no redundant", "remove this line"
        )
    if earlier == system.redundancy:
        message = f"the structure has {earlier} redundant{'s' * (earlier > 1)}, and this line names one more"
        return InputError.at(span, message, "remove this line")
    fixed = "equilibrium and the redundants above fix it" if earlier else "equilibrium fixes it"
    return InputError.at(
        span,
        f"this is statically determinate: {fixed}, so releasing it leaves a mechanism",
        "name another redundant, or remove the line to have one chosen",
    )


def _candidates(system: System) -> Iterator[Redundant]:
    structure = system.structure
    springs = [column for column in system.reactions if column.stiffness is not None]
    bars = [member for member in structure.members if member.is_bar]
    yield from (ReleasedReaction(column.node, column.direction, column) for column in springs)
    if system.beam_axis and len(structure.supports) > 2:
        yield from _support_moments(system)
    if not structure.is_truss:
        yield from _cut_bars(system, [bar.name for bar in bars])
    # Taking away a support that holds a single bar is better said as cutting that bar.
    lone = [b.name for b in bars if min(len(structure.members_at(b.start)), len(structure.members_at(b.end))) == 1]
    yield from _cut_bars(system, lone)
    reactions = list(_reactions(system))
    clamps = {support.node for support in structure.supports if len(support.restraints) == len(structure.kind.freedoms)}
    yield from (reaction for reaction in reactions if reaction.node not in clamps)
    yield from _hinge_forces(system)
    yield from (reaction for reaction in reactions if reaction.node in clamps)
    yield from _cut_bars(system, [bar.name for bar in bars])
    for member in reversed(structure.members):
        for node in sorted((member.end, member.start), key=lambda node: (node, member.name) not in system.hinged):
            yield from (ReleasedAction(end_cut(member, node), part) for part in system.lines[member.name].components)


def _support_moments(system: System) -> Iterator[Redundant]:
    """Hinges over the supports leave a row of simply supported spans."""
    structure = system.structure
    supports = {support.node: support for support in structure.supports}
    for node in (node.name for node in structure.nodes if node.name in supports):
        members = structure.members_at(node)
        clamped = any(direction.rotational for direction in supports[node].restraints)
        for member in members if clamped else members[:1]:
            yield ReleasedAction(end_cut(member, node), system.lines[member.name].components_of(Resultant.MOMENT)[0])


def _cut_bars(system: System, bars: Sequence[str]) -> Iterator[Redundant]:
    """A bar on the middle line first, which keeps a symmetrical truss so; then diagonals, the last declared first."""
    structure = system.structure
    middle = system.field.sum(system.position(node.name).x for node in structure.nodes) / len(structure.nodes)

    def rank(name: str) -> tuple[bool, bool]:
        line = system.lines[name]
        central = not line.chord.x and not line.origin.x - middle
        return not central, sum(map(bool, line.chord)) < 2

    for name in sorted(bars, key=lambda name: (*rank(name), -bars.index(name))):
        member = structure.member(name)
        yield ReleasedAction(end_cut(member, member.start), system.lines[name].components[0])


def _hinge_forces(system: System) -> Iterator[Redundant]:
    """Parting a pin between two built-in parts leaves two cantilevers."""
    for hinge in (hinge for hinge in system.structure.hinges if hinge.stiffness is None):
        line = system.lines[hinge.members[-1]]
        yield from (
            ReleasedAction(end_cut(line.member, hinge.node), part) for part in line.components if not part.is_couple
        )


def _reactions(system: System) -> Iterator[ReleasedReaction]:
    """Props go before pins and pins before fixed ends, so that what is left is a cantilever if it can be."""
    structure = system.structure
    # With no fixed end to keep, a frame is left simply supported: it loses its horizontal restraints first.
    has_clamp = any(len(s.restraints) == len(structure.kind.freedoms) for s in structure.supports)
    held = {support.node: (len(support.restraints), -index) for index, support in enumerate(structure.supports)}
    up = Direction(structure.kind.up)

    def rank(column: GroundForce) -> tuple[bool, tuple[int, int], bool]:
        vertical = bool(system.component(column.direction, up))
        if has_clamp or structure.kind is not Kind.PLANE:
            return False, held[column.node], not vertical if system.beam_axis else column.direction.rotational
        return vertical, held[column.node], False

    supports = sorted((column for column in system.reactions if column.stiffness is None), key=rank)
    if not has_clamp:
        supports.sort(key=lambda column: rank(column)[0] and _is_outermost(system, column.node))
    yield from (ReleasedReaction(column.node, column.direction, column) for column in supports)


def _is_outermost(system: System, node: str) -> bool:
    places = [float(system.position(support.node).x) for support in system.structure.supports]
    return float(system.position(node).x) in (min(places), max(places))
