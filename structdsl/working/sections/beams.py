"""The deflection of a beam whose section is unsymmetrical, resolved along its principal axes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Expr, S, cos, sin

from structdsl.algebra.written import Factors, Named, Over, Raised, Terms
from structdsl.model.geometry import Direction
from structdsl.model.outcome import Answer, Finding
from structdsl.model.queries import Movement
from structdsl.sections.beams import ALONG, DOWN, SIDEWAYS, Unsymmetrical
from structdsl.working.sections.forms import put_in
from structdsl.working.sections.members import derive_stiffnesses, effective_moment, state_sections
from structdsl.working.sections.sheet import sheet_of
from structdsl.working.structures.topics import MOVEMENT
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import equation, text


def _parts(finding: Finding) -> tuple[Any, Unsymmetrical]:
    assert isinstance(finding.result, Unsymmetrical)
    return finding.find.query, finding.result


def _in_plane(finding: Finding, direction: Direction) -> Finding:
    """As if a movement of the plane analysis had been asked for."""
    query, result = _parts(finding)
    found, find = result.in_plane[direction], replace(finding.find, query=Movement(query.place, direction))
    return Finding(find, find, found, (Answer(f"{query.place} {direction}", None, found.values[0]),))


def _labels(desk: Desk, finding: Finding) -> list[Label]:
    query, result = _parts(finding)
    (plain,) = MOVEMENT.labels(desk, _in_plane(finding, next(iter(result.in_plane))))
    first, *rest = text("{}", plain.words)
    where = plain.names[0].partition("_")[2]
    kind, letter = {SIDEWAYS: ("sideways ", "u"), None: ("total ", "Delta")}.get(query.direction, ("", ""))
    words = (str(first).replace("the ", f"the {kind}", 1), *rest)
    return [Label(words, (f"{letter}_{where}",) if letter else plain.names, ("unsymmetrical", query))]


def _movement(desk: Desk, finding: Finding, direction: Direction) -> Expr:
    writer, plain = desk.writer, _in_plane(finding, direction)
    meaning = ("unsymmetrical", replace(_parts(finding)[0], direction=direction))
    writer.answer_names[plain.answers[0].key] = writer.names.of(meaning, *MOVEMENT.labels(desk, plain)[0].names)
    if writer.is_new(meaning):
        MOVEMENT.explain(desk, plain)
    return writer.answer(plain.answers[0])


def _sideways(desk: Desk, finding: Finding, down: Expr) -> Expr:
    writer, (query, result) = desk.writer, _parts(finding)
    sheet, meaning = sheet_of(writer, result.section), ("unsymmetrical", replace(query, direction=SIDEWAYS))
    yy, xy, major, minor, angle = map(sheet.name, ("I_yy", "I_xy", "I_1", "I_2", "phi"))
    direct = Factors(Over(xy, yy), down)
    choices = _labels(desk, replace(finding, find=replace(finding.find, query=meaning[1])))[0].names
    value = sheet.tidy.of(direct.plain())
    name = Named(value, writer.names.of(meaning, *choices))
    if writer.is_new(meaning):
        waves = (sin(angle, evaluate=False), cos(angle, evaluate=False))
        resolved = Factors(down, effective_moment(sheet), *waves, Terms(Over(1, major), Factors(-1, Over(1, minor))))
        writer.step("Sideways deflection")
        writer.say(
            "The same two deflections along the principal axes also have parts along z, which is the section's x:"
        )
        is_plain = not value.is_Piecewise and not down.args[0].is_Piecewise
        writer.equations([equation(name, resolved, direct, *((put_in(sheet, direct), value) if is_plain else ()))])
    return name


def _explain(desk: Desk, finding: Finding) -> None:
    writer, (query, result) = desk.writer, _parts(finding)
    derive_stiffnesses(writer)
    movements = {direction: _movement(desk, finding, direction) for direction in result.in_plane}
    if query.direction not in (SIDEWAYS, None):
        return
    parts = [
        movements[DOWN],
        _sideways(desk, finding, movements[DOWN]),
        *([movements[ALONG]] if ALONG in movements else []),
    ]
    if query.direction is None:
        name = writer.answer(finding.answers[0])
        writer.step("Total deflection")
        writer.say("The components are at right angles, so:")
        writer.equations([equation(name, Raised(Terms(*(Raised(part, 2) for part in parts)), S.Half), name.args[0])])


DEFLECTION = Topic(_labels, _explain, setting=lambda desk, _: state_sections(desk.writer))
