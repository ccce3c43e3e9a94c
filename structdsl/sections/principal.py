"""Principal second moments and axes."""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm

from sympy import Add, Expr, Ge, Piecewise, S, atan, pi, sqrt

from structdsl.algebra.field import Exact
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length
from structdsl.errors import Span
from structdsl.sections.bending import Moments
from structdsl.sections.plane import Plane

_WHICH_IS_MAJOR = "this decides which axis is the major one; a simpler order of the dimensions may settle it too"


@dataclass(frozen=True)
class Principal:
    """Mohr's circle has this `centre` and `radius`."""

    centre: Expr
    radius: Expr
    major: Expr
    minor: Expr


@dataclass(frozen=True)
class _Triangle:
    """(Ixx − Iyy)/2 and Ixy are `scale` times `base` and `height`, which share no factor. `scale` is positive."""

    scale: Exact
    base: Expr
    height: Expr

    @property
    def slant(self) -> Expr:
        return sqrt(self.base**2 + self.height**2)


def either_is_major(plane: Plane, moments: Moments) -> bool:
    """Whether x and y are the principal axes, and the proportions decide which is the major one."""
    xx, yy, xy = moments.second
    return not xy and plane.sign(xx - yy) is None


def principal_of(plane: Plane, moments: Moments, span: Span) -> Principal:
    """Asks for an order of the symbols if `either_is_major`."""
    xx, yy, xy = moments.second
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    radius = plane.root(half**2 + xy**2) if xy else half * (plane.settled(half, span, _WHICH_IS_MAJOR) or 1)
    whole = Principal(*map(plane.tidy, (mean, radius, mean + radius, mean - radius)))
    if (triangle := _triangle(plane, moments)) is None:
        return whole
    scale, middle = plane.tidy(triangle.scale), plane.tidy(mean / triangle.scale)
    values = (scale * Add(middle, side * triangle.slant) for side in (1, -1))
    squares = Principal(whole.centre, scale * triangle.slant, *values)
    return min(whole, squares, key=lambda form: length(form.radius))


def principal_angle(plane: Plane, moments: Moments, span: Span) -> Expr:
    """From x to the major axis, anticlockwise, in (−π/2, π/2]."""
    xx, yy, xy = moments.second
    if either_is_major(plane, moments):
        is_x = _is_not_negative(plane.tidy(xx - yy), plane.signs, span)
        return Piecewise((S.Zero, is_x), (pi / 2, True), evaluate=False)
    excess, product = plane.sign(xx - yy), plane.sign(xy)
    if not xy:
        return pi / 2 if excess == -1 else S.Zero
    if excess is None or (excess <= 0 and product is None):
        slopes = [plane.tidy((xx - plane.field(principal_of(plane, moments, span).major)) / xy)]
        if triangle := _triangle(plane, moments):
            slopes.append((triangle.base - triangle.slant) / triangle.height)
        return atan(min(slopes, key=length))
    if excess == 0:
        return -pi / 4 * (product or 0)
    half = atan(plane.tidy(xy * 2 / (yy - xx))) / 2
    return half if excess > 0 else half + (-pi if product == 1 else pi) / 2


def _triangle(plane: Plane, moments: Moments) -> _Triangle | None:
    """None unless the shape has a free proportion, so that the squares are better left as they are."""
    xx, yy, xy = moments.second
    if not xy or not (ratio := ((xx - yy) / (xy * 2)).reduced()).expression.free_symbols:
        return None
    parts = (ratio.numerator, ratio.denominator)
    multiple = lcm(*(int(number.q) for part in parts for number in part.coeffs()))
    base, height = (plane.field.whole(part) * multiple for part in parts)
    if not (sign := plane.sign(xy / height)):
        return None
    return _Triangle((xy / height * sign).reduced(), plane.tidy(base * sign), plane.tidy(height * sign))


def _is_not_negative(difference: Expr, signs: Signs, span: Span) -> Ge:
    """As an inequality between two sums, less the factors whose sign is known."""
    doubtful = signs.unknown_order(difference, span).difference
    if not (sign := signs.sign(difference * doubtful)):
        doubtful, sign = difference, 1
    terms = Add.make_args((doubtful * sign).expand().as_content_primitive()[1])
    taken = Add(*(-term for term in terms if term.could_extract_minus_sign()))
    return Ge(Add(*terms, taken), taken)
