"""Moments, shears, axial forces and torques at a point and along a chain."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sympy import Expr, Piecewise

from structdsl.algebra.calculus import value_at
from structdsl.algebra.field import Exact
from structdsl.algebra.vectors import square_root
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.places import AtNode, Chain, OnChain, Point
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.model.wording import action_senses, listed
from structdsl.statics.equilibrium import System
from structdsl.statics.places import along_chain, along_member, cuts_at, node_at
from structdsl.statics.states import Cut, Piece, State


@dataclass(frozen=True, eq=False)
class ChainPiece:
    """A member's own piece, and the same function of the distance along a chain."""

    own: Piece
    leg: int
    start: Expr
    end: Expr
    function: Exact


def is_magnitude(system: System, resultant: Resultant) -> bool:
    return system.structure.kind is Kind.SPACE and resultant in (Resultant.MOMENT, Resultant.SHEAR)


def action_pieces(state: State, member: str, resultant: Resultant) -> list[Piece]:
    """Where the action is a magnitude, these are its square."""
    system = state.system
    components = system.lines[member].components_of(resultant)
    power = 2 if is_magnitude(system, resultant) else 1
    return [
        Piece(member, part.start, part.end, system.field.sum(c.of(part.wrench) ** power for c in components).reduced())
        for part in state.stretches(member)
    ]


def written_action(system: System, resultant: Resultant, value: Exact, near: Expr | None = None) -> Expr:
    return square_root(value) if is_magnitude(system, resultant) else system.tidy(value, near)


def action_at(state: State, resultant: Resultant, point: Point, span: Span) -> tuple[Cut, Expr]:
    system = state.system
    cuts = cuts_at(system, point, span)
    cuts = [cut for cut in cuts if system.lines[cut.member].components_of(resultant)] or cuts
    values = {
        cut: value_at(
            action_pieces(state, cut.member, resultant)[state.stretch_index(cut, span)].function,
            system.field(cut.position),
        )
        for cut in cuts
    }
    require_one_value(system, resultant.value, point, values, span, lambda v: written_action(system, resultant, v))
    return cuts[0], written_action(system, resultant, values[cuts[0]])


def require_one_value(
    system: System, what: str, point: Point, values: dict[Cut, Exact], span: Span, written: Callable[[Exact], Expr]
) -> None:
    first, *rest = values.values()
    if all(system.field.vanishes((value - first).numerator, generic=False) for value in rest):
        return
    places = [_spelling(system, point, cut, index) for index, cut in enumerate(values)]
    found = [
        f"{str(written(value)).replace('**', '^')} {place}"
        for value, place in zip(values.values(), places, strict=True)
    ]
    choices = " or ".join(f"`{what} {place}`" for place in places)
    raise InputError.at(
        span, f"the {what} has {len(found)} values here: {listed(found)}", f"say which is meant: {choices}"
    )


def _spelling(system: System, point: Point, cut: Cut, index: int) -> str:
    node = point.node if isinstance(point, AtNode) else node_at(system, cut)
    if node:
        return f"on {cut.member} at {node}"
    assert isinstance(point, OnChain)
    return f"on {point.chain.name} {('before', 'after')[index]} {str(point.distance).replace('**', '^')}"


def chain_pieces(system: System, chain: Chain, of_member: Callable[[int], Sequence[Piece]]) -> list[ChainPiece]:
    """In walking order. `of_member` gives the pieces of the chain's member of that index."""
    found = []
    for index, leg in enumerate(chain.legs):
        place = system.field(along_member(chain, index))
        for piece in reversed(of_member(index)) if leg.backwards else of_member(index):
            ends = [system.tidy.of(along_chain(chain, index, end)) for end in (piece.start, piece.end)]
            start, end = reversed(ends) if leg.backwards else ends
            found.append(ChainPiece(piece, index, start, end, value_at(piece.function, place).reduced()))
    return found


def as_function(pieces: Sequence[ChainPiece], written: Callable[[Exact, Expr], Expr]) -> Expr:
    """One formula if that serves all along, and otherwise a Piecewise."""
    last = [
        p
        for p, following in zip(pieces, [*pieces[1:], None], strict=True)
        if not following or following.function - p.function
    ]
    cases = [(written(piece.function, (piece.start + piece.end) / 2), piece.end >= X) for piece in last]
    return cases[0][0] if len(cases) == 1 else Piecewise(*cases[:-1], (cases[-1][0], True), evaluate=False)


def senses_on(system: System, resultant: Resultant, members: Sequence[str]) -> tuple[str, str] | None:
    """The words for a positive and a negative action, if they are the same on all these members."""
    words = {_senses(system, resultant, member) for member in members}
    return words.pop() if len(words) == 1 else None


def _senses(system: System, resultant: Resultant, member: str) -> tuple[str, str] | None:
    line, kind = system.lines[member], system.structure.kind
    if resultant is not Resultant.MOMENT or kind is not Kind.PLANE:
        return action_senses(resultant, level=kind is Kind.GRILLAGE)
    if line.member.arc:
        sides = "tension on the inside", "tension on the outside"
        return sides if line.member.arc.axis[2] < 0 else sides[::-1]
    if not line.chord.x:
        sides = "tension on the right", "tension on the left"
        return sides if float(line.chord.y) > 0 else sides[::-1]
    return action_senses(resultant, level=True, rightwards=float(line.chord.x) > 0)
