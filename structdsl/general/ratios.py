"""Finds the one ratio of symbols, if there is only one, on which a quantity depends beyond its scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, Mul, Rational, S, Symbol

from structdsl.general.closed_forms import simple_fraction, slopes
from structdsl.general.implicit import Condition, Point


@dataclass(frozen=True)
class Ratio:
    """The quantity is `scale` times a function of `ratio`, and `varied` is a factor of `ratio` alone."""

    ratio: Expr
    scale: Expr
    varied: Symbol

    def at(self, point: Point, value: Expr) -> Point:
        return {**point, self.varied: (point[self.varied] * value / self.ratio.xreplace(point))}


def single_ratio(condition: Condition, point: Point, preferred: Sequence[Symbol]) -> Ratio | None:
    """The slopes of log(quantity) against the logarithms of the symbols then change in one direction only.

    The first of `preferred` that will serve is the one varied.
    """
    symbols = condition.symbols
    steps = [{s: Rational(3 + (7 * i + 5 * k * (i + 1)) % 11, 8) for i, s in enumerate(symbols)} for k in range(4)]
    points = [point, *({s: point[s] * step[s] for s in symbols} for step in steps)]
    found = [row for at in points if all(map(math.isfinite, (row := slopes(condition, at)).values()))]
    first, *others = found or [{}]
    changes = [{symbol: other[symbol] - first[symbol] for symbol in symbols} for other in others]
    widest = max(changes, key=lambda change: sum(map(abs, change.values())), default=None)
    for varied in (symbol for symbol in preferred if widest and abs(widest.get(symbol, 0)) > 1e-4):
        assert widest is not None
        powers = {symbol: simple_fraction(widest[symbol] / widest[varied], 1, 1e-3) for symbol in symbols}
        if None in powers.values():
            continue
        rests = [
            {s: simple_fraction(row[s] - row[varied] * (powers[s] or 0), 2, 1e-5) for s in symbols}
            for row in (first, *others)
        ]
        if None not in rests[0].values() and all(rest == rests[0] for rest in rests):
            return Ratio(_product(powers), _product(rests[0]), varied)
    return None


def _product(powers: dict[Symbol, Expr | None]) -> Expr:
    return Mul(*(symbol ** (power or S.Zero) for symbol, power in powers.items()))
