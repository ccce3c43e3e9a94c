"""The answer to each question that can be asked of a structure, with what its working will print."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from sympy import Add, Expr, ImmutableMatrix, Integer, sqrt

from structdsl.algebra.linear import ONE, Elimination, Form, cleaned, substitute
from structdsl.algebra.tidy import length
from structdsl.algebra.vectors import square_root
from structdsl.errors import InputError, Span
from structdsl.model import queries
from structdsl.model.geometry import Direction, X
from structdsl.model.places import Chain
from structdsl.model.queries import Resultant
from structdsl.model.results import Result, Value
from structdsl.model.units import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from structdsl.model.wording import direction_keyword, direction_senses
from structdsl.statics.actions import (
    ChainPiece,
    action_at,
    action_pieces,
    as_function,
    chain_pieces,
    is_magnitude,
    senses_on,
    written_action,
)
from structdsl.statics.analysis import Analysis
from structdsl.statics.deflections import PointMovement, movement_at, movement_pieces
from structdsl.statics.extremes import Peak, greatest
from structdsl.statics.places import along_chain, end_cut
from structdsl.statics.redundants import ReleasedReaction
from structdsl.statics.states import Cut
from structdsl.statics.straight_beams import idle_redundants


@dataclass(frozen=True)
class AtCut(Result):
    cut: Cut


@dataclass(frozen=True)
class AtPoint(Result):
    """One movement, or the components of a total deflection."""

    movements: tuple[PointMovement, ...]


@dataclass(frozen=True)
class AlongChain(Result):
    pieces: tuple[ChainPiece, ...]


@dataclass(frozen=True)
class Greatest(Result):
    """The peak lies on `pieces[peak.index]`, which is on `chain`."""

    pieces: tuple[ChainPiece, ...]
    peak: Peak
    chain: Chain


@dataclass(frozen=True)
class Condensed(Result):
    """A matrix for the redundants or unknowns that are `kept`, out of the `full` one."""

    kept: tuple[Hashable, ...]
    full: Mapping[Hashable, Form]


def reactions(analysis: Analysis, query: queries.Reactions, span: Span) -> Result:
    kind = analysis.structure.kind
    rows: dict[str, Value] = {}
    for column in analysis.system.reactions:
        key = f"reaction at {column.node} {direction_keyword(column.direction, kind) or 'normal to the slope'}"
        key += " (spring)" * (key in rows)
        value = analysis.tidy(analysis.state.force(column))
        rows[key] = Value(
            value, force_dimension(column.direction.rotational), key, direction_senses(column.direction, kind)
        )
    return Result(tuple(rows.values()))


def bar_forces(analysis: Analysis, query: queries.BarForces, span: Span) -> Result:
    system = analysis.system
    values = []
    for bar in (member for member in analysis.structure.members if member.is_bar):
        force = analysis.state.action(end_cut(bar, bar.start), system.lines[bar.name].components[0])
        senses = senses_on(system, Resultant.AXIAL, [bar.name])
        values.append(Value(analysis.tidy(force), FORCE, f"axial force on {bar.name}", senses))
    return Result(tuple(values))


def reaction(analysis: Analysis, query: queries.Reaction, span: Span) -> Result:
    value = analysis.tidy(analysis.state.reaction(query.node, query.direction))
    senses = direction_senses(query.direction, analysis.structure.kind)
    return Result((Value(value, force_dimension(query.direction.rotational), senses=senses),))


def action(analysis: Analysis, query: queries.Action, span: Span) -> Result:
    system, resultant, place = analysis.system, query.resultant, query.place
    if isinstance(place, Chain):
        pieces = _pieces(analysis, resultant, place)
        function = as_function(pieces, partial(written_action, system, resultant))
        senses = None if function.has(X) else senses_on(system, resultant, [leg.member for leg in place.legs])
        return AlongChain((Value(function, dimension_of(resultant), senses=senses),), tuple(pieces))
    cut, value = action_at(analysis.state, resultant, place, span)
    return AtCut((Value(value, dimension_of(resultant), senses=senses_on(system, resultant, [cut.member])),), cut)


def movement(analysis: Analysis, query: queries.Movement, span: Span) -> Result:
    direction, place = query.direction, query.place
    if isinstance(place, Chain):
        pieces = _pieces(analysis, direction, place)
        return AlongChain((Value(as_function(pieces, analysis.tidy), dimension_of(direction)),), tuple(pieces))
    found = movement_at(analysis, place, direction, span)
    senses = direction_senses(found.direction, analysis.structure.kind)
    return AtPoint((Value(analysis.tidy(found.value), dimension_of(direction), senses=senses),), (found,))


def total_deflection(analysis: Analysis, query: queries.TotalDeflection, span: Span) -> Result:
    field, place = analysis.system.field, query.place
    axes = analysis.structure.kind.translations
    if isinstance(place, Chain):
        parts = zip(*(_pieces(analysis, axis, place) for axis in axes), strict=True)
        pieces = [
            ChainPiece(p[0].own, p[0].leg, p[0].start, p[0].end, field.sum(q.function**2 for q in p)) for p in parts
        ]
        return AlongChain((Value(as_function(pieces, lambda square, _: square_root(square)), LENGTH),), tuple(pieces))
    movements = tuple(movement_at(analysis, place, axis, span) for axis in axes)
    whole = square_root(field.sum(part.value**2 for part in movements))
    by_parts = sqrt(Add(*(analysis.tidy(part.value) ** 2 for part in movements)))
    return AtPoint((Value(by_parts if 2 * length(by_parts) < length(whole) else whole, LENGTH),), movements)


def extreme(analysis: Analysis, query: queries.Extreme, span: Span) -> Result:
    system, of = analysis.system, query.of
    found = [(chain, piece) for chain in query.chains for piece in _pieces(analysis, of, chain)]
    backwards = [chain.legs[piece.leg].backwards for chain, piece in found]
    peak = greatest(analysis.tidy, [piece.own for _, piece in found], backwards, span)
    chain, piece = found[peak.index]
    if isinstance(of, Direction):
        value, senses = peak.value, direction_senses(of, analysis.structure.kind)
    else:
        value, senses = peak.value, senses_on(system, of, [piece.own.member])
        if is_magnitude(system, of):
            value = (
                sqrt(value)
                if peak.uses_values or not peak.position.is_rational_function()
                else square_root(system.field(value))
            )
    where = along_chain(chain, piece.leg, peak.position)
    where = analysis.tidy.of(where.xreplace(system.signs.values) if peak.uses_values else where)
    name = of.value if isinstance(of, Resultant) else "rotation" if of.rotational else "deflection"
    values = (
        Value(value, dimension_of(of), senses=senses),
        Value(where, LENGTH, f"position of max {name} on {chain.name}"),
    )
    return Greatest(values, tuple(piece for _, piece in found), peak, chain)


def redundancy(analysis: Analysis, query: queries.Redundancy, span: Span) -> Result:
    return Result((Value(Integer(analysis.solver.system.redundancy), NUMBER),))


def flexibility_matrix(analysis: Analysis, query: queries.FlexibilityMatrix, span: Span) -> Result:
    released = analysis.solver.released
    idle = idle_redundants(analysis.solver.loading, released.redundants)
    kept = [r for r in released.redundants if r.span] or [r for r in released.redundants if r not in idle]
    if not kept:
        raise InputError.at(
            span, "the structure is statically determinate, so it has no flexibility matrix", "remove this line"
        )
    turns = [r.direction.rotational if isinstance(r, ReleasedReaction) else r.component.is_couple for r in kept]
    dimensions = tuple(MOMENT / (force_dimension(i) * force_dimension(j)) for i in turns for j in turns)
    full = {key: row for key, row in released.flexibility_rows().items() if key not in idle}
    return Condensed((Value(_condensed(analysis, full, kept), dimensions),), tuple(kept), full)


def stiffness_matrix(analysis: Analysis, query: queries.StiffnessMatrix, span: Span) -> Result:
    equations = analysis.solver.stiffness
    kept = [unknown for unknown in equations.unknowns if unknown.span] or equations.unknowns
    if not kept:
        raise InputError.at(span, "no joint is free to move, so there is no stiffness matrix", "remove this line")
    forces = [force_dimension(unknown.direction.rotational) for unknown in kept]
    dimensions = tuple(first * second / MOMENT for first in forces for second in forces)
    full: dict[Hashable, Form] = {q: substitute(equations.equation(q), {ONE: {}}) for q in equations.unknowns}
    return Condensed((Value(_condensed(analysis, full, kept), dimensions),), tuple(kept), full)


def force_dimension(rotational: bool) -> Dimension:
    return MOMENT if rotational else FORCE


def dimension_of(quantity: Resultant | Direction) -> Dimension:
    if isinstance(quantity, Direction):
        return ANGLE if quantity.rotational else LENGTH
    return force_dimension(quantity in (Resultant.MOMENT, Resultant.TORQUE))


def _pieces(analysis: Analysis, of: Resultant | Direction, chain: Chain) -> list[ChainPiece]:
    if isinstance(of, Direction):
        return chain_pieces(analysis.system, chain, partial(movement_pieces, analysis, of, chain))
    return chain_pieces(
        analysis.system, chain, lambda index: action_pieces(analysis.state, chain.legs[index].member, of)
    )


def _condensed(analysis: Analysis, rows: Mapping[Hashable, Form], kept: Sequence[Hashable]) -> Expr:
    """The other variables take the values that make their own rows zero."""
    others = Elimination((row for key, row in rows.items() if key not in kept), lambda key: key not in kept).solution()
    forms = [cleaned(substitute(rows[key], others)) for key in kept]
    return ImmutableMatrix([[analysis.tidy(form[key]) if key in form else 0 for key in kept] for form in forms])
