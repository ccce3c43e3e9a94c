"""A maximum: the places where it might fall, and the greatest of them."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, S

from structdsl.algebra.calculus import derivative
from structdsl.algebra.numeric import floats
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Notation, PutIn, Rounded
from structdsl.model.geometry import Direction, X
from structdsl.model.outcome import Finding
from structdsl.model.queries import Resultant
from structdsl.model.rewriting import symbols_in
from structdsl.statics.actions import is_magnitude
from structdsl.statics.extremes import candidates, exact_peak
from structdsl.statics.places import along_chain, node_at
from structdsl.statics.quantities import Greatest
from structdsl.statics.states import Cut
from structdsl.statics.stationary import Profile
from structdsl.working.presentation import wants_decimal, with_values
from structdsl.working.structures.curves import show_shape
from structdsl.working.structures.laws import best_form, show_laws
from structdsl.working.structures.subject import Whole, spelt
from structdsl.working.writer import Words, equation, joined, text

_MOST_PIECES = 8
_LONGEST_PUT_IN = 12
_MOST_IN_A_SENTENCE = 4


def show_extreme(whole: Whole, finding: Finding, result: Greatest, of: Resultant | Direction, what: str) -> None:
    writer, peak = whole.writer, result.peak
    piece = result.pieces[peak.index].own
    members = list(dict.fromkeys(part.own.member for part in result.pieces))
    few = len(result.pieces) <= _MOST_PIECES
    if isinstance(of, Direction):
        for member in members if len(members) <= 3 else [piece.member]:
            show_shape(whole, member, of)
        whole.marks.append((Cut(piece.member, peak.position, True), peak.value))
    else:
        show_laws(whole, ((member, of) for member in (members if few else [piece.member])))
    squared = isinstance(of, Resultant) and is_magnitude(whole.system, of)
    value, where = (writer.answer(answer) for answer in finding.answers)
    if whole.is_new("extremes"):
        writer.say("The {} is greatest in size either at the end of a stretch or where its slope is zero.", what)
    variable = whole.variable(piece.member)
    if peak.stationary:
        slope = whole.function(piece, derivative(piece.function))
        writer.say("On {} the slope{} is zero where:", spelt(piece.member), " of its square" * squared)
        root = whole.position(piece.member, peak.position)
        names = (f"{variable}_{number}" for number in range(9))
        place = where if root == where.args[0] else whole.named(root, writer.names.of(("peak", root), *names))
        left = PutIn.of(slope, {variable: place})
        writer.equations(
            [
                equation(
                    left,
                    S.Zero,
                    so=(place, root, *([Rounded.of(root)] if wants_decimal(root) else [])),
                    uses_values=peak.uses_values,
                )
            ]
        )
    rows = list(_candidates(whole, result, squared)) if few else []
    if len(rows) > _MOST_IN_A_SENTENCE:
        writer.say("The values to compare are:")
        writer.table(["Place", what.capitalize() + " squared" * squared], rows)
    elif len(rows) > 1:
        writer.say(
            "The {} to compare are {}.",
            "squares" if squared else "values",
            joined([text("{} at {}", v, at) for at, v in rows]),
        )
    elif not few:
        writer.say("Those places were compared on every member, and only the greatest is written out.")
    writer.say(
        "The greatest is at {}:", place if peak.stationary else whole.place(Cut(piece.member, peak.position, True))
    )
    function, shown = best_form(whole, piece), whole.position(piece.member, peak.position)
    shown = place if peak.stationary and length(shown) > 2 else shown
    is_telling = function.has(variable) and not squared and peak.position != 0
    put_in = PutIn.of(function, {variable: shown}) if is_telling else None
    index = result.pieces[peak.index].leg
    distance = along_chain(result.chain, index, X)
    moved = (
        PutIn.of(distance, {X: peak.position})
        if distance != X and peak.stationary and length(peak.position) < _LONGEST_PUT_IN
        else None
    )
    writer.equations(
        [
            equation(value, put_in, value.args[0], uses_values=peak.uses_values),
            *(
                []
                if peak.stationary and place == where
                else [equation(where, moved, where.args[0], uses_values=peak.uses_values)]
            ),
        ]
    )


def _candidates(whole: Whole, result: Greatest, squared: bool) -> Iterator[list[Words]]:
    profiles = [Profile(part.own) for part in result.pieces]
    symbols = symbols_in((whole.structure, tuple(profile.function for profile in profiles)))
    point = floats(whole.system.signs.sample(symbols - {X}))
    seen: set[tuple[object, Expr]] = set()
    for candidate in candidates(profiles, point):
        profile = profiles[candidate.index]
        peak = exact_peak(whole.tidy, profile, candidate, point)
        member = whole.structure.member(profile.piece.member)
        is_idle_bar = member.is_bar and not profile.piece.function
        if peak is None or length(peak.value) > 4 * _LONGEST_PUT_IN or is_idle_bar:
            continue
        cut = Cut(member.name, peak.position, True)
        position = Rounded.of(peak.position) if wants_decimal(peak.position) else peak.position
        place = (
            whole.place(cut)
            if member.arc or position is peak.position or node_at(whole.system, cut)
            else (
                Notation("@ = @", X, position),
                f" on {spelt(profile.piece.member)}" * (len(whole.structure.members) > 1),
            )
        )
        if (place, peak.value) not in seen:
            is_again = any(place == earlier for earlier, _ in seen) and node_at(whole.system, cut)
            seen.add((place, peak.value))
            place = text("{} in {}", place, spelt(member.name)) if is_again else place
            value = with_values(peak.value, whole.system.signs)
            yield [place, Rounded.of(value) if wants_decimal(value) else value]
