"""The moment, shear, torque and axial force along members, each derived once, when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr

from structdsl.algebra.tidy import length
from structdsl.model.geometry import X
from structdsl.model.queries import Resultant
from structdsl.statics.centrelines import Component, Wrench
from structdsl.statics.free_bodies import Push, at_section, load_pushes
from structdsl.statics.states import Piece
from structdsl.working.document import Equation
from structdsl.working.structures.equilibrium import written_terms
from structdsl.working.structures.subject import Subject
from structdsl.working.writer import Words, equation, text

_LONGEST_DERIVATION = 70


def show_laws(subject: Subject, wanted: Iterable[tuple[str, Resultant]]) -> None:
    rows: list[Equation] = []
    by_member: dict[str, list[Component]] = {}
    for member, resultant in wanted:
        line = subject.system.lines[member]
        new = [part for part in line.components_of(resultant) if not line.member.is_bar and subject.is_new(part)]
        by_member.setdefault(member, []).extend(new)
    for member, components in by_member.items():
        for index in range(len(subject.state.stretches(member))):
            rows += (_row(subject, member, index, part, first=part is components[0]) for part in components)
    if rows:
        subject.writer.say(
            "{}", subject.derivation_words if subject.is_new("derivation") else "In the same way as before:"
        )
        subject.writer.equations(rows)


def law_name(subject: Subject, piece: Piece, component: Component) -> Expr:
    return subject.named(subject.function(piece), f"{subject.action_name(component)}({subject.variable(piece.member)})")


def usual_laws(subject: Subject) -> list[tuple[str, Resultant]]:
    """The moment and shear in every member, and the torque where there is any."""
    return [
        (name, component.resultant)
        for name, line in subject.system.lines.items()
        for component in line.components
        if component.resultant is not Resultant.AXIAL
        and (component.resultant is Resultant.MOMENT or any(p.function for p in subject.state.pieces(name, component)))
    ]


def from_end_actions(subject: Subject, member: str, index: int, component: Component) -> tuple[Words, list[Expr]]:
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
    return (), [
        written_terms(subject, terms, lambda part: subject.in_variable(member, part), (stretch.start + stretch.end) / 2)
    ]


def _row(subject: Subject, member: str, index: int, component: Component, first: bool) -> Equation:
    piece = subject.state.pieces(member, component)[index]
    remark, forms = subject.derivation(member, index, component) if piece.function else ((), [])
    several = len(subject.structure.members) > 1 or len(subject.state.stretches(member)) > 1
    lead = text("{}:", subject.where(piece)) if first and several else ()
    result = best_form(subject, piece)
    return equation(
        law_name(subject, piece, component), *_worth_showing(forms), result, lead=lead, remark=remark if first else ()
    )


def best_form(subject: Subject, piece: Piece) -> Expr:
    """In powers of x, unless the factors are shorter."""
    factored = subject.function(piece)
    return (
        min(subject.function(piece, expanded=True), factored, key=length)
        if piece.function.expression.has(X)
        else factored
    )


def _worth_showing(forms: Sequence[Expr]) -> list[Expr]:
    return [form for form in forms if length(form) <= _LONGEST_DERIVATION]
