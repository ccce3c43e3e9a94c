"""Statics of a beam on an elastic foundation, which is solved by its differential equation."""

from __future__ import annotations

from structdsl.compiler.answers import Answers, Asked
from structdsl.compiler.stability.buckling import plane_places
from structdsl.compiler.stability.strength import by_differential_equation
from structdsl.errors import InputError
from structdsl.model.strength import OnFoundation
from structdsl.syntax.tree import Syntax

_COVERED = "`moment`, `shear`, `deflection`, `rotation` or `reaction` at a place, or the `max` of one"
_MEASURED = ("reaction", "movement", "internal", "max_internal", "max_movement", "max_movement_along")


def is_on_foundation(answers: Answers, phrase: Syntax) -> bool:
    return bool(answers.places(phrase).structure.foundations)


def read_on_foundation(answers: Answers, phrase: Syntax) -> Asked:
    plane_places(answers, phrase)
    if phrase.kind not in _MEASURED or any(phrase.all("axial_force")):
        message = f"`{phrase.text}` cannot be found for a structure on an elastic foundation"
        raise InputError.at(phrase.span, message, f"ask for a {_COVERED}")
    return by_differential_equation(answers, phrase, OnFoundation)


def check_diagram(answers: Answers, phrase: Syntax) -> None:
    """A diagram is drawn from the solution that a `find` line has had cross-checked."""
    if phrase.kind == "axial_force":
        message = "there is no diagram of axial force for a structure on an elastic foundation"
        raise InputError.at(phrase.span, message, "draw the `moment`, `shear` or `deflection`")
    if not any(line[1].kind in _MEASURED for line in answers.scope.tree.of("find")):
        message = "a diagram of a beam on an elastic foundation needs a value to be found as well"
        raise InputError.at(phrase.span, message, "add a line such as `find max moment`")
