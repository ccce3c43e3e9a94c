"""From source text to solved problems."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from structdsl.compiler.problems import Settings, compile_problem, split_problems
from structdsl.errors import Diagnostic, InputError, NeedsValues, Source
from structdsl.model.problem import Problem
from structdsl.pipeline.faults import quoting
from structdsl.pipeline.orders import solve_in_any_order
from structdsl.pipeline.solving import Solved, solve_problem
from structdsl.syntax.parser import parse


def solve_source(source: Source, settings: Settings) -> tuple[Solved, ...]:
    """Raises one `InputError` with the faults of all the problems, or a `SolverError`, and nothing else."""
    solved: list[Solved] = []
    faults: list[Diagnostic] = []
    with quoting(source, "reading this file"):
        for tree in split_problems(parse(source)):
            try:
                solved.append(_solved(partial(compile_problem, tree, settings)))
            except InputError as error:
                faults += error.diagnostics
        if faults:
            raise InputError(*dict.fromkeys(faults))
    return tuple(solved)


def _solved(compile_with: Callable[..., Problem]) -> Solved:
    """The working keeps its symbols if it can."""

    def attempt(put_in_values: bool) -> Solved:
        return solve_in_any_order(
            lambda orders: compile_with(also_positive=orders, put_in_values=put_in_values),
            lambda problem: solve_problem(problem, put_in_values),
        )

    try:
        return attempt(put_in_values=False)
    except NeedsValues:
        return attempt(put_in_values=True)
