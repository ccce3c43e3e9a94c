"""Dimensions, and the units that a problem is worked in."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from sympy import Expr, Rational


@dataclass(frozen=True)
class Dimension:
    """Powers of force, length and temperature. `angle` marks a pure number that is printed in radians."""

    force: Fraction = Fraction(0)
    length: Fraction = Fraction(0)
    temperature: Fraction = Fraction(0)
    angle: bool = False

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(self.force + other.force, self.length + other.length, self.temperature + other.temperature)

    def __pow__(self, power: int | Fraction) -> Dimension:
        return Dimension(self.force * power, self.length * power, self.temperature * power)

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1


NUMBER = Dimension()
ANGLE = Dimension(angle=True)
FORCE = Dimension(force=Fraction(1))
LENGTH = Dimension(length=Fraction(1))
TEMPERATURE = Dimension(temperature=Fraction(1))
MOMENT = FORCE * LENGTH


@dataclass(frozen=True)
class Unit:
    name: str
    in_si: Expr


@dataclass(frozen=True)
class Typed:
    """A number and unit as the author typed them, and the same `value` in the unit spelt `working_unit`."""

    value: Expr
    working_unit: str
    number: Expr
    unit: str


@dataclass(frozen=True)
class Units:
    """Every number in the model, and so in the working, is in these units. Only answers are turned into SI.

    `preferred` holds the further units of the `units` line (GPa, deg), for printing answers of those dimensions.
    """

    force: Unit
    length: Unit
    preferred: tuple[tuple[Dimension, Unit], ...] = ()
    typed: tuple[Typed, ...] = ()

    def as_typed(self, value: Expr, working_unit: str) -> Typed | None:
        return next((each for each in self.typed if (each.value, each.working_unit) == (value, working_unit)), None)

    def in_si(self, dimension: Dimension) -> Expr:
        """The size in SI units of one working unit of `dimension`."""
        return self.force.in_si ** Rational(dimension.force) * self.length.in_si ** Rational(dimension.length)
