"""Writes the solution of one structure by the method that solved it."""

from __future__ import annotations

from structdsl.model.problem import Method
from structdsl.statics.methods import Solver
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.working.structures.equilibrium import by_statics
from structdsl.working.structures.force_method import by_forces, name_releases
from structdsl.working.structures.stiffness_method import by_stiffness
from structdsl.working.structures.subject import Subject
from structdsl.working.writer import counted


def write_solution(subject: Subject, solver: Solver) -> None:
    solution = solver.solution
    if isinstance(solution, StiffnessSolution):
        by_stiffness(subject, solution, _reason(solver))
    elif name_releases(subject, solution.released, solution.values):
        by_forces(subject, solution, _reason(solver))
    else:
        by_statics(subject)


def _reason(solver: Solver) -> str:
    """Why this method, where the author left the choice to us."""
    if solver.method is not None:
        return ""
    if solver.chosen_method is Method.STIFFNESS:
        redundants = counted(solver.redundants_to_find, "redundant")
        return f"The force method would need {redundants}, so the stiffness method is the shorter."
    if solver.redundants_to_find == 1:
        return "No method needs fewer unknowns, so use the force method."
    if not solver.stiffness.unknowns:
        return "No joint is free to move, so the stiffness method could only quote the answer: use the force method."
    unknowns = counted(len(solver.stiffness.unknowns), "unknown")
    return f"The stiffness method would need {unknowns}, which is no fewer, so use the force method."
