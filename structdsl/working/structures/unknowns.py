"""The stiffness method's first step: the unknowns, and why there are no more."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from sympy import Expr

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Form
from structdsl.figures.statics import Size
from structdsl.model.wording import listed
from structdsl.statics.stiffness_method import StiffnessEquations
from structdsl.statics.straight_beams import is_axially_idle
from structdsl.statics.unknowns import Coordinate, overhanging_nodes
from structdsl.working.structures import sketches
from structdsl.working.structures.subject import Subject, movement_names, spelt, subscript
from structdsl.working.writer import Words, counted, joined, text, times, total

_MOST_DESCRIBED = 6


def name_unknowns(
    subject: Subject, equations: StiffnessEquations, values: Mapping[Hashable, Exact]
) -> dict[Hashable, Expr]:
    names: dict[Hashable, Expr] = {}
    for q in equations.unknowns:
        other = [node for node in q.member.split("-") if node != q.node] if q.member else []
        choices = movement_names(subscript(q.node, *other), q.direction, subject.kind)
        names[q] = subject.name_for(("movement", q.node, q.direction, q.member), values[q], *choices)
    return names


def written_form(subject: Subject, form: Form, names: Mapping[Hashable, Expr], constant_first: bool = False) -> Expr:
    terms = [times(subject.tidy(form[key]), name) for key, name in names.items() if key in form]
    constant = [subject.tidy(form[ONE])] if ONE in form else []
    return total(constant + terms if constant_first else terms + constant)


def describe_unknowns(
    subject: Subject, equations: StiffnessEquations, names: Mapping[Hashable, Expr], why: str = ""
) -> None:
    """`why` is the reason for using this method."""
    writer, unknowns = subject.writer, equations.unknowns
    reasons = _reasons(subject, equations)
    for sentence in reasons:
        writer.say("{}", sentence)
    leave = "That leaves" if reasons else "The supports leave"
    if not unknowns:
        writer.say("No joint is free to move, so the members' forces are their fixed-end forces.")
        return
    if len(unknowns) <= _MOST_DESCRIBED:
        items = [text("{}, {}", names[q], _described(subject, q)) for q in unknowns]
        writer.say("{} {}: {}.", leave, counted(len(unknowns), "unknown"), joined(items, "; and ", "; "))
    else:
        turns = [q for q in unknowns if q.direction.rotational]
        kinds = [(turns, "joint rotation"), ([q for q in unknowns if q not in turns], "translation")]
        parts = [
            text("{} ({} to {})", counted(len(qs), word), names[qs[0]], names[qs[-1]])
            if len(qs) > 1
            else text("the {} {}", word, names[qs[0]])
            for qs, word in kinds
            if qs
        ]
        writer.say("{} {}, as drawn: {}.", leave, counted(len(unknowns), "unknown"), joined(parts))
    if why:
        writer.say("{}", why)
    drawing = sketches.movements_figure(subject, [(q.node, q.direction, names[q]) for q in unknowns], Size.HALF)
    writer.figures([("unknowns", drawing, "The unknowns")])


def _described(subject: Subject, unknown: Coordinate) -> Words:
    what = "rotation" if unknown.direction.rotational else "movement"
    where = f"{spelt(unknown.member)} at {unknown.node}" if unknown.member else unknown.node
    return f"the {what} of {where} ({subject.sense(unknown.direction)})"


def _reasons(subject: Subject, equations: StiffnessEquations) -> list[str]:
    structure = subject.structure
    reasons = []
    rigid = [spelt(member.name) for member in structure.members if member.is_rigid and not member.is_bar]
    stiff = [
        spelt(m.name)
        for m in structure.members
        if m.EA is None and not m.arc and "ux" in subject.kind.freedoms and spelt(m.name) not in rigid
    ]
    if subject.system.beam_axis and is_axially_idle(equations.loading):
        reasons.append("Nothing acts along the beam, so its joints move only across it.")
    elif stiff:
        who = (
            "The members do"
            if len(stiff) + len(rigid) == len(structure.members)
            else listed(stiff) + (" do" if len(stiff) > 1 else " does")
        )
        reasons.append(f"{who} not stretch, which ties the joints' translations together.")
    if rigid:
        reasons.append(f"{listed(rigid)} {'are' if len(rigid) > 1 else 'is'} rigid, and can move only as a whole.")
    overhang = overhanging_nodes(structure)
    hanging = list(
        dict.fromkeys(
            spelt(overhang[q.node])
            for q in equations.condensed
            if q.node in overhang and all(k.node != q.node for k in equations.unknowns)
        )
    )
    if hanging:
        reasons.append(f"Statics gives the forces in the overhang {listed(hanging[::-1])}, so it needs no unknown.")
    ends = {True: "turn", False: "slide"}
    for turns, verb in ends.items():
        free = list(
            dict.fromkeys(
                f"{spelt(member)} at {q.node}"
                for q, member in equations.condensed.items()
                if q.direction.rotational == turns and spelt(member) not in hanging
            )
        )
        if free:
            subject_words = f"The end{'s' * (len(free) > 1)} of {listed(free)} {'are' if len(free) > 1 else 'is'}"
            reasons.append(
                f"{subject_words} free to {verb}; the stiffness of "
                f"{'each member' if len(free) > 1 else 'the member'} will allow for that, in place of an "
                "unknown."
            )
    return reasons
