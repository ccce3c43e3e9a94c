"""Solves one structure by the method that the author asks for, or else by the one with fewer unknowns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from structdsl.model.problem import Method
from structdsl.statics.equilibrium import System
from structdsl.statics.force_method import ForceSolution, ReleasedStructure, solve_by_forces
from structdsl.statics.loading import Loading
from structdsl.statics.mechanisms import refuse_mechanism
from structdsl.statics.redundants import Redundant, choose_redundants
from structdsl.statics.stiffness_method import StiffnessEquations, StiffnessSolution, solve_by_stiffness
from structdsl.statics.straight_beams import idle_redundancy, turning_supports
from structdsl.statics.unknowns import Coordinate


class Solver:
    """`redundants` and `unknowns` are the author's. Unless `strict`, those that do not suit are passed over."""

    def __init__(
        self,
        system: System,
        method: Method | None = None,
        redundants: Sequence[Redundant] = (),
        unknowns: Sequence[Coordinate] = (),
        strict: bool = True,
    ) -> None:
        refuse_mechanism(system)
        self.system = system
        self.loading = Loading(system, system.structure.loads)
        self.method = method
        self.redundants = redundants
        self.unknowns = unknowns
        self._strict = strict

    @cached_property
    def released(self) -> ReleasedStructure:
        return ReleasedStructure(self.system, choose_redundants(self.system, self.redundants, self._strict))

    @cached_property
    def stiffness(self) -> StiffnessEquations:
        return StiffnessEquations(self.loading, self.unknowns, self._strict)

    @cached_property
    def redundants_to_find(self) -> int:
        return self.system.redundancy - idle_redundancy(self.loading)

    @cached_property
    def chosen_method(self) -> Method:
        """A tie goes to the force method. So does a structure with no free joint, whose answer would only be quoted."""
        if self.method is not None:
            return self.method
        count = self.redundants_to_find
        if count <= 1 or (not self.unknowns and turning_supports(self.system) >= count):
            return Method.FORCE
        return Method.STIFFNESS if 0 < len(self.stiffness.unknowns) < count else Method.FORCE

    @cached_property
    def solution(self) -> ForceSolution | StiffnessSolution:
        if self.chosen_method is Method.STIFFNESS:
            return solve_by_stiffness(self.stiffness)
        return solve_by_forces(self.released, self.loading)
