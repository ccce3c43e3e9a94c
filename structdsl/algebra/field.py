"""Exact arithmetic on FLINT: fractions of polynomials whose generators stand for symbols, π, surds and functions.

Arithmetic treats the generators as independent, which keeps cancellation exact. Their relations (√2·√2 = 2) are used
only by `reduced`, so an element can be zero without looking it: `bool` settles that at a sample point.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from operator import mul
from typing import Any

import flint
import mpmath
from sympy import (
    Add,
    Expr,
    Mul,
    Rational,
    S,
    Symbol,
    cos,
    cot,
    csc,
    default_sort_key,
    expand_trig,
    factorint,
    factorrat,
    log,
    sec,
    sin,
    tan,
)

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs

Polynomial = Any  # flint.fmpq_mpoly

_IN_SINES = {
    tan: lambda a: sin(a) / cos(a),
    cot: lambda a: cos(a) / sin(a),
    sec: lambda a: 1 / cos(a),
    csc: lambda a: 1 / sin(a),
}
_LARGEST_FACTORED = 10**18
_LARGEST_MULTIPLE = 12  # sin nθ in powers of sin θ and cos θ has degree n


class Field:
    """The generators met so far. Later ones lead the monomial order, so a remainder applies their relations."""

    def __init__(self, signs: Signs) -> None:
        self.signs = signs
        self.generators: list[Expr] = []
        self.radicands: dict[Expr, tuple[int, Exact]] = {}
        self.context = _context(8)
        self._elements: dict[Expr, Exact] = {}
        self._samples: dict[tuple[Expr, int, bool], Any] = {}
        self.zero = self(0)
        self.one = self(1)

    def __call__(self, expression: Expr | int) -> Exact:
        if expression not in self._elements:
            self._elements[expression] = self._convert(S(expression))
        return self._elements[expression]

    def sum(self, terms: Iterable[Exact]) -> Exact:
        return sum(terms, self.zero)

    def whole(self, polynomial: Polynomial) -> Exact:
        return Exact(self, self.lifted(polynomial), self.context.constant(1))

    def lifted(self, polynomial: Polynomial) -> Polynomial:
        """The same polynomial, with room for the generators met since it was made."""
        return polynomial if polynomial.context() is self.context else polynomial.project_to_context(self.context)

    def position(self, generator: Expr) -> int:
        """Its place in a tuple of exponents."""
        return self.context.nvars() - 1 - self.generators.index(generator)

    def generators_of(self, polynomial: Polynomial) -> list[Expr]:
        return [g for g, degree in zip(self.generators, reversed(polynomial.degrees()), strict=False) if degree > 0]

    def monomial(self, exponents: Iterable[int]) -> Expr:
        return Mul(*(g ** int(n) for g, n in zip(self.generators, reversed(tuple(exponents)), strict=False) if n))

    def to_sympy(self, polynomial: Polynomial) -> Expr:
        return Add(*(rational(c) * self.monomial(exponents) for exponents, c in polynomial.terms()))

    def grouped(self, polynomial: Polynomial, by: Iterable[Expr]) -> Iterator[tuple[Expr, Polynomial]]:
        """Each product of the generators `by` that occurs, with its coefficient."""
        places = {self.position(generator) for generator in by}
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for exponents, coefficient in self.lifted(polynomial).terms():
            inside = tuple(n if place in places else 0 for place, n in enumerate(exponents))
            outside = tuple(0 if place in places else n for place, n in enumerate(exponents))
            groups.setdefault(inside, {})[outside] = coefficient
        return iter([(self.monomial(inside), self.context.from_dict(terms)) for inside, terms in groups.items()])

    def remainder(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial with no root raised to a power that undoes it."""
        for root, (index, radicand) in reversed(self.radicands.items()):
            polynomial = self.lifted(polynomial)
            place = self.position(root)
            if polynomial.degrees()[place] >= index:
                polynomial %= self.context.gen(place) ** index - self.lifted(radicand.numerator)
        return polynomial

    def sampled(self, polynomial: Polynomial, digits: int = 40, generic: bool = False) -> Any:
        """Its value, a FLINT fraction, at the sample point with irrational generators rounded to so many digits."""
        values = [
            self._sample(g, digits, generic) if degree > 0 else 0
            for g, degree in zip(self.generators, reversed(polynomial.degrees()), strict=False)
        ]
        padding = [0] * (polynomial.context().nvars() - len(values))
        return polynomial(*(flint.fmpq(value) for value in padding + values[::-1]))

    def vanishes(self, polynomial: Polynomial, generic: bool) -> bool:
        """Whether it is zero at the sample point: for all values if `generic`, and otherwise for the given ones."""
        if len(polynomial) < 2 and (generic or not self.signs.values):
            return polynomial.is_zero()
        givens = {} if generic else self.signs.values
        if all(g.is_Symbol and g not in givens for g in self.generators_of(polynomial)):
            return polynomial.is_zero()
        # A true zero is only rounding error, so it shrinks as the precision grows.
        return bool(abs(self.sampled(polynomial, 80, generic)) * 10**20 <= abs(self.sampled(polynomial, 40, generic)))

    def _sample(self, generator: Expr, digits: int, generic: bool) -> Any:
        key = (generator, digits, generic)
        if key not in self._samples:
            point = (self.signs.generic_sample if generic else self.signs.sample)(generator.free_symbols)
            value = generator.xreplace(point) if generator.is_Symbol else generator
            if not value.is_Rational:
                number = mpmath.mpmathify(precise(generator, point, digits))
                with mpmath.workdps(digits):
                    value = (
                        Rational(mpmath.nstr(number.real + number.imag, digits)) if mpmath.isfinite(number) else S.One
                    )
            self._samples[key] = flint.fmpq(value.p, value.q)
        return self._samples[key]

    def _convert(self, expression: Expr) -> Exact:
        if expression.is_Rational:
            return self.whole(self.context.constant(flint.fmpq(expression.p, expression.q)))
        if expression.is_Add:
            return self.sum(map(self, expression.args))
        if expression.is_Mul:
            return reduce(mul, map(self, expression.args))
        if expression.is_Pow and expression.exp.is_Rational:
            return self._root(expression.base, expression.exp.q) ** expression.exp.p
        if expression.func in _IN_SINES:
            return self(_IN_SINES[expression.func](expression.args[0]))
        if expression.func in (sin, cos):
            return self._sinusoid(expression)
        if expression.func is log:
            return self._logarithm(expression.args[0])
        return self._generator(expression)

    def _root(self, base: Expr, index: int) -> Exact:
        if index == 1:
            return self(base)
        if base.is_Integer and 1 < base < _LARGEST_FACTORED and (primes := factorint(base)) != {base: 1}:
            return reduce(mul, (self._root(S(prime), index) ** power for prime, power in primes.items()))
        root = base ** Rational(1, index)
        if not (root.is_Pow and root.base == base):
            return self(root)
        radicand = self(base)
        element = self._generator(root)
        if radicand.denominator.is_one():
            self.radicands.setdefault(root, (index, radicand))
        return element

    def _sinusoid(self, expression: Expr) -> Exact:
        angle = expression.args[0]
        if expression.func(angle.expand()) != expression:
            return self(expression.func(angle.expand()))
        multiples = (term.as_coeff_Mul()[0] for term in Add.make_args(angle))
        if all(abs(n) <= _LARGEST_MULTIPLE for n in multiples) and (expanded := expand_trig(expression)) != expression:
            return self(expanded)
        if expression.func is cos or cos(angle).func is not cos:
            return self._generator(expression)
        radicand = 1 - self(cos(angle)) ** 2
        element = self._generator(expression)
        self.radicands[expression] = (2, radicand)
        return element

    def _logarithm(self, argument: Expr) -> Exact:
        argument = argument.cancel()
        if argument.is_Rational and argument > 0 and max(argument.p, argument.q) < _LARGEST_FACTORED:
            return self.sum(self._generator(log(prime)) * power for prime, power in factorrat(argument).items())
        inverse = (1 / argument).cancel()
        if min(argument, inverse, key=lambda ratio: default_sort_key(ratio.as_numer_denom()[1])) == inverse:
            return -self._generator(log(inverse))
        return self._generator(log(argument))

    def _generator(self, expression: Expr) -> Exact:
        if expression not in self.generators:
            self.generators.append(expression)
            if len(self.generators) > self.context.nvars():
                self.context = _context(2 * self.context.nvars())
        return self.whole(self.context.gen(self.position(expression)))


