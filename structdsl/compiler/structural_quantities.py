"""The quantities of a structure."""

from __future__ import annotations

from dataclasses import replace

from structdsl.compiler.answers import Answers, Asked, Reader, settled
from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.places import Places, far_end
from structdsl.compiler.pointing import direction_at
from structdsl.compiler.supports import held_directions
from structdsl.errors import InputError
from structdsl.model import queries
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.places import AtNode, Chain, OnChain, Place, Side
from structdsl.model.queries import Action, Movement, Reaction, Resultant
from structdsl.model.section import UnsymmetricalDeflection
from structdsl.model.structure import Kind
from structdsl.model.units import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from structdsl.syntax.tree import Syntax

_RESULTANTS = {
    "moment": (Resultant.MOMENT, MOMENT),
    "shear": (Resultant.SHEAR, FORCE),
    "axial_force": (Resultant.AXIAL, FORCE),
    "torque": (Resultant.TORQUE, MOMENT),
}
_NOT_CARRIED = {(Kind.PLANE, "torque"): "a plane structure", (Kind.GRILLAGE, "axial_force"): "a grillage"}
_SIDES = {"on_at": Side.EITHER, "before": Side.BEFORE, "after": Side.AFTER}


def read_place(answers: Answers, phrase: Syntax) -> Place:
    places = answers.places(phrase)
    if phrase.kind == "at_node":
        return AtNode(places.node(phrase[0]))
    chain = places.chain(phrase[0])
    if phrase.kind == "on" or (
        phrase.kind == "on_at" and phrase[1][0].value == "x" and "x" not in (*chain.nodes, *answers.found)
    ):
        return chain
    distance, side = places.distance(chain, phrase[1], answers.lookup), _SIDES[phrase.kind]
    if (side, distance) in ((Side.BEFORE, 0), (Side.AFTER, chain.length)):
        message = f"there is nothing of {chain.name} {phrase.kind} `{phrase[1].text}`"
        raise InputError.at(phrase[1].span, message, f"write `on {chain.name} at {phrase[1].text}`")
    return OnChain(chain, distance, side)


def read_resultant(places: Places, phrase: Syntax) -> Resultant:
    if carrier := _NOT_CARRIED.get((places.structure.kind, phrase.kind)):
        hint = "it has moments and shears" + (" and torques" if phrase.kind != "torque" else " and axial forces")
        raise InputError.at(phrase.span, f"{carrier} carries no {phrase.text.lower()}", hint)
    return _RESULTANTS[phrase.kind][0]


def read_reaction(answers: Answers, phrase: Syntax) -> Reaction:
    places, label = answers.places(phrase), phrase[0][0]
    held_directions(places, label, "it has no reaction")
    return Reaction(label.value, direction_at(places, AtNode(label.value), phrase[1] or replace(phrase, kind="up")))


def read_action(answers: Answers, phrase: Syntax) -> Action:
    return Action(read_resultant(answers.places(phrase), phrase[0]), read_place(answers, phrase[1]))


def read_movement(answers: Answers, phrase: Syntax) -> Movement:
    places, place = answers.places(phrase), read_place(answers, phrase[1])
    return Movement(place, _movement_direction(places, place, phrase[0], phrase[2]))


def _movement_direction(places: Places, place: Place, movement: Syntax, phrase: Syntax) -> Direction:
    turns = movement.kind == "rotation"
    if turns and not phrase and places.structure.kind is Kind.GRILLAGE:
        raise InputError.at(movement.span, "a joint of a grillage turns about two axes", "add `about x` or `about y`")
    direction = direction_at(places, place, phrase or replace(movement, kind="anticlockwise" if turns else "down"))
    if direction.rotational != turns:
        hint = "use `clockwise`, `anticlockwise` or `about x`" if turns else "for a turn, ask for the `rotation`"
        raise InputError.at(phrase.span, f"a {movement.kind} cannot be `{phrase.text}`", hint)
    return direction


def _of_reaction(direction: Direction) -> Dimension:
    return MOMENT if direction.rotational else FORCE


def _of_movement(direction: Direction) -> Dimension:
    return ANGLE if direction.rotational else LENGTH


def _reaction(answers: Answers, phrase: Syntax) -> Asked:
    reaction = read_reaction(answers, phrase)
    return settled(reaction, _of_reaction(reaction.direction))


def _reactions(answers: Answers, phrase: Syntax) -> Asked:
    structure = answers.places(phrase).structure
    held = [direction for support in structure.supports for direction in support.restraints]
    return settled(
        queries.Reactions(), *map(_of_reaction, [*held, *(spring.direction for spring in structure.springs)])
    )


