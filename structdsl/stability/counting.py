"""Finds the lowest buckling load by counting the loads below a trial one (Wittrick and Williams).

A count cannot miss a double root, mistake a pole for a root, or overlook a member that buckles between still joints.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import flint
import mpmath
from flint import arb, arb_mat
from sympy import Expr, Float, S, Symbol

from structdsl.algebra.linear import Form
from structdsl.algebra.numeric import as_float, floats, precise
from structdsl.general.implicit import Point
from structdsl.model.geometry import X
from structdsl.stability.kinematics import Kinematics
from structdsl.stability.segments import Segment
from structdsl.stability.stiffness import Matrix, Number, Stiffness, inertia, pivots, straight, uniform

Count = Callable[[Number], tuple[int, Number]]
"""At a trial load: how many buckling loads lie below it, and a smooth function that is zero at each of them."""

Law = Callable[[Number, int, int], Stiffness]
"""At a load: the stiffness of the i-th of n equal parts of a segment."""

_FLOAT_DIGITS = 14


class Trial:
    """The structure with numbers for all its symbols but the load. Use it within `precision`."""

    def __init__(
        self, segments: Sequence[Segment], kinematics: Kinematics, load: Symbol, point: Point, digits: int
    ) -> None:
        self._segments, self._load, self._point = segments, load, point
        self.size = len(kinematics.coordinates)
        self._digits = min(digits, _FLOAT_DIGITS) if any(map(_is_integrated, segments)) else digits
        # Stiffnesses of very different sizes cancel, and so do the terms near a pole.
        sizes = (precise(size, {}) for size in {*point.values(), *(s.length.xreplace(point) for s in segments)})
        spread = sum(abs(mpmath.mag(size)) for size in sizes if size)
        self._bits = int(7 * self._digits + 4 * spread + 100)
        with self.precision():
            self.laws = [self._law(segment) for segment in segments]
            self.bending = [self.rows(ends.bending) for ends in kinematics.ends]
            self.constant = arb_mat(self.size, self.size)
            springs = [(self.number(spring.stiffness), spring.movement) for spring in kinematics.springs]
            for segment, ends in zip(segments, kinematics.ends, strict=True):
                if segment.member.EA is not None and ends.stretch:
                    springs.append((1 / self._integral(1 / segment.member.EA, segment), ends.stretch))
            for stiffness, movement in springs:
                self.constant += self.rows([movement]).transpose() * self.rows([movement]) * stiffness

    def precision(self) -> Any:
        return flint.ctx.workprec(self._bits)

    def number(self, expression: Expr) -> Number:
        return arb(mpmath.mpmathify(precise(expression, self._point, self._bits * 3 // 10)).real)

    def rows(self, forms: Sequence[Form]) -> Matrix:
        entries = [self.number(form[j].expression) if j in form else 0 for form in forms for j in range(self.size)]
        return arb_mat(len(forms), self.size, entries)

    def count(self, load: Number) -> tuple[int, Number]:
        matrix, passed, divisor = self._assembled(load)
        negative, determinant = inertia(matrix)
        return passed + negative, abs(determinant * divisor).mid()

    def is_mechanism(self) -> bool:
        """Whether some movement meets no stiffness. Meant for segments that carry no thrust."""
        with self.precision():
            matrix = self._assembled(arb(0))[0]
            least = arb(10) ** -(self._digits - 3)
            return any(not pivot > least * matrix[i, i] for i, pivot in enumerate(pivots(matrix)))

    def is_unstable_unloaded(self) -> bool:
        with self.precision():
            return self.count(arb(0))[0] > 0

    def lowest(self) -> Any:
        """NaN if the fixed loads buckle the structure, or if no load does."""
        with self.precision():
            if not all(self.number(segment.length) > 0 for segment in self._segments):
                return mpmath.nan
            root = least_root(self.count, self._scale(), self._digits, arb(2) ** (self._bits // 3))
            with mpmath.workprec(self._bits):
                return mpmath.nan if root is None else mpmath.mpf(root.mid())

    def _assembled(self, load: Number) -> Stiffness:
        matrix, passed, divisor = self.constant, 0, arb(1)
        for law, rows in zip(self.laws, self.bending, strict=True):
            own = law(load, 0, 1)
            matrix += rows.transpose() * own.matrix * rows
            passed, divisor = passed + own.passed, divisor * own.divisor
        return Stiffness(matrix.mid(), passed, divisor)

    def _scale(self) -> Number:
        """A load of the right order, if any member bends."""
        sizes = [
            self.number((segment.EI / (rate * segment.length**2)).xreplace({X: (2 * segment.start + segment.end) / 3}))
            for segment in self._segments
            if segment.EI is not None and (rate := segment.thrust.diff(self._load)) != 0
        ]
        return min((abs(size) for size in sizes if size.is_finite()), default=arb(1)) * 1.37

    def _law(self, segment: Segment) -> Law:
        fixed, rate = segment.thrust.xreplace({self._load: S.Zero}), segment.thrust.diff(self._load)
        length = self.number(segment.length)
        if segment.EI is None:
            share = (X - segment.start) / segment.length
            bedding = [
                self._integral(segment.foundation * share**n * (1 - share) ** (2 - n), segment) for n in range(3)
            ]
            at_rest, per_load = (self._integral(part, segment) / length for part in (fixed, rate))
            return lambda load, *_: straight(length, at_rest + load * per_load, bedding)
        if segment.is_uniform:
            rigidity, at_rest, per_load, bed = map(self.number, (segment.EI, fixed, rate, segment.foundation))
            return lambda load, _, parts: uniform(length / parts, rigidity, at_rest + load * per_load, bed)
        return self._integrated(segment, (1 / segment.EI, fixed, rate, segment.foundation))

    def _integrated(self, segment: Segment, laws: tuple[Expr, ...]) -> Law:
        from structdsl.stability.varying import Varying

        point = floats(self._point)
        start, length = as_float(segment.start, point), as_float(segment.length, point)

        def at(distance: float) -> Any:
            return tuple(as_float(law, {**point, X: distance}) for law in laws)

        varying = Varying(at, length)
        return lambda load, i, n: varying.stiffness(start + length * i / n, start + length * (i + 1) / n, float(load))

    def _integral(self, function: Expr, segment: Segment) -> Number:
        if not function.has(X):
            return self.number(function * segment.length)
        if function.is_polynomial(X):
            primitive = function.as_poly(X).integrate().as_expr()
            return self.number(primitive.xreplace({X: segment.end}) - primitive.xreplace({X: segment.start}))
        with mpmath.workdps(30):
            ends = [precise(end, self._point) for end in (segment.start, segment.end)]
            return arb(mpmath.quad(lambda x: precise(function, {**self._point, X: Float(x, 30)}, 30), ends))


def _is_integrated(segment: Segment) -> bool:
    return segment.EI is not None and not segment.is_uniform


def least_root(count: Count, guess: Number, digits: int, reach: Number) -> Number | None:
    """None if the count is above zero with no load, or still zero at `reach` times the guess."""
    if count(arb(0))[0]:
        return None
    low = high = guess.mid()
    step = arb(3)
    while not count(high)[0]:
        if high > guess * reach:
            return None
        low, high, step = high, (high * step).mid(), step * (step if high > 1e4 * guess else 1)
    while low == high or count(low)[0]:
        low, high, step = (low / step).mid(), low, step * (step if low < guess / 1e4 else 1)
    while high > 1.3 * low:
        middle = (low * high).sqrt().mid()
        low, high = (low, middle) if count(middle)[0] else (middle, high)
    return _refined(count, low, high, arb(10) ** -digits)


def _refined(count: Count, low: Number, high: Number, tolerance: Number) -> Number:
    """False position (Illinois), where the count gives the sign, and its jump the order of the root."""
    (_, below), (order, above) = count(low), count(high)
    weight, last, widths = arb(1), 0, [math.inf] * 4
    while (width := (high - low).mid()) > tolerance * high:
        ratio = (above / below).mid().root(order) * weight if below > 0 and above > 0 else arb(1)
        share = arb(0.5) if width > widths[-4] / 2 else 1 / (1 + ratio)
        margin = tolerance * high / 3
        trial = min(max((low + share * width).mid(), (low + margin).mid()), (high - margin).mid())
        passed, size = count(trial)
        side = 1 if passed else -1
        weight = weight * arb(2) ** side if side == last else arb(1)
        if passed:
            high, order, above = trial, passed, size
        else:
            low, below = trial, size
        last = side
        widths.append(width)
    return (low + high) / 2
