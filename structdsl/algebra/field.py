"""Exact arithmetic on FLINT: fractions of polynomials whose generators stand for symbols, π, surds and functions.

Arithmetic treats the generators as independent, which keeps cancellation exact. Their relations (√2·√2 = 2) are used
only by `reduced`, so an element can be zero without looking it: `bool` settles that at a sample point.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import starmap
from operator import mul
from typing import Any

import flint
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

from structdsl.algebra.cancelling import Canceller
from structdsl.algebra.probe import Probe
from structdsl.algebra.pythagoras import Swap, spellings, swaps_for, triangle_of
from structdsl.algebra.signs import Signs
from structdsl.model.geometry import X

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
        self.canceller = Canceller()
        self._probe = Probe(signs, self.generators)
        self.radicands: dict[Expr, tuple[int, Exact]] = {}
        self.context = _context(8)
        self._unity = self.context.constant(1)
        self._indices: dict[Expr, int] = {}
        self._has_only_symbols = True
        self._varying: list[Expr] = []
        self._elements: dict[Expr, Exact] = {}
        self._monomials: dict[tuple[tuple[Expr, int], ...], Expr] = {}
        self.zero = self(0)
        self.one = self(1)

    def __call__(self, expression: Expr | int) -> Exact:
        element = self._elements.get(expression)
        if element is None:
            element = self._elements[expression] = self._convert(S(expression))
        return element

    def sum(self, terms: Iterable[Exact]) -> Exact:
        return sum(terms, self.zero)

    def whole(self, polynomial: Polynomial) -> Exact:
        return Exact(self, self.lifted(polynomial), self._unity)

    def lifted(self, polynomial: Polynomial) -> Polynomial:
        """The same polynomial, with room for the generators met since it was made."""
        return polynomial if polynomial.context() is self.context else polynomial.project_to_context(self.context)

    def position(self, generator: Expr) -> int:
        """Its place in a tuple of exponents."""
        return self.context.nvars() - 1 - self._indices[generator]

    def generators_of(self, polynomial: Polynomial) -> list[Expr]:
        return [g for g, degree in zip(self.generators, reversed(polynomial.degrees()), strict=False) if degree > 0]

    def varying_in(self, polynomial: Polynomial) -> set[Expr]:
        """Those of its generators that depend on the distance `X`."""
        if polynomial.is_constant():
            return set()
        degrees = self.lifted(polynomial).degrees()
        return {generator for generator in self._varying if degrees[-1 - self._indices[generator]] > 0}

    def monomial(self, exponents: Iterable[int]) -> Expr:
        powers = tuple((g, int(n)) for g, n in zip(self.generators, reversed(tuple(exponents)), strict=False) if n)
        if powers not in self._monomials:
            self._monomials[powers] = Mul(*(g**n for g, n in powers))
        return self._monomials[powers]

    def to_sympy(self, polynomial: Polynomial) -> Expr:
        return Add(*(_times(rational(c), self.monomial(exponents)) for exponents, c in polynomial.terms()))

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

    def swaps(self, polynomial: Polynomial) -> list[list[Swap]]:
        """For each square root of symbols in it, the ways to use the root's square in the place of another."""
        found = (swaps_for(self.context.gen(place), radicand) for place, radicand in self._relations(polynomial))
        return list(filter(None, found))

    def square_roots(self, polynomial: Polynomial) -> list[Expr]:
        return [g for g in self.generators_of(polynomial) if g in self.radicands and self.radicands[g][0] == 2]

    def _relations(self, polynomial: Polynomial) -> list[tuple[int, Polynomial]]:
        """The place and the radicand of each square root in it."""
        return [(self.position(g), self.lifted(self.radicands[g][1].numerator)) for g in self.square_roots(polynomial)]

    def cancelled(self, above: Polynomial, below: Polynomial) -> tuple[Polynomial, Polynomial] | None:
        """Without a common factor that the relations hide, or None if none is found."""
        for top, bottom in spellings((above, below), self.swaps(below)):
            if len(common := top.gcd(bottom)) > 1:
                common /= common.term_content()
                return top / common, bottom / common
        for triangle in filter(None, starmap(triangle_of, self._relations(below))):
            pair = triangle.cancelled(above, below)
            if pair and pair[1].total_degree() < below.total_degree():
                return pair
        return None

    def sampled(self, polynomial: Polynomial, generic: bool = False) -> Any:
        """Its value at the sample point, as a FLINT fraction."""
        return self._probe.value(polynomial, generic=generic)

    def vanishes(self, polynomial: Polynomial, generic: bool) -> bool:
        """Whether it is zero at the sample point: for all values if `generic`, and otherwise for the given ones."""
        if len(polynomial) < 2 and (generic or not self.signs.values):
            return polynomial.is_zero()
        givens = {} if generic else self.signs.values
        if (self._has_only_symbols and not givens) or all(
            g.is_Symbol and g not in givens for g in self.generators_of(polynomial)
        ):
            return polynomial.is_zero()
        polynomial = self.remainder(polynomial)
        return polynomial.is_zero() or self._probe.finds_zero(polynomial, generic)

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
        for known in (g.args[0] for g in self._varying if g.func in (sin, cos)):
            # On an arc of radius 13, SymPy does not see that 2x/13 is twice x/13.
            if (times := angle / known).is_Integer and 1 < times <= _LARGEST_MULTIPLE:
                return self(expand_trig(expression.func(times * X)).xreplace({X: known}))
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
        if expression not in self._indices:
            self._indices[expression] = len(self.generators)
            self.generators.append(expression)
            self._has_only_symbols &= bool(expression.is_Symbol)
            self._varying += [expression] if expression == X or (expression.args and expression.has(X)) else []
            if len(self.generators) > self.context.nvars():
                self.context = _context(2 * self.context.nvars())
                self._unity = self.context.constant(1)
        return self.whole(self.context.gen(self.position(expression)))


