"""A structure in the statement of a problem: its figure and its stiffnesses."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from structdsl.figures.statics import structure_figure
from structdsl.model.structure import Heat, Kind, Member, Structure
from structdsl.model.units import TEMPERATURE
from structdsl.model.wording import listed
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Writer, joined, text


def describe_structure(writer: Writer, structure: Structure) -> None:
    members = structure.members
    writer.figures([("structure", structure_figure(writer.scene), "The structure and its loads")])
    groups: dict[tuple[tuple[str, Expr], ...], list[str]] = {}
    for member in members:
        groups.setdefault(_properties(member), []).append(spelt(member.name))
    for stiffnesses, names in groups.items():
        words = [text("{} {}", kind, value) for kind, value in stiffnesses]
        who, several = (
            (_everything(structure), False) if len(groups) == 1 else (_group(structure, names), len(names) > 1)
        )
        if words:
            writer.say("{} {} {}.", who, "have" if several else "has", joined(words))
        else:
            writer.say("{} {} rigid.", who, "are" if several else "is")
    for stiffness in dict.fromkeys(foundation.stiffness for foundation in structure.foundations):
        bedded = [spelt(foundation.member) for foundation in structure.foundations if foundation.stiffness == stiffness]
        writer.say(
            "Along {} there is an elastic foundation of stiffness {} per unit length.", listed(bedded), stiffness
        )
    _describe_heat(writer, structure)
    inextensible = any(member.EA is None and not member.is_rigid for member in members)
    if inextensible and structure.kind is not Kind.GRILLAGE and _lone_noun(structure) is None:
        others = any(member.EA is not None for member in members)
        writer.say("Stretching under load is neglected{}.", " where no axial stiffness is given" * others)
    if any(member.make.section for member in members):
        from structdsl.working.sections.members import state_sections

        state_sections(writer)


def _describe_heat(writer: Writer, structure: Structure) -> None:
    groups: dict[tuple[Expr, Expr, Expr], list[str]] = {}
    for heat in (load for load in structure.loads if isinstance(load, Heat)):
        groups.setdefault((heat.alpha, heat.rise, heat.gradient), []).append(spelt(heat.member))
    side = (
        "its underside" if structure.kind is Kind.GRILLAGE or _lone_noun(structure) == "beam" else "its right-hand side"
    )
    for (alpha, rise, gradient), names in groups.items():
        changes = [text("by {}", writer.measured(rise, TEMPERATURE))] if rise != 0 else []
        changes += [text("by {} for each unit of depth towards {}", gradient, side)] if gradient != 0 else []
        writer.say(
            "The temperature of {} rises {}; the coefficient of expansion is {}.",
            listed(names),
            joined(changes, " at its axis, and "),
            alpha,
        )


def _properties(member: Member) -> tuple[tuple[str, Expr], ...]:
    """As the author gave them. The working derives the stiffnesses that come from a section."""
    stated = {"bending stiffness": member.EI, "torsional stiffness": member.GJ, "axial stiffness": member.EA}
    if member.make.section is not None and member.make.E is not None:
        stated = {"Young’s modulus": member.make.E, "shear modulus": member.make.G}
    return tuple((words, value) for words, value in stated.items() if value is not None)


def _group(structure: Structure, names: Sequence[str]) -> str:
    """Many members, by what they have in common if that picks out just them."""
    for axis, word in enumerate(("level", "upright") if structure.kind is Kind.PLANE and len(names) > 4 else ()):
        ends = ((m, structure.node(m.start).position, structure.node(m.end).position) for m in structure.members)
        if {spelt(member.name) for member, start, end in ends if start[1 - axis] == end[1 - axis]} == set(names):
            return f"The {word} members"
    return listed(names, most=len(names))


def _everything(structure: Structure) -> str:
    noun = "bar" if structure.is_truss else "member"
    if (lone := _lone_noun(structure)) and not structure.hinges:
        return f"The {lone}"
    return f"Each {noun}" if len(structure.members) > 1 else f"The {noun}"


def _lone_noun(structure: Structure) -> str | None:
    """For members that make one straight line, level or upright."""
    if any(member.arc or member.is_bar for member in structure.members):
        return None
    spread = tuple(len({node.position[axis] for node in structure.nodes}) > 1 for axis in range(3))
    return {(True, False, False): "beam", (False, True, False): "column"}.get(spread)  # type: ignore[arg-type]
