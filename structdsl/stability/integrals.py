"""The integrals along a column that an energy estimate needs."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import mpmath
from sympy import Dummy, Expr, Float, Rational, log, nfloat, separatevars

from structdsl.algebra.calculus import (
    NoAntiderivative,
    antiderivative,
    derivative,
    integral,
    is_polynomial,
    value_at,
    varies,
)
from structdsl.algebra.field import Exact
from structdsl.algebra.numeric import precise
from structdsl.algebra.tidy import Tidier
from structdsl.errors import Diagnostic, InputError, NeedsValues, Span
from structdsl.model.geometry import X
from structdsl.stability.column import Length, Station


@dataclass(frozen=True, eq=False)
class Term:
    """A share of twice an energy: `weight` times `first` times `second`, along a length or at a station."""

    place: Length | Station
    weight: Expr
    first: Exact
    second: Exact
    value: Exact


class Integrals:
    """One with no closed form is found by quadrature, and everything is then `written` in decimals."""

    def __init__(self, tidy: Tidier, span: Span) -> None:
        self.tidy, self.field, self._span = tidy, tidy.field, span
        self.is_numerical = False

    def term(self, place: Length | Station, weight: Expr, first: Exact, second: Exact) -> Term:
        product = self.field(weight) * first * second
        if isinstance(place, Length):
            return Term(place, weight, first, second, self.along(product, place))
        return Term(place, weight, first, second, self.at(product, place))

    def at(self, function: Exact, station: Station) -> Exact:
        return value_at(function, self.field(station.position)).reduced()

    def along(self, function: Exact, length: Length) -> Exact:
        field = self.field
        divides = any(generator.has(X) for generator in field.generators_of(function.denominator))
        if divides and (quick := self._over_line(function, length)) is not None:
            return quick
        if not (divides and any(generator != X and generator.has(X) for generator in function.generators)):
            with suppress(NoAntiderivative):
                return integral(function, field(length.start.position), field(length.end.position))
        self.is_numerical = True
        below = field.to_sympy(function.denominator)
        varying = [generator for generator in field.generators_of(function.numerator) if generator.has(X)]
        parts = field.grouped(function.numerator, varying)
        return field.sum(field(self._quadrature(term / below, length)) * field.whole(size) for term, size in parts)

    def running(self, function: Exact, length: Length) -> Exact:
        """From the start of the length to `X`."""
        try:
            primitive = antiderivative(function)
        except NoAntiderivative:
            message = "the bending moment of this shape has no closed form"
            raise InputError.at(self._span, message, "use `by rayleigh`, or a polynomial shape") from None
        return primitive - self.at(primitive, length.start)

    def written(self, value: Exact) -> Expr:
        form = self.tidy(value)
        return self.tidy.of(nfloat(form, 20)) if self.is_numerical and not form.has(X) else form

    def _over_line(self, function: Exact, length: Length) -> Exact | None:
        """A polynomial over a linear law, as a taper gives: a polynomial, and a remainder that gives a logarithm."""
        field = self.field
        above, below = field.whole(function.numerator), field.whole(function.denominator)
        if not (is_polynomial(above) and is_polynomial(below)) or varies(slope := derivative(below)):
            return None
        rest = value_at(above, -value_at(below, field.zero) / slope)
        growth = self.tidy(self.at(below, length.end) / self.at(below, length.start))
        return (self.along((above - rest) / below, length) + rest / slope * field(log(growth))).reduced()

    def _quadrature(self, function: Expr, length: Length) -> Expr:
        share = Dummy(positive=True)
        scaled = separatevars(function.xreplace({X: length.start.position + share * length.length}).factor())
        size, shape = scaled.as_independent(share, as_Add=False)
        if shape.free_symbols - {share}:
            message = "an integral of this estimate has no closed form"
            raise NeedsValues(Diagnostic(self._span, message, ("give the symbols values, or use a polynomial shape",)))
        with mpmath.workdps(25):
            number = mpmath.quad(lambda at: precise(shape, {share: Float(at, 25)}, 25), [0, 0.5, 1])
            return Rational(mpmath.nstr(number, 22)) * size * length.length
