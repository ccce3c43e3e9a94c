"""After the end moments: the other actions at the members' ends, and the reactions."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, S

from structdsl.algebra.tidy import length
from structdsl.algebra.written import Notation
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind, NodeLoad
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.places import end_cut
from structdsl.statics.quantities import force_dimension
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import Words, equation, times, total

_MOST_MEMBERS = 24
_LONGEST_SUM = 30


def end_forces_and_reactions(subject: Subject, by_limit: bool) -> None:
    """`by_limit` says that equilibrium alone does not settle the axial forces."""
    writer = subject.writer
    if "too long" in subject.shown:
        writer.say(
            "The shear and axial forces, and the reactions, follow from the equilibrium of the members and joints."
        )
        return
    members = [member for member in subject.structure.members if not member.is_bar]
    if members and len(members) <= _MOST_MEMBERS:
        rigid = any(m.EA is None for m in members) and subject.kind is not Kind.GRILLAGE
        stretches = any(
            p.function
            for m in members
            for c in subject.system.lines[m.name].components_of(Resultant.AXIAL)
            for p in subject.state.pieces(m.name, c)
        )
        axial = ", and the equilibrium of the joints gives the axial forces" if rigid and stretches else ""
        limit = (
            " (shared, where that is not enough, as between members of equal axial stiffness)"
            if by_limit and stretches
            else ""
        )
        writer.say(
            "Moments about each end of a member give the shear at the other{}{}. In the sign convention of the "
            "diagrams:",
            axial,
            limit,
        )
        end_table(subject)
    rows = []
    for column in subject.system.reactions:
        name = subject.reaction(column)
        added = total(_held_terms(subject, column))
        if name.args[0] != 0 or not subject.system.beam_axis:
            value = writer.measured(name.args[0], force_dimension(column.direction.rotational))
            rows.append(
                equation(
                    name,
                    added if length(added) <= _LONGEST_SUM and subject.reaction_meaning(column)[-1] is True else None,
                    value,
                )
            )
    subject.name_reaction_moments()
    writer.say("Each support supplies what the members and loads at its joint need:")
    writer.equations(rows)


def end_table(subject: Subject, only: Resultant | None = None) -> None:
    subject.shown.add("end table")
    state = subject.state
    lines = [line for line in subject.system.lines.values() if not line.member.is_bar]
    header: list[Words] = ["Member"]
    columns: list[list[Words]] = [[spelt(line.member.name) for line in lines]]
    for index, component in enumerate(lines[0].components):
        if only not in (None, component.resultant):
            continue
        first, second = (
            [
                subject.tidy(state.action(end_cut(line.member, getattr(line.member, end)), line.components[index]))
                for line in lines
            ]
            for end in ("start", "end")
        )
        name = subject.named(S.Zero, subject.action_name(component))
        if first != second:
            header += [Notation("@(0)", name), subject.with_span(r"@(\ell)", name)]
            columns += [list(first), list(second)]
        elif any(value != 0 for value in first):
            header.append(name)
            columns.append(list(first))
    if len(columns) > 1:
        subject.writer.table(header, zip(*columns, strict=True))


def _held_terms(subject: Subject, column: GroundForce) -> Iterator[Expr]:
    system, tidy = subject.system, subject.tidy
    axis = system.vector(column.direction.vector)
    for member in subject.structure.members_at(column.node):
        cut, sign = end_cut(member, column.node), -1 if column.node == member.start else 1
        for part in (c for c in system.lines[member.name].components if c.is_couple == column.direction.rotational):
            cosine = part.axis.at(system.field(cut.position)).dot(axis) * sign
            yield times(tidy(subject.state.action(cut, part)), tidy(cosine))
    for load in subject.structure.loads:
        if isinstance(load, NodeLoad) and load.node == column.node:
            yield times(load.magnitude, tidy(-system.component(load.direction, column.direction)))
