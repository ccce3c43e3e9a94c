"""Tidy forms where a section's lengths are roots, or its points are written with sines."""

from __future__ import annotations

from collections.abc import Collection

from sympy import Add, Expr, Float, Pow, Symbol, factor, gcd_list, sin

from structdsl.algebra.field import Exact, Field, rational
from structdsl.algebra.tidy import Tidier, length
from structdsl.model.geometry import X

_MOST_ROOTS = 2
_LONGEST_FACTORED = 60
_MOST_TERMS, _MOST_MIXED_TERMS = 4, 2  # in an exact number; a mixed one has several irrationals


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

    def _tidied(self, value: Exact, near: Expr | None) -> Expr:
        """Once cos²α has become 1 − sin²α again, there may be a factor to draw out or a square to complete."""
        tidied = super()._tidied(value, near)
        has_squares = any(isinstance(power.base, sin) and power.free_symbols for power in tidied.atoms(Pow))
        if not has_squares or tidied.has(X) or length(tidied) > _LONGEST_FACTORED:
            return tidied
        return min(tidied, factor(tidied), key=length)

    def _rationalised(self, value: Exact) -> Exact:
        value = super()._rationalised(value)
        held = (root for root in self.field.radicands if root in value.generators)
        roots = [root for root in held if root.free_symbols or isinstance(root, sin)]
        if not 0 < len(roots) <= _MOST_ROOTS or len(value.denominator) == 1:
            return value
        above, below = self._times_conjugates(value, value.denominator), self.field.one
        for divisor in self.divisors:
            for bracket in (self.field.whole(part) for part, _ in divisor.numerator.factor()[1] if len(part) > 1):
                while len((trial := (above * bracket).reduced()).denominator) < len(above.denominator):
                    above, below = trial, below * bracket
        return min(value, above / below, key=lambda form: form.size)


class Abridger(SectionTidier):
    """For the working: a number that would be a long sum of surds and powers of π becomes a decimal."""

    def __call__(self, value: Exact, near: Expr | None = None) -> Expr:
        value = value.reduced()
        symbolic = {generator for generator in value.generators if generator.free_symbols}
        above, below = (list(self.field.grouped(part, symbolic)) for part in (value.numerator, value.denominator))
        most = _MOST_TERMS if len(set(value.generators) - symbolic) < 2 else _MOST_MIXED_TERMS
        if all(len(number) <= most for _, number in (*above, *below)):
            return super().__call__(value, near)
        scale = self.field.sampled(below[0][1])
        top, bottom = (
            Add(*(term * Float(rational(self.field.sampled(number) / scale), 20) for term, number in part))
            for part in (above, below)
        )
        return _drawn_out(top) / (below[0][0] if len(below) == 1 else _drawn_out(bottom))


def _drawn_out(total: Expr) -> Expr:
    """With the symbols that all its terms share outside a bracket."""
    terms = Add.make_args(total)
    common = gcd_list([term.as_coeff_Mul()[1] for term in terms])
    return common * Add(*(term / common for term in terms))
