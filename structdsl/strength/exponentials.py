"""Exact algebra with the sines and cosines of a beam-column, ending in the forms that a textbook prints.

With α = −jβ and z = exp(βℓ), they are fractions of polynomials in z, whose factors are unique. A product of sines and
cosines shows itself there as cyclotomic factors: zᵏ − 1 is a sine, and zᵏ + 1 a cosine.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import reduce
from itertools import product as every_choice
from math import gcd as whole_gcd
from operator import mul

import flint
from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Mul,
    Rational,
    S,
    Symbol,
    cos,
    cosh,
    divisors,
    gcd,
    mobius,
    sec,
    sin,
    sinh,
    tan,
    tanh,
)

from structdsl.algebra.field import Exact, Field, Polynomial, rational
from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier, length, product
from structdsl.model.geometry import X
from structdsl.model.problem import Assumptions, Given
from structdsl.strength.rates import Rates

Powers = tuple[Expr, ...]
"""An exponent for each z."""

_J = Dummy("j")
_MOST_GROUPS = 12
_SMALL = Rational(1, 10**7 + 19)


class Exponentials:
    """Serves for expressions whose angles are among those of `expressions`. `near` is a typical value of x.

    What is written with twin rates under one name cannot be read back, so work that goes on must `keep_twins`.
    """

    def __init__(
        self, expressions: Iterable[Expr], rates: Rates, signs: Signs, near: Expr = S.Zero, keep_twins: bool = False
    ) -> None:
        self._rates, self._near = rates, near
        self._shown = {rate: rate if keep_twins else rates.shown(rate) for rate in rates.symbols}
        # Brackets are turned to be positive under a small load: π² − α²L².
        small = tuple(Given(rate, _SMALL * (index + 3)) for index, rate in enumerate(rates.symbols))
        self._signs = Signs(Assumptions(signs.assumptions.positive, small))
        self._actual = signs
        self.field, self._tidy = Field(self._signs), Tidier(Field(self._signs))
        self.field(_J)
        self.field.radicands[_J] = (2, self.field(-1))
        multiples = [_multiples(call) for expression in expressions for call in rates.calls_in(expression)]
        units = sorted({unit for each in multiples for unit in each}, key=str)
        self._steps = {unit: reduce(gcd, (each[unit] for each in multiples if unit in each), S.Zero) for unit in units}
        # A sample value goes by the name, so each needs its own.
        self._z = {unit: Dummy(f"z{index}", positive=True) for index, unit in enumerate(units)}
        self.degree = max((abs(n / self._steps[unit]) for each in multiples for unit, n in each.items()), default=0)

    def of(self, expression: Expr) -> Exact:
        calls = {call: self._in_z(call) for call in self._rates.calls_in(expression)}
        turned = {rate: -_J * rate for rate in self._rates.symbols if self._rates.is_circular(rate)}
        return self.field(expression.xreplace(calls | turned)).reduced()

    def written(self, value: Exact, separate: Collection[Symbol] = ()) -> Expr:
        """Terms in different `separate` symbols stay apart."""
        value = value.reduced()
        if value.numerator.is_zero():
            return S.Zero
        tied = self.field.generators_of(value.denominator)
        parts = self._parts(value, [g for g in value.generators if g in separate and g not in tied])
        return Add(*(min(self._split(part), _joined(*self._factored(part)), key=length) for part in parts))

    def as_product(self, value: Exact) -> Expr:
        return S.Zero if value.numerator.is_zero() else _joined(*self._factored(value.reduced()))

    def _in_z(self, call: Expr) -> Expr:
        z = Mul(*(self._z[unit] ** (n / self._steps[unit]) for unit, n in _multiples(call).items()))
        odd, even = (z - 1 / z) / 2, (z + 1 / z) / 2
        forms = {sin: -_J * odd, tan: -_J * odd / even, sinh: odd, tanh: odd / even, sec: 1 / even}
        return forms.get(call.func, even)

    def _parts(self, value: Exact, by: Collection[Expr]) -> list[Exact]:
        field = self.field
        below = field.whole(value.denominator)
        return [field(term) * field.whole(part) / below for term, part in field.grouped(value.numerator, by)]

    def _has_z(self, polynomial: Polynomial) -> bool:
        return any(generator in self._z.values() for generator in self.field.generators_of(polynomial))

    def _split(self, value: Exact) -> Expr:
        """As a sum of terms such as (w/α²)(sec u − 1), and a part with no sine in it."""
        field = self.field
        waves = [factor for factor, _ in value.denominator.factor()[1] if self._has_z(factor)]
        tied = {*self._z.values(), *(g for factor in waves for g in field.generators_of(factor))}
        parts = self._parts(value, [g for g in field.generators_of(value.numerator) if g not in tied])
        sizes: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
        for part in parts if len(parts) <= _MOST_GROUPS else [value]:
            size, shape = self._with_offset(part)
            sizes[shape] += size
        terms = [(tidied, shape) for shape, size in sizes.items() if (tidied := self._tidy.of(size)) != 0]
        terms.sort(key=lambda term: term[1] == 1)
        common = _common_factor([size for size, _ in terms], self._rates.symbols) if len(terms) > 1 else S.One
        bracket = Add(*(_joined(self._tidy.of(size / common), shape) for size, shape in terms))
        sign = self._sign(bracket) if bracket.is_Add and common != 1 else 1
        return product(sign * common, Add(*(sign * term for term in Add.make_args(bracket))))

    def _sign(self, bracket: Expr) -> int:
        """Under a small load."""
        point = self._signs.sample(bracket.free_symbols | self._near.free_symbols)
        point |= {symbol: value for symbol, value in self._actual.sample(point).items() if symbol not in self._shown}
        point[X] = self._near.xreplace(point)
        return -1 if precise(bracket, point, 120).real < 0 else 1

    def _with_offset(self, value: Exact) -> tuple[Expr, Expr]:
        """2 sin²(u/2)/cos u is sec u − 1."""
        size, shape = self._factored(value)
        above, below = self._terms(value.numerator), self._terms(value.denominator)
        lead = max(below)
        if shape == 1 or lead not in above:
            return size, shape
        offset = self.field.whole(above[lead]) / self.field.whole(below[lead])
        rest, other = self._factored((value - offset).reduced())
        ratio = self._tidy.of(self._factored(offset)[0] / rest)
        is_better = not any(part.has(I, S.NaN, S.ComplexInfinity) for part in (rest, other, ratio)) and length(
            other + ratio
        ) <= length(shape)
        return (rest, other + ratio) if is_better else (size, shape)

    def _terms(self, polynomial: Polynomial) -> dict[Powers, Polynomial]:
        zs = list(self._z.values())
        groups = self.field.grouped(polynomial, [z for z in zs if z in self.field.generators])
        return {tuple(S(term.as_powers_dict().get(z, 0)) for z in zs): part for term, part in groups}

    def _factored(self, value: Exact) -> tuple[Expr, Expr]:
        """A coefficient, and a product of sines, cosines and brackets that hold them."""
        size, shape, shift = S.One, S.One, [S.Zero] * len(self._z)
        sines: dict[Powers, Counter[int]] = defaultdict(Counter)
        for polynomial, side in ((value.numerator, 1), (value.denominator, -1)):
            scale, factors = self.field.lifted(polynomial).factor()
            size *= rational(scale) ** side
            for factor, power in self._real_factors(factors):
                power, terms = side * power, self._terms(factor)
                shift = [total + power * middle for total, middle in zip(shift, _centre(terms), strict=True)]
                if found := self._cyclotomic(terms):
                    lead, step, order = found
                    size *= lead**power
                    sines[step].update({k: power * int(mobius(order // k)) for k in divisors(order)})
                else:
                    outside, bracket = self._bracket(terms)
                    size, shape = size * outside**power, shape * bracket**power
        shape *= Mul(*(part for step, counts in sines.items() for part in self._sines(step, counts)))
        number, shape = (shape * Add(*(a * b for a, b in self._waves(tuple(shift))))).as_independent(
            *self._rates.symbols, as_Add=False
        )
        return self._tidy.of(size * number), _with_tangents(shape)

    def _real_factors(self, factors: Iterable[tuple[Polynomial, int]]) -> Iterator[tuple[Polynomial, int]]:
        """Factors that are complex conjugates are put together again."""
        lump = []
        for factor, power in factors:
            terms = self._terms(factor)
            if not self._cyclotomic(terms) and self._bracket(terms, roughly=True)[1].has(I):
                lump.append(factor ** int(power))
            else:
                yield factor, int(power)
        if lump:
            yield reduce(mul, lump), 1

    def _cyclotomic(self, terms: dict[Powers, Polynomial]) -> tuple[Expr, Powers, int] | None:
        """Its leading number, the monomial in which it is a cyclotomic polynomial, and the order of that."""
        if len(terms) < 2 or not all(part.is_constant() for part in terms.values()):
            return None
        first, last = min(terms), max(terms)
        gap = [int(b - a) for a, b in zip(first, last, strict=True)]
        degree = whole_gcd(*gap)
        step = tuple(S(n // degree) for n in gap)
        line = [tuple(a + k * n for a, n in zip(first, step, strict=True)) for k in range(degree + 1)]
        if not terms.keys() <= set(line) or len(self._angles(step)) > 1:
            return None
        numbers = [rational(terms[at].leading_coefficient()) if at in terms else S.Zero for at in line]
        ratios = [number / numbers[-1] for number in numbers]
        order = all(n.is_Integer for n in ratios) and flint.fmpz_poly([int(n) for n in ratios]).is_cyclotomic()
        return (numbers[-1], step, int(order)) if order else None

    def _angles(self, powers: Powers) -> dict[Symbol, Expr]:
        """For each rate, the distance that it multiplies."""
        distances: dict[Symbol, Expr] = defaultdict(lambda: S.Zero)
        for (unit, step), power in zip(self._steps.items(), powers, strict=True):
            rate = next(rate for rate in self._rates.symbols if unit.has(rate))
            distances[rate] += power * step * unit / rate
        return {rate: distance for rate, distance in distances.items() if distance != 0}

    def _halves(self, rate: Symbol, distance: Expr) -> tuple[Expr, Expr, Expr]:
        """exp(β·distance) is cosine + unit × sine, where the angle of these is positive."""
        point = self._actual.sample(distance.free_symbols | self._near.free_symbols)
        point[X] = self._near.xreplace(point)
        sign = -1 if precise(distance, point, 20) < 0 else 1
        number, rest = (sign * distance).as_content_primitive()
        angle = Mul(number, self._shown[rate], rest)
        if self._rates.is_circular(rate):
            return cos(angle), sign * I, sin(angle)
        return cosh(angle), S(sign), sinh(angle)

    def _waves(self, powers: Powers) -> Iterator[tuple[Expr, Expr]]:
        """A monomial in the z's, as numbers times products of sines and cosines."""
        halves = (self._halves(*pair) for pair in self._angles(powers).items())
        for choice in every_choice(*(((S.One, cosine), (unit, sine)) for cosine, unit, sine in halves)):
            yield Mul(*(number for number, _ in choice)), Mul(*(wave for _, wave in choice))

    def _bracket(self, terms: dict[Powers, Polynomial], roughly: bool = False) -> tuple[Expr, Expr]:
        """A factor, less its middle monomial: what can be drawn out of it, and the rest."""
        rates, centre = self._rates, _centre(terms)
        back = {rate: self._shown[rate] * (I if rates.is_circular(rate) else 1) for rate in rates.symbols} | {_J: I}
        sizes: dict[Expr, list[Expr]] = defaultdict(list)
        for powers, part in terms.items():
            coefficient = Add.make_args(self.field.to_sympy(part).xreplace(back))
            for number, wave in self._waves(tuple(a - b for a, b in zip(powers, centre, strict=True))):
                sizes[wave] += [number * term for term in coefficient]
        kept = {wave: total for wave, parts in sizes.items() if (total := Add(*parts)) != 0}
        if not kept:  # it is the difference of twin rates
            return S.Zero, S.One
        unit = I if all(term.has(I) for total in kept.values() for term in Add.make_args(total)) else S.One
        kept = {wave: Add(*(term / unit for term in Add.make_args(total))) for wave, total in kept.items()}
        if roughly or any(total.has(I) for total in kept.values()):
            return unit, Add(*(wave * total for wave, total in kept.items()))
        if len(kept) == 1:
            ((wave, total),) = kept.items()
            return unit * total, wave
        common = reduce(gcd, (total.as_content_primitive()[0] for total in kept.values()))
        common *= Mul(*(rate ** min(_least_power(t, rate) for t in kept.values()) for rate in rates.symbols))
        common *= self._sign(Add(*(wave * total for wave, total in kept.items())))
        return unit * common, Add(*(wave * self._tidy.of(total / common) for wave, total in kept.items()))

    def _sines(self, step: Powers, counts: Counter[int]) -> Iterator[Expr]:
        """`counts` has the power of mᵏ − 1 for each k. One of 2k over one of k is a cosine."""
        ((rate, distance),) = self._angles(step).items()
        for k in sorted(counts, reverse=True):
            if k % 2 == 0 and counts[k] * counts[k // 2] < 0:
                paired = min(counts[k], -counts[k // 2], key=abs)
                counts[k], counts[k // 2] = counts[k] - paired, counts[k // 2] + paired
                yield (2 * self._halves(rate, k * distance / 4)[0]) ** paired
            _, unit, sine = self._halves(rate, k * distance / 2)
            yield (2 * unit * sine) ** counts[k]


def _multiples(call: Expr) -> dict[Expr, Expr]:
    return dict(call.args[0].expand().as_coefficients_dict())


def _centre(terms: Collection[Powers]) -> Powers:
    return tuple((min(powers) + max(powers)) / 2 for powers in zip(*terms, strict=True))


def _least_power(total: Expr, symbol: Symbol) -> Expr:
    return min(term.as_powers_dict().get(symbol, 0) for term in Add.make_args(total))


def _common_factor(sizes: Sequence[Expr], rates: Collection[Symbol]) -> Expr:
    """The number of the first, the symbols that all have, and the least power of each rate."""
    powers = [size.as_powers_dict() for size in sizes]
    shared = [base for base in powers[0] if base.is_Symbol and base != X and all(base in each for each in powers)]
    return abs(sizes[0].as_coeff_Mul()[0]) * Mul(
        *(base ** min(each.get(base, 0) for each in powers) for base in {*shared, *rates})
    )


def _joined(size: Expr, shape: Expr) -> Expr:
    """A minus sign goes into a bracket that has terms of both signs."""
    if size.could_extract_minus_sign():
        for part in Mul.make_args(shape):
            if part.is_Add and any(term.could_extract_minus_sign() for term in part.args):
                return product(-size, shape / part * -part if shape != part else -part)
    return product(size, shape)


def _with_tangents(shape: Expr) -> Expr:
    """sin u/cos u is tan u, and a lone 1/cos u is sec u."""
    powers = shape.as_powers_dict()
    for call in [call for call, power in powers.items() if call.func in (cos, cosh) and power < 0]:
        sine, tangent = (kind(call.args[0]) for kind in ((sin, tan) if call.func is cos else (sinh, tanh)))
        shared = max(0, min(powers.get(sine, 0), -powers[call]))
        shape *= (tangent * call / sine) ** shared
    powers = shape.as_powers_dict()
    for call in [call for call, power in powers.items() if call.func in (cos, cosh) and power == 1]:
        sine, tangent = (kind(call.args[0]) for kind in ((sin, tan) if call.func is cos else (sinh, tanh)))
        shape *= sine / (call * tangent) if powers.get(sine) == -1 else 1
    if len(powers) == 1:
        ((call, power),) = powers.items()
        if call.func is cos and power < 0:
            return sec(call.args[0]) ** -power
    return shape
