"""Forces that deform nothing, because members are taken not to stretch. They are the limit for equal, large EA."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, Form, cleaned, transposed
from structdsl.errors import InputError
from structdsl.model.structure import Heat, Misfit, Settlement
from structdsl.model.wording import listed
from structdsl.statics.loading import Loading
from structdsl.statics.states import State, unloaded
from structdsl.statics.virtual_work import Work, stretching_work


@dataclass(frozen=True, eq=False)
class StretchingCondition:
    """The `combination` of unknowns gives axial forces n that bend nothing, so ∫N n dx = 0 must settle it.

    `works` holds that integral for each unknown's unit state and, under `ONE`, for the loads.
    """

    combination: Form
    state: State
    works: Mapping[Hashable, Work]


def resolve_axial_forces(
    equations: Elimination, base: State, units: Mapping[Hashable, State]
) -> tuple[tuple[StretchingCondition, ...], dict[Hashable, Exact]]:
    """Completes the equations for the multiples of `units` that are to be added to `base`, and solves them."""
    system = base.system
    solution = equations.solution()
    dependants = transposed(solution)
    conditions = []
    for free in (key for key in units if key not in solution):
        combination = dependants.get(free, {}) | {free: system.field.one}
        state = unloaded(system, {}).plus((units[key], factor) for key, factor in combination.items())
        works = {key: stretching_work(real, state) for key, real in {**units, ONE: base}.items()}
        if not equations.add(cleaned({key: work.total for key, work in works.items()})):
            raise _undetermined(state)
        conditions.append(StretchingCondition(combination, state, works))
    solution = equations.solution() if conditions else solution
    return tuple(conditions), {key: solution[key].get(ONE, system.field.zero) for key in units}


def incompatible(loading: Loading) -> InputError:
    cause = next(load for load in loading.loads if isinstance(load, Heat | Misfit | Settlement))
    return InputError.at(
        cause.span,
        "the members cannot take up this movement without stretching, so the forces would be infinite",
        "give the members an axial stiffness, such as `EA = EA`, and let none that must deform be `rigid`",
    )


def _undetermined(self_stress: State) -> InputError:
    structure = self_stress.system.structure
    members = [member for member in structure.members if member.name in self_stress.stressed]
    return InputError.at(
        (members or structure.members)[0].span,
        f"the forces in {listed([member.name for member in members])} are not determined: they are rigid, and held "
        "in more ways than statics can settle",
        "give them a stiffness in place of `rigid`, or remove a support",
    )
