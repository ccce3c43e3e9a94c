"""The statements `settle`, `heat` and `misfit`."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import S

from structdsl.compiler.places import Places
from structdsl.compiler.pointing import direction_at
from structdsl.compiler.scope import keyed
from structdsl.compiler.supports import held_directions
from structdsl.compiler.vectors import dot
from structdsl.errors import InputError
from structdsl.model.places import AtNode
from structdsl.model.problem import Role
from structdsl.model.structure import Heat, Kind, Load, Misfit, Settlement
from structdsl.model.units import ANGLE, LENGTH, TEMPERATURE
from structdsl.syntax.tree import Syntax

_HEAT = {"alpha": TEMPERATURE**-1, "dT": TEMPERATURE, "gradient": TEMPERATURE / LENGTH}


def read_settlement(places: Places, line: Syntax) -> Iterator[Load]:
    for label in line[0]:
        held = held_directions(places, label, "it cannot settle")
        for action in line[1]:
            if action[1]:
                raise InputError.at(action.span, "a settlement has one value", "write `d down`")
            direction = direction_at(places, AtNode(label.value), action[2])
            shares = (dot(direction.vector, own.vector) for own in held if own.rotational == direction.rotational)
            if all(map(places.scope.knowledge.is_zero, shares)):
                message = f"nothing at {label.text} holds it in that direction, so this settlement moves nothing"
                raise InputError.at(action[2].span, message, "change the direction, or the kind of support")
            dimension, subject = (ANGLE, "a support's rotation") if direction.rotational else (LENGTH, "a settlement")
            yield Settlement(
                label.value, places.scope.constant(action[0], dimension, subject, Role.STRAIN), direction, line.span
            )


def read_heat(places: Places, line: Syntax) -> Iterator[Load]:
    items = keyed(line[1], tuple(_HEAT), "`heat`")
    if "alpha" not in items or len(items) < 2:
        message = "`heat` needs the coefficient of expansion `alpha`, with `dT` or `gradient` or both"
        raise InputError.at(line[1].span, message, "write `alpha = alpha, dT = T`")
    values = {key: places.scope.constant(phrase, _HEAT[key], f"`{key}`", Role.STRAIN) for key, phrase in items.items()}
    rise, gradient = values.get("dT", S.Zero), values.get("gradient", S.Zero)
    if gradient != 0 and places.structure.kind is Kind.SPACE:
        message = "a member of a space frame has no one side for a temperature gradient to point to"
        raise InputError.at(items["gradient"].span, message, "use `dT` alone, or a plane structure or grillage")
    if rise != 0:
        _note_no_effect_on_grillage(places, items["dT"])
    for member in (member for chain in line[0] for member in places.members(places.chain(chain))):
        if member.is_bar and gradient != 0:
            message = f"{member.name} is a bar, which does not bend, so it cannot take a gradient"
            raise InputError.at(items["gradient"].span, message, "use `dT` alone, or make it a `member`")
        yield Heat(member.name, values["alpha"], rise, gradient, line.span)


def read_misfit(places: Places, line: Syntax) -> Iterator[Load]:
    excess = places.scope.constant(line[1], LENGTH, "a misfit", Role.STRAIN)
    _note_no_effect_on_grillage(places, line[1])
    for chain in map(places.chain, line[0]):
        for leg in chain.legs:
            yield Misfit(leg.member, excess * (leg.length / chain.length).cancel(), line.span)


def _note_no_effect_on_grillage(places: Places, phrase: Syntax) -> None:
    if places.structure.kind is Kind.GRILLAGE:
        message = "a change of length acts in the plane of a grillage, so it has no effect on the answers"
        places.scope.faults.warn(phrase.span, message, "for its effect, give the nodes three coordinates")
