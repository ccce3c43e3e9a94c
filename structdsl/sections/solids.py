"""The one-line sections: rectangle, circle, tube, and one whose constants are stated."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import mpmath
from sympy import Expr, Float, Ge, Piecewise, Rational, S, pi

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError
from structdsl.model.section import Point2, Shape, SolidSection


@dataclass(frozen=True)
class Oblong:
    """A rectangle in torsion: J = β·long·short³. `beta` is a number, from the series, if the ratio of sides is."""

    long: Expr
    short: Expr
    beta: Expr
    is_approximate: bool

    @property
    def constant(self) -> Expr:
        return self.beta * self.long * self.short**3


class Solid:
    """A constant that a stated section does not give is None. Its `I` holds about every axis."""

    def __init__(self, section: SolidSection, signs: Signs) -> None:
        self.section, self._signs = section, signs
        self.sizes = sizes = dict(section.sizes)
        for key, size in sizes.items():
            if signs.sign(size) in (0, -1):
                raise InputError.at(section.span, f"`{key}` of a section must be positive", "give it a positive value")
        self.bore = sizes["d"] - 2 * sizes["t"] if section.shape is Shape.TUBE else S.Zero
        if signs.sign(self.bore) == -1:
            message = "the wall of this tube is thicker than its radius"
            raise InputError.at(section.span, message, "`d` is the outer diameter, and `t` the thickness of the wall")
        self.area, self.Ixx, self.Iyy = self._bending()

    @property
    def torsion_constant(self) -> Expr | None:
        if self.section.shape is Shape.STATED:
            return self.sizes.get("J")
        if self.section.shape is not Shape.RECTANGLE:
            return pi * (self.sizes["d"] ** 4 - self.bore**4) / 32
        if self.oblong:
            return self.oblong.constant
        b, h = self.sizes["b"], self.sizes["h"]
        return Piecewise((_roark(h, b).constant, Ge(h, b)), (_roark(b, h).constant, True), evaluate=False)

    @cached_property
    def oblong(self) -> Oblong | None:
        """None if either side may be the longer."""
        b, h = self.sizes["b"], self.sizes["h"]
        if (order := self._signs.sign(b - h)) is None:
            return None
        long, short = (b, h) if order > 0 else (h, b)
        ratio = (short / long).xreplace(self._signs.values).cancel()
        return (
            Oblong(long, short, _beta(float(ratio)), is_approximate=False) if ratio.is_number else _roark(long, short)
        )

    def lacks(self, point: Point2) -> bool:
        """Whether the point is known to be outside the material."""
        x, y = point
        if self.section.shape is Shape.STATED:
            return False
        if self.section.shape is Shape.RECTANGLE:
            margins = [self.sizes["b"] ** 2 - 4 * x**2, self.sizes["h"] ** 2 - 4 * y**2]
        else:
            margins = [self.sizes["d"] ** 2 - 4 * (x**2 + y**2), 4 * (x**2 + y**2) - self.bore**2]
        return any(self._signs.sign(margin) == -1 for margin in margins)

    def _bending(self) -> tuple[Expr | None, Expr | None, Expr | None]:
        sizes = self.sizes
        if self.section.shape is Shape.STATED:
            return sizes.get("A"), sizes.get("I"), sizes.get("I")
        if self.section.shape is Shape.RECTANGLE:
            b, h = sizes["b"], sizes["h"]
            return b * h, b * h**3 / 12, h * b**3 / 12
        second = pi * (sizes["d"] ** 4 - self.bore**4) / 64
        return pi * (sizes["d"] ** 2 - self.bore**2) / 4, second, second


def _roark(long: Expr, short: Expr) -> Oblong:
    ratio = short / long
    return Oblong(long, short, Rational(1, 3) - Rational(21, 100) * ratio * (1 - ratio**4 / 12), is_approximate=True)


def _beta(ratio: float) -> Expr:
    """Saint-Venant's series, over odd n; `ratio` is the short side over the long."""
    terms = (mpmath.tanh(n * mpmath.pi / (2 * ratio)) / n**5 for n in range(1, 4001, 2))
    return Float(mpmath.mpf(1) / 3 - 64 / mpmath.pi**5 * ratio * mpmath.fsum(terms), 15)
