"""A frame by second-order theory: its stability functions, its stiffness equations, and its end moments."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from sympy import Expr, ImmutableMatrix, S, sqrt

from structdsl.algebra.written import Factors, Named, Notation, Rounded
from structdsl.model.wording import direction_senses, listed
from structdsl.stability.functions import FrameStiffness, has_functions, stability_functions
from structdsl.strength.frames import Frame
from structdsl.strength.margins import FACTOR
from structdsl.strength.spans import Part
from structdsl.working.stability.matrix import state_stability_functions
from structdsl.working.structures.subject import movement_names, spelt
from structdsl.working.writer import Words, Writer, equation, joined, text

_MOST_UNKNOWNS = 6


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
    def functions(self) -> tuple[Expr, ...]:
        """u, s and c"""
        span = self.first.wave.span
        angle = (self.length * sqrt(abs(span.thrust) / span.EI)).evalf(40)
        return (angle, *stability_functions(angle, span.thrust < 0)) if span.thrust != 0 else (S.Zero, S(4), S.Half)


def write_frame(writer: Writer, frame: Frame) -> None:
    stretches = list(_stretches(frame))
    bent = [each for each in stretches if each.first.wave.span.EI is not None and each.first.wave.span.foundation == 0]
    writer.step("Axial forces and stability functions")
    writer.say(
        "Equilibrium is taken in the deflected shape. Each member bends under the axial force that a first-order "
        "analysis gives it{}; the change in that force as the frame deflects is left out of its stiffness.",
        ", or the mean of that where it varies" * frame.has_mean_forces,
    )
    state_stability_functions(writer)
    if any(each.first.wave.span.thrust < 0 for each in bent):
        state_stability_functions(writer, tension=True)
    header: list[Words] = [
        "Member",
        *map(Notation, (r"\ell", "EI")),
        text("Thrust {}", Notation("N")),
        *map(Notation, "usc"),
    ]
    writer.table(header, (_member_row(each, each in bent) for each in stretches))
    if bedded := [each.name for each in stretches if each.first.wave.span.foundation != 0]:
        writer.say("The stiffness of {} on the foundation comes from its differential equation.", listed(bedded))
    writer.step("The movements of the joints")
    _stiffness_equations(writer, frame, stretches)
    if bent:
        writer.step("End moments")
        writer.say(
            "With rotations and end moments anticlockwise, {} the rotation of the chord, and {} the moment with both "
            "ends held (under the member's own loads and its axial force), {}:",
            Notation(r"\psi"),
            Notation("M^F"),
            Notation(r"M_1 = (EI/\ell)\left(s\theta_1 + sc\theta_2 - s(1 + c)\psi\right) + M_1^F"),
        )
        names = (r"\theta_1", r"\theta_2", r"\psi", "M_1^F", "M_2^F", "M_1", "M_2")
        writer.table(["Member", *map(Notation, names)], (_moment_row(frame, each) for each in bent))


def _stretches(frame: Frame) -> Iterator[_Stretch]:
    for member, parts in frame.parts.items():
        groups = [list(group) for _, group in groupby(parts, key=lambda part: part.wave.span.thrust)]
        for number, group in enumerate(groups, 1):
            yield _Stretch(spelt(member) + f" (part {number})" * (len(groups) > 1), group[0], group[-1])


def _member_row(stretch: _Stretch, has_functions: bool) -> list[Words]:
    span = stretch.first.wave.span
    functions: list[Words] = [Rounded.of(each) for each in stretch.functions] if has_functions else [""] * 3
    rigidity = Rounded.of(span.EI) if span.EI is not None else "bar" if span.member.is_bar else "rigid"
    return [stretch.name, Rounded.of(stretch.length), rigidity, Rounded.of(span.thrust), *functions]


def _moment_row(frame: Frame, stretch: _Stretch) -> list[Words]:
    start, end = stretch.first.wave.state.at(S.Zero), stretch.last.wave.state.at(stretch.last.wave.span.length)
    turns, chord = (-start.slope, -end.slope), (start.movement - end.movement) / stretch.length
    (_, s, c), size = stretch.functions, stretch.first.wave.span.EI / stretch.length
    moments = (-start.moment, end.moment)
    held = [moments[i] - size * s * (turns[i] + c * turns[1 - i] - (1 + c) * chord) for i in (0, 1)]
    return [stretch.name, *(Rounded.of(frame.value(each)) for each in (*turns, chord, *held, *moments))]


def _stiffness_equations(writer: Writer, frame: Frame, stretches: list[_Stretch]) -> None:
    buckling, kind = frame.margin.buckling, frame.structure.kind
    is_plain = len(stretches) == len(frame.margin.segments) == len(frame.structure.members)
    segments = [replace(s, thrust=frame.parts[s.member.name][0].wave.span.thrust) for s in frame.margin.segments]
    stiffness = (
        FrameStiffness(segments, buckling.kinematics, FACTOR, buckling.tidy, 0)
        if is_plain and has_functions(segments)
        else None
    )
    if stiffness is None or not 0 < len(stiffness.unknowns) <= _MOST_UNKNOWNS:
        writer.say(
            "The equilibrium of the joints gives their movements. A thrust {} also takes {} from the sideways "
            "stiffness of its member. The equations are left out, and their solution stands in the next table.",
            Notation("N"),
            Notation(r"N/\ell"),
        )
        return
    unknowns, words = [], []
    for each in (buckling.kinematics.coordinates[place] for place in stiffness.unknowns):
        choices = movement_names(each.node, each.direction, kind)
        value = frame.value(frame.movement(each.node, each.direction, each.member))
        unknowns.append(Named(value, writer.names.of(("frame unknown", each), *choices)))
        noun = "rotation" if each.direction.rotational else "movement"
        whose = f"{spelt(each.member)} at {each.node}" if each.member else each.node
        words.append(
            text("the {} {} of {} ({})", noun, unknowns[-1], whose, (direction_senses(each.direction, kind) or "-")[0])
        )
    matrix = ImmutableMatrix(
        [[stiffness.in_load(entry.expression).evalf(30) for entry in row] for row in stiffness.matrix]
    )
    loads = [_net([entry * name.args[0] for entry, name in zip(row, unknowns, strict=True)]) for row in matrix.tolist()]
    writer.say(
        "The unknown{} {}. Each member brings its terms in {} and {}, and a thrust {} takes {} from its sideways "
        "stiffness. With the joint loads less the fixed-end actions on the right, equilibrium requires:",
        "s are" if len(words) > 1 else " is",
        joined(words),
        Notation("s"),
        Notation("c"),
        Notation("N"),
        Notation(r"N/\ell"),
    )
    sides = Factors(Rounded.of(matrix), ImmutableMatrix(unknowns)), Rounded.of(ImmutableMatrix(loads))
    writer.equations([equation(*sides)])
    writer.say("So {}.", joined([Notation("@ = @", name, Rounded.of(name.args[0])) for name in unknowns]))


def _net(terms: list[Expr]) -> Expr:
    return S.Zero if abs(sum(terms)) <= 1e-15 * max(map(abs, terms)) else sum(terms)
