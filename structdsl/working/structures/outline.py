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
from structdsl.model.units import FORCE, LENGTH, MOMENT
from structdsl.statics.free_bodies import pushes_on, resolved
from structdsl.statics.hand_statics import Balance, whole_body
from structdsl.statics.symmetry.solution import SymmetrySolution
from structdsl.working.presentation import unit_text
from structdsl.working.structures import sketches
from structdsl.working.structures.conventions import sign_convention
from structdsl.working.structures.equilibrium import balance_label, written_terms
from structdsl.working.structures.laws import show_laws, usual_laws
from structdsl.working.structures.methods import write_solution
from structdsl.working.structures.subject import ACTION_WORDS, Whole
from structdsl.working.structures.symmetry import by_symmetry
from structdsl.working.writer import Words, equation, joined

_MOST_STRETCHES = 8
_LONGEST_BALANCE = 90


def solve_structure(whole: Whole) -> None:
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
    if (
        0 < stretches <= _MOST_STRETCHES
        and whole.kind is not Kind.SPACE
        and "stiffness" not in whole.shown
        and not isinstance(solution, SymmetrySolution)
    ):
        if not whole.analysis.solver.redundants_to_find:
            whole.step(
                "Bending moment and shear force"
                if whole.kind is Kind.PLANE
                else "Bending moment, shear force and torque"
            )
        show_laws(whole, usual_laws(whole))


def draw_diagrams(whole: Whole, asked: Sequence[Draw]) -> None:
    """The usual diagrams, and any others that the author asks for."""
    usual = [Resultant.AXIAL] if whole.structure.is_truss else [Resultant.MOMENT, Resultant.SHEAR, Resultant.TORQUE]
    usual = [Resultant.MOMENT, Resultant.TORQUE] if whole.kind is Kind.SPACE and not whole.structure.is_truss else usual
    resultants = list(dict.fromkeys([*usual, *(draw.resultant for draw in asked if draw.resultant)]))
    items = [
        (
            "reactions",
            sketches.reactions_figure(whole, Size.HALF, values=True),
            _caption(whole, "Loads and reactions", None),
        )
    ]
    items += (item for resultant in resultants for item in _diagrams(whole, resultant))
    if "deflections" in whole.shown or any(draw.resultant is None for draw in asked):
        marks = [
            Mark(cut.member, cut.position, value, label)
            for cut, value in whole.marks
            if (label := sketches.label_for(whole, value, size=True)) is not None
        ]
        items.append(
            (
                "deflection",
                sketches.deflected_figure(whole, whole.analysis.shape, marks, Size.HALF),
                _caption(whole, "Deflected shape", LENGTH if marks else None),
            )
        )
    whole.step("Diagrams")
    for resultant in (draw.resultant for draw in asked if draw.resultant):
        if not any(name.startswith(resultant.name.lower()) for name, _, _ in items):
            whole.writer.say("The {} is zero everywhere.", ACTION_WORDS[resultant])
    whole.writer.figures(items)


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
        left = written_terms(whole, terms, values=True) if len(terms) <= _MOST_STRETCHES else None
        residue = whole.tidy(system.field.sum(push.size * factor for push, factor in terms))
        if terms:
            label = balance_label(whole, Balance(body, name, about, terms))
            rows.append((label, left if left is not None and length(left) <= _LONGEST_BALANCE else None, residue))
    if all(left is not None for _, left, _ in rows) and rows:
        whole.writer.say("The reactions balance the loads:")
        whole.writer.equations(equation(left, residue, lead=(label, ":")) for label, left, residue in rows)
    elif rows:
        whole.writer.say(
            "Added up exactly, the reactions and the loads give {}.",
            joined([Notation("@ = @", label, residue) for label, _, residue in rows]),
        )


def _diagrams(whole: Whole, resultant: Resultant) -> Iterator[tuple[str, Drawing, Words]]:
    parts = {part.plane: part for line in whole.system.lines.values() for part in line.components_of(resultant)}
    for plane, part in parts.items():
        if drawing := sketches.diagram(whole, whole.state, resultant, Size.HALF, plane, final=True):
            words = (
                "Bar forces, tension positive" if whole.structure.is_truss else whole.action_words(part).capitalize()
            )
            words += ", on the tension side" * (resultant is Resultant.MOMENT)
            yield (
                resultant.name.lower() + "-across" * (plane == 2),
                drawing,
                _caption(whole, words, MOMENT if part.is_couple else FORCE),
            )


def _caption(whole: Whole, words: str, dimension: object) -> Words:
    units = whole.writer.problem.units
    if units is None or dimension is None:
        return words
    return f"{words} ({unit_text(dimension, units)})"  # type: ignore[arg-type]
