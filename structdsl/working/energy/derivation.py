"""The statement of an energy model, and the derivation of a drawn one's energy."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from sympy import Expr, S

from structdsl.algebra.written import Factors, Named, Raised
from structdsl.energy.potential import Derivation, Store, Work
from structdsl.energy.quantities import Study
from structdsl.figures.energy.displaced import displaced_figure
from structdsl.model.energy import EnergyModel, Freedom
from structdsl.model.places import AtNode, OnChain
from structdsl.model.structure import Foundation, Hinge, Kind, NodeLoad, PointLoad, Spring
from structdsl.model.wording import direction_senses
from structdsl.working.energy.notation import energy_name, length_names, settings, with_lengths
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Words, Writer, equation, joined, text, times, total


def state_model(writer: Writer, model: EnergyModel) -> None:
    if model.energy is None:
        writer.say("Let {}. The movements may be large.", joined([_defined(each) for each in model.coordinates]))
    else:
        _state_energy(writer, model, model.energy)
    if flaws := list(model.imperfections):
        writer.say("The {} {}.", "imperfections are" if len(flaws) > 1 else "imperfection is", joined(flaws))


def _state_energy(writer: Writer, model: EnergyModel, energy: Expr) -> None:
    symbols = [freedom.symbol for freedom in model.coordinates]
    noun = "coordinates" if len(symbols) > 1 else "coordinate"
    writer.say("A system with the {} {} has the total potential energy", noun, joined(symbols))
    writer.equations([equation(energy_name(writer, energy), energy)])


def derive_energy(writer: Writer, model: EnergyModel, study: Study, derivation: Derivation) -> None:
    potential = study.potential
    writer.step("The displaced shape")
    if model.imperfections:
        writer.say("The perfect system has {}.", settings(dict.fromkeys(model.imperfections, S.Zero)))
    if spare := potential.freedoms[potential.named :]:
        writer.say("The model can move in other ways too, so let {}.", joined([_defined(each) for each in spare]))
    drawing = displaced_figure(writer.scene, derivation.kinematics, _shares(study), model.imperfections)
    writer.figures([("displaced", drawing, "The displaced shape")])
    _movements(writer, study, derivation)
    writer.step("The total potential energy")
    writer.say(
        "Each elastic part stores half its stiffness times the square of its deformation. Each load keeps its "
        "direction, and loses potential equal to its size times its movement that way."
    )
    stores = [replace(store, stretch=with_lengths(writer, study, store.stretch)) for store in derivation.stores]
    rows: list[list[Words]] = [[_store_name(s), s.stiffness, s.stretch] for s in stores]
    rows += [[_work_name(work), work.force, work.movement] for work in derivation.works]
    writer.table(["", "Stiffness or load", "Deformation or movement"], rows)
    terms = [Factors(s.stiffness / 2, Raised(s.stretch, 2)) for s in stores]
    terms += [_lost(work) for work in derivation.works]
    writer.equations([equation(energy_name(writer, potential.energy), total(terms))])


def _lost(work: Work) -> Expr:
    """−PL(1 − cos θ), as one product if the load is a plain one."""
    return (
        -work.force * work.movement
        if work.force.is_Symbol and work.movement.is_Mul
        else times(-work.force, work.movement)
    )


def _shares(study: Study) -> list[float]:
    """Every coordinate that moves is drawn positive, and no two alike."""
    found = study.critical.trial.instability
    moves = [
        index < study.potential.named or found.takes_part(index) or q not in study.critical.path.still
        for index, q in enumerate(study.potential.coordinates)
    ]
    return [float(size) for size in np.array(moves) * np.resize([1.0, 0.5, 0.8], len(moves))]


def _movements(writer: Writer, study: Study, derivation: Derivation) -> None:
    kinematics, coordinates = derivation.kinematics, study.potential.coordinates
    if kinematics.member_turns:
        writer.say("Each rigid link keeps its length as it turns.")
    turns = [
        equation(Named(turn, writer.names.of(("turn", name), f"phi_{spelt(name)}")), turn)
        for name, turn in sorted(kinematics.member_turns.items())
        if turn != 0 and not _is_named(name, turn, study.potential.freedoms)
    ]
    if turns:
        writer.say(
            "To stay joined to the rest, {} anticlockwise by:",
            "these links turn" if len(turns) > 1 else "this link turns",
        )
        writer.equations(turns)
    moving = {node: move for node, move in kinematics.moves.items() if any(part.has(*coordinates) for part in move)}
    writer.say("The nodes move as follows.")
    writer.table(["Node", "To the right", "Upwards"], ([node, *move] for node, move in moving.items()))
    if derivation.lengths:
        writer.say("The {} then:", "lengths of the bars are" if len(derivation.lengths) > 1 else "length of the bar is")
        writer.equations(equation(name, name.args[0]) for name in length_names(writer, study).values())


def _is_named(member: str, turn: Expr, freedoms: tuple[Freedom, ...]) -> bool:
    """Whether a coordinate is this link's own rotation."""
    for freedom in (each for each in freedoms if each.symbol in (turn, -turn)):
        place = freedom.place.chain if isinstance(freedom.place, OnChain) else freedom.place
        if isinstance(place, AtNode):
            return place.node in member.split("-")
        return place is not None and member in [leg.member for leg in place.legs]
    return False


def _defined(freedom: Freedom) -> Words:
    place, direction = freedom.place, freedom.direction
    assert place is not None and direction is not None
    if isinstance(place, AtNode):
        where: Words = place.node
    elif isinstance(place, OnChain):
        where = text("the point {} along {}", place.distance, spelt(place.chain.name))
    else:
        where = spelt(place.name)
    sense = (direction_senses(direction, Kind.PLANE) or ("in the direction shown",))[0]
    if direction.rotational:
        return text("{} be the {} rotation of {}", freedom.symbol, sense, where)
    return text("{} be the movement of {} {}", freedom.symbol, where, sense)


def _store_name(store: Store) -> str:
    source = store.source
    if isinstance(source, Spring):
        return f"{'Rotational spring' if source.direction.rotational else 'Spring'} at {source.node}"
    if isinstance(source, Hinge):
        return f"Elastic hinge at {source.node}"
    if isinstance(source, Foundation):
        return f"Foundation of {spelt(source.member)}, {store.part}"
    return f"Bar {spelt(source.name)}"


def _work_name(work: Work) -> str:
    source = work.source
    noun = "Couple" if source.direction.rotational else "Load"
    if isinstance(source, NodeLoad):
        return f"{noun} at {source.node}"
    return f"{noun if isinstance(source, PointLoad) else 'Resultant'} on {spelt(source.member)}"
