"""The direction that a phrase means at a place."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.compiler.directions import OF_A_MEMBER, fixed_direction, member_direction, require_suits
from structdsl.compiler.places import Places, local_distance
from structdsl.compiler.vectors import minus
from structdsl.errors import InputError
from structdsl.model.geometry import Direction, X
from structdsl.model.places import AtNode, Chain, Place, Side
from structdsl.model.queries import AnswerName
from structdsl.model.structure import Member
from structdsl.syntax.tree import Syntax


def direction_at(places: Places, place: Place, phrase: Syntax) -> Direction:
    structure = places.structure
    if phrase.kind not in OF_A_MEMBER:
        return require_suits(structure.kind, fixed_direction(places.scope, structure.kind, phrase), phrase)
    spots = _spots(places, place, phrase)
    first, *others = (member_direction(structure, member, along, phrase) for member, along in spots)
    for (member, _), other in zip(spots[1:], others, strict=True):
        if not all(map(places.scope.knowledge.is_zero, minus(first.vector, other.vector))):
            name = spots[0][0].name
            message = f"`{phrase.text}` is a different direction for {name} and for {member.name}"
            raise InputError.at(phrase.span, message, f"name one member, as in `on {name}`")
    return require_suits(structure.kind, first, phrase)


def _spots(places: Places, place: Place, phrase: Syntax) -> list[tuple[Member, Expr]]:
    """Each member that the place may be on, with the distance from its start."""
    if isinstance(place, AtNode):
        return [(m, S.Zero if m.start == place.node else m.length) for m in places.structure.members_at(place.node)]
    chain, distance = (place, X) if isinstance(place, Chain) else (place.chain, place.distance)
    if isinstance(place, Chain) or distance.has(AnswerName):
        return [(member, local_distance(chain, index, distance)) for index, member in enumerate(places.members(chain))]
    found = places.locate(chain, distance, phrase.span)
    return {Side.BEFORE: found[:1], Side.EITHER: found, Side.AFTER: found[-1:]}[place.side]
