"""A level beam whose section has a product of inertia, so that an upright load bends it sideways too.

With no moment about the upright axis, Iyy·u″ + Ixy·v″ = 0. The supports hold both planes alike, so the sideways
movement u is the same multiple of the upright movement v all along the beam.
"""

from __future__ import annotations

from sympy import Expr

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.model.geometry import FREEDOMS
from structdsl.model.structure import Heat, Member, Settlement, Structure
from structdsl.sections.properties import properties_of

_REMEDY = "give the members `EI` in place of a section, if the beam is held sideways all along"


def sideways_ratio(structure: Structure, signs: Signs, span: Span) -> Expr:
    """The movement along z for each unit of movement up."""
    for reason in _obstacles(structure, signs):
        raise InputError.at(span, f"unsymmetrical bending is not covered for {reason}", _REMEDY)
    first, *others = (_ratio(structure, member, signs, span) for member in structure.members)
    shapes = {_shape(member, signs) for member in structure.members}
    if len(shapes) > 1 or not all(signs.is_zero(other - first) for other in others):
        message = (
            "unsymmetrical bending is covered only where the principal axes and their ratio are the same all along"
        )
        raise InputError.at(span, message, "use one section, and write all the members from left to right")
    return first


def _obstacles(structure: Structure, signs: Signs) -> list[str]:
    level = structure.nodes[0].position[1]
    held = [restraint for support in structure.supports for restraint in support.restraints]
    faults = {
        "a frame or a sloping beam": any(not signs.is_zero(node.position[1] - level) for node in structure.nodes),
        "a curved member": any(member.arc for member in structure.members),
        "a member that has no section": any(m.make.section is None or m.make.E is None for m in structure.members),
        "a beam with springs": bool(structure.springs) or any(hinge.stiffness for hinge in structure.hinges),
        "a sloping support": any(r not in FREEDOMS.values() and r.reversed() not in FREEDOMS.values() for r in held),
        "settlement or a temperature gradient": any(
            isinstance(load, Settlement) or (isinstance(load, Heat) and load.gradient != 0) for load in structure.loads
        ),
    }
    return [reason for reason, applies in faults.items() if applies]


def _shape(member: Member, signs: Signs) -> Expr:
    assert member.make.section is not None
    xx, yy, _ = properties_of(member.make.section, signs).second_moments
    return tidy(xx / yy, signs)


def _ratio(structure: Structure, member: Member, signs: Signs, span: Span) -> Expr:
    """The section's x is +z on a member that runs to the right."""
    assert member.make.section is not None
    _, yy, xy = properties_of(member.make.section, signs).second_moments
    sense = signs.compare(structure.node(member.end).position[0], structure.node(member.start).position[0], span)
    return tidy(-sense * xy / yy, signs)
