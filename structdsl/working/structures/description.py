"""A structure in the statement of a problem: its figure and its stiffnesses."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Symbol

from structdsl.algebra.written import Equals
from structdsl.figures.statics import structure_figure
from structdsl.model.structure import Heat, Kind, Member, Structure
from structdsl.model.units import FORCE, LENGTH, TEMPERATURE
from structdsl.model.wording import listed
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Writer, joined, text

_STRESS = FORCE / LENGTH**2


def describe_structure(writer: Writer, structure: Structure) -> None:
    members = structure.members
    writer.figures([("structure", structure_figure(writer.scene), "The structure and its loads")])
    groups: dict[tuple[tuple[str, Expr], ...], list[str]] = {}
    for member in members:
        groups.setdefault(_properties(writer, member), []).append(spelt(member.name))
    for stiffnesses, names in groups.items():
        words = [text("{}{}{}", kind, " " * bool(kind), value) for kind, value in stiffnesses]
        who, several = (
            (_everything(structure), False) if len(groups) == 1 else (_group(structure, names), len(names) > 1)
        )
        if words:
            writer.say("{} {} {}.", who, "have" if several else "has", joined(words))
        else:
            writer.say("{} {} rigid.", who, "are" if several else "is")
    for stiffness in dict.fromkeys(foundation.stiffness for foundation in structure.foundations):
        bedded = [spelt(foundation.member) for foundation in structure.foundations if foundation.stiffness == stiffness]
        stated = writer.as_stated(stiffness, _STRESS)
        writer.say(
            "Along {} there is an elastic foundation, whose stiffness per unit length is {}.", listed(bedded), stated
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
    groups: dict[tuple[Expr, Expr, Expr, str], list[str]] = {}
    for heat in (load for load in structure.loads if isinstance(load, Heat)):
        side = _stretched_side(structure, structure.member(heat.member)) if heat.gradient != 0 else ""
        groups.setdefault((heat.alpha, heat.rise, heat.gradient, side), []).append(spelt(heat.member))
    for (alpha, rise, gradient, side), names in groups.items():
        changes = [text("by {}", writer.measured(rise, TEMPERATURE))] if rise != 0 else []
        rate = writer.as_stated(gradient, TEMPERATURE / LENGTH)
        changes += [text("at a rate of {} through its depth towards {}", rate, side)] if gradient != 0 else []
        writer.say(
            "The temperature of {} rises {}; the coefficient of expansion is {}.",
            listed(names),
            joined(changes, " at its axis, and "),
            writer.measured(alpha, TEMPERATURE**-1),
        )


def _stretched_side(structure: Structure, member: Member) -> str:
    """The side that a positive moment stretches."""
    start, end = (structure.node(node).position for node in (member.start, member.end))
    if member.arc and structure.kind is Kind.PLANE:
        return "the inside" if member.arc.axis[2] < 0 else "the outside"
    if structure.kind is Kind.GRILLAGE or (start[1] == end[1] and (end[0] - start[0]).is_positive):
        return "the underside"
    return f"the right, looking from {member.start} to {member.end}"


def _properties(writer: Writer, member: Member) -> tuple[tuple[str, Expr], ...]:
    """As the author gave them. The working derives the stiffnesses that come from a section."""
    make = member.make
    stated = {
        "bending stiffness": (member.EI, FORCE * LENGTH**2),
        "torsional stiffness": (member.GJ, FORCE * LENGTH**2),
        "axial stiffness": (member.EA, FORCE),
    }
    written = {words: writer.as_stated(value, of) for words, (value, of) in stated.items() if value is not None}
    moduli = {"Young’s modulus": make.E, "shear modulus": make.G}
    materials = {words: writer.as_stated(value, _STRESS) for words, value in moduli.items() if value is not None}
    if make.section is not None and make.E is not None:
        return tuple(materials.items())
    if not all(value.is_number for value, _ in stated.values() if value is not None):
        return tuple(written.items())
    data = (
        ("E", make.E, _STRESS),
        ("G", make.G, _STRESS),
        ("I", make.I, LENGTH**4),
        ("A", make.A, LENGTH**2),
        ("f_y", make.fy, _STRESS),
    )
    typed = (
        ("", Equals(Symbol(name), writer.as_stated(value, of)))
        for name, value, of in data
        if value is not None and value.is_number
    )
    return (*typed, *written.items())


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
