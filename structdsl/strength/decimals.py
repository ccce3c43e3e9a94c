"""Linear equations solved in many digits, where an exact solution would be too long to be of use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import flint
import mpmath
from sympy import Add, Dummy, Expr, Float, Function, Rational, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.tidy import length
from structdsl.model.geometry import X
from structdsl.model.problem import Assumptions

VANISHING = Dummy(positive=True)
"""Stands in the equations for a flexibility that tends to zero."""

_LONGEST_EXACT_NUMBER = 8


def solved_in_decimals(
    equations: Sequence[Expr], unknowns: Sequence[Symbol], point: Mapping[Symbol, Expr], digits: int
) -> dict[Symbol, Expr] | None:
    """None if they are singular. An unknown that changes with the precision is a true zero."""
    zeros = dict.fromkeys(unknowns, S.Zero)
    rows = [
        ({unknown: each.diff(unknown) for unknown in each.free_symbols & zeros.keys()}, each.xreplace(zeros))
        for each in equations
    ]
    try:
        rough, fine = (
            _solved(rows, unknowns, {**point, VANISHING: Rational(1, 10**small)}, 2 * (digits + small))
            for small in (30, 45)
        )
    except ZeroDivisionError:
        return None
    return {
        unknown: Float(b, digits + 20) if abs(a - b) < 1e-6 * abs(b) else S.Zero
        for unknown, a, b in zip(unknowns, rough, fine, strict=True)
    }


def _solved(
    rows: Sequence[tuple[dict[Symbol, Expr], Expr]],
    unknowns: Sequence[Symbol],
    point: Mapping[Symbol, Expr],
    digits: int,
) -> list[Any]:
    def number(expression: Expr) -> Any:
        return flint.arb(mpmath.mpmathify(precise(expression, point, digits))).mid()

    with flint.ctx.workdps(digits), mpmath.workdps(digits):
        matrix = flint.arb_mat([[number(row[u]) if u in row else 0 for u in unknowns] for row, _ in rows])
        found = matrix.solve(flint.arb_mat([[-number(constant)] for _, constant in rows]))
        return [mpmath.mpf(entry.mid()) for entry in found.entries()]


def in_decimals(expression: Expr, digits: int) -> Expr:
    """A number, or a sum of functions of x with one decimal before each. Terms that cancel leave a true zero."""
    working = digits + 20
    calls = {call: Dummy() for call in expression.atoms(Function) if call.has(X)}
    sizes: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(expression.xreplace(calls).expand()):
        size, shape = term.as_independent(X, *calls.values(), as_Add=False)
        sizes.setdefault(shape, []).append(size.evalf(working))
    kept = {
        shape: total
        for shape, parts in sizes.items()
        if abs(total := Add(*parts)) > max(map(abs, parts)) / 10 ** (digits + 4)
    }
    back = {dummy: call.func(call.args[0].expand().evalf(digits)) for call, dummy in calls.items()}
    return Add(*(size.evalf(digits) * shape.xreplace(back) for shape, size in kept.items()))


def readable(expression: Expr, known: Assumptions) -> Expr:
    """With numbers where the author wrote numbers. A long formula with no symbol in it is plainer as a decimal."""
    plain = expression.xreplace({given.symbol: given.value for given in known.givens if given.made_up})
    return plain.evalf(20) if not plain.free_symbols and length(plain) > _LONGEST_EXACT_NUMBER else plain
