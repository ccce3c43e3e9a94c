"""A straight beam with nothing acting along it, whose axial forces a hand calculation ignores."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from structdsl.model.geometry import Direction
from structdsl.model.queries import Resultant
from structdsl.model.structure import Heat, Misfit
from structdsl.statics.equilibrium import GroundForce, System
from structdsl.statics.loading import Loading
from structdsl.statics.redundants import Redundant, ReleasedReaction


def axial_restraints(system: System) -> list[GroundForce]:
    axis = system.beam_axis
    return [column for column in system.ground_forces if axis and system.component(column.direction, axis)]


def is_axially_idle(loading: Loading) -> bool:
    system = loading.system
    axis = system.beam_axis
    if axis is None or any(system.component(c.direction, axis) ** 2 - 1 for c in axial_restraints(system)):
        return False
    return not any(
        isinstance(load, Misfit)
        or (load.rise != 0 if isinstance(load, Heat) else system.component(load.direction, axis))
        for load in loading.loads
    )


def idle_redundancy(loading: Loading) -> int:
    """How many of the redundants are axial forces that are plainly zero."""
    return len(axial_restraints(loading.system)) - 1 if is_axially_idle(loading) else 0


def idle_redundants(loading: Loading, redundants: Sequence[Redundant]) -> list[Redundant]:
    """Those redundants, unless the author named them."""
    system, axis = loading.system, loading.system.beam_axis
    if axis is None or not is_axially_idle(loading):
        return []
    return [redundant for redundant in redundants if not redundant.span and _is_axial(system, redundant, axis)]


def turning_supports(system: System) -> int:
    """How many supports of a continuous beam are free to turn between two spans.

    The stiffness method has at least so many unknowns, which is known without forming its equations.
    """
    structure, axis = system.structure, system.beam_axis
    if axis is None or structure.hinges or any(member.EI is None for member in structure.members):
        return 0
    rigid = [column for column in system.reactions if column.stiffness is None]
    clamped = {column.node for column in rigid if column.direction.rotational}
    held = {c.node for c in rigid if not c.direction.rotational and not system.component(c.direction, axis)}
    spans = Counter(node for m in structure.members if {m.start, m.end} <= held for node in (m.start, m.end))
    return sum(count > 1 for node, count in spans.items() if node not in clamped)


def _is_axial(system: System, redundant: Redundant, axis: Direction) -> bool:
    if isinstance(redundant, ReleasedReaction):
        return bool(system.component(redundant.direction, axis))
    return redundant.component.resultant is Resultant.AXIAL
