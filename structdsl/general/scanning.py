"""Numerical roots, for equations that have no closed form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import mpmath
from sympy import Expr, Float, Mul, Rational, Symbol

from structdsl.algebra.numeric import precise

_DECADES = 15
_STEPS_PER_DECADE = 60
_FINEST = 1e-22
_NUDGE = Rational(1, 10**8)


@dataclass(frozen=True)
class Curve:
    """An expression as a function of one variable, with the other symbols held at `point`."""

    expression: Expr
    variable: Symbol
    point: Mapping[Symbol, Expr]

    def __call__(self, place: Any) -> Any:
        """None where it has no real value."""
        value = precise(self.expression, {**self.point, self.variable: Float(place, 40)}, 80)
        return value if isinstance(value, mpmath.mpf) and mpmath.isfinite(value) else None

    def positive_roots(self, up_to: float) -> Iterator[Float]:
        """Where it passes through zero, in rising order. A change of sign at a pole is none."""
        steps = range(-_DECADES * _STEPS_PER_DECADE, _DECADES * _STEPS_PER_DECADE)
        before, value_before = 0.0, None
        for place in (10 ** ((step + 0.37) / _STEPS_PER_DECADE) for step in steps):
            value = self(place)
            if value and value_before and value * value_before < 0 and (root := self._between(before, place)):
                yield root
            if place > up_to:
                return
            before, value_before = place, value

    def scaled(self, root: Float) -> Expr | None:
        """The root as a number times powers of the symbols, with the powers that it has about this point."""
        powers = []
        for symbol in self.expression.free_symbols - {self.variable}:
            nudged = Curve(self.expression, self.variable, {**self.point, symbol: self.point[symbol] * (1 + _NUDGE)})
            moved = nudged._between(float(root) * (1 - 1e-5), float(root) * (1 + 1e-5))
            if moved is None:
                return None
            slope = (moved / root - 1) / _NUDGE
            power = Rational(slope).limit_denominator(12)
            if abs(slope - power) > 1e-6:
                return None
            powers.append(symbol**power)
        group = Mul(*powers)
        return Float(root / group.xreplace(self.point).evalf(30), 20) * group

    def _between(self, start: float, end: float) -> Float | None:
        with mpmath.workdps(40):
            low, high = mpmath.mpf(start), mpmath.mpf(end)
            first, last = self(low), self(high)
            if first is None or last is None or first * last > 0:
                return None
            value = first
            while value and high - low > _FINEST * high:
                middle = (low + high) / 2
                value = self(middle)
                low, high = (middle, high) if value and value * first > 0 else (low, middle)
            is_root = value is not None and abs(value) <= 1e-6 * max(abs(first), abs(last))
            return Float(high, 30) if is_root else None
