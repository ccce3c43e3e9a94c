"""The radius and the sweep of a circular member."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, Rational, S, atan, cos, floor, pi, sin

from structdsl.algebra.signs import Signs
from structdsl.compiler.knowledge import Knowledge, as_source
from structdsl.compiler.lengths import length_of
from structdsl.compiler.vectors import dot, minus
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Vector
from structdsl.model.structure import Arc, Node


def arc_between(
    start: Node, end: Node, centre: Vector, axis: Vector, knowledge: Knowledge, span: Span
) -> tuple[Arc, Expr]:
    """The arc that turns right-handed about `axis`, which lies along x, y or z; and its length."""
    arms = [minus(node.position, centre) for node in (start, end)]
    if not all(knowledge.coincide(dot(arm, axis), S.Zero, span) for arm in arms):
        message = f"{start.name}, {end.name} and the centre do not lie in one plane at right angles to the arc's axis"
        raise InputError.at(
            span, message, "give the centre three coordinates, and the axis as `about x`, `about y` or `about z`"
        )
    radii = [length_of(arm, knowledge, span) for arm in arms]
    if not knowledge.coincide(radii[0], radii[1], span) or radii[0] == 0:
        distances = f"{start.name} is {as_source(radii[0])} from it and {end.name} is {as_source(radii[1])}"
        hint = "write the coordinates exactly, with `sqrt`, `sin` and `cos`, not as rounded decimals"
        raise InputError.at(span, f"the ends of an arc must be equally far from its centre, but {distances}", hint)
    radius = min(radii, key=lambda form: form.count_ops())
    normal = next(index for index, component in enumerate(axis) if component)
    first, last = (_bearing(arm[normal - 2], arm[normal - 1], radius, knowledge, span) for arm in arms)
    return Arc(centre, radius, axis), radius * _within_one_turn((last - first) * axis[normal], knowledge, span)


def _bearing(x: Expr, y: Expr, radius: Expr, knowledge: Knowledge, span: Span) -> Expr:
    """The angle of (x, y) from the x axis: in the author's own angles if possible, and else from the nearest axis."""
    own = sorted({ratio.args[0] for ratio in (x.atoms(sin, cos) | y.atoms(sin, cos))}, key=str)
    for offset in (S.Zero, *own, *(-angle for angle in own)):
        for quarter in range(4):
            angle = quarter * pi / 2 + offset
            if knowledge.is_zero(x - radius * cos(angle)) and knowledge.is_zero(y - radius * sin(angle)):
                return angle
    ratio = (x / y).cancel()
    if ratio.is_number and abs(ratio) > 1:
        return (1 - knowledge.signs.compare(x, S.Zero, span)) * pi / 2 + atan(1 / ratio)
    return knowledge.signs.compare(y, S.Zero, span) * pi / 2 - atan(ratio)


def _within_one_turn(angle: Expr, knowledge: Knowledge, span: Span) -> Expr:
    if angle.is_number:
        degrees = (angle * 180 / pi).evalf(40)
        if abs(degrees - round(degrees)) < 1e-30:
            angle = Rational(round(degrees), 180) * pi
        return (
            angle - 2 * pi * floor(angle.evalf(40) / (2 * pi).evalf(40))
            if not (angle / pi).is_Rational
            else angle % (2 * pi)
        )
    signs = _with_acute_angles(angle, knowledge)
    turns = floor((angle / (2 * pi)).xreplace(signs.sample(angle.free_symbols)).evalf())
    sweep = angle - 2 * pi * turns
    for margin in (sweep, 2 * pi - sweep) if not sweep.has(atan) else ():
        signs.compare(margin, S.Zero, span)
        knowledge.take_as_positive(margin)
    return sweep


def _with_acute_angles(angle: Expr, knowledge: Knowledge) -> Signs:
    """An angle of which nothing is known is drawn acute."""
    symbols = sorted((term for term in angle.as_coefficients_dict() if term.is_Symbol), key=str)
    acute = [pi / 2 - symbol for symbol in symbols if knowledge.signs.sign(pi / 2 - symbol) is None]
    return Signs(replace(knowledge.assumptions, positive=(*knowledge.assumptions.positive, *acute)))
