"""The angles of arcs, in the terms in which their ends were written."""

from __future__ import annotations

import math

from sympy import Expr, Rational, S, atan, cos, default_sort_key, pi, sin

from structdsl.algebra.field import Exact
from structdsl.algebra.numeric import as_float
from structdsl.errors import Diagnostic, Span
from structdsl.model.section import Overlapping
from structdsl.sections.plane import Pair, Plane, spelt

_SMALL_ANGLE = 0.3
_SHARES_OF_A_HALF_TURN = 360


def bearing(plane: Plane, unit: Pair, span: Span) -> Expr:
    """The angle from x to a unit vector, give or take whole turns."""
    cosine, sine = plane.written(unit)
    for angle in _likely_angles(cosine, sine, complex(unit)):
        if plane.signs.is_zero(cosine - cos(angle)) and plane.signs.is_zero(sine - sin(angle)):
            return angle
    # The arctangent of the lesser slope, so that complementary angles share it.
    is_steep = abs(float(unit.y)) > abs(float(unit.x))
    if plane.sign(unit.x) is None or (is_steep and plane.sign(unit.y) is not None):
        return plane.settled(unit.y, span) * pi / 2 - atan(plane.tidy(unit.x / unit.y))
    return atan(plane.tidy(unit.y / unit.x)) + (pi if plane.settled(unit.x, span) < 0 else 0)


def within_a_turn(plane: Plane, angle: Expr, span: Span) -> Exact:
    """The same angle, more than nothing and at most a full turn. A symbol is read as less than a full turn."""
    signs = plane.signs
    for turns in (0, 1, -1, 2, -2):
        trial = angle + 2 * pi * turns
        if signs.sign(trial) == 1 and signs.sign(2 * pi - trial) in (0, 1):
            return plane.field(trial)
    small = {symbol: float(signs.values.get(symbol, _SMALL_ANGLE)) for symbol in angle.free_symbols}
    angle -= 2 * pi * math.floor(as_float(angle, small) / math.tau)
    if signs.compare(angle, S.Zero, span) < 0 or signs.compare(2 * pi, angle, span) < 0:
        message = f"this arc turns through {spelt(angle)}, which is not between nothing and a full circle"
        raise Overlapping(Diagnostic(span, message, ("mend the `assume` line for its angle",)))
    return plane.field(angle)


def _likely_angles(cosine: Expr, sine: Expr, sampled: complex) -> list[Expr]:
    written = {wave.args[0] for part in (cosine, sine) for wave in part.atoms(sin, cos)}
    singles = sorted((angle for angle in written if angle.free_symbols), key=default_sort_key)
    if not (cosine.free_symbols or sine.free_symbols):
        share = Rational(math.atan2(sampled.imag, sampled.real) / math.pi)
        return [share.limit_denominator(_SHARES_OF_A_HALF_TURN) * pi]
    sums = [a + sense * b for index, a in enumerate(singles) for b in singles[: index + 1] for sense in (1, -1)]
    return [k * pi / 2 + sense * angle for angle in (*singles, *sums) for k in (0, 1, 2, -1) for sense in (1, -1)]
