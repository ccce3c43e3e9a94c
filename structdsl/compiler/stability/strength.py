"""Questions about real columns: beam-columns, strength, and twisting."""

from __future__ import annotations

from typing import Literal

from sympy import Expr, Symbol

from structdsl.compiler.answers import Answers, Asked, Reader, settled
from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.expressions import Value
from structdsl.compiler.names import LAW_VARIABLES, has_sectioned_members
from structdsl.compiler.scope import keyed
from structdsl.compiler.stability.buckling import plane_places
from structdsl.compiler.structural_quantities import STRUCTURAL_QUANTITIES
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.queries import Action, Extreme, Movement, Reaction
from structdsl.model.strength import FlexuralLoad, PerryCapacity, SecondOrder, TangentCapacity, TorsionalLoad
from structdsl.model.units import FORCE, NUMBER, Dimension
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import STRESS
from structdsl.syntax.words import did_you_mean, quoted

_AXES: tuple[Literal["x", "y", "major", "minor"], ...] = ("x", "y", "major", "minor")
_MODELS = {"eta": "0.003 slenderness", "strain": "stress/E + 0.002 (stress/fy)^10"}


def _second_order(answers: Answers, phrase: Syntax) -> Asked:
    plane_places(answers, phrase)
    for resultant in phrase.all("shear", "axial_force", "torque"):
        hint = "it gives a `moment`, `deflection`, `rotation` or `reaction`, or a `max` of one"
        raise InputError.at(resultant.span, f"`by second order` does not give the {resultant.text}", hint)
    return by_differential_equation(answers, phrase[0], SecondOrder)


def by_differential_equation(answers: Answers, phrase: Syntax, theory: type[SecondOrder]) -> Asked:
    asked = STRUCTURAL_QUANTITIES[phrase.kind](answers, phrase)
    quantity = asked.build()
    assert isinstance(quantity, Action | Movement | Reaction | Extreme)  # the callers allow no other
    return Asked(lambda: theory(quantity), asked.dimensions)


def _perry(answers: Answers, phrase: Syntax) -> Asked:
    return settled(PerryCapacity(*_law(answers, phrase, "eta", "slenderness", NUMBER)), FORCE)


def _tangent_modulus(answers: Answers, phrase: Syntax) -> Asked:
    strain, stress = _law(answers, phrase, "strain", "stress", STRESS)
    if not strain.has(stress):
        raise InputError.at(phrase[0].span, "the strain must depend on `stress`", _model("strain"))
    return settled(TangentCapacity(strain, stress), FORCE)


def _model(key: str) -> str:
    return f"write, for example, `with {key} = {_MODELS[key]}`"


def _law(answers: Answers, phrase: Syntax, key: str, name: str, dimension: Dimension) -> tuple[Expr, Symbol]:
    """The pure number `key`, and its variable `name`. It may use the column's `E` and `fy` by those names."""
    scope, members = answers.scope, plane_places(answers, phrase).structure.members
    if not phrase[0]:
        raise InputError.at(phrase.span, f"this needs `{key}`", _model(key))
    law = keyed(phrase[0][0], (key,), "this method")[key]
    variable = scope.made_up(name, dimension, Role.FACTOR) if name in scope.names.own else Symbol(name, positive=True)
    scope.symbols[variable] = Inferred(dimension)
    local = {name: Value(variable, Inferred(dimension))}
    for item in {"E", "fy"} - scope.names.own - answers.found.keys():
        first, *others = {getattr(member.make, item) for member in members}
        if first is not None and not others:
            local[item] = Value(first, Inferred(STRESS))
    for use in law.all("symbol_use"):
        if use.value in LAW_VARIABLES and use.value not in {name, *answers.symbols, *answers.found}:
            raise InputError.at(use.span, f"the variable of `{key}` is `{name}`, not `{use.text}`", _model(key))
    value = scope.evaluate(law, lambda use: local.get(use.value) or answers.lookup(use))
    scope.check.require(law, value.dimension, NUMBER, f"`{key}`")
    if value.expression.has(X):
        raise InputError.at(law.span, f"`{key}` cannot depend on `x`", _model(key))
    return value.expression, variable


def _require_sectioned_column(answers: Answers, phrase: Syntax) -> None:
    tree = answers.scope.tree
    if not (tree.of("column") and has_sectioned_members(tree)):
        hint = "write `column A-B: length L, section S, E = E, G = G`"
        raise InputError.at(phrase.span, f"`{phrase.text}` needs a column that has a section", hint)


def _flexural_load(answers: Answers, phrase: Syntax) -> Asked:
    _require_sectioned_column(answers, phrase)
    name = phrase[0]
    for axis in _AXES:
        if axis == name.value.lower():
            return settled(FlexuralLoad(axis), FORCE)
    hints = *did_you_mean(name.value, _AXES), f"its axes are {quoted(_AXES, 'and')}"
    raise InputError.at(name.span, f"a section has no axis `{name.text}`", *hints)


def _torsional_load(answers: Answers, phrase: Syntax) -> Asked:
    _require_sectioned_column(answers, phrase)
    return settled(TorsionalLoad(), FORCE)


STRENGTH_QUANTITIES: dict[str, Reader] = {
    "second_order": _second_order,
    "perry": _perry,
    "tangent_modulus": _tangent_modulus,
    "flexural_load": _flexural_load,
    "torsional_load": _torsional_load,
}
