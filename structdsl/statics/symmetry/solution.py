"""Solves the two halves, reflects each into the whole structure, and adds them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import S

from structdsl.algebra.linear import ONE, Elimination, Form, cleaned, combination, substitute, transposed
from structdsl.errors import SolverError, Span
from structdsl.model.geometry import Direction
from structdsl.model.problem import Method
from structdsl.model.structure import Load, Member, NodeLoad, Structure
from structdsl.statics.centrelines import Wrench
from structdsl.statics.equilibrium import System
from structdsl.statics.loading import Loading, order
from structdsl.statics.methods import Solver
from structdsl.statics.places import end_cut, node_at
from structdsl.statics.redundants import Redundant, ReleasedAction, ReleasedReaction
from structdsl.statics.states import Cut, State
from structdsl.statics.straight_beams import is_axially_idle
from structdsl.statics.symmetry.halves import Crossings, Halver, split_at_mirror
from structdsl.statics.symmetry.load_cases import load_case
from structdsl.statics.symmetry.mirror import Images, Mirror, find_mirror
from structdsl.statics.unknowns import Coordinate


@dataclass(frozen=True, eq=False)
class Case:
    """`parity` is 1 (symmetric) or −1. `whole` is the structure under this case's loads, and `forces` its columns."""

    parity: int
    whole: Structure
    half: Solver
    forces: Form
    state: State


@dataclass(frozen=True, eq=False)
class SymmetrySolution:
    """A case with no load is left out. `sliding` is a reaction across the mirror that statics gave beforehand."""

    mirror: Mirror
    crossings: Crossings
    cut_nodes: tuple[str, ...]
    on_mirror: tuple[str, ...]
    sliding: NodeLoad | None
    cases: tuple[Case, ...]
    state: State


def solve_by_symmetry(whole: Solver, span: Span) -> SymmetrySolution:
    system, idle = whole.system, is_axially_idle(whole.loading)
    found = find_mirror(system, idle, span)
    crossings = split_at_mirror(found, span)
    images = Images(System(crossings.structure, system.tidy), found.mirror, idle)
    halver = Halver(images, _kept_side(whole, found.mirror))
    sliding = _sliding_reaction(images, whole.loading)
    loads = crossings.structure.loads + ((sliding,) if sliding else ())
    parts = [(parity, case) for parity in (1, -1) if (case := load_case(images, loads, parity))]
    cases = tuple(_solve_case(whole, crossings, halver, case, parity, span) for parity, case in parts)
    state = _completed(whole.loading, cleaned(combination((case.forces, 1) for case in cases)), span)
    cut_nodes = tuple(node for node, side in halver.side.items() if not side)
    return SymmetrySolution(found.mirror, crossings, cut_nodes, tuple(sorted(halver.on_mirror)), sliding, cases, state)


def _kept_side(whole: Solver, mirror: Mirror) -> int:
    """The side on which the author's first redundant or unknown lies, or else the first node."""
    structure = whole.system.structure
    named = [r.node if isinstance(r, ReleasedReaction) else node_at(whole.system, r.cut) for r in whole.redundants]
    nodes = [*named, *(unknown.node for unknown in whole.unknowns), *(node.name for node in structure.nodes)]
    return next(side for node in nodes if node and (side := mirror.side(whole.system.position(node))))


def _sliding_reaction(images: Images, loading: Loading) -> NodeLoad | None:
    system, across = loading.system, Direction(images.mirror.normal.expressions())
    if len(images.sliding) != 1:
        return None
    total = loading.total
    rows = (
        item for node in system.structure.nodes for item in system.applied(node.name, system.wrench(across)).items()
    )
    push = system.field.sum(total[row] * size for row, size in rows if row in total)
    return NodeLoad(images.sliding[0].node, system.tidy(-push), across) if push else None


