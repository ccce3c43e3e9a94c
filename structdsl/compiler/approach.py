"""The statements `method`, `redundant`, `unknown` and `use symmetry`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sympy import S

from structdsl.compiler.answers import Answers
from structdsl.compiler.structural_quantities import read_action, read_movement, read_reaction
from structdsl.errors import InputError
from structdsl.model.places import Chain, OnChain
from structdsl.model.problem import Approach, Method
from structdsl.model.queries import Action, Release, Resultant, Unknown
from structdsl.syntax.tree import Syntax

Choice = TypeVar("Choice", Release, Unknown)

# The lines that belong to each method, and the questions that need them whichever method is used.
_BELONGING = {
    Method.FORCE: ("redundant", ("flexibility_matrix",)),
    Method.STIFFNESS: ("unknown", ("stiffness_matrix", "stability_matrix", "stability_functions")),
}


def read_approach(answers: Answers, override: Method | None) -> Approach:
    scope = answers.scope
    lines = scope.tree.of("method")
    for line in lines[1:]:
        scope.faults.error(
            line.span, f"the method is already chosen, on line {lines[0].span.line}", "keep one `method` line"
        )
    implied = [method for method, (kind, _) in _BELONGING.items() if scope.tree.of(kind)]
    method = override or (Method(lines[0][0].kind) if lines else implied[0] if len(implied) == 1 else None)
    redundants, unknowns = _choices(answers, "redundant", _redundant), _choices(answers, "unknown", _unknown)
    dropped = {own for own in implied if method not in (None, own) and not _is_asked(answers, _BELONGING[own][1])}
    for own in dropped if not override and method else ():
        line = scope.tree.of(_BELONGING[own][0])[0]
        message = f"`{line.kind}` lines belong to the {own.value} method, so they have no effect here"
        scope.faults.warn(line.span, message, f"write `method {own.value}`, or remove them")
    return Approach(
        method,
        () if Method.FORCE in dropped else redundants,
        () if Method.STIFFNESS in dropped else unknowns,
        next((line.span for line in scope.tree.of("symmetry")), None),
    )


def _is_asked(answers: Answers, quantities: tuple[str, ...]) -> bool:
    return any(any(line[1].all(*quantities)) for line in answers.scope.tree.of("find"))


def _choices(answers: Answers, kind: str, read: Callable[[Answers, Syntax], Choice]) -> tuple[Choice, ...]:
    choices: list[Choice] = []
    first_lines: dict[str, Syntax] = {}
    for line in answers.scope.tree.of(kind):
        with answers.scope.faults.caught():
            first = first_lines.setdefault(line[0].text, line)
            if first is not line:
                raise InputError.at(
                    line[0].span, f"this {kind} is already chosen, on line {first.span.line}", "keep one"
                )
            choices.append(read(answers, line))
    return tuple(choices)


def _redundant(answers: Answers, line: Syntax) -> Release:
    phrase = line[0]
    if phrase.kind == "reaction":
        return Release(read_reaction(answers, phrase), line.span)
    action = read_action(answers, phrase)
    if isinstance(chain := action.place, Chain):
        if action.resultant not in (Resultant.AXIAL, Resultant.TORQUE) or len(chain.legs) > 1:
            raise _needs_point(line, chain)
        action = Action(action.resultant, OnChain(chain, chain.length if chain.legs[0].backwards else S.Zero))
    return Release(action, line.span)


def _unknown(answers: Answers, line: Syntax) -> Unknown:
    movement = read_movement(answers, line[0])
    if isinstance(movement.place, Chain):
        raise _needs_point(line, movement.place)
    return Unknown(movement.place, movement.direction, line.span)


def _needs_point(line: Syntax, chain: Chain) -> InputError:
    message = f"the {line.kind} must be at one point, not all along {chain.name}"
    return InputError.at(line[0][1].span, message, f"say where, as in `on {chain.name} at {chain.nodes[-1]}`")
