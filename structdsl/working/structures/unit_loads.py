"""A deflection or a rotation at a point: by a unit load, or from the unknowns of the stiffness method."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, S

from structdsl.algebra.linear import cleaned, substitute
from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Arrow
from structdsl.model.structure import NodeLoad, PointLoad
from structdsl.statics.deflections import PointMovement, UnitLoad
from structdsl.statics.force_method import ForceSolution
from structdsl.statics.places import node_at
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.statics.straight_beams import idle_redundants
from structdsl.statics.virtual_work import MemberTerm
from structdsl.working.structures import sketches
from structdsl.working.structures.force_method import working_components
from structdsl.working.structures.integrals import (
    MOST_TERMS,
    explain_terms,
    show_integrals_by_name,
    work_equation,
    work_formula,
    work_table,
)
from structdsl.working.structures.laws import show_laws
from structdsl.working.structures.releases import drawn_kinds
from structdsl.working.structures.subject import Whole, spelt
from structdsl.working.structures.unknowns import name_unknowns, written_form
from structdsl.working.writer import Words, equation, text


def by_unit_load(whole: Whole, movement: PointMovement, unit: UnitLoad, name: Expr, drawn: bool = True) -> None:
    writer, work = whole.writer, unit.work
    terms = [term for term in work.terms if isinstance(term, MemberTerm) and not term.cause]
    if len(terms) <= MOST_TERMS:
        show_laws(whole, ((term.member, term.component.resultant) for term in terms))
    cause = "couple" if movement.direction.rotational else "force"
    end = (
        f" to the end of {spelt(movement.cut.member)}"
        if (node_at(whole.system, movement.cut), movement.cut.member) in whole.system.hinged and cause == "couple"
        else ""
    )
    writer.say("Apply a unit {}{} at {}, {}.", cause, end, whole.place(movement.cut), whole.sense(movement.direction))
    released = whole.analysis.carrier.redundants
    if len(released) > len(idle_redundants(whole.state.loading, released)) and whole.is_new("virtual system"):
        known = (
            "the released structure"
            if isinstance(whole.analysis.solution, ForceSolution)
            else "a determinate structure, as drawn,"
        )
        writer.say("Any forces in equilibrium with it will serve, so let {} carry it.", known)
    if not work.terms:
        writer.say("It stresses nothing that deforms, so {}.", Notation("@ = 0", name))
        return
    formula = work_formula(whole, [work], "", "")
    if whole.is_new(formula):
        writer.say("By virtual work the movement is {}; small letters are for the unit {}.", formula, cause)
    explain_terms(whole, [work])
    if drawn:
        writer.figures(_figures(whole, unit, cause))
    if len(work.terms) > MOST_TERMS:
        work_table(whole, work)
    else:
        show_integrals_by_name(whole, name, work)
    writer.equations([work_equation(whole, name, work, brief=len(work.terms) > MOST_TERMS, end=name.args[0])])


def from_unknowns(whole: Whole, solution: StiffnessSolution, movement: PointMovement, node: str, name: Expr) -> None:
    """A joint's movement is an unknown, or is tied to the unknowns."""
    system, equations = whole.system, solution.equations
    form = cleaned(
        substitute(system.applied(node, system.wrench(movement.direction), movement.cut.member), equations.movements)
    )
    names = name_unknowns(whole, equations, solution.values)
    if name in names.values():
        return
    condensed = any(
        q.node == node and q.direction.rotational == movement.direction.rotational for q in equations.condensed
    )
    reason = (
        f"from the equilibrium of the end at {node}"
        if condensed
        else "from the unknowns"
        if form
        else f"since {node} is held"
    )
    whole.writer.equations([equation(name, written_form(whole, form, names), name.args[0], remark=reason)])


def _figures(whole: Whole, unit: UnitLoad, cause: str) -> Iterator[tuple[str, Drawing, Words]]:
    released = whole.analysis.carrier.redundants
    released = tuple(r for r in released if r not in idle_redundants(whole.state.loading, released))
    supports = sketches.without_restraints(whole, released)
    parts = {(part.resultant, part.plane): part for _, part in working_components(whole, [unit.work])}
    parts = drawn_kinds(parts)
    size, load = sketches.small_size(whole), unit.load
    arrow = Arrow(load.node if isinstance(load, NodeLoad) else _beside_pin(whole, load), load.direction, S.One)
    yield "unit-load", sketches.released_figure(whole, released, None, size, [], [arrow]), f"The unit {cause}"
    for (resultant, plane), part in parts.items():
        if drawing := sketches.diagram(whole, unit.state, resultant, size, plane, on=supports):
            name = whole.named(S.Zero, whole.action_name(part, virtual=True))
            yield f"unit-{resultant.name.lower()}", drawing, text("{}, from the unit {}", name, cause)


def _beside_pin(whole: Whole, load: PointLoad) -> tuple[str, Expr]:
    """A couple on a hinged end is drawn a little way along, to show which member it turns."""
    span = whole.structure.member(load.member).length
    return load.member, {S.Zero: span / 4, span: 3 * span / 4}.get(load.position, load.position)
