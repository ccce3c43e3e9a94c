"""Sparse exact linear algebra. An equation is a linear form that equals zero, and its constant is the term of `ONE`."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from structdsl.algebra.field import Exact, Field
from structdsl.errors import START, Diagnostic, NeedsValues

Form = dict[Hashable, Exact]
"""The coefficient of each variable."""

ONE = "one"


def add_to(form: Form, other: Mapping[Hashable, Exact], factor: Exact | int = 1) -> None:
    for key, coefficient in other.items():
        term = coefficient * factor
        total = form[key] + term if key in form else term
        if total.numerator.is_zero():
            form.pop(key, None)
        else:
            form[key] = total


def combination(parts: Iterable[tuple[Mapping[Hashable, Exact], Exact | int]]) -> Form:
    total: Form = {}
    for form, factor in parts:
        add_to(total, form, factor)
    return total


def substitute(form: Form, values: Mapping[Hashable, Form]) -> Form:
    """The form with each variable that has one replaced by its own form."""
    result = {key: coefficient for key, coefficient in form.items() if key not in values}
    for key, coefficient in form.items():
        if key in values:
            add_to(result, values[key], coefficient)
    return result


def cleaned(form: Form) -> Form:
    """Reduced coefficients, without those that are zero."""
    reduced = {key: coefficient.reduced() for key, coefficient in form.items()}
    return {key: coefficient for key, coefficient in reduced.items() if not coefficient.numerator.is_zero()}


def evaluate(field: Field, form: Mapping[Hashable, Exact], values: Mapping[Hashable, Exact]) -> Exact:
    """Variables with no value are zero."""
    terms = (c if key == ONE else c * values[key] for key, c in form.items() if key == ONE or key in values)
    return field.sum(terms).reduced()


class Elimination:
    """Gaussian elimination for the variables that `is_unknown` accepts. The others are carried as right-hand sides.

    `leftover` holds what remains of the equations that brought no new unknown.
    """

    def __init__(
        self, equations: Iterable[Form], is_unknown: Callable[[Hashable], bool] = lambda key: key != ONE
    ) -> None:
        self._is_unknown = is_unknown
        self._solved: dict[Hashable, Form] = {}
        self._order: dict[Hashable, int] = {}
        self.leftover: list[Form] = []
        self._eliminate([dict(equation) for equation in equations])

    @property
    def rank(self) -> int:
        return len(self._solved)

    def add(self, equation: Form) -> bool:
        """Takes one more equation if it is independent of the others, and says whether it was."""
        row = dict(equation)
        while known := [key for key in row if key in self._order]:
            key = min(known, key=self._order.__getitem__)
            add_to(row, self._solved[key], row.pop(key))
        pivots = self._pivots(row)
        if pivots:
            self._solve_for(min(pivots, key=lambda key: row[key].size), row)
        return bool(pivots)

    def solution(self) -> dict[Hashable, Form]:
        """Each unknown that was solved for, in terms of the other variables."""
        solution: dict[Hashable, Form] = {}
        for key in reversed(self._solved):
            solution[key] = substitute(self._solved[key], solution)
        return {key: cleaned(form) for key, form in solution.items()}

    def _eliminate(self, rows: list[Form]) -> None:
        """Shortest row first, on its rarest unknown, which keeps the rows sparse (Markowitz's rule)."""
        users: dict[Hashable, set[int]] = defaultdict(set)
        for index, row in enumerate(rows):
            for key in row:
                users[key].add(index)
        lengths = {index: self._length(row) for index, row in enumerate(rows)}
        queue = sorted((length, index) for index, length in lengths.items())
        while queue:
            length, index = heapq.heappop(queue)
            if lengths.get(index) != length:
                continue
            del lengths[index]
            row = rows[index]
            pivots = self._pivots(row)
            if not pivots:
                self.leftover.append(cleaned(row))
                continue
            pivot = min(pivots, key=lambda key: (len(users[key] & lengths.keys()), row[key].size))
            value = self._solve_for(pivot, row)
            for other in users.pop(pivot) & lengths.keys():
                if pivot in rows[other]:
                    add_to(rows[other], value, rows[other].pop(pivot))
                    for key in value:
                        users[key].add(other)
                    lengths[other] = self._length(rows[other])
                    heapq.heappush(queue, (lengths[other], other))

    def _length(self, row: Form) -> int:
        return sum(map(self._is_unknown, row))

    def _pivots(self, row: Form) -> list[Hashable]:
        """The unknowns that are safe to divide by. Hidden zeros are dropped from the row."""
        for key in [key for key in row if self._is_unknown(key) and not row[key]]:
            del row[key]
        present = [key for key in row if self._is_unknown(key)]
        safe = [key for key in present if not row[key].field.vanishes(row[key].numerator, generic=False)]
        if present and not safe:
            raise NeedsValues(Diagnostic(START, "the given values make this a special case of the structure"))
        return safe

    def _solve_for(self, pivot: Hashable, row: Form) -> Form:
        factor = -(row.pop(pivot) ** -1)
        self._order[pivot] = len(self._order)
        self._solved[pivot] = {key: coefficient * factor for key, coefficient in row.items()}
        return self._solved[pivot]


def null_space(field: Field, equations: Iterable[Form], unknowns: Sequence[Hashable]) -> dict[Hashable, Form]:
    """A basis of the solutions: for each unknown left free, all values when it is 1 and the other free ones are 0."""
    solution = Elimination(equations).solution()
    basis: dict[Hashable, Form] = {key: {key: field.one} for key in unknowns if key not in solution}
    for key, form in solution.items():
        for free, coefficient in form.items():
            basis[free][key] = coefficient
    return basis


def transposed(forms: Mapping[Hashable, Form]) -> dict[Hashable, Form]:
    result: dict[Hashable, Form] = {}
    for row, form in forms.items():
        for column, coefficient in form.items():
            result.setdefault(column, {})[row] = coefficient
    return result
