"""Finite elements of high order for the movement w out of the section's plane: (t·(w′ − drift))′ = −t·source.

Both torsion and shear are of this form. Cells need no treatment, since w has one value at each node.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.sections.tracks import Mesh

_GAUSS, _WEIGHTS = legendre.leggauss(32)
_STRAIGHT_ORDER, _CURVED_ORDER = 3, 22


class Elements:
    """A field is an array of its values at the Gauss points, one row an element."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        tracks = mesh.elements
        self.points = np.array([track.points((_GAUSS + 1) * track.length / 2) for track in tracks])
        self.tangents = np.array([track.tangents((_GAUSS + 1) * track.length / 2) for track in tracks])
        self.areas = np.array([_WEIGHTS * track.length * track.thickness / 2 for track in tracks])
        self._freedoms: list[list[int]] = []
        count = mesh.node_count
        for track, ends in zip(tracks, mesh.ends, strict=True):
            inner = (_CURVED_ORDER if track.curvature else _STRAIGHT_ORDER) - 1
            self._freedoms.append([*ends, *range(count, count + inner)])
            count += inner
        self._shapes = [self._basis(index, _GAUSS) for index in range(len(tracks))]
        self._stiffness = np.zeros((count, count))
        for freedoms, (_, slopes), areas in zip(self._freedoms, self._shapes, self.areas, strict=True):
            np.add.at(self._stiffness, np.ix_(freedoms, freedoms), slopes.T @ (areas[:, None] * slopes))

    def integral(self, field: Array) -> complex:
        return complex((field * self.areas).sum())

    def solve(self, drift: Array, source: Array) -> Array:
        """The coefficients of w, which is held at the first node."""
        loads = np.zeros(len(self._stiffness))
        for index, (values, slopes) in enumerate(self._shapes):
            areas = self.areas[index]
            np.add.at(loads, self._freedoms[index], (areas * drift[index]) @ slopes + (areas * source[index]) @ values)
        return np.concatenate([[0.0], np.linalg.solve(self._stiffness[1:, 1:], loads[1:])])

    def values(self, solution: Array) -> Array:
        return np.array([values @ solution[own] for own, (values, _) in zip(self._freedoms, self._shapes, strict=True)])

    def slopes(self, solution: Array) -> Array:
        return np.array([slopes @ solution[own] for own, (_, slopes) in zip(self._freedoms, self._shapes, strict=True)])

    def interpolate(self, field: Array, element: int, distance: float) -> float:
        series = legendre.legfit(_GAUSS, field[element], _CURVED_ORDER)
        return float(legendre.legval(2 * distance / self.mesh.elements[element].length - 1, series))

    def _basis(self, element: int, places: Array) -> tuple[Array, Array]:
        """The two linear shapes, and then integrals of Legendre's polynomials; and their slopes."""
        order = len(self._freedoms[element]) - 1
        polynomials = legendre.legvander(places, order)
        inner = (polynomials[:, 2:] - polynomials[:, :-2]) / (2 * np.arange(1, order) + 1)
        values = np.column_stack([(1 - places) / 2, (1 + places) / 2, inner])
        slopes = np.column_stack([-polynomials[:, 0] / 2, polynomials[:, 0] / 2, polynomials[:, 1:-1]])
        return values, slopes * 2 / self.mesh.elements[element].length
