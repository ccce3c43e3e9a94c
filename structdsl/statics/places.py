"""Finds the cross-sections at a named place."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.places import AtNode, Chain, Leg, OnChain, Point, Side
from structdsl.model.structure import Member
from structdsl.statics.equilibrium import System
from structdsl.statics.loading import order
from structdsl.statics.states import Cut


def end_cut(member: Member, node: str) -> Cut:
    return Cut(member.name, S.Zero, True) if node == member.start else Cut(member.name, member.length, False)


def node_at(system: System, cut: Cut) -> str | None:
    member = system.structure.member(cut.member)
    return member.start if cut.position == 0 else member.end if cut.position == member.length else None


def cuts_at(system: System, point: Point, span: Span) -> list[Cut]:
    """Every member's end at a node; or, on a chain, the sections on the sides that are meant, in walking order."""
    if isinstance(point, AtNode):
        return [end_cut(member, point.node) for member in system.structure.members_at(point.node)]
    cuts = [cut for side, cut in _either_side(system, point, span) if point.side in (side, Side.EITHER)]
    if not cuts:
        raise InputError.at(
            span,
            f"this place is not on {point.chain.name}",
            f"distances run from 0 at {point.chain.nodes[0]} to {point.chain.length} at {point.chain.nodes[-1]}",
        )
    return cuts


def along_chain(chain: Chain, index: int, position: Expr) -> Expr:
    """The distance along the chain of a position on one of its members."""
    return chain.distance_to(index) + _flipped(chain.legs[index], position)


def along_member(chain: Chain, index: int, distance: Expr = X) -> Expr:
    return _flipped(chain.legs[index], distance - chain.distance_to(index))


def _flipped(leg: Leg, position: Expr) -> Expr:
    return leg.length - position if leg.backwards else position


def _either_side(system: System, point: OnChain, span: Span) -> list[tuple[Side, Cut]]:
    chain, structure = point.chain, system.structure
    # A node is recognised before anything is compared, so that naming one never needs an assumption.
    stations = [chain.distance_to(index) for index in range(len(chain.nodes))]
    known = [index for index, station in enumerate(stations) if station == point.distance]
    for index in known or range(len(stations)):
        beyond = order(system.signs, point.distance, stations[index], span)
        if beyond == 0:
            legs = {Side.BEFORE: chain.legs[max(index - 1, 0) : index], Side.AFTER: chain.legs[index : index + 1]}
            return [
                (side, end_cut(structure.member(leg.member), chain.nodes[index])) for side in legs for leg in legs[side]
            ]
        if beyond < 0 and index > 0:
            leg, position = chain.legs[index - 1], along_member(chain, index - 1, point.distance)
            return [
                (side, Cut(leg.member, position, (side is Side.AFTER) != leg.backwards))
                for side in (Side.BEFORE, Side.AFTER)
            ]
        if beyond < 0:
            break
    return []
