"""What acts on one member, in its own axes. Six components are a force and then a couple, or their movements."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from structdsl.crosscheck.centreline import UP, Centreline, cross, magnitude
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.failures import NoCheck
from structdsl.crosscheck.mesh import Mesh
from structdsl.model.geometry import Direction
from structdsl.model.structure import DistributedLoad, Heat, Kind, Misfit, PointLoad

MemberLoad = PointLoad | DistributedLoad | Heat | Misfit

SAME_PLACE = 1e-12
"""Distances that differ by less than this share of a length differ by rounding alone."""


def part_of(direction: Direction) -> slice:
    return slice(3, 6) if direction.rotational else slice(0, 3)


class MemberLoads:
    def __init__(self, loads: Sequence[MemberLoad], line: Centreline, evaluator: Evaluator) -> None:
        self._loads, self._line, self._evaluator = loads, line, evaluator
        self._points = [load for load in loads if isinstance(load, PointLoad)]
        self._spread = [load for load in loads if isinstance(load, DistributedLoad)]

    @property
    def vary(self) -> bool:
        parts = (part for load in self._spread for part in (load.magnitude, *load.direction.vector))
        return any(self._evaluator.varies(part) for part in parts)

    def breaks(self) -> list[float]:
        """The ends of the member, and every point between them at which a load acts, starts or stops."""
        marks = [load.position for load in self._points] + [e for load in self._spread for e in (load.start, load.end)]
        length = self._line.length
        breaks = [0.0]
        for mark in sorted(self._evaluator.number(mark) for mark in marks):
            if min(mark - breaks[-1], length - mark) > SAME_PLACE * length:
                breaks.append(mark)
        return [*breaks, length]

    def intensities(self, distances: Array) -> Array:
        """The distributed load per unit length of member."""
        evaluator = self._evaluator
        total = np.zeros((*distances.shape, 6))
        for load in self._spread:
            within = (evaluator.number(load.start) < distances) & (distances < evaluator.number(load.end))
            loaded = distances[within]
            directions = evaluator.vectors_along(load.direction.vector, loaded) @ self._line.axes.T
            sizes = evaluator.along(load.magnitude, loaded)
            if load.projected:
                sizes *= magnitude(cross(self._line.tangents(loaded), directions))
            total[within, part_of(load.direction)] += sizes[:, None] * directions
        return total

    def as_cantilever(self, mesh: Mesh, tangents: Array) -> tuple[Array, Array]:
        """With the end of the member free: the resultants along it, and the whole load moved to its start."""
        intensities = self.intensities(mesh.points)
        resultants, whole = mesh.integral_to_end(intensities), mesh.total(intensities)
        for load in self._points:
            vector = self._line.axes @ self._evaluator.vector(load.direction.vector).astype(float)
            vector *= self._evaluator.number(load.magnitude)
            position = mesh.breaks[np.abs(mesh.breaks - self._evaluator.number(load.position)).argmin()]
            resultants[mesh.edges[:-1] < position, :, part_of(load.direction)] += vector
            whole[part_of(load.direction)] += vector
        turning = cross(tangents, resultants[..., :3])
        resultants[..., 3:] += mesh.integral_to_end(turning)
        whole[3:] += mesh.total(turning)
        return resultants, whole

    def free_strains(self, mesh: Mesh, tangents: Array, kind: Kind) -> Array:
        """The stretch and the curvature, as vectors, that heat and misfit cause without stress."""
        stretch, bend = np.zeros((2, *mesh.points.shape, 1))
        for load in self._loads:
            if isinstance(load, Misfit):
                stretch += self._evaluator.number(load.excess) / self._line.length
            elif isinstance(load, Heat):
                alpha, rise, gradient = (
                    self._evaluator.along(part, mesh.points[..., None])
                    for part in (load.alpha, load.rise, load.gradient)
                )
                stretch += alpha * rise
                bend += alpha * gradient
        if kind is Kind.SPACE and bend.any():
            raise NoCheck("a moment has no sense in a space frame, so neither has a temperature gradient")
        if kind is Kind.GRILLAGE:
            return np.concatenate([0 * tangents, bend * cross(tangents, UP)], axis=-1)
        return np.concatenate([stretch * tangents, bend * UP], axis=-1)
