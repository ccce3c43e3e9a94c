"""`by second order`: moments, movements and reactions, with equilibrium taken in the deflected shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from sympy import Dummy, Expr, Float, Piecewise

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Direction, X
from structdsl.model.places import Chain, Point
from structdsl.model.problem import Approach, Assumptions
from structdsl.model.queries import Action, Extreme, Movement, Reaction, Resultant
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import substituted, symbols_in
from structdsl.model.strength import SecondOrder
from structdsl.model.structure import Structure
from structdsl.model.units import LENGTH
from structdsl.model.wording import direction_keyword, direction_senses
from structdsl.stability.segments import component, line_of
from structdsl.statics.actions import require_one_value, senses_on
from structdsl.statics.analysis import Analysis
from structdsl.statics.loading import Loading
from structdsl.statics.places import along_chain, along_member, cuts_at
from structdsl.statics.quantities import dimension_of, force_dimension
from structdsl.statics.states import Cut
from structdsl.strength.beam_column import BeamColumn
from structdsl.strength.bending import Bending, needs_numbers
from structdsl.strength.decimals import readable
from structdsl.strength.frames import Frame
from structdsl.strength.margins import Margin
from structdsl.strength.peaks import Peak, greatest
from structdsl.strength.spans import Part, Theory


@dataclass(frozen=True)
class Reading:
    """`general` is in terms of the constants, and `value` of the rates. `x` is the wave's own, at a point."""

    general: Expr
    value: Expr
    part: Part | None = None
    x: Expr | None = None


@dataclass(frozen=True)
class SecondOrderResult(Result):
    """There is one reading, or one for each piece of a function. `cut` is where a value at a point is taken."""

    theories: Theories
    readings: tuple[Reading, ...]
    cut: Cut | None = None
    peak: Peak | None = None


class Theories:
    """One structure, solved by each theory when that is first wanted."""

    def __init__(self, structure: Structure, signs: Signs, span: Span) -> None:
        self.signs, self._span = signs, span
        if line_of(structure, signs) is None:
            structure = substituted(structure, signs.values)
            if free := sorted(symbols_in(structure) - {X}, key=str):
                raise needs_numbers("a frame is solved `by second order` with stability functions", free, span)
        self.margin = Margin(structure, signs, span)
        self.system = Analysis(structure, Approach(), signs).system
        self.by = cache(self._solved)

    def _solved(self, theory: Theory = Theory.DEFLECTED) -> Bending:
        margin = self.margin
        loading, column = Loading(self.system, margin.structure.loads), margin.buckling.column
        return BeamColumn(margin, loading, theory, column, self._span) if column else Frame(margin, loading, theory)


@lru_cache(maxsize=8)
def _remembered(structure: Structure, assumptions: Assumptions) -> list[Theories]:
    return []


def theories_of(structure: Structure, signs: Signs, span: Span) -> Theories:
    """All the questions about one structure share its solution."""
    known = _remembered(structure, signs.assumptions)
    if not known:
        theories = Theories(structure, signs, span)
        theories.margin.refuse_above_critical(signs, span)
        theories.by()
        known.append(theories)
    return known[0]


def second_order(structure: Structure, query: SecondOrder, signs: Signs, span: Span) -> SecondOrderResult:
    theories, asked = theories_of(structure, signs, span), query.quantity
    bending = theories.by()
    if isinstance(asked, Reaction):
        general = bending.reaction(asked.node, asked.direction)
        reading, senses = Reading(general, bending.value(general)), direction_senses(asked.direction, structure.kind)
        value = Value(_plain(bending, reading.value), force_dimension(asked.direction.rotational), senses=senses)
        return SecondOrderResult((value,), theories, (reading,))
    of = measured_by(asked)
    _refuse_axial(bending, of, span)
    if isinstance(bending, Frame):
        asked = substituted(asked, signs.values)
    if isinstance(asked, Extreme):
        return _extreme(theories, of, asked.chains, span)
    if isinstance(asked.place, Chain):
        return _along(theories, of, asked.place)
    return _at_point(theories, of, asked.place, span)


def on_foundation(structure: Structure, query: SecondOrder, signs: Signs, span: Span) -> SecondOrderResult:
    if line_of(structure, signs) is None:
        message = "first-order statics on an elastic foundation covers one straight beam, and this is none"
        raise InputError.at(span, message, "give every symbol a value and add `by second order`, or use springs")
    if not all(signs.is_zero(segment.thrust) for segment in Margin(structure, signs, span).segments):
        message = "this beam on an elastic foundation has an axial force, which changes its bending"
        raise InputError.at(span, message, "add `by second order` to allow for it, or remove the axial load")
    if structure.bows:
        message = "first-order theory takes a beam to be straight, but this one has an `imperfection`"
        raise InputError.at(span, message, "add `by second order` to include it, or remove that line")
    return second_order(structure, query, signs, span)


def first_order(result: SecondOrderResult, query: SecondOrder) -> Expr | None:
    """The same quantity at the same place, without the lever arm of the deflection. None if that place moves.

    The forces keep the lever arm of the bow, and a deflection is the bow and that of a straight member.
    """
    asked, theories, (reading, *_) = query.quantity, result.theories, result.readings
    is_force = isinstance(asked, Reaction) or isinstance(measured_by(asked), Resultant)
    bending = theories.by(Theory.BOWED if is_force and theories.margin.structure.bows else Theory.STRAIGHT)
    if isinstance(asked, Reaction):
        return bending.in_symbols(bending.value(bending.reaction(asked.node, asked.direction)))
    if reading.part is None or reading.x is None:
        return None
    place = reading.x.xreplace(theories.by().rates.values)
    if place != reading.x and bending.free_symbols:
        return None
    member = reading.part.member
    law = bending.law(bending.parts[member][theories.by().parts[member].index(reading.part)], measured_by(asked))
    if place != reading.x or place.has(Float):
        return bending.in_symbols(bending.value(law)).xreplace({X: place})
    return bending.in_symbols(bending.value(law.xreplace({X: place})))