class Exact:
    """A fraction in its lowest terms, with a monic denominator."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: Field, numerator: Polynomial, denominator: Polynomial) -> None:
        self.field = field
        self.numerator = numerator
        self.denominator = denominator

    def __add__(self, other: Exact | int) -> Exact:
        a, b, c, d = self._parts(other)
        if a.is_zero() or c.is_zero():
            return Exact(self.field, c, d) if a.is_zero() else self
        if b == d:
            return self._lowest(a + c, b)
        common = b.gcd(d)
        b, d = b / common, d / common
        part = self._lowest(a * d + c * b, common)
        return part if part.numerator.is_zero() else Exact(self.field, part.numerator, part.denominator * b * d)

    def __mul__(self, other: Exact | int) -> Exact:
        a, b, c, d = self._parts(other)
        if a.is_zero() or c.is_zero():
            return self.field.zero
        if not d.is_one():
            common = a.gcd(d)
            a, d = a / common, d / common
        if not b.is_one():
            common = c.gcd(b)
            c, b = c / common, b / common
        return Exact(self.field, a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Exact:
        return Exact(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: int) -> Exact:
        return -self + other

    def __truediv__(self, other: Exact | int) -> Exact:
        return self * (self.field(other) if isinstance(other, int) else other) ** -1

    def __pow__(self, power: int) -> Exact:
        if power >= 0:
            return Exact(self.field, self.numerator**power, self.denominator**power)
        lead = self.numerator.leading_coefficient()
        return Exact(self.field, self.denominator / lead, self.numerator / lead) ** -power

    def __bool__(self) -> bool:
        return not self.field.vanishes(self.numerator, generic=True)

    def __float__(self) -> float:
        """Its value at the sample point."""
        return float(self.field.sampled(self.numerator) / self.field.sampled(self.denominator))

    def __repr__(self) -> str:
        return f"Exact({self.expression})"

    @property
    def expression(self) -> Expr:
        """As it stands, multiplied out. `tidy` gives the form to print."""
        return self.field.to_sympy(self.numerator) / self.field.to_sympy(self.denominator)

    @property
    def generators(self) -> list[Expr]:
        return self.field.generators_of(self.numerator) + self.field.generators_of(self.denominator)

    @property
    def size(self) -> int:
        return len(self.numerator) + len(self.denominator)

    def at_values(self, values: Mapping[Symbol, float]) -> Exact:
        """With numbers in the places of the symbols that stand in it on their own."""
        field = self.field
        known = {
            field.position(g): flint.fmpq(*float(values[g]).as_integer_ratio()) for g in self.generators if g in values
        }
        above, below = (field.whole(field.lifted(part).subs(known)) for part in (self.numerator, self.denominator))
        return above / below

    def reduced(self) -> Exact:
        """The same value, with the generators' relations applied and no square root as a factor of the denominator."""
        field = self.field
        if not self:
            return field.zero
        if not field.radicands:
            return self
        numerator, denominator = field.lifted(self.numerator), field.remainder(self.denominator)
        content = denominator.term_content().degrees()
        for root, (index, _) in field.radicands.items():
            place = field.position(root)
            if root.is_Pow and content[place] > 0:
                multiplier = field.context.gen(place) ** (index - content[place])
                numerator, denominator = numerator * multiplier, denominator * multiplier
        return field.whole(field.remainder(numerator)) / field.whole(field.remainder(denominator))

    def _parts(self, other: Exact | int) -> tuple[Polynomial, Polynomial, Polynomial, Polynomial]:
        field = self.field
        if isinstance(other, int):
            other = field(other)
        for element in (self, other):
            if element.numerator.context() is not field.context:
                element.numerator, element.denominator = (
                    field.lifted(element.numerator),
                    field.lifted(element.denominator),
                )
        return self.numerator, self.denominator, other.numerator, other.denominator

    def _lowest(self, numerator: Polynomial, denominator: Polynomial) -> Exact:
        if denominator.is_one():
            return Exact(self.field, numerator, denominator)
        common = numerator.gcd(denominator)
        return Exact(self.field, numerator / common, denominator / common)


def rational(number: Any) -> Expr:
    return Rational(int(number.p), int(number.q))


def _context(size: int) -> Any:
    return flint.fmpq_mpoly_ctx.get(tuple(f"g{index}" for index in reversed(range(size))), "lex")
