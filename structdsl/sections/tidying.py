"""Tidy forms where a section's lengths are roots, or its points are written with sines."""

from __future__ import annotations

from collections.abc import Collection

from sympy import Symbol

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.tidy import Tidier

_MOST_ROOTS = 2


class SectionTidier(Tidier):
    """A common factor can hide behind sin² + cos² = 1, or behind √u·√u = u.

    With no root below the line nothing hides. Each of the `divisors` that the work has used is then put back below
    the line if that shortens the fraction.
    """

    def __init__(self, field: Field, separate: Collection[Symbol] = ()) -> None:
        super().__init__(field, separate)
        self.divisors: list[Exact] = []

    def shortest(self, value: Exact) -> Exact:
        return self._rationalised(value.reduced())

    def _rationalised(self, value: Exact) -> Exact:
        value = super()._rationalised(value)
        roots = [root for root in self.field.radicands if root.free_symbols and root in value.generators]
        if not 0 < len(roots) <= _MOST_ROOTS or len(value.denominator) == 1:
            return value
        above, below = self._times_conjugates(value, value.denominator), self.field.one
        for divisor in self.divisors:
            for factor in (self.field.whole(part) for part, _ in divisor.numerator.factor()[1] if len(part) > 1):
                while len((trial := (above * factor).reduced()).denominator) < len(above.denominator):
                    above, below = trial, below * factor
        return min(value, above / below, key=lambda form: form.size)
