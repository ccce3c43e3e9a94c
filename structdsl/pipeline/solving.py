"""Solves one compiled problem: each `find` in order with its cross-check, and then the `check` lines."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, Span
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.outcome import Answer, CheckOutcome, Finding, Outcome
from structdsl.model.problem import Check, Find, Problem
from structdsl.model.queries import Reactions
from structdsl.model.results import Comparison, Result
from structdsl.pipeline.checks import checked
from structdsl.pipeline.earlier import Earlier
from structdsl.pipeline.faults import located
from structdsl.pipeline.quantities import needs_statics, quantity_of
from structdsl.pipeline.referee import Referee, insist
from structdsl.pipeline.remedies import ways_to_shrink
from structdsl.pipeline.tables.entries import Context
from structdsl.pipeline.variables import guard_sources, signs_for, variable_of
from structdsl.processes.progress import stage
from structdsl.statics.analysis import Analysis
from structdsl.statics.new_nodes import with_nodes_at_unknowns


@dataclass(frozen=True)
class Solved:
    outcome: Outcome
    analysis: Analysis | None


def solve_problem(problem: Problem, values_put_in: bool = False) -> Solved:
    with located(problem.span, "solving this problem"), stage(remedies=tuple(ways_to_shrink(problem))):
        return _Solving(with_nodes_at_unknowns(problem, Signs(problem.assumptions)), values_put_in).run()


class _Solving:
    def __init__(self, problem: Problem, values_put_in: bool) -> None:
        self._problem, self._values_put_in = problem, values_put_in
        self._signs = Signs(problem.assumptions)
        self._analysis = Analysis(problem.structure, problem.approach, self._signs) if problem.structure else None
        self._referee = Referee(problem, self._signs)
        self._earlier = Earlier()
        self._keys = {name for find in problem.finds for name in find.names}

    def run(self) -> Solved:
        reactions = self._reactions()
        findings = tuple(map(self._finding, self._problem.finds))
        warnings = [warning for finding in findings for warning in getattr(finding.result, "warnings", ())]
        outcome = Outcome(
            replace(self._problem, warnings=tuple(dict.fromkeys((*self._problem.warnings, *warnings)))),
            findings,
            checks=tuple(map(self._check, self._problem.checks)),
            reaction_comparisons=reactions,
            points_checked=len(self._referee.points) if self._analysis else 0,
            values_put_in=self._values_put_in,
        )
        return Solved(outcome, self._analysis)

    def _reactions(self) -> tuple[Comparison, ...]:
        """These are cross-checked even if nothing asks for them, since a report on statics shows them."""
        if self._analysis is None or not needs_statics(self._problem):
            return ()
        self._analysis.solve()
        query, span = Reactions(), self._first_span()
        result = quantity_of(query).solve(query, Context(self._problem, self._analysis, self._signs, span))
        verdicts = self._referee.of_structure(query, result, self._signs)
        insist((value.key or "reactions" for value in result.values), verdicts, span)
        return tuple(filter(None, verdicts))

    def _first_span(self) -> Span:
        structure = self._problem.structure
        return structure.supports[0].span if structure and structure.supports else self._problem.span

    def _finding(self, written: Find) -> Finding:
        with located(written.span, "working this out"):
            self._refuse_lost_variable(written)
            find = replace(written, query=self._earlier.put_into(written.query, written.span))
            signs = signs_for(find.query, self._signs, self._earlier.reach(written.query))
            quantity = quantity_of(find.query)
            result = quantity.solve(find.query, Context(self._problem, self._analysis, signs, find.span))
            names = _names(find, result)
            result = _with_roots_named(result, names)
            keys = [name or self._new_key(v.key, find) for name, v in zip(names, result.values, strict=True)]
            numbers = [self._number(value.expression, find.span) for value in result.values]
            verdicts = quantity.cross_check(self._referee, find.query, result, signs)
            insist(keys, verdicts, find.span)
            finding = Finding(find, written, result, tuple(map(Answer, keys, names, result.values, numbers, verdicts)))
            guard_sources(finding, self._earlier, self._problem, self._referee.points[0])
            self._earlier.add(finding)
            return finding

    def _refuse_lost_variable(self, find: Find) -> None:
        variable = variable_of(find.query)
        if self._values_put_in and variable in self._signs.values:
            message = f"the problem could be solved only with the value of {variable} put in, so {variable} cannot vary"
            raise InputError.at(find.span, message, f"run it for several values instead, with `--set {variable}=…`")

    def _new_key(self, key: str | None, find: Find) -> str:
        """No answer may hide another."""
        choices = [key, f"{key} ({find.text})"] if key else [find.text]
        choices.append(f"{choices[-1]} (line {find.span.line})")
        while choices[-1] in self._keys:
            choices.append(f"{choices[-1]}'")
        chosen = next(choice for choice in choices if choice not in self._keys)
        self._keys.add(chosen)
        return chosen

    def _number(self, expression: Expr, span: Span) -> Expr | None:
        number = expression.xreplace(self._signs.values)
        if number.has(S.NaN, S.ComplexInfinity):
            message = "the formula for this divides by zero at the given values"
            raise InputError.at(span, message, "use `let` in place of `given`, to put the values in before solving")
        return None if number.is_Matrix or number.free_symbols else number

    def _check(self, check: Check) -> CheckOutcome:
        with located(check.span, "checking this"):
            return checked(check, self._earlier, self._signs)


def _with_roots_named(result: Result, names: list[str | None]) -> Result:
    """A root with no formula appears in later answers under the author's name for it."""
    values = tuple(
        replace(value, expression=value.expression.called(name))
        if name and isinstance(value.expression, ImplicitRoot)
        else value
        for name, value in zip(names, result.values, strict=True)
    )
    return result if values == result.values else replace(result, values=values)


def _names(find: Find, result: Result) -> list[str | None]:
    count = len(result.values)
    if len(find.names) > count:
        message = f"there are {len(find.names)} names, but `{find.text}` has {count} value{'s' * (count != 1)}"
        raise InputError.at(find.span, message, "give each value one name at most")
    return [*find.names, *[None] * (count - len(find.names))]
