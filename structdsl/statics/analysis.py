"""One structure, solved once and then asked many questions."""

from __future__ import annotations

from functools import cached_property

from sympy import Symbol

from structdsl.algebra.calculus import NoAntiderivative
from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.places import Chain
from structdsl.model.problem import Approach
from structdsl.model.queries import Action
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import DistributedLoad, Structure
from structdsl.statics.actions import action_at
from structdsl.statics.equilibrium import System
from structdsl.statics.force_method import ForceSolution, ReleasedStructure
from structdsl.statics.methods import Solver
from structdsl.statics.movements import DeflectedShape, compatible_movements
from structdsl.statics.redundants import choose_redundants, named_redundant
from structdsl.statics.states import State
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.statics.symmetry.solution import SymmetrySolution, solve_by_symmetry
from structdsl.statics.unknowns import named_unknown
from structdsl.statics.virtual_work import failed_integral


class Analysis:
    def __init__(self, structure: Structure, approach: Approach, signs: Signs) -> None:
        self.structure = structure
        self.approach = approach
        self.tidy = Tidier(Field(signs), _causes_and_stiffnesses(structure))

    def solve(self) -> None:
        """Raises an InputError for a mechanism, or for a redundant or an unknown that is none."""
        if self.approach.redundants:
            _ = self.solver.released
        if self.approach.unknowns:
            _ = self.solver.stiffness
        state = self.state
        for release in self.approach.redundants:
            if isinstance(release.quantity, Action) and not isinstance(release.quantity.place, Chain):
                action_at(state, release.quantity.resultant, release.quantity.place, release.span)

    @cached_property
    def system(self) -> System:
        return System(self.structure, self.tidy)

    @cached_property
    def solver(self) -> Solver:
        for foundation in self.structure.foundations:
            message = "the force and stiffness methods do not cover a beam on an elastic foundation"
            raise InputError.at(foundation.span, message, "add a `find` line, such as `find max moment`")
        system, approach = self.system, self.approach
        redundants = [named_redundant(system, release) for release in approach.redundants]
        unknowns = [named_unknown(system, unknown) for unknown in approach.unknowns]
        try:
            return Solver(system, approach.method, redundants, unknowns)
        except NoAntiderivative as error:
            spread = (load for load in self.structure.loads if isinstance(load, DistributedLoad))
            raise failed_integral(error, max(spread, key=lambda load: load.magnitude.count_ops()).span) from error

    @cached_property
    def solution(self) -> ForceSolution | StiffnessSolution | SymmetrySolution:
        symmetry = self.approach.symmetry
        return solve_by_symmetry(self.solver, symmetry) if symmetry else self.solver.solution

    @cached_property
    def carrier(self) -> ReleasedStructure:
        """A determinate structure to carry a unit load: the force method's own, if that was used."""
        if isinstance(self.solution, ForceSolution):
            return self.solution.released
        return ReleasedStructure(self.system, choose_redundants(self.system, ()))

    @property
    def state(self) -> State:
        return self.solution.state

    @cached_property
    def shape(self) -> DeflectedShape:
        solution = self.solution
        joints = (
            solution.joint_movements() if isinstance(solution, StiffnessSolution) else compatible_movements(self.state)
        )
        return DeflectedShape(self.state, joints)


def _causes_and_stiffnesses(structure: Structure) -> set[Symbol]:
    """The symbols whose terms an answer keeps apart: PL³/(3EI) + wL⁴/(8EI)."""
    stiffnesses = [(member.EI, member.EA, member.GJ) for member in structure.members]
    places = [getattr(load, key, None) for load in structure.loads for key in ("position", "start", "end", "direction")]
    geometry = symbols_in((structure.nodes, tuple(places))) | {X}
    return symbols_in((structure.loads, structure.springs, structure.hinges, tuple(stiffnesses))) - geometry