def _bar_forces(answers: Answers, phrase: Syntax) -> Asked:
    bars = [member for member in answers.places(phrase).structure.members if member.is_bar]
    if not bars:
        raise InputError.at(phrase.span, "this structure has no bars", "for a member, ask for `axial force on A-B`")
    return settled(queries.BarForces(), *[FORCE] * len(bars))


def _movement(answers: Answers, phrase: Syntax) -> Asked:
    if answers.places(phrase).unsymmetrical and phrase[0].kind == "deflection":
        return _unsymmetrical_deflection(answers, phrase)
    movement = read_movement(answers, phrase)
    return settled(movement, _of_movement(movement.direction))


def _unsymmetrical_deflection(answers: Answers, phrase: Syntax) -> Asked:
    if phrase[2].kind == "along" and phrase[2][0].value.lower() == "z":
        return settled(UnsymmetricalDeflection(read_place(answers, phrase[1]), FREEDOMS["uz"]), LENGTH)
    movement = read_movement(answers, phrase)
    return settled(UnsymmetricalDeflection(movement.place, movement.direction), LENGTH)


def _total_deflection(answers: Answers, phrase: Syntax) -> Asked:
    place = read_place(answers, phrase[0])
    is_unsymmetrical = answers.places(phrase).unsymmetrical
    return settled(UnsymmetricalDeflection(place, None) if is_unsymmetrical else queries.TotalDeflection(place), LENGTH)


def _internal(answers: Answers, phrase: Syntax) -> Asked:
    return settled(read_action(answers, phrase), _RESULTANTS[phrase[0].kind][1])


def _max_internal(answers: Answers, phrase: Syntax) -> Asked:
    places = answers.places(phrase)
    extreme = queries.Extreme(read_resultant(places, phrase[0]), _chains(places, phrase[1]))
    return settled(extreme, _RESULTANTS[phrase[0].kind][1], LENGTH)


def _max_movement(answers: Answers, phrase: Syntax) -> Asked:
    places = answers.places(phrase)
    on, way = (phrase[1], phrase[2]) if phrase.kind == "max_movement" else (phrase[2], phrase[1])
    chains = _chains(places, on)
    first, *others = (_movement_direction(places, chain, phrase[0], way) for chain in chains)
    if any(other != first for other in others):
        message = f"`{way.text}` is not the same direction for every member"
        raise InputError.at(way.span, message, f"name one, as in `on {chains[0].name}`")
    return settled(queries.Extreme(first, chains), _of_movement(first), LENGTH)


def _chains(places: Places, on: Syntax) -> tuple[Chain, ...]:
    """The chain that is named; or the whole structure, as one chain if it is a simple path."""
    if on:
        return (places.chain(on[0]),)
    structure = places.structure
    ends = [node.name for node in structure.nodes if len(structure.members_at(node.name)) == 1]
    path = ends[:1]
    while path and len(onward := {far_end(m, path[-1]) for m in structure.members_at(path[-1])} - set(path)) == 1:
        path += onward
    if len(path) != len(structure.members) + 1:
        return tuple(places.through((member.start, member.end)) for member in structure.members)
    first, last = structure.node(path[0]).position, structure.node(path[-1]).position
    if all(node.position[1:] == first[1:] for node in structure.nodes):
        is_backwards = places.scope.knowledge.signs.sign(last[0] - first[0]) == -1
    else:
        is_backwards = path.index(structure.members[0].start) > path.index(structure.members[0].end)
    return (places.through(tuple(path[::-1] if is_backwards else path)),)


def _redundancy(answers: Answers, phrase: Syntax) -> Asked:
    answers.places(phrase)
    return settled(queries.Redundancy(), NUMBER)


def _matrix(answers: Answers, phrase: Syntax) -> Asked:
    answers.places(phrase)
    query = queries.FlexibilityMatrix if phrase.kind == "flexibility_matrix" else queries.StiffnessMatrix
    return Asked(query, (Inferred.fresh(),))


STRUCTURAL_QUANTITIES: dict[str, Reader] = {
    "reaction": _reaction,
    "reactions": _reactions,
    "bar_forces": _bar_forces,
    "movement": _movement,
    "total_deflection": _total_deflection,
    "internal": _internal,
    "max_internal": _max_internal,
    "max_movement": _max_movement,
    "max_movement_along": _max_movement,
    "redundancy": _redundancy,
    "flexibility_matrix": _matrix,
    "stiffness_matrix": _matrix,
}