class Exact:
    """A fraction in its lowest terms, with a monic denominator."""

    __slots__ = ("_is_nonzero", "denominator", "field", "is_plainly_zero", "numerator")

    def __init__(self, field: Field, numerator: Polynomial, denominator: Polynomial) -> None:
        self.field = field
        self.numerator = numerator
        self.denominator = denominator
        self.is_plainly_zero: bool = numerator.is_zero()
        self._is_nonzero: bool | None = None

    def __add__(self, other: Exact | int) -> Exact:
        if isinstance(other, int):
            other = self.field(other)
        if self.is_plainly_zero or other.is_plainly_zero:
            return other if self.is_plainly_zero else self
        a, b, c, d = self._parts(other)
        if b == d:
            return self._lowest(a + c, b)
        common = self.field.canceller.common(b, d)
        b, d = b / common, d / common
        part = self._lowest(a * d + c * b, common)
        return part if part.numerator.is_zero() else Exact(self.field, part.numerator, part.denominator * b * d)

    def __mul__(self, other: Exact | int) -> Exact:
        if isinstance(other, int):
            other = self.field(other)
        if self.is_plainly_zero or other.is_plainly_zero:
            return self.field.zero
        a, b, c, d = self._parts(other)
        if not (d.is_one() or a.is_constant()):
            common = self.field.canceller.common(a, d)
            a, d = a / common, d / common
        if not (b.is_one() or c.is_constant()):
            common = self.field.canceller.common(c, b)
            c, b = c / common, b / common
        return Exact(self.field, a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Exact:
        return self if self.is_plainly_zero else Exact(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: int) -> Exact:
        return -self + other

    def __truediv__(self, other: Exact | int) -> Exact:
        divisor = self.field(other) if isinstance(other, int) else other
        return self if divisor.numerator.is_one() and divisor.denominator.is_one() else self * divisor**-1

    def __pow__(self, power: int) -> Exact:
        if power >= 0:
            return Exact(self.field, self.numerator**power, self.denominator**power)
        lead = self.numerator.leading_coefficient()
        inverse = Exact(self.field, self.denominator / lead, self.numerator / lead)
        return inverse if power == -1 else inverse**-power

    def __bool__(self) -> bool:
        if self._is_nonzero is None:
            self._is_nonzero = not (self.is_plainly_zero or self.field.vanishes(self.numerator, generic=True))
        return self._is_nonzero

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
    def varying(self) -> set[Expr]:
        return self.field.varying_in(self.numerator) | self.field.varying_in(self.denominator)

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
        value = field.whole(field.remainder(numerator)) / field.whole(field.remainder(denominator))
        return value._without_hidden_factors() if len(value.denominator) > 1 else value

    def _without_hidden_factors(self) -> Exact:
        field = self.field
        monomial = self.denominator.term_content()
        pair = field.cancelled(self.numerator, self.denominator / monomial)
        return (field.whole(pair[0]) / field.whole(pair[1] * monomial)).reduced() if pair else self

    def _parts(self, other: Exact) -> tuple[Polynomial, Polynomial, Polynomial, Polynomial]:
        field = self.field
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
        common = self.field.canceller.common(numerator, denominator)
        return Exact(self.field, numerator / common, denominator / common)


def rational(number: Any) -> Expr:
    return Rational(int(number.p), int(number.q))


def _times(coefficient: Expr, monomial: Expr) -> Expr:
    """Their product, without SymPy's search for something to simplify where there can be nothing."""
    factors = Mul.make_args(monomial)
    if coefficient is S.One or any(f.is_Number or f.is_Add or (f.is_Pow and f.base.is_Number) for f in factors):
        return coefficient * monomial
    return Mul(coefficient, *factors, evaluate=False)


def _context(size: int) -> Any:
    return flint.fmpq_mpoly_ctx.get(tuple(f"g{index}" for index in reversed(range(size))), "lex")
