"""Holds the answers about an energy model against its numerical paths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from sympy import Expr, Symbol

from structdsl.crosscheck.energy.following import Follower
from structdsl.crosscheck.energy.systems import system_of
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.verdicts import Judge, size_above_noise, worst
from structdsl.model.energy import EnergyCritical, EnergyQuery, EquilibriumPath
from structdsl.model.results import Comparison
from structdsl.model.structure import Structure

_NOISE = 3e-8
"""What finite differences leave, as a share of the critical load."""

_PLACES = np.array([1, 2, 3, 4, 5]) / 5


class EnergyCheck:
    """`load` is the rough size of the critical load, which sets the length of the steps."""

    def __init__(
        self, query: EnergyQuery, structure: Structure | None, point: Mapping[Symbol, float], load: float
    ) -> None:
        self._query, self._structure, self._point, self._load = query, structure, dict(point), load

    def compare(self, claims: Sequence[Expr]) -> tuple[Comparison | None, ...]:
        try:
            with np.errstate(all="ignore"):
                if isinstance(self._query, EquilibriumPath):
                    return (self._path(claims[0]),)
                found = [(self._critical[-1] * self._load, _NOISE * self._load)]
                found += [] if isinstance(self._query, EnergyCritical) else self._series()
        except (NoCheck, np.linalg.LinAlgError):
            return (None,) * len(claims)
        except NoAnswer:
            return tuple(map(Judge(self._point).refuse, claims))
        return tuple(_judged(self._point, claim, *pair) for claim, pair in zip(claims, found, strict=True))

    @cached_property
    def _follower(self) -> Follower:
        return Follower(system_of(self._query.model, self._query.load, self._structure, self._point), self._load)

    @cached_property
    def _critical(self) -> Array:
        return self._follower.first_critical()

    def _branch(self, extent: float) -> list[tuple[float, float]] | None:
        """The first coordinate and the load at even steps along the mode, out to `extent` of the variables' scales."""
        follower, critical = self._follower, self._critical
        mode, (start, gradient) = follower.weakest(critical)[1], follower.gauge(critical)
        mode = mode * np.sign(gradient @ mode) / np.abs(mode).max()
        states, found = [critical - mode * extent * _PLACES[0], critical], []
        for share in _PLACES:
            target = start + extent * share * float(gradient @ mode)

            def prescribed(state: Array, target: float = target) -> tuple[float, Array]:
                value, slope = follower.gauge(state)
                return value - target, slope

            state = follower.balanced(2 * states[-1] - states[-2], prescribed)
            if state is None or abs(state[-1] - critical[-1]) > 0.5:
                return None
            states.append(state)
            found.append((target, float(state[-1]) * self._load))
        return found

    def _path(self, claim: Expr) -> Comparison:
        coordinate = self._query.model.coordinates[0].symbol
        branch = next(filter(None, (self._branch(0.3 / 3**shrink) for shrink in range(8))), None)
        if branch is None:
            raise NoCheck
        points = [(self._point | {coordinate: place}, load) for place, load in branch]
        return worst(_judged(point, claim, load, _NOISE * self._load) for point, load in points)

    def _series(self) -> list[tuple[float, float]]:
        """P₁ and P₂ of a polynomial through the branch, with their noise: from the two spacings that agree best."""
        start, fits = self._follower.gauge(self._critical)[0], []
        for extent in 0.3 / 3.0 ** np.arange(7):
            ahead, behind = self._branch(extent), self._branch(-extent)
            if ahead and behind:
                places, loads = np.array(ahead + behind).T
                reach = np.abs(places - start).max()
                powers = np.polynomial.polynomial.polyfit((places - start) / reach, loads, 9)[1:3]
                fits.append((powers / [reach, reach**2], np.array([reach, reach**2])))
                if len(fits) > 1 and np.abs((fits[-1][0] - fits[-2][0]) * fits[-2][1]).max() < 1e-10 * self._load:
                    break
        if len(fits) < 2:
            raise NoCheck
        (rough, sizes), (fine, _) = min(pairwise(fits), key=lambda pair: abs(pair[0][0][1] - pair[1][0][1]))
        noise = np.abs(fine - rough) + _NOISE * (np.abs(fine) + 0.01 * self._load / sizes)
        if (noise > 1e-4 * (np.abs(fine) + 0.01 * self._load / sizes)).any():
            raise NoCheck
        return list(zip(fine.tolist(), noise.tolist(), strict=True))


def _judged(point: Mapping[Symbol, float], claim: Expr, numerical: float, noise: float) -> Comparison:
    """The error is reported against the value itself, since the allowance for noise would flatter it."""
    comparison = Judge(point).compare(claim, numerical, size_above_noise(0.0, noise))
    size = max(abs(numerical), noise / _NOISE * 1e-2)
    return replace(comparison, error=abs(comparison.exact - numerical) / size) if comparison.agrees else comparison
