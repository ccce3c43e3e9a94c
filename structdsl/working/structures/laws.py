"""The moment, shear, torque and axial force along members, each derived once, when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr

from structdsl.algebra.tidy import length
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.statics.centrelines import Component, Wrench
from structdsl.statics.free_bodies import Push, at_section, load_pushes
from structdsl.statics.states import Piece
from structdsl.working.document import Equation
from structdsl.working.structures.equilibrium import written_terms
from structdsl.working.structures.subject import Subject
from structdsl.working.writer import equation, text

_LONGEST_DERIVATION = 70


def show_laws(subject: Subject, wanted: Iterable[tuple[str, Resultant]]) -> None:
    rows: list[Equation] = []
    by_member: dict[str, list[Component]] = {}
    for member, resultant in wanted:
        line = subject.system.lines[member]
        parts = line.components_of(resultant)
        felt = [part for part in parts if any(piece.function for piece in subject.state.pieces(member, part))]
        new = [part for part in felt or parts[:1] if not line.member.is_bar and subject.is_new(part)]
        by_member.setdefault(member, []).extend(new)
    for member, components in by_member.items():
        # In a plane the shear is the moment's rate of change, and follows it on the same line.
        pair = [part for part in components if part.resultant in (Resultant.MOMENT, Resultant.SHEAR)]
        rate = pair[1] if len(pair) == 2 and pair[0].is_couple and subject.kind is Kind.PLANE else None
        for index in range(len(subject.state.stretches(member))):
            own = (part for part in components if part is not rate)
            rows += (
                _row(subject, member, index, part, part is components[0], rate if rate and part is pair[0] else None)
                for part in own
            )
    if rows:
        subject.writer.say(
            "{}", subject.derivation_words if subject.is_new("derivation") else "In the same way as before:"
        )
        subject.writer.equations(rows)


def law_name(subject: Subject, piece: Piece, component: Component) -> Expr:
    return subject.named(subject.function(piece), f"{subject.action_name(component)}({subject.variable(piece.member)})")


def usual_laws(subject: Subject, shear: bool) -> list[tuple[str, Resultant]]:
    """The moment in every member, and the torque and (if wanted) the shear where there is any."""
    others = (Resultant.TORQUE, Resultant.SHEAR) if shear else (Resultant.TORQUE,)
    return [
        (name, part.resultant)
        for name, line in subject.system.lines.items()
        for part in line.components
        if part.resultant is Resultant.MOMENT
        or (part.resultant in others and any(piece.function for piece in subject.state.pieces(name, part)))
    ]


def from_end_actions(subject: Subject, member: str, index: int, component: Component) -> list[Expr]:
    """From the actions at the member's start, and the loads between there and the cut."""
    state, line = subject.state, subject.system.lines[member]
    start, nothing = state.start_action(member), subject.system.vector()
    pushes = []
    for part in line.components:
        axis = part.axis.at(subject.system.field.zero)
        size = (start.couple if part.is_couple else start.force).dot(axis).reduced()
        unit = Wrench(nothing, -axis) if part.is_couple else Wrench(-axis, nothing)
        pushes += [Push(None, size, unit.moved(-line.origin))] if size else []
    stretch = state.stretches(member)[index]
    terms = at_section(
        state, member, pushes + load_pushes(state, state.loading.before(member, stretch.start)), component, -1
    )
    return [
        written_terms(subject, terms, lambda part: subject.in_variable(member, part), (stretch.start + stretch.end) / 2)
    ]


def _row(
    subject: Subject, member: str, index: int, component: Component, first: bool, rate: Component | None
) -> Equation:
    piece = subject.state.pieces(member, component)[index]
    forms = subject.derivation(member, index, component) if piece.function else []
    several = len(subject.structure.members) > 1 or len(subject.state.stretches(member)) > 1
    lead = text("{}:", subject.where(piece)) if first and several else ()
    shear = subject.state.pieces(member, rate)[index] if rate else None
    so = (law_name(subject, shear, rate), best_form(subject, shear)) if shear and rate else ()
    return equation(
        law_name(subject, piece, component), *_worth_showing(forms), best_form(subject, piece), lead=lead, so=so
    )


def best_form(subject: Subject, piece: Piece) -> Expr:
    return subject.shortest(piece, piece.function)


def _worth_showing(forms: Sequence[Expr]) -> list[Expr]:
    return [form for form in forms if length(form) <= _LONGEST_DERIVATION]
