"""The symmetries of a thin section, which shorten its working. No answer rests on them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.sections.curves import Curve
from structdsl.sections.plane import Pair
from structdsl.sections.thin import Thin

_SHARES = (0.013, 0.271, 0.509, 0.733, 0.987)
_CLOSE = 1e-9


@dataclass(frozen=True)
class Symmetry:
    """`mirrors` has 0 if x can be reflected (about an upright axis) and 1 if y can.

    A turn of 1/`order` of a circle leaves it as it was. Every wall points at the point `hub`, if there is one.
    """

    mirrors: frozenset[int]
    order: int
    hub: int | None

    @property
    def centred(self) -> frozenset[int]:
        """The coordinates of the centroid, and of the shear centre, that it fixes."""
        return frozenset((0, 1)) if self.order > 1 else self.mirrors


def symmetry_of(thin: Thin) -> Symmetry:
    """Judged at values of the symbols that have no special relation."""
    middle = _generic(thin.moments.centroid)
    traces = [_Trace(wall.curve, middle) for wall in thin.network.walls]
    slits = [_generic(slit) - middle for slit in thin.network.slits]
    slack = _CLOSE * max(abs(trace.at(share)) for trace in traces for share in _SHARES)

    def keeps(move: Callable[[complex], complex]) -> bool:
        points = ((move(trace.at(share)), trace.thickness) for trace in traces for share in _SHARES)
        return all(any(trace.has(*point, slack) for trace in traces) for point in points) and all(
            any(abs(move(slit) - other) < slack for other in slits) for slit in slits
        )

    mirrors = frozenset(axis for axis, side in enumerate((-1, 1)) if keeps(lambda z, s=side: s * z.conjugate()))  # type: ignore[misc]
    order = next((n for n in (2, 3, 5, 7) if keeps(cmath.rect(1, math.tau / n).__mul__)), 1)
    points = thin.network.points if thin.moments.determinant else ()
    hubs = (i for i, point in enumerate(points) if not any(wall.curve.lever(point) for wall in thin.network.walls))
    return Symmetry(mirrors, order, next(hubs, None))


def _number(value: Exact) -> float:
    field = value.field
    return float(field.sampled(value.numerator, generic=True) / field.sampled(value.denominator, generic=True))


def _generic(point: Pair) -> complex:
    return complex(_number(point.x), _number(point.y))


class _Trace:
    def __init__(self, curve: Curve, origin: complex) -> None:
        self._start, self._end = _generic(curve.start) - origin, _generic(curve.end) - origin
        self._centre = _generic(curve.centre) - origin if curve.centre else None
        self._turn = _number(curve.extent) * curve.sense
        self.thickness = _number(curve.thickness)

    def at(self, share: float) -> complex:
        if self._centre is None:
            return self._start + (self._end - self._start) * share
        return self._centre + (self._start - self._centre) * cmath.rect(1, self._turn * share)

    def has(self, point: complex, thickness: float, slack: float) -> bool:
        if self._centre is None:
            share = ((point - self._start) / (self._end - self._start)).real
        else:
            share = cmath.phase((point - self._centre) / (self._start - self._centre)) / self._turn
            share %= math.tau / abs(self._turn)
        return math.isclose(thickness, self.thickness) and abs(self.at(min(max(share, 0), 1)) - point) < slack
