"""The JSON that `--json` prints."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Expr
from sympy.printing.str import StrPrinter

from structdsl.general.implicit import ImplicitRoot
from structdsl.model.outcome import Outcome
from structdsl.pipeline.si import equation_in_si, exact_in_si, value_in_si
from structdsl.render.printer.latex import LatexPrinter
from structdsl.working.document import Style
from structdsl.working.presentation import described

FORMAT = 1


@dataclass(frozen=True)
class Answer:
    """`exact` is a SymPy expression or matrix. It and `value` are in SI units where the problem has units.

    `value` is None while symbols remain. `verified` is True if an independent numerical method agreed, and None if
    none applies. An answer known only as a root has no `exact`; `equation` is then what is zero there.
    """

    exact: Expr | None
    latex: str
    value: float | None
    verified: bool | None
    equation: Expr | None = None


@dataclass(frozen=True)
class CheckResult:
    name: str
    line: int
    holds: bool


@dataclass(frozen=True)
class SolvedProblem:
    title: str | None
    answers: dict[str, Answer]
    checks: tuple[CheckResult, ...]


def published(outcome: Outcome) -> SolvedProblem:
    problem = outcome.problem
    printer = LatexPrinter(Style(problem.roles))
    answers = {}
    for answer in outcome.answers:
        expression, value = answer.value.expression, value_in_si(answer, problem)
        verified = answer.comparison.agrees if answer.comparison else None
        if expression.has(ImplicitRoot):
            latex = printer.latex(described(expression) if isinstance(expression, ImplicitRoot) else expression)
            answers[answer.key] = Answer(None, latex, value, verified, equation_in_si(answer, problem, outcome.answers))
        else:
            exact = exact_in_si(answer, problem)
            answers[answer.key] = Answer(exact, printer.latex(exact), value, verified)
    checks = tuple(CheckResult(each.check.name, each.check.span.line, each.holds) for each in outcome.checks)
    return SolvedProblem(problem.title, answers, checks)


def json_text(problems: Sequence[SolvedProblem]) -> str:
    def entry(problem: SolvedProblem) -> dict[str, Any]:
        answers = {key: _entry(answer) for key, answer in problem.answers.items()}
        return {"title": problem.title, "answers": answers, "checks": [vars(check) for check in problem.checks]}

    return json.dumps({"format": FORMAT, "problems": list(map(entry, problems))}, indent=2, allow_nan=False) + "\n"


def _entry(answer: Answer) -> dict[str, Any]:
    entry = {"exact": _text(answer.exact), "latex": answer.latex, "value": answer.value, "verified": answer.verified}
    return entry if answer.exact is not None else {**entry, "equation": _text(answer.equation)}


class _Printer(StrPrinter):
    def _print_Exp1(self, _: Expr) -> str:
        """SymPy's `E` would be read as Young's modulus."""
        return "exp(1)"


def _text(exact: Expr | None) -> str | None:
    if exact is None:
        return None
    printer = _Printer()
    return f"Matrix({printer.doprint(exact.tolist())})" if exact.is_Matrix else printer.doprint(exact)
