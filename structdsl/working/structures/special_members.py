"""The stiffness of a curved or tapered member, for which there is no standard result."""

from __future__ import annotations

from collections.abc import Container

from sympy import ImmutableMatrix, S

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Elimination, Form, cleaned
from structdsl.algebra.written import Raised
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.model.wording import listed
from structdsl.statics.centrelines import Centreline, Wrench
from structdsl.statics.places import end_cut
from structdsl.statics.states import State, unloaded
from structdsl.statics.virtual_work import work
from structdsl.working.matrices import with_common_factor
from structdsl.working.structures.integrals import work_formula
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import equation, joined

_MOST_SHOWN = 2


def show_special_members(subject: Subject, lines: list[Centreline], pinned: Container[tuple[str, str]]) -> None:
    """`pinned` holds the members, each with a node, whose ends there are free to turn."""
    writer = subject.writer
    writer.say(
        "No standard result holds for {}, so the stiffness is found by inverting the flexibility.",
        listed([spelt(line.member.name) for line in lines]),
    )
    shown = [line for line in lines if subject.kind is not Kind.SPACE and not line.member.is_bar][:_MOST_SHOWN]
    for line in shown:
        free = line.member.end if (line.member.name, line.member.end) in pinned else line.member.start
        _invert(subject, line, free, is_pinned=(line.member.name, free) in pinned and subject.kind is Kind.PLANE)
    writer.say("Each share is the work of one unknown's end actions on the deformation that the other imposes.")
    if shown and len(shown) < len(lines):
        writer.say("The other members' matrices are left out.")


def _invert(subject: Subject, line: Centreline, free: str, is_pinned: bool) -> None:
    writer, tidy, member = subject.writer, subject.tidy, line.member
    parts = [part for part in line.components if member.arc or part.resultant is not Resultant.AXIAL or member.EA]
    parts = [part for part in parts if not (is_pinned and part.is_couple)]
    cut, nothing = end_cut(member, free), subject.system.vector()
    place = subject.system.field(cut.position)
    axes = ((part, part.axis.at(place)) for part in parts)
    actions = (Wrench(nothing, axis) if part.is_couple else Wrench(axis, nothing) for part, axis in axes)
    units = [unloaded(subject.system, _carrying(subject, line, action, place)) for action in actions]
    works = [[work(real, virtual) for real in units] for virtual in units]
    size = range(len(parts))
    rows: list[Form] = [
        cleaned({j: works[i][j].total for j in size} | {("gap", i): -subject.system.field.one}) for i in size
    ]
    inverse = Elimination(rows, lambda key: isinstance(key, int)).solution()
    if len(inverse) < len(parts):
        return
    flexibility = ImmutableMatrix([[tidy(each.total) for each in row] for row in works])
    stiffness = ImmutableMatrix(
        [[tidy(inverse[i].get(("gap", j), subject.system.field.zero)) for j in size] for i in size]
    )
    names = [subject.named(S.Zero, subject.action_name(part)) for part in parts]
    formula = work_formula(subject, (each for row in works for each in row), "j", "i")
    held = member.end if free == member.start else member.start
    f, k = (
        subject.named(matrix, writer.names.letter(letter)) for matrix, letter in ((flexibility, "f"), (stiffness, "k"))
    )
    if writer.is_new(flexibility):
        writer.say(
            "Hold {} at {}, and apply unit values of {} at {}. Their gaps are {}:",
            spelt(member.name),
            held,
            joined(names),
            free,
            formula,
        )
        writer.equations(
            [
                equation(f, with_common_factor(flexibility, tidy)),
                equation(k, Raised(f, -1), with_common_factor(stiffness, tidy)),
            ]
        )
    else:
        writer.say("Held at {}, {} has the same matrices.", held, spelt(member.name))
    at_free_end = State(subject.state.loading, {}).wrench(cut)
    loaded = State(subject.state.loading, _carrying(subject, line, at_free_end * -1, place))
    gaps = ImmutableMatrix([tidy(work(loaded, virtual).total) for virtual in units])
    if any(gaps):
        opened = subject.named(gaps, writer.names.letter("f") + "_0")
        writer.say("Its own loads open these gaps, and the fixed-end actions at {} are those that close them:", free)
        writer.equations([equation(opened, gaps)])


def _carrying(subject: Subject, line: Centreline, action: Wrench, place: Exact) -> Form:
    """The member's forces that give this action at a place along it."""
    start = action.moved(-line.offset.at(place))
    columns = subject.system.member_forces[line.member.name]
    return cleaned(
        {column: column.unit.force.dot(start.force) + column.unit.couple.dot(start.couple) for column in columns}
    )
