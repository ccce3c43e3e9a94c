"""Proves linear inequalities by Fourier–Motzkin elimination, treating each product of symbols as one variable."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from sympy import Expr, default_sort_key

Row = frozenset[tuple[int, Fraction]]

_MOST_ROWS = 400


def contradictory(positive: Sequence[Expr]) -> bool:
    """True if these cannot all be positive. False proves nothing unless they are linear."""
    sums = [expression.expand().as_coefficients_dict() for expression in positive]
    if not all(coefficient.is_Rational for terms in sums for coefficient in terms.values()):
        return False
    variables = sorted({term for terms in sums for term in terms}, key=default_sort_key)
    rows = {_scaled({variables.index(term): Fraction(c.p, c.q) for term, c in terms.items()}) for terms in sums}
    rows |= {_scaled({index: Fraction(1)}) for index, term in enumerate(variables) if term.is_positive}
    for index in range(len(variables)):
        if frozenset() in rows or len(rows) > _MOST_ROWS:
            break
        rows = _without(index, rows)
    return frozenset() in rows  # the row 0 > 0


def _without(index: int, rows: set[Row]) -> set[Row]:
    tables = [dict(row) for row in rows]
    lower = [row for row in tables if row.get(index, 0) > 0]
    upper = [row for row in tables if row.get(index, 0) < 0]
    combined = {
        _scaled({key: low.get(key, 0) / low[index] - high.get(key, 0) / high[index] for key in low | high})
        for low in lower
        for high in upper
    }
    return combined | {frozenset(row.items()) for row in tables if index not in row}


def _scaled(row: dict[int, Fraction]) -> Row:
    size = max(map(abs, row.values()), default=0)
    return frozenset((key, value / size) for key, value in row.items() if value)