def _solve_case(
    whole: Solver, crossings: Crossings, halver: Halver, loads: Sequence[Load], parity: int, span: Span
) -> Case:
    split = halver.system
    middles = [node for name, (node, _) in crossings.splits.items() if whole.system.structure.member(name).is_bar]
    structure = halver.half(loads, parity, [node for node in middles if middles.count(node) == 1])
    system = System(structure, split.tidy, halver.on_mirror)
    unknowns = [unknown for unknown in whole.unknowns if halver.side[unknown.node] >= 0]
    method = whole.method or (Method.FORCE if whole.redundants else Method.STIFFNESS if unknowns else None)
    half = Solver(system, method, list(_on_half(whole, crossings, system)), _renamed(unknowns, crossings), strict=False)
    loading = Loading(split, loads)
    starts = {
        member.name: _start_action(halver, half.solution.state, member, parity) for member in split.structure.members
    }
    split_forces: Form = {}
    for name, action in starts.items():
        own = action + loading.stretches(name)[0].wrench.at(split.field.zero) * -1
        for column in split.member_forces[name]:
            size = column.unit.force.dot(column.unit.force) + column.unit.couple.dot(column.unit.couple)
            split_forces[column] = (own.force.dot(column.unit.force) + own.couple.dot(column.unit.couple)) / size
    state = _completed(loading, cleaned(split_forces), span)
    return Case(
        parity, replace(split.structure, loads=tuple(loads)), half, _unsplit(whole.system, crossings, state), state
    )


def _start_action(halver: Halver, half: State, member: Member, parity: int) -> Wrench:
    """The action at the start of a member of the whole structure."""
    images, system = halver.images, half.system

    def on_half(part: Member, node: str) -> Wrench:
        present = part.name in system.lines
        return half.wrench(end_cut(part, node)) if present else Wrench(system.vector(), system.vector())

    side = halver.member_side(member)
    found = images.member(member)
    assert found is not None
    own = on_half(member, member.start)
    reflected = images.mirror.wrench(on_half(found[0], images.nodes[member.start])) * (-parity if found[1] else parity)
    return own if side > 0 else reflected if side < 0 else own + reflected


def _unsplit(system: System, crossings: Crossings, state: State) -> Form:
    """A member starts as its first part does. A bar's column is its tension per unit length, which differs."""
    forces: Form = {}
    for member in system.structure.members:
        first = crossings.part_at(member.name, member.start).name
        shortening = state.system.lines[first].length / system.lines[member.name].length if member.is_bar else 1
        for column, part in zip(system.member_forces[member.name], state.system.member_forces[first], strict=True):
            forces[column] = state.force(part) * shortening
    return cleaned(forces)


def _completed(loading: Loading, member_forces: Form, span: Span) -> State:
    """The reactions, from the joints' equilibrium. A spring that only doubles a support carries nothing."""
    system, loads = loading.system, loading.total
    known = {
        c: {ONE: member_forces.get(c, system.field.zero)} for forces in system.member_forces.values() for c in forces
    }
    rows = (row | ({ONE: -loads[key]} if key in loads else {}) for key, row in system.rows.items())
    equations = Elimination(cleaned(substitute(row, known)) for row in rows)  # type: ignore[arg-type]
    if any(equations.leftover):
        raise SolverError.at(
            span, "the two halves do not add up to a structure in equilibrium", "remove `use symmetry`"
        )
    for spring in (column for column in system.reactions if column.stiffness is not None):
        equations.add({spring: system.field.one})
    return State(loading, member_forces | transposed(equations.solution()).get(ONE, {}))


def _on_half(whole: Solver, crossings: Crossings, half: System) -> Iterator[Redundant]:
    """Those of the author's redundants that lie on the half."""
    for redundant in whole.redundants:
        if isinstance(redundant, ReleasedReaction):
            yield redundant
            continue
        for cut in _split_cuts(whole.system, crossings, redundant.cut):
            line = half.lines.get(cut.member)
            for component in line.components_of(redundant.component.resultant) if line else ():
                yield ReleasedAction(cut, component, redundant.span)


def _split_cuts(system: System, crossings: Crossings, cut: Cut) -> Iterator[Cut]:
    """The same section on the split structure; at a node, the end of each member there."""
    structure, node = crossings.structure, node_at(system, cut)
    if cut.member in crossings.splits:
        member, (middle, position) = system.structure.member(cut.member), crossings.splits[cut.member]
        beyond = order(system.signs, cut.position, position, member.span)
        second = Cut(f"{middle}-{member.end}", system.tidy.of(cut.position - position) if beyond else S.Zero, cut.after)
        cut, node = (
            second if beyond > 0 else replace(cut, member=f"{member.start}-{middle}"),
            node if beyond else middle,
        )
    yield cut
    if node and not structure.member(cut.member).is_bar and len(structure.members_at(node)) == 2:
        yield from (end_cut(member, node) for member in structure.members_at(node) if member.name != cut.member)


def _renamed(unknowns: Sequence[Coordinate], crossings: Crossings) -> list[Coordinate]:
    return [replace(q, member=q.member and crossings.part_at(q.member, q.node).name) for q in unknowns]
