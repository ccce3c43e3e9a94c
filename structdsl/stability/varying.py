"""The stiffness of a segment whose rigidity, thrust or foundation varies: its equation is integrated numerically."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from flint import arb
from numpy.polynomial import legendre

from structdsl.stability.stiffness import Stiffness, end_to_end, from_transfer

Laws = Callable[[float], tuple[float, float, float, float]]
"""At a distance: 1/EI, the thrust from the fixed loads, the thrust per unit load, and the foundation's stiffness."""

_NODES = 16
_DEEPEST = 1e-9


class Unbounded(ArithmeticError):
    """The rigidity falls to nothing, or a law has no value somewhere."""


@cache
def _rule() -> tuple[Any, Any, Any, Any]:
    """Gauss's points on (0, 1), their weights, and the matrices that give a series and a running integral."""
    points, weights = legendre.leggauss(_NODES)
    to_series = np.linalg.inv(legendre.legvander(points, _NODES - 1))
    running = legendre.legvander(points, _NODES) @ legendre.legint(to_series, lbnd=-1) / 2
    return (points + 1) / 2, weights / 2, to_series, running


class Varying:
    """Collocation at Gauss's points, on panels that are halved until the laws are resolved to rounding error."""

    def __init__(self, laws: Laws, length: float) -> None:
        self._laws, self._shortest = laws, _DEEPEST * length
        self._panels = cache(self._resolved)

    def stiffness(self, start: float, end: float, load: float) -> Stiffness:
        """By Lyapunov's inequality a clamped stretch cannot buckle while ∫|N| dx ∫dx/EI < 4."""
        panels, length = self._panels(start, end), end - start
        flexibility, thrust, bedding = np.sum(
            [width * np.abs([laws[0], laws[1] + load * laws[2], laws[3]]) @ _rule()[1] for width, laws in panels], 0
        )
        if thrust * flexibility > 4 or bedding * flexibility * length**2 > 64:
            middle = (start + end) / 2
            return end_to_end(self.stiffness(start, middle, load), self.stiffness(middle, end, load))
        rigidity, transfer = length / flexibility, np.eye(4)
        for width, (compliance, fixed, rate, foundation) in panels:
            rates = np.zeros((_NODES, 4, 4))
            rates[:, 0, 1] = rates[:, 2, 3] = 1
            rates[:, 1, 2] = rigidity * compliance
            rates[:, 2, 1] = -(fixed + load * rate) * length**2 / rigidity
            rates[:, 3, 0] = -foundation * length**4 / rigidity
            transfer = _across(rates * width / length) @ transfer
        return from_transfer(transfer.tolist(), arb(length), arb(float(rigidity)))

    def _resolved(self, start: float, end: float) -> list[tuple[float, Any]]:
        points, _, to_series, _ = _rule()
        width = end - start
        laws = np.array([self._laws(start + width * point) for point in points.tolist()]).T
        if not np.isfinite(laws).all() or (laws[0] <= 0).any():
            raise Unbounded
        sizes, tails = np.abs(laws).max(axis=1), np.abs(laws @ to_series[-2:].T).max(axis=1)
        if (tails <= 1e-11 * sizes).all():
            return [(width, laws)]
        if width < self._shortest:
            if tails[0] > 1e-3 * sizes[0]:
                raise Unbounded
            return [(width, laws)]
        return self._panels(start, start + width / 2) + self._panels(start + width / 2, end)


def _across(rates: Any) -> Any:
    """Y(1), where Y′ = A Y and Y(0) = I, from A at Gauss's points."""
    _, weights, _, running = _rule()
    system = np.eye(4 * _NODES) - np.einsum("ij,jab->iajb", running, rates).reshape(4 * _NODES, 4 * _NODES)
    states = np.linalg.solve(system, np.tile(np.eye(4), (_NODES, 1))).reshape(_NODES, 4, 4)
    return np.eye(4) + np.einsum("j,jab,jbc->ac", weights, rates, states)
