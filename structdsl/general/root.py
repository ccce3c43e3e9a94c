"""`solve`: the only root of an equation, or else the least positive one."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.general.implicit_searches import depends_implicitly, first_crossing
from structdsl.general.stretches import Axis, has_pieces
from structdsl.general.values import with_values_if_needed
from structdsl.general.zeros import zeros
from structdsl.model.geometry import X
from structdsl.model.queries import Root
from structdsl.model.results import Result, Value


@dataclass(frozen=True)
class RootResult(Result):
    """`left` = `right` is the equation with the earlier answers put in, and `residual` = 0 its tidy form.

    Of an equation in pieces, `residual` is that of the piece where the root lies. `roots` are all that were found,
    and `allowed` those of them in the unknown's range. If `uses_values`, the `given` values had to be put in.
    """

    left: Expr
    right: Expr
    residual: Expr
    roots: tuple[Expr, ...]
    allowed: tuple[Expr, ...]
    uses_values: bool = False


@with_values_if_needed
def root(query: Root, signs: Signs, span: Span) -> RootResult:
    axis = Axis(query.unknown, signs, span)
    difference = query.left - query.right
    if depends_implicitly(difference, query.unknown):
        crossing = first_crossing(difference, axis)
        residuals = {crossing.place: difference if crossing.equation is None else crossing.equation} if crossing else {}
        allowed = list(residuals)
    elif has_pieces(difference):
        residuals = _roots_by_stretch(difference, axis)
        allowed = list(residuals)
    else:
        residual = _depending(tidy(difference, signs), axis)
        residuals = dict.fromkeys(zeros(residual, query.unknown, signs, span, 1, S.Infinity), residual)
        allowed = [root for root in residuals if -1 not in map(signs.sign, _clearances(root, axis))]
    if not allowed:
        raise _no_root(difference, axis, has_others=bool(residuals))
    chosen = allowed[0] if len(allowed) == 1 else _least_positive(allowed, axis)
    value = Value(tidy(chosen, signs), query.dimension)
    return RootResult((value,), query.left, query.right, residuals[chosen], tuple(residuals), tuple(allowed))


def _depending(residual: Expr, axis: Axis) -> Expr:
    if not residual.has(axis.variable):
        message = f"this equation {'holds for every' if residual == 0 else 'does not depend on'} {axis.variable}"
        raise InputError.at(axis.span, message, "solve for a symbol that is in the equation")
    return residual


def _roots_by_stretch(difference: Expr, axis: Axis) -> dict[Expr, Expr]:
    """Each root, with the formula that is zero there."""
    _depending(difference, axis)
    residuals: dict[Expr, Expr] = {}
    for stretch in axis.stretches(difference):
        residual = tidy(stretch.expression, axis.signs)
        if residual == 0 and stretch.start == 0:
            message = f"this equation holds over a whole range of {axis.variable}, so it has no least root"
            raise InputError.at(axis.span, message)
        roots = [stretch.start] if residual == 0 else axis.zeros_within(stretch, residual, with_ends=True)
        residuals |= {root: residual for root in roots if not any(axis.signs.is_zero(root - r) for r in residuals)}
    return residuals


def _clearances(root: Expr, axis: Axis) -> list[Expr]:
    """What must not be negative. A distance along a chain never is, but another unknown may turn out so."""
    return [axis.at(condition, root) for condition in axis.conditions] + [root] * (axis.variable == X)


def _least_positive(roots: list[Expr], axis: Axis) -> Expr:
    """`roots` are in rising order at the sample point."""
    candidates = [root for root in roots if axis.signs.sign(root) not in (0, -1)]
    if len(candidates) == 1:
        return candidates[0]
    for index, root in enumerate(candidates):
        if axis.compare(root, S.Zero) > 0 and all(axis.compare(c, S.Zero) >= 0 for c in _clearances(root, axis)):
            for other in candidates[index + 1 :]:
                axis.compare(other, root)  # raises unless the order is the same for all values
            return root
    message = f"this equation has several roots for {axis.variable}, and none is positive"
    raise InputError.at(axis.span, message, "symbols are positive: check the signs in the equation")


def _no_root(difference: Expr, axis: Axis, has_others: bool) -> InputError:
    name = axis.variable
    hints = ["check the sign of each side; `abs(…)` gives an answer's size"]
    if has_others or has_pieces(difference):
        return InputError.at(axis.span, f"no {name} within its range satisfies this equation", *hints)
    if difference.free_symbols - {name, *axis.signs.values}:
        hints.append("if it has a root only for some values of the other symbols, say which with `assume` or `given`")
    return InputError.at(axis.span, f"no real {name} was found that satisfies this equation", *hints)
