"""Exact vectors of three components."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from sympy import Expr, sqrt

from structdsl.algebra.calculus import value_at
from structdsl.algebra.field import Exact, Field
from structdsl.algebra.tidy import Tidier


@dataclass(eq=False, slots=True)
class Vec:
    """Never changed, but not frozen: that would make these, which are made in great numbers, three times as slow."""

    x: Exact
    y: Exact
    z: Exact

    @staticmethod
    def of(field: Field, components: Iterable[Expr | int] = (0, 0, 0)) -> Vec:
        return Vec(*map(field, components))

    def __iter__(self) -> Iterator[Exact]:
        return iter((self.x, self.y, self.z))

    def __bool__(self) -> bool:
        return any(self)

    def __add__(self, other: Vec) -> Vec:
        return Vec(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vec) -> Vec:
        return self + -other

    def __neg__(self) -> Vec:
        return Vec(-self.x, -self.y, -self.z)

    def __mul__(self, factor: Exact | int) -> Vec:
        return Vec(self.x * factor, self.y * factor, self.z * factor)

    def dot(self, other: Vec) -> Exact:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def cross(self, other: Vec) -> Vec:
        return Vec(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    def map(self, function: Callable[[Exact], Exact]) -> Vec:
        return Vec(*map(function, self))

    def at(self, position: Exact) -> Vec:
        return self.map(lambda component: value_at(component, position).reduced())

    def reduced(self) -> Vec:
        return self.map(Exact.reduced)

    def norm(self) -> Exact:
        return self.x.field(square_root(self.dot(self)))

    def unit(self) -> Vec:
        return (self * self.norm() ** -1).reduced()

    def expressions(self) -> tuple[Expr, Expr, Expr]:
        tidy = Tidier(self.x.field)
        return tidy(self.x), tidy(self.y), tidy(self.z)


def square_root(square: Exact) -> Expr:
    """The positive root, with brackets of known sign taken out of it."""
    signs = square.field.signs
    outside, inside = 1, 1
    for base, power in Tidier(square.field)(square).as_powers_dict().items():
        sign = signs.sign(base) if power.is_Integer and not base.is_number else None
        drawn = int(power / 2) if sign else 0
        outside *= (sign * base) ** drawn if sign else 1
        inside *= base ** (power - 2 * drawn)
    return outside * sqrt(inside)
