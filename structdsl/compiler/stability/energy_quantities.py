"""Questions about energy models and plates."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from structdsl.compiler.answers import Answers, Asked, Reader, settled, with_load
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.stability.energy_models import read_energy_model, with_dimensions
from structdsl.compiler.stability.load_symbols import load_named, load_symbols, require_sought_name
from structdsl.compiler.stability.plates import read_plate
from structdsl.errors import InputError
from structdsl.model.energy import (
    EnergyCritical,
    EnergyQuery,
    EquilibriumPath,
    Paths,
    Plate,
    PlateCritical,
    PlateDeflection,
    PostBuckling,
)
from structdsl.model.structure import Kind
from structdsl.model.units import LENGTH
from structdsl.syntax.tree import Syntax


def read_models(answers: Answers) -> None:
    """The energy model or the plate, for the questions to use."""
    scope = answers.scope
    with scope.faults.caught():
        answers.plate = read_plate(scope)
        answers.energy_model = read_energy_model(answers)
    if not scope.tree.of("plate", "coordinate", "energy"):
        for line in scope.tree.of("imperfection"):
            message = "this imperfection belongs to no member, plate or energy model"
            scope.faults.error(line.span, message, f"for a member, write `imperfection on A-B: {line[0].text}`")


def _of_model(answers: Answers, phrase: Syntax, name: Syntax, query: type[EnergyQuery], terms: int = 1) -> Asked:
    """Its values are the first `terms` coefficients of the load, in powers of the first coordinate."""
    scope, model = answers.scope, answers.energy_model
    if model is None and scope.tree.of("coordinate", "energy"):
        raise AlreadyReported
    if model is None:
        hint = "name the freedom of a chain of rigid members, as in `coordinate theta = rotation on A-B clockwise`"
        message = f"`{phrase.text}` needs an energy model, and this problem has none"
        raise InputError.at(phrase.span, message, hint, "or write `coordinate theta` and an `energy` line")
    if model.energy is not None:
        symbols = model.energy.free_symbols - {*model.imperfections, *(own.symbol for own in model.coordinates)}
        load = load_named(answers, name, symbols, "the energy")
    elif answers.places(phrase).structure.kind is not Kind.PLANE:
        raise InputError.at(model.span, "a drawn energy model must lie in a plane", "give its nodes two coordinates")
    else:
        load = load_named(answers, name, load_symbols(scope) - set(model.imperfections), "any load")
    first = scope.symbols[model.coordinates[0].symbol]
    asked = with_load(answers, lambda *sought: query(with_dimensions(scope, model), *sought), load)
    return replace(asked, dimensions=tuple(load.dimension / first**power for power in range(terms)))


def energy_critical(answers: Answers, phrase: Syntax) -> Asked:
    return _of_model(answers, phrase, phrase[0], EnergyCritical)


def _equilibrium_path(answers: Answers, phrase: Syntax) -> Asked:
    return _of_model(answers, phrase, phrase[0], EquilibriumPath)


def _post_buckling(answers: Answers, phrase: Syntax) -> Asked:
    return _of_model(answers, phrase, phrase[0], PostBuckling, terms=3)


def _paths(answers: Answers, phrase: Syntax) -> Asked:
    return _of_model(answers, phrase, require_sought_name(answers.scope, phrase), Paths, terms=0)


def _plate(answers: Answers) -> Plate:
    if answers.plate is None:
        raise AlreadyReported
    return answers.plate


def plate_critical(answers: Answers, phrase: Syntax) -> Asked:
    plate = _plate(answers)
    shaping = plate.a.free_symbols | plate.b.free_symbols | plate.D.free_symbols
    symbols = (plate.Nx.free_symbols | plate.Ny.free_symbols) - shaping
    load = load_named(answers, phrase[0], symbols, "the plate's `Nx` or `Ny`")
    return with_load(answers, partial(PlateCritical, plate, waves=answers.counter("m")), load)


def _placeless_movement(answers: Answers, phrase: Syntax) -> Asked:
    if answers.scope.tree.of("plate") and phrase[0].kind == "deflection":
        return settled(PlateDeflection(_plate(answers)), LENGTH)
    answers.places(phrase)
    hint = f"add a place, as in `{phrase.text} at B`, `{phrase.text} on A-B at L/2` or `{phrase.text} on A-B`"
    raise InputError.at(phrase.span, f"this does not say where the {phrase[0].kind} is wanted", hint)


ENERGY_QUANTITIES: dict[str, Reader] = {
    "equilibrium_path": _equilibrium_path,
    "post_buckling": _post_buckling,
    "paths": _paths,
    "placeless_movement": _placeless_movement,
}
