"""A determinate structure: its reactions and bar forces, one equation at a time."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

from sympy import Expr, S

from structdsl.algebra.calculus import value_at
from structdsl.algebra.written import Notation
from structdsl.figures.statics import Size
from structdsl.model.geometry import FREEDOMS
from structdsl.model.structure import Kind
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.free_bodies import BarForce, Body, PinForce, Push, Terms, section_terms
from structdsl.statics.hand_statics import Balance, Move, plan_equilibrium, whole_body
from structdsl.statics.quantities import force_dimension
from structdsl.working.document import Equation
from structdsl.working.structures import sketches
from structdsl.working.structures.conventions import axial_idleness, count_redundancy
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import Words, equation, joined, text, times, total

_MOST_MOVES = 44
_MOST_TERMS = 7


def by_statics(subject: Subject) -> None:
    """Also for a beam whose only redundants are axial forces that are zero."""
    writer = subject.writer
    subject.step("Reactions and bar forces" if any(m.is_bar for m in subject.structure.members) else "Reactions")
    count_redundancy(subject)
    axial_idleness(subject, subject.system.redundancy)
    if not (subject.state.forces or subject.state.stressed):
        writer.say("It is free to move under what is imposed on it, so it has no reactions and no stresses.")
        return
    writer.figures(
        [
            (
                "free-body",
                sketches.reactions_figure(subject, Size.FULL if subject.system.beam_axis else Size.HALF, values=False),
                "Free body, with the reactions as they are taken positive",
            )
        ]
    )
    moves = plan_equilibrium(subject.state)
    for body, group in groupby(
        moves[:_MOST_MOVES],
        key=lambda move: move.balances[0].body if len({b.body for b in move.balances}) == 1 else None,
    ):
        batch = list(group)
        writer.say("{}", _introduction(subject, body, batch))
        writer.equations(row for move in batch for row in _rows(subject, move, body is None))
    if rest := [source for move in moves[_MOST_MOVES:] for source in move.found if not isinstance(source, PinForce)]:
        writer.say("The other forces follow in the same way, and their equations are left out:")
        writer.equations(
            equation(name, name.args[0])
            for name in (
                _name(subject, Push(source, subject.system.field.zero, subject.system.wrench(FREEDOMS["ux"])))
                for source in rest
            )
        )
    subject.derivation = lambda member, index, component: _from_free_body(subject, member, index, component)
    subject.derivation_words = "Cut each stretch, and take the forces on the simpler side of the cut:"


def written_terms(
    subject: Subject,
    terms: Terms,
    form: Callable[[Expr], Expr] = lambda part: part,
    near: Expr | None = None,
    values: bool = False,
) -> Expr:
    """Each force, by its name if it has one, times its lever arm."""
    tidy = subject.tidy
    sizes = (_name(subject, push) if push.source and not values else form(tidy(push.size, near)) for push, _ in terms)
    written = []
    for size, (_, factor) in zip(sizes, terms, strict=True):
        # A lever arm is a distance, so it is written the way round that is positive at the cut.
        sign = -1 if near is not None and float(value_at(factor, subject.system.field(near))) < 0 else 1
        written.append(times(size, form(tidy(factor * sign, near)), sign))
    return total(written)


def balance_label(subject: Subject, balance: Balance) -> Expr:
    axis, plane = balance.freedom[1], subject.kind is Kind.PLANE
    if balance.about is None:
        return Notation(rf"\textstyle\sum F_{axis}")
    return Notation(r"\textstyle\sum @", subject.named(S.Zero, f"M_{balance.about}" + ("" if plane else f"_{axis}")))


def _name(subject: Subject, push: Push) -> Expr:
    source = push.source
    if isinstance(source, GroundForce):
        return subject.reaction(source)
    if isinstance(source, BarForce):
        return subject.bar_force(source.member)
    assert isinstance(source, PinForce)
    axis = source.freedom[1]
    choices = f"F_{source.node}{axis}", f"F_{source.node}{axis}_{spelt(source.member).replace('–', '_')}"
    return subject.name_for(source, push.size, *choices)


def _rows(subject: Subject, move: Move, mixed: bool) -> list[Equation]:
    pushes = {push.source: push for balance in move.balances for push, _ in balance.terms}
    results = []
    for source in move.found:
        name, turns = _name(subject, pushes[source]), isinstance(source, GroundForce) and source.direction.rotational
        results.append((name, subject.writer.measured(name.args[0], force_dimension(turns))))
    rows = []
    for balance in move.balances:
        lead = (*((_body_words(subject, balance.body), ", ") if mixed else ()), balance_label(subject, balance), ":")
        alone = len(results) == 1 and len(balance.terms) == 1
        left = results[0][0] if alone else written_terms(subject, balance.terms)
        rows.append(equation(left, S.Zero, lead=lead, so=results[0] if len(results) == 1 and not alone else ()))
    return rows + [
        equation(*result, lead="and" if index else "so") for index, result in enumerate(results) if len(results) > 1
    ]


def _introduction(subject: Subject, body: Body | None, moves: list[Move]) -> Words:
    pins = {push.source: push for move in moves for balance in move.balances for push, _ in balance.terms}
    new = [(pin, push) for pin, push in pins.items() if isinstance(pin, PinForce) and subject.is_new(pin)]
    groups = [
        (place, [_name(subject, push) for _, push in group])
        for place, group in groupby(new, key=lambda item: (item[0].node, item[0].member))
    ]
    forces = [text("{} on {} at {}", joined(names), spelt(member), node) for (node, member), names in groups]
    named = text(", where the pins apply {}", joined(forces, "; and ", "; ")) if forces else ""
    if body is None:
        return text("These equations must be solved together{}:", named)
    if body.hinge:
        return text("The pin at {} carries no moment. For {} alone{}:", body.hinge, _body_words(subject, body), named)
    words = _body_words(subject, body)
    return text("For {}{}:", words, named) if body.members else f"At {words}:"


def _body_words(subject: Subject, body: Body) -> str:
    if body == whole_body(subject.state):
        return "the whole structure"
    if not body.members:
        return f"joint {min(body.nodes)}"
    members = [member for member in subject.structure.members if member.name in body.members]
    ends = {node for member in members for node in (member.start, member.end)}
    return "the part " + spelt("-".join(node.name for node in subject.structure.nodes if node.name in ends))


def _from_free_body(subject: Subject, member: str, index: int, component: Component) -> list[Expr]:
    stretch = subject.state.stretches(member)[index]
    found = section_terms(subject.state, member, stretch, component)
    if found is None or len(found) > _MOST_TERMS:
        return []
    terms = found
    near = (stretch.start + stretch.end) / 2
    return [written_terms(subject, terms, lambda part: subject.in_variable(member, part), near)]
