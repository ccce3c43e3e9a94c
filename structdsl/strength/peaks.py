"""The greatest moment or deflection of a beam-column: found in numbers, written as a formula, then tried elsewhere."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import mpmath
from sympy import Expr, Float, Mul, Rational, S, atan, cos, pi, sin, sqrt

from structdsl.algebra.numeric import precise
from structdsl.algebra.tidy import length, tidy
from structdsl.errors import InputError, Span
from structdsl.general.closed_forms import simple_fraction
from structdsl.model.geometry import Direction, X
from structdsl.model.queries import Resultant
from structdsl.strength.bending import Bending
from structdsl.strength.margins import Point
from structdsl.strength.spans import Part

_INTERVALS = 23
_TIE = 1e-12
_LONGEST_WITH_VALUES = 45


@dataclass(frozen=True)
class Peak:
    """`x` is the wave's own. If it `is_amplitude`, the value is the crest of a sin αx + b cos αx + c."""

    index: int
    x: Expr
    value: Expr
    is_stationary: bool
    is_amplitude: bool = False


@dataclass(frozen=True)
class _Candidate:
    index: int
    x: Any
    value: Any
    end: Expr | None


class Sampled:
    """A solution with numbers for all its symbols."""

    def __init__(self, bending: Bending, point: Point) -> None:
        self._digits = 40 if bending.is_exact else bending.digits + 10
        self.point = point | {rate: value.xreplace(point) for rate, value in bending.rates.values.items()}
        if bending.is_exact:  # terms cancel under a very small load, and under great tension
            angles = [abs(self(rate * wave.span.length)) for wave in bending.waves for rate in wave.rates]
            self._digits += int(max((angle + 4 * abs(mpmath.log10(angle)) for angle in angles), default=0))
        self.point = {symbol: Float(self(symbol), self._digits) for symbol in self.point}
        self.point |= {key: Float(self(value), self._digits) for key, value in bending.constants.items()}

    def __call__(self, expression: Expr, x: Any = 0) -> Any:
        return precise(S(expression), self.point | {X: Float(x, self._digits)}, self._digits)


def greatest(bending: Bending, of: Resultant | Direction, parts: Sequence[tuple[Part, bool]], span: Span) -> Peak:
    """Of equal values it is the first, walking each part backwards or not."""
    laws = [bending.law(part, of) for part, _ in parts]
    samples = [Sampled(bending, point) for point in bending.margin.survey(bending.signs)]
    winner = _winner(laws, parts, samples[0])
    sizes = [abs(_winner(laws, parts, sample).value) for sample in samples[1:]]
    part = parts[winner.index][0]
    for peak in _formulas(bending, laws[winner.index], part, winner, samples[0]):
        is_brief = bending.free_symbols or length(peak.value) <= _LONGEST_WITH_VALUES
        pairs = zip(samples, (abs(winner.value), *sizes), strict=True)
        if is_brief and all(_holds(peak, part, sample, size) for sample, size in pairs):
            return peak
    if bending.free_symbols:
        message = "where this maximum falls depends on the sizes of the symbols, and cannot be written as one formula"
        raise InputError.at(span, message, "give them values with a `given` line, or ask for the value at a point")
    place = Float(winner.x, 20) if winner.end is None else winner.end
    return Peak(winner.index, place, Float(winner.value, 20), winner.end is None)


def ends_of(part: Part) -> tuple[Expr, Expr]:
    return part.local.xreplace({X: part.start}), part.local.xreplace({X: part.end})


def _winner(laws: Sequence[Expr], parts: Sequence[tuple[Part, bool]], sample: Sampled) -> _Candidate:
    found: list[_Candidate] = []
    for index, (law, (part, backwards)) in enumerate(zip(laws, parts, strict=True)):
        ends = ends_of(part)[:: -1 if backwards else 1]
        first, last = map(sample, ends)
        places = [
            (first, ends[0]),
            *((x, None) for x in turning_points(law.diff(X), first, last, sample)),
            (last, ends[1]),
        ]
        found += [_Candidate(index, x, sample(law, x), end) for x, end in places]
    size = max(abs(candidate.value) for candidate in found)
    return next(candidate for candidate in found if abs(candidate.value) >= size * (1 - _TIE))


def turning_points(slope: Expr, first: Any, last: Any, sample: Sampled) -> Iterator[Any]:
    with mpmath.workdps(35):
        shares = [1e-7, *(mpmath.mpf(step) / _INTERVALS for step in range(1, _INTERVALS)), 1 - 1e-7]
        grid = [(x, sample(slope, x)) for x in (first + (last - first) * share for share in shares)]
        scale = max(abs(value) for _, value in grid)
        roots = [
            mpmath.findroot(lambda x: sample(slope, x) / scale, (low, high), "anderson", tol=1e-50, verify=False)
            for (low, before), (high, after) in pairwise(grid)
            if before * after < 0
        ]
    yield from (root for root in roots if min(first, last) < root < max(first, last))


def _formulas(bending: Bending, law: Expr, part: Part, winner: _Candidate, sample: Sampled) -> Iterator[Peak]:
    def at(x: Expr) -> Peak:
        return Peak(winner.index, x, bending.value(law.xreplace({X: x})), winner.end is None)

    if winner.end is not None:
        yield at(winner.end)
        return
    first, last = ends_of(part)
    with mpmath.workdps(35):
        share = simple_fraction((winner.x - sample(first)) / sample(last - first), 24, 1e-18)
        of_span = simple_fraction(winner.x / sample(part.wave.span.length), 24, 1e-18)
    if of_span is not None:
        yield at(tidy(of_span * part.wave.span.length, bending.signs))
    if share is not None:
        yield at(tidy(first + share * (last - first), bending.signs))
    if bending.is_exact and len(part.wave.rates) == 1:
        yield from _harmonic(bending, law, part.wave.rates[0], winner, sample)


def _harmonic(bending: Bending, law: Expr, rate: Expr, winner: _Candidate, sample: Sampled) -> Iterator[Peak]:
    terms = law.expand()
    a, b = (terms.coeff(kind(rate * X)) for kind in (sin, cos))
    c = (terms - a * sin(rate * X) - b * cos(rate * X)).expand()
    if (a == 0 and b == 0) or any(bending.value(part).has(X) for part in (a, b, c) if part.has(X)):
        return
    sizes = bending.value(a), bending.value(b), bending.value(c)
    amplitude = _root_of(bending.as_product(a**2 + b**2), sample)
    value = sizes[2] + (amplitude if winner.value > sample(c) else -amplitude)
    angles = [atan(bending.as_product(a / b))] if sizes[1] != 0 else []
    angles += [pi / 2 - atan(bending.as_product(b / a))] if sizes[0] != 0 else []
    for angle in angles:
        turns = Rational(int(mpmath.nint((winner.x * sample(rate) - sample(angle)) / mpmath.pi)))
        yield Peak(winner.index, (angle + turns * pi) / rate, value, True, True)


def _root_of(square: Expr, sample: Sampled) -> Expr:
    """Squared factors come out, with the sign that they have in the sample."""
    outside = Mul(*(base ** (power // 2) for base, power in square.as_powers_dict().items() if power.is_even))
    return (outside if sample(outside) > 0 else -outside) * sqrt(square / outside**2)


def _holds(peak: Peak, part: Part, sample: Sampled, size: Any) -> bool:
    low, high = sorted(map(sample, ends_of(part)))
    slack = 1e-9 * (high - low)
    return bool(low - slack <= sample(peak.x) <= high + slack and abs(abs(sample(peak.value)) - size) <= 1e-9 * size)
