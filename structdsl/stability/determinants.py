"""Determinants of sparse exact matrices."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.linear import Form, add_to


def determinant(field: Field, rows: Sequence[Form], columns: Sequence[Hashable]) -> Exact:
    waiting, product = [dict(row) for row in rows], field.one
    for column in columns:
        users = [index for index, row in enumerate(waiting) if row.get(column)]
        if not users:
            return field.zero
        index = min(users, key=lambda index: sum(entry.size for entry in waiting[index].values()))
        row = waiting.pop(index)
        pivot = row.pop(column)
        product *= -pivot if index % 2 else pivot
        for other in waiting:
            if column in other:
                add_to(other, row, -other.pop(column) / pivot)
    return product
