"""The deflected shape of a member, by integrating its curvature twice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Expr, S

from structdsl.algebra.calculus import derivative, value_at, varies
from structdsl.algebra.field import Exact
from structdsl.algebra.written import Factors, Notation
from structdsl.errors import START
from structdsl.model.geometry import Direction, X
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.statics.deflections import movement_of
from structdsl.statics.places import end_cut
from structdsl.statics.states import Piece
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.working.document import Equation
from structdsl.working.structures.integrals import inverse
from structdsl.working.structures.laws import best_form, show_laws
from structdsl.working.structures.subject import Whole, spelt, subscript
from structdsl.working.structures.unit_loads import by_unit_load
from structdsl.working.writer import Words, equation, text, times, total


@dataclass(frozen=True, eq=False)
class Curve:
    """A straight member's deflection v across it, which is `sense` times its movement towards its upper side."""

    member: str
    sense: int
    pieces: Sequence[Piece]


def show_shape(whole: Whole, member: str, direction: Direction) -> None:
    """Derives the movement along `direction` all along one member."""
    line, writer = whole.system.lines[member], whole.writer
    if not whole.is_new(("shape", member, direction)):
        return
    pieces = [Piece(member, part.start, part.end, part.along(direction)) for part in whole.analysis.shape.of(member)]
    if not (line.member.arc or line.member.is_bar or whole.kind is Kind.SPACE):
        curve = _curve(whole, member, direction)
        _integrate_twice(whole, curve)
        slopes = [derivative(piece.function) for piece in curve.pieces]
        for own in ([piece.function for piece in curve.pieces], slopes):
            if not any(mine - piece.function for mine, piece in zip(own, pieces, strict=True)):
                return
        how = "From the slope and the twist" if direction.rotational else "With the movement along the member added"
        how = "From the slope of this curve" if direction.rotational and whole.kind is Kind.PLANE else how
    elif line.member.is_bar:
        how = f"Since the bar {spelt(member)} stays straight between its joints"
    else:
        show_laws(whole, ((member, part.resultant) for part in line.components if part.stiffness is not None))
        how = (
            f"Each element of {spelt(member)} bends and twists by its actions over its stiffness, and swings all "
            f"that lies beyond it. Adding these up from {line.member.start}"
        )
    what = "rotation" if direction.rotational else "deflection"
    writer.say("{}, the {} ({}) is:", how, what, whole.sense(direction))
    name = f"{writer.names.letter('theta' if direction.rotational else 'delta')}({whole.variable(member)})"
    writer.equations(
        equation(whole.named(whole.function(p), name), best_form(whole, p), lead=_lead(whole, p)) for p in pieces
    )


def _curve(whole: Whole, member: str, direction: Direction) -> Curve:
    """v is measured as asked if that is across the member; else as an earlier curve was, or to the upper side."""
    up = whole.system.lines[member].components[0].up
    lean = 0.0 if direction.rotational else float(up.dot(whole.system.vector(direction.vector)))
    earlier = [sense for sense in (1, -1) if ("curve", member, sense) in whole.shown]
    sense = (1 if lean > 0 else -1) if lean else earlier[0] if earlier else 1
    shapes = whole.analysis.shape.of(member)
    return Curve(
        member, sense, [Piece(member, s.start, s.end, (s.displacement.dot(up) * sense).reduced()) for s in shapes]
    )


