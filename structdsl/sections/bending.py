"""Area, centroid and second moments, and what follows from them alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, S, atan, pi

from structdsl.algebra.field import Exact
from structdsl.algebra.vectors import square_root
from structdsl.errors import InputError, Span
from structdsl.sections.curves import Curve
from structdsl.sections.plane import Pair, Plane

AXES = ((1, 1), (0, 0), (0, 1))
"""The two coordinates whose product is integrated in Ixx, Iyy and Ixy."""

_WHICH_IS_MAJOR = "this decides which axis is the major one; a simpler order of the dimensions may settle it too"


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


@dataclass(frozen=True)
class Principal:
    """Mohr's circle has this `centre` and `radius`."""

    centre: Expr
    radius: Expr
    major: Expr
    minor: Expr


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


def principal_of(plane: Plane, moments: Moments, span: Span) -> Principal:
    xx, yy, xy = moments.second
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    radius = (
        plane.field(square_root((half**2 + xy**2).reduced()))
        if xy
        else half * (plane.settled(half, span, _WHICH_IS_MAJOR) or 1)
    )
    return Principal(*map(plane.tidy, (mean, radius, mean + radius, mean - radius)))


def principal_angle(plane: Plane, moments: Moments, span: Span) -> Expr:
    """From x to the major axis, anticlockwise, in (−π/2, π/2]."""
    xx, yy, xy = moments.second
    if not xy:
        return pi / 2 if plane.settled(xx - yy, span, _WHICH_IS_MAJOR) < 0 else S.Zero
    excess, product = plane.sign(xx - yy), plane.sign(xy)
    if excess is None or (excess <= 0 and product is None):
        return atan(plane.tidy((xx - plane.field(principal_of(plane, moments, span).major)) / xy))
    if excess == 0:
        return -pi / 4 * (product or 0)
    half = atan(plane.tidy(xy * 2 / (yy - xx))) / 2
    return half if excess > 0 else half + (-pi if product == 1 else pi) / 2
