"""A matrix that splitting by columns would not make readable is given a name and listed entry by entry."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from string import ascii_uppercase

from sympy import Basic, Expr

from structdsl.algebra.written import Named, Notation
from structdsl.render.layout.setter import Setter
from structdsl.render.page import LINE_WIDTH, PAGE_HEIGHT
from structdsl.working.document import Equation

_WIDEST_ENTRY = 0.5 * LINE_WIDTH
_WIDEST_WHOLE = 0.8 * LINE_WIDTH
_WIDEST_SPLIT = 2.5 * LINE_WIDTH
_TALLEST = 0.6 * PAGE_HEIGHT


def with_large_matrices_listed(setter: Setter, row: Equation) -> list[Equation]:
    matrices = dict.fromkeys(matrix for side in (*row.sides, *row.so) for matrix in _matrices(side))
    large = [matrix for matrix in matrices if _is_large(setter, matrix)]
    if not large:
        return [row]
    own = re.fullmatch(r"\\mathbf\{(\w)\}|(\w)", setter.latex(row.sides[0]))
    if own and not row.so and list(row.sides[1:]) == large:
        legend, *entries = _entries(large[0], own[1] or own[2], "")
        return [replace(legend, lead=(*row.lead, " ", *legend.lead), remark=row.remark), *entries]
    printed = " ".join(setter.latex(side) for side in (*row.sides, *row.so))
    free = (letter for letter in ascii_uppercase if rf"\mathbf{{{letter}}}" not in printed)
    letters = dict(zip(large, free, strict=False))
    names = {matrix: Named(matrix, rf"\mathbf{{{letter}}}") for matrix, letter in letters.items()}
    sides, so = (tuple(_renamed(side, names) for side in chain) for chain in (row.sides, row.so))
    entries = [entry for matrix, letter in letters.items() for entry in _entries(matrix, letter, "where ")]
    return [replace(row, sides=sides, so=so), *entries]


def _matrices(form: Basic) -> Iterator[Expr]:
    if getattr(form, "is_Matrix", False) and hasattr(form, "tolist"):
        yield form
    elif not isinstance(form, Named):
        for part in form.args:
            yield from _matrices(part)


def _renamed(form: Basic, names: Mapping[Expr, Expr]) -> Expr:
    """`xreplace` would look only at the entries of a matrix."""
    if form in names or not any(matrix in names for matrix in _matrices(form)):
        return names.get(form, form)
    return form.func(*(_renamed(part, names) for part in form.args))


def _is_large(setter: Setter, matrix: Expr) -> bool:
    whole = setter.formula(matrix)
    if whole.width > _WIDEST_SPLIT or whole.height > _TALLEST:
        return True
    if whole.width <= _WIDEST_WHOLE:
        return False
    entries = setter.typesetter.many([setter.latex(entry) for entry in matrix], display=True)
    return any(entry.width > _WIDEST_ENTRY for entry in entries)


def _entries(matrix: Expr, letter: str, opening: str) -> list[Equation]:
    is_symmetric = matrix.rows > 1 and matrix == matrix.T
    places = [(i, j) for i, j in product(range(matrix.rows), range(matrix.cols)) if j >= i or not is_symmetric]
    rows = []
    for i, j in places:
        index = f"{i + 1}" if matrix.cols == 1 else f"{i + 1},{j + 1}"
        if matrix[i, j] != 0:
            rows.append(Equation((Named(matrix[i, j], f"{letter}_{{{index}}}"), matrix[i, j])))
    shape = f" is {matrix.rows} × {matrix.cols}{' and symmetric' if is_symmetric else ''}"
    zeros = "; entries not listed are zero" if len(rows) < len(places) else ""
    return [Equation((), lead=(opening, Notation(rf"\mathbf{{{letter}}}"), f"{shape}{zeros}:")), *rows]
