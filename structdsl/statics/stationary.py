"""Where a function along a member is stationary: found in floating point, then written exactly if it can be."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import mpmath
from sympy import Expr, Float, Poly, Rational, acos, asin, atan, cos, pi, sin

from structdsl.algebra.calculus import derivative, is_polynomial, varies
from structdsl.algebra.numeric import FloatPoint, as_float, precise
from structdsl.algebra.roots import polynomial_factors, roots_of_factor
from structdsl.algebra.tidy import Tidier, length
from structdsl.model.geometry import X
from structdsl.statics.states import Piece

_INTERVALS = 47
# The root of a longer slope than this is no formula to hand out, and takes long to find.
_MOST_TERMS = 60
_MOST_TERMS_WITH_VALUES = 14
_LONGEST_WITH_VALUES = 40


class Profile:
    """A piece, ready to be evaluated at any values of its symbols."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.rate = derivative(piece.function)
        self.function: Expr = piece.function.expression
        self.slope: Expr = self.rate.expression

    def ends(self, point: FloatPoint) -> tuple[float, float]:
        return as_float(self.piece.start, point), as_float(self.piece.end, point)

    def value(self, point: FloatPoint, position: float) -> float:
        return as_float(self.function, {**point, X: position})

    def stationary(self, point: FloatPoint) -> Iterator[float]:
        """The places strictly within the piece at which the slope changes sign."""
        if not self.slope.has(X):
            return
        start, end = self.ends(point)
        here = dict(point)

        def rising(position: float) -> bool:
            here[X] = position
            return as_float(self.slope, here) > 0

        inset = (end - start) * 1e-6
        grid = [start + inset + (end - start - 2 * inset) * step / _INTERVALS for step in range(_INTERVALS + 1)]
        for (low, before), (high, after) in pairwise((position, rising(position)) for position in grid):
            if before != after:
                for _ in range(45):
                    middle = (low + high) / 2
                    low, high = (middle, high) if rising(middle) == before else (low, middle)
                yield low

    def closed_form(self, tidy: Tidier, point: FloatPoint, position: float) -> Expr | None:
        """The stationary point at `position` in the problem's symbols: exact, or a number times a length."""
        start, end = self.ends(point)
        has_values = self.slope.free_symbols - {X} <= tidy.field.signs.values.keys() and self.slope.free_symbols != {X}
        if self.rate.size > (_MOST_TERMS_WITH_VALUES if has_values else _MOST_TERMS) and varies(derivative(self.rate)):
            return self._fixed_fraction(tidy, (position - start) / (end - start))
        candidates = self._polynomial_roots(tidy, point, position) if is_polynomial(self.rate) else self._angles(tidy)
        for root in candidates:
            if abs(as_float(root, point) - position) < 1e-6 * (end - start):
                numerical = root.free_symbols <= tidy.field.signs.values.keys()
                return None if numerical and length(root) > _LONGEST_WITH_VALUES else root
        return self._fixed_fraction(tidy, (position - start) / (end - start))

    def refined(self, point: dict[Expr, Expr], fraction: float) -> Expr:
        """The fraction of the piece's length at which it is stationary, to 20 digits."""
        slope = self.slope.xreplace({X: self.piece.start + X * (self.piece.end - self.piece.start)})
        with mpmath.workdps(40):
            bracket = (mpmath.mpf(fraction) - 1e-6, mpmath.mpf(fraction) + 1e-6)
            root = mpmath.findroot(
                lambda t: precise(slope, point | {X: Float(t, 40)}), bracket, "anderson", verify=False
            )
        return Float(root.real, 20)

    def _polynomial_roots(self, tidy: Tidier, point: FloatPoint, position: float) -> list[Expr]:
        signs = tidy.field.signs

        def residue(factor: Poly) -> float:
            terms = [as_float(c, point) * position**power for (power,), c in factor.terms()]
            return abs(sum(terms)) / sum(map(abs, terms))

        return roots_of_factor(min(polynomial_factors(self.slope, X, signs) or (), key=residue), signs) or []

    def _angles(self, tidy: Tidier) -> Iterator[Expr]:
        """The roots of factors a sin θ + b cos θ + c in which one coefficient is zero."""
        angles = {wave.args[0] for wave in self.slope.atoms(sin, cos) if wave.has(X)}
        if len(angles) != 1 or (rate := (angle := angles.pop()) / X).has(X):
            return
        numerator = self.slope.as_numer_denom()[0].expand()
        for form in (numerator, numerator.subs(cos(angle) ** 2, 1 - sin(angle) ** 2)):
            for factor in form.factor().as_powers_dict():
                a, b = factor.coeff(sin(angle)), factor.coeff(cos(angle))
                c = (factor - a * sin(angle) - b * cos(angle)).expand()
                if factor.has(X) and not any(part.has(X) for part in (a, b, c)):
                    yield from ((root + turn * pi) / rate for root in _first_roots(a, b, c, tidy) for turn in range(3))

    def _fixed_fraction(self, tidy: Tidier, fraction: float) -> Expr | None:
        """A root at the same fraction of the piece whatever the symbols are."""
        signs, piece = tidy.field.signs, self.piece
        simple = Rational(*Fraction(fraction).limit_denominator(48).as_integer_ratio())
        place = piece.start + simple * (piece.end - piece.start)
        if abs(simple - fraction) < 1e-7 and signs.is_zero(self.slope.xreplace({X: place})):
            return tidy.of(place)
        symbols = self.slope.free_symbols | piece.start.free_symbols | piece.end.free_symbols
        first, second = (self.refined(signs.generic_sample(symbols, index), fraction) for index in range(2))
        if abs(first - second) > 1e-15 or abs(first - fraction) > 1e-6:
            return None
        return (piece.start + first * (piece.end - piece.start)).expand()


def _first_roots(a: Expr, b: Expr, c: Expr, tidy: Tidier) -> list[Expr]:
    if c == 0:
        return [pi / 2 if a == 0 else atan(tidy.of(-b / a))]
    if b == 0:
        return [sign * asin(tidy.of(-c / a)) for sign in (1, -1)]
    return [sign * acos(tidy.of(-c / b)) for sign in (1, -1)] if a == 0 else []
