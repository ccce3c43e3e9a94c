"""Evaluates a field's polynomials at its sample point, to find those that are zero without looking it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

import flint
import mpmath
from sympy import Expr, Rational, S

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs

_ROUGH, _FINE = 40, 80  # digits
_MOST_TERMS_IN_FRACTIONS = 12  # beyond this, intervals are quicker than exact fractions


class Probe:
    """`generators` is the field's own list. A `generic` point has the given values moved a little."""

    def __init__(self, signs: Signs, generators: Sequence[Expr]) -> None:
        self._signs, self._generators = signs, generators
        self._samples: dict[tuple[Expr, int, bool], Any] = {}

    def value(self, polynomial: Any, digits: int = _ROUGH, generic: bool = False) -> Any:
        """A FLINT fraction, with irrational generators rounded to so many digits."""
        values = [self._sample(g, digits, generic) if degree > 0 else 0 for g, degree in self._degrees(polynomial)]
        padding = [0] * (polynomial.context().nvars() - len(values))
        return polynomial(*(flint.fmpq(value) for value in padding + values[::-1]))

    def finds_zero(self, polynomial: Any, generic: bool) -> bool:
        """A true zero is only rounding error, so it shrinks as the precision grows."""
        if len(polynomial) > _MOST_TERMS_IN_FRACTIONS and not self._enclosure(polynomial, generic).contains(0):
            return False
        rough, fine = (abs(self.value(polynomial, digits, generic)) for digits in (_ROUGH, _FINE))
        return bool(fine * 10**20 <= rough)

    def _degrees(self, polynomial: Any) -> Iterator[tuple[Expr, int]]:
        return zip(self._generators, reversed(polynomial.degrees()), strict=False)

    def _enclosure(self, polynomial: Any, generic: bool) -> Any:
        """An interval that holds its value."""
        with flint.ctx.workdps(_FINE):
            powers = [
                [self._interval(generator, generic) ** n if n else 1 for n in range(degree + 1)]
                for generator, degree in self._degrees(polynomial)
            ]
            return sum(
                prod((table[n] for table, n in zip(powers, reversed(exponents), strict=False) if n), start=flint.arb(c))
                for exponents, c in polynomial.terms()
            )

    def _interval(self, generator: Expr, generic: bool) -> Any:
        rough, fine = (self._sample(generator, digits, generic) for digits in (_ROUGH, _FINE))
        return flint.arb(fine, 100 * abs(flint.arb(rough - fine)))

    def _sample(self, generator: Expr, digits: int, generic: bool) -> Any:
        key = (generator, digits, generic)
        if key not in self._samples:
            point = (self._signs.generic_sample if generic else self._signs.sample)(generator.free_symbols)
            value = generator.xreplace(point) if generator.is_Symbol else generator
            if not value.is_Rational:
                number = mpmath.mpmathify(precise(generator, point, digits))
                with mpmath.workdps(digits):
                    value = (
                        Rational(mpmath.nstr(number.real + number.imag, digits)) if mpmath.isfinite(number) else S.One
                    )
            self._samples[key] = flint.fmpq(value.p, value.q)
        return self._samples[key]
