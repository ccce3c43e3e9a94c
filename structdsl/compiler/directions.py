"""Turns the words for directions into unit vectors."""

from __future__ import annotations

from sympy import Expr, S, cos, sin

from structdsl.compiler.scope import Scope
from structdsl.compiler.vectors import cross, minus, scaled
from structdsl.errors import InputError
from structdsl.model.geometry import ALONG_Z, FREEDOMS, Direction, Vector
from structdsl.model.problem import Role
from structdsl.model.structure import Kind, Member, Structure
from structdsl.model.units import ANGLE
from structdsl.syntax.tree import Syntax

OF_A_MEMBER = ("normal", "axial")

_NAMED = {
    "right": FREEDOMS["ux"],
    "left": FREEDOMS["ux"].reversed(),
    "anticlockwise": FREEDOMS["rz"],
    "clockwise": FREEDOMS["rz"].reversed(),
}
_LIMITS = {
    Kind.PLANE: (
        "a plane structure moves and is loaded only in its own plane",
        "for loads across the plane add the line `grillage`, or give the nodes three coordinates",
    ),
    Kind.GRILLAGE: (
        "a grillage moves and is loaded only across its plane",
        "use `up`, `down`, `about x` or `about y`; or give the nodes three coordinates for a space frame",
    ),
}


def fixed_direction(scope: Scope, kind: Kind, phrase: Syntax) -> Direction:
    """One that does not depend on a member."""
    if phrase.kind in ("up", "down"):
        return Direction(scaled(kind.up, 1 if phrase.kind == "up" else -1))
    if phrase.kind == "angle":
        angle = scope.constant(phrase[0], ANGLE, "a direction", Role.FACTOR)
        return Direction((cos(angle), sin(angle), S.Zero))
    if phrase.kind in ("along", "about"):
        axis = phrase[0].value.lower()
        if axis not in ("x", "y", "z"):
            raise InputError.at(phrase[0].span, f"there is no axis `{phrase[0].text}`", "the axes are `x`, `y` and `z`")
        return FREEDOMS[("u" if phrase.kind == "along" else "r") + axis]
    return _NAMED[phrase.kind]


def member_direction(structure: Structure, member: Member, distance: Expr, phrase: Syntax) -> Direction:
    """`axial` or `normal`, so far from the member's start."""
    tangent = _tangent(structure, member, distance)
    if phrase.kind == "axial":
        return Direction(tangent)
    if tangent[2] != 0:
        message = f"{member.name} does not lie in a level plane, so `normal` could be any of many directions"
        raise InputError.at(phrase.span, message, "use `along x`, `along y` and `along z`")
    return Direction(cross(ALONG_Z, tangent))


def _tangent(structure: Structure, member: Member, distance: Expr) -> Vector:
    start, end = structure.node(member.start).position, structure.node(member.end).position
    if (arc := member.arc) is None:
        x, y, z = ((component / member.length).cancel() for component in minus(end, start))
        return x, y, z
    outward, turned = scaled(minus(start, arc.centre), 1 / arc.radius), distance / arc.radius
    return minus(scaled(cross(arc.axis, outward), cos(turned)), scaled(outward, sin(turned)))


def require_suits(kind: Kind, direction: Direction, phrase: Syntax) -> Direction:
    prefix = "r" if direction.rotational else "u"
    for axis, component in zip("xyz", direction.vector, strict=True):
        if component != 0 and prefix + axis not in kind.freedoms:
            limit, hint = _LIMITS[kind]
            raise InputError.at(phrase.span, f"`{phrase.text}` does not apply here: {limit}", hint)
    return direction
