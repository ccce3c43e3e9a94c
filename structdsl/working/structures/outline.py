"""What a report says of a structure whatever is asked: its solution, its diagrams and its balance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from structdsl.algebra.tidy import length
from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Mark, Size
from structdsl.model.problem import Draw
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.model.units import FORCE, LENGTH, MOMENT, Dimension
from structdsl.statics.force_method import ForceSolution
from structdsl.statics.free_bodies import pushes_on, resolved
from structdsl.statics.hand_statics import Balance, whole_body
from structdsl.statics.places import end_cut
from structdsl.statics.symmetry.solution import SymmetrySolution
from structdsl.working.presentation import unit_text
from structdsl.working.structures import sketches
from structdsl.working.structures.conventions import sign_convention
from structdsl.working.structures.end_forces import end_table
from structdsl.working.structures.equilibrium import balance_label, written_terms
from structdsl.working.structures.laws import show_laws, usual_laws
from structdsl.working.structures.methods import write_solution
from structdsl.working.structures.subject import ACTION_WORDS, Whole
from structdsl.working.structures.symmetry import by_symmetry
from structdsl.working.writer import Words, equation, joined

_NO_BREAK = "\N{NO-BREAK SPACE}"
_MOST_STRETCHES = 8
_LONGEST_BALANCE = 90


def solve_structure(whole: Whole) -> None:
    if any(member.make.section for member in whole.structure.members):
        from structdsl.working.sections.members import derive_stiffnesses

        derive_stiffnesses(whole.writer)
        whole.step("Conventions")
    sign_convention(whole)
    if orders := whole.writer.outcome.orders_taken:
        taken = joined([Notation("@ > 0", difference) for difference in orders])
        whole.writer.say("The working takes {}; the answers are the same whichever way round that is.", taken)
    solution = whole.analysis.solution
    if isinstance(solution, SymmetrySolution):
        by_symmetry(whole, solution)
    else:
        write_solution(whole, whole.analysis.solver)
    stretches = sum(len(whole.state.stretches(m.name)) for m in whole.structure.members if not m.is_bar)
    determinate = not whole.analysis.solver.redundants_to_find
    most = _MOST_STRETCHES if determinate else _MOST_STRETCHES // 2
    if (
        0 < stretches <= most
        and whole.state.stressed
        and whole.kind is not Kind.SPACE
        and isinstance(solution, ForceSolution)
    ):
        if determinate:
            whole.step("Bending moment and shear force" if whole.kind is Kind.PLANE else "Moment, shear and torque")
        show_laws(whole, usual_laws(whole, shear=determinate or stretches == 1))


def draw_diagrams(whole: Whole, asked: Sequence[Draw], usual: bool = True) -> None:
    """Those that the author asks for and, if wanted, the `usual` ones. None is drawn twice."""
    structure = whole.structure
    wanted: list[Resultant | None] = (
        [Resultant.AXIAL] if structure.is_truss else [Resultant.MOMENT, Resultant.SHEAR, Resultant.TORQUE]
    )
    wanted = [r for r in wanted if usual and not (r is Resultant.SHEAR and whole.kind is Kind.SPACE)]
    wanted += [draw.resultant for draw in asked] + [None] * (usual and "deflections" in whole.shown)
    wanted = [resultant for resultant in wanted if whole.is_new(("diagram", resultant))]
    present = [r for r in wanted if r is None or any(_is_felt(whole, r))]
    with_reactions = (
        usual and bool(whole.state.forces) and whole.is_new("reactions figure") and sketches.has_short_reactions(whole)
    )
    count = len(present) + with_reactions
    stretches = sum(len(whole.state.stretches(member.name)) for member in structure.members)
    size = Size.THIRD if count in (3, 5, 6) and stretches <= (2 if whole.system.beam_axis else 3) else Size.HALF
    items = (
        [("reactions", sketches.reactions_figure(whole, size, values=True), _caption(whole, "Reactions", None))]
        if with_reactions
        else []
    )
    for resultant in present:
        items += _diagrams(whole, resultant, size) if resultant else [_deflected(whole, size)]
    if wanted or items:
        whole.step("Diagrams")
    for resultant in (draw.resultant for draw in asked if draw.resultant in wanted and draw.resultant not in present):
        whole.writer.say("The {} is zero everywhere.", ACTION_WORDS[resultant or Resultant.MOMENT])
    if items and not all(sketches.is_labelled(whole, force) for force in whole.state.forces.values()):
        whole.writer.say(
            "These are drawn for trial values of the symbols, and values too long to write on them are left out."
        )
    whole.writer.figures(items)
    few = len(structure.members) <= _MOST_STRETCHES and not structure.is_truss
    if (
        items
        and few
        and "end table" not in whole.shown
        and "too long" not in whole.shown
        and _ends_are_unlabelled(whole)
    ):
        whole.writer.say("The moments at the members' ends are too long to write on the diagram. They are:")
        end_table(whole, only=Resultant.MOMENT)


def _ends_are_unlabelled(whole: Whole) -> bool:
    """Whether no end moment that is not zero is short enough for a label."""
    moments = [
        whole.state.action(end_cut(line.member, node), part)
        for line in whole.system.lines.values()
        for node in (line.member.start, line.member.end)
        for part in line.components_of(Resultant.MOMENT)
    ]
    felt = [moment for moment in moments if moment]
    is_writable = bool(felt) and all(sketches.is_labelled(whole, moment) for moment in felt)
    return is_writable and all(sketches.label_for(whole, whole.tidy(moment)) is None for moment in felt)


def _is_felt(whole: Whole, resultant: Resultant) -> Iterator[bool]:
    for name, line in whole.system.lines.items():
        yield from (bool(p.function) for part in line.components_of(resultant) for p in whole.state.pieces(name, part))


def _deflected(whole: Whole, size: Size) -> tuple[str, Drawing, Words]:
    labelled = ((cut, value, sketches.label_for(whole, value, size=True)) for cut, value in whole.marks)
    marks = [Mark(cut.member, cut.position, value, label) for cut, value, label in labelled if label is not None]
    drawing = sketches.deflected_figure(whole, whole.analysis.shape, marks, size)
    return "deflection", drawing, _caption(whole, "Deflected shape", LENGTH if marks else None)


def check_equilibrium(whole: Whole) -> None:
    system, body = whole.system, whole_body(whole.state)
    pushes = [push for push in pushes_on(whole.state, body) if push.size]
    # Moments about the last support, since the working is likely to have used the first.
    pivot = system.reactions[-1].node if system.reactions else whole.structure.nodes[0].name
    rows = []
    for name in whole.kind.freedoms:
        about = pivot if name.startswith("r") else None
        axis = system.vector([int(name[1] == letter) for letter in "xyz"])
        terms = resolved(pushes, axis, system.position(about) if about else None)
        short = len(terms) <= _MOST_STRETCHES and all(push.size.size <= _LONGEST_BALANCE for push, _ in terms)
        left = written_terms(whole, terms, values=True) if short else None
        residue = whole.tidy(system.field.sum(push.size * factor for push, factor in terms))
        if terms:
            label = balance_label(whole, Balance(body, name, about, terms))
            rows.append((label, left if left is not None and length(left) <= _LONGEST_BALANCE else None, residue))
    if all(left is not None for _, left, _ in rows) and rows:
        whole.writer.say("The reactions balance the loads:")
        whole.writer.equations(equation(label, left, residue) for label, left, residue in rows)
    elif rows:
        whole.writer.say(
            "Added up exactly, the reactions and the loads give {}.",
            joined([Notation("@ = @", label, residue) for label, _, residue in rows]),
        )


def _diagrams(whole: Whole, resultant: Resultant, size: Size) -> Iterator[tuple[str, Drawing, Words]]:
    parts = {part.plane: part for line in whole.system.lines.values() for part in line.components_of(resultant)}
    for plane, part in parts.items():
        if drawing := sketches.diagram(whole, whole.state, resultant, size, plane, final=True):
            words = (
                "Bar forces, tension positive" if whole.structure.is_truss else whole.action_words(part).capitalize()
            )
            words = words.replace("Bending moment", "Moment") + ", tension side" * (resultant is Resultant.MOMENT)
            yield (
                resultant.name.lower() + "-across" * (plane == 2),
                drawing,
                _caption(whole, words, MOMENT if part.is_couple else FORCE),
            )


def _caption(whole: Whole, words: str, dimension: Dimension | None) -> Words:
    units = whole.writer.problem.units
    if units is None or dimension is None:
        return words
    return f"{words} ({unit_text(dimension, units).replace(' ', _NO_BREAK)})"
