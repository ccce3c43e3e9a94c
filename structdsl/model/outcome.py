"""What came of solving a problem: its answers, and how they stood up to being checked."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from structdsl.model.problem import Check, Find, Problem
from structdsl.model.results import Comparison, Result, Value


@dataclass(frozen=True)
class Answer:
    """One value of a finding. `key` is its name if it has one.

    `number` is the exact value with the `given` values put in, in the working units; it is None while symbols
    remain, and for a matrix. `comparison` is the cross-check's, at the given values; None where none applies.
    """

    key: str
    name: str | None
    value: Value
    number: Expr | None = None
    comparison: Comparison | None = None


@dataclass(frozen=True)
class Finding:
    """`find` has earlier answers in the places of their names; `written` is as the author wrote it."""

    find: Find
    written: Find
    result: Result
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class CheckOutcome:
    """`found` and `expected` are the two sides as they were compared: with the `given` values in, if `uses_values`.

    `cause` is the likely reason for a failure, as a sentence.
    """

    check: Check
    holds: bool
    found: Expr
    expected: Expr
    uses_values: bool = False
    cause: str | None = None


@dataclass(frozen=True)
class Outcome:
    """`problem` is the one that was solved, with the `orders_taken` among its assumptions.

    Each of `orders_taken` was taken to be positive so that the work could go on; the answers are the same either way.
    `reaction_comparisons` has one for each row of the table of reactions. `points_checked` counts the sets of
    values at which the structure was cross-checked. If `values_put_in`, the working has numbers for `given` symbols.
    """

    problem: Problem
    findings: tuple[Finding, ...]
    checks: tuple[CheckOutcome, ...] = ()
    orders_taken: tuple[Expr, ...] = ()
    reaction_comparisons: tuple[Comparison, ...] = ()
    points_checked: int = 0
    values_put_in: bool = False

    @property
    def answers(self) -> tuple[Answer, ...]:
        return tuple(answer for finding in self.findings for answer in finding.answers)
