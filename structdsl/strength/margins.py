"""How far a structure's loads are from buckling it, and values of its symbols at which they are short of that."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import cycle

from sympy import Dummy, Expr, Rational, S, Symbol

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Heat, Load, Misfit, Structure
from structdsl.stability.buckling import buckling_of

Point = dict[Symbol, Expr]

FACTOR = Dummy("lambda", positive=True)
"""Multiplies all the loads."""

_JUST_SHORT = 1 + 1e-9
_MOST_TENSION, _MOST_BEDDING = 30, 3000  # of Tℓ²/EI and kℓ⁴/EI, at a point that we are free to choose
_SURVEYED = 15


class Margin:
    """`segments` have the axial forces of a first-order analysis."""

    def __init__(self, structure: Structure, signs: Signs, span: Span) -> None:
        self.structure = structure
        self.buckling = buckling_of(
            replace(structure, loads=tuple(map(_factored, structure.loads))), FACTOR, signs, span
        )
        self.segments = [replace(s, thrust=s.thrust.xreplace({FACTOR: S.One})) for s in self.buckling.segments]
        self._factor = cache(self._lowest)

    def factor(self, point: Mapping[Symbol, Expr]) -> float:
        """The factor on all the loads at which the structure buckles: infinite if there is none."""
        return self._factor(tuple(point[symbol] for symbol in self.buckling.symbols))

    def refuse_above_critical(self, signs: Signs, span: Span) -> None:
        if next(self.points(signs), None) is not None:
            return
        factor = self.factor(signs.sample(self.buckling.symbols))
        message = "the loads are at or above the critical, so the structure buckles and has no second-order answer"
        is_fixed = set(self.buckling.symbols) <= signs.values.keys()
        hint = f"it buckles at {factor:.4g} times these loads" + ", for example" * (not is_fixed)
        raise InputError.at(span, message, hint, "reduce the loads, or ask for the `critical` load")

    def points(self, signs: Signs, more: Iterable[Symbol] = ()) -> Iterator[Point]:
        """Two sets of values below the critical load, or one if all the symbols have values."""
        symbols = (symbols_in(self.structure) | set(more)) - {X}
        starts = [signs.round_sample(symbols)] + [signs.sample(symbols, 1)] * bool(symbols - signs.values.keys())
        for start, target in zip(starts, (2.5, 1.5), strict=False):
            if (point := self._moved(start, target, 4.0, signs)) is not None:
                yield point

    def near(self, start: Point, signs: Signs) -> Point:
        """These values, with one changed if need be to bring the loads well below the critical."""
        return self._moved(start, 2.0, 1.5, signs) or next(self.points(signs))

    def survey(self, signs: Signs) -> Iterator[Point]:
        """Values all over the region that the assumptions allow, from light loads to loads near the critical."""
        yield from self.points(signs)
        symbols = symbols_in(self.structure) - {X}
        for start, target in zip(signs.spread(symbols, _SURVEYED), cycle((1.04, 30.0, 2.0))):
            exact = {symbol: signs.values.get(symbol, Rational(f"{size:.12g}")) for symbol, size in start.items()}
            if (point := self._moved(exact, target, 1.03, signs)) is not None and self._comfort(point) > 1:
                yield point

    def _lowest(self, values: tuple[Expr, ...]) -> float:
        point = dict(zip(self.buckling.symbols, values, strict=True))
        at = floats(point)
        if not any(s.thrust.has(X) or as_float(s.thrust + S.Zero, at) > 0 for s in self.segments):
            return math.inf
        found = float(self.buckling.trial(point).lowest())
        return math.inf if math.isnan(found) else found

    def _comfort(self, point: Point) -> float:
        """The critical factor, or less where tension or a foundation would confine the bending to the ends."""
        at = floats(point)
        sizes = [
            as_float((size / s.EI).xreplace({X: (s.start + s.end) / 2}), at)
            for s in self.segments
            if s.EI is not None
            for size in (-s.thrust * s.length**2 / _MOST_TENSION, s.foundation * s.length**4 / _MOST_BEDDING)
        ]
        return min([self.factor(point), *(1 / size for size in sizes if size > 0)])

    def _moved(self, start: Point, target: float, slack: float, signs: Signs) -> Point | None:
        """One free symbol, a load if possible, is changed until the comfort is near the target."""

        def is_near(comfort: float) -> bool:
            return max(target / slack, 1 + (target - 1) / 4) <= comfort <= target * slack

        comfort, loads = self._comfort(start), symbols_in(self.structure.loads)
        free = sorted(set(self.buckling.symbols) - signs.values.keys(), key=lambda s: (s not in loads, s.name))
        for symbol in free if 0 < comfort < math.inf and not is_near(comfort) else ():
            point, slope = dict(start), math.log2(self._comfort(start | {symbol: 2 * start[symbol]}) / comfort)
            for _ in range(6 if 0.02 < abs(slope) < math.inf else 0):
                change = math.log(target / self._comfort(point)) / slope
                point[symbol] = Rational(f"{float(point[symbol]) * math.exp(max(-30, min(30, change))):.3g}")
                allowed = all(as_float(c, floats(point)) > 0 for c in signs.assumptions.positive if c.has(symbol))
                if not allowed or not 0 < self._comfort(point) < math.inf:
                    break
                if is_near(self._comfort(point)):
                    return point
        return start if self.factor(start) > _JUST_SHORT else None


def _factored(load: Load) -> Load:
    if isinstance(load, Heat):
        return replace(load, alpha=FACTOR * load.alpha)
    if isinstance(load, Misfit):
        return replace(load, excess=FACTOR * load.excess)
    return replace(load, magnitude=FACTOR * load.magnitude)
