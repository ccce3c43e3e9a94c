"""Symmetry: the two load cases, each on half of the structure, and their sum."""

from __future__ import annotations

from functools import partial

from sympy import S

from structdsl.figures import statics as figures
from structdsl.figures.statics import Size
from structdsl.model.structure import Kind
from structdsl.model.wording import listed
from structdsl.statics.places import end_cut
from structdsl.statics.symmetry.solution import Case, SymmetrySolution
from structdsl.working.structures.end_forces import end_table
from structdsl.working.structures.laws import from_end_actions, show_laws, usual_laws
from structdsl.working.structures.methods import write_solution
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import Words, equation

_NAMES = {1: "Symmetric", -1: "Antisymmetric"}
_AT_THE_CUT = {
    (Kind.PLANE, 1): "cannot turn or move sideways, and the halves exert no force on each other along the mirror",
    (Kind.PLANE, -1): "cannot move along the mirror, and the halves exert no moment or direct thrust on each other",
    (Kind.GRILLAGE, 1): "has no slope across the mirror, and the halves exert no shear or torque on each other",
    (Kind.GRILLAGE, -1): "cannot deflect or twist, and the halves exert no bending moment on each other",
    (Kind.SPACE, 1): "cannot move across the mirror, or turn about any axis that lies in it",
    (Kind.SPACE, -1): "cannot move within the mirror, or turn about the axis square to it",
}


def by_symmetry(subject: Subject, solution: SymmetrySolution) -> None:
    _split(subject, solution)
    for case in solution.cases:
        _half(subject, solution, case)
    subject.step("The whole structure")
    _add(subject, solution)
    subject.derivation = partial(from_end_actions, subject)
    subject.derivation_words = (
        "Along a member, the actions follow from those at its first end and the loads up to the cut:"
    )


def _split(subject: Subject, solution: SymmetrySolution) -> None:
    writer = subject.writer
    subject.step("Symmetry")
    through = f" through {listed(solution.cut_nodes)}" if solution.cut_nodes else ""
    writer.say(
        "The structure is its own mirror image in the {}{}.", "plane" if subject.kind is Kind.SPACE else "line", through
    )
    if solution.sliding:
        writer.say(
            "Only {} holds it across that, so statics gives the reaction there, which is now treated as a load.",
            solution.sliding.node,
        )
    if len(solution.cases) == 2:
        writer.say(
            "Half the sum of the loads and their mirror image is a symmetric case, and half their difference "
            "an antisymmetric one. Each can be solved on half of the structure."
        )
        drawings = [
            (c, figures.free_body_figure(subject.scene.of(c.whole), [], Size.HALF, supports=True, axis=_axis(solution)))
            for c in solution.cases
        ]
        writer.figures(
            (f"{_NAMES[c.parity].lower()}-loads", drawing, f"{_NAMES[c.parity]} loads") for c, drawing in drawings
        )
    elif solution.cases:
        writer.say("The loads are {}, so half of the structure is enough.", _NAMES[solution.cases[0].parity].lower())


def _axis(solution: SymmetrySolution) -> figures.Axis:
    return solution.mirror.point.expressions(), solution.mirror.normal.expressions()


def _half(subject: Subject, solution: SymmetrySolution, case: Case) -> None:
    writer, name = subject.writer, _NAMES[case.parity]
    state = case.half.solution.state
    both = len(solution.cases) == 2
    half = Subject(
        writer,
        state,
        subject.scene.of(state.system.structure),
        name[0].lower(),
        f"{name} case" if both else "The half structure",
    )
    half.step("")
    writer.say(
        "Cut the structure along its mirror. Under {} loads the cut {}. The supports drawn there stand for the "
        "other half.",
        name.lower(),
        _AT_THE_CUT[subject.kind, case.parity],
    )
    if solution.on_mirror:
        writer.say(
            "Each half takes half the stiffness of {}, and half of any load on the mirror.",
            listed([spelt(m) for m in solution.on_mirror]),
        )
    if struts := [
        spelt(m)
        for m in solution.on_mirror
        if half.structure.member(m).is_bar and not subject.structure.member(m).is_bar
    ]:
        writer.say("These loads cannot bend {}, so there it acts as a bar.", listed(struts))
    drawing = figures.structure_figure(half.scene, Size.HALF, axis=_axis(solution))
    writer.figures([(f"{name.lower()}-half", drawing, f"Half structure, {name.lower()} case")])
    write_solution(half, case.half)
    if "stiffness" not in half.shown:
        show_laws(half, usual_laws(half, shear=False))


def _add(subject: Subject, solution: SymmetrySolution) -> None:
    writer, tidy, cases = subject.writer, subject.tidy, solution.cases
    if len(cases) < 2:
        _reflect(subject, solution)
        return
    writer.say(
        "On the other half the forces are the mirror image of these, reversed in the antisymmetric case. The "
        "two cases add up to:"
    )
    rows: list[list[Words]] = []
    for column in subject.system.reactions:
        parts = [case.state.reaction(column.node, column.direction) for case in cases]
        if subject.state.force(column) or any(parts):
            whole = subject.state.force(column)
            rows.append(
                [
                    "" if rows else "Reactions",
                    subject.reaction(column),
                    *(tidy(p) if not subject.system.field.sum(parts) - whole else "" for p in parts),
                    tidy(whole),
                ]
            )
    for name, line in subject.system.lines.items():
        member = line.member
        for node in (member.start, member.end)[: 1 if member.is_bar else 2]:
            for index, component in enumerate(line.components):
                cut = end_cut(solution.crossings.part_at(name, node), node)
                parts = [c.state.action(cut, c.state.system.lines[cut.member].components[index]) for c in cases]
                if any(parts) and (member.is_bar or component.is_couple):
                    where = spelt(name) if member.is_bar else f"{spelt(name)} at {node}"
                    whole = subject.state.action(end_cut(member, node), component)
                    rows.append(
                        [where, subject.named(S.Zero, subject.action_name(component)), *map(tidy, parts), tidy(whole)]
                    )
    header: list[Words] = ["", "", *(_NAMES[case.parity] for case in cases), "Total"]
    writer.table(header, rows)


def _reflect(subject: Subject, solution: SymmetrySolution) -> None:
    writer = subject.writer
    reversal = ", reversed" * any(case.parity < 0 for case in solution.cases)
    doubled = ", and those on the mirror are doubled" * bool(
        solution.on_mirror or any(c.node in solution.cut_nodes for c in subject.system.reactions)
    )
    writer.say("The forces on the other half are the mirror image of these{}{}:", reversal, doubled)
    names = [subject.reaction(column) for column in subject.system.reactions]
    names += [subject.bar_force(member.name) for member in subject.structure.members if member.is_bar]
    writer.equations(equation(name, name.args[0]) for name in names)
    if not subject.structure.is_truss:
        end_table(subject)
