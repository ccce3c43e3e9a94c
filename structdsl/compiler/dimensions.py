"""Infers dimensions. Those of symbols are unknowns, and each sum or use gives a linear equation in their exponents."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from structdsl.model.units import FORCE, LENGTH, MOMENT, NUMBER, TEMPERATURE, Dimension
from structdsl.syntax.units import STRESS


@dataclass(frozen=True)
class Inferred:
    """A known dimension times powers of unknown ones."""

    known: Dimension = NUMBER
    unknown: Mapping[Hashable, Fraction] = field(default_factory=dict)

    @staticmethod
    def of(name: Hashable) -> Inferred:
        return Inferred(unknown={name: Fraction(1)})

    @staticmethod
    def fresh() -> Inferred:
        return Inferred.of(object())

    def __mul__(self, other: Inferred) -> Inferred:
        powers = {name: self.unknown.get(name, 0) + power for name, power in other.unknown.items()}
        unknown = {name: power for name, power in {**self.unknown, **powers}.items() if power}
        known = self.known * other.known
        is_angle = known == NUMBER and not unknown and self.known.angle != other.known.angle
        return Inferred(replace(known, angle=is_angle), unknown)

    def __pow__(self, power: int | Fraction) -> Inferred:
        if power == 1:
            return self
        return Inferred(self.known**power, {name: own * power for name, own in self.unknown.items() if power})

    def __truediv__(self, other: Inferred) -> Inferred:
        quotient = self * other**-1
        return replace(quotient, known=plain(quotient.known)) if other.known.angle else quotient


class Inference:
    def __init__(self) -> None:
        self._solved: dict[Hashable, Inferred] = {}

    def reduced(self, dimension: Inferred) -> Inferred:
        result = Inferred(dimension.known)
        for name, power in dimension.unknown.items():
            part = self._solved.get(name, Inferred.of(name)) ** power
            result = part if result == Inferred() else result * part
        return result

    def equate(self, one: Inferred, other: Inferred) -> bool:
        """Records that they are equal, unless they cannot be."""
        ratio = self.reduced(one / other)
        if not ratio.unknown:
            return plain(ratio.known) == NUMBER
        name, power = list(ratio.unknown.items())[-1]
        solution = (ratio / Inferred.of(name) ** power) ** (-1 / power)
        if solution == Inferred() and (self.reduced(one).known.angle or self.reduced(other).known.angle):
            solution = Inferred(replace(NUMBER, angle=True))
        self._solved[name] = solution
        for earlier, value in self._solved.items():
            if name in value.unknown:
                self._solved[earlier] = self.reduced(value)
        return True

    def resolved(self, dimension: Inferred) -> Dimension:
        """With whatever is still unknown taken as a pure number."""
        return self.reduced(dimension).known


def plain(dimension: Dimension) -> Dimension:
    return replace(dimension, angle=False)


_NAMES = {
    NUMBER: "a pure number",
    replace(NUMBER, angle=True): "an angle",
    FORCE: "a force",
    LENGTH: "a length",
    TEMPERATURE: "a temperature",
    MOMENT: "a moment",
    STRESS: "a stress",
    FORCE / LENGTH: "a force per unit length",
    LENGTH**2: "an area",
    TEMPERATURE / LENGTH: "a temperature per unit length",
    TEMPERATURE**-1: "a strain per degree",
}


def described(dimension: Dimension) -> str:
    if dimension in _NAMES:
        return _NAMES[dimension]
    powers = {"force": dimension.force, "length": dimension.length, "temperature": dimension.temperature}
    return "a " + " × ".join(name if power == 1 else f"{name}^{power}" for name, power in powers.items() if power)