def _plain(bending: Bending, value: Expr) -> Expr:
    return readable(bending.in_symbols(value), bending.signs.assumptions)


def _refuse_axial(bending: Bending, of: Resultant | Direction, span: Span) -> None:
    if not isinstance(bending, BeamColumn) or isinstance(of, Resultant) or of.rotational:
        return
    is_across, is_along = (bending.signs.is_zero(component(of, way)) for way in (bending.axis, bending.side.vector))
    if is_along or (not is_across and bending.moves_along_itself):
        word = direction_keyword(bending.side, bending.structure.kind) or "normal"
        message = "the differential equation gives the deflection across a straight member, not that along it"
        raise InputError.at(span, message, f"name the direction, as in `deflection at … {word}`")


def _senses(theories: Theories, of: Resultant | Direction, member: str) -> tuple[str, str] | None:
    system = theories.system
    return senses_on(system, of, [member]) if isinstance(of, Resultant) else direction_senses(of, system.structure.kind)


def _at_point(theories: Theories, of: Resultant | Direction, point: Point, span: Span) -> SecondOrderResult:
    bending, system = theories.by(), theories.system
    cuts = cuts_at(system, point, span)
    if isinstance(of, Resultant) or of.rotational:
        cuts = [cut for cut in cuts if not system.structure.member(cut.member).is_bar] or cuts
    readings = {}
    for cut in cuts:
        part = bending.part_at(cut, span)
        x = part.local.xreplace({X: cut.position})
        general = bending.law(part, of).xreplace({X: x})
        readings[cut] = Reading(general, bending.value(general), part, x)
    first = readings[cuts[0]]
    if any(_differ(bending, first, other) for other in readings.values()):
        names = {cut: system.field(Dummy()) for cut in cuts}
        shown = {names[cut].expression: _plain(bending, readings[cut].value) for cut in cuts}
        brief = {name: value.evalf(4) if value.is_number else value for name, value in shown.items()}
        require_one_value(system, noun_of(of), point, names, span, lambda name: brief[name.expression])
    value = Value(_plain(bending, first.value), dimension_of(of), senses=_senses(theories, of, cuts[0].member))
    return SecondOrderResult((value,), theories, (first,), cuts[0])


def measured_by(asked: Action | Movement | Extreme) -> Resultant | Direction:
    return asked.of if isinstance(asked, Extreme) else asked.resultant if isinstance(asked, Action) else asked.direction


def noun_of(of: Resultant | Direction) -> str:
    return of.value if isinstance(of, Resultant) else "rotation" if of.rotational else "deflection"


def _differ(bending: Bending, first: Reading, second: Reading) -> bool:
    if first.value == second.value:
        return False
    gap = bending.value(first.general - second.general)
    return bending.signs.sign(gap.xreplace(bending.rates.values)) != 0


def _walked(bending: Bending, chain: Chain) -> list[tuple[int, Part]]:
    return [
        (index, part)
        for index, leg in enumerate(chain.legs)
        for part in bending.parts[leg.member][:: -1 if leg.backwards else 1]
    ]


def _along(theories: Theories, of: Resultant | Direction, chain: Chain) -> SecondOrderResult:
    bending = theories.by()
    readings: list[Reading] = []
    cases: list[tuple[Expr, Expr]] = []
    for index, part in _walked(bending, chain):
        ends = [along_chain(chain, index, end) for end in (part.start, part.end)]
        general = bending.law(part, of).xreplace({X: part.local.xreplace({X: along_member(chain, index)})})
        reading = Reading(general, bending.value(general, (3 * ends[0] + 2 * ends[1]) / 5), part)
        if readings and bending.value(general - readings[-1].general) == 0:
            cases.pop()
            reading = replace(readings.pop(), general=general)
        readings.append(reading)
        cases.append((_plain(bending, reading.value), tidy(ends[not chain.legs[index].backwards], bending.signs) >= X))
    function = cases[0][0] if len(cases) == 1 else Piecewise(*cases[:-1], (cases[-1][0], True), evaluate=False)
    return SecondOrderResult((Value(function, dimension_of(of)),), theories, tuple(readings))


def _extreme(theories: Theories, of: Resultant | Direction, chains: Sequence[Chain], span: Span) -> SecondOrderResult:
    bending = theories.by()
    found = [(chain, index, part) for chain in chains for index, part in _walked(bending, chain)]
    peak = greatest(bending, of, [(part, chain.legs[index].backwards) for chain, index, part in found], span)
    chain, index, part = found[peak.index]
    position = (peak.x - part.local.xreplace({X: 0})) * part.local.diff(X)
    where = along_chain(chain, index, position)
    where = where.xreplace(bending.signs.values).evalf(20) if peak.x.is_Float else where
    values = (
        Value(_plain(bending, peak.value), dimension_of(of), senses=_senses(theories, of, part.member)),
        Value(_plain(bending, where), LENGTH, f"position of max {noun_of(of)} on {chain.name}"),
    )
    reading = Reading(bending.law(part, of).xreplace({X: peak.x}), peak.value, part, peak.x)
    return SecondOrderResult(values, theories, (reading,), Cut(part.member, position, True), peak)
