"""Deflections and rotations."""

from __future__ import annotations

from typing import Any

from sympy import Expr, Rational

from structdsl.algebra.written import Raised, Terms
from structdsl.model.outcome import Finding
from structdsl.statics.deflections import PointMovement
from structdsl.statics.places import node_at
from structdsl.statics.quantities import AtPoint
from structdsl.statics.states import Piece
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.working.structures.curves import is_held, show_shape
from structdsl.working.structures.subject import Whole, movement_names
from structdsl.working.structures.topics.phrases import (
    READ_OFF,
    along_chain,
    directed,
    place_subscript,
    place_words,
    value_put_in,
)
from structdsl.working.structures.unit_loads import by_unit_load, from_unknowns
from structdsl.working.structures.unknowns import name_unknowns
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, capitalised, equation, text


def _movement_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole, result = desk.whole, finding.result
    query: Any = finding.find.query
    noun = directed(whole, "rotation" if query.direction.rotational else "deflection", query.direction)
    cut = result.movements[0].cut if isinstance(result, AtPoint) else None
    where, node = place_subscript(whole, query.place, cut), node_at(whole.system, cut) if cut else None
    names = movement_names(where, query.direction, whole.kind)
    end = cut.member if cut and query.direction.rotational and (node, cut.member) in whole.system.hinged else None
    meaning = (
        ("movement", node, query.direction, end)
        if node and cut and not (query.direction.rotational and whole.structure.member(cut.member).is_bar)
        else None
    )
    if finding.answers[0].name not in (None, *names):
        meaning = None
    return [
        Label(
            text("the {} {}", noun, place_words(whole.writer, query.place)),
            names if query.direction.rotational else (f"delta_{where}", *names),
            meaning,
        )
    ]


def _explain_movement(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name = writer.answer(finding.answers[0])
    whole.shown.add("deflections")
    if isinstance(result, AtPoint):
        _point_movement(whole, result.movements[0], name, capitalised(_movement_labels(desk, finding)[0].words))
        return
    writer.step("{}", capitalised(_movement_labels(desk, finding)[0].words))
    for leg in query.place.legs:
        show_shape(whole, leg.member, query.direction)
    along_chain(whole, query.place, name)


def _point_movement(whole: Whole, movement: PointMovement, name: Expr, title: Words) -> None:
    writer, solution, cut = whole.writer, whole.analysis.solution, movement.cut
    node = node_at(whole.system, cut)
    if not movement.direction.rotational:
        whole.marks.append((cut, name.args[0]))
    if node and is_held(whole, cut.member, node, movement.direction):
        writer.step(READ_OFF)
        writer.equations([equation(name, name.args[0], remark=f"as the support at {node} imposes")])
    elif movement.unit:
        writer.step("{}", title)
        by_unit_load(whole, movement, movement.unit, name)
    elif (
        node
        and isinstance(solution, StiffnessSolution)
        and not (movement.direction.rotational and whole.structure.member(cut.member).is_bar)
    ):
        if name not in name_unknowns(whole, solution.equations, solution.values).values():
            writer.step(READ_OFF)
            from_unknowns(whole, solution, movement, node, name)
    else:
        writer.step("{}", title)
        show_shape(whole, cut.member, movement.direction)
        shape = whole.analysis.shape.of(cut.member)[whole.state.stretch_index(cut)]
        piece = Piece(cut.member, shape.start, shape.end, shape.along(movement.direction))
        writer.say("At {}:", whole.place(cut))
        writer.equations([equation(name, value_put_in(whole, piece, cut), name.args[0])])


def _total_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    cut = finding.result.movements[0].cut if isinstance(finding.result, AtPoint) else None
    where = place_subscript(desk.whole, query.place, cut)
    return [
        Label(
            text("the total deflection {}", place_words(desk.writer, query.place)),
            (f"delta_{where}", f"Delta_{where}"),
        )
    ]


def _explain_total(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name, title = writer.answer(finding.answers[0]), capitalised(_total_labels(desk, finding)[0].words)
    whole.shown.add("deflections")
    if not isinstance(result, AtPoint):
        writer.step("{}", title)
        for leg, axis in ((leg, axis) for leg in query.place.legs for axis in whole.kind.translations):
            show_shape(whole, leg.member, axis)
        along_chain(whole, query.place, name, combined=True)
        return
    parts, marks = [], len(whole.marks)
    for movement in result.movements:
        node = node_at(whole.system, movement.cut)
        choices = movement_names(place_subscript(whole, query.place, movement.cut), movement.direction, whole.kind)
        parts.append(
            whole.name_for(("movement", node or movement.cut, movement.direction, None), movement.value, *choices)
        )
        _point_movement(whole, movement, parts[-1], title)
    whole.marks[marks:] = [(result.movements[0].cut, name.args[0])]
    writer.say("The components are at right angles, so:")
    writer.equations(
        [equation(name, Raised(Terms(*(Raised(part, 2) for part in parts)), Rational(1, 2)), name.args[0])]
    )


MOVEMENT = Topic(_movement_labels, _explain_movement)
TOTAL_DEFLECTION = Topic(_total_labels, _explain_total)
