"""The general solution of EI v'''' + N v'' + k v = 0 on each length of a column, in x from that length's start."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from sympy import Dummy, Expr, S, Symbol, sqrt

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Raised, Terms, meaning
from structdsl.model.geometry import X
from structdsl.stability.column import Column, Length
from structdsl.stability.reduction import Angle


class Kind(Enum):
    COMPRESSED = "compressed"
    STRETCHED = "stretched"
    UNLOADED = "unloaded"
    BEDDED = "bedded"
    RIGID = "rigid"


class State(NamedTuple):
    """Deflection, slope, moment EI v'' and sideways force EI v''' + N v'."""

    deflection: Expr
    slope: Expr
    moment: Expr
    force: Expr


@dataclass(frozen=True)
class Wave:
    """`rates` multiply x in its sines. The sines in `general`, `start` and `end` are the symbols of `Angle`s."""

    length: Length
    kind: Kind
    rates: tuple[Expr, ...]
    constants: tuple[Symbol, ...]
    general: State
    start: State
    end: State


class Waves:
    """`rates` gives the value of each symbol such as α. Lengths whose rates are in a simple ratio share one."""

    def __init__(self, column: Column, load: Symbol, signs: Signs) -> None:
        self._load, self._signs = load, signs
        self.rates: dict[Symbol, Expr] = {}
        self.stems: dict[Symbol, str] = {}
        self._angles: dict[Hashable, Angle] = {}
        self._beds: dict[Hashable, tuple[Symbol, ...]] = {}
        self.waves = [self._wave(length) for length in column.lengths]

    @property
    def angles(self) -> list[Angle]:
        return list(self._angles.values())

    def _wave(self, length: Length) -> Wave:
        kind = kind_of(length, self._load, self._signs)
        rates = self._rates(length, kind)
        constants = tuple(Dummy("C") for _ in range(4))
        states = (self._state(length, kind, rates, constants, x) for x in (X, S.Zero, length.length))
        return Wave(length, kind, rates, constants, *states)

    def _rates(self, length: Length, kind: Kind) -> tuple[Expr, ...]:
        if length.EI is None or kind is Kind.UNLOADED:
            return ()
        square = tidy(length.thrust / length.EI * (-1 if kind is Kind.STRETCHED else 1), self._signs)
        if kind is Kind.BEDDED:
            gap = Raised(Terms(Raised(square / 2, 2), -length.foundation / length.EI), S.Half)
            if length.laws not in self._beds:
                self._beds[length.laws] = tuple(
                    self._new(Raised(Terms(square / 2, side * gap), S.Half), "beta") for side in (-1, 1)
                )
            return self._beds[length.laws]
        for symbol, value in self.rates.items():
            if self.stems[symbol] == "alpha" and (ratio := sqrt(tidy(square / meaning(value) ** 2))).is_Rational:
                return (ratio * symbol,)
        return (self._new(Raised(square, S.Half), "alpha"),)

    def _new(self, value: Expr, stem: str) -> Symbol:
        symbol = Dummy(stem, positive=True)
        self.rates[symbol], self.stems[symbol] = value, stem
        return symbol

    def _sines(self, rate: Expr, x: Expr, sign: int) -> tuple[Expr, Expr]:
        if x == 0:
            return S.Zero, S.One
        angle = tidy(rate * x, self._signs)
        return self._angles.setdefault((angle, sign), Angle(angle, sign)).whole

    def _state(
        self, length: Length, kind: Kind, rates: tuple[Expr, ...], constants: tuple[Expr, ...], x: Expr
    ) -> State:
        a, b, c, d = constants
        rigidity, thrust = length.EI, length.thrust
        if rigidity is None:  # its other two constants are the moment and the force at its start
            return State(a * x + b, a, c + d * x - thrust * a * x, d)
        if kind is Kind.UNLOADED:
            cubic = a * x**3 + b * x**2 + c * x + d
            return State(cubic, 3 * a * x**2 + 2 * b * x + c, rigidity * (6 * a * x + 2 * b), 6 * rigidity * a)
        sign = -1 if kind is Kind.STRETCHED else 1
        waves, slopes = [], []
        for rate, (first, second) in zip(rates, ((a, b), (c, d)), strict=False):
            sine, cosine = self._sines(rate, x, sign)
            waves.append(first * sine + second * cosine)
            slopes.append(rate * (first * cosine - sign * second * sine))
        if kind is not Kind.BEDDED:
            return State(waves[0] + c * x + d, slopes[0] + c, -thrust * waves[0], thrust * c)
        low, high = (rigidity * rate**2 for rate in rates)
        return State(sum(waves), sum(slopes), -low * waves[0] - high * waves[1], high * slopes[0] + low * slopes[1])


def kind_of(length: Length, load: Symbol, signs: Signs) -> Kind:
    if length.EI is None:
        return Kind.RIGID
    if length.foundation != 0:
        return Kind.BEDDED
    if length.thrust == 0:
        return Kind.UNLOADED
    return Kind.STRETCHED if is_tension(length.thrust, load, signs) else Kind.COMPRESSED


def is_tension(thrust: Expr, load: Symbol, signs: Signs) -> bool:
    """Where the sign is open it counts as compression, whose formulas hold for either."""
    parts = thrust.diff(load), thrust.xreplace({load: S.Zero})
    return thrust != 0 and all(signs.sign(part) in (0, -1) for part in parts)


def has_general_solution(column: Column, load: Symbol, signs: Signs) -> bool:
    bedded = (each for each in column.lengths if each.foundation != 0)
    return column.is_uniform and not any(
        each.EI is None or each.thrust == 0 or is_tension(each.thrust, load, signs) for each in bedded
    )
