"""The statements `coordinate`, `energy`, and `imperfection` where it names symbols."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, Symbol

from structdsl.compiler.answers import Answers
from structdsl.compiler.definitions import refuse_reserved
from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.scope import Scope
from structdsl.compiler.structural_quantities import read_movement
from structdsl.compiler.structures import ON_A_STRUCTURE, SHAPE
from structdsl.errors import InputError
from structdsl.model.energy import EnergyModel, Freedom
from structdsl.model.problem import Role
from structdsl.model.units import ANGLE, LENGTH, MOMENT, NUMBER
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import did_you_mean

# A stated energy does not say what its symbols are, so their customary letters decide the order of a product.
_CUSTOMARY = {
    **dict.fromkeys(("EI", "EA", "GJ", "E", "G", "k", "K", "c", "C"), Role.STIFFNESS),
    **dict.fromkeys(("L", "l", "a", "b", "d", "h", "H", "r", "R"), Role.LENGTH),
    **dict.fromkeys(("P", "Q", "F", "W"), Role.LOAD),
}


def declare_coordinates(scope: Scope) -> None:
    """Before all else is read, since a `let` may use them."""
    valued = {pair[0].value for line in scope.tree.of("let", "given") for pair in line[0]}
    faults = scope.faults.count
    for name, _ in _freedoms(scope):
        with scope.faults.caught():
            refuse_reserved(name, allowed="" if scope.names.nodes else "x")
            if name.value in scope.defined:
                raise InputError.at(name.span, f"`{name.text}` is already a coordinate", "name each once")
            if name.value in valued:
                message = f"`{name.text}` is a coordinate, so it cannot have a `let` or `given` value"
                raise InputError.at(name.span, message, "give one of the two another name")
            scope.introduce(Symbol(name.value, real=True), Inferred.of(name.value))
    if scope.faults.count > faults:
        scope.faults.raise_any()


def read_energy_model(answers: Answers) -> EnergyModel | None:
    """Its dimensions are not yet settled: see `with_dimensions`."""
    scope = answers.scope
    lines, energies = scope.tree.of("coordinate"), scope.tree.of("energy")
    if not lines:
        for line in energies:
            raise InputError.at(line.span, "an energy needs its coordinates", "name them: `coordinate theta`")
        return None
    for line in energies[1:]:
        message = f"the energy is already stated, on line {energies[0].span.line}"
        raise InputError.at(line.span, message, "write one sum; `let` can name its parts")
    energy = _energy(scope, energies[0][0]) if energies else None
    coordinates = tuple(_coordinate(answers, freedom, energy) for freedom in _freedoms(scope))
    drawn = set().union(*map(scope.symbols_in, scope.tree.of(*SHAPE, *ON_A_STRUCTURE)))
    for freedom in coordinates:
        if freedom.symbol in drawn:
            message = f"`{freedom.symbol}` is a coordinate, so the structure and its loads cannot depend on it"
            raise InputError.at(freedom.span, message, "draw the structure as it is before it is loaded")
    present = (drawn if energy is None else energy.free_symbols) - {freedom.symbol for freedom in coordinates}
    items = [item for line in scope.tree.of("imperfection") for item in line[0]]
    imperfections = dict.fromkeys(_imperfection(scope, item, present) for item in items)
    return EnergyModel(coordinates, energy, tuple(imperfections), (energies or lines)[0].span)


def with_dimensions(scope: Scope, model: EnergyModel) -> EnergyModel:
    coordinates = (
        own if own.place else replace(own, dimension=scope.check.resolved(scope.symbols[own.symbol]))
        for own in model.coordinates
    )
    return replace(model, coordinates=tuple(coordinates))


def _energy(scope: Scope, phrase: Syntax) -> Expr:
    energy = scope.constant(phrase, MOMENT, "an energy", Role.FACTOR)
    for symbol in energy.free_symbols:
        if symbol.is_positive and symbol.name not in scope.names.kept:
            scope.cast(symbol, _CUSTOMARY.get(symbol.name.partition("_")[0], Role.FACTOR))
    return energy


def _freedoms(scope: Scope) -> list[Syntax]:
    return [freedom for line in scope.tree.of("coordinate") for freedom in line[0]]


def _coordinate(answers: Answers, freedom: Syntax, energy: Expr | None) -> Freedom:
    scope, (name, drawn) = answers.scope, freedom
    value = scope.meaning(name.value)
    if energy is not None and drawn:
        message = "the energy is stated, so a coordinate cannot also be a movement of the structure"
        raise InputError.at(drawn.span, message, f"write `coordinate {name.text}`, or remove the `energy` line")
    if energy is not None:
        if not energy.has(value.expression):
            raise InputError.at(name.span, f"the energy does not depend on `{name.text}`", "remove this coordinate")
        return Freedom(value.expression, NUMBER, span=freedom.span)
    if not drawn:
        hint = f"add an `energy` line, or say what moves: `coordinate {name.text} = rotation on A-B clockwise`"
        raise InputError.at(name.span, f"nothing says what `{name.text}` is", hint)
    movement = read_movement(answers, drawn)
    dimension = ANGLE if movement.direction.rotational else LENGTH
    scope.check.require(name, value.dimension, dimension, "this coordinate")
    return Freedom(value.expression, dimension, movement.place, movement.direction, freedom.span)


def _imperfection(scope: Scope, item: Syntax, present: set[Symbol]) -> Symbol:
    if item.kind != "symbol_use":
        hint = "name the symbol that is 0 in the perfect system, as in `imperfection e`"
        raise InputError.at(item.span, "the imperfection of an energy model is a single symbol", hint)
    symbol = scope.meaning(item.value).expression
    if item.value in scope.names.unsure:
        raise AlreadyReported
    if symbol not in present or symbol.name != item.value:
        hint = "name one of its symbols that is neither a coordinate nor replaced by a `let`"
        suggestions = did_you_mean(item.value, map(str, present))
        raise InputError.at(item.span, f"the model has no symbol `{item.text}` to be 0", *suggestions, hint)
    return symbol
