"""Equilibrium paths to plot: the perfect system's, and those of imperfect ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
from sympy import Add, Dummy, Expr, Float, Symbol

from structdsl.energy.branch import reach_of
from structdsl.energy.landscape import Floats, Landscape, is_stable
from structdsl.energy.potential import Potential
from structdsl.energy.trials import Trial

HIGHEST = 1.5
"""The top of the plot, as a multiple of the critical load."""

_STEP = 0.012
_SHARES = (0.02, 0.1)


@dataclass(frozen=True)
class Stretch:
    """Part of a path, as the coordinate and the load over the critical load."""

    points: tuple[tuple[float, float], ...]
    is_stable: bool


@dataclass(frozen=True)
class Path:
    """`flaw` is the size of the imperfection; 0 in the perfect system."""

    stretches: tuple[Stretch, ...]
    flaw: float = 0.0


def _round(size: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = int(np.floor(np.log10(size)))
    return min((float(f"{digit}e{power}") for digit in (1, 2, 5, 10)), key=lambda near: abs(np.log(near / size)))


class Plotter:
    """Follows paths by their length on the page, so that it can round limit points."""

    def __init__(self, potential: Potential, trial: Trial, index: int) -> None:
        self._potential, self._trial, self._index = potential, trial, index
        found = self._found = trial.instability
        start, critical = found.path[0][index], found.state[index]
        if found.is_limit:
            self.reach = 2.7 * abs(critical - start)
            self.range, self._lowest = sorted((start, start + 5.4 * (critical - start))), -HIGHEST
        else:
            self.reach = reach_of(potential, trial, index)
            self.range, self._lowest = (
                [
                    min(start - self.reach / 5, critical - self.reach),
                    max(start + self.reach / 5, critical + self.reach),
                ],
                0.0,
            )
        self._weights = np.append(found.weights / found.weights[index] / self.reach, 1 / found.state[-1])
        # Other coordinates count only so far as to keep a path from standing still.
        travel = np.abs((found.state - found.path[0]) * self._weights)
        self._weights /= np.maximum(travel, 1.0)

    def perfect(self) -> list[Path]:
        landscape, found = self._trial.landscape, self._found
        paths = [self._path(landscape, self._follow(landscape, found.path[0], landscape.axis(-1)))]
        for side in () if found.is_limit or found.is_repeated else (1, -1):
            way = np.append(found.mode * side, 0.0)
            states = self._follow(landscape, found.state, way, is_tangent=True)
            paths.append(self._path(landscape, states, from_critical=True))
        return paths

    def imperfect(self, energy: Expr, flaws: Mapping[Symbol, float | None]) -> list[Path]:
        """`flaws` are the imperfections of `energy`, each with its given value. Those with none take one size."""
        size = Dummy(real=True)
        first = next(iter(flaws.values()))
        varied = energy.xreplace({s: size * (v / first if v and first else 1) for s, v in flaws.items()})
        sizes = [first] if first else [_round(share / self._sensitivity(varied, size)) for share in _SHARES]
        return [path for each in sizes for side in (1, -1) for path in self._flawed(varied, size, side * each)]

    def offset(self) -> list[Path]:
        """A small dead load, in the pattern that displaces the unloaded model into its mode."""
        found = self._found
        forces = self._trial.landscape.stiffness(found.path[0]) @ found.mode / found.mode[self._index]
        work = Add(*(Float(force) * q for force, q in zip(forces, self._potential.coordinates, strict=True)))
        flaw = Dummy(real=True)
        energy = self._potential.energy - flaw * work
        sizes = [_round(share * self.reach) for share in _SHARES]
        return [path for each in sizes for side in (1, -1) for path in self._flawed(energy, flaw, side * each)]

    def _landscape(self, energy: Expr, flaw: Symbol, size: float) -> Landscape:
        point = dict.fromkeys(energy.free_symbols, 1.0) | self._trial.point | {flaw: size}
        return Landscape.of(energy, self._trial.variables, point)

    def _sensitivity(self, energy: Expr, flaw: Symbol) -> float:
        """Half of how far a unit imperfection moves the model under part of its load, as a share of the plot."""
        state, small = self._found.midway, 1e-7
        forces = [self._landscape(energy, flaw, size).at(state)[0] for size in (small, -small)]
        moves = np.linalg.solve(self._trial.landscape.stiffness(state), (forces[0] - forces[1]) / (2 * small))
        return float(np.abs(moves * self._weights[:-1]).max() / 2) or 1.0

    def _flawed(self, energy: Expr, flaw: Symbol, size: float) -> Iterator[Path]:
        landscape = self._landscape(energy, flaw, size)
        start = landscape.balanced(self._found.path[0], landscape.axis(-1), self._weights, 1e-6)
        if start is not None:
            yield replace(self._path(landscape, self._follow(landscape, start, landscape.axis(-1))), flaw=size)

    def _follow(self, landscape: Landscape, start: Floats, way: Floats, is_tangent: bool = False) -> list[Floats]:
        weights, states, step = self._weights, [start], _STEP
        if not is_tangent:
            way = np.linalg.solve(np.vstack([landscape.at(start)[1], way]), way)
        while len(states) < 1200 and step > 1e-7:
            way = way / np.linalg.norm(way * weights)
            guess = states[-1] + way * step
            state = landscape.balanced(guess, way * weights**2, weights, 1e-3)
            may_turn = is_tangent and len(states) == 1
            if state is None or np.linalg.norm((state - guess) * weights) > step * (30 if may_turn else 0.2):
                step /= 2
                continue
            if not (self.range[0] - 1e-9 <= state[self._index] <= self.range[1] + 1e-9):
                break
            if not self._lowest <= state[-1] / self._found.state[-1] <= HIGHEST:
                break
            way, step = state - states[-1], min(1.5 * step, _STEP)
            states.append(state)
        return states

    def _path(self, landscape: Landscape, states: list[Floats], from_critical: bool = False) -> Path:
        stable = [is_stable(landscape.stiffness(state)) for state in states[1:]]
        if from_critical and len(stable) > 1:
            stable[0] = stable[1]  # so near the critical point, rounding decides
        points = [(float(state[self._index]), float(state[-1] / self._found.state[-1])) for state in states]
        runs = groupby(zip(stable, pairwise(points), strict=True), key=lambda step: step[0])
        lines = [(is_firm, [line for _, line in run]) for is_firm, run in runs]
        return Path(tuple(Stretch((run[0][0], *(end for _, end in run)), is_firm) for is_firm, run in lines))
