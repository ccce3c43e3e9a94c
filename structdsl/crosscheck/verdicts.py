"""When a claimed value agrees with a numerical one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from sympy import Expr, Symbol

from structdsl.crosscheck.evaluation import DIGITS, Evaluator
from structdsl.model.geometry import X
from structdsl.model.results import Comparison

TOLERANCE = 1e-7
"""The difference allowed, as a share of the value itself."""

FLOOR = 1e-10
"""The difference allowed besides, as a share of the largest values of that kind: it lets a true zero pass."""

_NOISE_MARGIN = 30
_PRECISIONS = (DIGITS, 200, 1000)


def size_above_noise(size: float, noise: float) -> float:
    """`size`, raised if need be until the difference allowed is well above the rounding error `noise`."""
    return float(max(size, _NOISE_MARGIN * noise / FLOOR))


def allowance(value: float, size: float) -> float:
    return TOLERANCE * abs(value) + FLOOR * size


def worst(comparisons: Iterable[Comparison]) -> Comparison:
    return max(comparisons, key=lambda comparison: (not comparison.agrees, comparison.error))


class Judge:
    def __init__(self, point: Mapping[Symbol, float]) -> None:
        self.point = dict(point)
        self._evaluators: dict[int, Evaluator] = {}

    def evaluator(self, digits: int = DIGITS) -> Evaluator:
        if digits not in self._evaluators:
            self._evaluators[digits] = Evaluator(self.point, digits)
        return self._evaluators[digits]

    def compare(self, claim: Expr, numerical: float, size: float, x: float | None = None) -> Comparison:
        """Before a claim is refused it is evaluated in more digits, in case its terms cancel."""
        numerical = float(numerical)
        for digits in _PRECISIONS:
            exact = self.evaluator(digits).number(claim, math.nan if x is None else x)
            difference = abs(exact - numerical)
            if agrees := bool(difference <= allowance(numerical, size) < math.inf):
                break
        error = difference and difference / (max(size, abs(numerical)) or difference)
        point = self.point if x is None else {**self.point, X: float(x)}
        return Comparison(point, exact, numerical, float(error) if math.isfinite(error) else math.inf, agrees)

    def refuse(self, claim: Expr) -> Comparison:
        """For a claim about something that has no value."""
        exact = math.nan if claim.is_Matrix else self.evaluator().number(claim)
        return Comparison(self.point, exact, math.nan, math.inf, agrees=False)
