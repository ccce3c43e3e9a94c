"""A frame by second-order theory: its stability functions, its stiffness equations, and its end moments."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, groupby
from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, S, sqrt

from structdsl.algebra.written import Equals, Factors, Named, Notation, Rounded, Terms
from structdsl.model.wording import direction_senses, listed
from structdsl.stability.functions import FrameStiffness, has_functions, stability_functions
from structdsl.statics.unknowns import Coordinate
from structdsl.strength.frames import Frame
from structdsl.strength.margins import FACTOR
from structdsl.strength.spans import Part
from structdsl.working.document import Equation
from structdsl.working.stability.matrix import state_stability_functions
from structdsl.working.structures.subject import movement_names, spelt, subscript
from structdsl.working.writer import Words, Writer, equation, joined, text

_MOST_UNKNOWNS, _MOST_DERIVED = 6, 3


class _Ends(NamedTuple):
    """Anticlockwise. `rotations` are those of the two ends and of the chord."""

    rotations: tuple[Expr, ...]
    held: tuple[Expr, ...]
    moments: tuple[Expr, ...]


@dataclass(frozen=True)
class _Stretch:
    """Part of a member with one axial force, from `first` to `last` of its parts."""

    name: str
    first: Part
    last: Part

    @property
    def length(self) -> Expr:
        return self.last.end - self.first.start

    @property
    def has_functions(self) -> bool:
        return self.first.wave.span.EI is not None and self.first.wave.span.foundation == 0

    @property
    def functions(self) -> tuple[Expr, ...]:
        """u, s and c"""
        span = self.first.wave.span
        angle = (self.length * sqrt(abs(span.thrust) / span.EI)).evalf(40)
        return (angle, *stability_functions(angle, span.thrust < 0)) if span.thrust != 0 else (S.Zero, S(4), S.Half)


def write_frame(writer: Writer, frame: Frame) -> None:
    stretches = list(_stretches(frame))
    moments = {each: _end_moments(frame, each) for each in stretches if each.has_functions}
    writer.step("Axial forces and stability functions")
    writer.say(
        "Equilibrium is taken in the deflected shape. Each member bends under the axial force that a first-order "
        "analysis gives it{}; the change in that force as the frame deflects is left out of its stiffness.",
        ", or the mean of that where it varies" * frame.has_mean_forces,
    )
    state_stability_functions(writer)
    if any(each.first.wave.span.thrust < 0 for each in moments):
        state_stability_functions(writer, tension=True)
    is_loaded = any(held != 0 for each in moments.values() for held in each.held)
    if is_loaded:
        writer.say(
            "The fixed-end moments {}, anticlockwise at each member's first and second end, are those of a beam-column "
            "with both ends held:",
            Notation("M^F"),
        )
    names = [r"\ell", "EI", r"\text{Thrust}\ N", "u", "s", "c", *["M_1^F", "M_2^F"] * is_loaded]
    rows = (_member_row(each, moments[each].held * is_loaded if each in moments else ()) for each in stretches)
    writer.table(["Member", *map(Notation, names)], ([*row, *[""] * (1 + len(names) - len(row))] for row in rows))
    if bedded := [each.name for each in stretches if each.first.wave.span.foundation != 0]:
        writer.say("The stiffness of {} on the foundation comes from its differential equation.", listed(bedded))
    writer.step("The movements of the joints")
    _stiffness_equations(writer, frame, stretches)
    if moments:
        writer.step("End moments")
        writer.say("With rotations and end moments anticlockwise, and {} the rotation of the chord:", Notation(r"\psi"))
        law = r"\dfrac{EI}{\ell}\left[s\theta_1 + sc\theta_2 - s(1 + c)\psi\right]" + " + M_1^F" * is_loaded
        writer.equations([equation(Notation("M_1"), Notation(law), remark="and likewise at the other end")])
        writer.table(
            ["Member", *map(Notation, (r"\theta_1", r"\theta_2", r"\psi", "M_1", "M_2"))],
            ([each.name, *map(Rounded.of, (*ends.rotations, *ends.moments))] for each, ends in moments.items()),
        )


def _stretches(frame: Frame) -> Iterator[_Stretch]:
    for member, parts in frame.parts.items():
        groups = [list(group) for _, group in groupby(parts, key=lambda part: part.wave.span.thrust)]
        for number, group in enumerate(groups, 1):
            yield _Stretch(spelt(member) + f" (part {number})" * (len(groups) > 1), group[0], group[-1])


def _member_row(stretch: _Stretch, held: tuple[Expr, ...]) -> list[Words]:
    span = stretch.first.wave.span
    rigidity = Rounded.of(span.EI) if span.EI is not None else "bar" if span.member.is_bar else "rigid"
    numbers = (span.thrust, *(stretch.functions if stretch.has_functions else ()), *held)
    return [stretch.name, Rounded.of(stretch.length), rigidity, *map(Rounded.of, numbers)]


def _end_moments(frame: Frame, stretch: _Stretch) -> _Ends:
    start, end = stretch.first.wave.state.at(S.Zero), stretch.last.wave.state.at(stretch.last.wave.span.length)
    turns, chord = (-start.slope, -end.slope), (start.movement - end.movement) / stretch.length
    (_, s, c), size = stretch.functions, stretch.first.wave.span.EI / stretch.length
    moments = (-start.moment, end.moment)
    held = [moments[i] - size * s * (turns[i] + c * turns[1 - i] - (1 + c) * chord) for i in (0, 1)]
    return _Ends(*(tuple(map(frame.value, group)) for group in ((*turns, chord), held, moments)))


def _stiffness_of(frame: Frame, stretches: list[_Stretch]) -> FrameStiffness | None:
    """Where it is small enough to print, and each member has one axial force."""
    buckling, segments = frame.margin.buckling, frame.margin.segments
    segments = [replace(s, thrust=frame.parts[s.member.name][0].wave.span.thrust) for s in segments]
    if not (len(stretches) == len(segments) == len(frame.structure.members) and has_functions(segments)):
        return None
    stiffness = FrameStiffness(segments, buckling.kinematics, FACTOR, buckling.tidy, 0)
    return stiffness if 0 < len(stiffness.unknowns) <= _MOST_UNKNOWNS else None


def _stiffness_equations(writer: Writer, frame: Frame, stretches: list[_Stretch]) -> None:
    stiffness = _stiffness_of(frame, stretches)
    sway = text("a thrust {} takes {} from its member's sideways stiffness", Notation("N"), Notation(r"N/\ell"))
    if stiffness is None:
        writer.say("The equilibrium of the joints gives their movements, and {}.", sway)
        writer.say("The equations are left out; the rotations that they give are in the next table.")
        return
    unknowns, words = zip(
        *(_unknown(writer, frame, stiffness.kinematics.coordinates[i]) for i in stiffness.unknowns), strict=True
    )
    writer.say("The unknown{} {}.", "s are" if len(words) > 1 else " is", joined(words))
    writer.say("Each member brings its terms in {} and {}, and {}.", Notation("s"), Notation("c"), sway)
    numbers = ImmutableMatrix(
        [[stiffness.in_load(entry.expression).evalf(30) for entry in row] for row in stiffness.matrix]
    )
    if len(unknowns) <= _MOST_DERIVED:
        writer.lead_in()
        writer.equations(_entries(stiffness, numbers))
    loads = [
        _net([entry * name.args[0] for entry, name in zip(row, unknowns, strict=True)]) for row in numbers.tolist()
    ]
    writer.say("With the joint loads less the fixed-end actions on the right, equilibrium requires:")
    writer.equations(
        [equation(Factors(Rounded.of(numbers), ImmutableMatrix(unknowns)), Rounded.of(ImmutableMatrix(loads)))]
    )
    writer.say("So {}.", joined([Equals(name, Rounded.of(name.args[0])) for name in unknowns]))


def _unknown(writer: Writer, frame: Frame, each: Coordinate) -> tuple[Expr, Words]:
    kind = frame.structure.kind
    value = frame.value(frame.movement(each.node, each.direction, each.member))
    name = Named(value, writer.names.of(("frame unknown", each), *movement_names(each.node, each.direction, kind)))
    noun, senses = "rotation" if each.direction.rotational else "movement", direction_senses(each.direction, kind)
    whose = f"{spelt(each.member)} at {each.node}" if each.member else each.node
    return name, text("the {} {} of {}{}", noun, name, whose, f" ({senses[0]})" if senses else "")


def _entries(stiffness: FrameStiffness, numbers: Expr) -> Iterator[Equation]:
    names: dict[Expr, Expr] = {}
    for share in reversed(stiffness.shares):
        if group := share.group:
            mark = subscript(*share.segment.joints)
            values = (value.evalf(30) for value in stability_functions(group.angle, group.is_tension))
            s, c = map(Named, values, (f"s_{mark}", f"c_{mark}"))
            names |= {group.s: s, group.sc: Factors(s, c), group.pinned: Factors(s, Terms(1, -(c**2)))}
    for i, j in combinations_with_replacement(range(numbers.rows), 2):
        if numbers[i, j] != 0:
            entry = stiffness.matrix[i][j].expression.expand()
            formula = Rounded.of(entry.xreplace(names)) if entry.free_symbols else None
            yield equation(Named(numbers[i, j], f"K_{i + 1}{j + 1}"), formula, Rounded.of(numbers[i, j]))


def _net(terms: list[Expr]) -> Expr:
    return S.Zero if abs(sum(terms)) <= 1e-15 * max(map(abs, terms)) else sum(terms)
