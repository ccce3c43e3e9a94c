"""The stiffness method as it is done by hand, with the fewest unknowns.

Each element's forces follow from its ends' movements. Where it cannot deform, it ties those movements instead, and
its force is found from equilibrium afterwards. A movement that only one member resists (a pinned far end, an overhang)
is condensed into that member, which turns 4EI/L into 3EI/L and leaves an overhang with no stiffness at all.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import (
    ONE,
    Elimination,
    Form,
    add_to,
    cleaned,
    combination,
    evaluate,
    substitute,
    transposed,
)
from structdsl.model.geometry import FREEDOMS
from structdsl.statics.equilibrium import Column, Freedom, GroundForce, HingeCouple
from structdsl.statics.inextensible import StretchingCondition, incompatible, resolve_axial_forces
from structdsl.statics.loading import Loading
from structdsl.statics.states import State, unloaded
from structdsl.statics.straight_beams import is_axially_idle
from structdsl.statics.unknowns import Coordinate, choose_coordinates, overhanging_nodes
from structdsl.statics.virtual_work import work

Element = str | GroundForce | HingeCouple
"""A member by its name, a support or spring, or an elastic hinge."""


class StiffnessEquations:
    """Everything as linear forms in the unknowns.

    `movements` has one for each row of the equilibrium matrix and `forces` one for each column. `shares[e][q]` is the
    force along the unknown q that element e needs; the shares add up to `joint_loads[q]`.
    """

    def __init__(self, loading: Loading, wanted: Sequence[Coordinate] = (), strict: bool = True) -> None:
        self.loading = loading
        self.system = system = loading.system
        self.elements: dict[Element, Sequence[Column]] = {}
        self.elements.update(system.member_forces.items())
        self.elements |= {column: [column] for column in system.ground_forces}
        self.elements |= {column: [column] for column in system.hinge_couples}
        laws = [self._law(columns) for columns in self.elements.values()]
        constraints = [constraint for law in laws for constraint in law.leftover]
        self.unknowns = choose_coordinates(system, constraints, wanted, strict)
        self.movements = self._movements(constraints)
        self.forces: dict[Hashable, Form] = {column: {column: system.field.one} for column in system.columns}
        self.forces |= {
            c: cleaned(substitute(form, self.movements)) for law in laws for c, form in law.solution().items()
        }
        self.shares = {element: self._shares(element) for element in self.elements}
        self.joint_loads = substitute(loading.on_joints, self.movements)
        self.condensed: dict[Coordinate, str] = {}
        self._condense()

    def equation(self, unknown: Coordinate) -> Form:
        """Equilibrium along one unknown: a row of K·q + fixed-end forces − joint loads."""
        form = combination((shares[unknown], 1) for shares in self.shares.values() if unknown in shares)
        add_to(form, {ONE: self.joint_loads.get(unknown, self.system.field.zero)}, -1)
        return cleaned(form)

    def state_for(self, key: Hashable, members: Sequence[str]) -> State:
        """The forces in some members when one unknown is 1, or (for `ONE`) when all are held and the loads act."""
        columns = [column for member in members for column in self.system.member_forces[member]]
        forces: Form = {column: self.forces[column][key] for column in columns if key in self.forces[column]}
        return State(self.loading, forces) if key == ONE else unloaded(self.system, forces)

    def _law(self, columns: Sequence[Column]) -> Elimination:
        """Compatibility for one element: its deformation under its forces and loads is what its ends impose."""
        system, loaded = self.system, State(self.loading, {})
        units = {column: unloaded(system, {column: system.field.one}) for column in columns}
        equations = []
        for column, virtual in units.items():
            form: Form = {other: work(real, virtual).total for other, real in units.items()}
            add_to(form, system.columns[column], -1)
            equations.append(cleaned(form | {ONE: work(loaded, virtual).total}))
        return Elimination(equations, units.__contains__)

    def _movements(self, constraints: Sequence[Form]) -> dict[Hashable, Form]:
        system = self.system
        definitions = [unknown.as_form(system) | {unknown: -system.field.one} for unknown in self.unknowns]
        equations = Elimination([*constraints, *definitions], system.rows.__contains__)
        if any(equations.leftover):
            raise incompatible(self.loading)
        movements = equations.solution()
        axis = system.beam_axis
        sliding = [unknown for unknown in self.unknowns if axis and system.component(unknown.direction, axis)]
        if is_axially_idle(self.loading) and axis in FREEDOMS.values() and not any(unknown.span for unknown in sliding):
            self.unknowns = [unknown for unknown in self.unknowns if unknown not in sliding]
            return {row: substitute(form, {q: {} for q in sliding}) for row, form in movements.items()}
        return movements

    def _shares(self, element: Element) -> dict[Hashable, Form]:
        shares: dict[Hashable, Form] = {}
        for column in self.elements[element]:
            for unknown, deformation in substitute(self.system.columns[column], self.movements).items():
                add_to(shares.setdefault(unknown, {}), self.forces[column], deformation)
        carried = self.loading.from_members.get(element, {}) if isinstance(element, str) else {}
        for unknown, load in substitute(carried, self.movements).items():
            add_to(shares.setdefault(unknown, {}), {ONE: -load})
        return {key: form for key, share in shares.items() if key != ONE and (form := cleaned(share))}

    def _condense(self) -> None:
        """One unknown always stays, or there would be no working left to show."""
        while len(self.unknowns) > 1 and (found := next(self._private_unknowns(), None)):
            unknown, member = found
            value = Elimination([self.equation(unknown)], lambda key, unknown=unknown: key is unknown).solution()  # type: ignore[misc]
            for table in (self.movements, self.forces, *self.shares.values()):
                table.update({key: cleaned(substitute(form, value)) for key, form in table.items() if unknown in form})
            for shares in self.shares.values():
                shares.pop(unknown, None)
            self.unknowns.remove(unknown)
            self.condensed[unknown] = member

    def _private_unknowns(self) -> Iterator[tuple[Coordinate, str]]:
        structure = self.system.structure
        overhang = overhanging_nodes(structure)
        resisting: dict[Hashable, list[Element]] = {}
        for element, shares in self.shares.items():
            for unknown in (unknown for unknown, share in shares.items() if unknown in share):
                resisting.setdefault(unknown, []).append(element)
        moved = transposed(self.movements)
        for unknown in sorted(self.unknowns, key=lambda q: (q.node not in overhang, not q.direction.rotational)):
            member, *others = resisting[unknown]
            if unknown.span or others or not isinstance(member, str) or structure.member(member).is_bar:
                continue
            rows = (row for row in moved[unknown] if isinstance(row, Freedom))
            if len({row.node for row in rows} - overhang.keys()) <= 1:
                yield unknown, member


@dataclass(frozen=True, eq=False)
class StiffnessSolution:
    equations: StiffnessEquations
    values: Mapping[Hashable, Exact]
    conditions: tuple[StretchingCondition, ...]
    state: State

    def joint_movements(self) -> dict[Hashable, Exact]:
        field = self.state.system.field
        return {row: evaluate(field, form, self.values) for row, form in self.equations.movements.items()}


def solve_by_stiffness(equations: StiffnessEquations) -> StiffnessSolution:
    system, loads = equations.system, equations.loading.total
    solution = Elimination(map(equations.equation, equations.unknowns)).solution()
    values: dict[Hashable, Exact] = {q: solution[q].get(ONE, system.field.zero) for q in equations.unknowns}
    # The joints' equilibrium gives the forces that do no work: reactions, and those of members that do not stretch.
    rows = [row | ({ONE: -loads[key]} if key in loads else {}) for key, row in system.rows.items()]
    ties = Elimination(
        (cleaned(substitute(row, equations.forces)) for row in rows), system.columns.__contains__
    ).solution()
    forces = {column: substitute(form, ties) for column, form in equations.forces.items()}
    base = State(equations.loading, cleaned({c: evaluate(system.field, form, values) for c, form in forces.items()}))
    free = {key: unloaded(system, cleaned(form)) for key, form in transposed(forces).items() if key in system.columns}
    conditions, sizes = resolve_axial_forces(Elimination([]), base, free)
    return StiffnessSolution(equations, values, conditions, base.plus((free[key], sizes[key]) for key in free))
