"""Finds values of the symbols that meet the assumptions: ordinary ones, and ones at the edges of what is allowed."""

from __future__ import annotations

import math
import random
import zlib
from collections.abc import Iterable, Iterator, Sequence

from sympy import Add, Expr, Symbol

from structdsl.algebra.numeric import FloatPoint, as_float

_COMFORTABLE = 0.12
_FARTHEST = 1e5


def ordinary_value(symbol: Symbol, index: int) -> float:
    """A value near 1 that is the same in every run, and unrelated to those of other symbols."""
    return random.Random(zlib.crc32(f"{symbol.name} {index}".encode())).uniform(0.6, 1.4)


def margin(expression: Expr, point: FloatPoint) -> float:
    """The value of a sum as a fraction of the size of its terms: from −1 to 1, and −1 where it has none."""
    terms = [as_float(term, point) for term in Add.make_args(expression)]
    size = sum(map(abs, terms))
    if not math.isfinite(size):
        return -1.0
    if len(terms) == 1:
        return math.tanh(terms[0])
    return sum(terms) / size if size else 0.0


class Region:
    """The positive values of the symbols at which every one of `positive` is positive."""

    def __init__(self, positive: Sequence[Expr]) -> None:
        self.positive = positive
        self.symbols = by_name(symbol for expression in positive for symbol in expression.free_symbols)

    def clearance(self, point: FloatPoint) -> float:
        return min((margin(expression, point) for expression in self.positive), default=1.0)

    def interior(self, index: int) -> dict[Symbol, float] | None:
        """A point well inside, by climbing away from the nearest boundary. None if none is found."""
        chance = random.Random(index)
        best = {symbol: ordinary_value(symbol, index) for symbol in self.symbols}
        clearance = self.clearance(best)
        for attempt in range(6000):
            if not best or clearance > _COMFORTABLE or (attempt > 400 and clearance > 0):
                break
            trial = _nudged(best, chance, 10 ** chance.uniform(-3 if attempt > 400 else -1.5, 0))
            trial_clearance = self.clearance(trial)
            if trial_clearance > clearance:
                best, clearance = trial, trial_clearance
        return best if clearance > 0 else None

    def wander(self, start: FloatPoint, count: int) -> Iterator[dict[Symbol, float]]:
        """A random walk over many orders of magnitude. A step that would leave stops just short of the boundary."""
        chance = random.Random(0)
        here = dict(start)
        for step in range(count if here else 0):
            if step % 6 == 0:
                here = dict(start)
            there = _nudged(here, chance, chance.choice((0.3, 1.0, 3.0)))
            here = there if self.clearance(there) > 0 else self._last_inside(here, there)
            yield here

    def lowest(self, expression: Expr, start: FloatPoint) -> float:
        """The least margin of `expression` that a search finds; it stops at the first that is clearly negative."""
        chance = random.Random(1)
        best = dict(start)
        least = margin(expression, best)
        walk = self.wander(start, 150)
        for _ in range(500):
            if least < -1e-9:
                break
            trial = next(walk, None) or _nudged(best, chance, 10 ** chance.uniform(-2.5, 0.5))
            if self.clearance(trial) > 0 and math.isfinite(as_float(expression, trial)):
                least, best = min((least, best), (margin(expression, trial), trial), key=lambda pair: pair[0])
        return least

    def _last_inside(self, inside: dict[Symbol, float], outside: dict[Symbol, float]) -> dict[Symbol, float]:
        for _ in range(10):
            middle = {symbol: math.sqrt(value * outside[symbol]) for symbol, value in inside.items()}
            inside, outside = (middle, outside) if self.clearance(middle) > 1e-5 else (inside, middle)
        return inside


def by_name(symbols: Iterable[Symbol]) -> list[Symbol]:
    return sorted(set(symbols), key=lambda symbol: symbol.name)


def _nudged(point: FloatPoint, chance: random.Random, reach: float) -> dict[Symbol, float]:
    moved = dict(point)
    for symbol in chance.sample(list(point), chance.randint(1, len(point))):
        value = point[symbol] * math.exp(chance.gauss(0, reach))
        if value / point[symbol] < _FARTHEST and _FARTHEST**-3 < value < _FARTHEST**3:
            moved[symbol] = value
    return moved
