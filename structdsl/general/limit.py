"""`limit of`: the value that an expression approaches, from within the range of its variable."""

from __future__ import annotations

from dataclasses import dataclass

import sympy
from sympy import AccumBounds, Dummy, Expr, Piecewise, S, sign

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.general.implicit_limits import Limiting, confirm_limit, near_limit
from structdsl.general.implicit_searches import depends_implicitly
from structdsl.general.stretches import Axis, has_pieces
from structdsl.model.queries import Limit
from structdsl.model.results import Result, Value

ABOVE, BELOW = 1, -1


@dataclass(frozen=True)
class LimitResult(Result):
    """`expression` has the earlier answers put in. The value may be infinite.

    `equations` has what becomes of the equation of each root in it: an expression, and the value that makes it zero.
    """

    expression: Expr
    equations: tuple[Limiting, ...] = ()


def limit(query: Limit, signs: Signs, span: Span) -> LimitResult:
    axis = Axis(query.variable, signs, span)
    if query.target.has(query.variable):
        raise InputError.at(span, f"{query.variable} cannot approach a value that depends on {query.variable}")
    expression, target = query.expression, query.target
    if not depends_implicitly(expression, query.variable):
        return LimitResult((Value(_limit_of(expression, target, axis), query.dimension),), expression)
    _limit_of(query.variable, target, axis)  # raises if the target is out of range
    nearby, equations = near_limit(expression, target, axis)
    value = _limit_of(nearby, target, axis)
    confirm_limit(expression, target, value, axis)
    return LimitResult((Value(value, query.dimension),), expression, equations)


def approached(expression: Expr, place: Expr, side: int, axis: Axis) -> Expr:
    """The limit of one smooth formula from one side. One that swings for ever gives its bounds."""
    if not place.is_infinite:
        there = axis.at(expression, place)
        divisor = axis.at(expression.as_numer_denom()[1], place)
        if not there.has(S.NaN, S.ComplexInfinity, S.Infinity, AccumBounds) and not axis.signs.is_zero(divisor):
            return tidy(there, axis.signs)
    step = Dummy(positive=True)
    near = axis.at(expression, 1 / step if place.is_infinite else place + side * step)
    try:
        value = sympy.limit(near, step, 0)
    except (NotImplementedError, sympy.PoleError):
        value = S.NaN
    if value.has(sympy.Limit, S.NaN, S.ComplexInfinity):
        message = f"the limit in {axis.variable} could not be found"
        raise InputError.at(axis.span, message, "give the other symbols values with `given`")
    value = value.replace(sign, lambda argument: S(axis.compare(argument, S.Zero)))
    if isinstance(value, AccumBounds):
        return value
    if value.has(S.Infinity, S.NegativeInfinity):
        return S.Infinity * axis.compare(value.xreplace({S.Infinity: S.One, S.NegativeInfinity: -S.One}), S.Zero)
    return tidy(value, axis.signs)


def _limit_of(expression: Expr, target: Expr, axis: Axis) -> Expr:
    if isinstance(expression, Piecewise) and not any(piece.cond.has(axis.variable) for piece in expression.args):
        return Piecewise(*((_limit_of(piece, target, axis), where) for piece, where in expression.args))
    values = [approached(formula, target, side, axis) for formula, side in _approaches(expression, target, axis)]
    if not values:
        message = f"{axis.variable} cannot approach that value, which is outside its range"
        hint = "symbols are positive, positions lie on their members, and the `assume` lines hold"
        raise InputError.at(axis.span, message, hint)
    if any(value.has(AccumBounds) for value in values):
        raise InputError.at(axis.span, "there is no limit: the value swings to and fro")
    if values[0] != values[-1] and axis.compare(values[0], values[-1]):
        hint = f"choose the side with an `assume` line for {axis.variable}"
        raise InputError.at(axis.span, "there is no limit: the value is different on the two sides", hint)
    return values[0]


def _approaches(expression: Expr, target: Expr, axis: Axis) -> list[tuple[Expr, int]]:
    """The formula on each side from which the variable can come."""
    if target.is_infinite and target is not S.Infinity:
        return []
    if not has_pieces(expression):
        sides = (BELOW,) if target.is_infinite else (ABOVE, BELOW)
        return [(expression, side) for side in sides if _is_open(target, side, axis)]
    found = []
    for stretch in axis.stretches(expression):
        after_start, before_end = axis.compare(target, stretch.start), axis.compare(stretch.end, target)
        found += [(stretch.expression, ABOVE)] * (after_start >= 0 and before_end > 0)
        found += [(stretch.expression, BELOW)] * (after_start > 0 and before_end >= 0)
    return found


def _is_open(target: Expr, side: int, axis: Axis) -> bool:
    """Whether no assumption is known to fail just to that side of the target."""
    for condition in (axis.variable, *axis.conditions):
        there = approached(condition, target, side, axis)
        clearance = axis.compare(there, S.Zero) if there.is_infinite else axis.signs.sign(there)
        if clearance == 0 and not target.is_infinite:
            clearance = axis.signs.sign(side * axis.at(condition.diff(axis.variable), target))
        if clearance == -1:
            return False
    return True
