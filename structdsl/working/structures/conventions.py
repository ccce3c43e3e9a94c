"""The sign convention, and the count of redundancy."""

from __future__ import annotations

from structdsl.model.geometry import FREEDOMS, X
from structdsl.model.structure import Kind
from structdsl.statics.equilibrium import System
from structdsl.statics.free_bodies import connected
from structdsl.statics.states import State
from structdsl.statics.straight_beams import is_axially_idle
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import counted, joined

_SIGNS = {
    Kind.PLANE: "Forces are positive upwards and to the right, and couples anticlockwise.",
    Kind.GRILLAGE: "The z axis points up. Forces are positive upwards, and couples right-handed about the axes.",
    Kind.SPACE: "The z axis points up. Forces are positive along the axes, and couples right-handed about them.",
}
_TORQUE = "a torque is positive if it is right-handed about the outward normal of the cut"


def sign_convention(subject: Subject) -> None:
    writer, structure = subject.writer, subject.structure
    writer.say(_SIGNS[subject.kind])
    if structure.is_truss:
        writer.say("Tension is positive.")
    else:
        writer.say(_member_signs(subject.system))
        first = next(member for member in structure.members if not member.is_bar)
        start = (
            first.start
            if len(structure.members) == 1
            else f"the first-named end of each member ({first.start} for {spelt(first.name)})"
        )
        if arcs := [member.name for member in structure.members if member.arc]:
            straight = len(arcs) < sum(not member.is_bar for member in structure.members)
            measures = ["the angle", subject.variable(arcs[0]), *(["and the distance", X] if straight else [])]
            writer.say(f"Places are given by {'{} ' * len(measures)}from {{}}.", *measures, start)
        else:
            writer.say("The distance {} is measured from {}.", X, start)
    writer.state_units()


def _member_signs(system: System) -> str:
    kind, axis = system.structure.kind, system.beam_axis
    if kind is Kind.GRILLAGE:
        return f"A sagging moment is positive, and {_TORQUE}."
    if kind is Kind.SPACE:
        return (
            f"Tension is positive, and {_TORQUE}. Bending is resolved in each member's vertical plane (v), where "
            "sagging is positive, and across it (h)."
        )
    if axis and all(float(line.chord.x) > 0 for line in system.lines.values()):
        return "A sagging moment is positive, and the shear force is its rate of change."
    return (
        "Walking along a member in the order of its letters, a bending moment is positive if it stretches the "
        "right-hand side, and the shear force is its rate of change. Tension is positive."
    )


def count_redundancy(subject: Subject) -> None:
    """Unknown forces against equations, in the terms that suit the structure."""
    if not subject.is_new("redundancy"):
        return
    system, writer = subject.system, subject.writer
    unknowns, equations = _tally(subject.state)
    if sum(number for number, _ in unknowns) - sum(number for number, _ in equations) != system.redundancy:
        unknowns = [(len(system.columns), f"{len(system.columns)} unknown member forces and reactions")]
        equations = [(len(system.rows), f"{len(system.rows)} equations of equilibrium of the joints")]
    verdict = (
        f"it has {counted(system.redundancy, 'redundancy', 'redundancies')}"
        if system.redundancy
        else "it is statically determinate"
    )
    have, against = (joined([words for number, words in side if number]) for side in (unknowns, equations))
    writer.say("The structure has {}, against {}, so {}.", have, against, verdict)


def axial_idleness(subject: Subject, idle: int) -> None:
    if idle and is_axially_idle(subject.state.loading):
        left = subject.system.redundancy - idle
        subject.writer.say(
            "Nothing acts along the beam, so it has no axial force, and that leaves {}.",
            counted(left, "redundant") + " to find" if left else "only statics to do",
        )


def _tally(state: State) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    system, structure = state.system, state.system.structure
    freedoms = len(structure.kind.freedoms)
    turns = sum(FREEDOMS[name].rotational for name in structure.kind.freedoms)
    bodies = (
        {connected(state, node.name) for node in structure.nodes}
        if len(structure.nodes) < 60 or any(m.is_bar for m in structure.members)
        else {connected(state, structure.nodes[0].name)}
    )
    frames, joints = [body for body in bodies if body.members], sum(not body.members for body in bodies)
    rings = sum(len(body.members) - len(body.nodes) + 1 for body in frames)
    bars = sum(member.is_bar for member in structure.members)
    pins = {(hinge.node, member) for hinge in structure.hinges if hinge.stiffness is None for member in hinge.members}
    turning = {row[0] for row in system.rows if isinstance(row, tuple) and row[1][0] == "r" and row[2] is None}
    conditions = turns * (len(pins) - len({node for node, _ in pins} - turning))
    overall = freedoms * len(frames) - (len(system.ground_forces) - len(system.reactions))
    each = freedoms - turns
    hinges = "the hinge" if len({node for node, _ in pins}) == 1 else "the hinges"
    unknowns = [
        (bars, counted(bars, "bar force")),
        (len(system.reactions), counted(len(system.reactions), "reaction")),
        (rings * freedoms, f"{counted(rings * freedoms, 'unknown action')} in {counted(rings, 'closed ring')}"),
    ]
    equations = [
        (overall, f"{counted(overall, 'equation')} of equilibrium"),
        (each * joints, f"{counted(each * joints, 'equation')} of equilibrium at {counted(joints, 'pinned joint')}"),
        (conditions, f"{counted(conditions, 'condition')} of zero moment at {hinges}"),
    ]
    return unknowns, equations
