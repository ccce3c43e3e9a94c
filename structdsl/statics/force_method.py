"""The force method: release the redundants, and find the values that close every gap. With none it is plain statics."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, Form, cleaned, transposed
from structdsl.statics.equilibrium import GroundForce, MemberForce, System
from structdsl.statics.inextensible import StretchingCondition, incompatible, resolve_axial_forces
from structdsl.statics.loading import Loading
from structdsl.statics.redundants import Redundant, as_form
from structdsl.statics.states import State, unloaded
from structdsl.statics.virtual_work import Work, work


class ReleasedStructure:
    """The statically determinate structure that is left when the redundants are released."""

    def __init__(self, system: System, redundants: Sequence[Redundant]) -> None:
        self.system = system
        self.redundants = tuple(redundants)

    def under(self, loading: Loading) -> State:
        system, loads = self.system, loading.total
        equations = [row | ({ONE: -loads[key]} if key in loads else {}) for key, row in system.rows.items()]
        equations += [as_form(redundant, loading) for redundant in self.redundants]
        return State(loading, transposed(Elimination(equations).solution()).get(ONE, {}))

    @cached_property
    def unit_states(self) -> dict[Hashable, State]:
        """The forces that each redundant causes when it is 1."""
        system, nothing = self.system, Loading(self.system)
        equations = [*system.rows.values(), *(as_form(r, nothing) | {r: -system.field.one} for r in self.redundants)]
        forces = transposed(Elimination(equations, system.columns.__contains__).solution()) if self.redundants else {}
        return {redundant: unloaded(system, forces[redundant]) for redundant in self.redundants}

    @cached_property
    def flexibilities(self) -> dict[tuple[Hashable, Hashable], Work]:
        """δᵢⱼ, the gap at release i caused by a unit redundant j."""
        table: dict[tuple[Hashable, Hashable], Work] = {}
        states = [(redundant, state, _deformed(state)) for redundant, state in self.unit_states.items()]
        none = Work((), self.system.field.zero)
        for index, (first, real, deformed) in enumerate(states):
            for second, virtual, others in states[index:]:
                table[first, second] = table[second, first] = (
                    none if deformed.isdisjoint(others) else work(real, virtual)
                )
        return table

    def flexibility_rows(self) -> dict[Hashable, Form]:
        table = self.flexibilities
        return {
            i: cleaned({j: table[i, j].total for j in self.redundants if table[i, j].terms}) for i in self.redundants
        }


def _deformed(state: State) -> set[Hashable]:
    """The members and springs that it loads. Two unloaded states that share none do no work on each other."""
    joints = (column for column in state.forces if not isinstance(column, MemberForce))
    return {*state.stressed, *(c for c in joints if not isinstance(c, GroundForce) or c.stiffness is not None)}


@dataclass(frozen=True, eq=False)
class ForceSolution:
    """`loaded` is the released structure under the loads, and `gaps` are the δᵢ₀ that they open."""

    released: ReleasedStructure
    loaded: State
    gaps: Mapping[Hashable, Work]
    conditions: tuple[StretchingCondition, ...]
    values: Mapping[Hashable, Exact]
    state: State


def solve_by_forces(released: ReleasedStructure, loading: Loading) -> ForceSolution:
    loaded, units = released.under(loading), released.unit_states
    gaps = {redundant: work(loaded, unit) for redundant, unit in units.items()}
    compatibility = Elimination(
        cleaned(row | {ONE: gaps[key].total}) for key, row in released.flexibility_rows().items()
    )
    if any(compatibility.leftover):
        raise incompatible(loading)
    conditions, values = resolve_axial_forces(compatibility, loaded, units)
    state = loaded.plus((unit, values[redundant]) for redundant, unit in units.items())
    return ForceSolution(released, loaded, gaps, conditions, values, state)
