"""The condition on the symbols that decides whether a symmetric bifurcation is stable."""

from __future__ import annotations

from sympy import Add, Dummy, Expr, Mul, Pow, S

from structdsl.algebra.numeric import as_float
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy

_SPREAD = 80


def deciding_sides(curvature: Expr, signs: Signs) -> tuple[Expr, Expr]:
    """The first is the greater just where `curvature` is positive. Roots are squared away if the sign allows."""
    points = list(signs.spread(curvature.free_symbols, _SPREAD))
    numerator = curvature.together().as_numer_denom()[0]
    doubts = (_doubtful_part(each, signs) for each in (_without_root(numerator), numerator))
    for deciding in (side * doubt for doubt in doubts for side in (1, -1)):
        if not any(as_float(deciding, at) * as_float(curvature, at) < 0 for at in points):
            terms = Add.make_args(deciding.expand())
            lesser = -Add(*(term for term in terms if term.could_extract_minus_sign()))
            return Add(*terms) + lesser, lesser
    return curvature, S.Zero


def _doubtful_part(expression: Expr, signs: Signs) -> Expr:
    return Mul(*(part for part in Mul.make_args(tidy(expression, signs)) if signs.sign(part) is None))


def _without_root(expression: Expr) -> Expr:
    """A + B√R is zero only where A² − B²R is."""
    roots = [power for power in expression.atoms(Pow) if power.exp == S.Half and power.free_symbols]
    if len(roots) != 1:
        return expression
    root = Dummy()
    plain = expression.xreplace({roots[0]: root})
    return (plain * plain.xreplace({root: -root})).expand().xreplace({root: roots[0]})