def _integrate_twice(whole: Whole, curve: Curve) -> None:
    if not whole.is_new(("curve", curve.member, curve.sense)):
        return
    writer, line, field = whole.writer, whole.system.lines[curve.member], whole.system.field
    member, bending = line.member, line.components[0]
    show_laws(whole, [(member.name, Resultant.MOMENT)])
    across, turning = (
        Direction((bending.up * curve.sense).expressions()),
        Direction((bending.axis * curve.sense).expressions(), True),
    )
    first, last = curve.pieces[0].function, curve.pieces[-1].function
    start, slope = value_at(first, field.zero), value_at(derivative(first), field.zero)
    letter = writer.names.letter("v", "y")
    v = whole.named(S.Zero, letter)
    heated = any(
        whole.state.loading.free_strain(c, Resultant.MOMENT) for c in whole.state.loading.strains.get(member.name, ())
    )
    law = rf"@'' = {'-' * (curve.sense < 0)}" + (r"(@/EI + \kappa)" if heated else "@/EI")
    if whole.is_new(("curvature", across)):
        writer.say(
            "Let {} be the deflection ({}), so that {}{}.",
            v,
            whole.sense(across),
            Notation(law, v, whole.named(S.Zero, whole.action_name(bending))),
            text(", where {} is the curvature from the heat", Notation(r"\kappa")) if heated else "",
        )
    by_far_end = not _is_known(whole, member.name, member.start, turning) and _is_known(
        whole, member.name, member.end, across
    )
    for direction, value, name in (
        (across, start, f"{letter}_{member.start}"),
        (turning, slope, f"{letter}'_{member.start}"),
    ):
        if not _is_known(whole, member.name, member.start, direction) and not (by_far_end and direction is turning):
            found = movement_of(whole.analysis, end_cut(member, member.start), direction, START)
            if found.unit:
                by_unit_load(whole, found, found.unit, whole.named(value, name), drawn=False)
    constant = (
        whole.named(
            slope,
            writer.names.of(
                ("slope", member.name), "C", "C_1", "C_2", "C_3", f"C_{subscript(member.start, member.end)}"
            ),
        )
        if by_far_end
        else None
    )
    known = Notation("@ = @", v, whole.tidy(start))
    slope_words = (
        text("the slope is a constant {}, as yet unknown", constant)
        if constant
        else Notation("@' = @", v, whole.tidy(slope))
    )
    writer.say("At {}, {} and {}. Integrating along {}:", member.start, known, slope_words, spelt(member.name))
    writer.equations(
        row for index in range(len(curve.pieces)) for row in _rows(whole, curve, index, letter, slope, constant)
    )
    if constant is not None:
        end = value_at(last, line.length)
        writer.say("At {}, {}, which gives the constant:", member.end, Notation("@ = @", v, whole.tidy(end)))
        left = total([times(constant, member.length), whole.tidy(end - slope * line.length)])
        writer.equations([equation(left, whole.tidy(end), so=(constant, whole.tidy(slope)))])
        writer.equations(
            equation(whole.named(whole.function(p), f"{letter}(x)"), best_form(whole, p), lead=_lead(whole, p))
            for p in curve.pieces
        )


def _rows(
    whole: Whole, curve: Curve, index: int, letter: str, slope: Exact, constant: Expr | None
) -> Iterator[Equation]:
    """An unknown first slope C stays apart from the rest: it adds C to v′ and Cx to v."""
    field, tidy, piece = whole.system.field, whole.tidy, curve.pieces[index]
    bending = whole.system.lines[curve.member].components[0]
    shape = piece.function - (slope * field(X) if constant is not None else 0)
    gradient, start = derivative(shape), field(piece.start)
    curvature = whole.analysis.shape.strain(curve.member, bending, index) * curve.sense
    steady = bending.stiffness is not None and not varies(bending.stiffness)
    scale = bending.stiffness if steady and bending.stiffness is not None else field.one

    def scaled(value: Exact) -> Expr:
        inner = tidy.in_powers(value * scale)
        return Factors(inverse(tidy(scale)), inner) if steady and inner.is_Add else tidy.in_powers(value)

    def integrated(rate: Exact) -> Expr:
        area = whole.integral(curve.member, piece.start, X, tidy.in_powers(rate * scale))
        return S.Zero if not rate else Factors(inverse(tidy(scale)), area) if steady else area

    extra = (S.Zero, S.Zero) if constant is None else (constant, Factors(constant, X))
    forms = (
        (f"{letter}'(x)", gradient, curvature, derivative(piece.function)),
        (f"{letter}(x)", shape, gradient, piece.function),
    )
    for (name, value, rate, full), added in zip(forms, extra, strict=True):
        before = total([added, tidy(value_at(value, start)), integrated(rate)]) if value is gradient else None
        yield equation(
            whole.named(full, name),
            before,
            total([added, scaled(value)]),
            lead=_lead(whole, piece) if value is gradient else (),
        )


def _lead(whole: Whole, piece: Piece) -> Words:
    return text("{}:", whole.where(piece)) if len(whole.state.stretches(piece.member)) > 1 else ()


def _is_known(whole: Whole, member: str, node: str, direction: Direction) -> bool:
    """Held by a support, found with the unknowns, or carried over from a member that is done."""
    system = whole.system
    if isinstance(whole.analysis.solution, StiffnessSolution):
        return True
    if direction.rotational and (node, member) in system.hinged:
        return False
    if is_held(whole, member, node, direction):
        return True
    neighbours = [
        m.name
        for m in whole.structure.members_at(node)
        if m.name != member and not (direction.rotational and (node, m.name) in system.hinged)
    ]
    return bool(system.beam_axis) and any(
        ("curve", name, sense) in whole.shown for name in neighbours for sense in (1, -1)
    )


def is_held(whole: Whole, member: str, node: str, direction: Direction) -> bool:
    """Whether a support fixes this movement of a member's end."""
    system = whole.system
    if direction.rotational and ((node, member) in system.hinged or system.lines[member].member.is_bar):
        return False
    held = (column for column in system.reactions if column.node == node and column.stiffness is None)
    return not system.field.sum(system.component(column.direction, direction) ** 2 for column in held) - 1
