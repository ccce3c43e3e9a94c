"""Area, centroid and second moments, and what follows from them alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.errors import InputError, Span
from structdsl.sections.curves import Curve
from structdsl.sections.plane import Pair

AXES = ((1, 1), (0, 0), (0, 1))
"""The two coordinates whose product is integrated in Ixx, Iyy and Ixy."""


@dataclass(frozen=True)
class Moments:
    """`second` holds Ixx, Iyy and Ixy about the centroid."""

    area: Exact
    centroid: Pair
    second: tuple[Exact, ...]

    @property
    def determinant(self) -> Exact:
        xx, yy, xy = self.second
        return (xx * yy - xy**2).reduced()

    def transfer(self, origin: Pair) -> tuple[Exact, ...]:
        """The parallel-axis terms."""
        arm = self.centroid - origin
        return tuple((self.area * arm[i] * arm[j]).reduced() for i, j in AXES)

    def gradient(self, resultants: Pair, span: Span) -> Pair:
        """The k for which kx·x + ky·y, times x and times y, has these integrals over the section."""
        xx, yy, xy = self.second
        x, y = resultants.x, resultants.y
        if xx and yy and not xy:
            return Pair(x / yy, y / xx).reduced()
        above = Pair(x * xx - y * xy, y * yy - x * xy)
        if self.determinant:
            return (above * self.determinant**-1).reduced()
        if above.x or above.y:
            message = "the walls lie in one straight line, so in thin-walled theory they carry no load across it"
            raise InputError.at(span, message, "describe the plate as `section S: rectangle, b = …, h = …`")
        return (resultants * (xx + yy) ** -1).reduced()


def moments_of(curve: Curve) -> Moments:
    position, length = curve.position, curve.length
    centroid = (Pair(curve.integral(position.x), curve.integral(position.y)) * length**-1).reduced()
    arm = position - centroid
    second = tuple(curve.integral(arm[i] * arm[j] * curve.thickness) for i, j in AXES)
    return Moments((length * curve.thickness).reduced(), centroid, second)


def combined(parts: Sequence[Moments]) -> Moments:
    total = parts[0].area.field.sum
    area = total(part.area for part in parts).reduced()
    centroid = Pair(*(total(part.area * part.centroid[axis] for part in parts) / area for axis in (0, 1))).reduced()
    second = tuple(total(p.second[k] + p.transfer(centroid)[k] for p in parts).reduced() for k in range(3))
    return Moments(area, centroid, second)
