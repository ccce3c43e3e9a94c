"""A critical load that is the least root of a polynomial with no formula."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import mpmath
from sympy import Expr, S

from structdsl.algebra.numeric import precise
from structdsl.algebra.roots import polynomial_factors
from structdsl.energy.closed_forms import Root
from structdsl.energy.critical import Critical
from structdsl.energy.forms import Forms
from structdsl.general.implicit import Condition, ImplicitRoot, Point


def by_its_equation(critical: Critical, forms: Forms) -> Critical:
    """Unchanged, unless the determinant on the path is a polynomial in the load."""
    load, path = critical.potential.load, critical.path
    if path.parameter != load or critical.test is None:
        return critical
    factors = polynomial_factors(critical.test, load, forms.signs)
    if not factors:
        return critical

    def find(point: Point, digits: int) -> Any:
        with mpmath.workdps(digits + 10):
            tables = [[precise(term, point, digits + 10) for term in factor.all_coeffs()] for factor in factors]
            roots = [root for table in tables for root in mpmath.polyroots(table, maxsteps=800, extraprec=600)]
            return min((r.real for r in roots if abs(r.imag) <= 1e-20 * r.real), default=mpmath.nan)

    sides: list[Expr] = [factor.as_expr() for factor in factors]
    symbols = sorted({symbol for side in sides for symbol in side.free_symbols} - {load}, key=str)
    condition = Condition(load, tuple(symbols), find, tuple(sides), tuple((side, S.Zero) for side in sides))
    root = Root(load, ImplicitRoot.of(condition, f"{load.name}_cr"))
    state = {unknown: root.put_into(value) for unknown, value in {**path.still, **path.values, load: load}.items()}
    return replace(critical, root=root, state=state)
