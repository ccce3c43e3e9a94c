"""Limits of an answer that is known only as a root: its equation is taken to the limit, and solved again."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import mpmath
from sympy import Add, Dummy, Expr, Rational, S, Symbol, cos, cosh, count_ops, degree, expand, sin, sinh

from structdsl.algebra.field import Field
from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.errors import InputError
from structdsl.general.closed_forms import restated, simple_fraction, simplest
from structdsl.general.implicit import Condition, ImplicitRoot, Point, implicit_roots
from structdsl.general.stretches import Axis
from structdsl.model.problem import Assumptions

_LONGEST_EXPANDED = 800
_TERMS = 10


@dataclass(frozen=True)
class Limiting:
    """Near the limit `root` is `value` times the variable to `power`; one of `factors` is zero at that value."""

    root: ImplicitRoot
    value: Expr
    power: Expr = S.Zero
    factors: tuple[Expr, ...] = ()


def near_limit(expression: Expr, target: Expr, axis: Axis) -> tuple[Expr, tuple[Limiting, ...]]:
    """With each root replaced by what it tends to: a value, or a power of the variable times one."""
    roots = [root for root in implicit_roots(expression) if root.has(axis.variable)]
    if target != 0 and not target.is_infinite:
        found = tuple(_at_place(root, target, axis) for root in roots)
    else:
        found = tuple(_asymptote(root, -1 if target.is_infinite else 1, axis) for root in roots)
    return expression.xreplace({each.root: each.value * axis.variable**each.power for each in found}), found


def confirm_limit(expression: Expr, target: Expr, value: Expr, axis: Axis) -> None:
    """A root's leading term does not settle a limit in which that term cancels."""
    if value.is_infinite:
        return
    point = axis.signs.sample(expression.free_symbols | target.free_symbols)
    centre = S.One if target.is_infinite else target.xreplace(point)
    above = precise(expression, {**point, axis.variable: centre + Rational(1, 10**20)})
    steps = (Rational(1 if mpmath.isfinite(above) else -1, 10**decades) for decades in (20, 30))
    places = (1 / abs(step) if target.is_infinite else centre + step for step in steps)
    with mpmath.workdps(80):
        there = precise(value, point)
        far, near = (abs(precise(expression, {**point, axis.variable: place}, 80) - there) for place in places)
        if not (near <= 1e-9 * abs(there) or near <= far / 10):
            raise _not_found(axis)


def _not_found(axis: Axis) -> InputError:
    message = f"the limit in {axis.variable} could not be found, as this answer is known only numerically"
    return InputError.at(axis.span, message, "describe the limiting structure itself, with a support or a rigid member")


def _without(axis: Axis) -> Signs:
    known = axis.signs.assumptions
    return Signs(Assumptions(tuple(each for each in known.positive if not each.has(axis.variable)), known.givens))


def _at_place(root: ImplicitRoot, target: Expr, axis: Axis) -> Limiting:
    """At the end of its range the variable may leave a member with no length, so the place is only approached."""
    variable, point = axis.variable, axis.signs.sample(root.free_symbols | target.free_symbols)
    if mpmath.isfinite(precise(axis.at(root, target), point, 20)):
        return Limiting(root, restated(axis.at(root, target), _without(axis)))
    for side in (-1, 1):
        beside = axis.at(root, target + side * variable)
        if mpmath.isfinite(precise(beside, {**point, variable: point[variable] / 10**6}, 20)):
            found = _asymptote(beside, 1, axis)
            if found.power == 0:
                return replace(found, root=root)
    raise _not_found(axis)


def _asymptote(root: ImplicitRoot, sense: int, axis: Axis) -> Limiting:
    """The variable is a small number to the power `sense`."""
    variable, unknown = axis.variable, root.condition.unknown
    if not root.condition.factors:
        raise _not_found(axis)

    def far_out(point: Point, decades: int, digits: int) -> Any:
        # Put in exactly, since L − a must not round to L.
        return precise(root.xreplace({**point, variable: Rational(10) ** (-sense * decades)}), {}, digits)

    sample = axis.signs.sample(root.free_symbols)
    power = simple_fraction(-sense * mpmath.log10(far_out(sample, 60, 20) / far_out(sample, 50, 20)) / 10, 4, 1e-5)
    if power is None:
        raise _not_found(axis)

    def find(point: Point, digits: int) -> Any:
        decades = 4 * digits + 20
        with mpmath.workdps(digits + 10):
            return far_out(point, decades, digits) * mpmath.mpf(10) ** int(sense * decades * power)

    small = Dummy(positive=True)
    change = {variable: small ** (4 * sense), unknown: unknown * small ** (4 * sense * power)}
    factors = [_leading(part.xreplace(root.arguments).xreplace(change), small) for part in root.condition.factors]
    kept = () if None in factors else tuple(p for f in factors for p in f or () if _can_vanish(p, unknown))
    measures = (expand(measure.xreplace(root.arguments).xreplace(change) ** 2) for measure in root.condition.measures)
    finite = tuple(at**S.Half for m in measures if (at := m.xreplace({small: S.Zero})).is_finite and at.has(unknown))
    symbols = tuple(sorted(root.free_symbols - {variable}, key=str))
    condition = Condition(unknown, symbols, find, kept, tuple((part, S.Zero) for part in kept), finite)
    return Limiting(root, simplest(condition, root.name + "'", _without(axis)), power, kept)


def _leading(factor: Expr, small: Symbol) -> list[Expr] | None:
    """The factors of its lowest power of `small`. None unless every angle that depends on that tends to zero."""
    if count_ops(factor) > _LONGEST_EXPANDED:
        return None
    series = {}
    for call in (call for call in factor.atoms(sin, cos, sinh, cosh) if call.has(small)):
        if call.args[0].xreplace({small: S.Zero}) != 0:
            return None
        series[call] = Add(*(call.func.taylor_term(n, call.args[0]) for n in range(_TERMS)))
    field = Field(Signs())
    numerator = field(factor.xreplace(series)).reduced().numerator
    varying = [generator for generator in field.generators_of(numerator) if generator.has(small)]
    if varying == [small]:
        numerator = min(field.grouped(numerator, varying), key=lambda group: degree(group[0], small))[1]
    return None if set(varying) - {small} else [field.to_sympy(part) for part, _ in numerator.factor()[1]]


def _can_vanish(part: Expr, unknown: Expr) -> bool:
    return bool(part.has(unknown)) and not part.is_positive
