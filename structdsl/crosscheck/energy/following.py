"""Follows equilibrium paths by arc length. Forces come from complex steps, and stiffnesses from central differences."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from structdsl.crosscheck.energy.systems import System
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck

_TINY = 1e-40
_DIFFERENCE = 2e-4
_STRIDE = 0.1

Extra = Callable[[Array], tuple[float, Array]]
"""One more equation for a state: how far it is from being met, and its gradient."""


class Follower:
    """A state holds the variables over their scales, the multipliers, and the load over `load`, a typical one."""

    def __init__(self, system: System, load: float) -> None:
        self._system, self.load, self._n = system, load, system.size
        self._count = system.size + len(system.constraints(np.zeros((system.size + 1, 1)))) + 1
        self._unit = 1.0
        self._scales = np.ones(self._n)
        self._scales = self._probed_scales() if system.scales is None else system.scales
        self._upward = np.eye(self._count)[-1]
        self._unit = float(np.abs(self.slopes(self._upward * 0.5)[1][: self._n, -1]).max())
        self._unit = self._unit if self._unit > 0 else 1.0

    def gauge(self, state: Array) -> tuple[float, Array]:
        """The first coordinate, and its gradient."""
        values = self._system.gauge(self._physical(state[:, None] + 1j * _TINY * np.eye(self._count)))
        return float(values[0].real), values.imag / _TINY

    def slopes(self, state: Array) -> tuple[Array, Array]:
        """The out-of-balance forces and constraints, and their derivatives by the state."""
        steps = np.eye(self._count) * _DIFFERENCE
        forces = self._forces(state[:, None] + np.hstack([0 * steps[:, :1], steps, -steps, 2 * steps, -2 * steps]))
        ahead, behind, far_ahead, far_behind = np.split(forces[:, 1:], 4, axis=1)
        return forces[:, 0], (8 * (ahead - behind) - (far_ahead - far_behind)) / (12 * _DIFFERENCE)

    def weakest(self, state: Array) -> tuple[float, Array]:
        """The least stiffness among the movements that the constraints allow, and its mode."""
        n, slopes = self._n, self.slopes(state)[1]
        allowed = np.linalg.svd(slopes[n:, :n])[2][len(slopes) - n :].T if len(slopes) > n else np.eye(n)
        values, modes = np.linalg.eigh(allowed.T @ (slopes[:n, :n] + slopes[:n, :n].T) @ allowed / 2)
        return float(values[0]), np.append(allowed @ modes[:, 0], np.zeros(self._count - n))

    def balanced(self, guess: Array, extra: Extra) -> Array | None:
        state, before = guess.copy(), np.inf
        for _ in range(20):
            (forces, slopes), (gap, normal) = self.slopes(state), extra(state)
            try:
                residual = np.append(forces, gap)
                step = np.linalg.solve(np.vstack([slopes, normal]), -residual) if residual.any() else 0 * state
            except np.linalg.LinAlgError:
                return None
            state += step
            moved = np.abs(step / (1 + np.abs(state))).max()
            if moved < 1e-13 or before / 4 < moved < 1e-8:
                return state
            if not np.isfinite(moved):
                return None
            before = moved
        return None

    def unloaded(self) -> Array:
        """The stable state nearest to the origin, on the positive side if two are as near."""
        ways = [
            np.append(way / self._scales, np.zeros(self._count - self._n))
            for way in (np.ones(self._n), *np.eye(self._n))
        ]
        far = [way * side * 3.0**power for power in range(-7, 9) for way in ways for side in (1, -1)]
        for seeds in ([0 * self._upward], far if self._system.scales is None else []):
            found = (self.balanced(seed, lambda state: (state[-1], self._upward)) for seed in seeds)
            if stable := [state for state in found if state is not None and self.weakest(state)[0] > 0]:
                places = [state[: self._n] * self._scales for state in stable]
                return stable[int(np.argmin([np.linalg.norm(place) - 1e-6 * place.sum() for place in places]))]
        raise NoCheck

    def first_critical(self) -> Array:
        """Steps shorten as the least stiffness falls, so as not to leap over a short unstable stretch."""
        state = self.unloaded()
        way = np.linalg.solve(np.vstack([self.slopes(state)[1], self._upward]), self._upward)
        weights = np.zeros(self._count)
        weights[: self._n], weights[-1] = 1 / np.clip(np.abs(way[: self._n]).max(), 1e-3, 1.0), 1.0
        least, step = self.weakest(state)[0], _STRIDE / 4
        for _ in range(600):
            way = way / np.linalg.norm(way * weights)
            new = self._onward(state, way, step, weights)
            if new is None or np.linalg.norm((new - state - way * step) * weights) > 0.25 * step:
                if (step := step / 2) < 1e-9:
                    break
                continue
            if (now := self.weakest(new)[0]) <= 0:
                return self._crossing(state, way, weights, step, least / (least - now))
            if new[-1] > 3:
                raise NoAnswer
            to_zero = step * now / (least - now) if now < least else np.inf
            state, way, least, step = new, new - state, now, min(2 * step, _STRIDE, max(0.7 * to_zero, 2e-3))
        raise NoCheck

    def _onward(self, state: Array, way: Array, step: float, weights: Array) -> Array | None:
        guess, normal = state + way * step, way * weights**2
        return self.balanced(guess, lambda new: (float(normal @ (new - guess)), normal))

    def _crossing(self, state: Array, way: Array, weights: Array, step: float, share: float) -> Array:
        """Interpolates through states on both sides, since the equations are singular at a bifurcation itself."""
        centre, places = step * share, np.array([-1, -0.4, 0.4, 1])
        for width in (step / 2, step / 20):
            states = [self._onward(state, way, centre + width * place, weights) for place in places]
            if any(each is None for each in states):
                raise NoCheck
            found = np.array(states)
            least = [self.weakest(each)[0] for each in found]
            roots = np.polynomial.Polynomial.fit(places, least, 3, domain=(-1, 1)).roots()
            root = float(roots[np.abs(roots).argmin()].real)
            centre += width * root
        return np.asarray(np.polynomial.polynomial.polyval(root, np.polynomial.polynomial.polyfit(places, found, 3)))

    def _physical(self, states: Array) -> Array:
        return np.vstack([states[: self._n] * self._scales[:, None], states[-1:] * self.load])

    def _forces(self, states: Array) -> Array:
        """The gradient of the Lagrangian, for each column."""
        free, columns = self._count - 1, states.shape[1]
        probes = (states[:, None, :] + 1j * _TINY * np.eye(self._count)[:, :free, None]).reshape(self._count, -1)
        physical = self._physical(probes)
        held = zip(probes[self._n : -1], self._system.constraints(physical), strict=True)
        values = self._system.energy(physical) / self._unit + sum(multiplier * row for multiplier, row in held)
        # Beyond the model's reach the energy is complex in earnest.
        return np.where(np.abs(values.imag) < 1e-15, values.imag / _TINY, np.nan).reshape(free, columns)

    def _probed_scales(self) -> Array:
        """How far each coordinate goes before the forces stop being linear in it; failing that, by equal energy."""
        distances = 3.0 ** np.arange(-12, 16)
        scales, stiffnesses = np.full(self._n, np.nan), np.ones(self._n)
        for index in range(self._n):
            states = np.zeros((self._count, 3 * len(distances)))
            states[index], states[-1] = np.concatenate([0 * distances, distances / 2, distances]), 0.37
            rest, half, whole = np.split(self._forces(states)[index], 3)
            size = np.abs(whole - rest) + 1e-9 * np.abs(rest)
            bent = ~(np.abs(whole - 2 * half + rest) <= 0.05 * size)
            scales[index] = max(distances[bent.argmax()], 1e-3) if bent.any() else np.nan
            stiffnesses[index] = np.abs(whole - rest)[8] / distances[8] or 1.0
        energy = np.nanmin(scales**2 * stiffnesses) if np.isfinite(scales).any() else stiffnesses[0]
        return np.where(np.isfinite(scales), scales, np.sqrt(energy / stiffnesses))
