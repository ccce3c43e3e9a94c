"""Loads a model from zero, in floating point, until it first loses its stiffness."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from structdsl.energy.landscape import Floats, Landscape, is_stable, relative_stiffnesses

_GREATEST_LOAD = 1e24
_MOST_STEPS = 900
_CLOSE = 1e-5


class PathEnds(Exception):
    """The path cannot be followed beyond the load that is the argument, though it is still stable there."""


@dataclass(frozen=True)
class Instability:
    """`path` runs from the unloaded state to the critical one. `weights` make the coordinates comparable."""

    path: tuple[Floats, ...]
    mode: Floats
    weights: Floats
    is_limit: bool
    is_repeated: bool

    @property
    def state(self) -> Floats:
        return self.path[-1]

    @property
    def midway(self) -> Floats:
        return min(self.path[1:-1], key=lambda state: abs(state[-1] / self.state[-1] - 0.6))

    def takes_part(self, index: int) -> bool:
        sizes = np.abs(self.mode * self.weights)
        return bool(sizes[index] > 1e-5 * sizes.max())


def unloaded_state(landscape: Landscape, is_at_rest: bool, is_stuck: bool, search: bool) -> Floats | None:
    """The stable state with no load. If the origin is none and we may `search`, the nearest, positive by choice.

    The origin `is_at_rest` if it is in equilibrium with no load, and `is_stuck` if it is so under any.
    """
    origin = np.zeros(landscape.size + 1)
    if is_at_rest and is_stable(landscape.stiffness(origin)):
        return origin
    if is_stuck:
        return None
    ways = [origin + 1 - landscape.axis(-1), *map(landscape.axis, range(landscape.size if landscape.size > 1 else 0))]
    seeds = [origin, *(way * sign * 3.0**power for power in range(-7, 9) for way in ways for sign in (1, -1) if search)]
    found = (landscape.balanced(seed, landscape.axis(-1), origin + 1, 1e-2) for seed in seeds)
    stable = [state for state in found if state is not None and is_stable(landscape.stiffness(state))]
    return min(stable, key=lambda state: float(np.linalg.norm(state) - 1e-6 * state.sum()), default=None)


def first_instability(landscape: Landscape, start: Floats, stays_put: bool) -> Instability | None:
    """No step may halve or double a stiffness, so none can leap a snap. `stays_put` says that nothing moves."""
    reference = landscape.stiffness(start)
    weights = np.sqrt(np.diag(reference))
    path, least, step = [start], [1.0], _first_step(landscape, start, stays_put)
    for _ in range(_MOST_STEPS):
        state, change = _stepped(landscape, path[-1], step, weights, stays_put)
        if state is None:
            step /= 3
            if step < 1e-15 * path[-1][-1]:
                raise PathEnds(path[-1][-1])
            continue
        values, modes = relative_stiffnesses(landscape.stiffness(state), reference)
        path.append(state)
        least.append(values[0])
        step *= 8 if change < 0.02 else 1.5 if change < 0.3 else 0.6
        if least[-1] < min(least[-2], 1e-3):
            ahead = (path[-1] - path[-2]) * least[-1] / (least[-2] - least[-1])
            moves, travel = (float(np.linalg.norm(part[:-1] * weights)) for part in (ahead, state - start))
            if moves <= _CLOSE * 10 * travel and ahead[-1] <= _CLOSE * state[-1]:
                is_limit = bool(moves * state[-1] > 30 * travel * ahead[-1])
                values, modes = relative_stiffnesses(landscape.stiffness(state + ahead), reference)
                is_repeated = bool(len(values) > 1 and values[1] < 1e-6)
                return _without_noise(Instability((*path, state + ahead), modes[:, 0], weights, is_limit, is_repeated))
        if state[-1] > _GREATEST_LOAD:
            break
    return None


def _without_noise(found: Instability) -> Instability:
    """Rounding error in a coordinate that stays at zero grows as the stiffness vanishes."""
    sizes = np.abs(np.array([found.path[0], found.midway])[:, :-1] * found.weights).max(axis=0)
    moves = np.append(sizes > 1e-9 * sizes.max(), True)
    return replace(found, path=tuple(np.where(moves, state, 0.0) for state in found.path))


def _first_step(landscape: Landscape, start: Floats, stays_put: bool) -> float:
    """A load that barely changes the stiffness, but is not lost in rounding error."""
    slopes = landscape.at(start)[1]
    way = np.append(0 * start[:-1] if stays_put else -np.linalg.solve(slopes[:, :-1], slopes[:, -1]), 1.0)
    for step in 10.0 ** np.arange(-15, 25):
        if _change(landscape.stiffness(start + way * step), slopes[:, :-1]) > 0.03:
            break
    return float(step / 10)


def _change(stiffness: Floats, before: Floats) -> float:
    """The greatest ratio of stiffnesses, as a logarithm."""
    if not is_stable(stiffness):
        return np.inf
    return float(np.abs(np.log(np.abs(relative_stiffnesses(stiffness, before)[0]) + 1e-300)).max())


def _stepped(
    landscape: Landscape, state: Floats, step: float, weights: Floats, stays_put: bool
) -> tuple[Floats | None, float]:
    """The next state, and by how much its stiffness differs, as a logarithm."""
    slopes = landscape.at(state)[1]
    lead = np.zeros(landscape.size) if stays_put else -np.linalg.solve(slopes[:, :-1], slopes[:, -1]) * step
    guess = state + np.append(lead, step)
    new = guess if stays_put else landscape.balanced(guess, landscape.axis(-1), np.append(weights, 0.0), 1e-9)
    if new is None:
        return None, 0.0
    change = _change(landscape.stiffness(new), slopes[:, :-1])
    strayed, led, size = (np.linalg.norm(part * weights) for part in ((new - guess)[:-1], lead, new[:-1]))
    return (new if change < 0.7 and (strayed <= 0.5 * led + 1e-7 * size + 1e-12) else None), change
