"""Words and steps that the questions about a structure share."""

from __future__ import annotations

from sympy import Expr

from structdsl.algebra.written import PutIn
from structdsl.model.geometry import Direction, X
from structdsl.model.places import AtNode, Chain, Place, Side
from structdsl.model.structure import Kind
from structdsl.model.units import LENGTH
from structdsl.model.wording import direction_senses
from structdsl.statics.places import along_member, node_at
from structdsl.statics.states import Cut, Piece
from structdsl.working.structures.laws import best_form
from structdsl.working.structures.subject import Whole, spelt, subscript
from structdsl.working.writer import Words, Writer, text

READ_OFF = "The values asked for"


def place_words(writer: Writer, place: Place) -> Words:
    if isinstance(place, AtNode):
        return f"at {place.node}"
    if isinstance(place, Chain):
        return f"along {spelt(place.name)}"
    chain = place.chain
    side = {Side.BEFORE: "just before", Side.EITHER: "at", Side.AFTER: "just after"}[place.side]
    node = next((node for index, node in enumerate(chain.nodes) if chain.distance_to(index) == place.distance), None)
    if node:
        return f"in {spelt(chain.name)} {side} {node}"
    distance = writer.as_stated(place.distance, LENGTH)
    return text("{} a distance {} from {} along {}", side, distance, chain.nodes[0], spelt(chain.name))


def place_subscript(whole: Whole, place: Place, cut: Cut | None) -> str:
    node = node_at(whole.system, cut) if cut else None
    chain = place if isinstance(place, Chain) else None if isinstance(place, AtNode) else place.chain
    return node or subscript(chain.nodes[0], chain.nodes[-1]) if chain else str(node)


def directed(whole: Whole, noun: str, direction: Direction) -> str:
    """horizontal reaction"""
    senses = direction_senses(direction, whole.kind)
    if direction.rotational:
        return noun if whole.kind is Kind.PLANE or not senses else f"{noun} about {senses[0][-1]}"
    if senses and senses[0].startswith("along"):
        return f"{noun} along {senses[0][-1]}"
    upright = senses is not None and senses[0].endswith("wards")
    plain = upright and (whole.system.beam_axis or whole.kind is Kind.GRILLAGE)
    return noun if plain or not senses else f"{'vertical' if upright else 'horizontal'} {noun}"


def value_put_in(whole: Whole, piece: Piece, cut: Cut) -> Expr | None:
    function, variable = best_form(whole, piece), whole.variable(cut.member)
    return (
        PutIn.of(function, {variable: whole.position(cut.member, cut.position)})
        if function.has(variable) and cut.position != 0
        else None
    )


def along_chain(whole: Whole, chain: Chain, name: Expr, combined: bool = False) -> None:
    """Only a chain that measures x otherwise than its members do needs any more words."""
    changes = [(leg.member, along_member(chain, index)) for index, leg in enumerate(chain.legs)]
    changed = [text("{} in {}", whole.tidy.of(place), spelt(member)) for member, place in changes if place != X]
    arcs = [member for member, _ in changes if whole.structure.member(member).arc]
    if combined:
        whole.writer.say("The size of the action is the root of the sum of the squares of its two components.")
    if arcs:
        whole.writer.say("On an arc, {} is the distance along it over its radius.", whole.variable(arcs[0]))
    if changed:
        whole.writer.say(
            "To measure {} from {} all along {}, replace it by {}.",
            X,
            chain.nodes[0],
            spelt(chain.name),
            tuple(part for index, item in enumerate(changed) for part in ((", and by ", *item) if index else item)),
        )
    if changed or arcs or combined:
        whole.writer.say("The result, {}, stands among the answers.", name)
