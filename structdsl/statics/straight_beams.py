"""A straight beam with nothing acting along it, whose axial forces a hand calculation ignores."""

from __future__ import annotations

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


def _is_axial(system: System, redundant: Redundant, axis: Direction) -> bool:
    if isinstance(redundant, ReleasedReaction):
        return bool(system.component(redundant.direction, axis))
    return redundant.component.resultant is Resultant.AXIAL
