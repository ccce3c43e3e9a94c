"""The statement `plate`, and `imperfection` where it is a plate's bow."""

from __future__ import annotations

from sympy import Add, Expr, S

from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.scope import Scope, keyed
from structdsl.compiler.structures import SHAPE
from structdsl.errors import InputError
from structdsl.model.energy import Plate, Y
from structdsl.model.problem import Role
from structdsl.model.units import FORCE, LENGTH, MOMENT, NUMBER
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import STRESS

_ITEMS = {
    **dict.fromkeys(("a", "b"), (LENGTH, Role.LENGTH)),
    "D": (MOMENT, Role.STIFFNESS),
    **dict.fromkeys(("Nx", "Ny"), (FORCE / LENGTH, Role.LOAD)),
    "E": (STRESS, Role.STIFFNESS),
    "t": (LENGTH, Role.LENGTH),
    "nu": (NUMBER, Role.FACTOR),
}
_MATERIAL = {"E", "t", "nu"}
_MODEL = "write `plate: a = a, b = b, D = D, Nx = N`"


def declare_plate_axes(scope: Scope) -> None:
    if not scope.tree.of("plate"):
        return
    scope.introduce(Y, Inferred(LENGTH))
    scope.check.running.append(Y)
    for name in (pair[0] for line in scope.tree.of("let", "given") for pair in line[0] if pair[0].value == "y"):
        scope.faults.error(name.span, "`y` is a coordinate of the plate, and cannot have a value", "use another name")
        scope.faults.raise_any()


def read_plate(scope: Scope) -> Plate | None:
    lines = scope.tree.of("plate")
    if not lines:
        return None
    for line in [*lines[1:], *scope.tree.of(*SHAPE, "coordinate")]:
        message = f"this problem is about the plate on line {lines[0].span.line}, which stands alone"
        raise InputError.at(line.span, message, 'start another problem with `problem "…"`')
    items = keyed(lines[0][0], tuple(_ITEMS), "a plate")
    _require_complete(lines[0], set(items))
    values = {key: _item(scope, key, phrase) for key, phrase in items.items()}
    if "D" not in values:
        hint = "Poisson's ratio is about 0.3 for metals"
        scope.knowledge.require_positive(1 - values["nu"] ** 2, items["nu"].span, "`1 - nu^2`", hint)
        values["D"] = values["E"] * values["t"] ** 3 / (12 * (1 - values["nu"] ** 2))
    bows = [item for line in scope.tree.of("imperfection") for item in line[0]]
    bow = Add(*(scope.value(item, LENGTH, "an imperfection", Role.STRAIN) for item in bows))
    compressions = values.get("Nx", S.Zero), values.get("Ny", S.Zero)
    return Plate(values["a"], values["b"], values["D"], *compressions, bow, lines[0].span)


def _require_complete(line: Syntax, keys: set[str]) -> None:
    needs = {
        "its sides `a` and `b`": keys >= {"a", "b"},
        "either `D`, or all of `E`, `t` and `nu`": keys & {"D", *_MATERIAL} in ({"D"}, _MATERIAL),
        "a compression `Nx` or `Ny`": bool(keys & {"Nx", "Ny"}),
    }
    for need, is_met in needs.items():
        if not is_met:
            raise InputError.at(line[0].span, f"a plate needs {need}", _MODEL)


def _item(scope: Scope, key: str, phrase: Syntax) -> Expr:
    dimension, role = _ITEMS[key]
    value = scope.constant(phrase, dimension, f"`{key}`", role)
    if value.has(Y):
        hint = "`y` runs across the plate: give this symbol another name"
        raise InputError.at(phrase.span, f"`{key}` cannot depend on `y`", hint)
    if role in (Role.LENGTH, Role.STIFFNESS):
        scope.knowledge.require_positive(value, phrase.span, f"`{key}`", "check its value")
    return value
