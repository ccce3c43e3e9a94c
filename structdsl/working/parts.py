"""The lettered parts of a problem, and their marks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from string import ascii_lowercase

from sympy import Add, Expr

from structdsl.model.outcome import Answer, Finding, Outcome
from structdsl.model.paper import Part
from structdsl.model.problem import Draw, Find, Plot, Problem, Prose
from structdsl.working.document import PartHeading

Task = Finding | Draw | Plot | Prose
"""A request, with what came of it if it is a `find`."""


@dataclass(frozen=True)
class Share:
    """A part and its tasks. Whatever comes before the first part, or in a problem with none, has no `part`."""

    part: Part | None
    label: str
    tasks: tuple[Task, ...]

    @property
    def findings(self) -> list[Finding]:
        return [task for task in self.tasks if isinstance(task, Finding)]

    @property
    def answers(self) -> list[Answer]:
        return [answer for finding in self.findings for answer in finding.answers]


def shares_of(outcome: Outcome) -> list[Share]:
    """The first has no part, and each of the others has one."""
    findings = iter(outcome.findings)
    groups: list[tuple[Part | None, list[Task]]] = [(None, [])]
    for request in outcome.problem.requests:
        if isinstance(request, Part):
            groups.append((request, []))
        else:
            groups[-1][1].append(next(findings) if isinstance(request, Find) else request)
    return [Share(part, _label(index) if part else "", tuple(tasks)) for index, (part, tasks) in enumerate(groups, -1)]


def parts_of(problem: Problem) -> list[Part]:
    return [request for request in problem.requests if isinstance(request, Part)]


def heading_of(part: Part, label: str) -> PartHeading:
    marks = marks_of([part])
    return PartHeading(label, Prose(part.question, part.span), f"[{marks}]" if marks else "")


def marks_of(parts: Iterable[Part]) -> str:
    """Their total, as in `7.5 marks`; empty if none has any."""
    marks: list[Expr] = [part.marks for part in parts if part.marks is not None]
    total = Add(*marks)
    return f"{float(total):g} mark{'s' * (total != 1)}" if marks else ""


def _label(index: int) -> str:
    """(z) is followed by (aa), (bb), …"""
    rounds, letter = divmod(index, len(ascii_lowercase))
    return f"({ascii_lowercase[letter] * (rounds + 1)})"
